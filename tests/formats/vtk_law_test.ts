import { testLaw } from "../support/law.ts";

testLaw("mesh.vtk");
testLaw("mesh.vtk", { set: { version: "5.1", encoding: "binary", wedge: "mirrored" } });
testLaw("mesh.vtu");
testLaw("mesh.vtu", { set: { data: "inline", compression: "zlib" } });
testLaw("mesh.vtm", { set: { encoding: "ascii" } });
testLaw("mesh.pvd", { set: { encoding: "base64" } });
