/** The part of `connect` that avoids a copy of all cells and nodes, for a mesh that has no other user. */

import { withNodes } from "../../mesh/blocks.ts";
import { lowerBound } from "../../mesh/members.ts";
import type { CellBlock, Mesh } from "../../mesh/model.ts";
import { relabelledGrid } from "../../mesh/structured.ts";
import { IntList } from "../../mesh/util/int_list.ts";
import { inShortCalls } from "../../mesh/util/short_calls.ts";
import type { Renumbering } from "../core/index_map.ts";

/** Short calls are compiled sooner than one long loop is. */
const NODES_A_CALL = 8192;

/** Frames share cells, and values at cells' nodes look at them lazily. */
export function canOverwrite({ frames, fields }: Mesh): boolean {
  return !frames && !fields.some(({ on }) => on === "cell-node");
}

/** Joins nodes in the arrays that the mesh has, in a way that can be undone. */
export class Overwritten {
  readonly blocks: CellBlock[];
  /** The coordinates of the joined nodes, if they could take the place of the others. */
  readonly xyz: Float64Array | undefined;
  readonly #joining: Required<Renumbering>;
  /** Each overwritten list of nodes, with pairs of a position and the node there that merged. */
  readonly #merged = new Map<Int32Array, IntList>();
  readonly #allXyz: Float64Array;
  /** The coordinates of the nodes that merged. */
  readonly #dropped: Float64Array;

  constructor({ blocks, nodes: { xyz }, motion }: Mesh, joining: Required<Renumbering>) {
    const { from, to } = this.#joining = joining;
    let table: Int32Array | undefined;
    this.blocks = blocks.map((block) => {
      const made = relabelledGrid(block, to);
      if (made) return withNodes(block, made);
      const { nodes } = block, merged = new IntList();
      table ??= markMerged(from, to);
      for (let at = 0; at < nodes.length; at += NODES_A_CALL) {
        overwrite(nodes, at, Math.min(nodes.length, at + NODES_A_CALL), table, merged);
      }
      this.#merged.set(nodes, merged);
      return withNodes(block, nodes);
    });
    this.#allXyz = xyz;
    const canMove = !motion && isAscending(from);
    this.#dropped = new Float64Array(canMove ? xyz.length - 3 * from.length : 0);
    if (!canMove) return;
    inShortCalls(to.length, 1, (start, end) => closeUp(xyz, start, end, from, this.#dropped));
    this.xyz = xyz.subarray(0, 3 * from.length);
  }

  undo(): void {
    const { from, to } = this.#joining;
    for (const [nodes, { data, length }] of this.#merged) {
      for (let at = 0; at < nodes.length; at++) nodes[at] = from[nodes[at]];
      for (let pair = 0; pair < length; pair += 2) nodes[data[pair]] = data[pair + 1];
    }
    if (!this.xyz) return;
    const xyz = this.#allXyz, dropped = this.#dropped;
    for (let node = to.length - 1, left = dropped.length; node >= 0; node--) {
      const isKept = from[to[node]] === node;
      for (let axis = 2; axis >= 0; axis--) {
        xyz[3 * node + axis] = isKept ? xyz[3 * to[node] + axis] : dropped[--left];
      }
    }
  }
}

function isAscending(values: Int32Array): boolean {
  for (let i = 1; i < values.length; i++) if (values[i] < values[i - 1]) return false;
  return true;
}

/** Moves the nodes that stay toward the start of `xyz`, and the others to `dropped`. */
function closeUp(
  xyz: Float64Array,
  start: number,
  end: number,
  from: Int32Array,
  dropped: Float64Array,
): void {
  for (let node = start | 0, kept = lowerBound(from, start) | 0; node < end; node++) {
    const isKept = kept < from.length && from[kept] === node;
    const out = isKept ? xyz : dropped, at = 3 * (isKept ? kept++ : node - kept);
    out[at] = xyz[3 * node];
    out[at + 1] = xyz[3 * node + 1];
    out[at + 2] = xyz[3 * node + 2];
  }
}

/** `to`, with the bits inverted for each node that `from` does not lead back to. */
function markMerged(from: Int32Array, to: Int32Array): Int32Array {
  const table = new Int32Array(to.length);
  for (let node = 0; node < to.length; node++) {
    table[node] = from[to[node]] === node ? to[node] : ~to[node];
  }
  return table;
}

function overwrite(
  nodes: Int32Array,
  start: number,
  end: number,
  table: Int32Array,
  merged: IntList,
): void {
  for (let at = start | 0; at < end; at++) {
    let node = table[nodes[at]];
    if (node < 0) {
      merged.push(at);
      merged.push(nodes[at]);
      node = ~node;
    }
    nodes[at] = node;
  }
}
