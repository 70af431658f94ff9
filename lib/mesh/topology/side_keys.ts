/**
 * What tells a side from all others, as in `matchSides`: its lowest node, a second corner two steps
 * from that, and its hash. Comparisons here are arithmetic, since no branch could predict them.
 */

import { mix as importedMix } from "../util/hash.ts";
import type { SideBatch } from "./side_batches.ts";
import { distinctCorners } from "./sides.ts";

/** An imported function is looked up at each call. */
const mix = importedMix;

/** The keys of the sides of one batch. */
export class SideKeys {
  count = 0;
  lowest: Int32Array = new Int32Array(0);
  /** Its bits are flipped where the corner after the lowest is higher than the one before. */
  seconds: Int32Array = new Int32Array(0);
  /** `faceHash` before its last `mix`. */
  hashes: Int32Array = new Int32Array(0);
  /** -1 for a side that has collapsed, or whose cell is skipped. */
  cells: Int32Array = new Int32Array(0);
  #distinct = new Int32Array(8);
  readonly #dimension: number;
  readonly #skipped: Uint8Array;

  constructor(dimension: number, skipped: Uint8Array) {
    this.#dimension = dimension;
    this.#skipped = skipped;
  }

  /** Finds only the lowest nodes. */
  loadLowest({ cellCount, cellSides, offsets, corners }: SideBatch): void {
    const count = this.#reserve(cellSides[cellCount]), { lowest } = this;
    for (let side = 0, at = offsets[0]; side < count; side++) {
      const end = offsets[side + 1];
      let low = corners[at];
      if (end - at === 4) {
        low = lesser(lesser(low, corners[at + 1]), lesser(corners[at + 2], corners[at + 3]));
      } else while (++at < end) low = lesser(low, corners[at]);
      lowest[side] = low;
      at = end;
    }
  }

  load({ firstCell, cellCount, cellSides, offsets, corners }: SideBatch): void {
    const count = this.#reserve(cellSides[cellCount]), { lowest, seconds, hashes, cells } = this;
    for (let i = 0, side = 0; i < cellCount; i++) {
      const cell = this.#skipped[firstCell + i] ? -1 : firstCell + i;
      for (const end = cellSides[i + 1]; side < end; side++) cells[side] = cell;
    }
    for (let side = 0; side < count; side++) {
      const start = offsets[side], end = offsets[side + 1];
      if (end - start === 4) {
        const a = corners[start], b = corners[start + 1];
        const c = corners[start + 2], d = corners[start + 3];
        if (a !== b && b !== c && c !== d && d !== a && a !== c && b !== d) {
          const ac = lesser(a, c), bd = lesser(b, d), isBd = (bd - ac) >> 31;
          const low = lowest[side] = lesser(ac, bd);
          const opposite = low ^ (isBd & (b ^ d) | ~isBd & (a ^ c));
          // It runs backward where an odd number of these three comparisons hold.
          seconds[side] = opposite ^ isBd ^ ((c - a) ^ (d - b)) >> 31;
          hashes[side] = mix(a) + mix(b) + mix(c) + mix(d);
          continue;
        }
      } else if (end - start === 3) {
        const a = corners[start], b = corners[start + 1], c = corners[start + 2];
        if (a !== b && b !== c && c !== a) {
          const ab = lesser(a, b), middle = lesser(a ^ b ^ ab, c ^ ab ^ lesser(ab, c));
          lowest[side] = lesser(ab, c);
          seconds[side] = middle ^ ((b - a) ^ (c - b) ^ (c - a)) >> 31;
          hashes[side] = mix(a) + mix(b) + mix(c);
          continue;
        }
      } else if (end - start > 4 && this.#putPolygon(side, corners, start, end)) continue;
      this.#putAny(side, corners, start, end);
    }
  }

  /** False if a corner repeats the one before it. */
  #putPolygon(side: number, corners: Int32Array, start: number, end: number): boolean {
    let low = 0x7fffffff, lowAt = 0, sum = 0;
    for (let at = start | 0, before = corners[end - 1]; at < end; at++) {
      const node = corners[at], isLower = (node - low) >> 31;
      if (node === before) return false;
      low ^= (low ^ node) & isLower;
      lowAt ^= (lowAt ^ at) & isLower;
      sum = (sum + mix(before = node)) | 0;
    }
    const size = end - start;
    const next = corners[lowAt + 1 - (size & (end - lowAt - 2) >> 31)];
    const ahead = corners[lowAt + 2 - (size & (end - lowAt - 3) >> 31)];
    const last = corners[lowAt - 1 + (size & (lowAt - start - 1) >> 31)];
    const behind = corners[lowAt - 2 + (size & (lowAt - start - 2) >> 31)];
    this.lowest[side] = low;
    this.seconds[side] = lesser(ahead, behind) ^ (last - next) >> 31;
    this.hashes[side] = sum;
    return true;
  }

  /** For edges, ends of lines, and sides that repeat a corner. */
  #putAny(side: number, corners: Int32Array, start: number, end: number): void {
    if (end - start > this.#distinct.length) this.#distinct = new Int32Array(2 * (end - start));
    const distinct = this.#distinct;
    // Even a face with no corners must get the node that `loadLowest` gave it.
    distinct[0] = corners[start];
    for (let at = start + 1; at < end; at++) distinct[at - start] = corners[at];
    const size = distinctCorners(distinct, end - start);
    if (size > 2) return void this.#putPolygon(side, distinct, 0, size);
    const a = distinct[0], b = distinct[size - 1];
    this.lowest[side] = lesser(a, b);
    this.seconds[side] = (b - a) >> 31;
    this.hashes[side] = mix(a) + (size === 2 ? mix(b) : 0);
    if (size < this.#dimension) this.cells[side] = -1;
  }

  #reserve(count: number): number {
    if (count > this.cells.length) {
      this.lowest = new Int32Array(2 * count);
      this.seconds = new Int32Array(2 * count);
      this.hashes = new Int32Array(2 * count);
      this.cells = new Int32Array(2 * count);
    }
    return this.count = count;
  }
}

function lesser(a: number, b: number): number {
  return b + ((a - b) & ((a - b) >> 31)) | 0;
}
