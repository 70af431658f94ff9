import { type Codec, codec } from "../../codec/codec.ts";

/**
 * The input decks of Abaqus and CalculiX, and CalculiX's results, which are only read.
 *
 * @example
 * ```ts
 * import { abaqus, decode, encode, gambit } from "../../codecs.ts";
 *
 * const mesh = await decode(gambit, await Deno.readFile("docs/examples/duct.neu"));
 * await encode(abaqus, mesh, new WritableStream(), { name: "duct.inp" });
 * ```
 */
export const abaqus: Codec = /* @__PURE__ */ codec(
  "abaqus",
  "Abaqus",
  ".inp .frd",
  async () => (await import("./mod.ts")).abaqus,
  /^\*/,
);
