/** Lists the faces of each zone, with the cell on each side. */

import { ownersOf } from "../../codec/fit/boundary.ts";
import { adjacencyOf, type Solids } from "../../codec/kit/face_mesh/adjacency.ts";
import type { CyclicPair } from "../../codec/kit/face_mesh/cyclic.ts";
import { BATCH_VALUES } from "../../io/number_reader.ts";
import { blockFinder, cellCount, cellNodes, type PlacedBlock } from "../../mesh/blocks.ts";
import { forEachMember, listMembers, positionOf } from "../../mesh/members.ts";
import type { Group, Mesh } from "../../mesh/model.ts";
import { FaceTable } from "../../mesh/topology/face_table.ts";
import { asOneList } from "../../mesh/util/concatenate.ts";
import { IntList } from "../../mesh/util/int_list.ts";
import { hasCells, twoSidedFaces, zonesOf } from "./layout.ts";

/** The rows of one zone. A header needs their count and sizes, so they are gone through twice. */
export class FaceRows {
  count = 0;
  /** Bit n is set if a face has n nodes, or 5 if it has more. */
  #sizes = 0;
  #values: IntList | undefined;

  /** `fill` adds the faces, and pauses whenever the rows are full. */
  constructor(
    private readonly isReversed: boolean,
    private readonly fill: (rows: FaceRows) => Iterable<void>,
  ) {
    Array.from(fill(this));
  }

  /** As the header has it: the nodes of every face, or else 0, or 5 with polygons among them. */
  get type(): number {
    const sizes = this.#sizes, largest = 31 - Math.clz32(sizes);
    return largest === 5 || sizes === 1 << largest ? largest : 0;
  }

  /** Of a row; 0 where each starts with its size. */
  get width(): number {
    return this.type % 5 && this.type + 2;
  }

  get isFull(): boolean {
    return this.#values !== undefined && this.#values.length >= BATCH_VALUES;
  }

  /** The corners point out of `c0`. */
  add(corners: Int32Array, size: number, c0: number, c1: number): void {
    const values = this.#values;
    if (!values) {
      this.count++;
      this.#sizes |= 1 << Math.min(size, 5);
      return;
    }
    values.reserve(size + 3);
    const { data } = values;
    let at = values.length;
    if (this.width === 0) data[at++] = size;
    for (let k = 0; k < size; k++) data[at++] = corners[this.isReversed ? size - 1 - k : k] + 1;
    data[at++] = c0;
    data[at++] = c1;
    values.length = at;
  }

  /** Each is good until the next is asked for. */
  *batches(): Generator<Int32Array> {
    const values = this.#values = new IntList(2 * BATCH_VALUES);
    for (const _ of this.fill(this)) {
      yield values.toArray();
      values.length = 0;
    }
    yield values.toArray();
  }
}

export class FaceLister {
  /** For each cell of the mesh its number in the file, where each zone is a range. */
  readonly #labels: Int32Array;
  readonly #isTwoSided: Uint8Array;
  readonly #blockOf: (cell: number) => PlacedBlock;
  readonly #hasCells: boolean;
  /** A face of a solid points into its c0. */
  readonly #isReversed: boolean;

  constructor(private readonly mesh: Mesh) {
    const labels = this.#labels = new Int32Array(cellCount(mesh));
    let label = 0;
    for (const { members } of zonesOf(mesh, "cell")) {
      forEachMember(members, (cell) => labels[cell] = ++label);
    }
    this.#isTwoSided = twoSidedFaces(mesh);
    this.#blockOf = blockFinder(mesh);
    this.#hasCells = hasCells(mesh);
    this.#isReversed = this.#hasCells && mesh.dimension === 3;
  }

  /** The faces of a shadow are in the order of their masters, with the matching nodes reversed. */
  zone({ members }: Group, asShadow?: CyclicPair): FaceRows {
    const cells = asShadow?.imageCells ?? listMembers(members);
    return new FaceRows(this.#isReversed, (rows) => this.#fillZone(rows, cells, asShadow));
  }

  /** The faces between two cells that are in no part. */
  bulk(): FaceRows {
    return new FaceRows(this.#isReversed, (rows) => this.#hasCells ? this.#fillBulk(rows) : []);
  }

  *#fillZone(rows: FaceRows, cells: Int32Array, asShadow?: CyclicPair): Generator<void> {
    const owners = this.#hasCells ? ownersOf(this.mesh) : undefined;
    const labels = this.#labels;
    for (let i = 0; i < cells.length; i++) {
      const nodes = asShadow ? shadowNodes(asShadow, i) : this.#nodesOf(cells[i]);
      const entry = owners ? positionOf(owners.faces, cells[i]) : 0;
      const c1 = owners && this.#isTwoSided[cells[i]] ? labels[owners.neighbour[entry]] : 0;
      rows.add(nodes, nodes.length, owners ? labels[owners.owner[entry]] : 0, c1);
      if (rows.isFull) yield;
    }
  }

  *#fillBulk(rows: FaceRows): Generator<void> {
    const { solids, across } = adjacencyOf(this.mesh);
    const ofBlocks = solids.map(({ start, block }) =>
      this.#labels.subarray(start, start + block.count)
    );
    const inner = { ...this.#listedInnerFaces(), across, labels: asOneList(ofBlocks, Int32Array) };
    for (const block of solids) {
      for (let index = 0; index < block.block.count;) {
        index = addInnerFaces(rows, block, index, inner);
        if (rows.isFull) yield;
      }
    }
  }

  #listedInnerFaces(): Pick<InnerFaces, "listed" | "hasListed"> {
    const { faces, owner, neighbour } = ownersOf(this.mesh);
    const [listed, hasListed] = [new FaceTable(), new Uint8Array(this.#labels.length)];
    faces.forEach((face, entry) => {
      if (neighbour[entry] < 0) return;
      const nodes = this.#nodesOf(face);
      listed.add(nodes, nodes.length);
      hasListed[owner[entry]] = hasListed[neighbour[entry]] = 1;
    });
    return { listed, hasListed };
  }

  #nodesOf(cell: number): Int32Array {
    const { block, start } = this.#blockOf(cell);
    return cellNodes(block, cell - start);
  }
}

interface InnerFaces {
  readonly across: Int32Array;
  /** For the cells as `across` numbers them. */
  readonly labels: Int32Array;
  /** Those that are in parts, and for each cell of the mesh whether it has one. */
  readonly listed: FaceTable;
  readonly hasListed: Uint8Array;
}

/** Adds each face from the lower of its cells, and returns the cell at which the rows were full. */
function addInnerFaces(rows: FaceRows, block: Solids, index: number, inner: InnerFaces): number {
  const { across, labels, listed, hasListed } = inner;
  const { walker, firstCell, start, block: { count } } = block;
  for (; index < count && !rows.isFull; index++) {
    const first = block.sideStart(index), end = block.sideStart(index + 1);
    for (let side = first; side < end; side++) {
      if (across[side] < firstCell + index) continue;
      const size = walker.load(index, side - first);
      if (hasListed[start + index] && listed.find(walker.corners, size) >= 0) continue;
      rows.add(walker.corners, size, labels[firstCell + index], labels[across[side]]);
    }
  }
  return index;
}

/** A cyclic pair starts each image at the match of its master's first node, and Fluent ends it so. */
function shadowNodes({ imageFaces: { nodes, offsets } }: CyclicPair, face: number): Int32Array {
  const corners = nodes.subarray(offsets[face], offsets[face + 1]);
  return corners.map((_, k) => corners[(k + 1) % corners.length]);
}
