import {
  createMesh,
  describe,
  listMembers,
  type Mesh,
  read,
  steadyField,
  write,
} from "../../mod.ts";
import { cellInfo } from "../../lib/mesh/cell_types.ts";
import type { FixedCellType } from "../../lib/mesh/model.ts";
import { referenceNodes } from "../../lib/mesh/reference_cell.ts";
import { assert } from "../support/assert.ts";
import { boxMesh, partSizes } from "../support/builder.ts";
import { tryFile } from "../support/reading.ts";
import { folderTest } from "../support/run.ts";

const section = (name: string, ...lines: string[]) =>
  `${name} 2.4.6\n${lines.join("\n")}\nENDOFSECTION\n`;

function neutral(program: string, points: string[], rows: string[], counts: string, rest = "") {
  return section(
    "CONTROL INFO",
    `** GAMBIT NEUTRAL FILE\ntitle\nPROGRAM: ${program} VERSION: 2.4.6`,
    `NUMNP NELEM NGRPS NBSETS NDFCD NDFVL\n${points.length} ${rows.length} ${counts} 3 3`,
  ) + section("NODAL COORDINATES", ...points.map((point, i) => `${i + 1} ${point}`)) +
    section("ELEMENTS/CELLS", ...rows.map((row, i) => `${i + 1} ${row}`)) + rest;
}

/** Three triangles. */
const fan = (counts: string, rest: string) =>
  neutral(
    "Gambit",
    ["0 0", "2 0", "2 1", "0 1", "-1 1"],
    ["3 3 1 2 3", "3 3 1 3 4", "3 3 1 4 5"],
    counts,
    rest,
  );
const group = (size: number, flags: number, ...lines: string[]) =>
  section(
    "ELEMENT GROUP",
    `GROUP: 4 ELEMENTS: ${size} MATERIAL: 2 NFLAGS: ${flags}`,
    "air",
    ...lines,
  );
const AIR = group(3, 1, "0", "1 2 3");

/** One cell, whose node `k` in Gmsh's order has the number `k + 1`. */
function oneCell(program: string, type: FixedCellType, code: number, row?: number[]) {
  const points = referenceNodes(type).map((point) => point.join(" "));
  const nodes = row ?? points.map((_, k) => k + 1);
  return neutral(program, points, [`${code} ${nodes.length} ${nodes.join(" ")}`], "0 0");
}

Deno.test("curved elements with their corners first are told by where their nodes lie", async () => {
  const cases = [
    ["Gmsh", "tetra10", 6],
    ["Gmsh", "tetra20", 6],
    ["Gmsh", "wedge15", 5],
    ["Gmsh", "wedge18", 5],
    ["Gmsh", "wedge40", 5],
    ["script", "tetra10", 6],
    ["script", "triangle6", 3],
    ["script", "quad9", 2],
  ] as const;
  for (const [program, type, code] of cases) {
    const { mesh, notes, warnings } = await tryFile("a.neu", oneCell(program, type, code));
    assert.equal(mesh.blocks[0].type, type);
    assert.deepEqual([...mesh.blocks[0].nodes], [...Array(cellInfo(type).nodeCount).keys()], type);
    assert.deepEqual([notes.includes("format.order"), warnings], [true, ""], type);
  }
});

Deno.test("GAMBIT's own order stays under Gmsh's name, and an unknown one is doubted", async () => {
  const own = await tryFile(
    "a.neu",
    oneCell("Gmsh", "tetra10", 6, [1, 5, 2, 7, 6, 3, 8, 10, 9, 4]),
  );
  assert.deepEqual([...own.mesh.blocks[0].nodes], [...Array(10).keys()]);
  assert.ok(!own.notes.includes("format.order"));
  const odd = await tryFile("a.neu", oneCell("x", "tetra10", 6, [1, 2, 3, 4, 9, 8, 10, 6, 7, 5]));
  assert.match(odd.warnings, /mid nodes of 1 tetra10 element lie far/);
});

Deno.test("curved bricks and pyramids from Gmsh keep their corners, with a loss", async () => {
  for (
    const [type, code, corners, linear] of [
      ["hexa20", 4, [1, 2, 4, 3, 5, 6, 8, 7], "hexa8"],
      ["pyramid14", 7, [1, 2, 4, 3, 5], "pyramid5"],
    ] as const
  ) {
    const row = Array.from(referenceNodes(type), (_, k) => corners[k] ?? 1 + k % 3);
    const { mesh: { blocks }, losses } = await tryFile("a.neu", oneCell("Gmsh", type, code, row));
    assert.deepEqual([blocks[0].type, [...blocks[0].nodes]], [linear, [...corners.keys()]]);
    assert.ok(losses.includes("cells.unread"));
  }
});

Deno.test("the rows of a set tell its kind where its data type does not", async () => {
  for (
    const [heading, rows, on, size, isLoss] of [
      ["rim 0.75 2 0 0", "1 3 1\n1 3 2", "cell", 2, true],
      [`${"rim".padStart(32)}   1.000       1       0       0`, "1 3 1", "cell", 1, true],
      ["rim 3 2 0 0", "1 3 1\n1 3 2", "cell", 2, true],
      ["rim 0 2 0 0", "1 3 1\n1 3 2", "cell", 2, false],
      ["rim -2.5e-1 2 0 0", "1\n5", "node", 2, true],
      ["rim 0 3 0 24", "1 3 2", "node", 3, false],
    ] as const
  ) {
    const set = section("BOUNDARY CONDITIONS", heading, rows);
    const { mesh, losses } = await tryFile("a.neu", fan("1 1", AIR + set));
    const found = (await describe(mesh)).groups.find(({ name }) => name === "rim");
    assert.deepEqual([found?.on, found?.size], [on, size], heading);
    assert.deepEqual(losses, isLoss ? ["extras.unread"] : [], heading);
  }
});

Deno.test("a group that lists more elements than it announces has them all", async () => {
  for (
    const text of [
      group(1, 1, "0", "1 2 3"),
      group(0, 2, "7 1", "1 2 3"),
      group(2, 0, "0", "1 2 3"),
      group(2, 0, "1 2 3"),
      group(1, 0, "1", "2", "3"),
    ]
  ) {
    const { mesh, warnings, losses } = await tryFile("a.neu", fan("1 0", text));
    assert.deepEqual([partSizes(mesh), losses], [{ air: 3 }, []], text);
    assert.match(warnings, /group 4 announces \d elements? but lists 3/);
  }
});

Deno.test("a large group is the same in GAMBIT's columns, out of them, and in both", async () => {
  const count = 3000,
    ids = Array.from({ length: count / 2 + 3 }, (_, i) => i < 3 ? i * 2 + 2 : i * 2 - 5);
  const lines = (perLine: number, width: number, list = ids) =>
    Array.from(
      { length: Math.ceil(list.length / perLine) },
      (_, row) =>
        list.slice(row * perLine, (row + 1) * perLine).map((id) => `${id}`.padStart(width)).join(
          "",
        ),
    );
  const file = (flags: number, ...body: string[]) =>
    neutral(
      "Gambit",
      ["0 0", "1 0", "0 1"],
      Array(count).fill("3 3 1 2 3"),
      "1 0",
      group(ids.length, flags, ...body),
    );
  const usual = file(1, "       0", ...lines(10, 8));
  const forms = [
    usual,
    usual.replaceAll("\n", "\r\n"),
    file(0, ...lines(10, 8)),
    file(2, "       0       0", ...lines(10, 8)),
    file(1, "       0", ...lines(1, 8)),
    file(1, "       0", ...lines(8, 10)),
    file(1, "0", ...lines(10, 8)),
    file(
      1,
      "       0",
      ...lines(10, 8, ids.slice(0, 500)),
      "/ more",
      ...lines(7, 5, ids.slice(500)),
    ),
  ];
  const open = (text: string) => read(new File([text], "a.neu"), { onWarning() {} });
  for (const text of forms) {
    const [{ members }] = (await open(text)).groups;
    assert.deepEqual([...listMembers(members)], ids.map((id) => id - 1).sort((a, b) => a - b));
  }
  const line = usual.split("\n").findIndex((text) => text.includes("    2001    2003")) + 1;
  await assert.rejects(
    open(usual.replace("    2001    2003", "    2001    3001")),
    new RegExp(`line ${line}: .*3001`),
  );
});

Deno.test("text after the last section is a warning, and data there a loss", async () => {
  for (const text of ["Saved by the night run, 3 May", "EOF\n-- thanks --\n", "*****\n"]) {
    const { mesh, warnings, losses } = await tryFile("a.neu", fan("1 0", AIR + text));
    assert.deepEqual([partSizes(mesh), losses], [{ air: 3 }, []]);
    assert.match(warnings, /a\.neu, line 26: passed over text after the last section/);
  }
  const leftover = await tryFile("a.neu", fan("1 0", `${AIR}  2 3 1\nENDOFSECTION\n`));
  assert.deepEqual(leftover.losses, ["extras.unread"]);
  for (const text of ["TIMESTEPD", "SOLVER NOTES 2.4.6\nk-epsilon\n", `1 2\n${AIR}`]) {
    await assert.rejects(tryFile("a.neu", fan("1 0", AIR + text)), /line \d+: expected/);
  }
});

Deno.test("missing groups are a loss only where the file may have been cut", async () => {
  const whole = await tryFile("a.neu", fan("2 0", AIR));
  assert.deepEqual(whole.losses, []);
  assert.match(whole.warnings, /announces 2 element groups but has 1/);
  const cut = await tryFile("a.neu", fan("2 0", group(2, 1, "0", "1 2")));
  assert.deepEqual(cut.losses, ["groups.unread"]);
});

function withField(name: string, components: number, values: number[]): Mesh {
  const data = new Float64Array(8 * components);
  data.set(values);
  return {
    ...boxMesh("hexa8", [1, 1, 1]),
    fields: [steadyField({ name, on: "node", components }, { data })],
  };
}

folderTest("a value never fills its column", async (folder) => {
  const values = [-3e-200, -1.234567890123e150, -9.9999999999999e99, 1.234567890123e-120];
  const { losses } = await write(withField("k", 1, values), folder.path("a.neu"));
  assert.deepEqual(losses.map(({ code, count }) => [code, count]), [["precision.rounded", 2]]);
  const rows = folder.text("a.neu").split(/^k .*\n/m)[1].split("\n").slice(0, 4);
  assert.deepEqual(rows, [
    "         1 -3.00000000000e-200",
    "         2 -1.23456789012e+150",
    "         3 -1.00000000000e+100",
    "         4 1.234567890123e-120",
  ]);
});

folderTest("names, widths and numbers past their columns are reported", async (folder) => {
  const told = async (mesh: Mesh) => {
    const { losses, notes } = await write(mesh, folder.path("a.neu"));
    return [...losses, ...notes].map(({ code }) => code);
  };
  assert.ok((await told(withField("turbulent_energy_values", 1, []))).includes("fields.renamed"));
  assert.match(folder.text("a.neu"), /^turbulent_energy_val {4}0/m);
  assert.ok((await told(withField("spectrum", 10_000, []))).includes("fields.dropped"));
  const box = boxMesh("hexa8", [1, 1, 1]);
  const ids = Int32Array.from({ length: 8 }, (_, i) => 1e7 + i);
  assert.ok(
    (await told(createMesh({ ...box, nodes: { ...box.nodes, ids } }))).includes("format.columns"),
  );
  assert.ok(!(await told(box)).includes("format.columns"));
});

folderTest("a face with a hundred others on it is written with blanks", async (folder) => {
  const record = `1 1 100${" 2 3".repeat(100)}`;
  const text = fan("1 0", AIR + section("FACE CONNECTIVITY", "1", record));
  await write(await read(folder.put("a.neu", text)), folder.path("b.neu"), { strict: true });
  assert.ok(folder.text("b.neu").includes(`\n${record}\n`));
});
