/** The part of `connect` that avoids a copy of all cells, for a mesh that has no other user. */

import { withNodes } from "../../mesh/blocks.ts";
import type { CellBlock, Mesh } from "../../mesh/model.ts";
import { IntList } from "../../mesh/util/int_list.ts";
import type { Renumbering } from "../core/index_map.ts";

/** Short calls are compiled sooner than one long loop is. */
const NODES_A_CALL = 8192;

/** Frames share cells, and values at cells' nodes look at them lazily. */
export function canOverwrite({ frames, fields }: Mesh): boolean {
  return !frames && !fields.some(({ on }) => on === "cell-node");
}

/** Gives cells their joined nodes in the arrays that they have, in a way that can be undone. */
export class Overwritten {
  readonly blocks: CellBlock[];
  readonly #from: Int32Array;
  /** For each block, pairs of a position and the node there that went into another. */
  readonly #merged: IntList[];

  constructor(blocks: readonly CellBlock[], { from, to }: Required<Renumbering>) {
    this.#from = from;
    const table = markMerged(from, to);
    this.#merged = blocks.map(({ nodes }) => {
      const merged = new IntList();
      for (let at = 0; at < nodes.length; at += NODES_A_CALL) {
        overwrite(nodes, at, Math.min(nodes.length, at + NODES_A_CALL), table, merged);
      }
      return merged;
    });
    this.blocks = blocks.map((block) => withNodes(block, block.nodes));
  }

  undo(): void {
    for (const [i, { nodes }] of this.blocks.entries()) {
      for (let at = 0; at < nodes.length; at++) nodes[at] = this.#from[nodes[at]];
      const { data, length } = this.#merged[i];
      for (let pair = 0; pair < length; pair += 2) nodes[data[pair]] = data[pair + 1];
    }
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
