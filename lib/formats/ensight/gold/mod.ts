/** EnSight Gold: named parts with their own nodes, variables and time steps, under a case file. */

import { onDemand } from "../../../codec/fit/on_demand.ts";
import type { Format, Head, Verdict } from "../../../codec/format.ts";
import type { DialectReader } from "../case/dialect.ts";
import { caseTypeOf } from "../case/entries.ts";
import { readCaseOrGeometry, wordAfterHeader } from "../case/open.ts";
import { CASE_READ_OPTIONS } from "../case/read.ts";
import { CASE_WRITE_OPTIONS } from "../case/write_options.ts";
import { withMaterials } from "./materials.ts";
import { readGoldGeometry } from "./read_geometry.ts";
import { readGoldValues } from "./read_values.ts";

const GOLD_READER: DialectReader = {
  readGeometry: readGoldGeometry,
  readValues: readGoldValues,
  readChosenParts: async (open, context) =>
    (await import("./chosen_parts.ts")).readChosenParts(open, context),
  withMaterials,
};

function sniff(head: Head): Verdict {
  const isGold = caseTypeOf(head.text)?.startsWith("ensight gold") ??
    ["extents", "part"].includes(wordAfterHeader(head) ?? "");
  return isGold ? "certain" : "no";
}

export const ensightGold: Format = {
  name: "ensight-gold",
  title: "EnSight Gold",
  summary: "Named parts, polyhedra, structured blocks, variables and time steps, in 32-bit floats",
  extensions: [".case", ".encas"],
  readOptions: CASE_READ_OPTIONS,
  writeOptions: {
    ...CASE_WRITE_OPTIONS,
    undefined: {
      help: "How to write a part that lacks some values",
      values: ["undef", "partial"],
      default: "undef",
    },
    boundaries: {
      help:
        "Faces on structured blocks as parts, or in a boundary file, which keeps the blocks but VTK ignores",
      values: ["parts", "file"],
      default: "parts",
    },
    columns: {
      help:
        "ASCII reals in the prescribed 12 columns, or with all the digits of a 32-bit float, which VTK reads",
      values: ["fixed", "free"],
      default: "fixed",
    },
  },
  cellsAreReusable: true,
  sniff,
  read: (source, context) => readCaseOrGeometry(source, GOLD_READER, context),
  holds: onDemand(async () => (await import("./holds.ts")).goldHolds),
  write: async (...given) => (await import("./write.ts")).writeGold(...given),
};
