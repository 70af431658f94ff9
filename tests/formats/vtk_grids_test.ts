// Image data and rectilinear grids, whose points are not in the file.
import { describe, InputError, type Mesh, read } from "../../mod.ts";
import { assert } from "../support/assert.ts";
import { cellsOf, centreOf } from "../support/builder.ts";
import { folderTest } from "../support/run.ts";
import { legacy } from "./vtk_samples.ts";

const parse = (text: string) => read(new TextEncoder().encode(text), { onWarning: assert.fail });
const pointsOf = ({ nodes: { xyz } }: Mesh) =>
  Array.from({ length: xyz.length / 3 }, (_, node) => xyz.slice(3 * node, 3 * node + 3).join(" "));

const array = (name: string, values: string, type = "Float64") =>
  `<DataArray type="${type}" Name="${name}" format="ascii">${values}</DataArray>`;
const piece = (extent: string, body = "") => `<Piece Extent="${extent}">${body}</Piece>`;
const file = (type: string, attributes: string, body: string) =>
  `<?xml version="1.0"?>\n<VTKFile type="${type}" version="1.0" byte_order="LittleEndian">\n` +
  `<${type} ${attributes}>\n${body}\n</${type}>\n</VTKFile>\n`;
const image = (attributes: string, ...pieces: string[]) =>
  file("ImageData", attributes, pieces.join("\n"));

function rectilinear(extent: string, axes: string[], data = "") {
  const coordinates = axes.map((values, axis) => array("xyz"[axis], values)).join("");
  const body = piece(extent, `${data}<Coordinates>${coordinates}</Coordinates>`);
  return file("RectilinearGrid", `WholeExtent="${extent}"`, body);
}

/** The centre of each cell, with its value of the first field. */
async function cellValues(mesh: Mesh) {
  const { data } = await mesh.fields[0].load(0);
  return cellsOf(mesh).map(({ points, cell }) => `${centreOf(points).join(" ")}: ${data[cell]}`);
}

Deno.test("an image's origin is at index 0, wherever its extent starts, and i runs fastest", async () => {
  const mesh = await parse(image(
    'Origin="10 20 30" Spacing="1 2 4"',
    piece("2 4 -1 0 1 2", `<CellData>${array("p", "7 8")}</CellData>`),
  ));
  assert.deepEqual(pointsOf(mesh).slice(0, 4), ["12 18 34", "13 18 34", "14 18 34", "12 20 34"]);
  assert.equal(pointsOf(mesh)[11], "14 20 38");
  assert.deepEqual(await cellValues(mesh), ["12.5 19 36: 7", "13.5 19 36: 8"]);
  assert.deepEqual(mesh.blocks.map((block) => "grid" in block && block.grid?.size), [[3, 2, 2]]);
});

Deno.test("an image's direction is a matrix by rows, applied after the spacing", async () => {
  const mesh = await parse(image(
    'Origin="1 1 1" Spacing="2 3 1" Direction="0 -1 0 1 0 0 0 0 1"',
    piece("0 1 0 1 0 0"),
  ));
  assert.deepEqual(pointsOf(mesh), ["1 1 1", "1 3 1", "-2 1 1", "-2 3 1"]);
});

Deno.test("an image has cells of as many dimensions as it has long axes", async () => {
  const extents = ["0 2 0 1 0 1", "0 2 5 5 0 1", "0 0 0 0 0 3", "1 1 1 1 1 1", "0 -1 0 -1 0 -1"];
  const found = [];
  for (const extent of extents) {
    const { blocks } = await parse(image("", piece(extent)));
    found.push(blocks.map(({ count, type }) => `${count} ${type}`).join());
  }
  assert.deepEqual(found, ["2 hexa8", "2 quad4", "3 line2", "1 point1", ""]);
});

Deno.test("a left-handed grid has no inverted cells", async () => {
  for (
    const text of [
      image('Spacing="-1 2 3"', piece("0 1 0 1 0 1")),
      image('Spacing="1 2 3" Direction="0 1 0 1 0 0 0 0 1"', piece("0 1 0 1 0 1")),
      rectilinear("0 1 0 1 0 1", ["0 1", "2 0", "0 3"]),
    ]
  ) assert.equal((await describe(await parse(text))).inverted, 0);
});

Deno.test("the pieces of an image keep their places, and join a field of two number types", async () => {
  const data = (values: string, type: string) =>
    `<CellData>${
      array("u", values, type).replace(" format", ' NumberOfComponents="3"$&')
    }</CellData>`;
  const mesh = await parse(image(
    'Spacing="2 2 2"',
    piece("0 1 0 1 0 1", data("0.5 0 0", "Float64")),
    piece("1 2 0 1 0 1", data("1 2 3", "Int32")),
  ));
  assert.deepEqual(cellsOf(mesh).map(({ points }) => centreOf(points)), [[1, 1, 1], [3, 1, 1]]);
  assert.deepEqual(mesh.fields.map(({ name, kind }) => [name, kind]), [["u", "vector"]]);
  assert.deepEqual([...(await mesh.fields[0].load(0)).data], [0.5, 0, 0, 1, 2, 3]);
});

folderTest("a .vtr and a .vti read as their legacy forms do", async (folder) => {
  const values = "CELL_DATA 2\nSCALARS p double\nLOOKUP_TABLE default\n7 8\n";
  const data = `<CellData>${array("p", "7 8")}</CellData>`;
  const pairs = [{
    path: folder.put("a.vtr", rectilinear("3 5 0 1 0 1", ["0 1 5", "-2 2", "0 0.5"], data)),
    old: legacy(
      "DIMENSIONS 3 2 2\nX_COORDINATES 3 double\n0 1 5\nY_COORDINATES 2 double\n-2 2\n" +
        `Z_COORDINATES 2 double\n0 0.5\n${values}`,
      "RECTILINEAR_GRID",
    ),
    cells: ["0.5 0 0.25: 7", "3 0 0.25: 8"],
  }, {
    path: folder.put("a.vti", image('Origin="1 0 0" Spacing="2 4 6"', piece("0 2 0 1 0 1", data))),
    old: legacy(`DIMENSIONS 3 2 2\nORIGIN 1 0 0\nSPACING 2 4 6\n${values}`, "STRUCTURED_POINTS"),
    cells: ["2 2 3: 7", "4 2 3: 8"],
  }];
  for (const { path, old, cells } of pairs) {
    const meshes = [await read(path), await parse(old)];
    for (const mesh of meshes) assert.deepEqual(await cellValues(mesh), cells);
    assert.deepEqual(pointsOf(meshes[0]), pointsOf(meshes[1]));
  }
});

Deno.test("a faulty grid is refused at its line", async () => {
  const faults: [string, RegExp][] = [
    [rectilinear("0 1 0 1 0 1", ["0 1", "0 1"]), /line 4: expected 3 arrays of Coordinates/],
    [rectilinear("0 2 0 1 0 1", ["0 1", "0 1", "0 1"]), /line 4: .*\b3\b/],
    [image("", piece("0 1 0 1")), /line 4: .*Extent/],
    [image("", piece("5 1 0 1 0 1")), /line 4: found a grid of -3 by 2 by 2 points/],
    [image("", piece("0 9999 0 9999 0 9999")), /line 4: .*past the limit/],
    [image('Spacing="1 one 1"', piece("0 1 0 1 0 1")), /line 3: .*Spacing/],
  ];
  for (const [text, message] of faults) {
    await assert.rejects(parse(text), (error) => {
      assert.ok(error instanceof InputError);
      assert.match(error.message, message);
      return true;
    });
  }
});
