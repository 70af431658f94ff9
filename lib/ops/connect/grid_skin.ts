/** The outer sides of joined structured blocks, found from their outlines and not their cells. */

import { placedBlocks } from "../../mesh/blocks.ts";
import type { CellBlock, Mesh } from "../../mesh/model.ts";
import { FaceTable } from "../../mesh/topology/face_table.ts";
import { distinctCorners, SideWalker } from "../../mesh/topology/sides.ts";
import { IntList } from "../../mesh/util/int_list.ts";
import type { Renumbering } from "../core/index_map.ts";
import { type Sheet, sheetsOf, withoutTwins } from "./sheets.ts";

/**
 * The sides that one solid has and no face lies on, once the nodes of `apart` are joined. Undefined
 * unless the solids are structured and meet only at their outlines.
 */
export function gridSkin(apart: Mesh, joining: Required<Renumbering>): CellBlock[] | undefined {
  const sheets = sheetsOf(apart);
  if (!sheets) return undefined;
  const { from, to } = joining;
  const [onOutline, shared] = [new Uint8Array(to.length), new Uint8Array(from.length)];
  for (const sheet of sheets) markNodes(sheet, onOutline);
  if (!markJoined(from, to, onOutline, shared)) return undefined;
  const faces = placedBlocks(apart, 2).map(({ block }) => block);
  for (const { nodes } of faces) for (let i = 0; i < nodes.length; i++) shared[to[nodes[i]]] = 1;

  const single = withoutTwins(sheets, to);
  const quads = new OuterQuads(single.reduce((sum, { rows, count }) => sum + rows * count, 0));
  for (const sheet of single) quads.addSheet(sheet, to, shared);
  for (const block of faces) quads.removeFaces(block, to);
  return quads.blocks();
}

function markNodes({ origin, rows, rowStride, count, stride }: Sheet, marks: Uint8Array): void {
  for (let row = 0; row <= rows; row++) {
    for (let i = 0, node = origin + row * rowStride; i <= count; i++, node += stride) {
      marks[node] = 1;
    }
  }
}

/** Marks the nodes that several became. Returns whether all of those were on an outline. */
function markJoined(
  from: Int32Array,
  to: Int32Array,
  onOutline: Uint8Array,
  shared: Uint8Array,
): boolean {
  for (let node = 0; node < to.length; node++) {
    const first = from[to[node]];
    if (first === node) continue;
    if (!(onOutline[node] & onOutline[first])) return false;
    shared[to[node]] = 1;
  }
  return true;
}

const corners = new Int32Array(4);

/** The quads that were added once. The first node of any other is -1. */
class OuterQuads {
  /** Only the quads that may come again, or be a face. */
  readonly #table = new FaceTable();
  /** Where each of those is in `#nodes`. */
  readonly #starts = new IntList();
  readonly #nodes: Int32Array;
  #end = 0;

  constructor(most: number) {
    this.#nodes = new Int32Array(4 * most);
  }

  addSheet(sheet: Sheet, to: Int32Array, shared: Uint8Array): void {
    const { origin, steps, rows, rowStride, count, stride } = sheet, nodes = this.#nodes;
    for (let row = 0; row < rows; row++) {
      for (let i = 0, least = origin + row * rowStride; i < count; i++, least += stride) {
        let marked = 0;
        for (let k = 0; k < 4; k++) marked += shared[nodes[this.#end + k] = to[least + steps[k]]];
        // Two quads can have an edge of unshared nodes in common, as at the end of a wake cut.
        if (marked < 2 || this.#isNew()) this.#end += 4;
      }
    }
  }

  removeFaces(block: CellBlock, to: Int32Array): void {
    const walker = new SideWalker(block);
    for (let i = 0; i < block.count; i++) {
      const size = walker.loadCell(i), { corners } = walker;
      for (let k = 0; k < size; k++) corners[k] = to[corners[k]];
      this.#remove(this.#table.find(corners, distinctCorners(corners, size)));
    }
  }

  blocks(): CellBlock[] {
    const nodes = this.#nodes.subarray(0, this.#end);
    let end = 0;
    for (let start = 0; start < nodes.length;) {
      const removed = nodes.indexOf(-1, start), stop = removed < 0 ? nodes.length : removed;
      if (stop > start) nodes.copyWithin(end, start, stop);
      end += stop - start;
      start = stop + 4;
    }
    return end > 0 ? [{ type: "quad4", count: end / 4, nodes: nodes.subarray(0, end) }] : [];
  }

  /** Looks up the quad at `#end`, and removes an earlier one like it. */
  #isNew(): boolean {
    for (let k = 0; k < 4; k++) corners[k] = this.#nodes[this.#end + k];
    const size = distinctCorners(corners, 4);
    const quad = size > 2 ? this.#table.add(corners, size) : -1;
    const isNew = quad === this.#starts.length;
    if (isNew) this.#starts.push(this.#end);
    else this.#remove(quad);
    return isNew;
  }

  #remove(quad: number): void {
    if (quad >= 0) this.#nodes[this.#starts.data[quad]] = -1;
  }
}
