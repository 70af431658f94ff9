/**
 * Every format, as the value that `decode` and `encode` take. Adding one is a folder and a line
 * here. Of two with one suffix, the first gets it on writing.
 */

export { gambit } from "./gambit/codec.ts";
export { gmsh } from "./gmsh/codec.ts";
export { gmf } from "./gmf/codec.ts";
export { ugrid } from "./ugrid/codec.ts";
export { ensightGold } from "./ensight/gold/codec.ts";
export { ensight6 } from "./ensight/six/codec.ts";
export { ensight5 } from "./ensight/five/codec.ts";
export { ensightSos } from "./ensight/sos/codec.ts";
export { ensightEmitter } from "./ensight/emitter/codec.ts";
export { plot3d } from "./plot3d/codec.ts";
export { byu } from "./byu/codec.ts";
export { fast } from "./fast/codec.ts";
export { vtk } from "./vtk/codec.ts";
export { su2 } from "./su2/codec.ts";
export { openfoam } from "./openfoam/codec.ts";
export { fluent } from "./fluent/codec.ts";
export { stl } from "./stl/codec.ts";
export { tecplot } from "./tecplot/codec.ts";
export { nastran } from "./nastran/codec.ts";
export { cgns } from "./cgns/codec.ts";
export { exodus } from "./exodus/codec.ts";
export { abaqus } from "./abaqus/codec.ts";
