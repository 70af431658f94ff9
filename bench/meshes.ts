/** The meshes of the benchmark's cases, beyond the plain box of tetrahedra. */

import { cellCount, createMesh, type Field, type Mesh, nodeCount } from "../mod.ts";
import { placedBlocks, withIds } from "../lib/mesh/blocks.ts";
import { CellCollector } from "../lib/mesh/cell_collector.ts";
import { mix } from "../lib/mesh/util/hash.ts";
import { findOuterSides, sidesAsCells } from "../lib/mesh/topology/outer_sides.ts";
import { structuredBlock } from "../lib/mesh/structured.ts";
import { cellParts, TagCollector } from "../lib/mesh/tags.ts";
import { appendCells } from "../lib/ops/core/remap.ts";

/** The corners of a cube count x as 1, y as 2 and z as 4. Both cuts share the diagonal 0-3. */
const WEDGES = [[0, 1, 3, 4, 5, 7], [0, 3, 2, 4, 7, 6]];
const TETRAHEDRA = [[0, 1, 3, 7], [0, 3, 2, 7], [0, 2, 6, 7], [0, 6, 4, 7], [0, 4, 5, 7], [
  0,
  5,
  1,
  7,
]];

/** A lattice of nodes, stretched so that its coordinates need all their digits. */
function lattice(
  [ni, nj, nk]: readonly number[],
  origin: readonly number[],
  xyz: Float64Array,
): void {
  for (let node = 0; node < ni * nj * nk; node++) {
    const at = [node % ni, Math.floor(node / ni) % nj, Math.floor(node / ni / nj)];
    for (let axis = 0; axis < 3; axis++) {
      xyz[3 * node + axis] = (at[axis] + origin[axis]) * Math.sqrt(2 + 3 * axis) / 70;
    }
  }
}

/**
 * A box of tetrahedra. `mixed` makes its lowest quarter wedges, its ids sparse, its 8 volume
 * groups interleaved, and its boundary 500 patches in place of 6.
 */
export function layeredBox(cells: number, mixed: boolean): Mesh {
  const n = Math.round(Math.cbrt(cells / (mixed ? 5 : 6)));
  const xyz = new Float64Array(3 * (n + 1) ** 3);
  lattice([n + 1, n + 1, n + 1], [0, 0, 0], xyz);
  const collector = new CellCollector(cells);
  for (let cube = 0; cube < n ** 3; cube++) {
    const k = Math.floor(cube / n / n);
    const first = cube % n + (n + 1) * (Math.floor(cube / n) % n + (n + 1) * k);
    const node = (corner: number) =>
      first + (corner & 1) + (n + 1) * ((corner >> 1 & 1) + (n + 1) * (corner >> 2));
    const inLayer = mixed && k < n / 4;
    for (const corners of inLayer ? WEDGES : TETRAHEDRA) {
      collector.add(inLayer ? "wedge6" : "tetra4", corners.map(node));
    }
  }
  const solids = createMesh({ nodes: { xyz }, blocks: collector.finish().blocks });
  const mesh = appendCells(solids, sidesAsCells(solids, findOuterSides(solids, 3, "all")).blocks);
  const groups = ([3, 2] as const).flatMap((dimension) => {
    const count = dimension === 3 ? 8 : mixed ? 500 : 6;
    const tags = new TagCollector();
    for (const { start, end } of placedBlocks(mesh, dimension)) {
      for (let cell = start; cell < end; cell++) {
        tags.add(
          cell,
          1 +
            (mixed
              ? (mix(cell) >>> 0) % count
              : Math.floor(count * (cell - start) / (end - start))),
        );
      }
    }
    return tags.groups(cellParts(dimension)).map((group) => ({
      ...group,
      name: `${dimension === 3 ? "volume" : "side"}${group.tag}`,
    }));
  });
  return mixed ? withSparseIds({ ...mesh, groups }) : { ...mesh, groups };
}

/** By the words that follow a format's name in a job. */
export const TETRAHEDRAL_AND_MIXED: Readonly<Record<string, (cells: number) => Mesh>> = {
  "of tetrahedra": (cells) => layeredBox(cells, false),
  "of mixed cells and 500 patches": (cells) => layeredBox(cells, true),
};

function withSparseIds(mesh: Mesh): Mesh {
  const sparse = (count: number) =>
    new Int32Array(count).map((_, i) => 3 * i + 1 + (mix(i) >>> 31));
  const ids = sparse(cellCount(mesh));
  return {
    ...mesh,
    nodes: { ...mesh.nodes, ids: sparse(nodeCount(mesh)) },
    blocks: placedBlocks(mesh).map(({ block, start, end }) =>
      withIds(block, ids.subarray(start, end))
    ),
  };
}

/** 200 structured blocks that meet node to node. */
export function blockGrid(cells: number): Mesh {
  const n = Math.round(Math.cbrt(cells / 200));
  const size = [n + 1, n + 1, n + 1] as const;
  const nodes = (n + 1) ** 3;
  const xyz = new Float64Array(600 * nodes);
  const blocks = Array.from({ length: 200 }, (_, b) => {
    lattice(
      size,
      [b % 8, (b >> 3) % 5, Math.floor(b / 40)].map((at) => at * n),
      xyz.subarray(3 * b * nodes),
    );
    return structuredBlock({ size, firstNode: b * nodes });
  });
  return createMesh({
    nodes: { xyz },
    blocks,
    pieces: blocks.map((_, b) => ({ start: b * nodes, end: (b + 1) * nodes })),
  });
}

/** The mesh with a pressure and a velocity at each of so many steps. */
export function withSteps(mesh: Mesh, steps: number): Mesh {
  const times = Array.from({ length: steps }, (_, step) => step / 4);
  const field = (name: string, components: number): Field => ({
    name,
    kind: components === 1 ? "scalar" : "vector",
    components,
    on: "node",
    times,
    load: (step) =>
      Promise.resolve({
        data: mesh.nodes.xyz.subarray(0, components * nodeCount(mesh)).map((value) => value + step),
      }),
  });
  return { ...mesh, fields: [field("pressure", 1), field("velocity", 3)] };
}
