import { connect, createMesh, type Mesh, nodeCount, Report } from "../../mod.ts";
import { withNodes } from "../../lib/mesh/blocks.ts";
import type { CellBlock } from "../../lib/mesh/model.ts";
import { structuredBlock } from "../../lib/mesh/structured.ts";
import { findOuterSides, sidesAsCells } from "../../lib/mesh/topology/outer_sides.ts";
import { firstCoincident } from "../../lib/mesh/util/hash.ts";
import { gridSkin } from "../../lib/ops/connect/grid_skin.ts";
import { connectInPlace, joinedRoots } from "../../lib/ops/connect/mod.ts";
import { joining } from "../../lib/ops/core/index_map.ts";
import { remap } from "../../lib/ops/core/remap.ts";
import { assert } from "../support/assert.ts";

type Place = (i: number, j: number, k: number) => number[];

/** A block of 3 by 4 by 5 nodes for each function. Every other one is mirrored. */
function blocksAt(...places: Place[]): Mesh {
  const xyz = places.flatMap((place) =>
    Array.from({ length: 60 }, (_, n) => place(n % 3, Math.floor(n / 3) % 4, Math.floor(n / 12)))
  ).flat();
  return createMesh({
    nodes: { xyz: Float64Array.from(xyz) },
    blocks: places.map((_, b) =>
      structuredBlock({ size: [3, 4, 5], firstNode: 60 * b }, { mirrored: b % 2 === 1 })
    ),
    pieces: places.map((_, b) => ({ start: 60 * b, end: 60 * b + 60 })),
  });
}

const shifted = (x: number, y = 0): Place => (i, j, k) => [i + x, j + y, k];
const ring = (radius: number): Place => (i, j, k) =>
  [[1, 0], [0, 1], [-1, -1]][j % 3].map((along) => along * (radius + i)).concat(k);
const joiningOf = (mesh: Mesh) => joining(firstCoincident(mesh.nodes.xyz));

function quadsOf(blocks: readonly CellBlock[]): string[] {
  return blocks.flatMap(({ count, nodes }) =>
    Array.from({ length: count }, (_, i) => nodes.subarray(4 * i, 4 * i + 4).join())
  ).sort();
}

Deno.test("the outlines of joined blocks give the outer sides that their cells do", () => {
  const pair = blocksAt(shifted(0), shifted(2));
  const patch = { type: "quad4", count: 1, nodes: Int32Array.of(60, 61, 64, 63) } as const;
  for (
    const mesh of [
      pair,
      { ...pair, blocks: [...pair.blocks, patch] },
      blocksAt(shifted(0), (i, j, k) => [4 - i, j, k], shifted(0, 3), shifted(9)),
      blocksAt(shifted(0), shifted(2, 1)),
      blocksAt((i, j, k) => [i, i * j, k], (i, j, k) => [i, -i * j + 0, k]),
      // Whole sides that meet with their axes reversed, and sides alike in only their first nodes.
      blocksAt(shifted(0), (i, j, k) => [2 + i, 3 - j, 4 - k]),
      blocksAt(shifted(0), (i, j, k) => [2 + i + (j === 2 && k === 3 ? 0.5 : 0), j, k]),
      blocksAt(ring(1), ring(3)),
      // Two sides folded onto each other about their common edge.
      blocksAt((i, j, k) => i * j === 0 ? [i + j, 0, k] : [i, j, k]),
    ]
  ) {
    const skin = gridSkin(mesh, joiningOf(mesh));
    const joined = remap(mesh, { nodes: joiningOf(mesh) });
    const expected = sidesAsCells(joined, findOuterSides(joined, 3, "unlisted")).blocks;
    assert.deepEqual(skin && quadsOf(skin), quadsOf(expected));
  }
});

Deno.test("blocks that share inner nodes are left to the search of all cells", () => {
  const mesh = blocksAt(shifted(0), shifted(1));
  assert.deepEqual(gridSkin(mesh, joiningOf(mesh)), undefined);
});

Deno.test("blocks join alike in place and from listed cells, with equal and near seams", () => {
  for (const gap of [0, 1e-6]) {
    const make = () => blocksAt(shifted(0), shifted(2), shifted(4 + gap));
    const listed = make();
    const blocks = listed.blocks.map((block) => withNodes(block, block.nodes));
    const expected = connect({ ...listed, blocks }, new Report());
    assert.deepEqual(nodeCount(expected), 140);
    for (const join of [connect, connectInPlace]) {
      const joined = join(make(), new Report());
      assert.deepEqual([joined.nodes, joined.blocks], [expected.nodes, expected.blocks]);
    }
    const { to } = joining(joinedRoots(make()));
    assert.deepEqual(
      blocks.map(({ nodes }) => nodes.map((node) => to[node])),
      expected.blocks.map(({ nodes }) => nodes),
    );
  }
});
