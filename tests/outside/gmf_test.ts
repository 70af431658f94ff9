import {
  convert,
  describe,
  type FixedCellType,
  type Mesh,
  read,
  steadyField,
  write,
} from "../../mod.ts";
import { denseValues } from "../../lib/mesh/fields.ts";
import { assert, assertNear } from "../support/assert.ts";
import {
  boxMesh,
  cellsOf,
  MeshBuilder,
  mixedDuct,
  partSizes,
  pointOf,
  straightNodes,
  withBoundary,
} from "../support/builder.ts";
import { canonical } from "../support/canonical.ts";
import { type Folder, folderTest } from "../support/run.ts";
import { corpus, peer, python } from "./peers.ts";

const UNCHANGED = ["-noinsert", "-noswap", "-nomove", "-nosurf"];

function peers(command: string, folder: Folder, names: string[]) {
  return python("gmf_by_peers.py", [command, ...names.map((name) => folder.path(name))]);
}

async function mmg(folder: Folder, args: string[]) {
  const { code, stdout, stderr } = await peer("mmg3d_O3", [...args, "-m", "100"], folder.root);
  assert.equal(code, 0, stdout + stderr);
  return stdout + stderr;
}

/** The farthest that a node is from its place on the straight cell, as a share of the first edge. */
function largestDeviation(mesh: Mesh, nodes?: number) {
  const apart = (a: readonly number[], b: readonly number[]) =>
    Math.hypot(...a.map((x, i) => x - b[i]));
  return Math.max(
    ...cellsOf(mesh).flatMap(({ type, points }) =>
      straightNodes(type as FixedCellType, points).slice(0, nodes).map((ideal, k) =>
        apart(ideal, points[k]) / apart(points[0], points[1])
      )
    ),
  );
}

folderTest(
  "meshio reads mixed GMF in each version and byte order, and we read its own",
  async (folder) => {
    const names = ["a.mesh"];
    await write(mixedDuct(), folder.path("a.mesh"));
    for (const version of [1, 2, 3, 4]) {
      for (const endian of ["little", "big"]) {
        names.push(`${endian}${version}.meshb`);
        await write(mixedDuct(), folder.path(names.at(-1)!), { set: { version, endian } });
      }
    }
    for (const { references, volumes } of await peers("by_meshio", folder, names)) {
      const { hexahedron, wedge, pyramid, tetra, triangle, quad } = references;
      assert.deepEqual([hexahedron, wedge, pyramid, tetra], [[1], [1, 1], [2, 2, 2, 2, 2], [2, 2]]);
      assert.deepEqual([...triangle, ...quad].sort(), [1, 2, 2, ...Array(14).fill(3)]);
      assert.ok(Math.min(...volumes) > 0);
      assertNear(volumes.reduce((sum: number, one: number) => sum + one), 3);
    }
    await peers("rewritten_by_meshio", folder, ["a.mesh", "little2.meshb"]);
    for (const name of ["a.mesh", "little2.meshb"]) {
      const [found, made] = [
        await canonical(await read(folder.path(name))),
        await canonical(mixedDuct()),
      ];
      assert.deepEqual([found.cells, found.groups.filter(({ on }) => on === "cell")], [
        made.cells,
        made.groups,
      ]);
    }
  },
);

folderTest(
  "Gmsh finds every node of curved edges, triangles and tetrahedra in its place",
  async (folder) => {
    const types = [["tetra10", "line3"], ["tetra20", "line4"], ["tetra35", "line5"], [
      "hexa8",
      "line2",
    ]] as const;
    for (const [solid, line] of types) {
      const builder = new MeshBuilder().cube(solid, [0, 0, 0]).cell(line, [[0, 0, 0], [1, 0, 0]]);
      const sheared = builder.build(([x, y, z]) => [2 * x + y, 3 * y + z, z]);
      await write(withBoundary(sheared, () => "wall"), folder.path(`${solid}.mesh`));
    }
    const found = await peers("by_gmsh", folder, types.map(([solid]) => `${solid}.mesh`));
    assert.deepEqual(found.map((one: object) => Object.keys(one).sort().join()), [
      "Line 3,Tetrahedron 10,Triangle 6",
      "Line 4,Tetrahedron 20,Triangle 10",
      "Line 5,Tetrahedron 35,Triangle 15",
      "Hexahedron 8,Line 2,Quadrilateral 4",
    ]);
    for (const [name, { deviation, least, measure }] of found.flatMap(Object.entries)) {
      assert.ok(deviation < 1e-9 && least > 0, name);
      if (name.includes("hedron")) assertNear(measure, 6, 1e-9);
    }
  },
);

folderTest(
  "the curved cells that Gmsh writes are read with every node in its place",
  async (folder) => {
    const names = ["p2.mesh", "p3.mesh", "p4.mesh"];
    await peers("made_by_gmsh", folder, names);
    for (const name of names) {
      for (const order of ["geometry", "usual"]) {
        const mesh = await read(folder.path(name), { set: { order } });
        assert.ok(largestDeviation(mesh) < 1e-9, name);
        assertNear((await describe(mesh)).measure[3], 6, 1e-9);
      }
    }
  },
);

folderTest(
  "every curved type from Gmsh is written with its nodes where its Ordering says",
  async (folder) => {
    const stems = ["p2", "p3", "p4"];
    await peers("cells_by_gmsh", folder, stems.map((stem) => `${stem}.msh`));
    for (const stem of stems) {
      await convert(
        folder.path(`${stem}.msh`),
        folder.path(`${stem}.mesh`),
      );
    }
    const found = await peers("offset_from_ordering", folder, stems.map((stem) => `${stem}.mesh`));
    const types = found.flatMap(Object.entries);
    assert.equal(types.length, 21);
    assert.deepEqual(types.filter(([, deviation]: [string, number]) => !(deviation < 1e-9)), []);
  },
);

Deno.test("the curved surfaces of other programs have their nodes near their places", async () => {
  for (const name of ["cwipi-sphere-p2.mesh", "cwipi-sphere-p3.mesh", "libmeshb-quad-q2.meshb"]) {
    // The tenth node of a triangle has no other to be confused with, and the file has it off centre.
    const deviation = largestDeviation(await read(corpus(`gmf/${name}`)), 9);
    assert.ok(deviation > 0 && deviation < 0.25, `${name}: ${deviation}`);
  }
});

folderTest("Gmsh and meshio read a 2D mesh as flat", async (folder) => {
  await convert(corpus("gmf/sfepy-triquad.mesh"), folder.path("a.mesh"));
  const { measure } = await describe(await read(folder.path("a.mesh")));
  const [found] = await peers("by_gmsh", folder, ["a.mesh"]);
  assertNear(found["Triangle 3"].measure + found["Quadrilateral 4"].measure, measure[2], 1e-9);
  assert.deepEqual((await peers("by_meshio", folder, ["a.mesh"]))[0].shape, [470, 2]);
});

folderTest(
  "Mmg reads tetrahedra with their references and marks, and flips none",
  async (folder) => {
    const box = boxMesh("tetra4", [2, 2, 2]);
    const centre = Array.from({ length: 27 }, (_, node) => node).find((node) =>
      String(pointOf(box, node)) === "1,1,1"
    )!;
    const required = {
      role: "mark",
      name: "required",
      on: "node",
      dimension: 0,
      members: Int32Array.of(centre),
    } as const;
    for (const name of ["a.meshb", "b.mesh"]) {
      await write({ ...box, groups: [...box.groups, required] }, folder.path(name));
      const log = await mmg(folder, [name, ...UNCHANGED, "-v", "5", "-out", `out-${name}`]);
      assert.doesNotMatch(log, /tetra.*reoriented|BAD ORIENTATION/i);
      const mesh = await read(folder.path(`out-${name}`), {
        with: [folder.path(`${name}.names.json`)],
      });
      const { cells, measure } = await describe(mesh);
      assert.deepEqual([cells.tetra4, cells.triangle3], [48, 48]);
      assertNear(measure[3], 8);
      const { fluid, xmin, zmax } = partSizes(mesh);
      assert.deepEqual([fluid, xmin, zmax], [48, 8, 8]);
      const marked = (await canonical(mesh)).groups.find((group) =>
        group.name === "required" && group.on === "node"
      );
      assert.ok(marked?.members.includes("(1,1,1)"));
    }
  },
);

folderTest("the faces that Mmg adds join no named boundary", async (folder) => {
  const box = boxMesh("tetra4", [2, 2, 2]);
  await write(box, folder.path("box.meshb"));
  await convert(folder.path("box.meshb"), folder.path("open.neu"), {
    drop: ["xmax", "y*", "z*"],
  });
  Deno.removeSync(folder.path("open.neu.names.json"));
  await convert(folder.path("open.neu"), folder.path("open.meshb"));
  await mmg(folder, ["open.meshb", ...UNCHANGED, "-out", "out.meshb"]);
  const table = folder.path("open.meshb.names.json");
  const mesh = await read(folder.path("out.meshb"), { with: [table] });
  assert.deepEqual([cellsOf(mesh, 2).length, partSizes(mesh).xmin], [48, 8]);
});

folderTest("Mmg adapts to a named, timed metric along the right axis", async (folder) => {
  const box = boxMesh("tetra4", [3, 3, 3]);
  // Cells should be 0.2 long in z and 1 in the others; another order of components makes that y.
  const data = Float64Array.from({ length: 6 * 64 }, (_, i) => [1, 1, 25, 0, 0, 0][i % 6]);
  const metric = steadyField({
    name: "Dimension End",
    on: "node",
    kind: "symmetric",
    components: 6,
    times: [2],
  }, { data });
  for (const [name, flags] of [["a.mesh", []], ["b.meshb", ["-sol", "b.solb"]]] as const) {
    await write({ ...box, fields: [metric] }, folder.path(name));
    await mmg(folder, [name, ...flags, "-hgrad", "-1", "-out", `out-${name}`]);
    const cells = cellsOf(await read(folder.path(`out-${name}`)), 3);
    const spread = (values: number[]) => Math.max(...values) - Math.min(...values);
    const [x, y, z] = [0, 1, 2].map((axis) =>
      cells.reduce((sum, { points }) => sum + spread(points.map((point) => point[axis])), 0)
    );
    assert.ok(x > 2 * z && y > 2 * z, `${name}: ${[x, y, z]}`);
  }
});

folderTest(
  "Mmg's normals and tangents are the same from its text and its binary file",
  async (folder) => {
    await convert(corpus("gmf/mmg-torus.mesh"), folder.path("in.meshb"), {
      fields: ["normal", "tangent"],
    });
    const vectors = [];
    for (const name of ["a.mesh", "b.meshb"]) {
      await mmg(folder, ["in.meshb", ...UNCHANGED, "-out", name]);
      const mesh = await read(folder.path(name), { fields: ["normal", "tangent"] });
      const rows = [];
      for (const field of mesh.fields) {
        const data = denseValues(await field.load(0), 3, 4351);
        for (let node = 0; node < 4351; node++) {
          const row = [...pointOf(mesh, node), ...data.subarray(3 * node, 3 * node + 3)];
          if (!Number.isNaN(row[3])) {
            rows.push(
              `${field.name} ${row.map((x) => Math.round(Math.abs(x) * 100 + 0.123))}`,
            );
          }
        }
      }
      vectors.push(rows.sort());
    }
    assert.ok(vectors[0].filter((row) => row.startsWith("tangent")).length > 50);
    assert.deepEqual(vectors[1], vectors[0]);
  },
);

folderTest(
  "each GMF file of the corpus becomes text and comes back with nothing lost",
  async (folder) => {
    const names = [...Deno.readDirSync(corpus("gmf"))].map(({ name }) => name).filter((name) =>
      /\.meshb?$/.test(name)
    );
    assert.ok(names.length >= 20);
    for (const [i, name] of names.entries()) {
      const [input, output] = [corpus(`gmf/${name}`), folder.path(`${i}.mesh`)];
      await convert(input, output, { strict: true });
      const [before, after] = [await read(input), await read(output)];
      assert.deepEqual(after.nodes, before.nodes, name);
      const contents = async (mesh: Mesh) => {
        const { cells, groups, fields, extras } = await describe(mesh);
        return [cells, groups, fields, extras?.toSorted()];
      };
      assert.deepEqual(await contents(after), await contents(before), name);
    }
  },
);
