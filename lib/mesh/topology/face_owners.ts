/** Finds the cells that each face cell lies on. */

import { cellsOfDimension, isFixed, nodeCount, placedBlocks } from "../blocks.ts";
import { cellInfo } from "../cell_types.ts";
import { listMembers } from "../members.ts";
import type { CellBlock, FixedBlock, Mesh } from "../model.ts";
import { FaceTable } from "./face_table.ts";
import { distinctCorners, SideWalker } from "./sides.ts";

/** Each array has one entry for each face cell, in the order of `faces`. */
export interface FaceOwners {
  /** The cell numbers of the faces, ascending. */
  readonly faces: Int32Array;
  /** A cell that has the face as a side, or -1. Of two, the one that the face points out of. */
  readonly owner: Int32Array;
  /** Which of the owner's sides it is. */
  readonly side: Int32Array;
  /** 1 where the face runs as the owner's side does: outward, if the owner is not inverted. */
  readonly outward: Uint8Array;
  /** The cell on its other side, or -1. */
  readonly neighbour: Int32Array;
  /** The first entry with the same corners, which may be this one. */
  readonly first: Int32Array;
}

/** Called with a side's distinct corners, in an array that is reused. */
export type SideVisitor = (cell: number, side: number, corners: Int32Array, size: number) => void;

/** The first cell from `index` on with at least `least` marked nodes, or the block's count. */
function nextMarkedCell(
  block: CellBlock,
  index: number,
  marked: Uint8Array,
  least: number,
): number {
  if (!isFixed(block)) return index;
  const { nodes, count } = block;
  const width = nodes.length / count;
  if (width === 4) return nextMarkedFour(nodes, 4 * index, marked, least) / 4;
  for (let at = index * width; index < count; index++) {
    let hits = 0;
    for (const end = at + width | 0; at < end; at++) hits = hits + marked[nodes[at]] | 0;
    if (hits >= least) break;
  }
  return index;
}

/** The same, unrolled for the tetrahedra that most large meshes are made of. */
function nextMarkedFour(nodes: Int32Array, at: number, marked: Uint8Array, least: number): number {
  for (; at < nodes.length; at += 4) {
    if (
      marked[nodes[at]] + marked[nodes[at + 1]] + marked[nodes[at + 2]] + marked[nodes[at + 3]] >=
        least
    ) break;
  }
  return at;
}

/** For each side, a bit for each of its corners. */
function sideMasks({ type }: FixedBlock): Int32Array {
  return Int32Array.from(
    cellInfo(type).sides,
    (side) => side.reduce((mask, k) => mask | 1 << k, 0),
  );
}

/** A bit for each of a fixed cell's first eight nodes, which include its corners. */
function unmarkedCorners({ nodes, count }: CellBlock, index: number, marked: Uint8Array): number {
  const width = nodes.length / count | 0;
  let mask = 0;
  for (let k = 0; k < width && k < 8; k++) mask |= (1 - marked[nodes[width * index + k]]) << k;
  return mask;
}

/** Visits the sides of the cells of a dimension that have at most `slack` unmarked corners. */
export function visitMarkedSides(
  mesh: Mesh,
  dimension: number,
  { marked, slack }: { marked: Uint8Array; slack: number },
  visit: SideVisitor,
): void {
  for (const { block, start } of placedBlocks(mesh, dimension)) {
    const sides = new SideWalker(block);
    const fewest = isFixed(block) && cellInfo(block.type).shape === "hexa" ? 4 : dimension;
    const least = fewest - (slack > 0 ? fewest - dimension + slack : 0);
    const masks = isFixed(block) && slack === 0 ? sideMasks(block) : undefined;
    for (let i = 0; (i = nextMarkedCell(block, i, marked, least)) < block.count; i++) {
      const lacking = masks ? unmarkedCorners(block, i, marked) : 0;
      for (let side = 0, count = sides.count(i); side < count; side++) {
        if (masks && (masks[side] & lacking) !== 0) continue;
        const loaded = sides.load(i, side);
        let unmarked = 0;
        for (let k = 0; k < loaded; k++) unmarked += 1 - marked[sides.corners[k]];
        if (unmarked > slack) continue;
        const size = distinctCorners(sides.corners, loaded);
        if (size >= dimension) visit(start + i, side, sides.corners, size);
      }
    }
  }
}

/** Matches the cells of dimension `dimension - 1` to the sides of those of `dimension`. */
export function findOwners(mesh: Mesh, dimension: number): FaceOwners {
  const faces = listMembers(cellsOfDimension(mesh, dimension - 1));
  const table = new FaceTable(faces.length);
  const marked = new Uint8Array(nodeCount(mesh));
  const keys = new Int32Array(faces.length);
  const asStored = new Uint8Array(faces.length);
  const firstOfKey = new Int32Array(faces.length);
  let entry = 0;
  for (const { block } of placedBlocks(mesh, dimension - 1)) {
    const walker = new SideWalker(block);
    for (let i = 0; i < block.count; i++, entry++) {
      const loaded = walker.loadCell(i);
      const size = distinctCorners(walker.corners, loaded);
      for (let k = 0; k < size; k++) marked[walker.corners[k]] = 1;
      const known = table.size;
      keys[entry] = table.add(walker.corners, size);
      if (keys[entry] === known) firstOfKey[known] = entry;
      asStored[entry] = +table.runsSameWay(keys[entry], walker.corners, size);
    }
  }

  // Two places for each distinct face, one for each cell that has it.
  const cells = new Int32Array(2 * table.size).fill(-1);
  const sides = new Int32Array(2 * table.size);
  const sameWay = new Uint8Array(2 * table.size);
  if (faces.length > 0) {
    visitMarkedSides(mesh, dimension, { marked, slack: 0 }, (cell, side, corners, size) => {
      const key = table.find(corners, size);
      if (key < 0) return;
      const place = 2 * key + (cells[2 * key] < 0 ? 0 : 1);
      cells[place] = cell;
      sides[place] = side;
      sameWay[place] = +table.runsSameWay(key, corners, size);
    });
  }

  const [owner, side, neighbour, first] = [0, 0, 0, 0].map(() => new Int32Array(faces.length));
  const outward = new Uint8Array(faces.length);
  for (let i = 0; i < faces.length; i++) {
    let place = 2 * keys[i];
    if (sameWay[place] !== asStored[i] && cells[place + 1] >= 0) place++;
    owner[i] = cells[place];
    side[i] = sides[place];
    outward[i] = +(sameWay[place] === asStored[i]);
    neighbour[i] = cells[place ^ 1];
    first[i] = firstOfKey[keys[i]];
  }
  return { faces, owner, side, outward, neighbour, first };
}

/** The faces that repeat another on the same side of a cell. A baffle has one on each side. */
export function findRepeatedFaces(
  { faces, first, owner }: FaceOwners,
  skipped?: Uint8Array,
): Int32Array {
  // For each set of corners, a bit for each of its two cells that has a face already.
  const taken = new Uint8Array(faces.length);
  return faces.filter((face, entry) => {
    if (skipped?.[face]) return false;
    const bit = owner[entry] === owner[first[entry]] ? 1 : 2;
    const isRepeat = (taken[first[entry]] & bit) !== 0;
    taken[first[entry]] |= bit;
    return isRepeat;
  });
}
