import { type Codec, codec } from "../../codec/codec.ts";

/**
 * SU2's native mesh.
 *
 * @example
 * ```ts
 * import { decode, encode, gambit, su2 } from "../../codecs.ts";
 *
 * const mesh = await decode(gambit, await Deno.readFile("docs/examples/duct.neu"));
 * await encode(su2, mesh, new WritableStream(), { name: "duct.su2" });
 * ```
 */
export const su2: Codec = /* @__PURE__ */ codec(
  "su2",
  "SU2",
  ".su2",
  async () => (await import("./mod.ts")).su2,
  /^(?:%|NDIME)/,
);
