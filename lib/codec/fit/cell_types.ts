/** Fits cell types, with the least harm: a cell is simplified or split before it is dropped. */

import { counted } from "../../io/wording.ts";
import { blockFinder, isFixed, nodeCount, placedBlocks } from "../../mesh/blocks.ts";
import { cellInfo, dimensionOf, typeOfOrder } from "../../mesh/cell_types.ts";
import { partsOf } from "../../mesh/groups.ts";
import { listMembers, sizeOf, toMembers, unionOf } from "../../mesh/members.ts";
import type {
  CellBlock,
  CellType,
  FixedBlock,
  FixedCellType,
  Group,
  Mesh,
} from "../../mesh/model.ts";
import { lowerOrder } from "../../ops/core/lower_order.ts";
import { remap } from "../../ops/core/remap.ts";
import { splitCells } from "../../ops/split/mod.ts";
import type { FitContext, FitStep } from "../holds.ts";
import { countCells, describeCellCounts } from "./cells.ts";
import { leaveOutCells } from "./leave_out.ts";

export const fitCellTypes: FitStep = (mesh, context) => {
  const held = new Set(context.holds.cells);
  if (!held.has("point1") && context.holds.nodeParts) mesh = pointsToNodeParts(mesh, context);
  return split(lower(leaveOutShapeless(mesh, held, context), held, context), held, context);
};

/** A part of point cells says no more than a part of their nodes. */
function pointsToNodeParts(mesh: Mesh, { title, report }: FitContext): Mesh {
  const parts = partsOf(mesh).filter(({ dimension, members }) =>
    dimension === 0 && sizeOf(members) > 0
  );
  if (parts.length === 0 || mesh.blocks.every(({ type }) => type === "point1")) return mesh;
  const blockOf = blockFinder(mesh);
  const nodeOf = (cell: number) => blockOf(cell).block.nodes[cell - blockOf(cell).start];
  const asNodes = (part: Group): Group => ({
    ...part,
    on: "node",
    members: toMembers(listMembers(part.members).map(nodeOf)),
  });
  const points = placedBlocks(mesh, 0);
  const count = countCells(points.map(({ block }) => block));
  report.lose(
    "cells.points",
    count,
    `${title} has no point cells, so ${counted(count, "point")} gave way to groups of nodes`,
  );
  const others = unionOf(
    placedBlocks(mesh).filter(({ block }) => block.type !== "point1").map(({ start, end }) => ({
      start,
      end,
    })),
  );
  const converted = new Set(parts);
  const groups = mesh.groups.map((group) => converted.has(group) ? asNodes(group) : group);
  return remap({ ...mesh, groups }, { cells: { from: listMembers(others) } });
}

const SIMPLEX: readonly CellType[] = ["point1", "line2", "triangle3", "tetra4"];

/** Drops the cells of the dimensions in which the format has not even the simplest type. */
function leaveOutShapeless(mesh: Mesh, held: ReadonlySet<CellType>, context: FitContext): Mesh {
  const canStay = (block: CellBlock) =>
    held.has(block.type) || held.has(SIMPLEX[dimensionOf(block.type)]) ||
    (isFixed(block) && held.has(linearType(block)));
  const gone = placedBlocks(mesh).filter(({ block }) => !canStay(block));
  if (gone.length === 0) return mesh;
  const blocks = gone.map(({ block }) => block);
  context.report.lose(
    "cells.dropped",
    countCells(blocks),
    `${context.title} has no place for ${describeCellCounts(blocks)}, which had to be left out`,
  );
  return leaveOutCells(mesh, gone, context);
}

function linearType({ type }: FixedBlock): FixedCellType {
  return typeOfOrder(cellInfo(type).shape, 1);
}

/** The richest held type whose nodes are the first nodes of the block's own. */
function richestHeld(block: FixedBlock, held: ReadonlySet<CellType>): FixedCellType {
  const { shape, order, nodeCount } = cellInfo(block.type);
  return [block.type, typeOfOrder(shape, order), typeOfOrder(shape, order, false)]
    .find((type) => held.has(type) && cellInfo(type).nodeCount <= nodeCount) ?? linearType(block);
}

function lower(mesh: Mesh, held: ReadonlySet<CellType>, { title, report }: FitContext): Mesh {
  const curved = mesh.blocks.filter(isFixed).filter((block) => block.type !== linearType(block));
  const types = new Map<CellBlock, FixedCellType>(
    curved.map((block) => [block, richestHeld(block, held)]),
  );
  // A curved cell would not meet a straightened neighbour, so it is straightened too.
  const freed = new Uint8Array(nodeCount(mesh));
  const midNodes = (block: FixedBlock): Int32Array => {
    const { nodeCount: width, corners } = cellInfo(block.type);
    return block.nodes.filter((_, at) => at % width >= corners.length);
  };
  for (
    let wave = curved.filter((block) => types.get(block) === linearType(block));
    wave.length > 0;
  ) {
    for (const block of wave) {
      types.set(block, linearType(block));
      for (const node of midNodes(block)) freed[node] = 1;
    }
    wave = curved.filter((block) =>
      types.get(block) !== linearType(block) && midNodes(block).some((node) => freed[node])
    );
  }
  const changed = curved.filter((block) => types.get(block) !== block.type);
  if (changed.length === 0) return mesh;
  const lowered = lowerOrder(mesh, (block) => types.get(block) ?? block.type);
  const changes = describeCellCounts(
    changed,
    (block) => `${block.type} became ${types.get(block)}`,
  );
  const gone = nodeCount(mesh) - nodeCount(lowered);
  const message = `${title} lacks some curved cells, so ${changes}` +
    (gone > 0 ? `, and ${counted(gone, "node")} went` : "");
  report.lose("cells.linearized", countCells(changed), message);
  return lowered;
}

function split(mesh: Mesh, held: ReadonlySet<CellType>, { title, report }: FitContext): Mesh {
  const unheld = mesh.blocks.filter(({ type }) => !held.has(type));
  if (unheld.length === 0) return mesh;
  const result = splitCells(mesh, held, report);
  const made = result.blocks.filter((block) => !mesh.blocks.includes(block));
  const added = nodeCount(result) - nodeCount(mesh);
  const message =
    `${title} has no place for ${describeCellCounts(unheld)}, which became ${
      describeCellCounts(made)
    }` +
    (added > 0 ? ` with ${counted(added, "new node")}` : "");
  report.lose("cells.split", countCells(unheld), message);
  return result;
}
