// Text after the last number, in the formats that have no closing line.
import { convert, read } from "../../mod.ts";
import { assert } from "../support/assert.ts";
import { type Folder, folderTest } from "../support/run.ts";

const TETRA = "# vtk DataFile Version 3.0\nt\nASCII\nDATASET UNSTRUCTURED_GRID\n" +
  "POINTS 4 double\n0 0 0 1 0 0 0 1 0 0 0 1\nCELLS 1 5\n4 0 1 2 3\nCELL_TYPES 1\n10\n" +
  "POINT_DATA 4\nSCALARS p double\nLOOKUP_TABLE default\n1 2 3 4\n";
const GRID = "1\n2 2 2\n0 1 0 1 0 1 0 1\n0 0 1 1 0 0 1 1\n0 0 0 0 1 1 1 1\n";
const ASCII = { encoding: "ascii" };

async function outcome(folder: Folder, name: string) {
  const warnings: string[] = [];
  const { losses } = await convert(folder.path(name), folder.path("out/b.vtu"), {
    set: ASCII,
    onWarning: (warning) => warnings.push(warning),
  });
  return { written: folder.text("out/b.vtu"), losses, warnings };
}

for (
  const [to, main, files, set] of [
    ["ugrid", "a.ugrid", /ugrid$/, {}],
    ["fast", "a.fgrid", /\.(?:fgrid|f)$/, {}],
    ["byu", "a.byu", /\.(?:byu|scl1)$/, {}],
    ["plot3d", "a.xyz", /xyz$/, ASCII],
    ["ensight-gold", "a.case", /\.(?:geo|scl)$/, ASCII],
    ["ensight6", "a.case", /\.(?:geo|scl)$/, ASCII],
    ["ensight5", "a.geo", /\.(?:geo|scl1)$/, ASCII],
  ] as const
) {
  folderTest(`${to}: a closing remark is one warning, and blanks are none`, async (folder) => {
    const input = to === "plot3d" ? folder.put("in/a.xyz", GRID) : folder.put("in/a.vtk", TETRA);
    await convert(input, folder.path(main), { to, set, onWarning() {} });
    const clean = await outcome(folder, main);
    const names = folder.list().filter((name) => files.test(name));
    assert.ok(names.length > 0);
    for (const name of names) {
      const text = folder.text(name);
      for (const blanks of ["\n  ", "\x1a"]) {
        folder.put(name, text + blanks);
        assert.deepEqual(await outcome(folder, main), clean, name);
      }
      folder.put(name, `${text}\r\nSaved by the mesher, version 2\r\nGoodbye`);
      const { warnings, ...rest } = await outcome(folder, main);
      assert.deepEqual({ ...rest, warnings: [] }, clean, name);
      assert.equal(warnings.length, 1, name);
      assert.match(warnings[0], /line \d+: passed over text after the last section, from "Saved/);
      folder.put(name, text);
    }
  });
}

folderTest("a remark hides neither missing numbers nor numbers after it", async (folder) => {
  const grid = "3 1 0 0 0 0 0\n0 0 0\n1 0 0\n0 1 0\n1 2 3\n";
  for (const text of [`${grid}The end\n`, `${grid}1\nFlags follow\n7\n`, `${grid}1\n*****\n`]) {
    await assert.rejects(read(folder.put("a.ugrid", text), { onWarning() {} }), /a.ugrid, line/);
  }
});
