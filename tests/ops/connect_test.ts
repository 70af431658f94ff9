import * as meshpipe from "../../mod.ts";
import { createMesh, type Mesh, nodeCount, Report, steadyField } from "../../mod.ts";
import { withNodes } from "../../lib/mesh/blocks.ts";
import { findOwners } from "../../lib/mesh/topology/face_owners.ts";
import { findOuterSides } from "../../lib/mesh/topology/outer_sides.ts";
import { structuredBlock } from "../../lib/mesh/structured.ts";
import { connectInPlace } from "../../lib/ops/connect/mod.ts";
import { lieApart } from "../../lib/ops/connect/reach.ts";
import { assert } from "../support/assert.ts";
import { MeshBuilder, type Point } from "../support/builder.ts";

/** Every case is also joined in place, on a copy, which must give the same. */
function connect(mesh: Mesh, report?: Report) {
  const joined = meshpipe.connect(mesh, report);
  const blocks = mesh.blocks.map((block) =>
    "grid" in block ? block : withNodes(block, block.nodes.slice())
  );
  const inPlace = connectInPlace({
    ...mesh,
    nodes: { ...mesh.nodes, xyz: mesh.nodes.xyz.slice() },
    blocks,
  }, new Report());
  const cellsOf = ({ blocks }: Mesh) => blocks.map(({ nodes }) => nodes);
  assert.deepEqual([inPlace.nodes, cellsOf(inPlace)], [joined.nodes, cellsOf(joined)]);
  return joined;
}

/** The meshes as pieces of one. */
function apart(...meshes: Mesh[]): Mesh {
  let end = 0;
  const pieces = meshes.map((mesh) => ({ start: end, end: end += nodeCount(mesh) }));
  return createMesh({
    nodes: { xyz: Float64Array.from(meshes.flatMap(({ nodes }) => [...nodes.xyz])) },
    blocks: meshes.flatMap(({ blocks }, i) =>
      blocks.map((block) => withNodes(block, block.nodes.map((node) => node + pieces[i].start)))
    ),
    pieces,
  });
}

/** The meshes as one piece, in which they share no node. */
const unjoined = (...meshes: Mesh[]): Mesh => ({ ...apart(...meshes), pieces: undefined });

const cubes = (
  origins: Point[],
  place?: (point: Point) => Point,
  type: "hexa8" | "hexa20" | "tetra4" = "hexa8",
) =>
  origins.reduce((builder, origin) => builder.cube(type, origin), new MeshBuilder()).build(place);

/** The square at x = 1 that starts at `y`, with its normal along x or against it. */
function square(direction: 1 | -1, y = 0, place?: (point: Point) => Point) {
  const corners = [[1, y, 0], [1, y + 1, 0], [1, y + 1, 1], [1, y, 1]];
  return new MeshBuilder().cell("quad4", direction > 0 ? corners : corners.toReversed()).build(
    place,
  );
}

const shifted = (by: number) => ([x, y, z]: Point) => [x + by, y, z];
const withNodeIds = (mesh: Mesh, ids: number[]) => ({
  ...mesh,
  nodes: { ...mesh.nodes, ids: Int32Array.from(ids) },
});
const outerSides = (mesh: Mesh) => findOuterSides(mesh, 3, "all").cells.length;
const line = (...x: number[]) =>
  new MeshBuilder().cell("line2", x.map((value) => [value, 0, 0])).build();

Deno.test("pieces join by position, with a note, and a patch sits on its volume", () => {
  const report = new Report();
  const mesh = connect(apart(square(1), cubes([[0, 0, 0]]), cubes([[1, 0, 0]])), report);
  assert.deepEqual([nodeCount(mesh), outerSides(mesh), mesh.pieces], [12, 10, undefined]);
  const { owner, neighbour } = findOwners(mesh, 3);
  assert.deepEqual([owner[0], neighbour[0]], [1, 2]);
  assert.match(
    report.notes[0].message,
    /^8 nodes of 3 pieces stored apart were joined by position/,
  );
});

Deno.test("near nodes join within a fraction of the edges around them, at any scale", () => {
  for (const type of ["hexa8", "hexa20", "tetra4"] as const) {
    const whole = nodeCount(cubes([[0, 0, 0], [1, 0, 0]], undefined, type));
    for (const scale of [1e-9, 1, 1e9]) {
      const pair = (gap: number) =>
        apart(
          ...[0, 1].map((x) =>
            cubes(
              [[x, 0, 0]],
              (point) => shifted(x * gap)(point).map((value) => value * scale),
              type,
            )
          ),
        );
      assert.equal(nodeCount(connect(pair(1e-5))), whole);
      assert.equal(nodeCount(connect(pair(1e-2))), nodeCount(pair(0)));
    }
  }
  assert.equal(nodeCount(connect(apart(line(0, 1), line(1 + 1e-9, 2)))), 3);
});

Deno.test("a face inside a volume finds nodes that are only near", () => {
  const origins = [0, 1].flatMap((x) =>
    [-1, 0, 1].flatMap((y) => [-1, 0, 1].map((z) => [x, y, z]))
  );
  const mesh = connect(apart(cubes(origins), square(1, 0, shifted(1e-7))));
  assert.equal(nodeCount(mesh), 48);
  assert.ok(findOwners(mesh, 3).neighbour[0] >= 0);
});

Deno.test("the two sides of a wall layer stay apart", () => {
  const layer = (k: number) => cubes([[0, 0, k]], ([x, y, z]) => [x, y, 50 + z * 1e-6 + k * 1e-13]);
  assert.equal(nodeCount(connect(apart(layer(0), layer(1), layer(2)))), 16);
});

Deno.test("ids decide where they agree, and position where they do not", () => {
  const mesh = apart(line(0, 1), line(1, 2), line(2, 3));
  const byId = connect(withNodeIds(mesh, [10, 20, 20, 30, 40, 50]));
  assert.deepEqual([...byId.nodes.ids!], [10, 20, 30, 40, 50]);
  assert.equal(nodeCount(connect(withNodeIds(mesh, [1, 2, 1, 2, 1, 2]))), 4);
  assert.equal(nodeCount(connect(withNodeIds(mesh, [1, 2, 3, 4, 5, 6]))), 4);
});

Deno.test("ids from 1 to n restore the order of the nodes", () => {
  const mesh = connect(withNodeIds(apart(line(0, 1), line(1, 2)), [3, 1, 1, 2]));
  assert.deepEqual([mesh.nodes.ids, [...mesh.nodes.xyz.filter((_, i) => i % 3 === 0)]], [
    undefined,
    [1, 2, 0],
  ]);
  assert.deepEqual(mesh.blocks.map(({ nodes }) => [...nodes]), [[2, 0], [0, 1]]);
});

Deno.test("a baffle stays two-sided, and each of its patches takes its own side", () => {
  const volume = unjoined(cubes([[0, 0, 0]]), cubes([[1, 0, 0]]));
  for (const patches of [[square(-1), square(1)], [unjoined(square(-1), square(1))]]) {
    const mesh = connect(apart(volume, ...patches));
    assert.deepEqual([nodeCount(mesh), outerSides(mesh)], [16, 12]);
    const { owner, outward } = findOwners(mesh, 3);
    assert.deepEqual([[...owner], [...outward]], [[1, 0], [1, 1]]);
  }
});

Deno.test("one patch whose two sides share their nodes is split onto a baffle", () => {
  const corners = [[1, 0, 0], [1, 1, 0], [1, 1, 1], [1, 0, 1]];
  const both = new MeshBuilder().cell("quad4", corners).cell("quad4", corners.toReversed()).build();
  const mesh = connect(apart(both, unjoined(cubes([[0, 0, 0]]), cubes([[1, 0, 0]]))));
  assert.deepEqual([nodeCount(mesh), [...findOwners(mesh, 3).owner]], [16, [2, 3]]);
});

Deno.test("a baffle that runs through two pieces joins side by side", () => {
  const row = (y: number) => unjoined(cubes([[0, y, 0]]), cubes([[1, y, 0]]));
  const mesh = connect(apart(row(0), row(1), square(1, 1), square(-1, 1)));
  assert.deepEqual([nodeCount(mesh), outerSides(mesh)], [24, 20]);
  assert.deepEqual([...findOwners(mesh, 3).owner], [2, 3]);
});

Deno.test("a piece without a baffle does not join the two sides of one that has it", () => {
  const mesh = connect(
    apart(unjoined(cubes([[0, 0, 0]]), cubes([[1, 0, 0]])), cubes([[0, 1, 0], [1, 1, 0]])),
  );
  assert.deepEqual([nodeCount(mesh), outerSides(mesh)], [22, 20]);
});

Deno.test("a patch with doubled nodes sits on a volume that has one at each place", () => {
  const mesh = connect(apart(cubes([[0, 0, 0], [0, 1, 0]]), unjoined(square(1, 0), square(1, 1))));
  assert.deepEqual([nodeCount(mesh), [...findOwners(mesh, 3).owner]], [12, [0, 1]]);
});

Deno.test("a structured block joins itself along a cut, exact or not", () => {
  for (const shortfall of [0, 1e-9]) {
    const ring = [1, 2].flatMap((radius) =>
      [0, 1, 2, 3, 4].flatMap((i) => {
        const angle = i < 4 ? i * Math.PI / 2 : -shortfall;
        return [radius * Math.cos(angle), radius * Math.sin(angle), 0];
      })
    );
    const blocks = [structuredBlock({ size: [5, 2, 1], firstNode: 0 })];
    const mesh = connect(
      createMesh({
        nodes: { xyz: Float64Array.from(ring) },
        blocks,
        pieces: [{ start: 0, end: 10 }],
      }),
    );
    assert.deepEqual([nodeCount(mesh), findOuterSides(mesh, 2, "all").cells.length], [8, 8]);
  }
});

Deno.test("a separate piece joins no other", () => {
  const mesh = apart(line(0, 1), line(1, 2), line(1, 3));
  const pieces = mesh.pieces!.map((piece, i) => ({ ...piece, separate: i === 1 }));
  assert.deepEqual(connect({ ...mesh, pieces }).blocks.map(({ nodes }) => [...nodes]), [[0, 1], [
    2,
    3,
  ], [1, 4]]);
});

Deno.test("values that differ at joined nodes, and nodes that part later, are losses", async () => {
  const mesh = apart(line(0, 1), line(1, 2));
  const fields = [steadyField({ name: "p", on: "node" }, { data: Float64Array.of(1, 2, 3, 4) })];
  const load = (step: number) =>
    Promise.resolve(mesh.nodes.xyz.map((value, i) => i < 6 ? value : value + step));
  const report = new Report();
  const joined = connect({ ...mesh, fields, motion: { times: [0, 1], load } }, report);
  await joined.motion!.load(0);
  assert.deepEqual(report.losses, []);
  assert.deepEqual([...(await joined.fields[0].load(0)).data], [1, 2, 4]);
  await joined.motion!.load(1);
  assert.deepEqual(report.losses.map(({ code, count }) => [code, count]), [["nodes.parted", 1], [
    "fields.joined",
    1,
  ]]);
});

Deno.test("joining in place reuses the cells, also where near nodes make it start again", () => {
  for (const gap of [0, 1e-6]) {
    const pieces = [square(1), cubes([[0, 0, 0]]), cubes([[1, 0, 0]], shifted(gap))];
    const mesh = apart(...pieces);
    const expected = connect(mesh, new Report());
    const joined = connectInPlace(mesh, new Report());
    assert.equal(nodeCount(joined), 12);
    joined.blocks.forEach(({ nodes }, i) => {
      assert.equal(nodes, mesh.blocks[i].nodes);
      assert.deepEqual(nodes, expected.blocks[i].nodes);
    });
  }
});

Deno.test("joining in place starts again on a block that has cells of several pieces", () => {
  const places = [0, 0, 1e-6].map((gap, x) => cubes([[x, 0, 0]], shifted(gap)));
  const mesh = apart(...places);
  const nodes = Int32Array.from([1, 0, 2].flatMap((i) => [...mesh.blocks[i].nodes]));
  const joined = connect({ ...mesh, blocks: [{ type: "hexa8", count: 3, nodes }] }, new Report());
  assert.deepEqual([nodeCount(joined), outerSides(joined)], [16, 14]);
});

Deno.test("pieces are taken to lie apart only where a search would join nothing", () => {
  const verdicts = new Set<boolean>();
  for (const [far, precision] of [[0, 0], [1e4, 2 ** -24], [1e3, 5e-6]]) {
    for (let gap = 1e-5; gap < 1; gap *= 1.5) {
      const pair = apart(...[0, 1].map((x) => cubes([[x, 0, 0]], shifted(far + x * gap))));
      const mesh = { ...pair, precision };
      // A link, even without nodes, rules out the shortcut.
      const links = [{ nodes: new Int32Array(0), masters: new Int32Array(0) }];
      const searched = connect({ ...mesh, links }, new Report());
      assert.equal(nodeCount(connect(mesh, new Report())), nodeCount(searched), `${far} ${gap}`);
      verdicts.add(lieApart(mesh));
    }
  }
  assert.equal(verdicts.size, 2);
});
