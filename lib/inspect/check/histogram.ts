/** How a measure of quality is spread over the cells. */

export interface Histogram {
  readonly min: number;
  readonly max: number;
  /** Ascending. Count `i` is of the values below limit `i`; the last count is of all the others. */
  readonly limits: readonly number[];
  readonly counts: readonly number[];
}

export class Tally {
  readonly #limits: Float64Array;
  readonly #counts: Float64Array;
  readonly #extent = Float64Array.of(Infinity, -Infinity);

  constructor(limits: readonly number[]) {
    this.#limits = Float64Array.from(limits);
    this.#counts = new Float64Array(limits.length + 1);
  }

  /** Passes over values that are not finite. */
  addAll(values: Float64Array, count: number): void {
    const limits = this.#limits, counts = this.#counts, extent = this.#extent;
    for (let i = 0; i < count; i++) {
      const value = values[i];
      if (!Number.isFinite(value)) continue;
      if (value < extent[0]) extent[0] = value;
      if (value > extent[1]) extent[1] = value;
      let bin = 0;
      for (let k = 0; k < limits.length; k++) bin += +(value >= limits[k]);
      counts[bin]++;
    }
  }

  /** Null if nothing was counted. */
  histogram(): Histogram | null {
    const [min, max] = this.#extent;
    return min > max ? null : { min, max, limits: [...this.#limits], counts: [...this.#counts] };
  }
}
