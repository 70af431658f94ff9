import { type Codec, codec } from "../../codec/codec.ts";

/**
 * Movie.BYU's surface, with its results file.
 *
 * @example
 * ```ts
 * import { byu, decode, encode, gambit } from "../../codecs.ts";
 *
 * const mesh = await decode(gambit, await Deno.readFile("docs/examples/duct.neu"));
 * await encode(byu, mesh, () => new WritableStream(), { name: "duct.byu" });
 * ```
 */
export const byu: Codec = /* @__PURE__ */ codec(
  "byu",
  "Movie.BYU",
  ".byu .g",
  async () => (await import("./mod.ts")).byu,
);
