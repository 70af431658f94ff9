import { testLaw } from "../support/law.ts";

testLaw("grid.ugrid");
testLaw("grid.lb8.ugrid");
testLaw("grid.r4.ugrid");
testLaw("grid.b8l.ugrid", { set: { edges: true } });
