/** The arrays of one block, which grid, solution and function files all store alike. */

import type { NumberFile, NumberType } from "../../codec/kit/number_file.ts";
import type { Settings } from "../../codec/options.ts";
import { BATCH_VALUES } from "../../io/number_reader.ts";
import { returnScratch, takeScratch } from "../../io/scratch.ts";
import { gridNodeCount, type Triple } from "../../mesh/grids.ts";

export class BlockArrays {
  readonly nodes: number;
  readonly #nodeWidth: number;

  /** Each node has `reals` reals, and then `ints` integers. */
  constructor(
    readonly file: NumberFile,
    readonly start: number,
    readonly size: Triple,
    readonly reals: number,
    ints = 0,
  ) {
    this.nodes = gridNodeCount(size);
    this.#nodeWidth = reals * file.widths.r + ints * file.widths.i;
  }

  get end(): number {
    return this.start + this.nodes * this.#nodeWidth;
  }

  /** Whether all arrays are given for one k at a time. Only Fortran's records show it. */
  isInPlanes({ order }: Settings): boolean {
    if (order) return order === "planes";
    const { file, start, nodes, size: [, , nk] } = this;
    const plane = nodes / nk * this.#nodeWidth;
    const couldBeAnArray = plane === nodes * file.widths.r;
    return file.unit === "byte" && nk > 1 && !couldBeAnArray && file.breaks.has(start + plane) &&
      !file.breaks.has(start + nodes / nk * file.widths.r);
  }

  /** Puts array number `array`, from 0, into a table: from index `first`, and `stride` apart. */
  async read(
    array: number,
    table: Float64Array | Int32Array,
    { first, stride }: { first: number; stride: number },
    settings: Settings,
  ): Promise<void> {
    const { file, nodes } = this;
    const type: NumberType = array < this.reals ? "r" : "i";
    const run = this.isInPlanes(settings) ? nodes / this.size[2] : nodes;
    const scratch = new Float64Array(takeScratch(8 * BATCH_VALUES), 0, BATCH_VALUES);
    for (let node = 0; node < nodes;) {
      const inRun = node % run;
      const batch = scratch.subarray(0, run - inRun);
      const runStart = this.start + (node - inRun) * this.#nodeWidth + run * array * file.widths.r;
      await file.fill(batch, runStart + inRun * file.widths[type], type);
      scatter(batch, table, first + node * stride, stride);
      node += batch.length;
    }
    returnScratch(scratch.buffer);
  }
}

export function scatter(
  values: Float64Array,
  table: Float64Array | Int32Array,
  first: number,
  stride: number,
): void {
  for (let i = 0; i < values.length; i++) table[first + i * stride] = values[i];
}

/** "40 x 32 x 32", or a count of the blocks where there are several. */
export function sizesLabel(sizes: readonly Triple[], dimension = 3): string {
  const first = sizes[0].slice(0, dimension).join(" x ");
  return sizes.length === 1
    ? `a block of ${first}`
    : `${sizes.length} blocks, the first of ${first}`;
}
