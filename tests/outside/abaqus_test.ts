// CalculiX solves on what is written, and its results are read back. Gmsh writes decks to read.
import { convert, describe, diff, type Mesh, read, write } from "../../mod.ts";
import { cellInfo } from "../../lib/mesh/cell_types.ts";
import type { FixedCellType } from "../../lib/mesh/model.ts";
import { assert, assertNear } from "../support/assert.ts";
import {
  boxMesh,
  cellsOf,
  LINEAR,
  MeshBuilder,
  mixedDuct,
  partSizes,
  pointOf,
  SERENDIPITY,
  straightNodes,
  withBoundary,
} from "../support/builder.ts";
import { type Folder, folderTest } from "../support/run.ts";
import { caeCorpus, caeProgram, peer } from "./peers.ts";

const CUBE = `SetFactory("OpenCASCADE"); Box(1) = {0, 0, 0, 1, 1, 1}; Mesh.MeshSizeMax = 0.5;
Physical Volume("solid") = {1}; Physical Surface("base") = {5}; Physical Surface("top") = {6};
Physical Curve("rim") = {2}; Physical Point("corner") = {1};\n`;
const BRICKS = "Transfinite Curve{:} = 3; Transfinite Surface{:}; Recombine Surface{:};\n" +
  "Transfinite Volume{1};\n";

const MATERIAL = "*MATERIAL, NAME=M\n*ELASTIC\n1000, 0\n";
const section = (set: string) => `*SOLID SECTION, ELSET=${set}, MATERIAL=M\n`;
const TEXT = "*NODE FILE\nU\n*EL FILE\nS\n", BINARY = "*NODE OUTPUT\nU\n*ELEMENT OUTPUT\nS\n";

/** Runs a step on `mesh.inp`, and returns the results. */
async function solve(folder: Folder, model: string, step: string, procedure = "*STATIC") {
  folder.put(
    "job.inp",
    `*INCLUDE, INPUT=mesh.inp\n${MATERIAL}${model}*STEP\n${procedure}\n${step}*END STEP\n`,
  );
  const { code, stdout } = await caeProgram("ccx", ["job"], folder.root);
  assert.doesNotMatch(stdout, /\*ERROR|\*WARNING(?!: no degrees of freedom)/, stdout);
  assert.equal(code, 0, stdout);
  const results = await read(folder.path("job.frd"), { onWarning: assert.fail });
  assert.deepEqual(results.extras, []);
  return results;
}

async function assertField(
  mesh: Mesh,
  name: string,
  exact: (point: readonly number[]) => number[],
  tolerance: number,
) {
  const { components, load } = mesh.fields.find((field) => field.name === name)!;
  const { data } = await load(0);
  assert.equal(data.length / components, mesh.nodes.xyz.length / 3);
  data.forEach((value, at) => {
    const expected = exact(pointOf(mesh, Math.floor(at / components)))[at % components];
    assertNear(value, expected, tolerance, `${name}[${at}]`);
  });
}

/** A wrong order of the mid nodes puts one away from the middle of its edge. */
function assertStraight(mesh: Mesh) {
  for (const { type, nodes, points } of cellsOf(mesh)) {
    straightNodes(type as FixedCellType, points).forEach((ideal, k) =>
      ideal.forEach((value, axis) => assertNear(pointOf(mesh, nodes[k])[axis], value, 1e-4, type))
    );
  }
}

async function gmsh(folder: Folder, geometry: string, ...args: string[]) {
  folder.put("a.geo", geometry);
  const { code, stdout } = await peer("gmsh", ["a.geo", ...args], folder.root);
  assert.equal(code, 0, stdout);
}

for (const [shape, geometry] of [["tetrahedra", CUBE], ["bricks", CUBE + BRICKS]]) {
  for (const order of ["1", "2"]) {
    folderTest(`CalculiX is exact on Gmsh's cube of ${shape} of order ${order}`, async (folder) => {
      await gmsh(folder, geometry, "-3", "-order", order);
      await convert(folder.path("a.msh"), folder.path("mesh.inp"));
      const step = "*BOUNDARY\nbase, 1, 3\nrim, 1, 2\ncorner, 1, 2\n*DSLOAD\ntop, P, 10\n" +
        "*NODE PRINT, NSET=top\nU\n*NODE PRINT, NSET=ALL\nU\n";
      for (const output of [TEXT, BINARY]) {
        const results = await solve(folder, section("solid"), step + output);
        const [, onTop] = folder.text("job.dat").split("displacements");
        const lifts = onTop.trim().split("\n").slice(2).map((row) => row.trim().split(/ +/)[3]);
        assert.deepEqual([...new Set(lifts)], ["-1.000000E-02"]);
        await assertField(results, "DISP", ([, , z]) => [0, 0, -0.01 * z], 1e-7);
        await assertField(results, "STRESS", () => [0, 0, -10, 0, 0, 0], 1e-3);
        assertStraight(results);
        assert.deepEqual(Object.keys(partSizes(results)), ["M"]);
        assert.equal(folder.bytes("job.frd").includes(0), output === BINARY);
      }
    });
  }
}

/** The largest error of the displacement under a uniform pressure, relative to its largest value. */
async function patchTest(folder: Folder, duct: Mesh) {
  const { losses } = await write(duct, folder.path("mesh.inp"));
  const step = "*BOUNDARY\ninlet, 1, 1\nY0, 2, 2\nZ0, 3, 3\n" +
    "*DSLOAD\nwall, P, 10\noutlet, P, 10\n";
  const mesh = await read(folder.path("mesh.inp"));
  const plane = (name: string, axis: number) =>
    `*NSET, NSET=${name}\n` +
    Array.from(mesh.nodes.xyz, (x, at) =>
      at % 3 === axis && x === 0 ? `${(at - axis) / 3 + 1}\n` : "")
      .join("");
  const model = plane("Y0", 1) + plane("Z0", 2) + section("layer") + section("core");
  const results = await solve(folder, model, step + TEXT);
  assertStraight(results);
  const { data } = await results.fields.find(({ name }) => name === "DISP")!.load(0);
  const { xyz } = results.nodes;
  const error = Math.max(...data.map((u, at) => Math.abs(u + 0.01 * xyz[at])));
  return { error: error / (0.01 * Math.max(...xyz)), losses: losses.map(({ code }) => code) };
}

folderTest("a pressure on every face of all linear solids is uniform", async (folder) => {
  const { error, losses } = await patchTest(folder, mixedDuct(LINEAR));
  assert.deepEqual(losses, []);
  assertNear(error, 0, 3e-6);
});

// The side of a collapsed C3D20 has a mode that a six-node triangle lacks, so the two cannot conform.
// Curved pyramids alone are exact, below, which shows that their nodes are in the right order.
folderTest(
  "curved pyramids beside tetrahedra fail the patch test, and are a loss",
  async (folder) => {
    const { error, losses } = await patchTest(folder, mixedDuct(SERENDIPITY));
    assert.deepEqual(losses, ["cells.pyramids"]);
    assertNear(error, 0.0431, 0.0005);
  },
);

for (const type of ["wedge15", "pyramid13"] as const) {
  folderTest(`a pressure on a box of ${type} is uniform`, async (folder) => {
    await write(boxMesh(type, [2, 1, 1]), folder.path("mesh.inp"));
    const step = "*BOUNDARY\nxmin, 1, 1\nymin, 2, 2\nzmin, 3, 3\n" +
      "*DSLOAD\nxmax, P, 10\nymax, P, 10\nzmax, P, 10\n";
    const results = await solve(folder, section("fluid"), step + TEXT);
    await assertField(results, "DISP", (point) => point.map((x) => -0.01 * x), 1e-7);
  });
}

folderTest("the components of a stress come back in their places", async (folder) => {
  const mesh = new MeshBuilder().cube("hexa8", [0, 0, 0], "solid").build();
  await write(mesh, folder.path("mesh.inp"));
  const moves = cellsOf(mesh)[0].nodes.map((node) => {
    const [x, y, z] = pointOf(mesh, node);
    return [x + 8 * y + 10 * z, 2 * y + 12 * z, 3 * z]
      .map((u, axis) => `${node + 1}, ${axis + 1}, ${axis + 1}, ${u / 1000}\n`).join("");
  });
  const results = await solve(folder, section("solid"), `*BOUNDARY\n${moves.join("")}${TEXT}`);
  await assertField(results, "STRESS", () => [1, 2, 3, 4, 5, 6], 1e-3);
});

for (const type of ["triangle3", "quad8"] as const) {
  for (const dimension of [2, 3]) {
    const kind = dimension === 2 ? "plane elements" : "shells";
    folderTest(`CalculiX loads the right edges of ${kind} of ${type}`, async (folder) => {
      const builder = new MeshBuilder();
      const { corners } = cellInfo("quad4");
      // Each square starts at another corner, so that every label of an edge is needed.
      for (let row = 0; row < 4; row++) {
        const [a, b, c, d] = corners.map((_, k) => corners[(k + row) % 4])
          .map(([x, y]) => [x, y + row, 0]);
        if (type === "quad8") builder.cell(type, [a, b, c, d], "sheet");
        else builder.cell(type, [a, b, c], "sheet").cell(type, [d, a, c], "sheet");
      }
      const mesh = withBoundary(builder.build(), ([x]) => ["left", "right"][x] ?? "sides");
      await write(mesh, folder.path("mesh.inp"), { set: { dimension } });
      const model = `${section("sheet").replace("SOLID", dimension === 2 ? "SOLID" : "SHELL")}1\n`;
      const step = `*BOUNDARY\nleft, 1, 2\n${dimension === 2 ? "" : "ALL, 3, 3\n"}` +
        "*DSLOAD\nright, P, 10\n";
      const results = await solve(folder, model, step + TEXT);
      await assertField(results, "DISP", ([x]) => [-0.01 * x, 0, 0], 1e-6);
    });
  }
}

folderTest("CalculiX reads long numbers and long names whole", async (folder) => {
  const [name, size] = ["n".repeat(90), 1e-5 / 3];
  const cube = new MeshBuilder().cube("hexa8", [-2, -2, -2], name).build();
  const xyz = cube.nodes.xyz.map((x) => x * size);
  await write(withBoundary({ ...cube, nodes: { xyz } }, () => name), folder.path("mesh.inp"));
  const short = name.slice(0, 80);
  const results = await solve(folder, section(short), `*BOUNDARY\n${short}, 1, 3\n${BINARY}`);
  results.nodes.xyz.forEach((x, at) => assertNear(x / xyz[at], 1, 1e-13));
});

folderTest("modes of one frequency are numbered steps", async (folder) => {
  await gmsh(folder, CUBE + BRICKS, "-3");
  await convert(folder.path("a.msh"), folder.path("mesh.inp"));
  const step = "*BOUNDARY\nbase, 1, 3\n*NODE FILE\nU\n";
  const { fields } = await solve(folder, `*DENSITY\n1\n${section("solid")}`, step, "*FREQUENCY\n3");
  assert.deepEqual(fields.map(({ name, times }) => [name, times]), [
    ["DISP", [1, 2, 3]],
    ["frequency", [1, 2, 3]],
  ]);
  const printed = Number(/^ +3(?: +\S+){2} +(\S+)/m.exec(folder.text("job.dat"))![1]);
  assertNear((await fields[1].load(2)).data[0], printed, 1e-6);
});

for (const type of ["tetra10", "hexa20", "hexa27"]) {
  folderTest(
    `Gmsh's deck of ${type} is the mesh of its own file`,
    async (folder) => {
      const options = `Mesh.ElementOrder = 2; Mesh.SecondOrderIncomplete = ${+(type === "hexa20")};
      Delete Physicals; Physical Volume("solid") = {1}; Physical Surface("top") = {6};
      Mesh 3; Save "a.msh"; Save "a.inp";\n`;
      await gmsh(folder, CUBE + (type === "tetra10" ? "" : BRICKS) + options, "-parse_and_exit");
      const [deck, own] = [await read(folder.path("a.inp")), await read(folder.path("a.msh"))];
      assertStraight(deck);
      const bare = (mesh: Mesh) => ({ ...mesh, groups: [] });
      assert.ok((await diff(bare(deck), bare(own))).equal);
      assert.equal(partSizes(deck).top, partSizes(own).top);
    },
  );
}

Deno.test("every type in CalculiX's results has its nodes in order", async () => {
  const mesh = await read(caeCorpus("abaqus/ccx-all-types.frd"));
  assert.equal(Object.keys((await describe(mesh)).cells).length, 12);
  assertStraight(mesh);
});
