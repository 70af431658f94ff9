import { type Codec, codec } from "../../codec/codec.ts";

/**
 * The Gamma Mesh Format of Medit and Mmg, with its solution file.
 *
 * @example
 * ```ts
 * import { decode, encode, gambit, gmf } from "../../codecs.ts";
 *
 * const mesh = await decode(gambit, await Deno.readFile("docs/examples/duct.neu"));
 * await encode(gmf, mesh, () => new WritableStream(), { name: "duct.meshb" });
 * ```
 */
export const gmf: Codec = /* @__PURE__ */ codec(
  "gmf",
  "GMF",
  ".mesh .meshb",
  async () => (await import("./mod.ts")).gmf,
);
