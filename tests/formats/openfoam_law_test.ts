import { testLaw } from "../support/law.ts";

testLaw("case.foam");
testLaw("case.foam", { set: { encoding: "binary", thickness: 0.25 } });
