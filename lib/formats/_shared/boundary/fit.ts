/** Fits the faces and edges of a structured mesh to a boundary file. */

import type { FitContext } from "../../../codec/holds.ts";
import { counted, listed } from "../../../io/wording.ts";
import { cellCount } from "../../../mesh/blocks.ts";
import { gridsOf } from "../../../mesh/grids.ts";
import type { Group, Mesh } from "../../../mesh/model.ts";
import { applyBoundaries } from "./apply.ts";
import { findBoundaries } from "./sections.ts";

/**
 * Gives `blocks`, which has only the structured blocks of `mesh`, the boundaries that `mesh` has on
 * them. `carried` has the parts of `mesh` that these stand for.
 */
export function carryBoundaries(
  mesh: Mesh,
  blocks: Mesh,
  { companions, title, report }: FitContext,
): { mesh: Mesh; carried: readonly Group[] } {
  const loose = gridsOf(mesh).reduce((left, { block }) => left - block.count, cellCount(mesh));
  if (loose === 0) return { mesh: blocks, carried: [] };
  if (!companions) {
    const message = `${counted(loose, "cell")} outside the blocks need a boundary file beside ` +
      "the output, so write to a path to keep them";
    report.lose("cells.dropped", loose, message);
    return { mesh: blocks, carried: [] };
  }
  const found = findBoundaries(mesh);
  const { parts, names, unplaced, flipped } = found;
  if (unplaced > 0) {
    const message = `${title} holds faces and edges only on the nodes of its blocks, ` +
      `so ${counted(unplaced, "cell")} had to be left out`;
    report.lose("cells.unattached", unplaced, message);
  }
  if (flipped > 0) {
    report.note(
      "cells.turned",
      flipped,
      `flipped ${counted(flipped, "face")} to point out of the block`,
    );
  }
  const applied = applyBoundaries(blocks, found, title);
  // Names may repeat, but a boundary keeps its place among those of its dimension.
  const waiting = new Set(parts.map((part, i) => ({ part, name: names[i] })));
  const changed: string[] = [];
  const boundaries = applied.groups.slice(blocks.groups.length).map((group) => {
    const origin = [...waiting].find(({ part, name }) =>
      name === group.name && part.dimension === group.dimension
    );
    if (origin) waiting.delete(origin);
    if (origin?.part.tag !== group.tag || origin?.part.name !== group.name) {
      changed.push(`${group.name} = ${group.tag}`);
    }
    return { ...origin?.part, ...group };
  });
  if (changed.length > 0) {
    const message = `boundaries have names, and are numbered in order: ${listed(changed)}`;
    report.note("groups.numbered", changed.length, message);
  }
  return { mesh: { ...applied, groups: [...blocks.groups, ...boundaries] }, carried: parts };
}
