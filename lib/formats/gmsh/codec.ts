import { type Codec, codec } from "../../codec/codec.ts";

/**
 * Gmsh's MSH, versions 1 to 4.1.
 *
 * @example
 * ```ts
 * import { decode, encode, gambit, gmsh } from "../../codecs.ts";
 *
 * const mesh = await decode(gambit, await Deno.readFile("docs/examples/duct.neu"));
 * await encode(gmsh, mesh, new WritableStream(), { set: { version: "2.2" } });
 * ```
 */
export const gmsh: Codec = /* @__PURE__ */ codec(
  "gmsh",
  "MSH",
  ".msh",
  async () => (await import("./mod.ts")).gmsh,
  /^\$(?:MeshFormat|NO[DE])/,
);
