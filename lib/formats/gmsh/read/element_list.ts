/** The elements of versions 1 and 2: a stream of integers, in records of varying length. */

import { readRecords, type Records } from "../../../codec/kit/rows.ts";
import { BadValue } from "../../../io/errors.ts";
import { withThousands } from "../../../io/wording.ts";
import { type CellInfo, cellInfo } from "../../../mesh/cell_types.ts";
import { typeAt } from "../element_types.ts";
import type { CellTable, ElementTags } from "./cell_table.ts";
import type { MshInput } from "./input.ts";

/** With this many, the longest record still fits in a batch. */
const MOST_TAGS = 10_000;

/** Past this many entities, searching for copies costs less than keeping track. */
const MOST_TRACKED = 1 << 16;

export async function readElementList(input: MshInput, cells: CellTable): Promise<void> {
  const count = await input.textCount("ii", "elements");
  cells.startSection(count);
  const { ints, text } = input;
  const list = new ElementList(input, cells, count);
  await readRecords(ints, list, `found more elements than the ${withThousands(count)} counted`);
  if (list.left === 0) return;
  const expected = `element ${withThousands(count - list.left + 1)} of ${withThousands(count)}`;
  throw await (input.isBinary
    ? ints.error(`expected ${expected}, found the end of the file`)
    : text.unexpected(`the integers of ${expected}`));
}

class ElementList implements Records {
  /** What the header of the present binary block said, and how many of its elements are left. */
  #type: CellInfo = cellInfo("point1");
  #tagCount = 0;
  #leftInBlock = 0;
  /** The physical tag of each entity so far, by dimension. */
  readonly #physicals = [0, 1, 2, 3].map(() => new Map<number, number>());
  readonly #last = new Int32Array(3).fill(-1);

  constructor(readonly input: MshInput, readonly cells: CellTable, public left: number) {}

  take(batch: Int32Array, end: number): number {
    return this.input.isBinary ? this.#takeBinary(batch, end) : this.#takeText(batch, end);
  }

  #takeText(batch: Int32Array, end: number): number {
    const isVersion1 = this.input.version === 1;
    let at = 0;
    while (this.left > 0 && at + 3 <= end) {
      const type = typeAt(batch, at + 1);
      const tagCount = isVersion1 ? 2 : tagCountAt(batch, at + 2);
      const nodes = at + 3 + tagCount;
      if (nodes > end) break;
      if (isVersion1 && batch[nodes - 1] !== type.nodeCount) {
        throw wrongSize(type, batch, nodes - 1);
      }
      if (nodes + type.nodeCount > end) break;
      const width = 3 + tagCount + type.nodeCount, sizeAt = isVersion1 ? 4 : 2;
      const most = Math.min(this.left, Math.floor((end - at) / width));
      const rows = countAlike(batch, at, width, most, sizeAt);
      this.#tagRows(type, batch, isVersion1 ? at + 2 : at + 3, tagCount, rows, width);
      this.cells.addAlike(type, batch, { start: at, rows, width });
      this.left -= rows;
      at += rows * width;
    }
    return at;
  }

  #takeBinary(batch: Int32Array, end: number): number {
    let at = 0;
    while (this.left > 0) {
      if (this.#leftInBlock === 0) {
        if (at + 3 > end) break;
        this.#startBlock(batch, at);
        at += 3;
        continue;
      }
      const nodes = at + 1 + this.#tagCount;
      if (nodes + this.#type.nodeCount > end) break;
      this.#tag(this.cells.count, this.#type, batch, at + 1, this.#tagCount);
      this.cells.add(this.#type, batch[at], batch, nodes);
      at = nodes + this.#type.nodeCount;
      this.#leftInBlock--;
      this.left--;
    }
    return at;
  }

  #startBlock(batch: Int32Array, at: number): void {
    this.#type = typeAt(batch, at);
    const count = this.#leftInBlock = batch[at + 1];
    if (count < 0 || count > this.left) {
      throw new BadValue(at + 1, `expected a block of up to ${this.left} elements, found ${count}`);
    }
    this.#tagCount = tagCountAt(batch, at + 2);
  }

  #tagRows(
    type: CellInfo,
    batch: Int32Array,
    at: number,
    count: number,
    rows: number,
    width: number,
  ): void {
    const first = this.cells.count;
    for (let row = 0; row < rows; row++) {
      this.#tag(first + row, type, batch, at + row * width, count);
    }
  }

  /** Puts an element into the groups that its tags name. */
  #tag(
    fileIndex: number,
    { dimension }: CellInfo,
    batch: Int32Array,
    at: number,
    count: number,
  ): void {
    const tags = this.cells.tags[dimension];
    const physical = count > 0 ? batch[at] : 0;
    const entity = count > 1 ? batch[at + 1] : 0;
    tags.physical.add(fileIndex, physical < 0 ? this.input.unsigned(physical) : physical);
    tags.entity.add(fileIndex, entity);
    if (count > 2) this.#partition(fileIndex, tags, batch, at + 2, at + count);
    const last = this.#last;
    if (last[0] !== dimension || last[1] !== entity || last[2] !== physical) {
      this.#watchForCopies(last[0] = dimension, last[1] = entity, last[2] = physical);
    }
  }

  /** Before 2.2 there is one partition. From then on there is a count, and ghosts are negative. */
  #partition(
    fileIndex: number,
    tags: ElementTags,
    batch: Int32Array,
    at: number,
    end: number,
  ): void {
    const isCounted = this.input.version >= 2.2 && at + 1 < end;
    const listEnd = Math.min(end, at + 1 + (isCounted ? Math.max(0, batch[at]) : 0));
    for (let i = isCounted ? at + 1 : at; i < listEnd; i++) {
      (batch[i] < 0 ? tags.halo : tags.partition).add(fileIndex, Math.abs(batch[i]));
    }
    for (let i = listEnd; i < end; i++) {
      if (batch[i] !== 0) this.input.skipped.add("the tags of elements after their partitions");
    }
  }

  #watchForCopies(dimension: number, entity: number, physical: number): void {
    if (this.cells.mayHaveCopies) return;
    const physicals = this.#physicals[dimension];
    const known = physicals.get(entity);
    if (known === undefined) physicals.set(entity, physical);
    this.cells.mayHaveCopies = (known ?? physical) !== physical || physicals.size > MOST_TRACKED ||
      this.cells.sections > 1;
  }
}

/** How many rows from `start` have the type of the first, and its count in the column `sizeAt`. */
function countAlike(
  batch: Int32Array,
  start: number,
  width: number,
  most: number,
  sizeAt: number,
): number {
  const type = batch[start + 1], size = batch[start + sizeAt];
  let rows = 1;
  for (let at = start + width; rows < most; rows++, at += width) {
    if (batch[at + 1] !== type || batch[at + sizeAt] !== size) break;
  }
  return rows;
}

function tagCountAt(batch: Int32Array, at: number): number {
  if (batch[at] >= 0 && batch[at] <= MOST_TAGS) return batch[at];
  throw new BadValue(at, `expected up to ${withThousands(MOST_TAGS)} tags, found ${batch[at]}`);
}

function wrongSize({ type, nodeCount }: CellInfo, batch: Int32Array, at: number): BadValue {
  return new BadValue(at, `expected ${nodeCount} as the nodes of a ${type}, found ${batch[at]}`);
}
