import { describe, fit, type Mesh, read, write, type WriteOptions } from "../../mod.ts";
import { adjacencyOf } from "../../lib/codec/kit/face_mesh/adjacency.ts";
import { assert } from "../support/assert.ts";
import { boxMesh, MeshBuilder, mixedDuct, partSizes, withBoundary } from "../support/builder.ts";
import { assertLaw } from "../support/law.ts";
import { tryFile } from "../support/reading.ts";
import { folderTest } from "../support/run.ts";

function typesOf({ groups }: Mesh) {
  return Object.fromEntries(groups.flatMap(({ name, code }) => code ? [[name, code.value]] : []));
}

function fitted(mesh: Mesh, options?: WriteOptions) {
  const { mesh: result, report: { losses } } = fit(mesh, "a.cas", options);
  return {
    types: typesOf(result),
    sizes: partSizes(result),
    losses: losses.map(({ code }) => code),
  };
}

const square = (x: number) => [[x, 0, 0], [x, 1, 0], [x, 1, 1], [x, 0, 1]];

function twoCubes() {
  return new MeshBuilder().cube("hexa8", [0, 0, 0], "air").cube("hexa8", [1, 0, 0], "air");
}

folderTest("each face is written pointing into its c0", async (folder) => {
  await write(mixedDuct(), folder.path("a.cas"));
  const text = folder.text("a.cas");
  const xyz = /\(10 \([^0].*\n([^)]*)/.exec(text)![1].trim().split("\n")
    .map((line) => line.split(" ").map(Number));
  // By the divergence theorem, the outward areas weighted by x add up to a cell's volume.
  const volumes = new Array<number>(11).fill(0);
  for (const [, type, body] of text.matchAll(/\(13 \([^0].* (\d)\)\(\n([^)]*)/g)) {
    for (const line of body.trim().split("\n")) {
      const row = line.split(" ").slice(+(type === "0")).map((word) => parseInt(word, 16));
      const [[c0, c1], points] = [row.splice(-2), row.map((node) => xyz[node - 1])];
      const area = points.reduce((sum, [, y, z], k) => {
        const [, nextY, nextZ] = points[(k + 1) % points.length];
        return sum + (y * nextZ - z * nextY) / 2;
      }, 0);
      const flux = area * points.reduce((sum, [x]) => sum + x / points.length, 0);
      volumes[c0] -= flux;
      volumes[c1] += flux;
    }
  }
  const twelfths = volumes.slice(1).map((volume) => Math.round(12 * volume));
  assert.deepEqual(twelfths.sort((a, b) => a - b), [1, 1, 2, 2, 2, 2, 2, 6, 6, 12]);
});

Deno.test("a zone's type is chosen, translated or guessed, and must suit its faces", () => {
  const duct = mixedDuct();
  assert.deepEqual(fitted(duct).types, {
    inlet: "velocity-inlet",
    outlet: "pressure-outlet",
    wall: "wall",
  });
  assert.equal(fitted(duct, { bc: { inlet: "mass-flow-inlet" } }).types.inlet, "mass-flow-inlet");
  const coded = fit(duct, "a.ugrid", { bc: { outlet: 5000 } }).mesh;
  assert.equal(fitted(coded).types.outlet, "pressure-far-field");
  for (const type of ["periodic", "fan"]) {
    const { types, losses } = fitted(duct, { bc: { wall: type } });
    assert.deepEqual([types.wall, losses], ["wall", ["groups.codes"]]);
  }
});

Deno.test("faces between two cells are interior, a wall or a baffle, and come back so", async () => {
  for (const [name, type] of [["screen", "interior"], ["interior", "interior"], ["wall", "wall"]]) {
    const mesh = twoCubes().cell("quad4", square(1), name).build();
    assert.equal(fitted(mesh).types[name], type);
    assert.ok(await assertLaw(mesh, "a.cas"));
  }
  const backToBack = (second: string) =>
    twoCubes().cell("quad4", square(1), "front").cell("quad4", square(1).reverse(), second).build();
  assert.deepEqual(fitted(backToBack("back")).types, {
    front: "wall",
    back: "wall",
    unassigned: "wall",
  });
  assert.ok(await assertLaw(backToBack("back"), "a.cas"));
  assert.ok(fitted(backToBack("interior")).losses.includes("cells.interior"));

  const mixed = fitted(
    twoCubes().cell("quad4", square(0), "cut").cell("quad4", square(1), "cut").build(),
  );
  assert.deepEqual([mixed.sizes.cut, mixed.sizes["cut-inner"], mixed.losses], [1, 1, [
    "groups.split",
  ]]);
});

folderTest(
  "tetrahedra keep their neighbours on the way to OpenFOAM, beside a baffle too",
  async (folder) => {
    const triangle = square(1).slice(0, 3);
    for (const sides of [[], [triangle], [triangle, triangle.toReversed()]]) {
      const builder = new MeshBuilder().cube("tetra4", [0, 0, 0], "a").cube(
        "tetra4",
        [1, 0, 0],
        "b",
      );
      sides.forEach((corners, i) => builder.cell("triangle3", corners, `screen${i}`));
      await write(builder.build(), folder.path("a.cas"));
      const mesh = await read(folder.path("a.cas"));
      // A copy of a block has its neighbours searched for.
      const copy = { ...mesh, blocks: mesh.blocks.map((block) => ({ ...block })) };
      assert.deepEqual(adjacencyOf(mesh).across, adjacencyOf(copy).across);
      assert.ok(await assertLaw(mesh, "a.foam"));
    }
  },
);

Deno.test("polygons come back from a 2D mesh", async () => {
  const at = (...xy: number[][]) => xy.map((point) => [...point, 0]);
  const mesh = new MeshBuilder()
    .cell("polygon", at([0, 0], [2, 0], [3, 1], [2, 2], [0, 2]), "a")
    .cell("polygon", at([2, 0], [3, -1], [4, 0], [4, 1], [3.5, 2], [3, 1]), "b")
    .cell("triangle3", at([3, 1], [3.5, 2], [2, 2]), "a").build();
  assert.ok(await assertLaw({ ...mesh, dimension: 2 }, "a.cas"));
});

Deno.test("an interior zone stays open in OpenFOAM, whatever its name", () => {
  const mesh = twoCubes().cell("quad4", square(1), "wall-7").build();
  const inFluent = fit(mesh, "a.cas", { bc: { "wall-7": "interior" } }).mesh;
  const inFoam = fit(inFluent, "a.foam").mesh;
  assert.deepEqual([typesOf(inFoam)["wall-7"], fitted(inFoam).types["wall-7"]], [
    "faceZone",
    "interior",
  ]);
});

folderTest("linked zones become periodic, with each shadow's nodes in reverse", async (folder) => {
  const box = boxMesh("hexa8", [2, 2, 1]);
  const points = Array.from(
    { length: 18 },
    (_, node) => [...box.nodes.xyz.subarray(3 * node, 3 * node + 3)],
  );
  const masters = Int32Array.from(points.keys()).filter((node) => points[node][0] === 0);
  const nodes = masters.map((node) =>
    points.findIndex((point) => `${point}` === `${points[node].with(0, 2)}`)
  );
  const mesh = { ...box, links: [{ masters, nodes }] };
  assert.ok(await assertLaw(mesh, "a.cas", { set: { encoding: "binary" } }));
  assert.deepEqual((await write(mesh, folder.path("a.cas"))).losses, []);
  const [first, shadow] = ["c", "8"].map((condition) =>
    new RegExp(`\\(13 \\(\\w+ \\w+ \\w+ ${condition} 4\\)\\(\\n(.*)`).exec(folder.text("a.cas"))![1]
      .split(" ").slice(0, 4).map((word) => points[parseInt(word, 16) - 1])
  );
  assert.deepEqual(shadow.reverse(), first.map((point) => point.with(0, 2)));
});

Deno.test("a wall stays coupled to its shadow", async () => {
  const { written, losses, mesh } = await tryFile(
    "a.cas",
    `(2 2)(10 (1 1 6 1 2)(0 0 1 0 0 1 1 1 1 0 0 1))(12 (2 1 2 1 1))
    (13 (3 1 4 3 2)(1 2 1 0 3 1 1 0 5 4 2 0 4 6 2 0))(13 (4 5 5 3 2)(2 3 1 0))(13 (5 6 6 3 2)(6 5 2 0))
    (18 (1 1 4 5)(5 6))(39 (2 fluid a)())(39 (3 wall b)())(39 (4 wall c)())(39 (5 wall c-shadow)())`,
  );
  assert.deepEqual([mesh.links, losses], [[], []]);
  assert.match(written, /\(18 \(1 1 4 5\)\(\n5 6\n/);
  const without = { ...mesh, groups: mesh.groups.filter(({ name }) => name !== "c-shadow") };
  assert.deepEqual(fitted(without).losses, ["extras.stale"]);
});

folderTest("names are single words, ids are unique, and a surface has no cells", async (folder) => {
  const named = withBoundary(twoCubes().build(), ([x]) => x === 0 ? "2 (in)" : "air");
  const groups = named.groups.map((group) => ({ ...group, tag: group.name === "air" ? 1 : 2 }));
  await write({ ...named, groups }, folder.path("a.cas"));
  const back = await read(folder.path("a.cas"));
  assert.deepEqual(back.groups.map(({ name, tag }) => `${tag} ${name}`).sort(), [
    "1 air",
    "2 zone-2__in_",
    "3 air",
  ]);
  await write(new MeshBuilder().cell("quad4", square(1), "lid").build(), folder.path("b.cas"));
  assert.match(folder.text("b.cas"), /\n1 2 3 4 0 0\n/);
  assert.deepEqual((await describe(await read(folder.path("b.cas")))).cells, { quad4: 1 });
});
