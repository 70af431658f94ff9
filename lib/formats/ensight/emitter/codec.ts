import { type Codec, codec } from "../../../codec/codec.ts";

/**
 * EnSight's file of particle emitters.
 *
 * @example
 * ```ts
 * import { decode, encode, ensightEmitter, gambit } from "../../../codecs.ts";
 *
 * const mesh = await decode(gambit, await Deno.readFile("docs/examples/duct.neu"));
 * await encode(ensightEmitter, mesh, new WritableStream(), { name: "seeds.emit" });
 * ```
 */
export const ensightEmitter: Codec = /* @__PURE__ */ codec(
  "ensight-emitter",
  "EnSight emitter file",
  ".emit",
  async () => (await import("./mod.ts")).ensightEmitter,
);
