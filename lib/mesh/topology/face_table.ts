/** A set of faces, found by their corners in any order. */

import { emptySlots, mix } from "../util/hash.ts";

/** The same for every order of the corners. */
export function faceHash(corners: Int32Array, size: number): number {
  let sum = 0;
  for (let k = 0; k < size; k++) sum = (sum + mix(corners[k])) | 0;
  return mix(sum);
}

/** The words of a face's record that come before its corners. */
const HASH = 0, NUMBER = 1, SIZE = 2, CORNERS = 3;

/** Faces are numbered from 0 as they are added. Edges and whole cells serve as well. */
export class FaceTable {
  size = 0;
  /** One record after another, so that a look-up touches one place beyond its slot. */
  #records: Int32Array;
  #end = 0;
  #slots: Int32Array;
  /** The record of the face that was last added or found. */
  #last = -1;

  constructor(expected = 64) {
    this.#slots = emptySlots(expected);
    this.#records = new Int32Array((CORNERS + 4) * expected);
  }

  /** The number of the face with these corners, or -1. */
  find(corners: Int32Array, size: number): number {
    const record = this.#last = this.#slots[this.#slotOf(corners, size, faceHash(corners, size))];
    return record < 0 ? -1 : this.#records[record + NUMBER];
  }

  /** The number of the face with these corners, which is added if it is new. */
  add(corners: Int32Array, size: number): number {
    if (
      2 * this.size + 2 > this.#slots.length || this.#end + CORNERS + size > this.#records.length
    ) this.#grow(size);
    const hash = faceHash(corners, size);
    const slot = this.#slotOf(corners, size, hash);
    const records = this.#records;
    if ((this.#last = this.#slots[slot]) >= 0) return records[this.#last + NUMBER];
    const record = this.#last = this.#slots[slot] = this.#end;
    records[record + HASH] = hash;
    records[record + NUMBER] = this.size;
    records[record + SIZE] = size;
    for (let k = 0; k < size; k++) records[record + CORNERS + k] = corners[k];
    this.#end += CORNERS + size;
    return this.size++;
  }

  /** Whether these corners of a face run the way that it was first added. */
  runsSameWay(face: number, corners: Int32Array, size: number): boolean {
    const records = this.#records;
    if (this.#last < 0 || records[this.#last + NUMBER] !== face) this.find(corners, size);
    const start = this.#last + CORNERS;
    if (size <= 2) return corners[0] === records[start];
    let first = 0;
    while (first < size && corners[first] !== records[start]) first++;
    return corners[first + 1 < size ? first + 1 : 0] === records[start + 1];
  }

  #slotOf(corners: Int32Array, size: number, hash: number): number {
    const slots = this.#slots;
    const records = this.#records;
    const mask = slots.length - 1;
    for (let slot = hash & mask;; slot = (slot + 1) & mask) {
      const record = slots[slot];
      if (record < 0) return slot;
      if (records[record + HASH] !== hash || records[record + SIZE] !== size) continue;
      let matched = 0;
      for (let k = 0; k === matched && k < size; k++) {
        for (let at = 0; at < size && k === matched; at++) {
          if (records[record + CORNERS + at] === corners[k]) matched++;
        }
      }
      if (matched === size) return slot;
    }
  }

  #grow(size: number): void {
    if (this.#end + CORNERS + size > this.#records.length) {
      const larger = new Int32Array(2 * (this.#end + CORNERS + size));
      larger.set(this.#records.subarray(0, this.#end));
      this.#records = larger;
    }
    if (2 * this.size + 2 <= this.#slots.length) return;
    const records = this.#records;
    const slots = this.#slots = emptySlots(2 * this.size + 2);
    for (let record = 0; record < this.#end; record += CORNERS + records[record + SIZE]) {
      let slot = records[record + HASH] & (slots.length - 1);
      while (slots[slot] >= 0) slot = (slot + 1) & (slots.length - 1);
      slots[slot] = record;
    }
  }
}
