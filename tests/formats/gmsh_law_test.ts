import { testLaw } from "../support/law.ts";

testLaw("mesh.msh", { set: { version: 1 } });
