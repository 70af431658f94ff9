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

const TETRA_SIDES = Int32Array.from(cellInfo("tetra4").sides.flat());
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
  const start = side & ~3, own = Math.imul(3, side & 3), table = TETRA_SIDES;
  const a = nodes[start + table[own]], b = nodes[start + table[own + 1]];
  const c = nodes[start + table[own + 2]];
  const before = a === node ? c : b === node ? a : b, after = a === node ? b : b === node ? c : a;
  rows[at + LOW] = Math.min(before, after);
  rows[at + HIGH] = Math.max(before, after);
  rows[at + REST] = -1;
  rows[at + SENSE] = +(before < after);
  return side >> 2;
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

export class ChainMatcher {
  readonly clashes: IntList = new IntList();
  readonly #rows = new IntList();
  /** Of each block, and then a side past all. */
  readonly #firstSides: Int32Array;
  /** The block of the first side in each stretch of them, from which a search starts. */
  readonly #blockNear: Int32Array;
  #slots = emptySlots(32);

  constructor(
    private readonly solids: readonly Solids[],
    private readonly across: Int32Array,
    private readonly xyz: Float64Array,
  ) {
    const firsts = Int32Array.from([...solids.map(({ firstSide }) => firstSide), across.length]);
    this.#firstSides = firsts;
    this.#blockNear = new Int32Array(Math.ceil(across.length / 2 ** STRETCH_BITS))
      .map((_, stretch) => lowerBound(firsts, (stretch << STRETCH_BITS) + 1) - 1);
  }

  /** Replaces the links of a node's chain with the cells across. */
  match(node: number, { data: sides, length: count }: IntList): void {
    const { across } = this;
    if (count === 0) return;
    this.#rows.reserve(ROW * count);
    const rows = this.#rows.data;
    const isShort = count <= SHORT_CHAIN;
    // A short loop that only touches each cell lets the processor fetch them all at once.
    for (let i = 0; !isShort && i < count; i++) {
      rows[ROW * i] = this.#solidsOf(sides[i]).nodeNear(sides[i]);
    }
    for (let i = 0, at = 0; i < count; i++, at += ROW) {
      const block = this.#solidsOf(sides[i]), { hexahedra, tetrahedra } = block;
      const index = hexahedra
        ? describeQuad(hexahedra, (sides[i] - block.firstSide) | 0, node, rows, at)
        : tetrahedra
        ? describeTriangle(tetrahedra, (sides[i] - block.firstSide) | 0, node, rows, at)
        : describeSide(block, sides[i], node, rows, at);
      rows[at + CELL] = block.firstCell + index;
    }

    const mask = isShort ? -1 : (4 << (31 - Math.clz32(count))) - 1;
    if (mask >= this.#slots.length) this.#slots = emptySlots(mask);
    for (let slot = 0; slot <= mask; slot++) this.#slots[slot] = -1;
    for (let i = 0; i < count; i++) {
      across[sides[i]] = -1;
      const twin = isShort ? findEarlier(i, rows) : this.#findOrAdd(i, rows, mask);
      if (twin < 0) continue;
      const cell = rows[ROW * i + CELL], other = rows[ROW * twin + CELL];
      if (across[sides[twin]] >= 0) this.#refuse(node, "more than two cells share a face");
      if (cell === other) this.#refuse(node, "a cell has the same face twice");
      across[sides[i]] = other;
      across[sides[twin]] = cell;
      if (rows[ROW * i + SENSE] === rows[ROW * twin + SENSE]) this.clashes.push(sides[twin]);
    }
  }

  #solidsOf(side: number): Solids {
    const { solids } = this;
    if (solids.length === 1) return solids[0];
    let block = this.#blockNear[side >> STRETCH_BITS];
    while (this.#firstSides[block + 1] <= side) block++;
    return solids[block];
  }

  /** The earlier row of the same face, or else -1. */
  #findOrAdd(row: number, rows: Int32Array, mask: number): number {
    const slots = this.#slots;
    const low = rows[ROW * row + LOW], high = rows[ROW * row + HIGH], rest = rows[ROW * row + REST];
    for (let slot = mix(Math.imul(low, 0x9e3779b1) ^ high) & mask;; slot = (slot + 1) & mask) {
      const other = slots[slot];
      if (other < 0) {
        slots[slot] = row;
        return -1;
      }
      const at = ROW * other;
      if (rows[at + LOW] === low && rows[at + HIGH] === high && rows[at + REST] === rest) {
        return other;
      }
    }
  }

  #refuse(node: number, fault: string): never {
    const place = this.xyz.subarray(3 * node, 3 * node + 3).join(" ");
    throw new MeshpipeError(
      `${fault} at the node (${place}), so a face cannot name the one cell on each of its sides`,
    );
  }
}
