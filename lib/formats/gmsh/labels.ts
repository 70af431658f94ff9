/** Labels cells by their groups. Cells with one label can share an entity. */

import { cellCount, placedBlocks } from "../../mesh/blocks.ts";
import { dimensionOf } from "../../mesh/cell_types.ts";
import { GroupSets } from "../../mesh/group_sets.ts";
import type { Dimension, Group, Mesh } from "../../mesh/model.ts";
import { isGhostMark, partitionOf } from "./partitions.ts";

/** A cell's parts, entity and partitions. */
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

function labelFor(dimension: Dimension, groups: readonly Group[]): Label {
  const label: Label = { dimension, parts: [], entity: 0, partition: [], halo: [], ghost: false };
  for (const group of groups) {
    const partition = partitionOf(group);
    if (group.role === "part") label.parts.push(group.tag ?? 0);
    else if (group.role === "entity") label.entity = group.tag ?? 0;
    else if (partition) label[partition.role].push(partition.number);
    else if (isGhostMark(group)) label.ghost = true;
  }
  return label;
}

export function labelCells(mesh: Mesh): Labelling {
  const labelOf = new Int32Array(cellCount(mesh));
  const placed = placedBlocks(mesh);
  for (const { block, start, end } of placed) labelOf.fill(dimensionOf(block.type), start, end);
  const sets = new GroupSets(labelOf, 4);
  mesh.groups.forEach(({ on, members }, i) => on === "cell" && sets.add(i, members));

  const labels: Label[] = [];
  const labelOfSet = new Int32Array(sets.size).fill(-1);
  for (const { block, start, end } of placed) {
    const arePoints = block.type === "point1";
    for (let cell = start, next = 0; cell < end; cell = next) {
      const set = labelOf[cell];
      if (labelOfSet[set] < 0) {
        const groups = sets.groupsOf(set).map((i) => mesh.groups[i]);
        labelOfSet[set] = labels.push(labelFor(dimensionOf(block.type), groups)) - 1;
      } else if (arePoints) labelOfSet[set] = labels.push(labels[labelOfSet[set]]) - 1;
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
