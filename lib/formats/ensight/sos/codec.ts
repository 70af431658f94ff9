import { type Codec, codec } from "../../../codec/codec.ts";

/**
 * EnSight's server-of-servers file, with a case for each server.
 *
 * @example
 * ```ts
 * import { decode, encode, ensightSos, gambit } from "../../../codecs.ts";
 *
 * const mesh = await decode(gambit, await Deno.readFile("docs/examples/duct.neu"));
 * await encode(ensightSos, mesh, () => new WritableStream(), { set: { servers: 2 } });
 * ```
 */
export const ensightSos: Codec = /* @__PURE__ */ codec(
  "ensight-sos",
  "EnSight SOS",
  ".sos",
  async () => (await import("./mod.ts")).ensightSos,
);
