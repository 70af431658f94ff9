/** Carries sets and values from old node or cell numbers to new ones. */

import { gatherRows, gatherRowsInto } from "../../mesh/blocks.ts";
import { borrow } from "../../mesh/fields.ts";
import {
  forEachMember,
  indicesWhere,
  maskOf,
  positionOf,
  sizeOf,
  toMembers,
} from "../../mesh/members.ts";
import type { Members, ScratchBuffer, Values } from "../../mesh/model.ts";
import { IntList } from "../../mesh/util/int_list.ts";
import { inShortCalls } from "../../mesh/util/short_calls.ts";

/** A selection, a permutation, a splitting or a joining. */
export interface Renumbering {
  /** For each new index, the old one that it comes from. */
  readonly from: Int32Array;
  /** Only where several old indices become one: for each old index the new one, or -1. */
  readonly to?: Int32Array;
}

/** The renumbering that joins each index to its root, which must be its own root. */
export function joining(roots: Int32Array): Required<Renumbering> {
  const [from, to] = [new Int32Array(roots.length), new Int32Array(roots.length)];
  let count = 0;
  inShortCalls(roots.length, 1, (start, end) => {
    let next = count;
    for (let old = start | 0; old < end; old++) {
      if (roots[old] === old) from[to[old] = next++] = old;
    }
    count = next;
  });
  inShortCalls(roots.length, 1, (start, end) => {
    for (let old = start | 0; old < end; old++) to[old] = roots[old] < 0 ? -1 : to[roots[old]];
  });
  return { from: from.subarray(0, count), to };
}

/** What it takes to give some of the new rows. Each is absent where it would be all. */
interface Demand {
  readonly wanted?: Uint8Array;
  /** The new rows to fill. */
  readonly rows?: Int32Array;
  /** A byte for each old row: 1 where it is needed. */
  readonly origins?: Uint8Array;
}

export class IndexMap {
  readonly from: Int32Array;
  /** For each old index its first new one, or -1. */
  readonly to: Int32Array;
  /** For each new index, the next that has the same origin; absent when none was split. */
  readonly #next: Int32Array | undefined;
  readonly #joins: boolean;
  #merged: Int32Array | undefined;
  /** The latest, since each step of each field asks for the same. */
  #demand: Demand | undefined;

  constructor({ from, to }: Renumbering, oldCount: number) {
    this.from = from;
    this.#joins = to !== undefined;
    this.to = to ?? new Int32Array(oldCount).fill(-1);
    for (let index = to ? -1 : from.length - 1; index >= 0; index--) {
      const later = this.to[from[index]];
      if (later >= 0) (this.#next ??= new Int32Array(from.length).fill(-1))[index] = later;
      this.to[from[index]] = index;
    }
  }

  members(members: Members): Members {
    const mapped = new IntList(sizeOf(members));
    forEachMember(members, (old) => {
      for (let index = this.to[old]; index >= 0; index = this.#after(index)) mapped.push(index);
    });
    return toMembers(mapped.toArray());
  }

  /** `wanted` has a byte for each new row. Joined rows are always needed, to be compared. */
  demandFor(wanted?: Uint8Array): Demand {
    const { from, to } = this;
    if (!wanted && (this.#joins || from.length >= to.length)) return {};
    if (this.#demand && this.#demand.wanted === wanted) return this.#demand;
    const filled = wanted?.slice(), merged = this.#mergedRows();
    for (let i = 0; filled && i < merged.length; i++) filled[to[merged[i]]] = 1;
    const rows = filled && indicesWhere(filled, 1);
    const origins = maskOf([rows ? gatherRows(from, 1, rows) : from, merged], to.length);
    return this.#demand = { wanted, rows, origins };
  }

  /**
   * Where indices were joined, the first defined value stays; `conflicts` counts those that differ.
   * With `rows` from `demandFor`, the others may hold anything.
   */
  values(
    values: Values,
    components: number,
    scratch?: ScratchBuffer,
    rows?: Int32Array,
  ): Values & { conflicts: number } {
    const { data } = values;
    if (!values.at) {
      const out = borrow(this.from.length * components, scratch);
      if (rows) gatherSomeRows(out, data, components, this.from, rows);
      else gatherRowsInto(out, data, components, this.from);
      return { data: out, conflicts: this.#addJoined(out, data, components) };
    }
    const at = this.members(values.at);
    const out = borrow(sizeOf(at) * components, scratch).fill(NaN);
    let conflicts = 0;
    forEachMember(values.at, (old, row) => {
      for (let index = this.to[old]; index >= 0; index = this.#after(index)) {
        const start = positionOf(at, index) * components;
        if (addRow(out, start, data, row * components, components)) conflicts++;
      }
    });
    return { data: out, at, conflicts };
  }

  /** Only the few rows that went into another need comparing. Returns the conflicts. */
  #addJoined(out: Float64Array, data: Float64Array, components: number): number {
    const { to } = this, merged = this.#mergedRows();
    let conflicts = 0;
    for (let i = 0; i < merged.length; i++) {
      const old = merged[i];
      if (addRow(out, to[old] * components, data, old * components, components)) conflicts++;
    }
    return conflicts;
  }

  /** The old indices that went into another. */
  #mergedRows(): Int32Array {
    if (this.#merged) return this.#merged;
    const { from, to } = this;
    const merged = new IntList();
    if (this.#joins) {
      inShortCalls(to.length, 1, (start, end) => {
        for (let old = start | 0; old < end; old++) {
          if (to[old] >= 0 && from[to[old]] !== old) merged.push(old);
        }
      });
    }
    return this.#merged = merged.toArray();
  }

  #after(index: number): number {
    return this.#next ? this.#next[index] : -1;
  }
}

function gatherSomeRows(
  out: Float64Array,
  data: Float64Array,
  width: number,
  from: Int32Array,
  rows: Int32Array,
): void {
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    for (let c = 0; c < width; c++) out[row * width + c] = data[from[row] * width + c];
  }
}

/** Fills what is undefined in a row of `out`, and says whether any other value differs. */
function addRow(
  out: Float64Array,
  start: number,
  data: Float64Array,
  from: number,
  length: number,
): boolean {
  let differs = false;
  for (let c = 0; c < length; c++) {
    const value = data[from + c];
    if (Number.isNaN(out[start + c])) out[start + c] = value;
    else differs ||= value !== out[start + c] && !Number.isNaN(value);
  }
  return differs;
}
