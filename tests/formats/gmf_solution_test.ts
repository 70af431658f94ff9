import { convert, type Field, fit, read, steadyField, write } from "../../mod.ts";
import { bytesSource } from "../../lib/io/source.ts";
import { assert } from "../support/assert.ts";
import { folderTest } from "../support/run.ts";
import {
  assertRefused,
  binary,
  codesOf,
  numbersOf,
  PAIR,
  parse,
  parseWith,
  TETRAHEDRON,
  text,
  valuesOf,
} from "./gmf_files.ts";

const MESH = text(PAIR);
const TRIANGLE = "Vertices 3|0 0 0|1 0 0|0 1 0|Triangles 1 1 2 3 0";
const TWO_SCALARS = text("SolAtVertices|5|2 1 1|1 6|2 7|3 8|4 9|5 10");

function summary({ name, on, kind, components }: Field) {
  return `${name} ${on} ${kind} ${components}`;
}

function counting(count: number) {
  return Array.from({ length: count }, (_, i) => i + 1);
}

folderTest("GMF: each type of field has its components in order, in 3D and 2D", async (folder) => {
  for (
    const [dimension, width, symmetric] of [[3, 19, [5, 7, 10, 6, 8, 9]], [2, 10, [
      4,
      6,
      5,
    ]]] as const
  ) {
    const vertex = text(`Vertices 1 ${"0 ".repeat(dimension + 1)}`, dimension);
    const mesh = await parseWith(
      vertex,
      text(`SolAtVertices 1|4 1 2 3 4|${counting(width).join(" ")}`, dimension),
    );
    assert.deepEqual(await valuesOf(mesh, "scalar_1"), [1]);
    assert.deepEqual(await valuesOf(mesh, "vector_2"), counting(dimension + 1).slice(1));
    assert.deepEqual(await valuesOf(mesh, "symmetric_3"), symmetric);
    assert.deepEqual(await valuesOf(mesh, "tensor_4"), counting(width).slice(-(dimension ** 2)));
    await write(mesh, folder.path("a.mesh"), { strict: true });
    const records = `SolAtVertices\n1\n4 1 2 3 4\n${counting(width).join(" ")}`;
    assert.equal(
      folder.text("a.sol"),
      `MeshVersionFormatted 2\n\nDimension ${dimension}\n\n` +
        `# meshpipe wrote 1 keyword below\n\n${records}\n\nEnd\n`,
    );
  }
});

folderTest("GMF: a solution keeps its names, time and iterations", async (folder) => {
  folder.put("a.mesh", MESH);
  folder.put(
    "a.sol",
    text(`Time 0.5|Iterations 40|SolAtTetrahedra 2 2 1 1|1 2|3 4|SolAtTriangles 2 1 1|5|6
    ReferenceStrings 2|66 2 wall distance|64 1 wall distance`),
  );
  await convert(folder.path("a.mesh"), folder.path("b.meshb"), { strict: true });
  const mesh = await read(folder.path("b.meshb"));
  assert.deepEqual(await valuesOf(mesh, "wall distance"), [NaN, NaN, 5, 6, 2, 4]);
  assert.deepEqual(await valuesOf(mesh, "cell_scalar_1"), [NaN, NaN, NaN, NaN, 1, 3]);
  assert.deepEqual(mesh.fields.map(({ times }) => times), [[0.5], [0.5]]);
  assert.deepEqual(await numbersOf(folder, "b.solb", "Iterations"), [40]);
  assert.deepEqual(await numbersOf(folder, "b.solb", "SolAtTetrahedra"), [1, 2, 3, 4]);
  await convert(folder.path("a.mesh"), folder.path("c.meshb"), { fields: [], strict: true });
  assert.ok(!folder.list().includes("c.solb"));
  assert.equal(await numbersOf(folder, "c.meshb", "Iterations"), undefined);
});

Deno.test("GMF: the fields of several solutions are numbered on", async () => {
  const { fields } = await parseWith(MESH, TWO_SCALARS, TWO_SCALARS);
  assert.deepEqual(fields.map(({ name }) => name), [
    "scalar_1",
    "scalar_2",
    "scalar_3",
    "scalar_4",
  ]);
});

Deno.test("GMF: a binary solution is read when a field is asked for", async () => {
  const values = counting(4 * 1500);
  const whole = bytesSource(
    binary(
      [[62, `i${"w".repeat(1501)}${"r".repeat(6000)}`, [
        4,
        1500,
        ...Array(1500).fill(1),
        ...values,
      ]]],
      3,
      false,
    ),
    "a.solb",
  );
  let total = 0;
  const source = {
    ...whole,
    read: (buffer: Uint8Array, at: number) => (total += buffer.length, whole.read(buffer, at)),
  };
  const mesh = await parse(binary(TETRAHEDRON), { with: [source] });
  const before = total;
  assert.deepEqual(await valuesOf(mesh, "scalar_2"), [2, 1502, 3002, 4502]);
  assert.ok(total - before >= 8 * values.length);
});

folderTest("GMF: a solution may stand in the mesh file, which suits a stream", async (folder) => {
  const mesh = await parse(text(`SolAtVertices 5 1 1 5 4 3 2 1|${PAIR}`));
  assert.deepEqual(await valuesOf(mesh, "scalar_1"), [5, 4, 3, 2, 1]);
  const toStream = async (set = {}) =>
    codesOf((await write(mesh, new WritableStream(), { to: "gmf", set })).losses);
  assert.deepEqual(await toStream(), ["fields.dropped"]);
  assert.deepEqual(await toStream({ solution: "inside" }), []);
  await write(mesh, folder.path("a.sol"), { to: "gmf" });
  assert.deepEqual(await valuesOf(await read(folder.path("a.sol")), "scalar_1"), [5, 4, 3, 2, 1]);
});

Deno.test("GMF: an indirect solution gives values to vertices and to the corners of cells", async () => {
  const mesh = await parseWith(
    MESH,
    text(`DSolAtVertices 3 1 1|10|20|30|ISolAtVertices 5 3 3 2 0 1
    ISolAtTetrahedra 2|1 1 1 2|3 3 3 2`),
  );
  assert.deepEqual(mesh.fields.map(summary).sort(), [
    "nodal_scalar_1 cell-node scalar 1",
    "scalar_1 node scalar 1",
  ]);
  assert.deepEqual(await valuesOf(mesh, "scalar_1"), [30, 30, 20, NaN, 10]);
  assert.deepEqual(await valuesOf(mesh, "nodal_scalar_1"), [10, 10, 10, 20, 30, 30, 30, 20]);
});

folderTest(
  "GMF: a high-order solution follows its cell's nodes, or its own positions",
  async (folder) => {
    // The mid nodes are 6, 4 and 5 in Gmsh's order, and each value is its vertex's number.
    const curved = text(
      `Vertices 6|0 0 0|2 0 0|0 2 0|1 1 0|0 1 0|1 0 0|TrianglesP2 1 1 2 3 4 5 6 0
    TrianglesP2Ordering 6|2 0 0|0 2 0|0 0 2|0 1 1|1 0 1|1 1 0`,
      2,
    );
    const positions =
      "HOSolAtTrianglesP2NodesPositions 6|.5 .5 0|1 0 0|0 1 0|0 0 1|0 .5 .5|.5 0 .5";
    for (const solution of ["1 2 3 4 5 6", `6 1 2 3 4 5|${positions}`]) {
      const mesh = await parseWith(curved, text(`HOSolAtTrianglesP2 1|1 1|2 6|${solution}`, 2));
      assert.deepEqual(await valuesOf(mesh, "nodal_scalar_1"), [1, 2, 3, 6, 4, 5]);
      await write(mesh, folder.path("a.mesh"), { strict: true });
      assert.match(folder.text("a.sol"), /HOSolAtTrianglesP2\n1\n1 1\n2 6\n1 2 3 6 4 5\n/);
      assert.match(
        folder.text("a.sol"),
        /Positions\n6\n1 0 0\n0 1 0\n0 0 1\n0.5 0.5 0\n0 0.5 0.5\n/,
      );
    }
  },
);

folderTest(
  "GMF: a solution of degree 0 is on cells, and one of another degree is kept",
  async (folder) => {
    const constant = await parseWith(text(TRIANGLE, 2), text("HOSolAtTrianglesP1 1|1 1|0 1|7", 2));
    assert.deepEqual(await valuesOf(constant, "cell_scalar_1"), [7]);
    const richer = await parseWith(
      text(TRIANGLE, 2),
      text("HOSolAtTrianglesP1 1|1 1|2 6|1 2 3 4 5 6", 2),
    );
    await write(richer, folder.path("a.meshb"), { strict: true });
    assert.deepEqual(await numbersOf(folder, "a.solb", "HOSolAtTrianglesP1"), counting(6));
    assert.match(fit(richer, "a.ugrid").report.losses.at(-1)!.message, /HOSolAtTrianglesP1/);
  },
);

Deno.test("GMF: fields are fitted to one dimension and one time", async () => {
  const mesh = await parse(text(TRIANGLE, 2));
  const data = Float64Array.from(counting(9));
  const fields = [
    steadyField({ name: "u", on: "node", kind: "vector", components: 3, times: [1] }, { data }),
    steadyField({ name: "p", on: "node", times: [] }, { data: data.slice(0, 3) }),
  ];
  const { mesh: fitted, report } = fit({ ...mesh, fields }, "a.mesh");
  assert.deepEqual(fitted.fields.map(({ name, times }) => `${name} ${times}`), [
    "u_x 1",
    "u_y 1",
    "u_z 1",
    "p 1",
  ]);
  assert.deepEqual([codesOf(report.losses), codesOf(report.notes)], [["fields.split"], [
    "fields.timed",
  ]]);
});

folderTest("GMF: a .sol gets a note on Mmg's metric, and a .solb none", async (folder) => {
  const notesOf = async (solution: string, name: string) =>
    (await write(await parseWith(MESH, solution), folder.path(name))).notes.map(({ message }) =>
      message
    ).join();
  assert.match(
    await notesOf(text("SolAtVertices 5 1 1 1 1 1 1 1"), "a.mesh"),
    /a.sol for its metric.*remesh/,
  );
  assert.match(await notesOf(TWO_SCALARS, "b.mesh"), /b.sol for its metric.*stop/);
  assert.equal(await notesOf(TWO_SCALARS, "c.meshb"), "");
});

folderTest(
  "GMF: a solution that does not fit is an error, or a warning if it was not asked for",
  async (folder) => {
    const short = text("SolAtVertices 2 1 1 1 2");
    await assertRefused(
      parseWith(MESH, short),
      /in.sol, line 3: SolAtVertices has 2 records, but the mesh has 5 vertices/,
    );
    await assertRefused(parseWith(MESH, MESH), /expected a solution, found a mesh's Vertices/);
    await assertRefused(
      parseWith(MESH, text("SolAtVertices 5 1 5 1 2 3 4 5")),
      /type from 1 to 4.*found 5/,
    );
    await assertRefused(
      parseWith(MESH, TWO_SCALARS.replace("5 10", "5")),
      /line 11: .*found "End"/,
    );
    folder.put("a.sol", short);
    const warnings: string[] = [];
    const mesh = await read(folder.put("a.mesh", MESH), {
      onWarning: (message) => warnings.push(message),
    });
    assert.deepEqual([mesh.fields, warnings.length], [[], 1]);
  },
);

folderTest("GMF: info on a solution says what it holds, and how to read it", (folder) => {
  folder.put("a.mesh", MESH);
  folder.put("a.sol", TWO_SCALARS);
  return folder.assertRefused(
    ["info", "a.sol"],
    /5 records of scalar, scalar.*a.mesh --with a.sol/,
  );
});

folderTest("GMF: an input's solution is never replaced by one that holds less", async (folder) => {
  const input = folder.put("a.meshb", binary(TETRAHEDRON));
  const solution = text("SolAtVertices|4|2 1 1|0.1 6|2 7|3 8|4 9");
  folder.put("a.sol", solution);
  await convert(input, folder.path("a.mesh"), { fields: ["scalar_2"] });
  assert.equal(folder.text("a.sol"), solution);
  const rounded = { set: { encoding: "binary", version: 1 } };
  await convert(input, folder.path("a.mesh"));
  assert.match(folder.text("a.sol"), /\n\nSolAtVertices\n4\n2 1 1\n0.1 6\n/);
  await convert(input, input, { onWarning() {} });
  const before = folder.bytes("a.solb");
  await assert.rejects(
    convert(input, input, { ...rounded, onWarning() {} }),
    /would replace .*a.solb/,
  );
  assert.deepEqual(folder.bytes("a.solb"), before);
});
