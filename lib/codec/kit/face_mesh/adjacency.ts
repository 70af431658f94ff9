/**
 * Finds the cell across each side of each solid, in 4 bytes a side. The sides are chained by their
 * least node, in the array that will hold the answer, and each short chain is matched by itself.
 */

import { MeshpipeError } from "../../../io/errors.ts";
import { LIMITS } from "../../../io/limits.ts";
import { withThousands } from "../../../io/wording.ts";
import { isFixed, nodeCount, type PlacedBlock, placedBlocks } from "../../../mesh/blocks.ts";
import { cellInfo } from "../../../mesh/cell_types.ts";
import { lowerBound } from "../../../mesh/members.ts";
import type { CellBlock, Mesh } from "../../../mesh/model.ts";
import { faceHash } from "../../../mesh/topology/face_table.ts";
import { SideWalker } from "../../../mesh/topology/sides.ts";
import { emptySlots, mix } from "../../../mesh/util/hash.ts";
import { IntList } from "../../../mesh/util/int_list.ts";

/** A block of solids, whose cells and sides are numbered on from those of the block before. */
export class Solids {
  readonly block: CellBlock;
  readonly walker: SideWalker;
  /** The number of its first cell in the mesh, where faces count too. */
  readonly start: number;
  readonly #nodes: Int32Array;
  readonly #nodesPerSide: number;
  readonly #sidesEach: number;
  readonly #cellFaces: Int32Array | undefined;

  constructor(
    { block, start }: PlacedBlock,
    readonly firstCell: number,
    readonly firstSide: number,
  ) {
    this.block = block;
    this.start = start;
    this.walker = new SideWalker(block);
    this.#sidesEach = isFixed(block) ? cellInfo(block.type).sides.length : 0;
    // A polygon has a side for each node.
    if (!isFixed(block)) {
      this.#cellFaces = block.type === "polygon" ? block.offsets : block.cellFaces;
    }
    this.#nodes = block.nodes;
    this.#nodesPerSide = block.nodes.length / (this.sideStart(block.count) - firstSide);
  }

  /** The number of the first side of a cell; the block's count gives the end. */
  sideStart(index: number): number {
    const faces = this.#cellFaces;
    return this.firstSide + (faces ? faces[index] - faces[0] : index * this.#sidesEach);
  }

  /** A node that is stored about where those of a side are. */
  nodeNear(side: number): number {
    return this.#nodes[((side - this.firstSide) * this.#nodesPerSide) >>> 0];
  }

  /** The index in the block of the cell that has a side. */
  indexOfSide(side: number): number {
    const faces = this.#cellFaces;
    const local = side - this.firstSide;
    return faces ? lowerBound(faces, faces[0] + local + 1) - 1 : (local / this.#sidesEach) | 0;
  }
}

export interface Adjacency {
  readonly solids: readonly Solids[];
  readonly cellCount: number;
  /** For each side the cell on its other side, or -1. */
  readonly across: Int32Array;
  /** Where two cells have a face in the same sense, so one is inside out: the later one's side. */
  readonly clashes: Int32Array;
}

/** Each step along a chain waits for memory, and the waits of several chains can overlap. */
const CHAINS_AT_ONCE = 32;

const known = new WeakMap<CellBlock, Adjacency>();

/**
 * Spares the search where a file has told the cell across each side of a mesh's only block of
 * solids. No two of the sides that have none may lie on the same nodes.
 */
export function recordAdjacency(block: CellBlock, across: Int32Array): void {
  const solids = [new Solids({ block, start: 0, end: block.count }, 0, 0)];
  known.set(block, { solids, cellCount: block.count, across, clashes: new Int32Array(0) });
}

/**
 * Found once for both `fit` and the writer. No cell may repeat a node. In 2D, a side is an edge.
 */
export function adjacencyOf(mesh: Mesh): Adjacency {
  let [cellCount, sideCount] = [0, 0];
  const solids = placedBlocks(mesh, mesh.dimension).map((placed) => {
    const block = new Solids(placed, cellCount, sideCount);
    cellCount += placed.block.count;
    sideCount = block.sideStart(placed.block.count);
    return block;
  });
  const earlier = known.get(solids[0].block);
  const isSame = earlier?.solids.length === solids.length &&
    earlier.solids.every(({ block }, i) => block === solids[i].block);
  if (isSame) return { ...earlier, solids };
  if (sideCount > LIMITS.count) {
    throw new MeshpipeError(
      `the cells have more sides than the limit of ${withThousands(LIMITS.count)}`,
    );
  }

  const across = new Int32Array(sideCount);
  const heads = new Int32Array(nodeCount(mesh)).fill(-1);
  for (const block of solids) chainSides(block, heads, across);
  const matcher = new ChainMatcher(solids, across, mesh.nodes.xyz);
  const chains = Array.from({ length: CHAINS_AT_ONCE }, () => new IntList());
  for (let first = 0; first < heads.length; first += CHAINS_AT_ONCE) {
    const some = heads.subarray(first, first + CHAINS_AT_ONCE);
    followChains(some, across, chains);
    for (let i = 0; i < some.length; i++) matcher.match(first + i, chains[i]);
  }
  const adjacency = { solids, cellCount, across, clashes: matcher.clashes.toArray() };
  known.set(solids[0].block, adjacency);
  return adjacency;
}

function chainSides(
  { block, walker, firstSide }: Solids,
  heads: Int32Array,
  next: Int32Array,
): void {
  for (let index = 0, side = firstSide; index < block.count; index++) {
    for (let own = 0, count = walker.count(index); own < count; own++, side++) {
      const size = walker.load(index, own);
      const { corners } = walker;
      let least = corners[0];
      for (let k = 1; k < size; k++) least = Math.min(least, corners[k]);
      next[side] = heads[least];
      heads[least] = side;
    }
  }
}

/** Lists the sides of each chain, and uses up `heads`. */
function followChains(heads: Int32Array, next: Int32Array, chains: readonly IntList[]): void {
  for (const chain of chains) chain.length = 0;
  for (let goesOn = true; goesOn;) {
    goesOn = false;
    for (let i = 0; i < heads.length; i++) {
      if (heads[i] < 0) continue;
      chains[i].push(heads[i]);
      heads[i] = next[heads[i]];
      goesOn = true;
    }
  }
}

/**
 * A side's row: the two nodes next to its least, a key for its other nodes, its sense and its cell.
 */
const LOW = 0, HIGH = 1, REST = 2, SENSE = 3, CELL = 4, ROW = 5;

class ChainMatcher {
  readonly clashes = new IntList();
  readonly #rows = new IntList();
  readonly #firstSides: readonly number[];
  #slots = emptySlots(32);

  constructor(
    private readonly solids: readonly Solids[],
    private readonly across: Int32Array,
    private readonly xyz: Float64Array,
  ) {
    this.#firstSides = solids.map(({ firstSide }) => firstSide);
  }

  /** Replaces the links of a node's chain with the cells across. */
  match(node: number, { data: sides, length: count }: IntList): void {
    const { across } = this;
    if (count === 0) return;
    this.#rows.reserve(ROW * count);
    const rows = this.#rows.data;
    // A short loop that only touches each cell lets the processor fetch them all at once.
    for (let i = 0; i < count; i++) rows[ROW * i] = this.#solidsOf(sides[i]).nodeNear(sides[i]);
    for (let i = 0; i < count; i++) this.#describe(sides[i], node, rows, ROW * i);

    const mask = (4 << (31 - Math.clz32(count))) - 1;
    if (mask >= this.#slots.length) this.#slots = emptySlots(mask);
    for (let slot = 0; slot <= mask; slot++) this.#slots[slot] = -1;
    for (let i = 0; i < count; i++) {
      across[sides[i]] = -1;
      const twin = this.#findOrAdd(i, rows, mask);
      if (twin < 0) continue;
      const cell = rows[ROW * i + CELL], other = rows[ROW * twin + CELL];
      if (across[sides[twin]] >= 0) this.#refuse(node, "more than two cells share a face");
      if (cell === other) this.#refuse(node, "a cell has the same face twice");
      across[sides[i]] = other;
      across[sides[twin]] = cell;
      if (rows[ROW * i + SENSE] === rows[ROW * twin + SENSE]) this.clashes.push(sides[twin]);
    }
  }

  #solidsOf(side: number): Solids {
    const { solids } = this;
    return solids[solids.length === 1 ? 0 : lowerBound(this.#firstSides, side + 1) - 1];
  }

  #describe(side: number, node: number, rows: Int32Array, at: number): void {
    const block = this.#solidsOf(side);
    const index = block.indexOfSide(side);
    const size = block.walker.load(index, side - block.sideStart(index));
    const { corners } = block.walker;
    let k = 0;
    while (corners[k] !== node) k++;
    const before = corners[k === 0 ? size - 1 : k - 1];
    const after = corners[k + 1 === size ? 0 : k + 1];
    rows[at + LOW] = Math.min(before, after);
    rows[at + HIGH] = Math.max(before, after);
    // Two larger faces that share two edges are taken for one if their hashes agree as well.
    rows[at + REST] = size <= 3
      ? -1
      : size === 4
      ? corners[k ^ 2]
      : faceHash(corners, size) | 1 << 31;
    rows[at + SENSE] = size === 2 ? k : +(before < after);
    rows[at + CELL] = block.firstCell + index;
  }

  /** The earlier row of the same face, or else -1. */
  #findOrAdd(row: number, rows: Int32Array, mask: number): number {
    const slots = this.#slots;
    const low = rows[ROW * row + LOW], high = rows[ROW * row + HIGH], rest = rows[ROW * row + REST];
    for (let slot = mix(Math.imul(low, 0x9e3779b1) ^ high) & mask;; slot = (slot + 1) & mask) {
      const other = slots[slot];
      if (other < 0) {
        slots[slot] = row;
        return -1;
      }
      const at = ROW * other;
      if (rows[at + LOW] === low && rows[at + HIGH] === high && rows[at + REST] === rest) {
        return other;
      }
    }
  }

  #refuse(node: number, fault: string): never {
    const place = this.xyz.subarray(3 * node, 3 * node + 3).join(" ");
    throw new MeshpipeError(
      `${fault} at the node (${place}), so a face cannot name the one cell on each of its sides`,
    );
  }
}
