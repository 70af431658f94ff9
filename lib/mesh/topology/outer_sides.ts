/**
 * Finds the sides that only one cell has. A side that two cells share cancels when hashes are
 * combined by XOR, so only the few near the boundary ever enter a table.
 */

import { blockFinder, isFixed, nodeCount, placedBlocks } from "../blocks.ts";
import { CellCollector, type CollectedCells } from "../cell_collector.ts";
import { cellInfo, sideTypeOf } from "../cell_types.ts";
import type { CellBlock, FixedBlock, FixedCellType, Mesh, Range } from "../model.ts";
import { sideCells } from "../reference_cell.ts";
import { mix } from "../util/hash.ts";
import { IntList } from "../util/int_list.ts";
import { inShortCalls } from "../util/short_calls.ts";
import { visitMarkedSides } from "./face_owners.ts";
import { faceHash, FaceTable } from "./face_table.ts";
import { distinctCorners, SideWalker } from "./sides.ts";

/** Pairs of a cell and one of its sides. */
export interface Sides {
  readonly cells: Int32Array;
  readonly sides: Int32Array;
}

type CornerVisitor = (corners: Int32Array, size: number) => void;

function visitSides(block: CellBlock, dimension: number, visit: CornerVisitor): void {
  const walker = new SideWalker(block);
  for (let i = 0; i < block.count; i++) {
    for (let side = 0, count = walker.count(i); side < count; side++) {
      const loaded = walker.load(i, side);
      const size = distinctCorners(walker.corners, loaded);
      if (size >= dimension) visit(walker.corners, size);
    }
  }
}

function visitCells(mesh: Mesh, dimension: number, visit: CornerVisitor): void {
  for (const { block } of placedBlocks(mesh, dimension)) {
    const walker = new SideWalker(block);
    for (let i = 0; i < block.count; i++) {
      const loaded = walker.loadCell(i);
      visit(walker.corners, distinctCorners(walker.corners, loaded));
    }
  }
}

/** `hashSides` unrolled for tetrahedra, which most large meshes are made of. */
function hashTetrahedra(nodes: Int32Array, checksums: Int32Array | undefined): number {
  let total = 0;
  for (let at = 0; at < nodes.length; at += 4) {
    const a = mix(nodes[at]),
      b = mix(nodes[at + 1]),
      c = mix(nodes[at + 2]),
      d = mix(nodes[at + 3]);
    const all = (a + b + c + d) | 0;
    // Each is the side opposite one corner.
    const p = mix((all - a) | 0), q = mix((all - b) | 0);
    const r = mix((all - c) | 0), s = mix((all - d) | 0);
    const sum = p ^ q ^ r ^ s;
    total ^= sum;
    if (!checksums) continue;
    checksums[nodes[at]] ^= (sum ^ p) | 1;
    checksums[nodes[at + 1]] ^= (sum ^ q) | 1;
    checksums[nodes[at + 2]] ^= (sum ^ r) | 1;
    checksums[nodes[at + 3]] ^= (sum ^ s) | 1;
  }
  return total;
}

/** The same for hexahedra. One that repeats a node on a side goes to `onCollapsed` instead. */
function hashHexahedra(
  nodes: Int32Array,
  start: number,
  end: number,
  checksums: Int32Array | undefined,
  onCollapsed: (index: number, side: number) => void,
): number {
  let total = 0;
  for (let at = start | 0; at < end; at += 8) {
    const a = mix(nodes[at]), b = mix(nodes[at + 1]);
    const c = mix(nodes[at + 2]), d = mix(nodes[at + 3]);
    const e = mix(nodes[at + 4]), f = mix(nodes[at + 5]);
    const g = mix(nodes[at + 6]), h = mix(nodes[at + 7]);
    if (
      a === b || b === c || c === d || d === a || e === f || f === g || g === h || h === e ||
      a === e || b === f || c === g || d === h || a === c || b === d || e === g || f === h ||
      a === f || b === e || b === g || c === f || c === h || d === g || d === e || a === h
    ) {
      for (let side = 0; side < 6; side++) onCollapsed(at >> 3, side);
      continue;
    }
    const bottom = mix((a + b + c + d) | 0), top = mix((e + f + g + h) | 0);
    const front = mix((a + b + f + e) | 0), back = mix((d + c + g + h) | 0);
    const left = mix((a + d + h + e) | 0), right = mix((b + c + g + f) | 0);
    total ^= bottom ^ top ^ front ^ back ^ left ^ right;
    if (!checksums) continue;
    checksums[nodes[at]] ^= (bottom ^ front ^ left) | 1;
    checksums[nodes[at + 1]] ^= (bottom ^ front ^ right) | 1;
    checksums[nodes[at + 2]] ^= (bottom ^ back ^ right) | 1;
    checksums[nodes[at + 3]] ^= (bottom ^ back ^ left) | 1;
    checksums[nodes[at + 4]] ^= (top ^ front ^ left) | 1;
    checksums[nodes[at + 5]] ^= (top ^ front ^ right) | 1;
    checksums[nodes[at + 6]] ^= (top ^ back ^ right) | 1;
    checksums[nodes[at + 7]] ^= (top ^ back ^ left) | 1;
  }
  return total;
}

/**
 * Returns the XOR of `faceHash` over a block's sides, and XORs each into its corners' `checksums`
 * if there are any. Each node is mixed once a cell, and only a collapsed side takes the long way.
 */
function hashSides(block: CellBlock, dimension: number, checksums?: Int32Array): number {
  let total = 0;
  const add: CornerVisitor = (corners, size) => {
    const hash = faceHash(corners, size);
    total ^= hash;
    for (let k = 0; checksums && k < size; k++) checksums[corners[k]] ^= hash | 1;
  };
  if (!isFixed(block) || dimension < 3) visitSides(block, dimension, add);
  else if (block.type === "tetra4") {
    // Short calls are compiled sooner than one long loop is.
    for (let at = 0; at < block.nodes.length; at += 4096) {
      total ^= hashTetrahedra(block.nodes.subarray(at, at + 4096), checksums);
    }
  } else {
    const walker = new SideWalker(block);
    const onCollapsed = (index: number, side: number): void => {
      const size = distinctCorners(walker.corners, walker.load(index, side));
      if (size >= dimension) add(walker.corners, size);
    };
    // Kept apart from `total`, which `onCollapsed` changes meanwhile.
    let ofWhole = 0;
    if (block.type === "hexa8") {
      inShortCalls(block.nodes.length, 8, (start, end) => {
        ofWhole ^= hashHexahedra(block.nodes, start, end, checksums, onCollapsed);
      });
    } else ofWhole = hashSolids(block, checksums, onCollapsed);
    total ^= ofWhole;
  }
  return total;
}

function hashSolids(
  { type, count, nodes }: FixedBlock,
  checksums: Int32Array | undefined,
  onCollapsed: (index: number, side: number) => void,
): number {
  const { sides, corners: { length: cornerCount }, nodeCount: width } = cellInfo(type);
  // A triangle's fourth corner is an extra one, whose mix is 0.
  const table = Int32Array.from(sides.flatMap(([a, b, c, d = cornerCount]) => [a, b, c, d]));
  const [mixes, sums] = [new Int32Array(cornerCount + 1), new Int32Array(cornerCount + 1)];
  let total = 0;
  for (let index = 0, start = 0; index < count; index++, start += width) {
    for (let k = 0; k < cornerCount; k++) mixes[k] = mix(nodes[start + k]);
    for (let at = 0; at < table.length; at += 4) {
      const a = mixes[table[at]],
        b = mixes[table[at + 1]],
        c = mixes[table[at + 2]],
        d = mixes[table[at + 3]];
      if (a === b || b === c || c === d || d === a || a === c) {
        onCollapsed(index, at / 4);
        continue;
      }
      const hash = mix((a + b + c + d) | 0);
      total ^= hash;
      if (checksums) { for (let k = at; k < at + 4; k++) sums[table[k]] ^= hash | 1; }
    }
    for (let k = 0; checksums && k < cornerCount; k++) {
      checksums[nodes[start + k]] ^= sums[k];
      sums[k] = 0;
    }
  }
  return total;
}

/** An odd factor, so that a product of them loses no bits. It costs half of what `mix` does. */
function factorOf(node: number): number {
  const spread = Math.imul(node + 1, 0x7feb352d);
  return (spread ^ (spread >>> 15)) | 1;
}

/** The XOR, over some triangles, of the product of their corners' factors. */
function multiplyTriangles(nodes: Int32Array, start: number, end: number): number {
  let total = 0;
  for (let at = start | 0; at < end; at += 3) {
    const edge = Math.imul(factorOf(nodes[at]), factorOf(nodes[at + 1]));
    total ^= Math.imul(edge, factorOf(nodes[at + 2]));
  }
  return total;
}

/** The same over the sides of some tetrahedra. */
function multiplyTetrahedra(nodes: Int32Array, start: number, end: number): number {
  let total = 0;
  for (let at = start | 0; at < end; at += 4) {
    const a = factorOf(nodes[at]), b = factorOf(nodes[at + 1]);
    const c = factorOf(nodes[at + 2]), d = factorOf(nodes[at + 3]);
    const ab = Math.imul(a, b), cd = Math.imul(c, d);
    total ^= Math.imul(ab, c) ^ Math.imul(ab, d) ^ Math.imul(cd, a) ^ Math.imul(cd, b);
  }
  return total;
}

/** Whether the face cells are exactly the outer sides. It errs once in 2^31 open meshes. */
function isClosed(mesh: Mesh, dimension: number): boolean {
  if (placedBlocks(mesh, dimension - 1).length === 0) return false;
  let checksum = 0;
  const blocks = [dimension, dimension - 1].flatMap((one) => placedBlocks(mesh, one));
  if (blocks.every(({ block: { type } }) => type === "tetra4" || type === "triangle3")) {
    for (const { block: { type, nodes } } of blocks) {
      const [width, multiply] = type === "tetra4"
        ? [4, multiplyTetrahedra]
        : [3, multiplyTriangles];
      inShortCalls(nodes.length, width, (start, end) => checksum ^= multiply(nodes, start, end));
    }
    return checksum === 0;
  }
  for (const { block } of placedBlocks(mesh, dimension)) checksum ^= hashSides(block, dimension);
  visitCells(mesh, dimension - 1, (corners, size) => checksum ^= faceHash(corners, size));
  return checksum === 0;
}

/** The outer sides of the cells of a dimension, all or only those that no face cell lies on. */
export function findOuterSides(mesh: Mesh, dimension: number, which: "all" | "unlisted"): Sides {
  const [cells, sides] = [new IntList(), new IntList()];
  if (which === "unlisted" && isClosed(mesh, dimension)) {
    return { cells: cells.toArray(), sides: sides.toArray() };
  }
  const checksums = new Int32Array(nodeCount(mesh));
  for (const { block } of placedBlocks(mesh, dimension)) hashSides(block, dimension, checksums);
  const marked = new Uint8Array(checksums.length);
  for (let node = 0; node < marked.length; node++) marked[node] = +(checksums[node] !== 0);

  const table = new FaceTable();
  // One corner may be unmarked, so that a checksum that cancels by chance hides nothing.
  visitMarkedSides(mesh, dimension, { marked, slack: 1 }, (cell, side, corners, size) => {
    const face = table.add(corners, size);
    if (face < cells.length) cells.data[face] = -1;
    else {
      cells.push(cell);
      sides.push(side);
    }
  });
  if (which === "unlisted") {
    visitCells(mesh, dimension - 1, (corners, size) => {
      const face = table.find(corners, size);
      if (face >= 0) cells.data[face] = -1;
    });
  }
  return {
    cells: cells.toArray().filter((cell) => cell >= 0),
    sides: sides.toArray().filter((_, face) => cells.data[face] >= 0),
  };
}

/** Makes a cell of each side, pointing out of the cell that it is a side of. */
export function sidesAsCells(mesh: Mesh, pairs: Sides): CollectedCells {
  const { cells, sides } = pairs;
  const collector = new CellCollector(cells.length);
  const blockOf = blockFinder(mesh);
  const walkers = new Map(mesh.blocks.map((block) => [block, new SideWalker(block)]));
  inShortCalls(cells.length, 1, (from, to) => {
    while (from < to) {
      const placed = blockOf(cells[from]), { block, start } = placed;
      if (isFixed(block)) {
        from = collectRun(block, placed, pairs, from, to, collector);
        continue;
      }
      const walker = walkers.get(block) as SideWalker;
      const size = walker.load(cells[from] - start, sides[from++]);
      collector.add(sideTypeOf(size) as FixedCellType | "polygon", walker.corners, size);
    }
  });
  return collector.finish();
}

/**
 * Copies the sides from `from` for as long as they are of one block and one type, so that the
 * processor waits for many cells at once. Returns how far it got.
 */
function collectRun(
  { type: cellType, nodes }: FixedBlock,
  { start, end }: Range,
  { cells, sides }: Sides,
  from: number,
  to: number,
  collector: CellCollector,
): number {
  const table = sideCells(cellType), { type } = table[sides[from]];
  let stop = from + 1;
  while (
    stop < to && cells[stop] >= start && cells[stop] < end && table[sides[stop]].type === type
  ) stop++;
  let at = collector.reserve(type, stop - from);
  const out = collector.nodes, width = cellInfo(cellType).nodeCount;
  for (let i = from; i < stop; i++) {
    const local = table[sides[i]].nodes, first = (cells[i] - start) * width;
    for (let k = 0; k < local.length; k++) out[at++] = nodes[first + local[k]];
  }
  return stop;
}
