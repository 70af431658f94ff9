/** The geometry file: counts, the range of each part, nodes, and polygons that end in a minus. */

import type { ReadContext } from "../../codec/format.ts";
import { withoutStrayText } from "../../codec/kit/stray_text.ts";
import { BadValue } from "../../io/errors.ts";
import { outOfRange } from "../../io/number_reader.ts";
import type { Source } from "../../io/source.ts";
import type { Columns } from "../../io/text/parse_numbers.ts";
import { Scanner } from "../../io/text/scanner.ts";
import { counted, withThousands } from "../../io/wording.ts";
import { blockFinder, cellNodes, cellsOfDimension } from "../../mesh/blocks.ts";
import { CellCollector, type CollectedCells } from "../../mesh/cell_collector.ts";
import { clipMembers, filterMembers, positionOf, sizeOf, toMembers } from "../../mesh/members.ts";
import {
  createMesh,
  type Extra,
  type FixedCellType,
  type Group,
  type Mesh,
} from "../../mesh/model.ts";
import { cellParts } from "../../mesh/tags.ts";
import { IntList } from "../../mesh/util/int_list.ts";
import { checkLastNode } from "../_shared/last_node.ts";

/** By number of nodes. */
export const SMALL_POLYGONS: readonly (FixedCellType | undefined)[] = [
  undefined,
  "point1",
  "line2",
  "triangle3",
  "quad4",
];

/** The classic column of an integer. */
const WIDTH = 5;

/** The four or five integers of a first line, in free format or in columns that touch. */
export function countsInLine(line: string): number[] | undefined {
  const words = line.trim().split(/[\s,]+/).filter(Boolean);
  const columns = line.trimEnd().match(/.{1,5}/g) ?? [];
  const areCounts = (items: string[], pattern: RegExp) =>
    [4, 5].includes(items.length) && items.every((item) => pattern.test(item));
  if (areCounts(words, /^\d+$/)) return words.map(Number);
  const touch = line.trimEnd().length % WIDTH === 0 && areCounts(columns, /^ *\d+$/);
  return touch ? columns.map(Number) : undefined;
}

/** Where no number has more than five digits, a longer run of digits is several numbers. */
function columnsFor(largest: number): Columns {
  return { width: largest < 10 ** WIDTH ? WIDTH : 11 };
}

export async function readByu(file: Source, context: ReadContext): Promise<Mesh> {
  const source = await withoutStrayText(file, context);
  const scanner = await Scanner.open(source, { listDirected: true });
  const [parts, nodes, polygons, indices, fifth = 0] = await readCounts(scanner);
  scanner.columns = columnsFor(polygons);
  const ranges = await readRanges(scanner, parts, polygons);
  const xyz = await scanner.reals(3 * nodes, "node coordinates");
  scanner.columns = columnsFor(nodes);
  const { blocks, cellOf } = await readPolygons(scanner, nodes, polygons, indices);
  const extras: Extra[] = [
    ...fifth === 0 ? [] : [{ name: "the fifth number of the header" }],
    ...await scanner.atEnd() ? [] : [{ name: "what follows the polygons" }],
  ];
  const mesh = createMesh({ nodes: { xyz }, blocks, extras });
  if (polygons > 0 && await scanner.atEnd()) {
    const cell = cellOf?.[polygons - 1] ?? polygons - 1;
    const { block, start } = blockFinder(mesh)(cell);
    const corner = cellNodes(block, cell - start).length - 1;
    if (corner >= 2) {
      await checkLastNode(source, mesh, { block, index: cell - start, corner }, context);
    }
  }
  return { ...mesh, groups: partsFrom(ranges, mesh, cellOf) };
}

async function readCounts(scanner: Scanner): Promise<number[]> {
  const start = scanner.offset;
  for (let line; (line = await scanner.line()) !== undefined;) {
    const counts = countsInLine(line);
    if (counts) return counts;
    if (line.trim()) break;
  }
  scanner.seek(start);
  return [...await scanner.ints(4, "the counts of parts, nodes, polygons and indices")];
}

async function readRanges(scanner: Scanner, parts: number, polygons: number): Promise<Int32Array> {
  const offset = scanner.offset;
  const ranges = await scanner.ints(2 * parts, "the first and last polygons of the parts");
  for (let at = 0; at < ranges.length; at += 2) {
    const [first, last] = [ranges[at], ranges[at + 1]];
    // An empty part ends just before it starts.
    if (first >= 1 && first <= last + 1 && last <= polygons) continue;
    const reason = `expected part ${at / 2 + 1} to lie within polygons 1 to ${polygons}, ` +
      `found ${first} to ${last}`;
    throw await scanner.errorAtValue(reason, offset, at, "i");
  }
  return ranges;
}

async function readPolygons(
  scanner: Scanner,
  nodes: number,
  polygons: number,
  indices: number,
): Promise<CollectedCells> {
  await scanner.checkCount(polygons, "i", "polygons");
  const cells = new CellCollector(polygons);
  const corners = new IntList();
  await scanner.intRows(indices, 1, "the nodes of the polygons", (batch, count) => {
    for (let at = 0; at < count; at++) {
      const number = Math.abs(batch[at]);
      if (number < 1 || number > nodes) {
        throw new BadValue(at, outOfRange("node number", number, nodes));
      }
      corners.push(number - 1);
      if (batch[at] > 0) continue;
      cells.add(SMALL_POLYGONS[corners.length] ?? "polygon", corners.data, corners.length);
      corners.length = 0;
    }
  });
  if (cells.count === polygons && corners.length === 0) return cells.finish();
  throw await scanner.error(
    `expected ${counted(polygons, "polygon")} in ${counted(indices, "index", "indices")}, each ` +
      `ending in a negative one, found ${withThousands(cells.count)}` +
      (corners.length ? " and an open one" : ""),
  );
}

/** A part with lines or points among its polygons is a group for each dimension. */
function partsFrom(ranges: Int32Array, mesh: Mesh, cellOf: Int32Array | undefined): Group[] {
  const present = ([2, 1, 0] as const)
    .map((dimension) => ({ dimension, all: cellsOfDimension(mesh, dimension) }))
    .filter(({ all }) => sizeOf(all) > 0);
  return Array.from({ length: ranges.length / 2 }, (_, part) => {
    const range = { start: ranges[2 * part] - 1, end: ranges[2 * part + 1] };
    const cells = cellOf && toMembers(cellOf.slice(range.start, range.end));
    return present.map(({ dimension, all }): Group => ({
      ...cellParts(dimension),
      tag: part + 1,
      members: cells
        ? filterMembers(cells, (cell) => positionOf(all, cell) >= 0)
        : clipMembers(all, range),
    })).filter(({ members }, i) => sizeOf(members) > 0 || (i === 0 && sizeOf(range) === 0));
  }).flat();
}
