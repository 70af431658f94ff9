import { type Codec, codec } from "../../../codec/codec.ts";

/**
 * An EnSight6 case, with the files that it names.
 *
 * @example
 * ```ts
 * import { decode, encode, ensight6, gambit } from "../../../codecs.ts";
 *
 * const mesh = await decode(gambit, await Deno.readFile("docs/examples/duct.neu"));
 * await encode(ensight6, mesh, () => new WritableStream(), { set: { encoding: "ascii" } });
 * ```
 */
export const ensight6: Codec = /* @__PURE__ */ codec(
  "ensight6",
  "EnSight6",
  ".case",
  async () => (await import("./mod.ts")).ensight6,
);
