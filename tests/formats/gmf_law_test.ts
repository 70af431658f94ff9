import { testLaw } from "../support/law.ts";

testLaw("grid.mesh");
testLaw("grid.meshb");
testLaw("grid.meshb", { set: { version: 1, endian: "big" } });
testLaw("grid.meshb", { set: { version: 4, solution: "inside" } });
