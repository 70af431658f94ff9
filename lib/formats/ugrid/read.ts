import type { ReadContext } from "../../codec/format.ts";
import { readParts } from "../../codec/kit/read_parts.ts";
import { withoutStrayText } from "../../codec/kit/stray_text.ts";
import { FLOAT32 } from "../../codec/rounding.ts";
import { InputError } from "../../io/errors.ts";
import type { NumberReader } from "../../io/number_reader.ts";
import { readBytes, refuseUtf16, type Source } from "../../io/source.ts";
import { permuteRows } from "../../mesh/blocks.ts";
import { cellInfo } from "../../mesh/cell_types.ts";
import { type CellBlock, createMesh, type FixedCellType, type Mesh } from "../../mesh/model.ts";
import { openNumbers, readOptionalRecords } from "../_shared/aflr.ts";
import { checkLastNode } from "../_shared/last_node.ts";
import { detectBinaryLayout, looksLikeText } from "./detect.ts";
import {
  BINARY_LAYOUTS,
  Counts,
  FACE_TYPES,
  layoutOfName,
  PYRAMID_ORDER,
  SOLID_TYPES,
} from "./layout.ts";

export async function readUgrid(file: Source, context: ReadContext): Promise<Mesh> {
  const source = await withoutStrayText(file, context);
  const layout = await chooseLayout(source, context);
  const reader = await openNumbers(source, BINARY_LAYOUTS[layout]);
  const counts = await readCounts(reader);
  const xyz = await reader.reals(3 * counts.nodes, "node coordinates");
  const faces = await readBlocks(reader, FACE_TYPES, counts.all.slice(1, 3), counts.nodes);
  const groups = await readParts(reader, 2, 0, counts.faces, "surface ids");
  const solids = await readBlocks(reader, SOLID_TYPES, counts.all.slice(3), counts.nodes);
  const precision = BINARY_LAYOUTS[layout]?.realBytes === 4 ? FLOAT32.error : undefined;
  const mesh = createMesh({ nodes: { xyz }, blocks: [...faces, ...solids], groups, precision });
  if (counts.solids === 0) {
    const { endsWithEdges, readBoundaryEdges } = await import("./edges.ts");
    if (await endsWithEdges(reader, mesh, counts, context)) {
      return readBoundaryEdges(reader, mesh, counts);
    }
  }
  const block = solids.at(-1);
  if (block && layout === "ascii" && await reader.atEnd()) {
    const last = cellInfo(block.type as FixedCellType).nodeCount - 1;
    const corner = block.type === "pyramid5" ? PYRAMID_ORDER.indexOf(last) : last;
    await checkLastNode(source, mesh, { block, index: block.count - 1, corner }, context);
  }
  return readOptionalRecords(reader, mesh, counts, "ugrid");
}

async function chooseLayout(source: Source, { settings, report }: ReadContext): Promise<string> {
  if (settings.layout) return settings.layout;
  const announced = layoutOfName(source.fileName);
  const head = await readBytes(source, 0, 64);
  const found = looksLikeText(head) ? "ascii" : (await detectBinaryLayout(source))?.name;
  if (!found) refuseUtf16(source, head);
  if (!found && announced === "ascii" && head.includes(0)) {
    const reason =
      "the counts fit none of UGRID's binary layouts, so the file is cut short or is no UGRID; --read-set layout=lb8 names one";
    throw new InputError(source.name, { byte: 0 }, reason);
  }
  if (found && found !== announced) {
    report.note(
      "format.layout",
      1,
      `${source.name} has the layout ${found}, though its name does not say so`,
    );
  }
  return found ?? announced;
}

async function readCounts(reader: NumberReader): Promise<Counts> {
  const all = [await reader.count("rrr", "nodes")];
  for (const what of ["triangles", "quads", "tetrahedra", "pyramids", "wedges", "hexahedra"]) {
    all.push(await reader.count("iiii", what));
  }
  return new Counts(all);
}

async function readBlocks(
  reader: NumberReader,
  types: readonly FixedCellType[],
  counts: readonly number[],
  nodeCount: number,
): Promise<CellBlock[]> {
  const blocks: CellBlock[] = [];
  for (const [i, type] of types.entries()) {
    const count = counts[i];
    if (count === 0) continue;
    const nodes = await reader.nodeIndices(
      count * cellInfo(type).nodeCount,
      nodeCount,
      `the nodes of ${type} cells`,
    );
    blocks.push({
      type,
      count,
      nodes: type === "pyramid5" ? permuteRows(nodes, PYRAMID_ORDER) : nodes,
    });
  }
  return blocks;
}
