/** Carries sets and values from old node or cell numbers to new ones. */

import { gatherRowsInto } from "../../mesh/blocks.ts";
import { borrow } from "../../mesh/fields.ts";
import { forEachMember, positionOf, sizeOf, toMembers } from "../../mesh/members.ts";
import type { Members, ScratchBuffer, Values } from "../../mesh/model.ts";
import { IntList } from "../../mesh/util/int_list.ts";

/** A selection, a permutation, a splitting or a joining. */
export interface Renumbering {
  /** For each new index, the old one that it comes from. */
  readonly from: Int32Array;
  /** Only where several old indices become one: for each old index the new one, or -1. */
  readonly to?: Int32Array;
}

/** The renumbering that joins each index to its root, which must be its own root. */
export function joining(roots: Int32Array): Required<Renumbering> {
  const from = new IntList(roots.length);
  const to = new Int32Array(roots.length);
  for (let old = 0; old < roots.length; old++) {
    if (roots[old] !== old) continue;
    to[old] = from.length;
    from.push(old);
  }
  for (let old = 0; old < roots.length; old++) to[old] = roots[old] < 0 ? -1 : to[roots[old]];
  return { from: from.toArray(), to };
}

export class IndexMap {
  readonly from: Int32Array;
  /** For each old index its first new one, or -1. */
  readonly to: Int32Array;
  /** For each new index, the next that has the same origin; absent when none was split. */
  readonly #next: Int32Array | undefined;
  readonly #joins: boolean;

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

  /**
   * Where indices were joined, the first defined value stays; `conflicts` counts those that differ.
   */
  values(
    values: Values,
    components: number,
    scratch?: ScratchBuffer,
  ): Values & { conflicts: number } {
    const { data } = values;
    if (!values.at) {
      const out = borrow(this.from.length * components, scratch);
      gatherRowsInto(out, data, components, this.from);
      return { data: out, conflicts: this.#joins ? this.#addJoined(out, data, components) : 0 };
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
    const { from, to } = this;
    let conflicts = 0;
    for (let old = 0; old < to.length; old++) {
      if (to[old] < 0 || from[to[old]] === old) continue;
      if (addRow(out, to[old] * components, data, old * components, components)) conflicts++;
    }
    return conflicts;
  }

  #after(index: number): number {
    return this.#next ? this.#next[index] : -1;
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
