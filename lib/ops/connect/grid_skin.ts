/** The outer sides of joined structured blocks, found from their outlines and not their cells. */

import { isFixed, placedBlocks } from "../../mesh/blocks.ts";
import { cellInfo } from "../../mesh/cell_types.ts";
import { stridesOf } from "../../mesh/grids.ts";
import type { CellBlock, Grid, Mesh } from "../../mesh/model.ts";
import { cornerSteps } from "../../mesh/structured.ts";
import { faceHash, FaceTable } from "../../mesh/topology/face_table.ts";
import { distinctCorners, SideWalker } from "../../mesh/topology/sides.ts";
import { mix } from "../../mesh/util/hash.ts";
import { IntList } from "../../mesh/util/int_list.ts";
import type { Renumbering } from "../core/index_map.ts";

/** One of the six sides of a block, as rows of quads. */
interface Sheet {
  /** The first node of the cell behind the first quad, and the steps from it to the corners. */
  readonly origin: number;
  readonly steps: Int32Array;
  readonly rows: number;
  readonly rowStride: number;
  readonly count: number;
  readonly stride: number;
}

/**
 * The sides that one solid has and no face lies on, once the nodes of `apart` are joined. Undefined
 * unless the solids are structured and meet only at their outlines.
 */
export function gridSkin(apart: Mesh, joining: Required<Renumbering>): CellBlock[] | undefined {
  const sheets = sheetsOf(apart);
  if (!sheets) return undefined;
  const { from, to } = joining;
  const [checksums, onOutline] = [new Int32Array(from.length), new Uint8Array(to.length)];
  for (const sheet of sheets) hashSheet(sheet, to, checksums, onOutline);
  if (!joinsOnlyMarked(from, to, onOutline)) return undefined;

  const quads = new OuterQuads(countNonzero(checksums));
  for (const sheet of sheets) quads.addSheet(sheet, to, checksums);
  for (const { block } of placedBlocks(apart, 2)) quads.removeFaces(block, to);
  return quads.blocks();
}

/** In a block one cell thick, an inner side has only nodes of the outline, and may be another's. */
function sheetsOf(mesh: Mesh): Sheet[] | undefined {
  const sheets: Sheet[] = [];
  for (const { block } of placedBlocks(mesh, 3)) {
    const [grid, steps] = [isFixed(block) && block.grid, cornerSteps(block)];
    if (!grid || !steps || grid.size.some((nodes) => nodes < 3)) return undefined;
    for (const side of cellInfo("hexa8").sides) {
      sheets.push(sheetOf(grid, side.map((corner) => steps[corner])));
    }
  }
  return sheets.length > 0 ? sheets : undefined;
}

function sheetOf({ size, firstNode }: Grid, steps: number[]): Sheet {
  const strides = stridesOf(size);
  const along = (step: number, axis: number) => Math.floor(step / strides[axis]) % size[axis];
  const normal = size.findIndex((_, axis) => along(steps[0], axis) === along(steps[2], axis));
  const [u, v] = [0, 1, 2].filter((axis) => axis !== normal);
  return {
    origin: firstNode + along(steps[0], normal) * (size[normal] - 2) * strides[normal],
    steps: Int32Array.from(steps),
    rows: size[v] - 1,
    rowStride: strides[v],
    count: size[u] - 1,
    stride: strides[u],
  };
}

const corners = new Int32Array(4);

/** XORs each quad's `faceHash` into its corners' checksums, so that shared ones cancel. */
function hashSheet(
  { origin, steps, rows, rowStride, count, stride }: Sheet,
  to: Int32Array,
  checksums: Int32Array,
  onOutline: Uint8Array,
): void {
  for (let row = 0; row < rows; row++) {
    for (let i = 0, cell = origin + row * rowStride; i < count; i++, cell += stride) {
      const p = cell + steps[0], q = cell + steps[1], r = cell + steps[2], s = cell + steps[3];
      onOutline[p] =
        onOutline[q] =
        onOutline[r] =
        onOutline[s] =
          1;
      const a = to[p], b = to[q], c = to[r], d = to[s];
      if (a === b || b === c || c === d || d === a) hashCollapsed([a, b, c, d], checksums);
      else {
        const hash = mix((mix(a) + mix(b) + mix(c) + mix(d)) | 0) | 1;
        checksums[a] ^= hash;
        checksums[b] ^= hash;
        checksums[c] ^= hash;
        checksums[d] ^= hash;
      }
    }
  }
}

function hashCollapsed(nodes: number[], checksums: Int32Array): void {
  corners.set(nodes);
  const size = distinctCorners(corners, 4);
  const hash = faceHash(corners, size) | 1;
  for (let k = 0; size > 2 && k < size; k++) checksums[corners[k]] ^= hash;
}

function joinsOnlyMarked(from: Int32Array, to: Int32Array, marked: Uint8Array): boolean {
  for (let node = 0; node < to.length; node++) {
    const first = from[to[node]];
    if (first !== node && !(marked[node] & marked[first])) return false;
  }
  return true;
}

function countNonzero(values: Int32Array): number {
  let count = 0;
  for (let i = 0; i < values.length; i++) count += +(values[i] !== 0);
  return count;
}

/** The quads that were added once. The first node of any other is -1. */
class OuterQuads {
  readonly #table: FaceTable;
  readonly #nodes: IntList;

  /** A surface has about as many quads as nodes. */
  constructor(nodeCount: number) {
    const expected = 64 + Math.ceil(1.1 * nodeCount);
    this.#table = new FaceTable(expected);
    this.#nodes = new IntList(4 * expected);
  }

  addSheet(sheet: Sheet, to: Int32Array, checksums: Int32Array): void {
    const { origin, steps, rows, rowStride, count, stride } = sheet;
    for (let row = 0; row < rows; row++) {
      for (let i = 0, cell = origin + row * rowStride; i < count; i++, cell += stride) {
        let unmarked = 0;
        for (let k = 0; k < 4; k++) {
          unmarked += +(checksums[corners[k] = to[cell + steps[k]]] === 0);
        }
        // One corner may be unmarked, so that a checksum that cancels by chance hides nothing.
        if (unmarked <= 1) this.#add();
      }
    }
  }

  removeFaces(block: CellBlock, to: Int32Array): void {
    const walker = new SideWalker(block);
    for (let i = 0; i < block.count; i++) {
      const size = walker.loadCell(i), { corners } = walker;
      for (let k = 0; k < size; k++) corners[k] = to[corners[k]];
      const quad = this.#table.find(corners, distinctCorners(corners, size));
      if (quad >= 0) this.#nodes.data[4 * quad] = -1;
    }
  }

  blocks(): CellBlock[] {
    const { data, length } = this.#nodes;
    let end = 0;
    for (let at = 0; at < length; at += 4) {
      if (data[at] >= 0) { for (let k = 0; k < 4; k++) data[end++] = data[at + k]; }
    }
    return end > 0 ? [{ type: "quad4", count: end / 4, nodes: data.subarray(0, end) }] : [];
  }

  #add(): void {
    const nodes = this.#nodes, known = this.#table.size;
    nodes.pushAll(corners, 4);
    const size = distinctCorners(corners, 4);
    const quad = size > 2 ? this.#table.add(corners, size) : -1;
    if (quad === known) return;
    nodes.length -= 4;
    if (quad >= 0) nodes.data[4 * quad] = -1;
  }
}
