/** EnSight Gold: named parts with their own nodes, variables and time steps, under a case file. */

import type { Format, Head, Verdict, WriteContext } from "../../../codec/format.ts";
import { type Sink, writeText } from "../../../io/sink.ts";
import type { Mesh } from "../../../mesh/model.ts";
import { onEachFrame } from "../../../ops/core/remap.ts";
import { boundariesText } from "../../_shared/boundary/syntax.ts";
import type { DialectReader } from "../case/dialect.ts";
import { caseTypeOf } from "../case/entries.ts";
import { readCaseOrGeometry, wordAfterHeader } from "../case/open.ts";
import { printCase } from "../case/print.ts";
import { CASE_READ_OPTIONS } from "../case/read.ts";
import { CASE_WRITE_OPTIONS, CaseWriter } from "../case/write.ts";
import { boundariesByPart, gridsAlone } from "./boundary_file.ts";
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
  const grids = settings.boundaries === "file" && gridsAlone(mesh);
  const writer = new CaseWriter(
    grids ? onEachFrame(mesh, (frame) => gridsAlone(frame) ?? frame) : mesh,
    sink,
    settings,
    WIDE_INT,
    (frame) => new GoldWriter(frame, settings),
  );
  const materials = addMaterials(writer);
  const boundary = grids
    ? await writer.output.text(
      { suffix: "bnd", line: "boundary: " },
      boundariesText(boundariesByPart(mesh, grids)),
    )
    : undefined;
  await writeText(
    sink,
    printCase("ensight gold", { ...await writer.write(), materials, boundary }),
  );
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
  holds: goldHolds,
  write,
};
