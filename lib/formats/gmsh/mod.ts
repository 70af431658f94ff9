/** MSH, the format of Gmsh. */

import type { Format } from "../../codec/format.ts";
import { gmshHolds } from "./holds.ts";
import { readGmsh } from "./read/mod.ts";
import { writeGmsh } from "./write/mod.ts";

export const gmsh: Format = {
  name: "gmsh",
  title: "MSH",
  summary: "Cells up to second order, ids, overlapping groups and entities",
  extensions: [".msh"],
  writeOptions: {
    version: { help: "The version of the format", values: ["1"], default: "1" },
  },
  sniff: ({ text }) => /^\s*\$NOD\s/i.test(text) ? "certain" : "no",
  read: readGmsh,
  holds: gmshHolds,
  write: writeGmsh,
};
