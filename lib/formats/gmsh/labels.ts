/** Sorts cells by the exact set of groups that each is in. */

import { cellCount, placedBlocks } from "../../mesh/blocks.ts";
import { dimensionOf } from "../../mesh/cell_types.ts";
import { isRange } from "../../mesh/members.ts";
import type { Dimension, Group, Mesh } from "../../mesh/model.ts";
import { isGhostMark, partitionOf } from "./partitions.ts";

/** All that the groups say of a cell. */
export interface Label {
  readonly dimension: Dimension;
  readonly parts: number[];
  /** The mesh's own entity, or 0. */
  entity: number;
  readonly partition: number[];
  readonly halo: number[];
  ghost: boolean;
}

export interface Labelling {
  /** In the order of their first cells. Each point has a label of its own. */
  readonly labels: readonly Label[];
  readonly labelOf: Int32Array;
}

/** Sets of groups, each an earlier set and one more group. The first four are the dimensions. */
class GroupSets {
  readonly #parents = [-1, -1, -1, -1];
  readonly #groups: (Group | undefined)[] = [undefined, undefined, undefined, undefined];
  /** The set last made from each. */
  readonly #children = [0, 0, 0, 0];

  get size(): number {
    return this.#parents.length;
  }

  /** Moves each member of a group from its set to the one that has this group too. */
  refine(setOf: Int32Array, group: Group): void {
    const { members } = group;
    if (isRange(members)) {
      for (let cell = members.start; cell < members.end;) {
        const next = endOfRun(setOf, cell, members.end);
        setOf.fill(this.#with(setOf[cell], group), cell, next);
        cell = next;
      }
      return;
    }
    for (let i = 0, from = -1, to = 0; i < members.length; i++) {
      const cell = members[i];
      if (setOf[cell] !== from) to = this.#with(from = setOf[cell], group);
      setOf[cell] = to;
    }
  }

  label(set: number): Label {
    const groups: Group[] = [];
    for (; this.#parents[set] >= 0; set = this.#parents[set]) {
      groups.push(this.#groups[set] as Group);
    }
    const dimension = set as Dimension;
    const label: Label = { dimension, parts: [], entity: 0, partition: [], halo: [], ghost: false };
    for (const group of groups.reverse()) {
      const partition = partitionOf(group);
      if (group.role === "part") label.parts.push(group.tag ?? 0);
      else if (group.role === "entity") label.entity = group.tag ?? 0;
      else if (partition) label[partition.role].push(partition.number);
      else if (isGhostMark(group)) label.ghost = true;
    }
    return label;
  }

  #with(set: number, group: Group): number {
    if (this.#groups[this.#children[set]] !== group) {
      this.#children[set] = this.size;
      this.#parents.push(set);
      this.#groups.push(group);
      this.#children.push(0);
    }
    return this.#children[set];
  }
}

export function labelCells(mesh: Mesh): Labelling {
  const labelOf = new Int32Array(cellCount(mesh));
  const placed = placedBlocks(mesh);
  for (const { block, start, end } of placed) labelOf.fill(dimensionOf(block.type), start, end);
  const sets = new GroupSets();
  for (const group of mesh.groups) if (group.on === "cell") sets.refine(labelOf, group);

  const labels: Label[] = [];
  const labelOfSet = new Int32Array(sets.size).fill(-1);
  for (const { block, start, end } of placed) {
    const arePoints = block.type === "point1";
    for (let cell = start, next = 0; cell < end; cell = next) {
      const set = labelOf[cell];
      if (labelOfSet[set] < 0) labelOfSet[set] = labels.push(sets.label(set)) - 1;
      else if (arePoints) labelOfSet[set] = labels.push(labels[labelOfSet[set]]) - 1;
      next = arePoints ? cell + 1 : endOfRun(labelOf, cell, end);
      labelOf.fill(labelOfSet[set], cell, next);
    }
  }
  return { labels, labelOf };
}

/** The first cell after `start` that has another label, or else `limit`. */
export function endOfRun(labelOf: Int32Array, start: number, limit: number): number {
  const label = labelOf[start];
  let end = start + 1;
  while (end < limit && labelOf[end] === label) end++;
  return end;
}
