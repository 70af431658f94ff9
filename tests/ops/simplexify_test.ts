import { addField, type Link, type Mesh, nodeCount, simplexify } from "../../mod.ts";
import { Report } from "../../lib/codec/report.ts";
import { findCyclicPairs } from "../../lib/codec/kit/face_mesh/cyclic.ts";
import { topDimension } from "../../lib/mesh/blocks.ts";
import { measurer } from "../../lib/mesh/geometry/measure.ts";
import { listMembers, positionOf } from "../../lib/mesh/members.ts";
import { findOwners } from "../../lib/mesh/topology/face_owners.ts";
import { findOuterSides } from "../../lib/mesh/topology/outer_sides.ts";
import { mix } from "../../lib/mesh/util/hash.ts";
import { flipCells } from "../../lib/ops/core/flip_cells.ts";
import { remap } from "../../lib/ops/core/remap.ts";
import { assert, assertNear } from "../support/assert.ts";
import {
  boxMesh,
  cellsOf,
  MeshBuilder,
  mixedDuct,
  partSizes,
  type Point,
  pointOf,
  QUADRATIC,
  withBoundary,
} from "../support/builder.ts";
import {
  assertAllNear,
  linear,
  moved,
  placesOf,
  rowsOf,
  sheet,
  withValues,
} from "../support/results.ts";
import { assertValid } from "../support/valid.ts";

function measures(mesh: Mesh, name?: string) {
  const group = mesh.groups.find((one) => one.name === name);
  return cellsOf(mesh, group?.dimension ?? topDimension(mesh))
    .filter(({ cell }) => !group || positionOf(group.members, cell) >= 0)
    .map(({ block, index }) => measurer(mesh.nodes.xyz, block)(index));
}

const sum = (values: number[]) => values.reduce((a, b) => a + b);

/** Splits a mesh whose boundary is listed, and asserts that the pieces are sound. */
async function soundSplit(mesh: Mesh, losses: string[] = []) {
  const report = new Report();
  const split = simplexify(mesh, report);
  const top = topDimension(split);
  await assertValid(split);
  assert.deepEqual(report.losses.map(({ code }) => code), losses);
  assert.ok(split.blocks.every(({ type }) => /^(?:tetra4|triangle3|line2)$/.test(type)));
  assert.ok(measures(split).every((size) => size > 0));
  assert.equal(findOuterSides(split, top, "unlisted").cells.length, 0, "a crack");
  const { owner, neighbour } = findOwners(split, top);
  assert.ok(owner.every((cell, i) => cell >= 0 && neighbour[i] < 0), "a loose face");
  return split;
}

function shuffled(mesh: Mesh, seed: number) {
  const from = listMembers({ start: 0, end: nodeCount(mesh) })
    .sort((a, b) => mix(a + 1000 * seed) - mix(b + 1000 * seed));
  return remap(mesh, { nodes: { from } });
}

function linkAlong(mesh: Mesh, axis: number, length: number): Link {
  const places = placesOf(mesh, "node");
  const masters = Int32Array.from(places.keys()).filter((node) => places[node][axis] === 0);
  const nodes = masters.map((master) =>
    places.findIndex((at) =>
      at.every((x, i) => x === places[master][i] + (i === axis ? length : 0))
    )
  );
  return { masters, nodes };
}

/** A prism of height 1 on a polygon, with its ends in "bottom" and "top". */
function prism(outline: readonly Point[]) {
  const [low, high] = [0, 1].map((z) => outline.map(([x, y]) => [x, y, z]));
  const sides = low.map((_, k) => {
    const next = (k + 1) % low.length;
    return [low[k], low[next], high[next], high[k]];
  });
  const mesh = new MeshBuilder().polyhedron([low.toReversed(), high, ...sides]).build();
  return withBoundary(mesh, ([, , z]) => z === 0 ? "bottom" : z === 1 ? "top" : "side");
}

const countCyclic = (mesh: Mesh) =>
  findCyclicPairs(mesh, mesh.groups.filter(({ dimension }) => dimension === 2), () => false).length;

Deno.test("standard solids are split on their own nodes, however those are numbered", async () => {
  for (let seed = 0; seed < 12; seed++) {
    const split = await soundSplit(shuffled(mixedDuct(), seed));
    assert.equal(nodeCount(split), 17);
    assert.deepEqual(partSizes(split), { layer: 12, core: 12, inlet: 2, outlet: 2, wall: 24 });
    assertAllNear(["layer", "core", "wall"].map((name) => sum(measures(split, name))), [2, 1, 12]);
  }
});

Deno.test("inverted cells are flipped, and collapsed ones split as what they are", () => {
  const corners = [[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 1, 0]];
  const mesh = new MeshBuilder().cell("hexa8", [...corners, ...corners.map(([x, y]) => [x, y, 1])])
    .build();
  const split = simplexify(flipCells(mesh, { start: 0, end: 1 }));
  assertAllNear(measures(split), [1 / 6, 1 / 6, 1 / 6]);
});

Deno.test("fields, motion and groups of nodes reach the new nodes of polyhedra", async () => {
  const builder = new MeshBuilder().cube("polyhedron", [0, 0, 0], "house").cube("hexa8", [1, 0, 0]);
  let mesh = withValues(withBoundary(builder.build(), () => "wall"), "node");
  mesh = addField(mesh, { name: "own", on: "cell", values: cellsOf(mesh).map(({ cell }) => cell) });
  const data = Float64Array.from(cellsOf(mesh).flatMap(({ points }) => points.map(linear)));
  const { xyz } = mesh.nodes;
  const front = listMembers({ start: 0, end: nodeCount(mesh) }).filter((node) =>
    xyz[3 * node + 1] === 0
  );
  const split = await soundSplit({
    ...mesh,
    fields: [...mesh.fields, {
      ...mesh.fields[0],
      name: "corners",
      on: "cell-node",
      load: () => Promise.resolve({ data }),
    }],
    groups: [...mesh.groups, {
      name: "front",
      role: "part",
      on: "node",
      dimension: 0,
      members: front,
    }],
    motion: { times: [0, 1], load: (step) => Promise.resolve(xyz.map((x) => x * (1 + step))) },
  });
  assert.equal(nodeCount(split), nodeCount(mesh) + 3);
  assertNear(sum(measures(split, "house")), 1.125);
  assertAllNear(await rowsOf(split), placesOf(split, "node").map(linear));
  assertNear(sum((await rowsOf(split, "own")).slice(0, measures(split).length)), 6);
  assertAllNear(
    [...(await split.fields[2].load(0)).data],
    cellsOf(split).flatMap(({ points }) => points.map(linear)),
  );
  assertAllNear([...await split.motion!.load(1)], [...split.nodes.xyz.map((x) => 2 * x)]);
  assert.equal(partSizes(split).front, front.length + 1);
});

Deno.test("thin warped layers give positive pieces", async () => {
  const layers = moved(boxMesh("hexa8", [4, 4, 3]), ([x, y, z]) => [x, y, 1e-3 * z + 0.1 * x * y]);
  for (let seed = 0; seed < 4; seed++) {
    const split = await soundSplit(shuffled(layers, seed));
    assert.ok(nodeCount(split) > nodeCount(layers));
  }
});

Deno.test("warped sides keep the volume of each part", async () => {
  const mesh = moved(
    mixedDuct(),
    ([x, y, z]) => [x + 0.2 * y * z, y + 0.05 * x * z, z + 0.1 * x * y],
  );
  const split = await soundSplit(mesh);
  for (const name of ["layer", "core"]) {
    assertNear(sum(measures(split, name)), sum(measures(mesh, name)));
  }
});

Deno.test("periodic faces are split alike, also where a period is one cell long", async () => {
  for (const size of [[3, 2, 2], [2, 1, 1], [1, 1, 1]]) {
    for (let seed = 0; seed < 6; seed++) {
      const box = shuffled(boxMesh("hexa8", size), seed);
      const links = size.map((length, axis) => linkAlong(box, axis, length));
      assert.equal(countCyclic(await soundSplit({ ...box, links })), 3);
    }
  }
});

Deno.test("the centres of periodic polygons are linked, concave ones too", async () => {
  const mesh = shuffled(prism([[0, 0], [5, 0], [5, 1], [1, 1], [1, 5], [0, 5]]), 1);
  const split = await soundSplit({ ...mesh, links: [linkAlong(mesh, 2, 1)] });
  assertNear(sum(measures(split)), 9);
  assert.equal(countCyclic(split), 1);
  const [{ masters, nodes }] = split.links;
  assert.equal(masters.length, 7);
  assertAllNear(pointOf(split, nodes[6]), pointOf(split, masters[6]).with(2, 1));
});

Deno.test("quads and polygons in the plane become triangles, concave ones too", async () => {
  const flat = (outline: number[][]) => outline.map(([x, y]) => [x, y, 0]);
  const mesh = new MeshBuilder()
    .cell("quad4", flat([[0, 0], [2, 1], [4, 0], [2, 3]]))
    .cell("polygon", flat([[5, 0], [8, 0], [8, 3], [7, 3], [7, 1], [6, 1], [6, 3], [5, 3]]))
    .build();
  const split = await soundSplit({ ...withBoundary(mesh, () => "edge"), dimension: 2 });
  assertNear(sum(measures(split)), 4 + 7);
  assert.equal(measures(simplexify(sheet("quad4", 3, 2))).length, 12);
});

Deno.test("curved simplices stay, and other curved cells are a loss", async () => {
  const curved = boxMesh("tetra10", [1, 1, 1]);
  assert.deepEqual(simplexify(curved), curved);
  const split = await soundSplit(mixedDuct(QUADRATIC), ["cells.linearized"]);
  assert.equal(nodeCount(split), 17);
});

Deno.test("a solid in which no point sees every side is a loss", () => {
  const report = new Report();
  simplexify(prism([[0, 0], [3, 0], [3, 3], [2, 3], [2, 1], [1, 1], [1, 3], [0, 3]]), report);
  assert.deepEqual(report.losses.map(({ code, count }) => [code, count]), [["cells.inverted", 1]]);
});
