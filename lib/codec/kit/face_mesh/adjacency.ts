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
import { SideWalker } from "../../../mesh/topology/sides.ts";
import { IntList } from "../../../mesh/util/int_list.ts";
import { ChainMatcher } from "./chain_matcher.ts";

/** A block of solids, whose cells and sides are numbered on from those of the block before. */
export class Solids {
  readonly block: CellBlock;
  readonly walker: SideWalker;
  /** The number of its first cell in the mesh, where faces count too. */
  readonly start: number;
  /** The nodes, if the cells are plain hexahedra, which have loops of their own. */
  readonly hexahedra: Int32Array | undefined;
  /** The same for plain tetrahedra. */
  readonly tetrahedra: Int32Array | undefined;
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
    this.hexahedra = block.type === "hexa8" ? block.nodes : undefined;
    this.tetrahedra = block.type === "tetra4" ? block.nodes : undefined;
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
  for (const block of solids) {
    if (block.hexahedra) chainHexahedra(block.hexahedra, block.firstSide, heads, across);
    else if (block.tetrahedra) chainTetrahedra(block.tetrahedra, block.firstSide, heads, across);
    else chainSides(block, heads, across);
  }
  const matcher = new ChainMatcher(solids, across, mesh.nodes.xyz);
  const chains = Array.from({ length: CHAINS_AT_ONCE }, () => new IntList());
  const visited = new IntList();
  for (let first = 0; first < heads.length; first += CHAINS_AT_ONCE) {
    const some = heads.subarray(first, first + CHAINS_AT_ONCE);
    followChains(some, across, chains, visited);
    matcher.prefetch(visited);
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
      chain(side, least, heads, next);
    }
  }
}

/** The same, unrolled. The sides are in the order of the cell table. */
function chainHexahedra(
  nodes: Int32Array,
  side: number,
  heads: Int32Array,
  next: Int32Array,
): void {
  const { min } = Math;
  side |= 0;
  for (let at = 0; at < nodes.length; at += 8) {
    const a = nodes[at], b = nodes[at + 1], c = nodes[at + 2], d = nodes[at + 3];
    const e = nodes[at + 4], f = nodes[at + 5], g = nodes[at + 6], h = nodes[at + 7];
    chain(side++, min(a, d, c, b), heads, next);
    chain(side++, min(a, b, f, e), heads, next);
    chain(side++, min(a, e, h, d), heads, next);
    chain(side++, min(b, c, g, f), heads, next);
    chain(side++, min(c, d, h, g), heads, next);
    chain(side++, min(e, f, g, h), heads, next);
  }
}

function chainTetrahedra(
  nodes: Int32Array,
  side: number,
  heads: Int32Array,
  next: Int32Array,
): void {
  const { min } = Math;
  side |= 0;
  for (let at = 0; at < nodes.length; at += 4) {
    const a = nodes[at], b = nodes[at + 1], c = nodes[at + 2], d = nodes[at + 3];
    chain(side++, min(a, c, b), heads, next);
    chain(side++, min(a, b, d), heads, next);
    chain(side++, min(a, d, c), heads, next);
    chain(side++, min(d, b, c), heads, next);
  }
}

function chain(side: number, node: number, heads: Int32Array, next: Int32Array): void {
  next[side] = heads[node];
  heads[node] = side;
}

/** The chain that each of `heads` is in, while they are packed. */
const lanes = new Int32Array(CHAINS_AT_ONCE);

/** Lists the sides of each chain, and all of them in `visited`. It uses up `heads`. */
function followChains(
  heads: Int32Array,
  next: Int32Array,
  chains: readonly IntList[],
  visited: IntList,
): void {
  visited.length = 0;
  for (let i = 0; i < heads.length; i++) chains[lanes[i] = i].length = 0;
  for (let count = heads.length; count > 0;) {
    visited.reserve(count);
    const { data, length } = visited;
    let kept = 0;
    for (let i = 0; i < count; i++) {
      const side = heads[i], lane = lanes[i];
      if (side < 0) continue;
      chains[lane].push(side);
      data[length + kept] = side;
      lanes[kept++] = lane;
    }
    for (let i = 0; i < kept; i++) heads[i] = next[data[length + i]];
    visited.length += count = kept;
  }
}
