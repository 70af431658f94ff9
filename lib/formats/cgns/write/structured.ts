/** A structured zone for each block, with its patches as ranges. */

import { topDimension } from "../../../mesh/blocks.ts";
import { gridNodeCount, gridsOf } from "../../../mesh/grids.ts";
import { partsOf } from "../../../mesh/groups.ts";
import { listMembers, lowerBound, sizeOf } from "../../../mesh/members.ts";
import type { Group, Members, Mesh, Range } from "../../../mesh/model.ts";
import { findBoundaries } from "../../_shared/boundary/sections.ts";
import { DESCRIPTORS, type NodeNames, PERIODIC } from "../layout.ts";
import { splitterOver } from "../places.ts";
import type { ZoneArrays } from "./arrays.ts";
import { addBlockJoins } from "./block_joins.ts";
import type { Families } from "./families.ts";
import { descriptor, list, type Node, node, range } from "./nodes.ts";
import { ZoneDraft } from "./zone.ts";

/** Its range is that of its nodes. */
interface Block extends Range {
  name: string;
  readonly draft: ZoneDraft;
  readonly size: readonly number[];
  readonly cells: Range;
  readonly cellSize: readonly number[];
}

/** `names` are those of the base's children, and has those of all parts reserved. */
export function structuredZones(
  mesh: Mesh,
  names: NodeNames,
  families: Families,
  arrays: ZoneArrays,
): Node[] {
  const top = topDimension(mesh);
  const blocks = gridsOf(mesh).map(({ grid: { size, firstNode, iblank }, start, end }): Block => {
    const [draft, own] = [new ZoneDraft(), size.slice(0, top)];
    const holes = iblank && Int32Array.from(iblank.keys()).filter((at) => iblank[at] === 0);
    if (holes?.length) {
      draft.joins.push(node("Holes", "OversetHoles_t", undefined, [list("PointList", holes, own)]));
    }
    const nodes = { start: firstNode, end: firstNode + gridNodeCount(size) };
    const cellSize = own.map((count) => count - 1);
    return { ...nodes, name: "", draft, size: own, cells: { start, end }, cellSize };
  });
  addPatches(mesh, blocks, families);
  addNodeParts(mesh, blocks, families);
  addCellParts(mesh, blocks, families);
  blocks.forEach((block, i) => block.name ||= names.fresh(`Zone${i + 1}`));
  addBlockJoins(mesh, blocks);

  const { pieces = [] } = mesh;
  const ends = pieces.map(({ end }) => end);
  return blocks.map(({ name, draft, start, end, size, cells, cellSize }) => {
    const piece = lowerBound(ends, start + 1);
    if (pieces[piece]?.separate) {
      draft.children.push(descriptor(DESCRIPTORS.domain, `${piece + 1}`));
    }
    const spans = {
      node: { places: { start, end }, sizes: size },
      cell: { places: cells, sizes: cellSize },
    };
    return draft.finish(name, "Structured", spans, arrays);
  });
}

/** Edges are regions, and so are periodic faces, where a solver expects the join alone. */
function addPatches(mesh: Mesh, blocks: readonly Block[], families: Families): void {
  const { sections, parts } = findBoundaries(mesh);
  for (const { boundary, block, range: ends } of sections) {
    const [part, { draft, size }] = [parts[boundary - 1], blocks[block - 1]];
    const points = range(
      "PointRange",
      [0, 1].flatMap((end) => size.map((_, axis) => ends[2 * axis + end])),
    );
    const isJoin = part.code?.value === PERIODIC.value && mesh.links.length > 0;
    if (part.dimension === size.length - 1 && !isJoin) {
      draft.boundaries.push(families.boundary(part, draft.boundaryNames, "Vertex", points));
      continue;
    }
    if (isJoin) families.typed(part);
    draft.children.push(families.region(part, draft.names, "Vertex", points, part.dimension));
  }
}

function addNodeParts({ groups }: Mesh, blocks: readonly Block[], families: Families): void {
  const split = splitterOver(blocks);
  for (const part of groups.filter(({ on }) => on === "node")) {
    for (const [{ draft, size, start }, members] of split(part.members)) {
      const points = list("PointList", listMembers(members), size, start);
      draft.children.push(families.region(part, draft.names, "Vertex", points, size.length));
    }
  }
}

/** A block that is in one part only has its name, or if the part has more, its family. */
function addCellParts(mesh: Mesh, blocks: readonly Block[], families: Families): void {
  const split = splitterOver(blocks.map((block) => ({ ...block.cells, block })));
  const shares = partsOf(mesh).filter(({ dimension }) => dimension === topDimension(mesh))
    .flatMap((part) =>
      split(part.members).map(([{ block }, members]) => ({ block, part, members }))
    );
  for (const [block, own] of Map.groupBy(shares, (share) => share.block)) {
    const [{ part, members }] = own;
    const { name = "" } = part;
    if (own.length > 1) {
      for (const share of own) addRegion(block, share.part, share.members, families);
    } else if (sizeOf(members) === sizeOf(part.members) && !families.has(name)) block.name = name;
    else block.draft.children.push(families.member(part));
  }
}

function addRegion(block: Block, part: Group, members: Members, families: Families): void {
  const { draft, cells, cellSize } = block;
  const points = sizeOf(members) === sizeOf(cells)
    ? range("PointRange", [...cellSize.map(() => 1), ...cellSize])
    : list("PointList", listMembers(members), cellSize, cells.start);
  draft.children.push(families.region(part, draft.names, "CellCenter", points, cellSize.length));
}
