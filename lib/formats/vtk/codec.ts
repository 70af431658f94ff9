import { type Codec, codec } from "../../codec/codec.ts";

/**
 * VTK's legacy and XML files. The name's suffix chooses among them.
 *
 * @example
 * ```ts
 * import { decode, encode, gambit, vtk } from "../../codecs.ts";
 *
 * const mesh = await decode(gambit, await Deno.readFile("docs/examples/duct.neu"));
 * await encode(vtk, mesh, new WritableStream(), { name: "duct.vtu" });
 * ```
 */
export const vtk: Codec = /* @__PURE__ */ codec(
  "vtk",
  "VTK",
  ".vtk .vtu .vtm .pvd",
  async () => (await import("./mod.ts")).vtk,
  /^(?:# vtk|<\?xml|<VTKFile)/,
);
