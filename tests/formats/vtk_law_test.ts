import { testLaw } from "../support/law.ts";

testLaw("mesh.vtk");
testLaw("mesh.vtk", { set: { version: "5.1", encoding: "ascii", wedge: "mirrored" } });
testLaw("mesh.vtu");
testLaw("mesh.vtm");
testLaw("mesh.pvd");
