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
  /** Each overwritten run of nodes, with pairs of a position and the node there that merged. */
  readonly #merged: { nodes: Int32Array; pairs: Int32Array }[] = [];
  readonly #allXyz: Float64Array;
  /** Where a node that merged had -0, which is all that equal coordinates can differ by. */
  readonly #negativeZeros = new IntList();

  constructor({ blocks, nodes: { xyz }, motion }: Mesh, joining: Required<Renumbering>) {
    const { from, to } = this.#joining = joining;
    let table: Int32Array | undefined;
    const pairs = new Int32Array(2 * NODES_A_CALL);
    this.blocks = blocks.map((block) => {
      const made = relabelledGrid(block, to);
      if (made) return made;
      const { nodes } = block;
      table ??= markMerged(from, to);
      for (let at = 0; at < nodes.length; at += NODES_A_CALL) {
        const run = nodes.subarray(at, at + NODES_A_CALL);
        this.#merged.push({ nodes: run, pairs: pairs.slice(0, overwrite(run, table, pairs)) });
      }
      return withNodes(block, nodes);
    });
    this.#allXyz = xyz;
    if (motion || !isAscending(from)) return;
    inShortCalls(to.length, 1, (start, end) => closeUp(xyz, start, end, from, this.#negativeZeros));
    this.xyz = xyz.subarray(0, 3 * from.length);
  }

  /** Only for nodes that were each joined to an earlier one with equal coordinates. */
  undo(): void {
    const { from, to } = this.#joining;
    for (const { nodes, pairs } of this.#merged) {
      for (let at = 0; at < nodes.length; at++) nodes[at] = from[nodes[at]];
      for (let pair = 0; pair < pairs.length; pair += 2) nodes[pairs[pair]] = pairs[pair + 1];
    }
    if (!this.xyz) return;
    const xyz = this.#allXyz;
    for (let node = to.length - 1; node >= 0; node--) {
      // Adding -0 changes nothing, and adding 0 makes a zero positive.
      const zero = from[to[node]] === node ? -0 : 0;
      for (let axis = 0; axis < 3; axis++) xyz[3 * node + axis] = xyz[3 * to[node] + axis] + zero;
    }
    for (const at of this.#negativeZeros.toArray()) xyz[at] = -0;
  }
}

function isAscending(values: Int32Array): boolean {
  for (let i = 1; i < values.length; i++) if (values[i] < values[i - 1]) return false;
  return true;
}

/** Moves the nodes that stay toward the start of `xyz`. */
function closeUp(
  xyz: Float64Array,
  start: number,
  end: number,
  from: Int32Array,
  negativeZeros: IntList,
): void {
  for (let node = start | 0, kept = lowerBound(from, start) | 0; node < end; node++) {
    if (kept < from.length && from[kept] === node) {
      const at = 3 * kept++;
      xyz[at] = xyz[3 * node];
      xyz[at + 1] = xyz[3 * node + 1];
      xyz[at + 2] = xyz[3 * node + 2];
      continue;
    }
    for (let at = 3 * node; at < 3 * node + 3; at++) {
      if (Object.is(xyz[at], -0)) negativeZeros.push(at);
    }
  }
}

/** `to`, with the bits inverted for each node that `from` does not lead back to. */
function markMerged(from: Int32Array, to: Int32Array): Int32Array {
  const table = new Int32Array(to.length);
  inShortCalls(to.length, 1, (start, end) => {
    for (let node = start | 0; node < end; node++) {
      table[node] = from[to[node]] === node ? to[node] : ~to[node];
    }
  });
  return table;
}

/** The nodes that were overwritten last, one for each bit of a word. */
const latest = new Int32Array(32);

/** Returns how much of `pairs` it filled. A branch at each node would often be mispredicted. */
function overwrite(nodes: Int32Array, table: Int32Array, pairs: Int32Array): number {
  const olds = latest;
  let filled = 0;
  for (let start = 0; start < nodes.length; start += 32) {
    let merged = 0;
    for (let k = 0, size = Math.min(32, nodes.length - start); k < size; k++) {
      const entry = table[olds[k] = nodes[start + k]];
      nodes[start + k] = entry ^ (entry >> 31);
      merged |= (entry >>> 31) << k;
    }
    while (merged !== 0) {
      const k = 31 - Math.clz32(merged);
      merged ^= 1 << k;
      pairs[filled++] = start + k;
      pairs[filled++] = olds[k];
    }
  }
  return filled;
}
