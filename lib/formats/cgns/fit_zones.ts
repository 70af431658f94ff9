/** A mesh is written as a structured zone for each block, or else as one unstructured zone. */

import { leaveOutBlanked } from "../../codec/fit/cells.ts";
import type { FitContext, FitStep } from "../../codec/holds.ts";
import { counted } from "../../io/wording.ts";
import {
  cellNodes,
  isFixed,
  nodeCount,
  placedBlocks,
  topDimension,
  withNodes,
} from "../../mesh/blocks.ts";
import {
  axesOf,
  gridNodeCount,
  gridsOf,
  isLeftHanded,
  isMirrored,
  type PlacedGrid,
} from "../../mesh/grids.ts";
import { marksOf } from "../../mesh/groups.ts";
import { sameMembers, unionOf } from "../../mesh/members.ts";
import type { CellBlock, Group, Mesh } from "../../mesh/model.ts";
import { structuredBlock } from "../../mesh/structured.ts";
import { IntList } from "../../mesh/util/int_list.ts";
import { flipCells } from "../../ops/core/flip_cells.ts";
import { Facets } from "../_shared/boundary/facets.ts";
import { locateCells, runAlike } from "../_shared/boundary/sections.ts";
import { blankedMarks } from "../_shared/iblank.ts";

/** Of a mesh that `fitZones` has seen. */
export function isStructured({ blocks }: Mesh): boolean {
  return blocks.some((block) => isFixed(block) && block.grid);
}

/** The blocks must have all the nodes, and the other cells must each be a face or an edge of one. */
export function canStayStructured(mesh: Mesh): boolean {
  const grids = gridsOf(mesh);
  const top = topDimension(mesh);
  let next = 0;
  for (const placed of grids) {
    const { size, firstNode } = placed.grid;
    if (firstNode !== next || axesOf(size).length !== top || top === 0) return false;
    if (isMirrored(placed) !== isLeftHanded(mesh.nodes.xyz, placed.grid, mesh.dimension)) {
      return false;
    }
    next += gridNodeCount(size);
  }
  if (next !== nodeCount(mesh) || next === 0) return false;
  const cellsOf = (marks: Group[]) => unionOf(marks.map(({ members }) => members));
  if (!sameMembers(cellsOf(marksOf(mesh, "blanked")), cellsOf(blankedMarks(grids)))) return false;
  const { keyOf, unplaced } = locateCells(mesh, new Facets(mesh));
  const keys = keyOf.filter((key) => key >= 0);
  return unplaced === 0 && new Set(keys).size === keys.length;
}

export function fitZones(staysStructured: (mesh: Mesh) => boolean): FitStep {
  return (mesh, context) =>
    !mesh.pieces && !isStructured(mesh) || !staysStructured(mesh)
      ? asOneZone(mesh, context)
      : asBlocks(mesh, context);
}

function asOneZone(mesh: Mesh, context: FitContext): Mesh {
  const count = gridsOf(mesh).length;
  if (count > 0) {
    const message = `wrote ${counted(count, "structured block")} in an unstructured zone`;
    context.report.note("cells.unstructured", count, message);
  }
  const blocks = mesh.blocks.map((block) =>
    isFixed(block) && block.grid ? withNodes(block, block.nodes) : block
  );
  // A solver would take an unstructured zone's blanked cells for real ones.
  const holds = { ...context.holds, marks: undefined };
  return leaveOutBlanked({ ...mesh, blocks }, { ...context, holds });
}

function asBlocks(given: Mesh, { report }: FitContext): Mesh {
  const grids = gridsOf(given);
  const compact = new Map<CellBlock, CellBlock>(
    grids.map((one) => [one.block, withoutFlatAxes(one)]),
  );
  const mesh: Mesh = {
    ...given,
    blocks: given.blocks.map((block) => compact.get(block) ?? block),
    pieces: given.pieces ??
      grids.map(({ grid: { firstNode, size } }) => ({
        start: firstNode,
        end: firstNode + gridNodeCount(size),
      })),
  };
  const facets = new Facets(mesh);
  const turned = new IntList();
  for (const { block, start } of placedBlocks(mesh)) {
    for (let i = 0; i < block.count && !(isFixed(block) && block.grid); i++) {
      const nodes = cellNodes(block, i);
      if (!runAlike(nodes, facets.corners(facets.find(nodes)))) turned.push(start + i);
    }
  }
  if (turned.length === 0) return mesh;
  const message = `flipped ${counted(turned.length, "face")} to point out of the block`;
  report.note("cells.turned", turned.length, message);
  return flipCells(mesh, turned.toArray());
}

/** A zone has only the axes along which it extends. The nodes and cells keep their order. */
function withoutFlatAxes(placed: PlacedGrid): CellBlock {
  const { block, grid } = placed;
  const [ni, nj = 1, nk = 1] = grid.size.filter((count) => count > 1);
  if (ni === grid.size[0] && nj === grid.size[1]) return block;
  return structuredBlock({ ...grid, size: [ni, nj, nk] }, {
    ids: block.ids,
    mirrored: isMirrored(placed),
  });
}
