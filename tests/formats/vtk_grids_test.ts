// Structured blocks go into VTK's files without their cells being held.
import { connect, convert, type Mesh, read, Report, steadyField, write } from "../../mod.ts";
import { cellCount, withNodes } from "../../lib/mesh/blocks.ts";
import { structuredBlock } from "../../lib/mesh/structured.ts";
import { flipKeepingGrids } from "../../lib/ops/orient/mod.ts";
import { assert } from "../support/assert.ts";
import { cellsOf } from "../support/builder.ts";
import { canonical } from "../support/canonical.ts";
import { block, box, FORTRAN, gridFile } from "../support/plot3d.ts";
import { folderTest } from "../support/run.ts";

const LEFT_HANDED = block([2, 3, 2], (i, j, k) => [-1 - i, j, k]);

async function apart(): Promise<Mesh> {
  const blanked = { ...box([4, 3, 2]), iblank: Array.from({ length: 24 }, (_, i) => +(i > 0)) };
  const blocks = [blanked, LEFT_HANDED, box([3, 1, 2], [0, 9, 0]), box([1, 4, 1], [7, 0, 0])];
  const grid = gridFile(blocks, { ...FORTRAN, iblank: true });
  const mesh = await read(grid, { set: { connect: false } });
  const numbers = Float64Array.from({ length: cellCount(mesh) }, (_, i) => i / 2);
  const fields = [
    steadyField({ name: "at", on: "node", kind: "vector", components: 3 }, {
      data: mesh.nodes.xyz,
    }),
    steadyField({ name: "half", on: "cell" }, { data: numbers }),
  ];
  return { ...mesh, fields };
}

const listed = (mesh: Mesh): Mesh => ({
  ...mesh,
  blocks: mesh.blocks.map((one) => withNodes(one, one.nodes)),
});

folderTest("a structured block is a .vts, which reads back as its cells would", async (folder) => {
  const mesh = await apart();
  const all = { start: 0, end: mesh.blocks[0].count + mesh.blocks[1].count };
  const inverted = structuredBlock({ size: [2, 3, 2], firstNode: 24 });
  const cases: [Mesh, string][] = [
    [mesh, "vts vtu vts vts"],
    [flipKeepingGrids(await apart(), all), "vtu vts vts vts"],
    [{ ...mesh, blocks: mesh.blocks.with(1, inverted) }, "vts vts vts vts"],
  ];
  for (const [given, suffixes] of cases) {
    for (
      const set of [{}, { encoding: "ascii" }, { compression: "zlib" }] as Record<string, string>[]
    ) {
      await write(given, folder.path("grids.vtm"), { set });
      await write(listed(given), folder.path("cells.vtm"), { set });
      assert.equal(folder.text("grids.vtm").match(/(?<=block_\d\.)\w+/g)?.join(" "), suffixes);
      const [back, expected] = [
        await read(folder.path("grids.vtm")),
        await read(folder.path("cells.vtm")),
      ];
      assert.deepEqual(
        cellsOf(back).map(({ nodes }) => nodes),
        cellsOf(given).map(({ nodes }) => nodes),
      );
      assert.deepEqual(await canonical(back), await canonical(expected));
    }
    await write(given, folder.path("plain.vtm"), { set: { structured: false } });
    await write(listed(given), folder.path("cells.vtm"));
    for (const name of [0, 1, 2, 3].map((i) => `block_${i}.vtu`)) {
      assert.deepEqual(folder.bytes(`plain/${name}`), folder.bytes(`cells/${name}`));
    }
  }
});

folderTest("joined blocks give the .vtu that their listed cells do", async (folder) => {
  // The first block's cells fill more than a batch, which ends within a row.
  const path = folder.put(
    "grid.xyz",
    gridFile([box([24, 22, 20]), box([3, 22, 20], [23, 0, 0]), LEFT_HANDED]),
  );
  await convert(path, folder.path("grids.vtu"));
  await write(connect(listed(await read(path)), new Report()), folder.path("cells.vtu"));
  assert.deepEqual(folder.bytes("grids.vtu"), folder.bytes("cells.vtu"));
});
