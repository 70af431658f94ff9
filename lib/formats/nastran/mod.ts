/** The bulk data of Nastran, and of the solvers that take it, such as OptiStruct and MYSTRAN. */

import { onDemand } from "../../codec/fit/on_demand.ts";
import type { Format } from "../../codec/format.ts";
import { TRUE_OR_FALSE } from "../../codec/options.ts";
import { sniffNastran } from "./sniff.ts";

export const nastran: Format = {
  name: "nastran",
  title: "Nastran",
  summary: "Bulk data: linear and quadratic cells with ids, and a named part for each property",
  extensions: [".bdf", ".nas", ".fem"],
  writeOptions: {
    delimiters: {
      help: "Write BEGIN BULK and ENDDATA; a file that a deck includes must not end the deck",
      values: TRUE_OR_FALSE,
      default: "true",
    },
    lower: {
      help: "Keep cells below the highest dimension, which a solver takes for shells and rods",
      values: ["keep", "drop"],
      default: "keep",
    },
  },
  sniff: sniffNastran,
  read: async (...given) => (await import("./read/mod.ts")).readNastran(...given),
  holds: onDemand(async () => (await import("./holds.ts")).nastranHolds),
  write: async (...given) => (await import("./write.ts")).writeNastran(...given),
};
