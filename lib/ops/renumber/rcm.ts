/** The reverse Cuthill-McKee order, which narrows the band of a solver's matrix. */

import { extent } from "../../mesh/ids.ts";
import { listMembers } from "../../mesh/members.ts";
import type { NodeGraph } from "../../mesh/topology/node_graph.ts";
import { sortByKey } from "../../mesh/util/counting_sort.ts";

/** The start of each component is sought in at most this many sweeps. */
const MOST_SWEEPS = 4;

interface Sweep {
  readonly size: number;
  readonly bandwidth: number;
  readonly depth: number;
  /** Of the nodes farthest from the start, the one with the fewest neighbours. */
  readonly farthest: number;
}

/** For each new node, the old one; and the bandwidth that this gives. */
export function rcmOrder(graph: NodeGraph): { order: Int32Array; bandwidth: number } {
  const sweeper = new Sweeper(graph);
  const { degrees } = sweeper;
  const count = degrees.length;
  const order = new Int32Array(count);
  const all = listMembers({ start: 0, end: count });
  let placed = 0;
  let bandwidth = 0;
  for (const seed of sortByKey(all, degrees, Math.max(0, extent(degrees)[1]) + 1)) {
    if (sweeper.hasReached(seed)) continue;
    const best = sweepComponent(sweeper, seed, order.subarray(placed));
    placed += best.size;
    bandwidth = Math.max(bandwidth, best.bandwidth);
  }
  return { order: order.reverse(), bandwidth };
}

/**
 * Walks toward an end of the component, as George and Liu do, and keeps the narrowest order seen.
 */
function sweepComponent(sweeper: Sweeper, seed: number, order: Int32Array): Sweep {
  let best = sweeper.sweep(seed);
  order.set(sweeper.queue.subarray(0, best.size));
  for (let sweeps = 1, last = best; sweeps < MOST_SWEEPS && best.size > 2; sweeps++) {
    const next = sweeper.sweep(last.farthest);
    if (next.bandwidth < best.bandwidth) order.set(sweeper.queue.subarray(0, (best = next).size));
    if (next.depth <= last.depth) break;
    last = next;
  }
  return best;
}

class Sweeper {
  readonly degrees: Int32Array;
  /** The order of the last sweep. */
  readonly queue: Int32Array;
  /** 0 where no sweep has been; 1 and 2 alternate, to tell the present sweep from the one before. */
  readonly #reached: Uint8Array;

  constructor(readonly graph: NodeGraph) {
    const { offsets } = graph;
    const count = offsets.length - 1;
    this.degrees = new Int32Array(count);
    for (let node = 0; node < count; node++) this.degrees[node] = offsets[node + 1] - offsets[node];
    this.queue = new Int32Array(count);
    this.#reached = new Uint8Array(count);
  }

  hasReached(node: number): boolean {
    return this.#reached[node] !== 0;
  }

  /** Breadth first, taking each node's new neighbours by rising degree. */
  sweep(start: number): Sweep {
    const { queue, degrees, graph: { offsets, neighbours } } = this;
    const reached = this.#reached;
    const mark = reached[start] = reached[start] === 1 ? 2 : 1;
    queue[0] = start;
    let [size, levelEnd, depth, bandwidth, farthest] = [1, 1, 0, 0, start];
    for (let head = 0; head < size; head++) {
      const node = queue[head];
      if (head === levelEnd) {
        levelEnd = size;
        depth++;
        farthest = node;
      } else if (degrees[node] < degrees[farthest]) farthest = node;
      const first = size;
      for (let k = offsets[node], end = offsets[node + 1]; k < end; k++) {
        if (reached[neighbours[k]] === mark) continue;
        reached[neighbours[k]] = mark;
        queue[size++] = neighbours[k];
      }
      this.#sortByDegree(first, size);
      if (size > first) bandwidth = Math.max(bandwidth, size - 1 - head);
    }
    return { size, bandwidth, depth, farthest };
  }

  #sortByDegree(start: number, end: number): void {
    const { queue, degrees } = this;
    // Insertion suits the usual handful, but not the hub of a fan.
    if (end - start > 64) queue.subarray(start, end).sort((a, b) => degrees[a] - degrees[b]);
    for (let i = start + 1; i < end; i++) {
      const node = queue[i];
      let at = i;
      for (; at > start && degrees[queue[at - 1]] > degrees[node]; at--) queue[at] = queue[at - 1];
      queue[at] = node;
    }
  }
}
