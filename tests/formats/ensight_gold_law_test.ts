import { testLaw } from "../support/law.ts";

testLaw("flow.case");
testLaw("flow.case", { set: { encoding: "ascii", undefined: "partial" } });
testLaw("flow.case", { set: { encoding: "fortran", steps: "indexed" } });
