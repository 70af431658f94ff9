import { testLaw } from "../support/law.ts";

testLaw("mesh.msh", { set: { version: 1 } });
testLaw("mesh.msh", { set: { version: 2.2 } });
testLaw("mesh.msh", { set: { version: 2.2, encoding: "binary" } });
testLaw("mesh.msh");
testLaw("mesh.msh", { set: { encoding: "binary" } });
