import { testLaw } from "../support/law.ts";

testLaw("mesh.neu");
testLaw("mesh.neu", { set: { digits: 17, ids: "keep", lower: "keep", nodesets: "all" } });
