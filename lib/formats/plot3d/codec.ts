import { type Codec, codec } from "../../codec/codec.ts";

/**
 * PLOT3D's structured grid, with its solution and function files.
 *
 * @example
 * ```ts
 * import { decode, plot3d } from "../../codecs.ts";
 *
 * const square = await decode(plot3d, new Blob(["2 2 1\n0 1 0 1\n0 0 1 1\n0 0 0 0\n"]));
 * console.log(square.blocks[0].type); // quad4
 * ```
 */
export const plot3d: Codec = /* @__PURE__ */ codec(
  "plot3d",
  "PLOT3D",
  ".xyz .x .p3d",
  async () => (await import("./mod.ts")).plot3d,
);
