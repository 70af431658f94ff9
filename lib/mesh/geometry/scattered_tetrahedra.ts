/**
 * Tetrahedra in no order wait for memory at each corner once their nodes outgrow the cache. In
 * single precision the nodes take half the room, and still show that nearly every cell is positive.
 */

import { inShortCalls } from "../util/short_calls.ts";

const CACHE_BYTES = 1 << 24;

/** The corners in one sample of consecutive cells. */
const SAMPLE = 1024;

/** The most that rounding both its ends moves an edge: of their magnitude, and near zero. */
const ROUNDING = 2 ** -23, UNDERFLOW = 2 ** -147;

/** Whether a copy of the coordinates repays its making. Cells in order share most of their nodes. */
export function areScattered(xyz: Float64Array, nodes: Int32Array): boolean {
  return xyz.byteLength > CACHE_BYTES && nodes.length > xyz.length &&
    [1, 2, 3].every((quarter) => {
      const start = quarter * (nodes.length >> 2);
      return new Set(nodes.subarray(start, start + SAMPLE)).size > 0.75 * SAMPLE;
    });
}

/** Visits, in order, each tetrahedron whose volume may be `limit` or less. */
export function visitDoubtful(
  xyz: Float64Array,
  nodes: Int32Array,
  limit: number,
  visit: (index: number) => void,
): void {
  const rounded = new Float32Array(xyz);
  inShortCalls(nodes.length, 4, (start, end) => screen(rounded, nodes, start, end, limit, visit));
  // The collector would free it only after the peak of the run.
  rounded.buffer.transfer(0);
}

/** Apart from the exact loop, which would be slowed by the error bound and a second type of array. */
function screen(
  xyz: Float32Array,
  nodes: Int32Array,
  start: number,
  end: number,
  limit: number,
  visit: (index: number) => void,
): void {
  const { abs, imul } = Math;
  for (let at = start | 0; at < end; at = (at + 4) | 0) {
    const o = imul(3, nodes[at]), a = imul(3, nodes[at | 1]);
    const b = imul(3, nodes[at | 2]), c = imul(3, nodes[at | 3]);
    const x = xyz[o], y = xyz[(o + 1) | 0], z = xyz[(o + 2) | 0];
    const ax = xyz[a] - x, ay = xyz[(a + 1) | 0] - y, az = xyz[(a + 2) | 0] - z;
    const bx = xyz[b] - x, by = xyz[(b + 1) | 0] - y, bz = xyz[(b + 2) | 0] - z;
    const cx = xyz[c] - x, cy = xyz[(c + 1) | 0] - y, cz = xyz[(c + 2) | 0] - z;
    const size = (ay * bz - az * by) * cx + (az * bx - ax * bz) * cy + (ax * by - ay * bx) * cz;
    const squares = ax * ax + ay * ay + az * az + (bx * bx + by * by + bz * bz) +
      (cx * cx + cy * cy + cz * cz);
    const shift = ROUNDING * (abs(x) + abs(y) + abs(z) + Math.sqrt(squares)) + UNDERFLOW;
    // Shifting the edges so changes the determinant by little more than `shift * squares`.
    if (!(size - 4 * shift * squares > 6 * limit)) visit(at >> 2);
  }
}
