import { convert, type Mesh, steadyField, write } from "../../mod.ts";
import { assert } from "../support/assert.ts";
import { folderTest } from "../support/run.ts";

const SQUARE: Mesh = {
  dimension: 3,
  nodes: { xyz: Float64Array.of(0, 0, 0, 3, 0, 0, 3, 3, 0, 0, 3, 0) },
  blocks: [{ type: "triangle3", count: 2, nodes: Int32Array.of(0, 1, 2, 0, 2, 3) }],
  groups: [],
  links: [],
  extras: [],
  fields: [
    steadyField({ name: "U", on: "node", kind: "vector", components: 3 }, {
      data: Float64Array.of(1, 2, 3, 0.1, 5, 6),
      at: Int32Array.of(0, 2),
    }),
    steadyField({ name: "=p, total", on: "cell" }, { data: Float64Array.of(7, 8) }),
  ],
};

folderTest(
  "a table has a row for each node, and empty cells where values are undefined",
  async (folder) => {
    const { losses } = await write(SQUARE, folder.path("a.csv"));
    assert.equal(
      folder.text("a.csv"),
      "x,y,z,U_x,U_y,U_z\n0,0,0,1,2,3\n3,0,0,,,\n3,3,0,0.1,5,6\n0,3,0,,,\n",
    );
    assert.deepEqual(losses.map(({ code }) => code).sort(), ["cells.dropped", "fields.dropped"]);
    assert.match(losses.find(({ code }) => code === "fields.dropped")!.message, /--set on=cell/);
  },
);

folderTest("a table of cells has their centres, and names stay text", async (folder) => {
  await write(SQUARE, folder.path("a.vtu"));
  await convert(folder.path("a.vtu"), folder.path("a.csv"), { set: { on: "cell" } });
  assert.equal(folder.text("a.csv"), `x,y,z,"'=p, total"\n2,1,0,7\n1,2,0,8\n`);
  const args = ["convert", "-", "-", "--to", "csv", "--set", "on=cell", "--scale", "2"];
  const { stdout } = await folder.cli(args, { stdin: folder.bytes("a.vtu") });
  assert.equal(stdout.split("\n")[1], "4,2,0,7");
});
