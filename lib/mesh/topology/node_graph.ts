/**
 * The graph in which two nodes are neighbours if a cell has both: the pattern of a solver's matrix.
 */

import { nodeCount, placedBlocks } from "../blocks.ts";
import { forEachCell } from "../cell_runs.ts";
import type { Mesh } from "../model.ts";
import { IntList } from "../util/int_list.ts";

/** Node `i` has the neighbours from `offsets[i]` to `offsets[i + 1]`. */
export interface NodeGraph {
  readonly offsets: Int32Array;
  readonly neighbours: Int32Array;
}

/** Nodes are taken in bands of 2 to this power, whose lists fit the processor's cache. */
const BAND_BITS = 10;

/** Room for the neighbours that one round gathers, repeats included. */
const ROUND_VALUES = 1 << 27;

/**
 * Looking up the cells around each node misses the cache at every step in a mesh that is badly
 * numbered, as those that get here are. So each cell's nodes are copied to the bands that they are
 * in.
 */
export function nodeGraph(mesh: Mesh): NodeGraph {
  const count = nodeCount(mesh);
  const blocks = placedBlocks(mesh);
  const bands = (count >> BAND_BITS) + 1;
  const sizes = new Float64Array(bands);
  forEachCell(blocks, (_, nodes, from, to) => {
    for (let k = from; k < to; k++) sizes[nodes[k] >> BAND_BITS] += to - from;
  });
  const builder = new GraphBuilder(count);
  const next = new Int32Array(bands);
  for (let first = 0, last = 0; first < bands; first = last) {
    let total = 0;
    for (; last < bands && (last === first || total + sizes[last] <= ROUND_VALUES); last++) {
      next[last] = total;
      total += sizes[last];
    }
    const rows = new Int32Array(total);
    forEachCell(blocks, (_, nodes, from, to) => {
      for (let k = from; k < to; k++) {
        const band = nodes[k] >> BAND_BITS;
        if (band < first || band >= last) continue;
        let at = next[band];
        rows[at++] = ~nodes[k];
        for (let j = from; j < to; j++) if (j !== k) rows[at++] = nodes[j];
        next[band] = at;
      }
    });
    for (let band = first; band < last; band++) {
      builder.addBand(band << BAND_BITS, rows.subarray(next[band] - sizes[band], next[band]));
    }
  }
  return { offsets: builder.offsets, neighbours: builder.neighbours.toArray() };
}

class GraphBuilder {
  readonly offsets: Int32Array;
  readonly neighbours: IntList;
  /** For each node, one more than the last node that took it as a neighbour. */
  readonly #takenBy: Int32Array;
  #sorted = new Int32Array(0);

  constructor(readonly count: number) {
    this.offsets = new Int32Array(count + 1);
    this.neighbours = new IntList(Math.min(16 * count + 1, ROUND_VALUES));
    this.#takenBy = new Int32Array(count);
  }

  /** In `rows`, the complement of a node of the band is followed by the others of one cell. */
  addBand(firstNode: number, rows: Int32Array): void {
    const size = Math.min(1 << BAND_BITS, this.count - firstNode);
    const ends = new Int32Array(size + 1);
    for (let i = 0, local = 0; i < rows.length; i++) {
      if (rows[i] < 0) local = ~rows[i] - firstNode;
      else ends[local + 1]++;
    }
    for (let local = 1; local < size; local++) ends[local] += ends[local - 1];
    if (this.#sorted.length < rows.length) this.#sorted = new Int32Array(2 * rows.length);
    const [sorted, takenBy] = [this.#sorted, this.#takenBy];
    for (let i = 0, local = 0; i < rows.length; i++) {
      if (rows[i] < 0) local = ~rows[i] - firstNode;
      else sorted[ends[local]++] = rows[i];
    }
    for (let local = 0, at = 0; local < size; local++) {
      const node = firstNode + local;
      takenBy[node] = node + 1;
      for (; at < ends[local]; at++) {
        if (takenBy[sorted[at]] === node + 1) continue;
        takenBy[sorted[at]] = node + 1;
        this.neighbours.push(sorted[at]);
      }
      this.offsets[node + 1] = this.neighbours.length;
    }
  }
}

/**
 * The greatest difference between the positions of two nodes of one cell.
 *
 * @example
 * ```ts
 * import { bandwidth, read } from "../../../mod.ts";
 *
 * console.log(bandwidth(await read("docs/examples/duct.neu")));
 * ```
 */
export function bandwidth(mesh: Mesh): number {
  let widest = 0;
  forEachCell(placedBlocks(mesh), (_, nodes, from, to) => {
    let least = nodes[from];
    let greatest = least;
    for (let k = from + 1; k < to; k++) {
      least = Math.min(least, nodes[k]);
      greatest = Math.max(greatest, nodes[k]);
    }
    if (greatest - least > widest) widest = greatest - least;
  });
  return widest;
}
