import { type Codec, codec } from "../../codec/codec.ts";

/**
 * CGNS, read from HDF5 or ADF and written as HDF5.
 *
 * @example
 * ```ts
 * import { cgns, decode, encode, plot3d } from "../../codecs.ts";
 *
 * const square = await decode(plot3d, new Blob(["2 2 1\n0 1 0 1\n0 0 1 1\n0 0 0 0\n"]));
 * await encode(cgns, square, new WritableStream());
 * ```
 */
export const cgns: Codec = /* @__PURE__ */ codec(
  "cgns",
  "CGNS",
  ".cgns",
  async () => (await import("./mod.ts")).cgns,
  /^.HDF/,
);
