import { type Codec, codec } from "../../../codec/codec.ts";

/**
 * An EnSight5 geometry, with its results file.
 *
 * @example
 * ```ts
 * import { decode, encode, ensight5, gambit } from "../../../codecs.ts";
 *
 * const mesh = await decode(gambit, await Deno.readFile("docs/examples/duct.neu"));
 * await encode(ensight5, mesh, () => new WritableStream(), { name: "duct.geo" });
 * ```
 */
export const ensight5: Codec = /* @__PURE__ */ codec(
  "ensight5",
  "EnSight5",
  ".geo",
  async () => (await import("./mod.ts")).ensight5,
);
