/** MSH, the format of Gmsh. */

import { onDemand } from "../../codec/fit/on_demand.ts";
import type { Companion, Format } from "../../codec/format.ts";
import { FORMAT } from "./extras.ts";
import { startsLikeMsh } from "./sniff.ts";

const DATA_FILE: Companion = {
  title: "file of Gmsh data",
  names: () => [],
  sniff: ({ text }) => startsLikeMsh(text) !== "no",
  apply: async (...given) => (await import("./read/data_file.ts")).applyDataFile(...given),
};

export const gmsh: Format = {
  name: FORMAT,
  title: "MSH",
  summary:
    "Gmsh: cells of any order, ids, overlapping groups, entities, partitions, periodic links, results",
  extensions: [".msh"],
  writeOptions: {
    version: { help: "The version of the format", values: ["1", "2.2", "4.1"], default: "4.1" },
    encoding: { help: "Version 1 is always ASCII", values: ["ascii", "binary"], default: "ascii" },
  },
  companions: [DATA_FILE],
  sniff: ({ text }) => startsLikeMsh(text),
  read: async (...given) => (await import("./read/mod.ts")).readGmsh(...given),
  holds: onDemand(async () => (await import("./holds.ts")).gmshHolds),
  write: async (...given) => (await import("./write/mod.ts")).writeGmsh(...given),
};
