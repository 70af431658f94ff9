import { createMesh, fit, type Group, type Mesh, read, sizeOf, write } from "../../mod.ts";
import { listMembers } from "../../lib/mesh/members.ts";
import { assert } from "../support/assert.ts";
import { boxMesh, MeshBuilder, mixedDuct, partSizes } from "../support/builder.ts";
import { canonical } from "../support/canonical.ts";
import { assertLaw } from "../support/law.ts";
import { folderTest } from "../support/run.ts";
import { codes, DIALECTS, fieldOn, MODERN, readText, through } from "./gmsh_support.ts";

function square(...groups: Partial<Group>[]): Mesh {
  const [a, b, c, d] = [[0, 0, 0], [1, 0, 0], [1, 2, 0], [0, 2, 0]];
  const mesh = new MeshBuilder().cell("triangle3", [a, b, c]).cell("triangle3", [a, c, d]).build();
  const whole: Group = { role: "part", on: "cell", dimension: 2, members: { start: 0, end: 2 } };
  return { ...mesh, groups: groups.map((group) => ({ ...whole, ...group })) };
}

const OVERLAPPING = square({ tag: 3, name: "plate" }, { tag: 8, members: { start: 1, end: 2 } });

folderTest("4.1 ASCII is the default, with an entity for each set of groups", async (folder) => {
  await write(OVERLAPPING, folder.path("a.msh"), { strict: true });
  assert.equal(
    folder.text("a.msh").replaceAll("\n", "|"),
    '$MeshFormat|4.1 0 8|$EndMeshFormat|$PhysicalNames|1|2 3 "plate"|$EndPhysicalNames|' +
      "$Entities|0 0 2 0|1 0 0 0 1 2 0 2 3 8 0|3 0 0 0 1 2 0 1 3 0|$EndEntities|" +
      "$Nodes|1 4 1 4|2 3 0 4|1|2|3|4|0 0 0|1 0 0|1 2 0|0 2 0|$EndNodes|" +
      "$Elements|2 2 1 2|2 3 2 1|1 1 2 3|2 1 2 1|2 1 3 4|$EndElements|" +
      "$Meshpipe|entities 2 1 1 made-up|entities 2 3 3 made-up|$EndMeshpipe|",
  );
});

folderTest("each entity has the box of its own cells", async (folder) => {
  const builder = new MeshBuilder().cube("hexa8", [-5, 0, 0], "small");
  for (let x = 0; x < 20; x++) builder.cube("hexa8", [x, 1, 2], "large");
  await write(builder.build(), folder.path("a.msh"));
  assert.match(folder.text("a.msh"), /\n1 -5 0 0 -4 1 1 1 1 0\n2 0 1 2 20 2 3 1 2 0\n/);
});

folderTest("version 1 has a copy of a cell for each group, and a name table", async (folder) => {
  const { mesh, losses } = await through(folder, OVERLAPPING, { version: 1 });
  assert.match(
    folder.text("through.msh"),
    /\n3\n1 2 3 3 3 1 2 3\n2 2 3 1 3 1 3 4\n2 2 8 1 3 1 3 4\n/,
  );
  assert.deepEqual(folder.list(), ["through.msh", "through.msh.names.json"]);
  assert.deepEqual([losses, await canonical(mesh)], [[], await canonical(OVERLAPPING)]);
});

folderTest(
  "version 1 has nothing but nodes and elements if each cell has one part",
  async (folder) => {
    await write(mixedDuct(), folder.path("a.msh"), { set: { version: 1 } });
    assert.deepEqual(folder.text("a.msh").match(/\$\w+/g), ["$NOD", "$ENDNOD", "$ELM", "$ENDELM"]);
  },
);

folderTest(
  "a mesh that went through MSH goes on with no loss of entities or ids",
  async (folder) => {
    const duct = mixedDuct();
    const partly = { ...duct, groups: duct.groups.filter(({ name }) => name !== "core") };
    for (const set of DIALECTS) {
      for (const original of [duct, partly]) {
        const { mesh } = await through(folder, original, set);
        assert.deepEqual(fit(mesh, "a.lb8.ugrid").report.losses, []);
      }
    }
  },
);

folderTest("an entity that its groups split comes back whole", async (folder) => {
  const original = square({ role: "entity", tag: 5 }, { tag: 1, members: { start: 0, end: 1 } }, {
    tag: 2,
    members: { start: 1, end: 2 },
  });
  for (const set of DIALECTS) {
    const { mesh, losses, notes } = await through(folder, original, set);
    assert.deepEqual([losses, notes], [[], ["groups.split"]]);
    assert.deepEqual(await canonical(mesh), await canonical(original));
  }
});

Deno.test("entities that overlap or have no number are a loss", async () => {
  const entities = [{ tag: 1, members: { start: 0, end: 1 } }, { tag: 2 }, { tag: -4 }];
  const mesh = square(...entities.map((one): Partial<Group> => ({ role: "entity", ...one })));
  const fitted = fit(mesh, "a.msh");
  assert.deepEqual(codes(fitted.report.losses), ["groups.entities"]);
  assert.deepEqual(fitted.mesh.groups.map(({ members }) => [...listMembers(members)]), [[0], [1]]);
  assert.ok(await assertLaw(mesh, "a.msh"));
});

folderTest("a group of nodes becomes point cells, each on an entity of its own", async (folder) => {
  const probes = square({ name: "probes", on: "node", dimension: 0, members: Int32Array.of(0, 2) });
  const { mesh, losses } = await through(folder, probes);
  assert.deepEqual([losses, partSizes(mesh)], [["groups.points"], { domain: 2, probes: 2 }]);
  assert.deepEqual([...mesh.blocks[1].nodes], [0, 2]);
  assert.match(folder.text("through.msh"), /\n2 0 1 0\n1 1 2 0 1 2\n2 0 0 0 1 2\n/);
});

Deno.test("numbers that are made up differ from those of other dimensions", () => {
  const duct = mixedDuct();
  const groups = duct.groups.map((group) =>
    group.dimension === 3 ? group : { ...group, tag: undefined }
  );
  assert.deepEqual(fit({ ...duct, groups }, "a.msh").mesh.groups.map(({ tag }) => tag), [
    1,
    2,
    3,
    4,
    5,
  ]);
  assert.deepEqual(fit(duct, "a.msh").mesh.groups.map(({ tag }) => tag), [1, 2, 1, 2, 3]);
});

folderTest("names are changed only where Gmsh would misread them", async (folder) => {
  const names = ['a "b"', "é".repeat(100), "twin", "twin", "$End \\ fine"];
  const { mesh, losses } = await through(folder, square(...names.map((name) => ({ name }))));
  assert.deepEqual(losses, ["groups.renamed"]);
  assert.deepEqual(Object.keys(partSizes(mesh)), [
    "a 'b'",
    "é".repeat(63),
    "twin",
    "twin_2",
    names[4],
  ]);
});

folderTest("a 2D mesh keeps its vectors and tensors, which Gmsh gets in 3D", async (folder) => {
  const flat: Mesh = { ...square(), dimension: 2 };
  const fields = [fieldOn(flat, "node", "vector", 2), fieldOn(flat, "cell", "symmetric", 3)];
  const { mesh, losses } = await through(folder, { ...flat, fields });
  assert.deepEqual([losses, await canonical(mesh)], [[], await canonical({ ...flat, fields })]);
  const text = folder.text("through.msh");
  assert.match(text, /\n2 1 11 0\n/);
  const edited = await read(folder.put("edited.msh", text.replace("\n2 1 11 0\n", "\n2 1 11 5\n")));
  await assert.rejects(edited.fields[0].load(0), /line \d+: .* no vector of 2 components/);
});

Deno.test("ids past 32 bits stay in 4.1, unless there are fields", async () => {
  const { nodes, blocks, ...rest } = square();
  const mesh: Mesh = {
    ...rest,
    nodes: { ...nodes, ids: Float64Array.of(3e9, 2, 2 ** 52 + 1, 1) },
    blocks: [{ ...blocks[0], ids: Float64Array.of(5e12, 4) }],
  };
  for (const set of MODERN) {
    assert.ok(await assertLaw(mesh, "a.msh", { set }));
    assert.equal(fit(mesh, "a.msh", { set }).report.losses.length, set.version === 4.1 ? 0 : 2);
  }
  const fields = [fieldOn(mesh, "node", "scalar", 1)];
  assert.deepEqual(codes(fit({ ...mesh, fields }, "a.msh").report.losses), [
    "ids.nodes",
    "ids.cells",
  ]);
});

Deno.test("partitions and halos are kept from 2.2 on, and ghosts where 4.1 has a place", async () => {
  const mark = (name: string, start: number): Partial<Group> => ({
    role: "mark",
    name,
    members: { start, end: start + 1 },
  });
  const marks = [mark("partition_1", 0), mark("partition_2", 1), mark("halo_1", 1)];
  const ghostly = square(...marks, mark("ghost", 1));
  for (const set of MODERN) {
    assert.deepEqual(fit(square(...marks, { tag: 4 }), "a.msh", { set }).report.losses, []);
    assert.ok(await assertLaw(square(...marks, { tag: 4 }), "a.msh", { set }));
    assert.ok(await assertLaw(ghostly, "a.msh", { set }));
  }
  assert.deepEqual(fit(ghostly, "a.msh").report.losses, []);
  assert.deepEqual(codes(fit(square(mark("ghost", 1)), "a.msh").report.losses), ["cells.blanked"]);
});

folderTest(
  "cells whose groups alternate are gathered for 4.1, and stay as they are in 2.2",
  async (folder) => {
    const box = boxMesh("tetra4", [8, 8, 4]);
    const cells = listMembers(box.groups[0].members);
    const groups = [0, 1].map((odd): Group => ({
      ...box.groups[0],
      name: undefined,
      tag: 1 + odd,
      members: cells.filter((cell) => cell % 2 === odd),
    }));
    const original = { ...box, blocks: box.blocks.slice(0, 1), groups };
    const { mesh, losses, notes } = await through(folder, original);
    assert.deepEqual([losses, notes], [[], ["cells.sorted"]]);
    assert.match(folder.text("through.msh"), /\$Elements\n2 1536 /);
    assert.deepEqual((await canonical(mesh)).groups, (await canonical(original)).groups);
    assert.deepEqual(
      (await through(folder, original, { version: 2.2 })).mesh.blocks[0].nodes,
      box.blocks[0].nodes,
    );
  },
);

folderTest("copies and values stay right across batches", async (folder) => {
  const box = boxMesh("tetra4", [9, 9, 5]);
  const some = listMembers(box.groups[0].members).filter((cell) => cell % 7 < 3);
  const groups = [...box.groups, { ...box.groups[0], name: "some", tag: 50, members: some }];
  const field = fieldOn(box, "cell-node", "vector", 3);
  for (const set of MODERN.slice(0, 2)) {
    const { mesh } = await through(folder, { ...box, groups, fields: [field] }, set);
    assert.deepEqual(mesh.blocks.map(({ nodes }) => nodes), box.blocks.map(({ nodes }) => nodes));
    assert.deepEqual(mesh.groups.find(({ name }) => name === "some")?.members, some);
    assert.equal(sizeOf(mesh.groups[0].members), 2430);
    assert.deepEqual(await mesh.fields[0].load(1), await field.load(1));
  }
});

folderTest("nodes alone can be written, and version 1 has no binary form", async (folder) => {
  const cloud = createMesh({ nodes: square().nodes });
  for (const set of DIALECTS) {
    assert.deepEqual((await through(folder, cloud, set)).mesh.nodes.xyz, cloud.nodes.xyz);
  }
  assert.throws(
    () => fit(cloud, "a.msh", { set: { version: 1, encoding: "binary" } }),
    /no binary/,
  );
});

folderTest("leaving out the bounding entities is a note", async (folder) => {
  const mesh = await readText(
    "$MeshFormat\n4.1 0 8\n$EndMeshFormat\n" +
      "$Entities\n2 1 0 0\n1 0 0 0 0\n2 1 0 0 0\n1 0 0 0 1 0 0 0 2 1 -2\n$EndEntities\n" +
      "$Nodes\n1 2 1 2\n1 1 0 2\n1\n2\n0 0 0\n1 0 0\n$EndNodes\n" +
      "$Elements\n1 1 1 1\n1 1 1 1\n1 1 2\n$EndElements\n",
  );
  const cases = [["a.msh", { version: 4.1 }], ["a.msh", { version: 2.2 }], ["a.vtu", {}]] as const;
  const found: string[][] = [];
  for (const [name, set] of cases) {
    found.push(codes((await write(mesh, folder.path(name), { set, strict: true })).notes));
  }
  assert.deepEqual(found, [[], ["extras.derived"], ["extras.derived"]]);
});
