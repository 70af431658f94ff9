/** Arranges a mesh as zones: one for each part, with the nodes that it uses. */

import { blockFinder, isFixed, nodeCount, nodeOffset } from "../../../mesh/blocks.ts";
import { type Run, runsOf } from "../../../mesh/cell_runs.ts";
import { gridNodeCount, isLeftHanded } from "../../../mesh/grids.ts";
import { partsOf } from "../../../mesh/groups.ts";
import { forEachMember, indicesWhere, isRange, sizeOf, toMembers } from "../../../mesh/members.ts";
import type { Grid, Group, Members, Mesh } from "../../../mesh/model.ts";
import { structuredBlock } from "../../../mesh/structured.ts";
import { IntList } from "../../../mesh/util/int_list.ts";
import { ZONE_TYPES, type ZoneType } from "../zone.ts";

export interface ZonePlan {
  readonly part: Group;
  readonly type: ZoneType;
  readonly runs: readonly Run[];
  readonly grid?: Grid;
}

/** Those of the highest dimension come first, since VTK stops at a zone of lines. */
export function planZones(mesh: Mesh, parts: readonly Group[] = partsOf(mesh)): ZonePlan[] {
  const blockOf = blockFinder(mesh);
  return parts.filter(({ members }) => sizeOf(members) > 0)
    .sort((a, b) => b.dimension - a.dimension).map((part) => {
      const runs = runsOf(part.members, blockOf);
      const grid = runs.length === 1 ? gridOf(runs[0], mesh) : undefined;
      return { part, runs, grid, type: grid ? ZONE_TYPES[0] : typeOf(part, runs) };
    });
}

/** The grid of a whole structured block, if its cells will be wound the same way when read. */
function gridOf({ block, cells }: Run, { nodes, dimension }: Mesh): Grid | undefined {
  if (!isFixed(block) || !block.grid || sizeOf(cells) < block.count) return undefined;
  const { grid } = block;
  const mirrored = isLeftHanded(nodes.xyz, grid, dimension);
  return structuredBlock(grid, { mirrored }).nodes[1] === block.nodes[1] ? grid : undefined;
}

function typeOf({ dimension }: Group, runs: readonly Run[]): ZoneType {
  const types = new Set<string | undefined>(runs.map(({ block }) => block.type));
  const [simplex, brick = simplex, faces = simplex] = ZONE_TYPES
    .filter((type) => type.dimension === dimension);
  if (types.has(faces.cell)) return faces;
  return types.size === 1 && types.has(simplex.cell) ? simplex : brick;
}

/** Returns what gives the nodes of each zone. */
export function nodeFinder(mesh: Mesh): (zone: ZonePlan) => Members {
  const seen = new Uint8Array(nodeCount(mesh));
  return ({ grid, runs }) => {
    if (grid) return { start: grid.firstNode, end: grid.firstNode + gridNodeCount(grid.size) };
    const found = new IntList();
    for (const { block, start, cells } of runs) {
      const add = (first: number, end: number) =>
        addNew(
          block.nodes,
          nodeOffset(block, first - start),
          nodeOffset(block, end - start),
          seen,
          found,
        );
      if (isRange(cells)) add(cells.start, cells.end);
      else for (const cell of cells) add(cell, cell + 1);
    }
    // For a large zone, a pass over all nodes is quicker than sorting.
    const nodes = toMembers(
      16 * found.length > seen.length ? indicesWhere(seen, 1) : found.toArray(),
    );
    forEachMember(nodes, (node) => seen[node] = 0);
    return nodes;
  };
}

function addNew(
  nodes: Int32Array,
  from: number,
  to: number,
  seen: Uint8Array,
  found: IntList,
): void {
  for (let at = from; at < to; at++) {
    if (seen[nodes[at]] === 1) continue;
    seen[nodes[at]] = 1;
    found.push(nodes[at]);
  }
}
