import { testLaw } from "../support/law.ts";

testLaw("mesh.su2");
