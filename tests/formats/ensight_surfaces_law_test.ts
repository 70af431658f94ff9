import { testLaw } from "../support/law.ts";

testLaw("skin.byu");
testLaw("grid.fgrid");
testLaw("grid.fgrid", { set: { encoding: "fortran", endian: "big", precision: "single" } });
testLaw("seeds.emit");
