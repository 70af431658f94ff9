/** Tells each cell's type from the count of its faces, and gives it a place in the final arrays. */

import { MeshpipeError } from "../../../io/errors.ts";
import { LIMITS } from "../../../io/limits.ts";
import { withThousands } from "../../../io/wording.ts";
import { cellInfo, LINEAR_SOLIDS } from "../../../mesh/cell_types.ts";
import type { CellBlock, PolyhedronBlock } from "../../../mesh/model.ts";
import { IntList } from "../../../mesh/util/int_list.ts";

/** A cell's kind is its position here, or else `POLYHEDRON`. */
export const SOLIDS = LINEAR_SOLIDS.map(cellInfo);
const POLYHEDRON = SOLIDS.length;

/** The low bits of a number, which can hold the kind of a standard solid. */
export const KIND_BITS = 2, KIND_MASK = 3;

/** The nodes that the faces of each standard solid have together. */
export const CORNERS: Int32Array = Int32Array.from(SOLIDS, ({ sides }) => sides.flat().length);
const SIDES = Int32Array.from(SOLIDS, ({ sides }) => sides.length);
const WIDTHS = Int32Array.from(SOLIDS, ({ nodeCount }) => nodeCount);

export interface CellPlaces {
  /**
   * Two numbers a cell. For a polyhedron, where its nodes and its faces end. For a standard solid,
   * the complements of where it starts in `solidNodes` and of its kind.
   */
  readonly places: Int32Array;
  readonly polyhedra: PolyhedronBlock;
  readonly solidNodes: Int32Array;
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

/** Turns the counts of a `FaceTally` into `places`. In 2D each cell is a polyhedron of edges. */
export function placeCells(places: Int32Array, dimension: 2 | 3): CellPlaces {
  const [runKinds, runStarts] = [new IntList(), new IntList()];
  const totals = new Int32Array(POLYHEDRON + 1), cellCount = places.length / 2;
  for (let cell = 0; cell < cellCount;) {
    const kind = dimension === 2 ? POLYHEDRON : kindOf(places, cell);
    const end = dimension === 2 ? cellCount : endOfRun(places, cell, kind);
    runKinds.push(kind);
    runStarts.push(cell);
    totals[kind] += end - cell;
    cell = end;
  }
  const starts = [0];
  WIDTHS.forEach((width, kind) => starts.push(starts[kind] + width * totals[kind]));
  checkCorners(starts[POLYHEDRON]);
  const solidNodes = new Int32Array(starts[POLYHEDRON]), next = Int32Array.from(starts);
  const cellFaces = new Int32Array(totals[POLYHEDRON] + 1);
  let count = 0, corners = 0;
  for (let run = 0; run < runKinds.length; run++) {
    const kind = runKinds.data[run], start = runStarts.data[run];
    const end = run + 1 < runKinds.length ? runStarts.data[run + 1] : cellCount;
    if (kind === POLYHEDRON) {
      corners = placePolyhedra(places, start, end, corners, cellFaces, count);
      count += end - start;
    } else next[kind] = placeSolids(places, start, end, kind, next[kind]);
  }
  checkCorners(corners);
  const [nodes, offsets] = [new Int32Array(corners), new Int32Array(cellFaces[count] + 1)];
  offsets[cellFaces[count]] = corners;
  const polyhedra = { type: "polyhedron", count, nodes, offsets, cellFaces } as const;
  const kinds = [...new Set(runKinds.toArray())];
  const blocks = kinds.map((kind) =>
    kind === POLYHEDRON ? polyhedra : {
      type: SOLIDS[kind].type,
      count: totals[kind],
      nodes: solidNodes.subarray(starts[kind], starts[kind + 1]),
    }
  );
  const runBlocks = runKinds.toArray().map((kind) => kinds.indexOf(kind));
  const runs = { runBlocks, runStarts: runStarts.toArray() };
  return { places, polyhedra, solidNodes, totals, blocks, ...runs };
}

function kindOf(counts: Int32Array, cell: number): number {
  const corners = counts[2 * cell], faces = counts[2 * cell + 1];
  let kind = 0;
  while (kind < POLYHEDRON && (corners !== CORNERS[kind] || faces !== SIDES[kind])) kind++;
  return kind;
}

function endOfRun(counts: Int32Array, cell: number, kind: number): number {
  const end = counts.length >>> 1;
  for (cell = (cell + 1) | 0; cell < end; cell++) {
    const at = 2 * cell;
    const isAlike = counts[at] === counts[at - 2] && counts[at + 1] === counts[at - 1];
    if (!isAlike && kindOf(counts, cell) !== kind) break;
  }
  return cell;
}

function placeSolids(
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
