/** Compares what changes with time: fields, moving nodes and particles, one step at a time. */

import { counted, quoted } from "../../io/wording.ts";
import { denseValues, stepAt, stepCount } from "../../mesh/fields.ts";
import { listMembers } from "../../mesh/members.ts";
import type { Field, Mesh, Values } from "../../mesh/model.ts";
import { shortNumber, type Spot } from "../spots.ts";
import type { Comparison, MatchedSide } from "./comparison.ts";
import { pairFields } from "./field_pairs.ts";
import { pairNodes, type Pairs } from "./nodes.ts";
import type { Moment } from "./times.ts";
import { largestMagnitude, type Margin } from "./tolerance.ts";
import { cellNodeTable, compareRows, pairCells, type Table } from "./value_rows.ts";

type MarginOf = (a: Float64Array, b: Float64Array) => Margin;

export async function compareFields(
  comparison: Comparison,
  moments: readonly Moment[],
): Promise<void> {
  const { a, b, tolerance, found } = comparison;
  const comparer = new FieldComparer(comparison, moments);
  const { pairs, onlyA, onlyB } = pairFields(a.mesh, b.mesh);
  for (const [mine, theirs] of pairs) {
    const title = `field ${quoted(mine.name)}`;
    if (mine.components !== theirs.components) {
      const message = `${title} has ${counted(mine.components, "component")} in ${a.label} ` +
        `and ${theirs.components} in ${b.label}`;
      found.differ("fields.components", 1, message);
      continue;
    }
    const integer = mine.integer === true || theirs.integer === true;
    const marginOf: MarginOf = (first, second) => tolerance.values(first, second, integer);
    await comparer.compare("fields.values", title, [mine, theirs], marginOf);
  }
  for (const [{ label }, unmatched] of [[a, onlyA], [b, onlyB]] as const) {
    for (const field of unmatched) {
      const message = `only ${label} has the ${field.on} field ${quoted(field.name)}`;
      if (await hasValues(field)) found.differ("fields.missing", 1, message);
    }
  }

  const positionMargin: MarginOf = (xyz) => {
    const { absolute, relative } = tolerance.position;
    return { absolute: absolute + relative * largestMagnitude(xyz), relative: 0 };
  };
  if (a.mesh.motion || b.mesh.motion) {
    const paths = [nodePaths(a.mesh), nodePaths(b.mesh)] as const;
    // Where they start has been compared already.
    const later = new FieldComparer(comparison, moments.slice(1));
    await later.compare("nodes.motion", "the nodes' motion", paths, positionMargin);
  }
  if (a.mesh.particles || b.mesh.particles) {
    const paths = [particlePaths(a.mesh), particlePaths(b.mesh)] as const;
    await comparer.compare("nodes.particles", "the particles' position", paths, positionMargin);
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

  /** Adds one difference for the whole series, with examples from the first step that differs. */
  async compare(
    code: string,
    title: string,
    fields: readonly [Field, Field],
    marginOf: MarginOf,
  ): Promise<void> {
    const { a, b, found } = this.comparison;
    let [count, steps, widest] = [0, 0, 0];
    let first: { when: string; examples: Spot[] } | undefined;
    let loaded = "";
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
      if (outcome.count === 0) continue;
      [count, steps, widest] = [count + outcome.count, steps + 1, Math.max(widest, outcome.widest)];
      first ??= {
        when: fields.some((field) => stepCount(field) > 1) ? when : "",
        examples: outcome.shown.flatMap(({ pair, values: [x, y] }) => {
          const detail = `${valueText(x)} in ${a.label}, ${valueText(y)} in ${b.label}`;
          return table.spotOf ? [{ ...table.spotOf(pair), detail }] : [];
        }),
      };
    }
    const by = widest > 0 ? `, by ${count > 1 ? "up to " : ""}${shortNumber(widest, 3)}` : "";
    const when = `${steps > 1 ? ` in ${steps} steps, first` : ""}${first?.when}`;
    found.differ(
      code,
      count,
      `${title} differs at ${counted(count, "place")}${when}${by}`,
      first?.examples,
    );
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
