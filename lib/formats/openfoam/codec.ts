import { type Codec, codec } from "../../codec/codec.ts";

/**
 * OpenFOAM's polyMesh. Its main file is the empty `.foam` beside `constant`.
 *
 * @example
 * ```ts
 * import { decode, encode, gambit, openfoam } from "../../codecs.ts";
 *
 * const mesh = await decode(gambit, await Deno.readFile("docs/examples/duct.neu"));
 * await encode(openfoam, mesh, () => new WritableStream(), { name: "duct.foam" });
 * ```
 */
export const openfoam: Codec = /* @__PURE__ */ codec(
  "openfoam",
  "OpenFOAM",
  ".foam .openfoam",
  async () => (await import("./mod.ts")).openfoam,
);
