import { type Codec, codec } from "../../codec/codec.ts";

/**
 * Exodus II, in classic, 64-bit or HDF5 netCDF.
 *
 * @example
 * ```ts
 * import { decode, encode, exodus, gambit } from "../../codecs.ts";
 *
 * const mesh = await decode(gambit, await Deno.readFile("docs/examples/duct.neu"));
 * await encode(exodus, mesh, new WritableStream());
 * ```
 */
export const exodus: Codec = /* @__PURE__ */ codec(
  "exodus",
  "Exodus II",
  ".exo .e .ex2 .exii .gen",
  async () => (await import("./mod.ts")).exodus,
  /^(?:CDF|.HDF)/,
);
