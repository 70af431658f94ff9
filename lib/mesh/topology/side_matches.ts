/**
 * Finds, for every side of every cell, the other cells that have it. Sides are sorted by their
 * lowest node, so each is matched among a few dozen, in a table that stays in the cache.
 */

import { blockFinder, nodeCount, type PlacedBlock, placedBlocks } from "../blocks.ts";
import type { CellBlock, Mesh } from "../model.ts";
import { emptySlots, mix } from "../util/hash.ts";
import { faceHash } from "./face_table.ts";
import { distinctCorners, SideWalker } from "./sides.ts";

/** A side is given as a cell and a hash, which `sideFinder` turns into its corners. */
export interface SideListener {
  outer(cell: number, hash: number): void;
  shared(cell: number, other: number, hash: number): void;
  /** A third or later cell has a side too: the first, the one before this, and this one. */
  overshared?(cells: readonly number[], isThird: boolean): void;
}

/** The numbers kept for a side: a second corner, its hash and its cell. */
const ROW = 3;

/** The sides of each node. Without `rows`, adding a side only counts it. */
class SideBuckets {
  /** Where each node's rows end, once all are added. */
  readonly ends: Int32Array;
  rows: Int32Array | undefined;
  largest = 0;

  constructor(nodes: number) {
    this.ends = new Int32Array(nodes);
  }

  /** Ends the counting, and makes room for the same sides to be added again. */
  allocate(): Int32Array {
    const { ends } = this;
    let total = 0;
    for (let node = 0; node < ends.length; node++) {
      const count = ends[node];
      if (count > this.largest) this.largest = count;
      ends[node] = total;
      total += count;
    }
    return this.rows = new Int32Array(ROW * total);
  }

  /**
   * The second corner is two steps from the lowest, so with the hash it tells a triangle exactly.
   */
  addSides(walker: SideWalker, index: number, cell: number, dimension: number): void {
    for (let side = 0, count = walker.count(index); side < count; side++) {
      const loaded = walker.load(index, side);
      const { corners } = walker;
      const size = distinctCorners(corners, loaded);
      if (size < dimension) continue;
      let low = 0;
      for (let k = 1; k < size; k++) if (corners[k] < corners[low]) low = k;
      const at = ROW * this.ends[corners[low]]++;
      if (!this.rows) continue;
      const second = Math.min(corners[(low + 2) % size], corners[(low + 2 * size - 2) % size]);
      putRow(this.rows, at, second, faceHash(corners, size), cell);
    }
  }

  /** `addSides` unrolled for tetrahedra, as most large meshes are. */
  addTetrahedra(nodes: Int32Array, start: number, skipped: Uint8Array): void {
    const { ends, rows } = this;
    for (let at = 0, cell = start; at < nodes.length; at += 4, cell++) {
      if (skipped[cell]) continue;
      // A sorting network. Its comparisons are arithmetic, since no branch could predict them.
      const p = lesser(nodes[at], nodes[at + 1]), q = nodes[at] ^ nodes[at + 1] ^ p;
      const r = lesser(nodes[at + 2], nodes[at + 3]), s = nodes[at + 2] ^ nodes[at + 3] ^ r;
      const a = lesser(p, r), u = p ^ r ^ a;
      const v = lesser(q, s), d = q ^ s ^ v;
      const b = lesser(u, v), c = u ^ v ^ b;
      const first = ROW * ends[a];
      ends[a] += 3;
      const last = ROW * ends[b]++;
      if (!rows) continue;
      const ha = mix(a), hb = mix(b), hc = mix(c), hd = mix(d);
      putRow(rows, first, b, mix((ha + hb + hc) | 0), cell);
      putRow(rows, first + ROW, b, mix((ha + hb + hd) | 0), cell);
      putRow(rows, first + 2 * ROW, c, mix((ha + hc + hd) | 0), cell);
      putRow(rows, last, c, mix((hb + hc + hd) | 0), cell);
    }
  }
}

function lesser(a: number, b: number): number {
  return b + ((a - b) & ((a - b) >> 31));
}

function putRow(rows: Int32Array, at: number, second: number, hash: number, cell: number): void {
  rows[at] = second;
  rows[at + 1] = hash;
  rows[at + 2] = cell;
}

/** Tells the listener of each side of the cells of a dimension, less those marked in `skipped`. */
export function matchSides(
  mesh: Mesh,
  dimension: number,
  skipped: Uint8Array,
  listener: SideListener,
): void {
  const buckets = new SideBuckets(nodeCount(mesh));
  const addAll = (): void => {
    for (const { block, start } of placedBlocks(mesh, dimension)) {
      if (block.type === "tetra4") buckets.addTetrahedra(block.nodes, start, skipped);
      else {
        const walker = new SideWalker(block);
        for (let i = 0; i < block.count; i++) {
          if (!skipped[start + i]) buckets.addSides(walker, i, start + i, dimension);
        }
      }
    }
  };
  addAll();
  const rows = buckets.allocate();
  addAll();

  const { ends, largest } = buckets;
  const [slots, latest] = [emptySlots(Math.max(256, largest)), new Int32Array(largest)];
  for (let node = 0, start = 0; node < ends.length; start = ends[node++]) {
    matchBucket(rows, start, ends[node], slots, latest, listener);
  }
}

/** In `latest`, for the rows of a side that are not its first. */
const [SECOND, LATER] = [-1, -2];

/**
 * A slot that holds a row of an earlier bucket counts as empty, so the table is never cleared.
 * `latest` gets, for the first row of each side, the last one so far.
 */
function matchBucket(
  rows: Int32Array,
  start: number,
  end: number,
  slots: Int32Array,
  latest: Int32Array,
  listener: SideListener,
): void {
  const mask = slots.length - 1;
  let unmatched = 0;
  for (let row = start; row < end; row++) {
    const second = rows[ROW * row], hash = rows[ROW * row + 1], cell = rows[ROW * row + 2];
    let slot = hash & mask;
    let first = slots[slot];
    while (first >= start && (rows[ROW * first + 1] !== hash || rows[ROW * first] !== second)) {
      first = slots[slot = (slot + 1) & mask];
    }
    if (first < start) {
      slots[slot] = latest[row - start] = row;
      unmatched++;
      continue;
    }
    const before = latest[first - start];
    latest[row - start] = before === first ? SECOND : LATER;
    // A flattened cell may have one side twice.
    if (rows[ROW * before + 2] === cell) continue;
    latest[first - start] = row;
    if (before === first) {
      listener.shared(rows[ROW * first + 2], cell, hash);
      unmatched--;
    } else {
      const cells = [rows[ROW * first + 2], rows[ROW * before + 2], cell];
      listener.overshared?.(cells, latest[before - start] === SECOND);
    }
  }
  for (let row = start; unmatched > 0; row++) {
    if (latest[row - start] !== row) continue;
    listener.outer(rows[ROW * row + 2], rows[ROW * row + 1]);
    unmatched--;
  }
}

/** Unrolled for a tetrahedron, which hashes each corner once. False if it repeats a corner. */
function findTriangle(nodes: Int32Array, at: number, hash: number, out: Int32Array): boolean {
  const a = nodes[at], b = nodes[at + 1], c = nodes[at + 2], d = nodes[at + 3];
  const hb = mix(b), hc = mix(c), hd = mix(d), all = (mix(a) + hb + hc + hd) | 0;
  const lacksD = mix((all - hd) | 0) === hash, lacksC = mix((all - hc) | 0) === hash;
  const lacksB = mix((all - hb) | 0) === hash;
  // The sides 021, 013, 032 and 312 of the cell table.
  out[0] = lacksD || lacksC || lacksB ? a : d;
  out[1] = lacksD ? c : lacksB ? d : b;
  out[2] = lacksD ? b : lacksC ? d : c;
  return a !== b && a !== c && a !== d && b !== c && b !== d && c !== d;
}

/** Called with a side's distinct corners, pointing out of its cell, in an array that is reused. */
export type CornerVisitor = (corners: Int32Array, size: number) => void;

/** Returns a function that visits the side of a cell that has a hash. */
export function sideFinder(mesh: Mesh): (cell: number, hash: number, visit: CornerVisitor) => void {
  const blockOf = blockFinder(mesh);
  const walkers = new Map<CellBlock, SideWalker>();
  const triangle = new Int32Array(3);
  let placed: PlacedBlock | undefined;
  return (cell, hash, visit) => {
    if (!placed || cell < placed.start || cell >= placed.end) placed = blockOf(cell);
    const { block, start } = placed;
    if (block.type === "tetra4" && findTriangle(block.nodes, 4 * (cell - start), hash, triangle)) {
      return visit(triangle, 3);
    }
    let walker = walkers.get(block);
    if (!walker) walkers.set(block, walker = new SideWalker(block));
    for (let side = 0, count = walker.count(cell - start); side < count; side++) {
      const loaded = walker.load(cell - start, side);
      const size = distinctCorners(walker.corners, loaded);
      if (faceHash(walker.corners, size) === hash) return visit(walker.corners, size);
    }
  };
}
