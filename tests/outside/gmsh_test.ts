// Gmsh reads what we write, and we read what Gmsh writes.
import {
  type CellType,
  convert,
  describe,
  type FixedCellType,
  type Mesh,
  read,
  sizeOf,
  write,
} from "../../mod.ts";
import { cellTypesOf, typeNumber } from "../../lib/formats/gmsh/element_types.ts";
import { cellInfo } from "../../lib/mesh/cell_types.ts";
import { codes, DIALECTS, fieldOn, MODERN, placesOf, valueAt } from "../formats/gmsh_support.ts";
import { assert, assertNear } from "../support/assert.ts";
import {
  boxMesh,
  cellsOf,
  centreOf,
  LINEAR,
  MeshBuilder,
  mixedDuct,
  partSizes,
  type Point,
  pointOf,
  QUADRATIC,
  SERENDIPITY,
  straightNodes,
} from "../support/builder.ts";
import { canonical } from "../support/canonical.ts";
import { type Folder, folderTest, inFolder } from "../support/run.ts";
import { corpus, python } from "./peers.ts";

const judge = (...args: string[]) => python("gmsh_judge.py", args);

/** What Gmsh finds in the mesh as written in each dialect, which it must read without complaint. */
async function seenByGmsh(folder: Folder, mesh: Mesh, dialects = DIALECTS) {
  const paths = dialects.map((_, i) => folder.path(`ours${i}.msh`));
  for (const [i, set] of dialects.entries()) await write(mesh, paths[i], { set });
  const seen = await judge("describe", ...paths);
  assert.deepEqual(seen.flatMap((one: { complaints: string[] }) => one.complaints), []);
  return seen;
}

async function cellsByNumber(mesh: Mesh) {
  const cells = Object.entries((await describe(mesh)).cells);
  return Object.fromEntries(
    cells.map(([type, count]) => [typeNumber(type as FixedCellType), count]),
  );
}

function withoutNames(mesh: Mesh) {
  return { ...mesh, groups: mesh.groups.map((group) => ({ ...group, name: undefined })) };
}

folderTest(
  "Gmsh finds the cells, volume and overlapping groups of a mixed mesh",
  async (folder) => {
    for (const types of [LINEAR, QUADRATIC, SERENDIPITY]) {
      const duct = mixedDuct(types);
      const hot = { ...duct.groups[0], name: "hot spot", tag: 40, members: { start: 2, end: 5 } };
      const mesh = {
        ...duct,
        groups: [...duct.groups.filter(({ name }) => name !== "inlet"), hot],
      };
      for (const [i, seen] of (await seenByGmsh(folder, mesh)).entries()) {
        assert.equal(seen.nodes, mesh.nodes.xyz.length / 3);
        assert.deepEqual(seen.cells, await cellsByNumber(mesh));
        assertNear(seen.volume, 3, 1e-9);
        assert.equal(seen.inverted, 0);
        assert.deepEqual(seen.groups, {
          ...partSizes(i === 0 ? withoutNames(mesh) : mesh),
          [i === 0 ? "2:1" : "unassigned"]: 1,
        });
      }
    }
  },
);

folderTest("Gmsh finds groups of nodes, and groups that cut across an entity", async (folder) => {
  const box = boxMesh("hexa8", [3, 1, 1]);
  const [fluid] = box.groups;
  const mesh: Mesh = {
    ...box,
    groups: [
      { ...fluid, role: "entity", name: undefined, tag: 9 },
      { ...fluid, name: undefined, tag: 4, members: Int32Array.of(0, 2) },
      { role: "part", on: "node", dimension: 0, tag: 6, members: { start: 1, end: 5 } },
    ],
  };
  for (const seen of await seenByGmsh(folder, mesh)) {
    const { "3:4": cells, "0:6": nodes, ...madeUp } = seen.groups;
    assert.deepEqual([cells, nodes, Object.values(madeUp).sort()], [2, 4, [1, 14]]);
    assert.deepEqual(seen.cells, { 3: 14, 5: 3, 15: 4 });
  }
});

const skew = (
  [x, y, z]: Point,
) => [x + y / 4 + z / 8, x / 2 + 2 * y + z / 4, x / 8 + y / 2 + 3 * z];

/** Gmsh 4.15 has reference elements for these incomplete hexahedra and pyramids, but cannot load them. */
function isLoadable(type: CellType) {
  const number = typeNumber(type);
  return !(number >= 100 && number <= 105) && !(number >= 125 && number <= 131);
}

function assertStraight(type: CellType, points: Point[]) {
  const straight = straightNodes(type as FixedCellType, points).flat();
  assert.equal(points.flat().length, straight.length, type);
  points.flat().forEach((value, i) => assertNear(value, straight[i], 1e-9, type));
}

Deno.test("the types that Gmsh cannot load have the nodes of its reference elements", async () => {
  const types = cellTypesOf(4.1).filter((type) => !isLoadable(type));
  const cells = await judge("cells", ...types.map(typeNumber).map(String));
  assert.equal(cells.length, 13);
  types.forEach((type, i) => assertStraight(type, cells[i]));
});

folderTest("each type's nodes lie where Gmsh's reference element has them", async (folder) => {
  for (const set of [DIALECTS[0], MODERN[1], MODERN[2]]) {
    const types = cellTypesOf(set.version).filter(isLoadable) as FixedCellType[];
    assert.equal(types.length, set.version === 1 ? 19 : 104);
    const builder = new MeshBuilder();
    types.forEach((type, i) =>
      builder.cell(type, cellInfo(type).corners.map(([x, y, z]) => [x + 2 * i, y, z]), type)
    );
    await write(builder.build(skew), folder.path("ours.msh"), { set, strict: true });
    const errors = await judge("nodes", folder.path("ours.msh"));
    for (const type of types) assertNear(errors[typeNumber(type)], 0, 1e-9, type);
  }
});

folderTest("each type that Gmsh writes is read with its nodes in their places", async (folder) => {
  const types = cellTypesOf(4.1).filter(isLoadable);
  await judge("types", folder.path("types.msh"), ...types.map(typeNumber).map(String));
  const mesh = await read(folder.path("types.msh"));
  assert.deepEqual(cellsOf(mesh).map(({ type }) => type).sort(), [...types].sort());
  assert.equal((await describe(mesh)).inverted, 0);
  for (const { type, points } of cellsOf(mesh)) assertStraight(type, points);
});

folderTest("Gmsh finds each value of each step at its place", async (folder) => {
  const duct = mixedDuct();
  const fields = [
    fieldOn(duct, "node", "vector", 3),
    fieldOn(duct, "node", "symmetric", 6),
    fieldOn(duct, "cell", "scalar", 1),
    fieldOn(duct, "cell", "plain", 5),
    fieldOn(duct, "cell-node", "tensor", 9),
  ];
  for (const { views } of await seenByGmsh(folder, { ...duct, fields }, MODERN)) {
    assert.equal(views.length, fields.length);
    fields.forEach(({ name, on, kind, components, times }, i) => {
      const order = kind === "symmetric"
        ? [0, 3, 4, 3, 1, 5, 4, 5, 2]
        : [...Array(components).keys()];
      assert.equal(views[i].name, name);
      times.forEach((time, step) => {
        const { records } = views[i].steps[step];
        assert.equal(views[i].steps[step].time, time);
        assert.equal(records.length, on === "node" ? duct.nodes.xyz.length / 3 : 10);
        for (const { at, values } of records) {
          const places: Point[] = on === "cell" ? [centreOf(at)] : at;
          assert.deepEqual(
            values,
            places.flatMap((place) => order.map((c) => valueAt(place, c, step))),
          );
        }
      });
    });
  }
});

folderTest("Gmsh finds a periodic link that named no entities", async (folder) => {
  const box = boxMesh("hexa8", [2, 1, 1]);
  const nodesAt = (x: number) =>
    Int32Array.from(
      [[0, 0], [1, 0], [0, 1], [1, 1]],
      (yz) => placesOf(box, "node").findIndex((point) => String(point) === String([x, ...yz])),
    );
  const transform = [1, 0, 0, 2, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];
  const mesh = { ...box, links: [{ nodes: nodesAt(2), masters: nodesAt(0), transform }] };
  for (const { links } of await seenByGmsh(folder, mesh, MODERN.slice(2))) {
    assert.equal(links.length, 1);
    assert.deepEqual(links[0].transform, transform);
    assert.equal(links[0].nodes.length, 4);
    assert.deepEqual(links[0].nodes, links[0].masters.map(([x, y, z]: Point) => [x + 2, y, z]));
  }
});

folderTest("meshio reads our files, and passes over our hints", async (folder) => {
  const duct = mixedDuct();
  const mesh = { ...duct, fields: [fieldOn(duct, "node", "symmetric", 6)] };
  const paths = MODERN.map((_, i) => folder.path(`${i}.msh`));
  for (const [i, set] of MODERN.entries()) await write(mesh, paths[i], { set });
  for (const seen of await judge("meshio", ...paths)) {
    assert.deepEqual(seen, {
      nodes: duct.nodes.xyz.length / 3,
      cells: { hexahedron: 1, wedge: 2, pyramid: 5, tetra: 2, quad: 11, triangle: 6 },
      names: ["core", "inlet", "layer", "outlet", "wall"],
      fields: ["symmetric on node"],
    });
  }
});

folderTest("one partition of two keeps its ghosts in 4.1, as Gmsh sees it", async (folder) => {
  const source = corpus("msh/v41-dealii-partition1.msh");
  await convert(source, folder.path("again.msh"), { strict: true });
  const [before, after] = await judge("describe", source, folder.path("again.msh"));
  for (const key of ["nodes", "cells", "groups", "partitions", "complaints"]) {
    assert.deepEqual(after[key], before[key]);
  }
  assert.deepEqual(
    await canonical(await read(folder.path("again.msh"))),
    await canonical(await read(source)),
  );
  const { losses } = await convert(source, folder.path("old.msh"), { set: { version: 2.2 } });
  assert.deepEqual(codes(losses), ["cells.blanked"]);
});

Deno.test("files that Gmsh makes", (t) =>
  inFolder(async (folder) => {
    const made = await judge("make", folder.root);
    const path = (name: string) => folder.path(`${name}.msh`);
    const later = ["22", "22b", "40", "41", "41b"];

    await t.step("a mixed mesh is the same in each dialect", async () => {
      for (const name of ["mixed1", "mixed2"]) {
        for (const dialect of ["1", ...later]) {
          const mesh = await read(path(`${name}-${dialect}`));
          const { nodes, measure, inverted } = await describe(mesh);
          assert.deepEqual([nodes, inverted], [made[name].nodes, 0]);
          assertNear(measure[3], made[name].volume, 1e-9);
          const { floor, lid, layer, core } = made[name].groups;
          assert.equal(cellsOf(mesh).length, floor + lid + layer + core);
          const sizes = (groups: object) => Object.values(groups).sort();
          assert.deepEqual(sizes(partSizes(mesh)), sizes(made[name].groups));
          if (dialect !== "1") assert.deepEqual(partSizes(mesh), made[name].groups);
        }
      }
    });

    await t.step("each value of each kind of data is read at its place", async () => {
      for (const [view, on] of ["node", "cell", "cell-node"].entries()) {
        const meshes = ["22", "22b", "41", "41b"].map((dialect) =>
          read(path(`whole${view}-${dialect}`))
        );
        meshes.push(read(path("mixed1-41"), { with: [path(`data${view}-41b`)] }));
        for (const mesh of await Promise.all(meshes)) {
          const [field] = mesh.fields;
          assert.deepEqual([field.on, field.times], [on, [0.5, 1.5]]);
          const { data } = await field.load(1);
          const expected = placesOf(mesh, field.on).flatMap((place) =>
            Array.from({ length: field.components }, (_, c) => valueAt(place, c, 1))
          );
          assert.equal(data.length, expected.length);
          data.forEach((value, i) => assertNear(value, expected[i]));
        }
      }
    });

    await t.step(
      "periodic pairs are a translation apart, with or without parametric nodes",
      async () => {
        for (
          const name of later.flatMap((dialect) => [`box-${dialect}`, `parametric-${dialect}`])
        ) {
          const mesh = await read(path(name));
          assertNear((await describe(mesh)).measure[3], 1);
          // In 2.2 Gmsh saves only the link between the two faces.
          assert.equal(mesh.links.length, name.includes("22") ? 1 : made.box.links.length);
          for (const { nodes, masters, transform } of mesh.links) {
            assert.deepEqual(transform, made.box.links[0].transform);
            nodes.forEach((node, i) =>
              pointOf(mesh, masters[i]).forEach((value, axis) =>
                assertNear(pointOf(mesh, node)[axis], value + +(axis === 0), 1e-9)
              )
            );
          }
        }
      },
    );

    await t.step("Gmsh finds its links and topology again after a conversion", async () => {
      const source = path("box-41");
      const [before] = await judge("describe", source);
      const [old, , ascii, binary] = await seenByGmsh(folder, await read(source), MODERN);
      assert.ok(before.boundaries > 0 && before.links.length > 0);
      assert.deepEqual([ascii, binary], [before, before]);
      assert.deepEqual(old.links.at(-1), before.links.at(-1));
    });

    await t.step("partitions and their ghosts are read, and Gmsh finds them again", async () => {
      const marks = (mesh: Mesh) =>
        Object.fromEntries(
          mesh.groups.filter(({ role, dimension }) => role === "mark" && dimension === 3)
            .map(({ name, members }) => [name, sizeOf(members)]),
        );
      const mesh = await read(path("parts-41"));
      for (const [number, size] of Object.entries(made.parts.partitions)) {
        assert.equal(marks(mesh)[`partition_${number}`], size);
        assert.ok(marks(mesh)[`halo_${number}`] > 0);
      }
      for (const dialect of later) {
        assert.deepEqual(marks(await read(path(`parts-${dialect}`))), marks(mesh));
      }
      for (const seen of await seenByGmsh(folder, mesh, MODERN)) {
        assert.deepEqual(seen.partitions, made.parts.partitions);
        assert.deepEqual(seen.groups, made.parts.groups);
      }
    });
  }));
