/** Sections of `NGON_n` and `NFACE_n`: polygons, and cells that list their faces. */

import type { FaceList } from "../../../codec/kit/face_mesh/face_list.ts";
import { counted, withThousands } from "../../../io/wording.ts";
import { CellCollector, type CollectedCells } from "../../../mesh/cell_collector.ts";
import { sideTypeOf } from "../../../mesh/cell_types.ts";
import { lowerBound } from "../../../mesh/members.ts";
import type { FixedCellType, PolyhedronBlock } from "../../../mesh/model.ts";
import { orientPolyhedra } from "../../../mesh/topology/orient_polyhedra.ts";
import { CellFaces } from "../../../mesh/topology/solids.ts";
import { IntList } from "../../../mesh/util/int_list.ts";
import { readIntegers } from "../tree/arrays.ts";
import type { TreeNode } from "../tree/node.ts";
import { type Section, toMeshNodes } from "./sections.ts";
import type { Zone } from "./zones.ts";

export interface FaceSection extends FaceList {
  readonly section: Section;
  /** For each face, how many cells have listed it so far. */
  readonly uses: Uint8Array;
}

/** Cells are oriented this many at a time, so that standard ones never all exist as polyhedra. */
const BATCH_CELLS = 1 << 12;
/** A face has two cells, so more than this is mere repetition. */
const MOST_USES = 4;

/** Before version 4 each list starts with its length, and later ones have an array of offsets. */
export async function readLists(section: Section, least: number): Promise<FaceList> {
  const { node, count, connectivity } = section;
  const values = await readIntegers(connectivity);
  const stored = node.find("DataArray_t", "ElementStartOffset");
  const offsets = stored ? await readIntegers(stored.expect(count + 1)) : new Int32Array(count + 1);
  const refuse = (index: number, length = 0) =>
    (stored ?? connectivity).error(
      `element ${withThousands(section.first + index)} cannot have ${counted(length, "value")}`,
    );
  if (stored && offsets[0] !== 0) throw stored.error(`expected 0 first, found ${offsets[0]}`);
  for (let i = 0, at = 0; i < count; i++) {
    const length = stored ? offsets[i + 1] - offsets[i] : values[at++];
    if (!(length >= least && at + length <= values.length)) throw refuse(i, length);
    if (stored) at += length;
    else {
      for (let k = 0, to = offsets[i]; k < length; k++) values[to++] = values[at++];
      offsets[i + 1] = offsets[i] + length;
    }
  }
  connectivity.expect(offsets[count] + (stored ? 0 : count));
  return { offsets, nodes: values.subarray(0, offsets[count]) };
}

export async function readFaces(section: Section, zone: Zone): Promise<FaceSection> {
  const lists = await readLists(section, 2);
  toMeshNodes(lists.nodes, zone, section.connectivity);
  return { ...lists, section, uses: new Uint8Array(section.count) };
}

/** With `isWanted`, only some faces become cells, and `cellOf` has -1 for the others. */
export function facesAsCells(
  { offsets, nodes, section: { count } }: FaceSection,
  isWanted?: Uint8Array,
): CollectedCells {
  const cells = new CellCollector();
  const positions = new Int32Array(count).fill(-1);
  for (let face = 0; face < count; face++) {
    if (isWanted && !isWanted[face]) continue;
    positions[face] = cells.count;
    const corners = nodes.subarray(offsets[face], offsets[face + 1]);
    cells.add(sideTypeOf(corners.length) as FixedCellType | "polygon", corners);
  }
  const { blocks, cellOf } = cells.finish();
  return { blocks, cellOf: cellOf ? positions.map((at) => at < 0 ? at : cellOf[at]) : positions };
}

/** Finds faces by their element numbers, and counts their uses. */
class FaceFinder {
  readonly #ends: number[];
  found: FaceSection;

  constructor(readonly sections: readonly FaceSection[], readonly array: TreeNode) {
    this.#ends = sections.map(({ section }) => section.first + section.count);
    if (sections.length === 0) throw array.error("the zone has no NGON_n section for these faces");
    this.found = sections[0];
  }

  /** Sets `found`, and returns the face's position there. */
  use(number: number): number {
    let face = number - this.found.section.first;
    if (face < 0 || face >= this.found.section.count) {
      this.found = this.sections[lowerBound(this.#ends, number + 1)] ?? this.found;
      face = number - this.found.section.first;
    }
    if (face < 0 || face >= this.found.section.count) {
      throw this.array.error(`expected the number of an NGON_n element, found ${number}`);
    }
    if (++this.found.uses[face] <= MOST_USES) return face;
    throw this.array.error(`face ${withThousands(number)} is in more than ${MOST_USES} cells`);
  }
}

/**
 * `lists` has each cell's faces, negative where one points inward. Not all writers keep to that, so
 * each cell is oriented. One that has the faces of a standard solid becomes that.
 */
export function solidsOf(
  lists: FaceList,
  sections: readonly FaceSection[],
  xyz: Float64Array,
  array: TreeNode,
): CollectedCells {
  const count = lists.offsets.length - 1;
  const finder = new FaceFinder(sections, array);
  const [cells, batch, one] = [new CellCollector(count), new CellFaces(), new CellFaces()];
  for (let first = 0; first < count; first += BATCH_CELLS) {
    const starts = lists.offsets.subarray(first, first + BATCH_CELLS + 1);
    batch.clear();
    for (const number of lists.nodes.subarray(starts[0], starts.at(-1))) {
      const face = finder.use(Math.abs(number));
      const { nodes, offsets } = finder.found;
      if (offsets[face + 1] - offsets[face] < 3) {
        throw array.error(`face ${withThousands(Math.abs(number))} has only two nodes`);
      }
      batch.add(nodes, offsets[face], offsets[face + 1], number < 0);
    }
    const block: PolyhedronBlock = {
      type: "polyhedron",
      count: starts.length - 1,
      nodes: batch.nodes.toArray(),
      offsets: batch.offsets.toArray(),
      cellFaces: starts.map((start) => start - starts[0]),
    };
    orientPolyhedra(xyz, block);
    collectSolids(block, one, cells);
  }
  return cells.finish();
}

function collectSolids(block: PolyhedronBlock, faces: CellFaces, cells: CellCollector): void {
  for (let cell = 0; cell < block.count; cell++) {
    const type = faces.loadAll(block, cell).recognize();
    if (type) cells.add(type, faces.solid);
    else cells.addPolyhedron(faces);
  }
}

/** In 2D, Cassiopee has edges for faces. Each cell runs the way of its first edge. */
export function polygonsOf(
  lists: FaceList,
  sections: readonly FaceSection[],
  array: TreeNode,
): CollectedCells {
  const finder = new FaceFinder(sections, array);
  const cells = new CellCollector();
  for (let cell = 0; cell + 1 < lists.offsets.length; cell++) {
    const numbers = lists.nodes.subarray(lists.offsets[cell], lists.offsets[cell + 1]);
    // The sum of a corner's two neighbours gives either one from the other.
    const sums = new Map<number, number>();
    const edges = Array.from(numbers, (number) => {
      const at = finder.use(Math.abs(number));
      const [a, b] = finder.found.nodes.subarray(finder.found.offsets[at]);
      sums.set(a, (sums.get(a) ?? 0) + b).set(b, (sums.get(b) ?? 0) + a);
      return number < 0 ? [b, a] : [a, b];
    });
    const [ring] = edges;
    while (ring.length <= edges.length) {
      const [before, last] = ring.slice(-2);
      ring.push((sums.get(last) ?? NaN) - before);
    }
    if (ring.pop() !== ring[0] || new Set(ring).size !== sums.size) {
      throw array.error(`the edges of cell ${withThousands(cell + 1)} do not make one ring`);
    }
    cells.add(sideTypeOf(ring.length) as FixedCellType | "polygon", ring);
  }
  return cells.finish();
}

/** The faces of each cell, for a zone that gives only each face's cells. They count from `first`. */
export async function listsFromParents(
  sections: readonly FaceSection[],
): Promise<(FaceList & { first: number; array: TreeNode }) | undefined> {
  const [cells, faces] = [new IntList(), new IntList()];
  let array: TreeNode | undefined;
  for (const { section: { node, first, count } } of sections) {
    array = node.find("DataArray_t", "ParentElements");
    if (!array) return undefined;
    (await readIntegers(array.expect(2 * count))).forEach((cell, at) => {
      if (cell === 0) return;
      cells.push(cell);
      faces.push(at < count ? first + at : -(first + at - count));
    });
  }
  if (!array || cells.length === 0) return undefined;
  const parents = cells.toArray();
  const first = parents.reduce((least, cell) => Math.min(least, cell));
  const count = parents.reduce((most, cell) => Math.max(most, cell)) - first + 1;
  const offsets = new Int32Array(Math.min(count, parents.length) + 1);
  for (const cell of parents) offsets[cell - first + 1]++;
  for (let cell = 0; cell < count; cell++) {
    if (!(offsets[cell + 1] >= 3)) throw array.error(`cell ${first + cell} has too few faces`);
    offsets[cell + 1] += offsets[cell];
  }
  const [next, nodes] = [offsets.slice(), new Int32Array(parents.length)];
  parents.forEach((cell, at) => nodes[next[cell - first]++] = faces.data[at]);
  return { offsets, nodes, first, array };
}
