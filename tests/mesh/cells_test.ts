import { cellCount, cellsOfDimension } from "../../lib/mesh/blocks.ts";
import { directionIfClosed } from "../../lib/mesh/topology/closed_boundary.ts";
import { listMembers } from "../../lib/mesh/members.ts";
import { remap } from "../../lib/ops/core/remap.ts";
import { cellInfo, FIXED_CELL_TYPES, typeOfOrder } from "../../lib/mesh/cell_types.ts";
import { CellCollector } from "../../lib/mesh/cell_collector.ts";
import { findOwners } from "../../lib/mesh/topology/face_owners.ts";
import { firstCoincident } from "../../lib/mesh/util/hash.ts";
import { IdCollector, IdIndex } from "../../lib/mesh/ids.ts";
import { distance, measurer } from "../../lib/mesh/geometry/measure.ts";
import { findOuterSides } from "../../lib/mesh/topology/outer_sides.ts";
import { PointTree } from "../../lib/mesh/geometry/point_tree.ts";
import { DisjointSets } from "../../lib/mesh/util/disjoint_sets.ts";
import { referenceNodes, sideCells } from "../../lib/mesh/reference_cell.ts";
import { cellParts, TagCollector, TagColumn } from "../../lib/mesh/tags.ts";
import { flipCells } from "../../lib/ops/core/flip_cells.ts";
import { Dice } from "../support/arbitrary.ts";
import { assert, assertNear } from "../support/assert.ts";
import { boxMesh, cellsOf, MeshBuilder, mixedDuct, straightNodes } from "../support/builder.ts";

const VOLUMES: Record<string, number> = { tetra: 1 / 6, pyramid: 1 / 3, wedge: 1 / 2, hexa: 1 };

Deno.test("each type has distinct nodes, and flipping a solid mirrors it with its mid nodes", () => {
  for (const type of FIXED_CELL_TYPES.filter((one) => cellInfo(one).order <= 5)) {
    const { shape, nodeCount, corners, dimension } = cellInfo(type);
    assert.equal(new Set(referenceNodes(type).map(String)).size, nodeCount, type);
    const mesh = new MeshBuilder().cell(type, corners).build();
    const flipped = flipCells(mesh, { start: 0, end: 1 });
    const [{ points }] = cellsOf(flipped);
    straightNodes(type, points).forEach((point, k) =>
      point.forEach((value, axis) => assertNear(points[k][axis], value))
    );
    if (dimension < 3) continue;
    assertNear(measurer(mesh.nodes.xyz, mesh.blocks[0])(0), VOLUMES[shape]);
    assertNear(measurer(mesh.nodes.xyz, flipped.blocks[0])(0), -VOLUMES[shape]);
  }
});

Deno.test("a side has all the nodes that lie on it", () => {
  const sides = (
    type: Parameters<typeof sideCells>[0],
  ) => [...new Set(sideCells(type).map((side) => side.type))];
  assert.deepEqual(sides("hexa20"), ["quad8"]);
  assert.deepEqual(sides("wedge18"), ["triangle6", "quad9"]);
  assert.deepEqual(sides("pyramid19"), ["triangle7", "quad9"]);
  assert.deepEqual(sides("tetra20"), ["triangle10"]);
  assert.deepEqual([
    typeOfOrder("triangle", 5, false),
    typeOfOrder("quad", 4, false),
    typeOfOrder("tetra", 2, false),
  ], ["triangle15i", "quad16i", "tetra10"]);
});

Deno.test("outer sides are found, all or only those with no face", () => {
  const box = boxMesh("tetra4", [3, 2, 2]);
  assert.equal(findOuterSides(box, 3, "all").cells.length, 64);
  assert.equal(findOuterSides(box, 3, "unlisted").cells.length, 0);
  const [solids, faces] = box.blocks;
  const open = {
    ...box,
    blocks: [solids, { type: "triangle3" as const, count: 61, nodes: faces.nodes.subarray(9) }],
  };
  assert.equal(findOuterSides(open, 3, "unlisted").cells.length, 3);
});

Deno.test("a face's owner is the cell that it points out of", () => {
  const inner = [[1, 0, 0], [1, 1, 0], [1, 1, 1], [1, 0, 1]];
  const mesh = new MeshBuilder().cube("hexa8", [0, 0, 0]).cube("hexa8", [1, 0, 0]).cell(
    "quad4",
    inner,
  ).cell("quad4", inner.toReversed())
    .cell("quad4", inner.map(([, y, z]) => [0, y, z])).cell("triangle3", inner.slice(1)).build();
  const { owner, neighbour, outward } = findOwners(mesh, 3);
  assert.deepEqual([[...owner], [...neighbour], [...outward].slice(0, 3)], [[0, 1, 0, -1], [
    1,
    0,
    -1,
    -1,
  ], [1, 1, 0]]);
  assert.ok(findOwners(mixedDuct(), 3).outward.every(Boolean));
});

Deno.test("cells keep their order while types come in runs, and are sorted when they alternate", () => {
  for (const [count, blockCount] of [[6, 6], [600, 2]]) {
    const collector = new CellCollector(count);
    for (let i = 0; i < count; i++) collector.add(i % 2 ? "line2" : "point1", [i, i]);
    const { blocks, cellOf } = collector.finish(
      Int32Array.from({ length: count }, (_, i) => 10 * i),
    );
    assert.equal(blocks.length, blockCount);
    const firstNodes = blocks.flatMap(({ type, nodes }) =>
      [...nodes].filter((_, k) => type === "point1" || k % 2 === 0)
    );
    assert.deepEqual(blocks.flatMap(({ ids }) => [...ids!]), firstNodes.map((node) => 10 * node));
    firstNodes.forEach((fileIndex, cell) => assert.equal(cellOf?.[fileIndex] ?? fileIndex, cell));
  }
});

Deno.test("ids are found whether they are in order, dense, sparse or past 32 bits", () => {
  for (const ids of [[1, 2, 3], [3, 1, 2], [1, 2, 2e9], [7, 2 ** 40, 2 ** 40 + 2 ** 32]]) {
    const collector = new IdCollector(2);
    ids.forEach((id) => collector.push(id));
    assert.equal(collector.finish() === undefined, ids[2] === 3);
    if (ids.every((id) => id < 2 ** 31)) {
      const byColumn = new IdCollector(3);
      const rows = Int32Array.from(ids.flatMap((id) => [9, id]));
      byColumn.pushColumn(rows, 1, 2, 1);
      byColumn.pushColumn(rows, 3, 2, 2);
      assert.deepEqual(byColumn.finish(), collector.finish());
    }
    const index = new IdIndex(collector.finish(), 3);
    assert.deepEqual([...ids, 0, 5].map((id) => index.find(id)), [0, 1, 2, -1, -1]);
  }
  assert.equal(new IdIndex(Int32Array.of(5, 9, 5), 3).duplicate, 2);
});

Deno.test("tags become groups and come back, sorted or interleaved", () => {
  for (const tags of [[0, 0, 4, 4, 4, -2, 0, 9], [4, 9, 4, 0, 9, 4, -2, 4]]) {
    const collector = new TagCollector();
    tags.forEach((tag, index) => collector.add(index, tag));
    const groups = collector.groups(cellParts(3));
    assert.deepEqual(groups.map(({ tag }) => tag), [-2, 4, 9]);
    const byColumn = new TagCollector();
    const rows = Int32Array.from(tags.flatMap((tag) => [4, tag]));
    byColumn.addColumn(0, rows.subarray(0, 6), 1, 2);
    byColumn.addColumn(3, rows.subarray(6), 1, 2);
    assert.deepEqual(byColumn.groups(cellParts(3)), groups);
    const out = new Int32Array(7).fill(-1);
    new TagColumn(groups, tags.length).fill(1, 7, out);
    assert.deepEqual([...out], tags.slice(1));
  }
});

Deno.test("the point tree finds what a search of all points finds", () => {
  const dice = new Dice(5);
  const xyz = Float64Array.from({ length: 3000 }, () => Math.round(dice.next() ** 3 * 40) / 40);
  const all = Int32Array.from({ length: 1000 }, (_, i) => i);
  const radiusOf = (point: number) => 0.02 + 0.02 * (point % 3);
  const isNear = (a: number, b: number) =>
    distance(xyz, a, b) <= Math.min(radiusOf(a), radiusOf(b));
  const tree = new PointTree(xyz, all.subarray(100), radiusOf);
  for (const point of all.subarray(0, 100)) {
    const near = [...all.subarray(100)].filter((other) => isNear(point, other));
    const found = tree.nearest(point, radiusOf(point));
    if (near.length === 0) assert.equal(found, -1);
    else assert.ok(near.includes(found));
    for (const other of near) {
      assert.ok(0.99 * distance(xyz, point, found) <= distance(xyz, point, other));
    }
  }
  const [flooded, expected] = [new DisjointSets(1000), new DisjointSets(1000)];
  new PointTree(xyz, all, radiusOf).flood(all, radiusOf, (a, b) => flooded.join(a, b));
  for (const a of all) for (const b of all) if (isNear(a, b)) expected.join(a, b);
  assert.deepEqual(flooded.roots(), expected.roots());
});

Deno.test("the sides of a collapsed hexahedron meet those of a wedge, and a closed mesh has none unlisted", () => {
  const [a, b, c] = [[0, 0], [1, 0], [0, 1]];
  const layer = (
    corners: number[][],
    z: number,
  ) => [...corners.map((p) => [...p, z]), ...corners.map((p) => [...p, z + 1])];
  const mesh = new MeshBuilder().cell("hexa8", layer([a, b, c, c], 0)).cell(
    "wedge6",
    layer([a, b, c], 1),
  ).build();
  assert.equal(findOuterSides(mesh, 3, "all").cells.length, 8);
  assert.equal(findOuterSides(mixedDuct(), 3, "all").cells.length, 17);
  assert.equal(findOuterSides(mixedDuct(), 3, "unlisted").cells.length, 0);
});

Deno.test("the side whose face is missing is found, among tetrahedra as among other cells", () => {
  for (const mesh of [boxMesh("tetra4", [3, 2, 2]), mixedDuct()]) {
    assert.equal(findOuterSides(mesh, 3, "unlisted").cells.length, 0);
    const all = listMembers({ start: 0, end: cellCount(mesh) });
    for (const face of listMembers(cellsOfDimension(mesh, 2))) {
      const open = remap(mesh, { cells: { from: all.filter((cell) => cell !== face) } });
      assert.equal(findOuterSides(open, 3, "unlisted").cells.length, 1);
    }
  }
});

Deno.test("a closed boundary is told from one with a face missing, repeated, flipped or inside", () => {
  for (const mesh of [mixedDuct(), boxMesh("tetra4", [3, 2, 2]), boxMesh("hexa8", [2, 2, 2])]) {
    const faces = cellsOfDimension(mesh, 2);
    const all = [...listMembers({ start: 0, end: cellCount(mesh) })];
    const only = (cells: number[]) => remap(mesh, { cells: { from: Int32Array.from(cells) } });
    assert.equal(directionIfClosed(mesh), "outward");
    assert.equal(directionIfClosed(flipCells(mesh, faces)), "inward");
    for (const cell of all) {
      const twice = only([...all, cell, cell]);
      const backToBack = flipCells(twice, { start: all.length, end: all.length + 1 });
      const damaged = [
        only(all.filter((other) => other !== cell)),
        only([...all, cell]),
        flipCells(mesh, { start: cell, end: cell + 1 }),
        backToBack,
      ];
      assert.deepEqual(damaged.map(directionIfClosed), [
        undefined,
        undefined,
        undefined,
        undefined,
      ]);
    }
  }
});

Deno.test("a few coincident points are found among many that are alone", () => {
  const places = Array.from({ length: 20_000 }, (_, i) => i % 97 === 96 ? i - 50 : i);
  const xyz = Float64Array.from(places.flatMap((i) => [i % 30, Math.floor(i / 30) / 7, 1]));
  assert.deepEqual([...firstCoincident(xyz)], places);
});

Deno.test("coincident points are found among many, with -0 as 0 and NaN equal to nothing", () => {
  const dice = new Dice(9);
  const xyz = Float64Array.from(
    { length: 9000 },
    () => dice.pick([0, -0, NaN, 5e-324, 0.1, -0.1, 1, 2, 3, 1e300]),
  );
  const keys = Array.from({ length: 3000 }, (_, i) => xyz.subarray(3 * i, 3 * i + 3).join());
  assert.deepEqual(
    [...firstCoincident(xyz)],
    keys.map((key, i) => key.includes("NaN") ? i : keys.indexOf(key)),
  );
});
