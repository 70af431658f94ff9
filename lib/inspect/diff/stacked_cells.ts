/** Tells apart the cells that are at one place, as on the two sides of a baffle. */

import { cellCount, topDimension } from "../../mesh/blocks.ts";
import { partsOf } from "../../mesh/groups.ts";
import { forEachMember } from "../../mesh/members.ts";
import { findOwners } from "../../mesh/topology/face_owners.ts";
import { mix } from "../../mesh/util/hash.ts";
import { addToList } from "../../mesh/util/list_map.ts";
import { type CellForms, DIFFERENT } from "./cell_forms.ts";
import type { Side } from "./comparison.ts";
import { identityOf } from "./group_pairs.ts";

/** Hashes for each cell: of the cell that it lies on, which counts most, and of its parts. */
export interface Traits {
  readonly owners: Int32Array;
  readonly parts: Int32Array;
}

export interface StackedCell {
  readonly cell: number;
  readonly forms: CellForms;
  /** Its index in the block of `forms`. */
  readonly row: number;
  readonly owner: number;
  readonly parts: number;
}

/** `hashes` are those of the cells' places. */
export function traitsOf({ mesh }: Side, hashes: Int32Array): Traits {
  const owners = new Int32Array(hashes.length);
  const { faces, owner } = findOwners(mesh, topDimension(mesh));
  faces.forEach((face, entry) => owners[face] = owner[entry] < 0 ? 0 : hashes[owner[entry]]);
  const parts = new Int32Array(cellCount(mesh));
  for (const part of partsOf(mesh)) {
    const { name, number } = identityOf(part);
    const hash = [...name ?? String(number)].reduce((sum, c) => mix(sum + c.charCodeAt(0) | 0), 0);
    forEachMember(part.members, (cell) => parts[cell] += hash);
  }
  return { owners, parts };
}

/** From the closest match to the loosest. */
const KEYS: readonly ((cell: StackedCell) => number)[] = [
  ({ owner, parts }) => mix(owner) ^ parts,
  ({ owner }) => owner,
  ({ parts }) => parts,
  () => 0,
];

/** Pairs equal cells in their order, first those that have the most in common. */
export function matchStacks(
  mine: readonly StackedCell[],
  theirs: readonly StackedCell[],
  pair: (cellA: number, cellB: number, isFlipped: boolean) => void,
): void {
  for (const keyOf of KEYS) {
    for (const isFlipped of [false, true]) {
      const waiting = new Map<number, StackedCell[]>();
      for (const one of mine.toReversed()) {
        addToList(waiting, mix(keyOf(one)) ^ one.forms.form(one.row, isFlipped), one);
      }
      const paired = new Set<StackedCell>();
      theirs = theirs.filter((other) => {
        const alike = waiting.get(mix(keyOf(other)) ^ other.forms.form(other.row, false));
        const one = alike?.at(-1);
        if (!one || one.forms.likeness(one.row, other.forms, other.row) === DIFFERENT) return true;
        alike?.pop();
        paired.add(one);
        pair(one.cell, other.cell, isFlipped);
        return false;
      });
      mine = mine.filter((one) => !paired.has(one));
    }
  }
}
