import { describe, type Mesh, read } from "../../mod.ts";
import { assert, assertNear } from "../support/assert.ts";
import { cellsOf, partSizes } from "../support/builder.ts";
import { folderTest } from "../support/run.ts";
import { ascii, legacy, LEGACY_TETRA, vtu, VTU_TETRA } from "./vtk_samples.ts";

function parse(text: string, options: Parameters<typeof read>[1] = {}) {
  return read(new TextEncoder().encode(text), { onWarning: assert.fail, ...options });
}

async function valuesOf(mesh: Mesh, name: string, step = 0) {
  return [...(await mesh.fields.find((field) => field.name === name)!.load(step)).data];
}

const WEDGE_POINTS = "POINTS 6 float\n0 0 0 1 0 0 0 1 0 0 0 1 1 0 1 0 1 1\n";

function wedges(...cells: string[]) {
  const lists = cells.map((nodes) => `6 ${nodes}\n`).join("");
  return legacy(
    `${WEDGE_POINTS}CELLS ${cells.length} ${7 * cells.length}\n${lists}` +
      `CELL_TYPES ${cells.length}\n${"13\n".repeat(cells.length)}`,
  );
}

Deno.test("wedges are flipped all together, by the sign that most of them have", async () => {
  const [current, mirrored] = ["0 1 2 3 4 5", "0 2 1 3 5 4"];
  const nodesOf = async (text: string) =>
    cellsOf(await parse(text)).map(({ nodes }) => nodes.join(" "));
  assert.deepEqual(await nodesOf(wedges(mirrored, mirrored, current)), [
    current,
    current,
    mirrored,
  ]);
  assert.deepEqual(await nodesOf(wedges(mirrored, current, current)), [mirrored, current, current]);
});

Deno.test("a cell that stands for several gives each its value, and an empty one is reported", async () => {
  const mesh = await parse(legacy(
    `${WEDGE_POINTS}CELLS 4 13\n4 0 1 3 4\n0\n3 0 1 2\n2 4 5\nCELL_TYPES 4\n6 0 4 2\n` +
      "CELL_DATA 4\nSCALARS row int\nLOOKUP_TABLE default\n10 11 12 13\n",
  ));
  const cells = cellsOf(mesh).map(({ nodes }) => nodes);
  assert.deepEqual(cells, [[0, 1, 3], [3, 1, 4], [0, 1], [1, 2], [4], [5]]);
  assert.deepEqual(await valuesOf(mesh, "row"), [10, 10, 12, 12, 13, 13]);
  assert.deepEqual(mesh.extras, [{ name: "1 empty cell" }]);
});

Deno.test("values follow cells whose types alternate too often to keep their order", async () => {
  const rows = Array.from({ length: 600 }, (_, cell) => cell % 2 ? "2 0 1" : "3 0 1 2");
  const mesh = await parse(legacy(
    `${WEDGE_POINTS}CELLS 600 2100\n${rows.join("\n")}\nCELL_TYPES 600\n${"5 3\n".repeat(300)}` +
      `CELL_DATA 600\nFIELD f 1\nsize 1 600 int\n${"3 2\n".repeat(300)}`,
  ));
  assert.equal(mesh.blocks.length, 2);
  assert.deepEqual(await valuesOf(mesh, "size"), cellsOf(mesh).map(({ nodes }) => nodes.length));
});

Deno.test("a polyhedron's faces are flipped outward where they disagree", async () => {
  for (const faces of ["3 0 1 2 3 0 1 3 3 0 3 2 3 1 2 3", "3 0 2 1 3 0 3 1 3 0 2 3 3 1 2 3"]) {
    const mesh = await parse(
      legacy(`${WEDGE_POINTS}CELLS 1 18\n17 4 ${faces}\nCELL_TYPES 1\n42\n`),
    );
    const { measure, inverted } = await describe(mesh);
    assertNear(measure[3], 1 / 6);
    assert.equal(inverted, 0);
  }
});

Deno.test("a hexagonal prism becomes a polyhedron", async () => {
  const ring = (z: number) =>
    ["0 0", "1 0", "2 1", "1 2", "0 2", "-1 1"].map((xy) => `${xy} ${z}`).join("\n");
  const { cells, measure, inverted } = await describe(
    await parse(legacy(
      `POINTS 12 int\n${ring(0)}\n${
        ring(1)
      }\nCELLS 1 13\n12 0 1 2 3 4 5 6 7 8 9 10 11\nCELL_TYPES 1\n16\n`,
    )),
  );
  assert.deepEqual([cells, inverted], [{ polyhedron: 1 }, 0]);
  assertNear(measure[3], 4);
});

Deno.test("each kind of legacy attribute becomes a field of its kind", async () => {
  const mesh = await parse(
    `${LEGACY_TETRA}VECTORS flow%20rate int\n1 2 3\nTENSORS6 stress float\n11 22 33 12 23 13\n` +
      "TENSORS gradient double\n1 2 3 4 5 6 7 8 9\nCOLOR_SCALARS paint 4\n0 0.5 1 1\n" +
      "METADATA\nCOMPONENT_NAMES\nred\n\n\nalpha\n\nTEXTURE_COORDINATES uv 2 float\n0 1\n" +
      "LOOKUP_TABLE rainbow 1\n0 0 0 1\n",
  );
  assert.deepEqual(mesh.fields.map(({ name, kind }) => `${name} ${kind}`), [
    "p scalar",
    "material scalar",
    "flow rate vector",
    "stress symmetric",
    "gradient tensor",
    "paint plain",
    "uv plain",
  ]);
  assert.deepEqual(await valuesOf(mesh, "stress"), [11, 22, 33, 12, 13, 23]);
  assert.deepEqual(mesh.extras.map(({ name }) => name), [
    'the names of the components of "paint"',
    'the colour table "rainbow"',
  ]);
});

Deno.test("the option groups makes parts of an array", async () => {
  const mesh = await parse(LEGACY_TETRA, { set: { groups: "material" } });
  assert.deepEqual([partSizes(mesh), mesh.fields.map(({ name }) => name)], [{ "3:7": 1 }, ["p"]]);
  await assert.rejects(
    parse(LEGACY_TETRA, { set: { groups: "materiel" } }),
    /did you mean "material"/,
  );
});

Deno.test("files read the same as people save them", async () => {
  const changes = [
    (text: string) => `\ufeff${text.replaceAll("\n", "\r\n")}`,
    (text: string) => text.trimEnd(),
    (text: string) => text.replaceAll("\n", " \t\n\n"),
    (text: string) => text.replaceAll("0.5", "5.0D-01"),
  ];
  const legacyChanges = [
    (text: string) => text.toLowerCase(),
    (text: string) => text.replace("a title", ""),
  ];
  const xmlChanges = [
    (text: string) => text.replaceAll('"', "'"),
    (text: string) => text.replaceAll("\n", ""),
    (text: string) =>
      text.replace("0.5 ", "0.5<!-- a <b> -- c -->").replace("<Piece", "<?note?><Piece"),
    (text: string) => text.replace("0 1 2 3", "<![CDATA[0 1 2 3]]>").replace('"p"', '"&#x70;"'),
  ];
  for (const [clean, own] of [[LEGACY_TETRA, legacyChanges], [VTU_TETRA, xmlChanges]] as const) {
    const expected = await describe(await parse(clean));
    for (const change of [...changes, ...own]) {
      assert.notEqual(change(clean), clean);
      assert.deepEqual(await describe(await parse(change(clean))), expected);
    }
  }
});

Deno.test("base64 may be padded after the header, and broken into lines", async () => {
  const [header, data] = [btoa("\x04\0\0\0"), btoa("\x01\x02\x03\xff")];
  for (
    const text of [
      `${header}\n ${data}`,
      btoa("\x04\0\0\0\x01\x02\x03\xff").replace(/.{3}/g, "$&\n"),
    ]
  ) {
    const array = `<DataArray type="Int8" Name="p" format="binary">${text}</DataArray>`;
    assert.deepEqual(await valuesOf(await parse(vtu({ pointData: array })), "p"), [1, 2, 3, -1]);
  }
});

Deno.test("values beyond the counts, and integers that a double rounds, get a warning", async () => {
  const warnings: string[] = [];
  const pointData = ascii("long", "1 2 3 4 5") + ascii("huge", "1 2 3 9007199254740993", "Int64");
  await describe(
    await parse(vtu({ pointData }), { onWarning: (message) => warnings.push(message) }),
  );
  assert.match(
    warnings.join("\n"),
    /"long" has more than the 4 values.*\n.*"huge" has integers of more than 53 bits/,
  );
});

function collection(type: string, entries: string) {
  return `<VTKFile type="${type}"><${type}>${entries}</${type}></VTKFile>`;
}

folderTest(
  "another program's blocks become groups, and a field may cover only some",
  async (folder) => {
    folder.put("m/a.vtu", VTU_TETRA);
    folder.put("m/b.vtu", vtu({ shift: 5 }));
    const leaf = (name: string, file: string) => `<DataSet name="${name}" file="m\\${file}.vtu"/>`;
    const mesh = await read(folder.put(
      "m.vtm",
      collection(
        "vtkMultiBlockDataSet",
        `<Block name="left">${leaf("core", "b")}</Block><Block name="right">${
          leaf("core", "a")
        }</Block>` +
          `<Piece name="rotor">${leaf("0", "b")}${leaf("1", "b")}</Piece><DataSet name="none"/>`,
      ),
    ));
    assert.deepEqual(partSizes(mesh), { "left/core": 1, "right/core": 1, rotor: 2 });
    assert.equal(mesh.pieces?.length, 4);
    assert.deepEqual(mesh.extras, [{ name: 'the empty block "none"' }]);
    assert.deepEqual(await mesh.fields[0].load(0), {
      data: Float64Array.of(0.5, 1, 2, 3),
      at: { start: 4, end: 8 },
    });
  },
);

folderTest(
  "a series has fields, moving nodes or whole meshes, as its steps differ",
  async (folder) => {
    const series = (...steps: string[]) => {
      const entries = steps.map((text, i) => {
        folder.put(`s${i}.vtu`, text);
        return `<DataSet timestep="${i / 2}" file="s${i}.vtu"/>`;
      });
      return read(folder.put("s.pvd", collection("Collection", entries.reverse().join(""))));
    };
    const step = (p: number, shift = 0) =>
      vtu({ pointData: ascii("p", `${p} ${p} ${p} ${p}`), shift });

    const still = await series(step(1), vtu(), step(3));
    assert.deepEqual([still.fields[0].times, still.motion, still.frames], [
      [0, 1],
      undefined,
      undefined,
    ]);
    assert.deepEqual(await valuesOf(still, "p", 1), [3, 3, 3, 3]);

    const moving = await series(step(1), step(2, 7));
    assert.deepEqual([moving.fields[0].times, (await moving.motion!.load(1))[0]], [[0, 0.5], 7]);

    const changing = await series(step(1), step(2).replace("0 1 2 3<", "1 2 0 3<"));
    const last = await changing.frames!.load(1);
    assert.deepEqual([cellsOf(last)[0].nodes, last.fields[0].times], [[1, 2, 0, 3], [0.5]]);
  },
);

folderTest("a step's values stay in their file until they are asked for", async (folder) => {
  folder.put("a.vtu", VTU_TETRA);
  folder.put("b.vtu", VTU_TETRA.replace("0.5", "oops"));
  const entries = '<DataSet timestep="1" file="a.vtu"/><DataSet timestep="2" file="b.vtu"/>';
  const mesh = await read(folder.put("s.pvd", collection("Collection", entries)));
  assert.deepEqual(await valuesOf(mesh, "p"), [0.5, 1, 2, 3]);
  await assert.rejects(valuesOf(mesh, "p", 1), /b\.vtu, line 5: expected a number .*found "oops"/);
});

folderTest("choosing a step of a series opens no other", async (folder) => {
  folder.put("b.vtu", VTU_TETRA);
  const entries = '<DataSet timestep="1" file="gone.vtu"/><DataSet timestep="2" file="b.vtu"/>';
  const path = folder.put("s.pvd", collection("Collection", entries));
  const mesh = await read(path, { step: "last", fields: ["p"] });
  assert.deepEqual([mesh.fields[0].times, await valuesOf(mesh, "p")], [[2], [0.5, 1, 2, 3]]);
  await assert.rejects(read(path, { step: 2 }), /there is no step 2: the mesh has 2 steps/);
});

folderTest("a table that changes with time is reported", async (folder) => {
  const entries = ["1 2", "1 3"].map((values, i) => {
    const table = ascii("t", values).replace(" format", ' NumberOfTuples="2" format');
    folder.put(`${i}.vtu`, VTU_TETRA.replace("<Piece", `<FieldData>${table}</FieldData><Piece`));
    return `<DataSet timestep="${i}" file="${i}.vtu"/>`;
  });
  const { extras } = await read(folder.put("s.pvd", collection("Collection", entries.join(""))));
  assert.deepEqual(extras.map(({ name }) => name), [
    'the field data "t"',
    'the later steps of the field data "t"',
  ]);
});

folderTest("a file that names itself or a missing file is refused", async (folder) => {
  const naming = (type: string, file: string) =>
    folder.put("m.xml", collection(type, `\n<DataSet file="${file}"/>`));
  await assert.rejects(
    read(naming("Collection", "gone.vtu")),
    /m\.xml, line 2: it names the file "gone.vtu", which does not/,
  );
  for (const type of ["Collection", "vtkMultiBlockDataSet"]) {
    await assert.rejects(read(naming(type, "m.xml")), /line 1: expected the type UnstructuredGrid/);
  }
});
