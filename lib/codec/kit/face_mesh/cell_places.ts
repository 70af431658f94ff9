/** Tells each cell's type from the count of its faces, and gives it a place in the final arrays. */

import { MeshpipeError } from "../../../io/errors.ts";
import { LIMITS } from "../../../io/limits.ts";
import { withThousands } from "../../../io/wording.ts";
import { cellInfo, LINEAR_SOLIDS } from "../../../mesh/cell_types.ts";
import type { CellBlock, PolyhedronBlock } from "../../../mesh/model.ts";
import { IntList } from "../../../mesh/util/int_list.ts";

/** A cell's kind is its position here, or else `POLYHEDRON`. */
export const STANDARD = [...LINEAR_SOLIDS, "triangle3" as const, "quad4" as const].map(cellInfo);
const POLYHEDRON = STANDARD.length;

/** The low bits of a number, which can hold the kind of a standard cell. */
export const KIND_BITS = 3, KIND_MASK = 7;

/** The nodes that the faces of each standard cell have together. */
export const CORNERS: Int32Array = Int32Array.from(STANDARD, ({ sides }) => sides.flat().length);
/** As a `FaceTally` counts them, so that those of edges have the sign bit. */
const SIDES = Int32Array.from(
  STANDARD,
  ({ sides, dimension }) => sides.length | +(dimension === 2) << 31,
);
const DIMENSIONS = Int32Array.from(STANDARD, ({ dimension }) => dimension);
const WIDTHS = Int32Array.from(STANDARD, ({ nodeCount }) => nodeCount);

export interface CellPlaces {
  /**
   * Two numbers a cell. For a polyhedron, where its nodes and its faces end. For a standard cell,
   * the complements of where it starts in `fixedNodes` and of its kind.
   */
  readonly places: Int32Array;
  readonly polyhedra: PolyhedronBlock;
  readonly fixedNodes: Int32Array;
  /** The number of cells of each kind. */
  readonly totals: Int32Array;
  /** A block of each kind that occurs, in the order of their first cells. */
  readonly blocks: readonly CellBlock[];
  /** Each run of cells of one kind: its position among `blocks`, and its first cell. */
  readonly runBlocks: Int32Array;
  readonly runStarts: Int32Array;
}

export function checkCorners(count: number): void {
  if (count <= LIMITS.count) return;
  throw new MeshpipeError(
    `the cells have more corners than the limit of ${withThousands(LIMITS.count)}`,
  );
}

/** Turns the counts of a `FaceTally` into `places`. A polygon is kept as a polyhedron of edges. */
export function placeCells(places: Int32Array, dimension: 2 | 3): CellPlaces {
  const [runKinds, runStarts] = [new IntList(), new IntList()];
  const totals = new Int32Array(POLYHEDRON + 1), cellCount = places.length / 2;
  for (let cell = 0; cell < cellCount;) {
    const kind = kindOf(places, cell, dimension);
    const end = endOfRun(places, cell, kind, dimension);
    runKinds.push(kind);
    runStarts.push(cell);
    totals[kind] += end - cell;
    cell = end;
  }
  const starts = [0];
  WIDTHS.forEach((width, kind) => starts.push(starts[kind] + width * totals[kind]));
  checkCorners(starts[POLYHEDRON]);
  const fixedNodes = new Int32Array(starts[POLYHEDRON]), next = Int32Array.from(starts);
  const cellFaces = new Int32Array(totals[POLYHEDRON] + 1);
  let count = 0, corners = 0;
  for (let run = 0; run < runKinds.length; run++) {
    const kind = runKinds.data[run], start = runStarts.data[run];
    const end = run + 1 < runKinds.length ? runStarts.data[run + 1] : cellCount;
    if (kind === POLYHEDRON) {
      corners = placePolyhedra(places, start, end, corners, cellFaces, count);
      count += end - start;
    } else next[kind] = placeFixed(places, start, end, kind, next[kind]);
  }
  checkCorners(corners);
  const [nodes, offsets] = [new Int32Array(corners), new Int32Array(cellFaces[count] + 1)];
  offsets[cellFaces[count]] = corners;
  const polyhedra = { type: "polyhedron", count, nodes, offsets, cellFaces } as const;
  const kinds = [...new Set(runKinds.toArray())];
  const blocks = kinds.map((kind) =>
    kind === POLYHEDRON ? polyhedra : {
      type: STANDARD[kind].type,
      count: totals[kind],
      nodes: fixedNodes.subarray(starts[kind], starts[kind + 1]),
    }
  );
  const runBlocks = runKinds.toArray().map((kind) => kinds.indexOf(kind));
  const runs = { runBlocks, runStarts: runStarts.toArray() };
  return { places, polyhedra, fixedNodes, totals, blocks, ...runs };
}

function kindOf(counts: Int32Array, cell: number, dimension: number): number {
  const corners = counts[2 * cell], faces = counts[2 * cell + 1];
  for (let kind = 0; kind < POLYHEDRON; kind++) {
    if (corners === CORNERS[kind] && faces === SIDES[kind] && dimension === DIMENSIONS[kind]) {
      return kind;
    }
  }
  return POLYHEDRON;
}

function endOfRun(counts: Int32Array, cell: number, kind: number, dimension: number): number {
  const end = counts.length >>> 1;
  for (cell = (cell + 1) | 0; cell < end; cell++) {
    const at = 2 * cell;
    const isAlike = counts[at] === counts[at - 2] && counts[at + 1] === counts[at - 1];
    if (!isAlike && kindOf(counts, cell, dimension) !== kind) break;
  }
  return cell;
}

function placeFixed(
  places: Int32Array,
  start: number,
  end: number,
  kind: number,
  at: number,
): number {
  const width = WIDTHS[kind];
  at |= 0;
  for (let cell = start | 0; cell < end; cell++, at = (at + width) | 0) {
    places[2 * cell] = ~at;
    places[2 * cell + 1] = ~kind;
  }
  return at;
}

/** `index` is the number of polyhedra before these, and `corners` that of their faces' nodes. */
function placePolyhedra(
  places: Int32Array,
  start: number,
  end: number,
  corners: number,
  cellFaces: Int32Array,
  index: number,
): number {
  for (let cell = start; cell < end; cell++, index++) {
    places[2 * cell] = corners += places[2 * cell] >>> 0;
    const faces = places[2 * cell + 1] & ~(1 << 31);
    places[2 * cell + 1] = cellFaces[index + 1] = cellFaces[index] + faces;
  }
  return corners;
}
