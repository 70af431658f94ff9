/** Arranges a mesh's cells as EnSight stores them: by part, and within a part by element type. */

import { blockFinder, cellCount, isFixed, nodeOffset, topDimension } from "../../../mesh/blocks.ts";
import { type Run, runsOf } from "../../../mesh/cell_runs.ts";
import { gridNodeCount } from "../../../mesh/grids.ts";
import { marksOf } from "../../../mesh/groups.ts";
import { filterMembers, isRange, maskOf, sizeOf, unionOf } from "../../../mesh/members.ts";
import type { FixedBlock, Grid, Group, Members, Mesh, Range } from "../../../mesh/model.ts";
import { addToList } from "../../../mesh/util/list_map.ts";
import { type Element, GHOST_PREFIX, GOLD_ELEMENTS } from "../elements.ts";

export type { Run };

export interface SectionPlan {
  readonly keyword: string;
  readonly element: Element;
  readonly runs: readonly Run[];
  /** The cells of all its runs. */
  readonly cells: Members;
}

export interface GridPlan {
  readonly block: FixedBlock;
  readonly grid: Grid;
  readonly nodes: Range;
  readonly cells: Range;
}

/** The groups that share a number and a name. */
export interface PartPlan extends Pick<Group, "extras"> {
  readonly number: number;
  readonly name: string;
  readonly runs: readonly Run[];
  /** Present if the part is one whole structured block. */
  readonly grid?: GridPlan;
  /** Present if the part is a group of nodes. */
  readonly nodes?: Members;
}

/**
 * A part with no members comes back with the mesh's dimension, so others are left to the name
 * table.
 */
export function planParts(mesh: Mesh): PartPlan[] {
  const top = topDimension(mesh);
  const byLabel = new Map<string, Group[]>();
  for (const group of mesh.groups) {
    const { role, on, dimension, members, tag, name } = group;
    if (role !== "part" || (sizeOf(members) === 0 && (on === "node" || dimension !== top))) {
      continue;
    }
    const label = `${on} ${tag} ${name}`;
    addToList(byLabel, label, group);
  }
  const blockOf = blockFinder(mesh);
  return [...byLabel.values()].map((groups) => {
    const [{ on, tag: number = 0, name = "", extras, members }] = groups;
    if (on === "node") return { number, name, runs: [], nodes: members };
    const runs = groups.flatMap((group) => runsOf(group.members, blockOf)).sort((a, b) =>
      a.start - b.start
    );
    return { number, name, extras, runs, grid: runs.length === 1 ? gridOf(runs[0]) : undefined };
  });
}

function gridOf({ block, start, end, cells }: Run): GridPlan | undefined {
  if (!isFixed(block) || !block.grid || sizeOf(cells) < block.count) return undefined;
  const { grid } = block;
  // Only a solid block shows by its volume that its cells were mirrored.
  if (block.type === "quad4" && block.nodes[1] > block.nodes[3]) return undefined;
  const nodes = { start: grid.firstNode, end: grid.firstNode + gridNodeCount(grid.size) };
  return { block, grid, nodes, cells: { start, end } };
}

/** One byte a cell: 1 for a ghost. Undefined if there are none. */
export function ghostMask(mesh: Mesh): Uint8Array | undefined {
  const marks = marksOf(mesh, "ghost").filter(({ on }) => on === "cell");
  return marks.length > 0
    ? maskOf(marks.map(({ members }) => members), cellCount(mesh))
    : undefined;
}

/** VTK needs each type only once in a part. */
export function planSections({ runs }: PartPlan, ghosts?: Uint8Array): SectionPlan[] {
  const types = [...new Set(runs.map(({ block }) => block.type))];
  const elements = types.flatMap((type) =>
    GOLD_ELEMENTS.filter((element) => element.type === type)
  );
  const kinds = ghosts ? ["", GHOST_PREFIX] : [""];
  return kinds.flatMap((prefix, flag) =>
    elements.flatMap((element) => {
      const own = runs.filter(({ block }) => block.type === element.type)
        .map((run) =>
          ghosts
            ? { ...run, cells: filterMembers(run.cells, (cell) => ghosts[cell] === flag) }
            : run
        )
        .filter(({ cells }) => sizeOf(cells) > 0);
      if (own.length === 0) return [];
      return {
        keyword: prefix + element.keyword,
        element,
        runs: own,
        cells: unionOf(own.map(({ cells }) => cells)),
      };
    })
  );
}

/** Visits the stretches of a run's `block.nodes` that hold its cells. */
export function visitNodeSpans(
  { block, start, cells }: Run,
  visit: (from: number, to: number) => void,
): void {
  if (isRange(cells)) {
    return visit(nodeOffset(block, cells.start - start), nodeOffset(block, cells.end - start));
  }
  const width = isFixed(block) ? block.nodes.length / block.count : 0;
  for (let i = 0; i < cells.length; i++) {
    const cell = cells[i] - start;
    if (width > 0) visit(cell * width, cell * width + width);
    else visit(nodeOffset(block, cell), nodeOffset(block, cell + 1));
  }
}
