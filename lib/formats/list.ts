/**
 * Every format, as the value that `decode` and `encode` take. Adding one is a folder and a line
 * here. Of two with one suffix, the first gets it on writing.
 */
// deno-fmt-ignore-file

import { type Codec, codec } from "../codec/codec.ts";

export const gambit: Codec = codec("gambit", "GAMBIT", ".neu", async () => (await import("./gambit/mod.ts")).gambit);
export const gmsh: Codec = codec("gmsh", "MSH", ".msh", async () => (await import("./gmsh/mod.ts")).gmsh);
export const gmf: Codec = codec("gmf", "GMF", ".mesh .meshb", async () => (await import("./gmf/mod.ts")).gmf);
export const ugrid: Codec = codec("ugrid", "UGRID", ".ugrid .lb8.ugrid .b8.ugrid .lb4.ugrid .b4.ugrid .lr8.ugrid .r8.ugrid .lr4.ugrid .r4.ugrid .lb8l.ugrid .b8l.ugrid .lb8.ugrid64 .b8.ugrid64", async () => (await import("./ugrid/mod.ts")).ugrid);
export const ensightGold: Codec = codec("ensight-gold", "EnSight Gold", ".case .encas", async () => (await import("./ensight/gold/mod.ts")).ensightGold);
export const ensight6: Codec = codec("ensight6", "EnSight6", ".case", async () => (await import("./ensight/six/mod.ts")).ensight6);
export const ensight5: Codec = codec("ensight5", "EnSight5", ".geo", async () => (await import("./ensight/five/mod.ts")).ensight5);
export const ensightSos: Codec = codec("ensight-sos", "EnSight SOS", ".sos", async () => (await import("./ensight/sos/mod.ts")).ensightSos);
export const ensightEmitter: Codec = codec("ensight-emitter", "EnSight emitter file", ".emit", async () => (await import("./ensight/emitter/mod.ts")).ensightEmitter);
export const plot3d: Codec = codec("plot3d", "PLOT3D", ".xyz .x .p3d", async () => (await import("./plot3d/mod.ts")).plot3d);
export const byu: Codec = codec("byu", "Movie.BYU", ".byu .g", async () => (await import("./byu/mod.ts")).byu);
export const fast: Codec = codec("fast", "FAST", ".fgrid", async () => (await import("./fast/mod.ts")).fast);
export const vtk: Codec = codec("vtk", "VTK", ".vtk .vtu .vtm .pvd", async () => (await import("./vtk/mod.ts")).vtk);
export const su2: Codec = codec("su2", "SU2", ".su2", async () => (await import("./su2/mod.ts")).su2);
export const openfoam: Codec = codec("openfoam", "OpenFOAM", ".foam .openfoam", async () => (await import("./openfoam/mod.ts")).openfoam);
export const stl: Codec = codec("stl", "STL", ".stl", async () => (await import("./stl/mod.ts")).stl);
