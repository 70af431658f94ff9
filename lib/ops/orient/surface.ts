/** The part of `orient` for a surface in space, whose faces have no cell to go by. */

import { cellCount, cellsOfDimension, placedBlocks } from "../../mesh/blocks.ts";
import { areaVector } from "../../mesh/geometry/measure.ts";
import { filterMembers } from "../../mesh/members.ts";
import type { Members, Mesh } from "../../mesh/model.ts";
import { FaceTable } from "../../mesh/topology/face_table.ts";
import { SideWalker } from "../../mesh/topology/sides.ts";
import { DisjointSets } from "../../mesh/util/disjoint_sets.ts";
import { IntList } from "../../mesh/util/int_list.ts";

/**
 * The faces to flip. A closed sheet goes by the volume that it holds, and an open one by the way
 * that most of its faces point. One with a single side, as a Möbius strip has, is left as it is.
 */
export function facesAgainstSurface(mesh: Mesh, way: "outward" | "inward"): Members {
  const { sheets, rims } = sheetsOf(mesh);
  const [counts, volumes] = [new Int32Array(sheets.length), new Float64Array(sheets.length)];
  const isOpen = new Uint8Array(sheets.length);
  for (const face of rims) isOpen[sheets[2 * face]] = isOpen[sheets[2 * face + 1]] = 1;
  const { xyz } = mesh.nodes;
  const normal = new Float64Array(3);
  for (const { block, start } of placedBlocks(mesh, 2)) {
    const walker = new SideWalker(block);
    for (let i = 0; i < block.count; i++) {
      const sheet = sheets[2 * (start + i)];
      const size = walker.loadCell(i);
      areaVector(xyz, walker.corners, 0, size, normal);
      counts[sheet]++;
      for (let axis = 0; axis < 3; axis++) {
        volumes[sheet] += normal[axis] * (xyz[3 * walker.corners[0] + axis] - xyz[axis]);
      }
    }
  }
  return filterMembers(cellsOfDimension(mesh, 2), (face) => {
    const [own, other] = [sheets[2 * face], sheets[2 * face + 1]];
    const lead = isOpen[own]
      ? counts[own] - counts[other]
      : (volumes[own] - volumes[other]) * (way === "outward" ? 1 : -1);
    return (lead || other - own) < 0;
  });
}

/**
 * Face `f` as it is stands at `2f`, and flipped at `2f + 1`; those that agree share a sheet. `rims`
 * has the faces with an edge that no other face, or more than one, shares.
 */
function sheetsOf(mesh: Mesh): { sheets: Int32Array; rims: Int32Array } {
  const edges = new FaceTable();
  const [firsts, seconds, uses] = [new IntList(), new IntList(), new IntList()];
  for (const { block, start } of placedBlocks(mesh, 2)) {
    const walker = new SideWalker(block);
    for (let i = 0; i < block.count; i++) {
      for (let side = 0; side < walker.count(i); side++) {
        walker.load(i, side);
        const { corners } = walker;
        if (corners[0] === corners[1]) continue;
        const edge = edges.add(corners, 2);
        if (edge === uses.length) [firsts, seconds, uses].forEach((list) => list.push(0));
        // Neighbours agree if they run along their edge in opposite ways.
        if (uses.data[edge]++ === 0) firsts.data[edge] = 2 * (start + i);
        else seconds.data[edge] = 2 * (start + i) + +edges.runsSameWay(edge, corners, 2);
      }
    }
  }
  const sheets = new DisjointSets(2 * cellCount(mesh));
  const rims = new IntList();
  for (let edge = 0; edge < uses.length; edge++) {
    const [first, second] = [firsts.data[edge], seconds.data[edge]];
    if (uses.data[edge] > 2) rims.push(second >> 1);
    if (uses.data[edge] !== 2) rims.push(first >> 1);
    else {
      sheets.join(first, second);
      sheets.join(first ^ 1, second ^ 1);
    }
  }
  return { sheets: sheets.roots(), rims: rims.toArray() };
}
