/** EnSight6: Gold's forerunner, with the same case file and one list of nodes for all parts. */

import type { Format, WriteContext } from "../../../codec/format.ts";
import { type Sink, writeText } from "../../../io/sink.ts";
import type { Mesh } from "../../../mesh/model.ts";
import { NARROW_INT } from "../../_shared/records/point_list.ts";
import type { DialectReader } from "../case/dialect.ts";
import { caseTypeOf } from "../case/entries.ts";
import { readCaseOrGeometry } from "../case/open.ts";
import { printCase } from "../case/print.ts";
import { CASE_READ_OPTIONS } from "../case/read.ts";
import { CaseWriter } from "../case/write.ts";
import { CASE_WRITE_OPTIONS } from "../case/write_options.ts";
import { IDS_OPTION, sixHolds } from "./holds.ts";
import { readSixGeometry } from "./read_geometry.ts";
import { readSixValues } from "./read_values.ts";
import { SixWriter } from "./writer.ts";

export const SIX_READER: DialectReader = {
  readGeometry: readSixGeometry,
  readValues: readSixValues,
};

async function write(mesh: Mesh, sink: Sink, { settings }: WriteContext): Promise<void> {
  const writer = new CaseWriter(mesh, sink, settings, NARROW_INT, (frame) => new SixWriter(frame));
  await writeText(sink, printCase("ensight", await writer.write()));
}

export const ensight6: Format = {
  name: "ensight6",
  title: "EnSight6",
  summary:
    "Named parts that may overlap, structured blocks, variables and time steps, in 32-bit floats",
  extensions: [".case"],
  readOptions: CASE_READ_OPTIONS,
  writeOptions: { ...CASE_WRITE_OPTIONS, ...IDS_OPTION },
  sniff: ({ text }) => /^ensight ?6?$/.test(caseTypeOf(text) ?? "") ? "certain" : "no",
  read: (source, context) => readCaseOrGeometry(source, SIX_READER, context),
  holds: sixHolds,
  write,
};
