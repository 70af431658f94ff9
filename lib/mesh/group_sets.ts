/** Sorts cells or nodes by the exact set of groups that each is in. */

import { isRange } from "./members.ts";
import type { Members } from "./model.ts";

/** The sets form a tree: each is an earlier one and one more group. Some end up with no member. */
export class GroupSets {
  readonly #parents: number[] = [];
  readonly #groups: number[] = [];
  /** The set last made from each. */
  readonly #children: number[] = [];

  /** `setOf` is updated in place. It starts with numbers below `roots`: sets of no group. */
  constructor(readonly setOf: Int32Array, roots = 1) {
    while (this.size < roots) this.#create(-1, -1);
  }

  get size(): number {
    return this.#parents.length;
  }

  /** Moves each member from its set to the one that has this group too. Add a group only once. */
  add(group: number, members: Members): void {
    const { setOf } = this;
    const list = isRange(members) ? undefined : members;
    const { start, end } = isRange(members) ? members : { start: 0, end: members.length };
    for (let i = start, from = -1, to = 0; i < end; i++) {
      const member = list ? list[i] : i;
      if (setOf[member] !== from) to = this.#with(from = setOf[member], group);
      setOf[member] = to;
    }
  }

  /** The groups of a set, in the order in which they were added. */
  groupsOf(set: number): number[] {
    const groups: number[] = [];
    for (; this.#parents[set] >= 0; set = this.#parents[set]) groups.push(this.#groups[set]);
    return groups.reverse();
  }

  #with(set: number, group: number): number {
    const child = this.#children[set];
    return this.#groups[child] === group ? child : this.#children[set] = this.#create(set, group);
  }

  #create(parent: number, group: number): number {
    this.#groups.push(group);
    this.#children.push(0);
    return this.#parents.push(parent) - 1;
  }
}
