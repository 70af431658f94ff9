/** Each triangle has its own three corners, and those with equal coordinates are one node. */

import { createMesh, type Mesh } from "../../mesh/model.ts";
import { emptySlots, halvesOf, hashPoints } from "../../mesh/util/hash.ts";

/** Few enough to stay in the processor's cache. */
export const BATCH_TRIANGLES = 256;

/** Joins corners as they are read, so that only the nodes are ever in memory. */
export class CornerJoiner {
  /** Where the next triangles go, with nine numbers each. */
  readonly batch: Float64Array = new Float64Array(9 * BATCH_TRIANGLES);
  triangleCount = 0;
  readonly #xyz: Float64Array;
  readonly #nodes: Int32Array;
  readonly #hashes = new Int32Array(3 * BATCH_TRIANGLES);
  #nodeCount = 0;
  /** A node in the low bits, and some of its hash above, so most probes touch no coordinates. */
  #slots: Int32Array;

  constructor(mostTriangles: number, likelyTriangles: number = mostTriangles) {
    // Memory that is never touched costs nothing.
    this.#xyz = new Float64Array(9 * mostTriangles);
    this.#nodes = new Int32Array(3 * mostTriangles);
    // A closed surface has half as many nodes as triangles.
    this.#slots = emptySlots(Math.max(likelyTriangles / 2, this.#hashes.length));
  }

  /** Takes the first `count` triangles of the batch. */
  add(count: number): void {
    if (this.#nodeCount + 3 * count > 0.75 * this.#slots.length) this.#grow();
    this.#number(this.batch.subarray(0, 9 * count), this.#nodes, 3 * this.triangleCount);
    this.triangleCount += count;
  }

  mesh(): Mesh {
    const count = this.triangleCount;
    // Copies, since the mesh would otherwise hold on to all the room that was left over.
    const nodes = 3 * count < this.#nodes.length ? this.#nodes.slice(0, 3 * count) : this.#nodes;
    return createMesh({
      nodes: { xyz: this.#xyz.slice(0, 3 * this.#nodeCount) },
      blocks: count > 0 ? [{ type: "triangle3", count, nodes }] : [],
    });
  }

  /** The nodes all differ, so each gets its own number again. */
  #grow(): void {
    const xyz = this.#xyz.subarray(0, 3 * this.#nodeCount);
    const { length } = this.batch;
    const numbers = new Int32Array(length / 3);
    this.#slots = emptySlots(this.#slots.length - 1);
    this.#nodeCount = 0;
    for (let at = 0; at < xyz.length; at += length) {
      this.#number(xyz.subarray(at, at + length), numbers, 0);
    }
  }

  /** Puts each point's node into `out` from `to`, and adds the nodes that are new. */
  #number(points: Float64Array, out: Int32Array, to: number): void {
    const hashes = this.#hashes.subarray(0, points.length / 3);
    hashPoints(halvesOf(points), 0, hashes);
    const numbers = out.subarray(to, to + hashes.length);
    this.#nodeCount = findNodes(points, hashes, this.#slots, this.#xyz, this.#nodeCount, numbers);
  }
}

/** Returns the new count of nodes. */
function findNodes(
  points: Float64Array,
  hashes: Int32Array,
  slots: Int32Array,
  xyz: Float64Array,
  count: number,
  out: Int32Array,
): number {
  const mask = slots.length - 1 | 0;
  count |= 0;
  // A loop that only fetches overlaps its waits for memory. `out` gets its real values below.
  for (let i = 0; i < hashes.length; i++) out[i] = slots[hashes[i] & mask];
  for (let i = 0; i < hashes.length; i++) {
    const x = points[3 * i], y = points[3 * i + 1], z = points[3 * i + 2];
    const stamp = hashes[i] & 0x7fffffff & ~mask;
    let node = count;
    // NaN equals nothing, and would only crowd the table.
    for (let slot = hashes[i] & mask; !Number.isNaN(x + y + z); slot = (slot + 1) & mask) {
      const entry = slots[slot];
      if (entry < 0) {
        slots[slot] = stamp | count;
        break;
      }
      if ((entry & ~mask) !== stamp) continue;
      const at = 3 * (entry & mask);
      if (xyz[at] === x && xyz[at + 1] === y && xyz[at + 2] === z) {
        node = entry & mask;
        break;
      }
    }
    out[i] = node;
    if (node !== count) continue;
    xyz[3 * node] = x;
    xyz[3 * node + 1] = y;
    xyz[3 * node + 2] = z;
    count = (count + 1) | 0;
  }
  return count;
}
