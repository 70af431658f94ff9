/** MSH, the format of Gmsh. */

import type { Format } from "../../codec/format.ts";
import { FORMAT } from "./extras.ts";
import { gmshHolds } from "./holds.ts";
import { DATA_FILE } from "./read/data_file.ts";
import { readGmsh } from "./read/mod.ts";
import { startsLikeMsh } from "./sniff.ts";
import { writeGmsh } from "./write/mod.ts";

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
  read: readGmsh,
  holds: gmshHolds,
  write: writeGmsh,
};
