// Less usual VTK files, and the account of what is not read.
import { describe, fit, type Mesh, read, write } from "../../mod.ts";
import { assert } from "../support/assert.ts";
import { cellsOf, mixedDuct } from "../support/builder.ts";
import { folderTest } from "../support/run.ts";
import { ascii, legacy, LEGACY_TETRA, vtu, VTU_TETRA } from "./vtk_samples.ts";

async function findings(input: string) {
  const warnings: string[] = [];
  const onWarning = (message: string) => warnings.push(message);
  const mesh = await read(input.includes("\n") ? new Blob([input]) : input, { onWarning });
  const losses = fit(mesh, "a.vtu").report.losses.map(({ code, message }) => `${code}: ${message}`);
  return { mesh, warnings: warnings.join("\n"), losses: losses.join("\n") };
}

const lastValues = async ({ fields }: Mesh) => [...(await fields.at(-1)!.load(0)).data];

Deno.test("colours in text are bytes, unless they cannot be fractions", async () => {
  const colours = async (values: string) =>
    (await findings(`${LEGACY_TETRA}COLOR_SCALARS paint 4\n${values}\n`)).mesh;
  const mesh = await colours("0 0.0117647 0.5 1");
  assert.deepEqual([await lastValues(mesh), mesh.fields.at(-1)!.integer], [[0, 3, 128, 255], true]);
  assert.deepEqual(await lastValues(await colours("0 1 128 255")), [0, 1, 128, 255]);
});

Deno.test("each structured kind may state an extent in place of its dimensions", async () => {
  const bodies = {
    STRUCTURED_POINTS: "SPACING 2 3 1\nORIGIN -9 5 0",
    RECTILINEAR_GRID:
      "X_COORDINATES 2 float\n1 3\nY_COORDINATES 2 float\n2 5\nZ_COORDINATES 1 float\n7",
    STRUCTURED_GRID: "POINTS 4 float\n1 2 7 3 2 7 1 5 7 3 5 7",
  };
  for (const [dataset, body] of Object.entries(bodies)) {
    const { mesh, losses } = await findings(legacy(`EXTENT 5 6 -1 0 7 7\n${body}\n`, dataset));
    assert.deepEqual([...mesh.nodes.xyz], [1, 2, 7, 3, 2, 7, 1, 5, 7, 3, 5, 7]);
    assert.deepEqual([(await describe(mesh)).cells, losses], [{ quad4: 1 }, ""]);
  }
});

Deno.test("a linear cell that lists mid nodes is read by its corners, as a loss", async () => {
  const shapes = [
    [3, "line2", 2, [3]],
    [5, "triangle3", 3, [6, 7]],
    [9, "quad4", 4, [8, 9]],
    [10, "tetra4", 4, [10]],
    [14, "pyramid5", 5, [13, 14]],
    [13, "wedge6", 6, [15, 18]],
    [12, "hexa8", 8, [20, 27]],
  ] as const;
  const points = Array.from({ length: 8 }, (_, i) => `${i} 0 0`).join(" ");
  for (const [code, type, corners, sizes] of shapes) {
    for (const size of sizes) {
      const own = Array.from({ length: corners }, (_, i) => i);
      const nodes = [...own, ...Array(size - corners).fill(-1), ...own];
      const counted = [size, ...nodes.toSpliced(size, 0, corners)];
      const texts = [
        legacy(
          `POINTS 8 float\n${points}\nCELLS 2 ${counted.length}\n${counted.join(" ")}\n` +
            `CELL_TYPES 2\n${code} ${code}\n`,
        ),
        vtu().replace('"4" NumberOfCells="1"', '"8" NumberOfCells="2"').replace(/^0 .*/m, points)
          .replace(">0 1 2 3<", `>${nodes.join(" ")}<`).replace(">10<", `>${code} ${code}<`)
          .replace(">4<", `>${size} ${nodes.length}<`),
      ];
      for (const text of texts) {
        const { mesh: { blocks }, losses } = await findings(text);
        assert.deepEqual(blocks.map((one) => [one.type, ...one.nodes]), [[type, ...own, ...own]]);
        assert.match(
          losses,
          new RegExp(`last nodes of the cells of type ${code}, read as ${type}`),
        );
      }
    }
  }
  const eight = LEGACY_TETRA.replace("1 5\n4 0 1 2 3", "1 9\n8 0 1 2 3 0 1 2 3");
  await assert.rejects(findings(eight), /expected 4 nodes for type 10, found 8/);
});

Deno.test("a remark after the last section gets a warning", async () => {
  for (const text of [LEGACY_TETRA, VTU_TETRA]) {
    const { mesh, warnings, losses } = await findings(`${text}Run ended after 12 steps\n`);
    assert.match(
      warnings,
      /passed over text after the last section, from "Run ended after 12 steps"/,
    );
    assert.deepEqual([cellsOf(mesh).length, losses], [1, ""]);
  }
});

const POINT = "POINTS 1 float\n0 0 0\n";
const BARE = LEGACY_TETRA.slice(0, LEGACY_TETRA.indexOf("POINT_DATA"));

Deno.test("what is passed over or cut short is a loss", async () => {
  const unit = '<InformationKey name="UNITS_LABEL" location="vtkDataArray">Pa</InformationKey>';
  const cases: [string, RegExp][] = [
    [`${LEGACY_TETRA}8 9\n`, /passed over data after the last section, from "8 9"/],
    [`${LEGACY_TETRA}VECT`, /seems cut short: it ends in "VECT"/],
    [`${LEGACY_TETRA}METADATA\nINFORMATION 1\n`, /ends before the end of its METADATA/],
    [`${BARE.replace("3.0", "5.1")}CELL_DATA 1\n`, /ends before the arrays of its CELL_DATA/],
    [legacy(POINT), /^cells.unread: .* has points and no CELLS/],
    [legacy("DIMENSIONS 2 2 2\nSPACING 1 1 1\n", "STRUCTURED_POINTS"), /ends before ORIGIN/],
    [`${BARE}POLYGONS 1 4\n3 0 1 2\n`, /the POLYGONS in the UNSTRUCTURED_GRID/],
    [VTU_TETRA + VTU_TETRA, /has data after <\/VTKFile>/],
    [`${VTU_TETRA}<!-- again -->\n${VTU_TETRA}`, /has data after <\/VTKFile>/],
    [vtu().replace('Cells="1"', 'Cells="0"'), /the Cells that NumberOfCells does not count/],
    [vtu().replace("</Cells>", `${ascii("owner", "1")}$&`), /the array "owner" in Cells/],
    [vtu().replace("</Points>", `${ascii("old", "1")}$&`), /the array "old" in Points/],
    [vtu().replace("</Piece>", `<Polys>${ascii("offsets", "3")}</Polys>$&`), /element "Polys"/],
    [vtu().replace(">0 1 2 3<", ">0 1 2 3 0<"), /"connectivity" has more than the 4 values/],
    [VTU_TETRA.replace("0.5 1 2 3", `$&${unit}`), /the unit of "p"/],
  ];
  for (const [text, loss] of cases) assert.match((await findings(text)).losses, loss);
});

Deno.test("files that only look cut are whole", async () => {
  const texts = [
    `${BARE}CELL_DATA 1\nPOINT_DATA 4\n`,
    `${LEGACY_TETRA}METADATA\nINFORMATION 0`,
    legacy(POINT, "POLYDATA"),
    legacy(`${POINT}CELL_TYPES 0\n`),
    `${VTU_TETRA}<!-- the end -->\n`,
  ];
  for (const text of texts) {
    const { warnings, losses } = await findings(text);
    assert.deepEqual([warnings, losses], ["", ""]);
  }
  const cloud = await findings(legacy(POINT).replace("a title", "vtk output"));
  assert.deepEqual([/no CELLS/.test(cloud.warnings), cloud.losses], [true, ""]);
});

Deno.test("of the steps in one XML file the first is read, and the others are a loss", async () => {
  const text = VTU_TETRA.replace("<UnstructuredGrid", '$& TimeValues="0.5 1.5"')
    .replace(/<Piece.*<\/Piece>/s, "$&$&");
  const { mesh, losses } = await findings(text);
  assert.equal(cellsOf(mesh).length, 1);
  assert.match(losses, /^times.unread: .* has 2 time steps, and only the first was read/);
});

folderTest("strict refuses what only shows as values are loaded", async (folder) => {
  const arrays = [
    [ascii("long", "1 2 3 4 5"), /"long" has more than the 4 values/],
    [ascii("huge", "1 2 3 9007199254740993", "Int64"), /"huge" has integers of more than 53 bits/],
  ] as const;
  for (const [pointData, message] of arrays) {
    folder.put("in.vtu", vtu({ pointData }));
    const { code, stderr } = await folder.cli(["convert", "in.vtu", "out.vtu", "--strict"]);
    assert.match(stderr, message);
    assert.deepEqual([code, folder.list()], [3, ["in.vtu"]]);
  }
});

folderTest("arrays that are listed and missing, or differ by piece, are losses", async (folder) => {
  for (const rank of [0, 1]) {
    const data = `<FieldData>${ascii("rank", `${rank}`)}${ascii("size", "2")}</FieldData>`;
    folder.put(`${rank}.vtu`, vtu({ shift: 2 * rank }).replace("<Piece", `${data}$&`));
  }
  folder.put(
    "m.pvtu",
    '<VTKFile type="PUnstructuredGrid"><PUnstructuredGrid>' +
      '<PPointData><PDataArray type="Float64" Name="p"/></PPointData>' +
      '<Piece Source="0.vtu"/><Piece Source="1.vtu"/></PUnstructuredGrid></VTKFile>',
  );
  const { losses } = await findings(folder.path("m.pvtu"));
  assert.match(losses, /lists the array "p", which no piece has/);
  assert.deepEqual(losses.match(/field data "\w+"/g), ['field data "rank"']);

  await write(mixedDuct(), folder.path("m.vtu"), { set: { encoding: "ascii" } });
  const text = folder.text("m.vtu").replace('Name="group"', 'Name="other"');
  assert.match((await findings(text)).losses, /^groups.unread: .* "group" is missing/);
});
