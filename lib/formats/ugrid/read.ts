import type { ReadContext } from "../../codec/format.ts";
import { readParts } from "../../codec/kit/read_parts.ts";
import { FLOAT32 } from "../../codec/rounding.ts";
import { BinaryReader } from "../../io/binary/reader.ts";
import { BadValue, InputError } from "../../io/errors.ts";
import { type NumberReader, outOfRange } from "../../io/number_reader.ts";
import { readBytes, refuseUtf16, type Source } from "../../io/source.ts";
import type { Scanner } from "../../io/text/scanner.ts";
import { permuteRows } from "../../mesh/blocks.ts";
import { cellInfo } from "../../mesh/cell_types.ts";
import { isFlat } from "../../mesh/geometry/measure.ts";
import { type CellBlock, createMesh, type FixedCellType, type Mesh } from "../../mesh/model.ts";
import { cellParts, TagCollector } from "../../mesh/tags.ts";
import { openNumbers, readOptionalRecords } from "../_shared/aflr.ts";
import { detectBinaryLayout, looksLikeText } from "./detect.ts";
import {
  BINARY_LAYOUTS,
  Counts,
  FACE_TYPES,
  HAS_EDGES,
  layoutOfName,
  PYRAMID_ORDER,
  SOLID_TYPES,
} from "./layout.ts";

export async function readUgrid(source: Source, context: ReadContext): Promise<Mesh> {
  const layout = await chooseLayout(source, context);
  const reader = await openNumbers(source, BINARY_LAYOUTS[layout]);
  const counts = await readCounts(reader);
  const xyz = await reader.reals(3 * counts.nodes, "node coordinates");
  const faces = await readBlocks(reader, FACE_TYPES, counts.all.slice(1, 3), counts.nodes);
  const groups = await readParts(reader, 2, 0, counts.faces, "surface ids");
  const solids = await readBlocks(reader, SOLID_TYPES, counts.all.slice(3), counts.nodes);
  const precision = BINARY_LAYOUTS[layout]?.realBytes === 4 ? FLOAT32.error : undefined;
  const mesh = createMesh({ nodes: { xyz }, blocks: [...faces, ...solids], groups, precision });
  const hasEdges = counts.solids === 0 && await endsWithEdges(reader, counts, xyz);
  return hasEdges
    ? readBoundaryEdges(reader, mesh, counts)
    : readOptionalRecords(reader, mesh, counts, "ugrid");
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

/**
 * A 2D grid may end with a count of boundary edges, and then two nodes and an id for each. It does
 * if exactly so many numbers follow, and they cannot be the optional records instead.
 */
async function endsWithEdges(
  reader: NumberReader,
  { faces, nodes }: Counts,
  xyz: Float64Array,
): Promise<boolean> {
  if (await reader.atEnd()) return false;
  const start = reader.offset;
  const first = await reader.int("the first optional value");
  const left = reader instanceof BinaryReader
    ? reader.window.remaining / reader.layout.intBytes
    : await (reader as Scanner).skipNumbers(Infinity);
  let isEdges = first > 0 && left === 3 * first;
  if (isEdges && [faces, 2 * faces, 2 * faces + nodes, 2 * faces + 2 * nodes].includes(left + 1)) {
    reader.seek(start);
    // Both readings have the right length. Flags repeat, but no edge has one node at both ends.
    const [, a, b] = await reader.ints(3, "optional values");
    isEdges = a !== b && a > 0 && b > 0 && isFlat(xyz);
  }
  reader.seek(start);
  return isEdges;
}

async function readBoundaryEdges(reader: NumberReader, mesh: Mesh, counts: Counts): Promise<Mesh> {
  const count = await reader.count("iii", "boundary edges");
  const nodes = new Int32Array(2 * count);
  const tags = new TagCollector();
  await reader.intRows(count, 3, "boundary edges", (batch, rows, first) => {
    for (let at = 0; at < 3 * rows; at++) {
      const edge = first + Math.floor(at / 3);
      if (at % 3 === 2) tags.add(counts.faces + edge, batch[at]);
      else if (batch[at] >= 1 && batch[at] <= counts.nodes) {
        nodes[2 * edge + at % 3] = batch[at] - 1;
      } else throw new BadValue(at, outOfRange("node number", batch[at], counts.nodes));
    }
  });
  return {
    ...mesh,
    dimension: isFlat(mesh.nodes.xyz) ? 2 : 3,
    blocks: [...mesh.blocks, { type: "line2", count, nodes }],
    groups: [...mesh.groups, ...tags.groups(cellParts(1))],
    extras: [{ format: "ugrid", name: HAS_EDGES, incidental: true }],
  };
}
