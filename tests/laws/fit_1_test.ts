import { testLaws } from "../support/law.ts";

testLaws(1);
