/** Chooses what to draw of a table, and keeps only that as the table's times go by. */

import { withThousands } from "../../io/wording.ts";
import { largestMagnitude } from "../../mesh/geometry/measure.ts";
import { AXES } from "../../ops/core/geometry_options.ts";
import type { LazyTable } from "../../ops/results/table.ts";
import { placeText, shortNumber } from "../spots.ts";
import { type Chart, chartSvg, MOST_SERIES, type Panel } from "./svg.ts";

const MOST_PANELS = 12;
const MOST_BARS = 40;

export interface ChartOptions {
  readonly title: string;
  /** In place of `value` in the names of the columns. */
  readonly quantity?: string;
  /** The rows are points along a line. */
  readonly isLine?: boolean;
}

/** A line gives a profile for each time. Groups and other points give a curve over time, or a bar. */
export class TableChart {
  /** The column of the first value. */
  readonly #first: number;
  readonly #width: number;
  /** By step, the rows that are drawn. */
  readonly #kept = new Map<number, Float64Array>();
  #rowCount = 0;

  constructor(readonly table: LazyTable, readonly options: ChartOptions) {
    this.#first = table.groups ? 1 : 3;
    this.#width = table.numberColumns.length;
  }

  add(step: number, rows: Float64Array): void {
    const { length } = this.table.times;
    this.#rowCount = rows.length / this.#width;
    if (!this.options.isLine) {
      this.#kept.set(step, rows.slice(0, this.#width * (length > 1 ? MOST_SERIES : MOST_BARS)));
      return;
    }
    // Evenly spaced times, with the first and the last.
    const stride = Math.max(1, (length - 1) / (MOST_SERIES - 1));
    if (Math.round(Math.round(step / stride) * stride) === step) this.#kept.set(step, rows.slice());
  }

  svg(): string {
    const { table: { numberColumns, times, groups }, options: { title, quantity, isLine } } = this;
    const columns = numberColumns.slice(this.#first);
    const { series, x, valuesOf } = isLine ? this.#profiles() : this.#histories();
    const drawn = columns.slice(0, MOST_PANELS).map((name, i) => ({
      label: quantity === undefined ? name : name.replace(/^value/, () => quantity),
      values: valuesOf(this.#first + i),
    }));
    const panels = drawn.map((panel) => withoutRoundOff(panel, drawn));
    const shares = [
      [
        series.length,
        isLine ? times.length : this.#rowCount,
        isLine ? "times" : groups ? "groups" : "points",
      ],
      [panels.length, columns.length, "columns"],
    ] as const;
    const remark = shares.filter(([some, all]) => some < all)
      .map(([some, all, noun]) => `${some} of the table's ${withThousands(all)} ${noun}`)
      .join(", and ");
    return chartSvg({ title, remark, series, x, panels });
  }

  #column(rows: Float64Array, column: number): Float64Array {
    return new Float64Array(rows.length / this.#width)
      .map((_, row) => rows[row * this.#width + column]);
  }

  #profiles(): Layout {
    const steps = [...this.#kept.values()];
    const places = AXES.map((_, axis) => this.#column(steps[0], axis));
    const varying = places.filter((values) => values[0] !== values.at(-1));
    const distances = places[0].map((_, i) => Math.hypot(...places.map((on) => on[i] - on[0])));
    return {
      series: [...this.#kept.keys()].map((step) => `time ${shortNumber(this.table.times[step])}`),
      x: varying.length === 1
        ? { label: AXES[places.indexOf(varying[0])], values: varying[0] }
        : { label: "distance along the line", values: distances },
      valuesOf: (column) => steps.map((rows) => this.#column(rows, column)),
    };
  }

  #histories(): Layout {
    const { times, groups } = this.table, steps = [...this.#kept.values()], width = this.#width;
    const series = Array.from(
      { length: steps[0].length / width },
      (_, row) =>
        groups?.[row] ?? pointLabel(steps[0].subarray(row * width, row * width + AXES.length)),
    );
    return {
      series,
      x: times.length > 1 ? { label: "time", values: times } : undefined,
      valuesOf: (column) =>
        series.map((_, row) => Float64Array.from(steps, (rows) => rows[row * width + column])),
    };
  }
}

/** A component that is mere round-off beside the others would fill its panel with noise. */
function withoutRoundOff({ label, values }: Panel, panels: readonly Panel[]): Panel {
  const stemOf = (name: string): string => name.replace(/_[xyz]{1,2}$/, "");
  const sizeOf = (lists: Panel["values"]): number =>
    Math.max(...lists.map((list) => largestMagnitude(list.filter(Number.isFinite))));
  const siblings = panels.filter((other) => stemOf(other.label) === stemOf(label));
  if (sizeOf(values) > 1e-12 * sizeOf(siblings.flatMap((other) => other.values))) {
    return { label, values };
  }
  return { label, values: values.map((list) => list.map((value) => 0 * value)) };
}

interface Layout extends Pick<Chart, "series" | "x"> {
  valuesOf(column: number): Float64Array[];
}

export function pointLabel(point: Iterable<number>): string {
  return placeText(Array.from(point));
}
