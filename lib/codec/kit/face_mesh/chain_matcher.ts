/** Pairs the sides that have the same least node. */

import { MeshpipeError } from "../../../io/errors.ts";
import { cellInfo } from "../../../mesh/cell_types.ts";
import { lowerBound } from "../../../mesh/members.ts";
import { faceHash } from "../../../mesh/topology/face_table.ts";
import { emptySlots, mix } from "../../../mesh/util/hash.ts";
import { IntList } from "../../../mesh/util/int_list.ts";
import type { Solids } from "./adjacency.ts";

/**
 * A side's row: the two nodes next to its least, a key for its other nodes, its sense and its cell.
 */
const LOW = 0, HIGH = 1, REST = 2, SENSE = 3, CELL = 4, ROW = 5;

/** Up to this many sides, comparing them all is quicker than hashing. */
const SHORT_CHAIN = 8;

const STRETCH_BITS = 8;

/** At 4 × side + corner: the corner before that one, and 4 times the one after it. */
const TETRA_BESIDE = new Int32Array(16);
cellInfo("tetra4").sides.forEach((corners, side) =>
  corners.forEach((corner, k) =>
    TETRA_BESIDE[4 * side + corner] = corners[(k + 2) % 3] + 4 * corners[(k + 1) % 3]
  )
);
const HEXA_SIDES = Int32Array.from(cellInfo("hexa8").sides.flat());

/** Fills the row of a side but for its cell, whose index in the block it returns. */
function describeSide(
  block: Solids,
  side: number,
  node: number,
  rows: Int32Array,
  at: number,
): number {
  const index = block.indexOfSide(side);
  const size = block.walker.load(index, side - block.sideStart(index));
  const { corners } = block.walker;
  let k = 0;
  while (corners[k] !== node) k++;
  const before = corners[k === 0 ? size - 1 : k - 1];
  const after = corners[k + 1 === size ? 0 : k + 1];
  rows[at + LOW] = Math.min(before, after);
  rows[at + HIGH] = Math.max(before, after);
  // Two larger faces that share two edges are taken for one if their hashes agree as well.
  rows[at + REST] = size <= 3
    ? -1
    : size === 4
    ? corners[k ^ 2]
    : faceHash(corners, size) | 1 << 31;
  rows[at + SENSE] = size === 2 ? k : +(before < after);
  return index;
}

/** The same for a hexahedron, with the side counted from the block's first. */
function describeQuad(
  nodes: Int32Array,
  side: number,
  node: number,
  rows: Int32Array,
  at: number,
): number {
  const index = (side / 6) | 0, start = 8 * index, table = HEXA_SIDES;
  const own = (side - Math.imul(6, index)) << 2;
  const a = nodes[start + table[own]], b = nodes[start + table[own + 1]];
  const c = nodes[start + table[own + 2]], d = nodes[start + table[own + 3]];
  let before = d, after = b, opposite = c;
  if (a !== node) {
    if (b === node) before = a, after = c, opposite = d;
    else if (c === node) before = b, after = d, opposite = a;
    else before = c, after = a, opposite = b;
  }
  rows[at + LOW] = Math.min(before, after);
  rows[at + HIGH] = Math.max(before, after);
  rows[at + REST] = opposite;
  rows[at + SENSE] = +(before < after);
  return index;
}

/** The same for a tetrahedron. */
function describeTriangle(
  nodes: Int32Array,
  side: number,
  node: number,
  rows: Int32Array,
  at: number,
): number {
  // Without branches, since none could be predicted.
  const start = side & ~3;
  const corner = +(nodes[start | 1] === node) | +(nodes[start | 2] === node) << 1 |
    Math.imul(3, +(nodes[start | 3] === node));
  const beside = TETRA_BESIDE[(side & 3) << 2 | corner];
  const before = nodes[start | beside & 3], after = nodes[start | beside >> 2];
  const swap = (before ^ after) & (after - before) >> 31;
  rows[(at + LOW) | 0] = before ^ swap;
  rows[(at + HIGH) | 0] = after ^ swap;
  rows[(at + REST) | 0] = -1;
  rows[(at + SENSE) | 0] = +(before < after);
  return side >> 2;
}

/** Fills the rows of sides that are all of one block of tetrahedra. */
function describeTriangles(
  nodes: Int32Array,
  sides: Int32Array,
  count: number,
  node: number,
  rows: Int32Array,
): void {
  for (let i = 0, at = 0; i < count; i++, at = (at + ROW) | 0) {
    rows[(at + CELL) | 0] = describeTriangle(nodes, sides[i], node, rows, at);
  }
}

/** The first earlier row of the same face, or else -1. */
function findEarlier(row: number, rows: Int32Array): number {
  const end = Math.imul(ROW, row), low = rows[end + LOW], high = rows[end + HIGH];
  for (let other = 0, at = 0; at < end; other++, at += ROW) {
    if (rows[at + LOW] !== low || rows[at + HIGH] !== high) continue;
    if (rows[at + REST] === rows[end + REST]) return other;
  }
  return -1;
}

/** The same by hashing, which adds a row that is new. */
function findOrAdd(row: number, rows: Int32Array, slots: Int32Array, mask: number): number {
  const { imul } = Math,
    end = imul(ROW, row),
    low = rows[(end + LOW) | 0],
    high = rows[(end + HIGH) | 0];
  for (let slot = mix(imul(low, 0x9e3779b1 | 0) ^ high) & mask;; slot = (slot + 1) & mask) {
    const other = slots[slot], at = imul(ROW, other);
    if (other < 0) {
      slots[slot] = row;
      return -1;
    }
    if (rows[(at + LOW) | 0] !== low || rows[(at + HIGH) | 0] !== high) continue;
    if (rows[(at + REST) | 0] === rows[(end + REST) | 0]) return other;
  }
}

export class ChainMatcher {
  readonly clashes: IntList = new IntList();
  readonly #rows = new IntList();
  /** Of each block, and then a side past all. */
  readonly #firstSides: Int32Array;
  /** The block of the first side in each stretch of them, from which a search starts. */
  readonly #blockNear: Int32Array;
  /** The nodes, where all the solids are one block of tetrahedra. */
  readonly #tetrahedra: Int32Array | undefined;
  #slots = emptySlots(32);
  /** Keeps the compiler from dropping the loads of `prefetch`. */
  #fetched = 0;

  constructor(
    private readonly solids: readonly Solids[],
    private readonly across: Int32Array,
    private readonly xyz: Float64Array,
  ) {
    const firsts = Int32Array.from([...solids.map(({ firstSide }) => firstSide), across.length]);
    this.#firstSides = firsts;
    this.#tetrahedra = solids.length === 1 ? solids[0].tetrahedra : undefined;
    this.#blockNear = new Int32Array(Math.ceil(across.length / 2 ** STRETCH_BITS))
      .map((_, stretch) => lowerBound(firsts, (stretch << STRETCH_BITS) + 1) - 1);
  }

  /** A short loop that only touches each side's cell lets the processor fetch many at once. */
  prefetch({ data: sides, length }: IntList): void {
    const nodes = this.#tetrahedra;
    let fetched = 0;
    if (nodes) {
      for (let i = 0; i < length; i++) fetched ^= nodes[sides[i]];
    } else for (let i = 0; i < length; i++) fetched ^= this.#solidsOf(sides[i]).nodeNear(sides[i]);
    this.#fetched ^= fetched;
  }

  /** Replaces the links of a node's chain with the cells across. */
  match(node: number, { data: sides, length: count }: IntList): void {
    if (count === 0) return;
    this.#rows.reserve(ROW * count);
    if (this.#tetrahedra) describeTriangles(this.#tetrahedra, sides, count, node, this.#rows.data);
    else this.#describe(sides, count, node);
    this.#pair(sides, count, node);
  }

  #describe(sides: Int32Array, count: number, node: number): void {
    const rows = this.#rows.data;
    for (let i = 0, at = 0; i < count; i++, at += ROW) {
      const block = this.#solidsOf(sides[i]), { hexahedra, tetrahedra } = block;
      const index = hexahedra
        ? describeQuad(hexahedra, (sides[i] - block.firstSide) | 0, node, rows, at)
        : tetrahedra
        ? describeTriangle(tetrahedra, (sides[i] - block.firstSide) | 0, node, rows, at)
        : describeSide(block, sides[i], node, rows, at);
      rows[at + CELL] = block.firstCell + index;
    }
  }

  #pair(sides: Int32Array, count: number, node: number): void {
    const { across } = this, rows = this.#rows.data, isShort = count <= SHORT_CHAIN;
    const mask = isShort ? -1 : (8 << (31 - Math.clz32(count))) - 1;
    if (mask >= this.#slots.length) this.#slots = emptySlots(mask);
    const slots = this.#slots;
    if (!isShort) slots.fill(-1, 0, mask + 1);
    for (let i = 0; i < count; i++) {
      const side = sides[i],
        twin = isShort ? findEarlier(i, rows) : findOrAdd(i, rows, slots, mask);
      if (twin < 0) {
        across[side] = -1;
        continue;
      }
      const at = Math.imul(ROW, i), twinAt = Math.imul(ROW, twin), twinSide = sides[twin];
      const cell = rows[(at + CELL) | 0], other = rows[(twinAt + CELL) | 0];
      if (across[twinSide] >= 0) this.#refuse(node, "more than two cells share a face");
      if (cell === other) this.#refuse(node, "a cell has the same face twice");
      across[side] = other;
      across[twinSide] = cell;
      if (rows[(at + SENSE) | 0] === rows[(twinAt + SENSE) | 0]) this.clashes.push(twinSide);
    }
  }

  #solidsOf(side: number): Solids {
    const { solids } = this;
    if (solids.length === 1) return solids[0];
    let block = this.#blockNear[side >> STRETCH_BITS];
    while (this.#firstSides[block + 1] <= side) block++;
    return solids[block];
  }

  #refuse(node: number, fault: string): never {
    const place = this.xyz.subarray(3 * node, 3 * node + 3).join(" ");
    throw new MeshpipeError(
      `${fault} at the node (${place}), so a face cannot name the one cell on each of its sides`,
    );
  }
}
