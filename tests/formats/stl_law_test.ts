import { testLaw } from "../support/law.ts";

testLaw("surface.stl");
testLaw("surface.stl", { set: { encoding: "binary" } });
