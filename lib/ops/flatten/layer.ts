/** The part of `flatten` for solids one cell thick, which is how OpenFOAM holds a 2D case. */

import { counted, listed } from "../../io/wording.ts";
import { cellCount, gatherRows, nodeCount, placedBlocks, withIds } from "../../mesh/blocks.ts";
import { groupLabel, partsOf } from "../../mesh/groups.ts";
import type { CellBlock, Dimension, Mesh } from "../../mesh/model.ts";
import { sidesAsCells } from "../../mesh/topology/outer_sides.ts";
import { SideWalker } from "../../mesh/topology/sides.ts";
import { IntList } from "../../mesh/util/int_list.ts";
import { dropUnusedNodes, replaceCells } from "../core/remap.ts";
import type { Reporter } from "../core/reporter.ts";

/**
 * Puts in place of each cell that spans the layer its side on the lower plane, with its groups and
 * values. `planes` has 0 or 1 for each node on one of the two. Undefined if the mesh is no layer.
 */
export function peelLayer(mesh: Mesh, planes: Uint8Array, reporter: Reporter): Mesh | undefined {
  const [origins, sides] = [new IntList(), new IntList()];
  for (const { block, start } of placedBlocks(mesh)) {
    const walker = new SideWalker(block);
    const planesMet = (size: number): number => {
      let met = 0;
      for (let k = 0; k < size; k++) met |= 1 << planes[walker.corners[k]];
      return met;
    };
    for (let i = 0; i < block.count; i++) {
      const met = planesMet(walker.loadCell(i));
      if (met > 3) return undefined;
      if (met !== 3) continue;
      let [lower, upper] = [-1, -1];
      for (let side = 0; side < walker.count(i); side++) {
        const own = planesMet(walker.load(i, side));
        if (own === 1) lower = side;
        if (own === 2) upper = side;
      }
      if (lower < 0 || upper < 0) return undefined;
      origins.push(start + i);
      sides.push(lower);
    }
  }
  if (origins.length === 0) return undefined;
  const cells = origins.toArray();
  const { blocks, fileIndex } = sidesAsCells(mesh, { cells, sides: sides.toArray() });
  const from = fileIndex ? gatherRows(cells, 1, fileIndex) : cells;
  const peeled = dropUnusedNodes(replaceCells(mesh, withIdsOf(mesh, blocks, from), { from }));
  const groups = peeled.groups.map((group) =>
    group.on === "node"
      ? group
      : { ...group, dimension: Math.max(0, group.dimension - 1) as Dimension }
  );
  const left = new Set(groups.map(({ name }) => name));
  const gone = partsOf(mesh).filter(({ name }) => name !== undefined && !left.has(name));
  const upper = counted(nodeCount(mesh) - nodeCount(peeled), "node");
  const message =
    `${counted(from.length, "cell")} across the layer became their lower sides, and ` +
    `${upper} went with their values` +
    (gone.length > 0 ? `; so did what lay on the two planes: ${listed(gone.map(groupLabel))}` : "");
  reporter.note("cells.flattened", from.length, message);
  return { ...peeled, groups };
}

/** Each side keeps the id of its cell. */
function withIdsOf(
  mesh: Mesh,
  blocks: readonly CellBlock[],
  from: Int32Array,
): readonly CellBlock[] {
  if (!mesh.blocks.some(({ ids }) => ids)) return blocks;
  const all = new Float64Array(cellCount(mesh)).fill(NaN);
  for (const { block, start } of placedBlocks(mesh)) all.set(block.ids ?? [], start);
  let end = 0;
  return blocks.map((block) => {
    const ids = gatherRows(all, 1, from.subarray(end, end += block.count));
    return ids.includes(NaN) ? block : withIds(block, ids);
  });
}
