/** A mesh for timing the steps: a cube of tetrahedra whose nodes and cells are numbered at random. */

import { createMesh, type Group, type Mesh, tag } from "../mod.ts";
import { mix } from "../lib/mesh/util/hash.ts";
import { listMembers } from "../lib/mesh/members.ts";

const SLABS = 8;

/** The order of the axes along each of the six paths through a cube; the odd ones end swapped. */
const PATHS = [[0, 1, 2], [1, 2, 0], [2, 0, 1], [0, 2, 1], [1, 0, 2], [2, 1, 0]];

function shuffle(items: Int32Array): Int32Array {
  for (let i = items.length - 1; i > 0; i--) {
    const other = (mix(i) >>> 0) % (i + 1);
    [items[i], items[other]] = [items[other], items[i]];
  }
  return items;
}

/** The unit cube at `x`, of about so many cells, in slabs along z, with its boundary "outer". */
export function shuffledBox(cells: number, x = 0): Mesh {
  const n = Math.max(SLABS, Math.round(Math.cbrt(cells / 6)));
  const strides = [1, n + 1, (n + 1) ** 2];
  const numbers = shuffle(listMembers({ start: 0, end: (n + 1) ** 3 }));
  const xyz = new Float64Array(3 * numbers.length);
  numbers.forEach((node, at) =>
    strides.forEach((stride, axis) => {
      xyz[3 * node + axis] = Math.floor(at / stride) % (n + 1) / n + (axis === 0 ? x : 0);
    })
  );

  const count = 6 * n ** 3;
  const order = listMembers({ start: 0, end: count });
  const groups = Array.from({ length: SLABS }, (_, slab): Group => {
    const [start, end] = [slab, slab + 1].map((i) => 6 * n * n * Math.round(i * n / SLABS));
    shuffle(order.subarray(start, end));
    const name = `slab${slab + 1}`;
    return { name, tag: slab + 1, role: "part", on: "cell", dimension: 3, members: { start, end } };
  });
  const nodes = new Int32Array(4 * count);
  order.forEach((cell, i) => {
    const [cube, path] = [Math.floor(cell / 6), cell % 6];
    let at = cube % n + Math.floor(cube / n) % n * strides[1] +
      Math.floor(cube / n / n) * strides[2];
    nodes[4 * i] = numbers[at];
    PATHS[path].forEach((axis, k) => {
      nodes[4 * i + (path < 3 || k === 0 ? k + 1 : 4 - k)] = numbers[at += strides[axis]];
    });
  });
  const blocks = [{ type: "tetra4" as const, count, nodes }];
  return tag(createMesh({ nodes: { xyz }, blocks, groups }), { name: "outer" });
}
