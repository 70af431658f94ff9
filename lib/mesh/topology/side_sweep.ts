/**
 * Matches sides as their cells go by, so that one pass can measure a cell and judge it against its
 * earlier neighbours. Each node has a small hash table for the sides whose lowest node it is, and
 * hands that memory on when the last of them has been seen.
 */

import { nodeCount } from "../blocks.ts";
import type { Mesh } from "../model.ts";
import { mix } from "../util/hash.ts";
import { IntList } from "../util/int_list.ts";
import { type SideBatch, sideBatches } from "./side_batches.ts";
import { SideKeys } from "./side_keys.ts";

/** A table starts with its number of slots, and the number of sides that are yet to come. */
const SIZE = 0, TO_COME = 1, HEAD = 2;

/** `CELL` is 0 in an empty slot, and else the latest cell plus 1, negated once it is shared. */
const SECOND = 0, HASH = 1, CELL = 2, SLOT = 3;

/** A table for more sides than this is never over half full, and is not used again. */
const SMALL = 256;

/** The sides of a batch that an earlier cell has too. The arrays may be longer than `count`. */
export class SharedSides {
  count = 0;
  /** The number of each in the batch. */
  readonly sides: Int32Array;
  readonly earlier: Int32Array;
  readonly later: Int32Array;
  /** 1 if the side runs the same way in both cells and -1 if not, or 0 if two had it already. */
  readonly windings: Int32Array;

  constructor(capacity: number) {
    this.sides = new Int32Array(capacity);
    this.earlier = new Int32Array(capacity);
    this.later = new Int32Array(capacity);
    this.windings = new Int32Array(capacity);
  }
}

export class SideSweep {
  /** A cell and a hash, as `sideFinder` takes them, for each side that no other cell has. */
  readonly outer: IntList = new IntList();
  isOvershared = false;
  readonly #keys: SideKeys;
  /** For each node, where its table starts; or until it has one, minus its number of sides. */
  readonly #places: Int32Array;
  /** There is room for all at once, but only the part in use is ever touched. */
  readonly #tables: Int32Array;
  #end = 1;
  /** By size, the first of a chain of free tables, or 0. The chain runs through `TO_COME`. */
  readonly #free = new Int32Array(SMALL + 1);
  #shared = new SharedSides(0);
  /** For each side of the batch, its table and the slot to try first. */
  #starts = new Int32Array(0);
  #slots = new Int32Array(0);

  /** It passes over the cells that are marked in `skipped`. */
  constructor(mesh: Mesh, dimension: number, skipped: Uint8Array) {
    const keys = this.#keys = new SideKeys(dimension, skipped);
    const places = this.#places = new Int32Array(nodeCount(mesh));
    for (const batch of sideBatches(mesh, dimension)) {
      keys.loadLowest(batch);
      countSides(keys, places);
    }
    this.#tables = new Int32Array(this.#end + lengthOfTables(places));
  }

  /** Takes the batches of `sideBatches` in turn. The result is good until the next. */
  match(batch: SideBatch): SharedSides {
    this.#keys.load(batch);
    const { length } = this.#keys.cells;
    if (length > this.#slots.length) {
      this.#shared = new SharedSides(length);
      this.#starts = new Int32Array(length);
      this.#slots = new Int32Array(length);
    }
    this.#findSlots();
    this.#lookUp();
    return this.#shared;
  }

  /** Loops that fetch and do not branch overlap their waits for memory. */
  #findSlots(): void {
    const { count, lowest, hashes } = this.#keys;
    const places = this.#places, tables = this.#tables, starts = this.#starts, slots = this.#slots;
    for (let side = 0; side < count; side++) starts[side] = places[lowest[side]];
    for (let side = 0; side < count; side++) {
      if (starts[side] <= 0) starts[side] = this.#tableOf(lowest[side]);
    }
    for (let side = 0; side < count; side++) {
      const start = starts[side], share = (hashes[side] >>> 1) * 2 ** -31;
      slots[side] = start + HEAD + SLOT * (share * tables[start + SIZE] | 0);
    }
    let fetched = 0;
    for (let side = 0; side < count; side++) fetched ^= tables[slots[side] + CELL];
    // No table starts here. Without a store, the compiler would leave the loop out.
    tables[0] = fetched;
  }

  #tableOf(node: number): number {
    if (node < 0 || node >= this.#places.length) {
      throw new RangeError(`No node has the index ${node}`);
    }
    const tables = this.#tables, sides = -this.#places[node] | 0;
    if (sides < 0) return -sides;
    const size = slotsFor(sides);
    let start = size <= SMALL ? this.#free[size] : 0;
    if (start > 0) this.#free[size] = tables[start + TO_COME];
    else this.#end = (start = this.#end) + HEAD + SLOT * size;
    tables[start + SIZE] = size;
    tables[start + TO_COME] = sides;
    return this.#places[node] = start;
  }

  #lookUp(): void {
    const { count, seconds, hashes, cells } = this.#keys;
    const { sides, earlier, later, windings } = this.#shared;
    const tables = this.#tables, starts = this.#starts, slots = this.#slots;
    let found = 0, finished = 0;
    for (let side = 0; side < count; side++) {
      const second = seconds[side], hash = hashes[side], cell = cells[side], start = starts[side];
      for (let slot = slots[side]; cell >= 0;) {
        const held = tables[slot + CELL];
        if (held === 0) {
          tables[slot + SECOND] = second;
          tables[slot + HASH] = hash;
          tables[slot + CELL] = cell + 1;
          break;
        }
        const flips = tables[slot + SECOND] ^ second;
        if (tables[slot + HASH] !== hash || flips !== flips >> 31) {
          slot += SLOT;
          if (slot === start + HEAD + SLOT * tables[start + SIZE]) slot = start + HEAD;
          continue;
        }
        const other = held > 0 ? held - 1 : ~held;
        // A flattened cell may have one side twice.
        if (other === cell) break;
        tables[slot + CELL] = ~cell;
        if (held < 0) this.isOvershared = true;
        sides[found] = side;
        earlier[found] = other;
        later[found] = cell;
        windings[found++] = held > 0 ? flips | 1 : 0;
        break;
      }
      // A table with sides to come is listed and then overwritten, since no branch could predict it.
      starts[finished] = start;
      finished = (finished + +(--tables[start + TO_COME] === 0)) | 0;
    }
    for (let i = 0; i < finished; i++) this.#release(starts[i]);
    this.#shared.count = found;
  }

  #release(start: number): void {
    const tables = this.#tables, size = tables[start + SIZE];
    for (let slot = start + HEAD, end = slot + SLOT * size; slot < end; slot += SLOT) {
      if (tables[slot + CELL] > 0) {
        this.outer.push(tables[slot + CELL] - 1);
        this.outer.push(mix(tables[slot + HASH]));
      }
      tables[slot + CELL] = 0;
    }
    if (size > SMALL) return;
    tables[start + TO_COME] = this.#free[size];
    this.#free[size] = start;
  }
}

function countSides({ count, lowest }: SideKeys, places: Int32Array): void {
  for (let side = 0; side < count; side++) places[lowest[side]]--;
}

function slotsFor(sides: number): number {
  return sides > SMALL ? 2 * sides : sides;
}

function lengthOfTables(places: Int32Array): number {
  let length = 0;
  for (let node = 0; node < places.length; node++) {
    length += HEAD + SLOT * slotsFor(0 - places[node]);
  }
  return length;
}
