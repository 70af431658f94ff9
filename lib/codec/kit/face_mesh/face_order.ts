/**
 * Lists the faces of solids: the internal ones by owner and then by neighbour, with the lower cell
 * as owner (upper triangular order), and after them each patch's. All point out of their owners.
 */

import { blockFinder, cellCount, cellNodes, type PlacedBlock } from "../../../mesh/blocks.ts";
import { cellInfo } from "../../../mesh/cell_types.ts";
import { lowerBound, positionOf } from "../../../mesh/members.ts";
import type { CellType, Mesh } from "../../../mesh/model.ts";
import type { FaceOwners } from "../../../mesh/topology/face_owners.ts";
import { IntList } from "../../../mesh/util/int_list.ts";
import { ownersOf } from "../../fit/boundary.ts";
import { type Adjacency, adjacencyOf, type Solids } from "./adjacency.ts";
import type { FaceList } from "./face_list.ts";

const BATCH_FACES = 1 << 12;

/** A run of faces, in lists that are reused. A boundary face has no neighbour. */
class FaceBatch {
  readonly owner: IntList = new IntList();
  readonly neighbour: IntList = new IntList();
  readonly #offsets = new IntList();
  readonly #nodes = new IntList();

  constructor() {
    this.#offsets.push(0);
  }

  get faces(): FaceList {
    return { offsets: this.#offsets.toArray(), nodes: this.#nodes.toArray() };
  }

  get isFull(): boolean {
    return this.owner.length >= BATCH_FACES;
  }

  add(owner: number, corners: Int32Array, size: number): void {
    this.owner.push(owner);
    this.#nodes.pushAll(corners, size);
    this.#offsets.push(this.#nodes.length);
  }

  /** Makes room for internal faces of one size, and returns their nodes for the caller to fill. */
  reserve(most: number, size: number): Int32Array {
    for (const list of [this.owner, this.neighbour, this.#offsets]) list.reserve(most);
    this.#nodes.reserve(size * most);
    return this.#nodes.data;
  }

  /** Takes the first so many of those that an empty batch has reserved. */
  keep(count: number, size: number): void {
    const offsets = this.#offsets.data;
    for (let face = 1; face <= count; face++) offsets[face] = Math.imul(size, face);
    this.owner.length = this.neighbour.length = count;
    this.#offsets.length = count + 1;
    this.#nodes.length = size * count;
  }

  clear(): void {
    this.owner.length = this.neighbour.length = this.#nodes.length = 0;
    this.#offsets.length = 1;
  }
}

/** The solids whose sides are all of one size, with the corners of those in a row. */
const SIDES_ALIKE = new Map<CellType, Int32Array>(
  (["tetra4", "hexa8"] as const).map((
    type,
  ) => [type, Int32Array.from(cellInfo(type).sides.flat())]),
);

/** What `#fillInternal` does, for an empty batch and the cells that most large meshes are made of. */
function fillFromSidesAlike(
  batch: FaceBatch,
  { block: { nodes, count, type }, firstCell, firstSide }: Solids,
  table: Int32Array,
  index: number,
  across: Int32Array,
): number {
  const { imul } = Math, isHexa = type === "hexa8";
  const size = isHexa ? 4 : 3, sideCount = isHexa ? 6 : 4, width = isHexa ? 8 : 4;
  const corners = batch.reserve(BATCH_FACES + sideCount, size);
  const owner = batch.owner.data, neighbour = batch.neighbour.data, sides = new Int32Array(6);
  let faces = 0;
  for (index |= 0; index < count && faces < BATCH_FACES; index++) {
    const first = faces, cell = (firstCell + index) | 0;
    const ownSides = (firstSide + imul(sideCount, index)) | 0, ownNodes = width * index;
    for (let side = 0; side < sideCount; side++) {
      const other = across[ownSides + side];
      if (other < cell) continue;
      let at = faces++;
      for (; at > first && neighbour[at - 1] > other; at--) {
        neighbour[at] = neighbour[at - 1];
        sides[at - first] = sides[at - first - 1];
      }
      neighbour[at] = other;
      sides[at - first] = imul(size, side);
    }
    for (let face = first; face < faces; face++) {
      const side = sides[face - first], to = imul(size, face);
      owner[face] = cell;
      corners[to] = nodes[ownNodes + table[side]];
      corners[to + 1] = nodes[ownNodes + table[side + 1]];
      corners[to + 2] = nodes[ownNodes + table[side + 2]];
      if (isHexa) corners[to + 3] = nodes[ownNodes + table[side + 3]];
    }
  }
  batch.keep(faces, size);
  return index;
}

/** A patch with a face between two cells makes a baffle, whose other side must be in one too. */
export interface PatchFaces {
  /** Its face cells, in the order of the file. */
  readonly cells: Int32Array;
  /** Their nodes, where these are to start at another than the cell's first. */
  readonly faces?: FaceList;
}

export class FaceOrder {
  readonly cellCount: number;
  readonly internalCount: number;
  readonly count: number;
  /** The number of each patch's first face. */
  readonly patchStarts: readonly number[];
  readonly #adjacency: Adjacency;
  readonly #across: Int32Array;
  readonly #owners: FaceOwners;
  readonly #blockOf: (cell: number) => PlacedBlock;
  readonly #starts: readonly number[];
  /** The sides that `#sortOwned` last found. */
  readonly #owned = new IntList();
  #boundaryLabels: Int32Array | undefined;
  #firstOwned: Int32Array | undefined;

  constructor(private readonly mesh: Mesh, private readonly patches: readonly PatchFaces[]) {
    const { solids, cellCount } = this.#adjacency = adjacencyOf(mesh);
    this.#owners = ownersOf(mesh);
    this.#blockOf = blockFinder(mesh);
    this.#starts = solids.map(({ start }) => start);
    this.cellCount = cellCount;
    const across = this.#across = this.#cutAtBaffles();
    let shared = 0;
    for (let side = 0; side < across.length; side++) if (across[side] >= 0) shared++;
    this.internalCount = shared / 2;
    let next = this.internalCount;
    this.patchStarts = patches.map(({ cells }) => (next += cells.length) - cells.length);
    this.count = next;
  }

  /** The file's number for a solid of the mesh. */
  cellLabel(cell: number): number {
    const { firstCell, start } = this.#solidsOf(cell);
    return firstCell + cell - start;
  }

  /** The file's number for a face cell of the mesh, or its complement if that is flipped. */
  faceLabel(face: number): number {
    const { faces, owner, side, neighbour } = this.#owners;
    const entry = positionOf(faces, face);
    const inPatch = (this.#boundaryLabels ??= this.#labelBoundary())[face];
    if (inPatch >= 0) return inPatch;
    const isFlipped = neighbour[entry] < owner[entry];
    const own = Math.min(owner[entry], neighbour[entry]);
    const block = this.#solidsOf(own);
    const index = own - block.start;
    const wanted = isFlipped ? this.#sideOfFace(block, index, face) : side[entry];
    this.#firstOwned ??= this.#countOwned();
    this.#sortOwned(block, index);
    const label = this.#firstOwned[this.cellLabel(own)] + this.#owned.data.indexOf(wanted);
    return isFlipped ? ~label : label;
  }

  /** All the faces in order. A batch is good until the next is asked for. */
  *batches(): Generator<FaceBatch> {
    const batch = new FaceBatch();
    for (const block of this.#adjacency.solids) {
      for (let index = 0; index < block.block.count; batch.clear()) {
        index = this.#fillInternal(batch, block, index);
        yield batch;
      }
    }
    for (const patch of this.patches) {
      for (let index = 0; index < patch.cells.length; batch.clear()) {
        index = this.#fillBoundary(batch, patch, index);
        yield batch;
      }
    }
  }

  /** The cell across each side, with none across a side that a patch has. */
  #cutAtBaffles(): Int32Array {
    const { faces, owner, side, neighbour } = this.#owners;
    if (!neighbour.some((cell) => cell >= 0)) return this.#adjacency.across;
    const across = this.#adjacency.across.slice();
    for (const { cells } of this.patches) {
      for (const face of cells) {
        const entry = positionOf(faces, face);
        const block = this.#solidsOf(owner[entry]);
        across[block.sideStart(owner[entry] - block.start) + side[entry]] = -1;
      }
    }
    return across;
  }

  #fillInternal(batch: FaceBatch, block: Solids, index: number): number {
    const across = this.#across;
    const { walker, block: { count, type } } = block;
    const table = SIDES_ALIKE.get(type);
    if (table) return fillFromSidesAlike(batch, block, table, index, across);
    for (; index < count && !batch.isFull; index++) {
      const first = block.sideStart(index);
      for (let i = 0, owned = this.#sortOwned(block, index); i < owned; i++) {
        const side = this.#owned.data[i];
        const size = walker.load(index, side);
        batch.add(block.firstCell + index, walker.corners, size);
        batch.neighbour.push(across[first + side]);
      }
    }
    return index;
  }

  #fillBoundary(batch: FaceBatch, { cells, faces }: PatchFaces, index: number): number {
    const owners = this.#owners;
    for (; index < cells.length && !batch.isFull; index++) {
      const nodes = faces?.nodes.subarray(faces.offsets[index], faces.offsets[index + 1]) ??
        this.#nodesOf(cells[index]);
      const owner = owners.owner[positionOf(owners.faces, cells[index])];
      batch.add(this.cellLabel(owner), nodes, nodes.length);
    }
    return index;
  }

  /** Lists the sides that a cell shares with higher cells, by those cells, and counts them. */
  #sortOwned(block: Solids, index: number): number {
    const across = this.#across;
    const first = block.sideStart(index), count = block.sideStart(index + 1) - first;
    this.#owned.reserve(count);
    const owned = this.#owned.data;
    let size = 0;
    for (let side = 0; side < count; side++) {
      const other = across[first + side];
      if (other < block.firstCell + index) continue;
      let at = size++;
      for (; at > 0 && across[first + owned[at - 1]] > other; at--) owned[at] = owned[at - 1];
      owned[at] = side;
    }
    return size;
  }

  /** For each cell, the number of the first internal face that it owns. */
  #countOwned(): Int32Array {
    const firsts = new Int32Array(this.cellCount + 1);
    for (const block of this.#adjacency.solids) {
      for (let index = 0, cell = block.firstCell; index < block.block.count; index++, cell++) {
        firsts[cell + 1] = firsts[cell] + this.#sortOwned(block, index);
      }
    }
    return firsts;
  }

  #labelBoundary(): Int32Array {
    const labels = new Int32Array(cellCount(this.mesh)).fill(-1);
    this.patches.forEach(({ cells }, patch) =>
      cells.forEach((cell, i) => labels[cell] = this.patchStarts[patch] + i)
    );
    return labels;
  }

  #sideOfFace({ walker }: Solids, index: number, face: number): number {
    const nodes = this.#nodesOf(face);
    const isFace = (size: number) =>
      size === nodes.length && walker.corners.subarray(0, size).every((n) => nodes.includes(n));
    let side = 0;
    while (side + 1 < walker.count(index) && !isFace(walker.load(index, side))) side++;
    return side;
  }

  #nodesOf(cell: number): Int32Array {
    const { block, start } = this.#blockOf(cell);
    return cellNodes(block, cell - start);
  }

  #solidsOf(cell: number): Solids {
    const { solids } = this.#adjacency;
    return solids[solids.length === 1 ? 0 : lowerBound(this.#starts, cell + 1) - 1];
  }
}
