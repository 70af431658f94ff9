/** The GAMBIT neutral file. */

import { DIMENSION_OPTION } from "../../codec/fit/plane.ts";
import { onDemand } from "../../codec/fit/on_demand.ts";
import type { Format } from "../../codec/format.ts";
import { COUNTS_HEADING } from "./header.ts";

export const gambit: Format = {
  name: "gambit",
  title: "GAMBIT",
  summary: "Linear and quadratic cells, named groups and boundary sets with codes, fields in time",
  extensions: [".neu"],
  writeOptions: {
    digits: {
      help: "Of a coordinate; 17 is exact, in columns too wide for SeisSol",
      values: ["12", "17"],
      default: "12",
    },
    dimension: DIMENSION_OPTION,
    ids: {
      help: "Keep the input's node and cell ids, or number them from 1",
      values: ["keep", "compact"],
    },
    lower: {
      help: "Keep cells of lower dimensions as elements, which importers refuse",
      values: ["keep", "drop"],
    },
    names: {
      help: "Make each name one word, as importers need, or keep its blanks",
      values: ["word", "keep"],
      default: "word",
    },
    nodesets: {
      help: "Which groups of nodes to write",
      values: ["named", "all", "none"],
      default: "named",
    },
  },
  sniff: ({ text }) => COUNTS_HEADING.test(text.slice(0, 4096)) ? "certain" : "no",
  read: async (...given) => (await import("./read.ts")).readGambit(...given),
  holds: onDemand(async () => (await import("./holds.ts")).gambitHolds),
  write: async (...given) => (await import("./write.ts")).writeGambit(...given),
};
