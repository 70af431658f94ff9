/** Finds how the cells of the highest dimension meet, and what is left open. */

import { cellCount, cellsOfDimension, nodeCount, placedBlocks } from "../../mesh/blocks.ts";
import { CellCollector } from "../../mesh/cell_collector.ts";
import { sideTypeOf } from "../../mesh/cell_types.ts";
import { partsOf } from "../../mesh/groups.ts";
import { listMembers, maskOf, sizeOf, toMembers } from "../../mesh/members.ts";
import type { CellBlock, FixedCellType, Mesh } from "../../mesh/model.ts";
import { FaceTable } from "../../mesh/topology/face_table.ts";
import { sideBatches } from "../../mesh/topology/side_batches.ts";
import { matchSides, sideFinder } from "../../mesh/topology/side_matches.ts";
import { SidePartners } from "../../mesh/topology/side_partners.ts";
import { type SharedSides, SideSweep } from "../../mesh/topology/side_sweep.ts";
import { distinctCorners, SideWalker } from "../../mesh/topology/sides.ts";
import { DisjointSets } from "../../mesh/util/disjoint_sets.ts";
import { IntList } from "../../mesh/util/int_list.ts";
import type { FaceJudge } from "./faces.ts";

/** A number of sides, and the cells that have them. */
export interface SideCount {
  readonly count: number;
  readonly cells: Int32Array;
}

export interface Topology {
  /** The sides that more than two cells have. */
  readonly overshared: SideCount;
  /** The outer sides that are in no part. */
  readonly untagged: SideCount;
  /** The first cell of each set that is joined through sides. */
  readonly regions: Int32Array;
  /** All outer sides, as cells. */
  readonly skin: readonly CellBlock[];
  /** The number of outer sides that a face of some part lies on. */
  readonly covered: number;
}

const NO_SIDES: SideCount = { count: 0, cells: new Int32Array(0) };

/** `judge` hears of each side, which spares matching them again. */
export function findTopology(
  mesh: Mesh,
  top: number,
  skipped: Uint8Array,
  judge?: FaceJudge,
): Topology {
  const parents = listMembers({ start: 0, end: cellCount(mesh) });
  const joined = new DisjointSets(parents);
  const sweep = new SideSweep(mesh, top, skipped);
  const partners = partnersFor(mesh, top);
  for (const batch of sideBatches(mesh, top)) {
    const shared = sweep.match(batch);
    if (partners) partners.save(batch, shared);
    else judge?.judgeShared(batch, shared);
    joinCells(shared, parents, joined);
  }
  if (partners) {
    for (const batch of sideBatches(mesh, top)) judge?.judgeShared(batch, partners.restore(batch));
  }

  const [untagged, skin, visitSide] = [new IntList(), new CellCollector(), sideFinder(mesh)];
  const [taggedFaces, taggedNodes] = [facesInParts(mesh, top - 1), nodesInParts(mesh)];
  let covered = 0;
  for (let at = 0, { data, length } = sweep.outer; at < length; at += 2) {
    const cell = data[at];
    visitSide(cell, data[at + 1], (corners, size) => {
      judge?.judgeOuter(cell, corners, size);
      skin.add(sideTypeOf(size) as FixedCellType | "polygon", corners, size);
      if (taggedFaces.find(corners, size) >= 0) covered++;
      else if (!areAllMarked(corners, size, taggedNodes)) untagged.push(cell);
    });
  }

  const regions = new IntList();
  const roots = joined.roots();
  for (const { start, end } of placedBlocks(mesh, top)) {
    for (let cell = start; cell < end; cell++) {
      if (roots[cell] === cell && !skipped[cell]) regions.push(cell);
    }
  }
  return {
    overshared: sweep.isOvershared ? findOvershared(mesh, top, skipped) : NO_SIDES,
    untagged: { count: untagged.length, cells: distinct(untagged) },
    regions: regions.toArray(),
    skin: skin.finish().blocks,
    covered,
  };
}

/**
 * Polyhedra are all matched before the first is measured, since their many nodes and the tables of
 * their sides do not fit the cache together. Other cells would have their sides gathered again.
 */
function partnersFor(mesh: Mesh, top: number): SidePartners | undefined {
  const [{ block, start }, ...others] = placedBlocks(mesh, top);
  if (block.type === "polyhedron" && others.length === 0) return new SidePartners(block, start);
}

/** Uses up `earlier`: a loop that only looks up parents overlaps its waits for memory. */
function joinCells(shared: SharedSides, parents: Int32Array, joined: DisjointSets): void {
  const { count, earlier, later } = shared;
  for (let level = 0; level < 2; level++) {
    for (let i = 0; i < count; i++) earlier[i] = parents[earlier[i]];
  }
  for (let i = 0; i < count; i++) {
    if (earlier[i] !== parents[later[i]]) joined.join(earlier[i], later[i]);
  }
}

function findOvershared(mesh: Mesh, top: number, skipped: Uint8Array): SideCount {
  const found = new IntList();
  let count = 0;
  matchSides(mesh, top, skipped, {
    outer() {},
    shared() {},
    overshared(cells, isThird) {
      found.pushAll(cells);
      if (isThird) count++;
    },
  });
  return { count, cells: distinct(found) };
}

function distinct(cells: IntList): Int32Array {
  return listMembers(toMembers(cells.toArray()));
}

function facesInParts(mesh: Mesh, dimension: number): FaceTable {
  const parts = partsOf(mesh).filter((part) => part.dimension === dimension);
  const isInPart = maskOf(parts.map(({ members }) => members), cellCount(mesh));
  const table = new FaceTable(sizeOf(cellsOfDimension(mesh, dimension)));
  for (const { block, start } of placedBlocks(mesh, dimension)) {
    const walker = new SideWalker(block);
    for (let i = 0; i < block.count; i++) {
      if (!isInPart[start + i]) continue;
      const loaded = walker.loadCell(i);
      table.add(walker.corners, distinctCorners(walker.corners, loaded));
    }
  }
  return table;
}

function nodesInParts(mesh: Mesh): Uint8Array {
  const parts = mesh.groups.filter(({ role, on }) => role === "part" && on === "node");
  return maskOf(parts.map(({ members }) => members), nodeCount(mesh));
}

function areAllMarked(corners: Int32Array, size: number, marked: Uint8Array): boolean {
  for (let k = 0; k < size; k++) if (!marked[corners[k]]) return false;
  return true;
}
