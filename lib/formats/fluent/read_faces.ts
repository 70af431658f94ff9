/** Reads the rows of a face zone: a face's nodes, and then the cell on each of its sides. */

import type { SidedFaces } from "../../codec/kit/face_mesh/face_list.ts";
import { readRecords, type Records } from "../../codec/kit/rows.ts";
import { BadValue } from "../../io/errors.ts";
import { outOfRange } from "../../io/number_reader.ts";
import { Scanner } from "../../io/text/scanner.ts";
import { counted, withThousands } from "../../io/wording.ts";
import type { Body } from "./section_reader.ts";

const MOST_CORNERS = 10_000;

/** Some thousand faces of one zone. All numbers are from 0. In 2D, c0 is on the left of an edge. */
export interface FaceRun extends SidedFaces {
  /** The number of the first. */
  readonly first: number;
}

export interface FaceHeader {
  readonly first: number;
  readonly count: number;
  /** Of each face; 0 where each row starts with its own. */
  readonly size: number;
}

/** Reads the faces of all zones, and keeps what they have in common. */
export class FaceReader implements Records {
  left = 0;
  /** The totals, where the file has declared them. */
  nodeLimit = 2 ** 31 - 1;
  cellLimit = 2 ** 31 - 1;
  /** The greatest numbers that a face has, from 1. */
  lastNode = 0;
  lastCell = 0;
  /** Of the cells: 2 if the faces are edges. */
  dimension: 2 | 3 | undefined;
  #size = 0;
  #next = 0;
  #runs: FaceRun[] = [];
  /** Runs of faces of one size share them. */
  readonly #evenOffsets: Int32Array[] = [];

  async read(body: Body, { first, count, size }: FaceHeader): Promise<FaceRun[]> {
    await body.checkCount(count, "i".repeat(size === 0 ? 5 : size + 2), "faces");
    this.left = count;
    this.#size = size;
    this.#next = first;
    this.#runs = [];
    await readRecords(body, this, `the zone has more than the ${counted(count, "face")} declared`);
    if (this.left === 0) return this.#runs;
    const expected = `face ${withThousands(count - this.left + 1)} of ${withThousands(count)}`;
    throw await (body instanceof Scanner
      ? body.unexpected(`the hexadecimal numbers of ${expected}`)
      : body.error(`expected ${expected}, found the end of the file`));
  }

  take(batch: Int32Array, end: number): number {
    const offsets = this.#size === 0 ? this.#measure(batch, end) : this.#even(end);
    const count = offsets.length - 1;
    if (count === 0) return 0;
    const all = new Int32Array(2 * count + offsets[count]);
    const [c0, c1] = [all.subarray(0, count), all.subarray(count, 2 * count)];
    const run: FaceRun = { first: this.#next, offsets, nodes: all.subarray(2 * count), c0, c1 };
    const used = this.#split(batch, run);
    this.#runs.push(run);
    this.#next += count;
    this.left -= count;
    return used;
  }

  #even(end: number): Int32Array {
    const size = this.#size;
    const count = Math.min(this.left, Math.floor(end / (size + 2)));
    if (count > 0) this.#checkSize(size, 0);
    if (!(this.#evenOffsets[size]?.length > count)) {
      this.#evenOffsets[size] = new Int32Array(count + 1).map((_, face) => face * size);
    }
    return this.#evenOffsets[size].subarray(0, count + 1);
  }

  #measure(batch: Int32Array, end: number): Int32Array {
    let count = 0;
    for (let at = 0; at < end && count < this.left; count++) {
      this.#checkSize(batch[at], at);
      if ((at += batch[at] + 3) > end) break;
    }
    const offsets = new Int32Array(count + 1);
    for (let face = 0; face < count; face++) {
      offsets[face + 1] = offsets[face] + batch[offsets[face] + 3 * face];
    }
    return offsets;
  }

  #checkSize(size: number, at: number): void {
    const isEdge = (this.dimension ??= size === 2 ? 2 : 3) === 2;
    if (isEdge ? size === 2 : size >= 3 && size <= MOST_CORNERS) return;
    const expected = isEdge ? "2 nodes, as before" : `3 to ${withThousands(MOST_CORNERS)} nodes`;
    throw new BadValue(at, `expected a face of ${expected}, found one of ${size}`);
  }

  #split(batch: Int32Array, { offsets, nodes, c0, c1 }: FaceRun): number {
    const { nodeLimit, cellLimit } = this;
    const prefix = this.#size === 0 ? 1 : 0;
    let { lastNode, lastCell } = this;
    let at = 0;
    for (let face = 0, to = 0; face < c0.length; face++, at += 2) {
      at += prefix;
      for (const end = offsets[face + 1]; to < end; to++, at++) {
        const node = batch[at];
        if (node < 1 || node > nodeLimit) throw badNumber("node", node, nodeLimit, at);
        if (node > lastNode) lastNode = node;
        nodes[to] = node - 1;
      }
      const a = batch[at], b = batch[at + 1];
      if (a < 0 || a > cellLimit) throw badNumber("cell", a, cellLimit, at);
      if (b < 0 || b > cellLimit) throw badNumber("cell", b, cellLimit, at + 1);
      if (a === b && a > 0) throw new BadValue(at, `a face has cell ${inHex(a)} on both sides`);
      lastCell = Math.max(lastCell, a, b);
      c0[face] = a - 1;
      c1[face] = b - 1;
    }
    this.lastNode = lastNode;
    this.lastCell = lastCell;
    return at;
  }
}

/** A number for a message, with the form that it has in the file. */
export function inHex(number: number): string {
  return number < 10 ? String(number) : `${number} (hexadecimal ${number.toString(16)})`;
}

function badNumber(noun: string, found: number, count: number, at: number): BadValue {
  const reason = outOfRange(`${noun} number`, found, count);
  return new BadValue(at, reason.replace(`found ${found}`, `found ${inHex(found)}`));
}
