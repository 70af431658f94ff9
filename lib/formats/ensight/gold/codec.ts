import { type Codec, codec } from "../../../codec/codec.ts";

/**
 * An EnSight Gold case, with the files that it names.
 *
 * @example
 * ```ts
 * import { decode, encode, ensightGold, gambit } from "../../../codecs.ts";
 *
 * const mesh = await decode(gambit, await Deno.readFile("docs/examples/duct.neu"));
 * await encode(ensightGold, mesh, () => new WritableStream(), { name: "duct.case" });
 * ```
 */
export const ensightGold: Codec = /* @__PURE__ */ codec(
  "ensight-gold",
  "EnSight Gold",
  ".case .encas",
  async () => (await import("./mod.ts")).ensightGold,
);
