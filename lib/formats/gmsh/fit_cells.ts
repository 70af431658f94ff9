/** The steps of `fit` that the element blocks of 4.1 need. */

import { leaveOutBlanked } from "../../codec/fit/cells.ts";
import type { FitStep } from "../../codec/holds.ts";
import { withThousands } from "../../io/wording.ts";
import { placedBlocks, topDimension } from "../../mesh/blocks.ts";
import { isRange, listMembers } from "../../mesh/members.ts";
import { sortByKey } from "../../mesh/util/counting_sort.ts";
import { remap } from "../../ops/core/remap.ts";
import { type Label, labelCells } from "./labels.ts";
import { isGhostMark, partitionOf } from "./partitions.ts";

/** Blocks beyond those that the groups need, which are worth it to keep the order of the cells. */
const EXTRA_BLOCKS = 1000;

function fitsGhostEntity({ parts, entity, partition, halo }: Label): boolean {
  return parts.length === 0 && entity === 0 && partition.length === 1 && halo.length > 0;
}

/** MSH holds a ghost only as a copy of another partition's cell, in no group. */
export const leaveOutUnheldGhosts: FitStep = (mesh, context) => {
  if (!mesh.groups.some(isGhostMark)) return mesh;
  const top = topDimension(mesh);
  const ghosts = labelCells(mesh).labels.filter(({ ghost }) => ghost);
  if (ghosts.every((label) => label.dimension === top && fitsGhostEntity(label))) return mesh;
  return leaveOutBlanked(mesh, { ...context, holds: { ...context.holds, marks: undefined } });
};

/** Each change of entity starts a block, and other programs are slow on a great many. */
export const gatherScatteredCells: FitStep = (mesh, { title, report }) => {
  const groups = mesh.groups.filter((group) => partitionOf(group)?.role !== "halo");
  if (groups.every(({ members }) => isRange(members))) return mesh;
  const { labels, labelOf } = labelCells({ ...mesh, groups });
  let runs = 1;
  for (let cell = 1; cell < labelOf.length; cell++) runs += +(labelOf[cell] !== labelOf[cell - 1]);
  if (runs <= EXTRA_BLOCKS + labels.length * mesh.blocks.length) return mesh;
  const from = new Int32Array(labelOf.length);
  for (const block of placedBlocks(mesh)) {
    from.set(sortByKey(listMembers(block), labelOf, labels.length), block.start);
  }
  const message = `sorted the cells by group, since ${title} would need ${withThousands(runs)} ` +
    "blocks to keep their order; --set version=2.2 keeps it";
  report.note("cells.sorted", from.length, message);
  return remap(mesh, { cells: { from } });
};
