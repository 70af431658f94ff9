/** PLOT3D holds structured blocks, a part for each, and in its boundary file faces on them. */

import { countCells, describeCellCounts } from "../../codec/fit/cells.ts";
import { fitIds } from "../../codec/fit/ids.ts";
import { labels } from "../../codec/fit/leave_out.ts";
import type { Target } from "../../codec/format.ts";
import type { FitContext, FitStep, Holds } from "../../codec/holds.ts";
import { roundingOf } from "../../codec/kit/encoding.ts";
import type { Settings } from "../../codec/options.ts";
import { MeshpipeError } from "../../io/errors.ts";
import { counted, listed } from "../../io/wording.ts";
import { isFixed, nodeCount, placedBlocks, topDimension } from "../../mesh/blocks.ts";
import { gridNodeCount, gridsOf } from "../../mesh/grids.ts";
import { groupLabel, partsOf } from "../../mesh/groups.ts";
import { listMembers, memberAt, sameMembers, sizeOf } from "../../mesh/members.ts";
import type { Grid, Group, Mesh } from "../../mesh/model.ts";
import { remap } from "../../ops/core/remap.ts";
import { carryBoundaries } from "../_shared/boundary/fit.ts";
import { withGrids } from "./blocks.ts";
import { solutionHolds } from "./solution_plan.ts";

export function plot3dHolds(target: Target): Holds {
  return {
    cells: ["point1", "line2", "quad4", "hexa8"],
    flat: true,
    pieces: true,
    // Blanking is rebuilt from iblank, and a ghost cell stays, since a block can have no hole.
    marks: ({ name, on }) => on === "cell" && (name === "blanked" || name === "ghost"),
    beforeCellTypes: [refuseUnstructured, fitIds, fitBlocks(target.settings)],
    parts: () => ({ overlap: true, tags: {} }),
    rounding: roundingOf(target.settings),
    ...solutionHolds(target),
  };
}

const refuseUnstructured: FitStep = (mesh) => {
  const loose = placedBlocks(mesh, topDimension(mesh)).map(({ block }) => block)
    .filter((block) => !isFixed(block) || !block.grid);
  if (loose.length === 0 && gridsOf(mesh).length > 0) return mesh;
  const found = loose.length > 0
    ? `${counted(countCells(loose), "cell")} in none (${describeCellCounts(loose)})`
    : "none";
  throw new MeshpipeError(
    `PLOT3D holds only structured blocks, and the mesh has ${found}; ` +
      "a step that joins, filters or renumbers also makes blocks unstructured",
  );
};

function fitBlocks(settings: Settings): FitStep {
  return (mesh, context) => {
    const old = gridsOf(mesh).map(({ grid }) => grid);
    if (settings.blocks === "single" && old.length > 1) {
      throw new MeshpipeError(`blocks=single holds one block, and the mesh has ${old.length}`);
    }
    let next = 0;
    const grids = old.map(({ size, iblank }): Grid => {
      const firstNode = next;
      next += gridNodeCount(size);
      return { size, iblank, firstNode };
    });
    const dimension = fitDimension(mesh, grids, context);
    const blocks = withGrids({ ...onlyNodesOf(mesh, old, context), dimension }, grids);
    const named = nameBlocks(blocks, mesh, context);
    const { mesh: fitted, carried } = carryBoundaries(mesh, named.mesh, context);
    reportGroupsLeft(mesh, fitted, new Set([...named.carried, ...carried]), context);
    return fitted;
  };
}

/** A 2D file has no third extent. */
function fitDimension(mesh: Mesh, grids: readonly Grid[], { report }: FitContext): 2 | 3 {
  if (mesh.dimension === 3 || grids.every(({ size }) => size[2] === 1)) return mesh.dimension;
  report.note("nodes.dimension", 1, "a block extends along k, so the grid was written in 3D");
  return 3;
}

/** The mesh without cells, and with only the nodes of these blocks, in their order. */
function onlyNodesOf(mesh: Mesh, grids: readonly Grid[], { report }: FitContext): Mesh {
  const pieces: { start: number; end: number }[] = [];
  for (const { size } of grids) {
    const start = pieces.at(-1)?.end ?? 0;
    pieces.push({ start, end: start + gridNodeCount(size) });
  }
  const count = pieces[pieces.length - 1].end;
  const bare = { ...mesh, blocks: [], groups: [] };
  if (count === nodeCount(mesh) && grids.every((grid, i) => grid.firstNode === pieces[i].start)) {
    return bare;
  }
  const from = new Int32Array(count);
  grids.forEach(({ firstNode, size }, i) =>
    from.set(
      listMembers({ start: firstNode, end: firstNode + gridNodeCount(size) }),
      pieces[i].start,
    )
  );
  const gone = nodeCount(mesh) - count;
  if (gone > 0) report.lose("nodes.unused", gone, `left out ${counted(gone, "node")} in no block`);
  return { ...remap(bare, { nodes: { from } }), pieces };
}

/** A part that is exactly a block gives it its name, and takes its number. */
function nameBlocks(
  blocks: Mesh,
  mesh: Mesh,
  { report }: FitContext,
): { mesh: Mesh; carried: Group[] } {
  const byFirstCell = new Map<number, Group[]>();
  for (const part of partsOf(mesh).filter(({ members }) => sizeOf(members) > 0)) {
    const first = memberAt(part.members, 0);
    byFirstCell.set(first, [...byFirstCell.get(first) ?? [], part]);
  }
  const parts = gridsOf(mesh).map(({ start, end }) =>
    byFirstCell.get(start)?.find(({ members }) => sameMembers(members, { start, end }))
  );
  const renumbered = parts.flatMap((part, i) =>
    part?.tag === i + 1 ? [] : [`${part ? groupLabel(part) : `block ${i + 1}`} = ${i + 1}`]
  );
  if (renumbered.length > 0) {
    const message = `each block is a part with the block's number: ${listed(renumbered)}`;
    report.note("groups.numbered", renumbered.length, message);
  }
  const groups = blocks.groups.map((group, i) => ({ ...parts[i], ...group }));
  return { mesh: { ...blocks, groups }, carried: parts.flatMap((part) => part ?? []) };
}

function reportGroupsLeft(
  mesh: Mesh,
  fitted: Mesh,
  carried: ReadonlySet<Group>,
  { report }: FitContext,
): void {
  const isRebuilt = ({ role, name, members }: Group) =>
    role === "mark" &&
    fitted.groups.some((mark) =>
      mark.role === role && mark.name === name && sizeOf(mark.members) === sizeOf(members)
    );
  const gone = mesh.groups.filter((group) => !carried.has(group) && !isRebuilt(group));
  if (gone.length === 0) return;
  const message = "PLOT3D has no groups but whole blocks and their boundaries, " +
    `so ${counted(gone.length, "group")} had to be left out: ${labels(gone)}`;
  report.lose("groups.dropped", gone.length, message);
}
