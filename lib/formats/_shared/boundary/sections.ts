/** For writing: finds the sections that describe a mesh's faces and edges. */

import { inventedName } from "../../../codec/names.ts";
import { cellCount, cellNodes, isFixed, placedBlocks, topDimension } from "../../../mesh/blocks.ts";
import { indicesOf, stridesOf } from "../../../mesh/grids.ts";
import { freshName, partsOf } from "../../../mesh/groups.ts";
import { forEachMember, lowerBound } from "../../../mesh/members.ts";
import type { Group, Mesh } from "../../../mesh/model.ts";
import { distinct } from "./apply.ts";
import { axesIn, Facets } from "./facets.ts";
import type { BoundaryFile, BoundarySection } from "./syntax.ts";

export interface FoundBoundaries extends BoundaryFile {
  /** The part that each boundary stands for. A last boundary without one has the faces in none. */
  readonly parts: readonly Group[];
  /** The cells outside structured blocks that are no facet of one. */
  readonly unplaced: number;
  /** The facets that point the other way in the mesh. */
  readonly flipped: number;
}

export function findBoundaries(mesh: Mesh): FoundBoundaries {
  const facets = new Facets(mesh);
  const { keyOf, unplaced, flipped } = locateCells(mesh, facets);
  const unclaimed = keyOf.slice();
  const found = partsOf(mesh).filter(({ dimension }) => dimension < topDimension(mesh))
    .sort((a, b) => (a.tag ?? Number.MAX_VALUE) - (b.tag ?? Number.MAX_VALUE))
    .map((part) => {
      const keys: number[] = [];
      forEachMember(part.members, (cell) => {
        if (keyOf[cell] >= 0) keys.push(keyOf[cell]);
        unclaimed[cell] = -1;
      });
      return { part, keys };
    }).filter(({ keys }) => keys.length > 0);
  const names = found.map(({ part }) => part.name ?? inventedName(part, topDimension(mesh)));
  const lists = found.map(({ keys }) => keys);
  const rest = unclaimed.filter((key) => key >= 0);
  if (rest.length > 0) {
    names.push(freshName("unassigned", new Set(names)));
    lists.push([...rest]);
  }
  const sections = lists.flatMap((keys, i) => rectangles(facets, distinct(keys), i + 1));
  return { names, sections, parts: found.map(({ part }) => part), unplaced, flipped };
}

/** The key of each cell outside the blocks, or -1. */
export function locateCells(
  mesh: Mesh,
  facets: Facets,
): { keyOf: Float64Array; unplaced: number; flipped: number } {
  const loose = placedBlocks(mesh).filter(({ block }) => !isFixed(block) || !block.grid);
  const keyOf = new Float64Array(loose.length > 0 ? cellCount(mesh) : 0).fill(-1);
  let [unplaced, flipped] = [0, 0];
  for (const { block, start } of loose) {
    for (let i = 0; i < block.count; i++) {
      const nodes = cellNodes(block, i);
      const key = block.type === "quad4" || block.type === "line2" ? facets.find(nodes) : -1;
      keyOf[start + i] = key;
      if (key < 0) unplaced++;
      else if (!runAlike(nodes, facets.corners(key))) flipped++;
    }
  }
  return { keyOf, unplaced, flipped };
}

export function runAlike(nodes: Int32Array, [first, second]: readonly number[]): boolean {
  return nodes.length === 2 ? nodes[0] === first : nodes[(nodes.indexOf(first) + 1) % 4] === second;
}

/** Covers the facets with rectangles, each grown along its first axis and then its second. */
export function rectangles(
  facets: Facets,
  keys: Float64Array,
  boundary: number,
): BoundarySection[] {
  const covered = new Uint8Array(keys.length);
  const row: number[] = [];
  /** Covers a row of facets, if all are there and none is covered. */
  const claim = (first: number, stride: number, count: number): boolean => {
    for (let i = 0; i < count; i++) {
      const at = row[i] = lowerBound(keys, first + i * stride);
      if (keys[at] !== first + i * stride || covered[at]) return false;
    }
    for (let i = 0; i < count; i++) covered[row[i]] = 1;
    return true;
  };
  const sections: BoundarySection[] = [];
  keys.forEach((key, position) => {
    if (covered[position]) return;
    const { node, mask, block } = facets.place(key);
    const { grid } = facets.grids[block];
    const [[u, v], strides, extent] = [axesIn(mask), stridesOf(grid.size), [0, 0, 0]];
    while (claim(key + extent[u] * strides[u], 0, 1)) extent[u]++;
    if (v !== undefined) {
      extent[v] = 1;
      while (claim(key + extent[v] * strides[v], strides[u], extent[u])) extent[v]++;
    }
    const range = indicesOf(grid, node).flatMap((low, axis) => [low + 1, low + 1 + extent[axis]]);
    sections.push({ boundary, block: block + 1, range });
  });
  return sections;
}
