/** EnSight Gold: named parts with their own nodes, variables and time steps, under a case file. */

import type { Format, Head, Verdict, WriteContext } from "../../../codec/format.ts";
import { type Sink, writeText } from "../../../io/sink.ts";
import type { Mesh } from "../../../mesh/model.ts";
import type { DialectReader } from "../case/dialect.ts";
import { caseTypeOf } from "../case/entries.ts";
import { readCaseOrGeometry, wordAfterHeader } from "../case/open.ts";
import { printCase } from "../case/print.ts";
import { CASE_READ_OPTIONS } from "../case/read.ts";
import { CASE_WRITE_OPTIONS, CaseWriter } from "../case/write.ts";
import { goldHolds } from "./holds.ts";
import { withMaterials } from "./materials.ts";
import { WIDE_INT } from "./part_line.ts";
import { readGoldGeometry } from "./read_geometry.ts";
import { readGoldValues } from "./read_values.ts";
import { addMaterials } from "./write_materials.ts";
import { GoldWriter } from "./writer.ts";

const GOLD_READER: DialectReader = {
  readGeometry: readGoldGeometry,
  readValues: readGoldValues,
  withMaterials,
};

function sniff(head: Head): Verdict {
  const isGold = caseTypeOf(head.text)?.startsWith("ensight gold") ??
    ["extents", "part"].includes(wordAfterHeader(head) ?? "");
  return isGold ? "certain" : "no";
}

async function write(mesh: Mesh, sink: Sink, { settings }: WriteContext): Promise<void> {
  const writer = new CaseWriter(
    mesh,
    sink,
    settings,
    WIDE_INT,
    (frame) => new GoldWriter(frame, settings),
  );
  const materials = addMaterials(writer);
  await writeText(sink, printCase("ensight gold", { ...await writer.write(), materials }));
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
    columns: {
      help:
        "ASCII reals in the prescribed 12 columns, or with all the digits of a 32-bit float, which VTK reads",
      values: ["fixed", "free"],
      default: "fixed",
    },
  },
  sniff,
  read: (source, context) => readCaseOrGeometry(source, GOLD_READER, context),
  holds: goldHolds,
  write,
};
