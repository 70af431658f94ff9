/** Compares what changes with time: fields, moving nodes and particles, one step at a time. */

import { counted, quoted } from "../../io/wording.ts";
import { denseValues, stepAt, stepCount } from "../../mesh/fields.ts";
import { listMembers } from "../../mesh/members.ts";
import type { Field, Mesh, Values } from "../../mesh/model.ts";
import { shortNumber, type Spot } from "../spots.ts";
import type { Comparison, FieldDifference, MatchedSide } from "./comparison.ts";
import { pairFields } from "./field_pairs.ts";
import { pairNodes, type Pairs } from "./nodes.ts";
import type { Moment } from "./times.ts";
import { largestMagnitude, type Margin } from "./tolerance.ts";
import { cellNodeTable, compareRows, pairCells, type Table } from "./value_rows.ts";
import { Worst } from "./worst.ts";

type MarginOf = (a: Float64Array, b: Float64Array) => Margin;

interface SeriesOutcome extends Pick<FieldDifference, "largest" | "relative" | "l2"> {
  readonly count: number;
  readonly isUndefinedInOne: boolean;
  readonly message: string;
  readonly examples: readonly Spot[];
}

export async function compareFields(
  comparison: Comparison,
  moments: readonly Moment[],
): Promise<void> {
  const { a, b, tolerance, found } = comparison;
  const comparer = new FieldComparer(comparison, moments);
  const { pairs, onlyA, onlyB } = pairFields(a.mesh, b.mesh);
  const outcomes: SeriesOutcome[] = [];
  for (const [mine, theirs] of pairs) {
    const title = `field ${quoted(mine.name)}`;
    if (mine.components !== theirs.components) {
      const message = `${title} has ${counted(mine.components, "component")} in ${a.label} ` +
        `and ${theirs.components} in ${b.label}`;
      found.differ("fields.components", 1, message);
      continue;
    }
    const integer = mine.integer === true || theirs.integer === true;
    const marginOf: MarginOf = (first, second) =>
      tolerance.values(mine.name, first, second, integer);
    const outcome = await comparer.compare(title, [mine, theirs], marginOf);
    const { largest, relative, l2, count, isUndefinedInOne } = outcome;
    const { name, on } = mine;
    const isExact = integer || isUndefinedInOne;
    found.addField({ name, on, differs: count > 0, largest, relative, l2, isExact });
    outcomes.push(outcome);
  }
  for (const [{ label }, unmatched] of [[a, onlyA], [b, onlyB]] as const) {
    for (const field of unmatched) {
      const message = `only ${label} has the ${field.on} field ${quoted(field.name)}`;
      if (await hasValues(field)) found.differ("fields.missing", 1, message);
    }
  }

  const size = (one: SeriesOutcome): number => one.isUndefinedInOne ? Infinity : one.relative;
  for (const { count, message, examples } of outcomes.sort((x, y) => size(y) - size(x) || 0)) {
    found.differ("fields.values", count, message, examples);
  }

  const report = (code: string, { count, message, examples, largest }: SeriesOutcome): void => {
    found.differ(code, count, message, examples);
    found.widestMatch = Math.max(found.widestMatch, largest);
  };
  const positionMargin: MarginOf = (xyz) => {
    const { absolute, relative } = tolerance.position;
    return { absolute: absolute + relative * largestMagnitude(xyz), relative: 0 };
  };
  if (a.mesh.motion || b.mesh.motion) {
    const paths = [nodePaths(a.mesh), nodePaths(b.mesh)] as const;
    // Where they start has been compared already.
    const later = new FieldComparer(comparison, moments.slice(1));
    report("nodes.motion", await later.compare("the nodes' motion", paths, positionMargin));
  }
  if (a.mesh.particles || b.mesh.particles) {
    const paths = [particlePaths(a.mesh), particlePaths(b.mesh)] as const;
    report(
      "nodes.particles",
      await comparer.compare("the particles' position", paths, positionMargin),
    );
  }
}

async function hasValues(field: Field): Promise<boolean> {
  for (let step = 0; step < stepCount(field); step++) {
    if (!(await field.load(step)).data.every(Number.isNaN)) return true;
  }
  return false;
}

const POSITION = { name: "position", kind: "vector", components: 3 } as const;

function nodePaths({ motion, nodes }: Mesh): Field {
  const load = async (step: number) => ({ data: await motion?.load(step) ?? nodes.xyz });
  return { ...POSITION, on: "node", times: motion?.times ?? [], load };
}

function particlePaths({ particles }: Mesh): Field {
  const load = async (step: number) => ({
    data: (await particles?.load(step))?.xyz ?? new Float64Array(0),
  });
  return { ...POSITION, on: "particle", times: particles?.times ?? [], load };
}

class FieldComparer {
  #nodePairs: Pairs | undefined;
  #cellPairs: Pairs | undefined;

  constructor(readonly comparison: Comparison, readonly moments: readonly Moment[]) {}

  /** Compares a whole series. The examples are the worst of any step. */
  async compare(
    title: string,
    fields: readonly [Field, Field],
    marginOf: MarginOf,
  ): Promise<SeriesOutcome> {
    const { a, b } = this.comparison;
    const isSeries = fields.some((field) => stepCount(field) > 1);
    const sizes = { largest: 0, relative: 0, l2: 0 };
    const worst = new Worst<{ spot?: Spot; detail: string; when: string }>();
    let [count, steps, widest] = [0, 0, 0];
    let [loaded, first] = ["", ""];
    for (const { times, when } of this.moments) {
      const [mine, theirs] = fields.map((field, i) => stepAt(field, times[i]));
      const wanted = `${mine} ${theirs}`;
      if (wanted === loaded) continue;
      loaded = wanted;
      const table = this.#table(
        fields[0],
        await fields[0].load(mine),
        await fields[1].load(theirs),
      );
      const outcome = compareRows(table, fields[0].components, marginOf(...table.data));
      if (outcome.widest > 0) {
        sizes.largest = Math.max(sizes.largest, outcome.widest);
        sizes.relative = Math.max(sizes.relative, outcome.widest / largestMagnitude(table.data[0]));
        sizes.l2 = Math.max(sizes.l2, Math.sqrt(outcome.squaredGaps / outcome.squaredValues) || 0);
      }
      if (outcome.count === 0) continue;
      if (steps++ === 0 && isSeries) first = when;
      count += outcome.count;
      for (const { gap, item: { pair, values: [x, y] } } of outcome.worst.items) {
        if (gap < Infinity) widest = Math.max(widest, gap);
        const detail = `${valueText(x)} in ${a.label}, ${valueText(y)} in ${b.label}`;
        worst.add(gap, { spot: table.spotOf?.(pair), detail, when });
      }
    }
    const by = widest > 0 ? `, by ${count > 1 ? "up to " : ""}${shortNumber(widest, 3)}` : "";
    const during = `${steps > 1 ? ` in ${steps} steps, first` : ""}${first}`;
    return {
      ...sizes,
      count,
      isUndefinedInOne: worst.items[0]?.gap === Infinity,
      message: `${title} differs at ${counted(count, "place")}${during}${by}`,
      examples: worst.items.flatMap(({ item: { spot, detail, when } }) =>
        spot ? [{ ...spot, detail: steps > 1 ? `${detail},${when}` : detail }] : []
      ),
    };
  }

  #table({ on, components }: Field, mine: Values, theirs: Values): Table {
    const { a, b } = this.comparison;
    if (on === "cell-node") return cellNodeTable(a, b, [mine, theirs], components);
    if (on !== "node" && on !== "cell") {
      // Past the end of the shorter list, values are undefined.
      const end = Math.max(mine.data.length, theirs.data.length) / components;
      const rows = listMembers({ start: 0, end });
      return { data: [mine.data, theirs.data], rows: { a: rows, b: rows } };
    }
    const rows = on === "node"
      ? this.#nodePairs ??= pairNodes(this.comparison)
      : this.#cellPairs ??= pairCells(a);
    const dense = (values: Values, { places, partners }: MatchedSide) =>
      denseValues(values, components, (on === "node" ? places : partners).length);
    return {
      data: [dense(mine, a), dense(theirs, b)],
      rows,
      spotOf: (pair) => a.spotter[on](rows.a[pair]),
    };
  }
}

function valueText(value: number): string {
  return Number.isNaN(value) ? "undefined" : shortNumber(value, 15);
}
