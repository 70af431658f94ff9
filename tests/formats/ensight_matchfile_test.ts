import { connect, fit, type Mesh, read, Report, write } from "../../mod.ts";
import type { FitContext } from "../../lib/codec/holds.ts";
import { fitLinksToMatchfile, matchfileOf } from "../../lib/formats/_shared/matchfile/links.ts";
import { matchfileText } from "../../lib/formats/_shared/matchfile/syntax.ts";
import { assert, assertNear } from "../support/assert.ts";
import { MeshBuilder, pointOf } from "../support/builder.ts";
import { assertUnreadable, block, box, gridFile } from "../support/plot3d.ts";
import { type Folder, folderTest } from "../support/run.ts";

const ROTATION = "rotate_z\n90\n3\n1 1\n2 3\n4 5\n";

async function quarter(folder: Folder) {
  const mesh = new MeshBuilder().cell("triangle3", [[0, 0, 0], [1, 0, 0], [0, 1, 0]])
    .cell("quad4", [[1, 0, 0], [2, 0, 0], [0, 2, 0], [0, 1, 0]]).build();
  await write(mesh, folder.path("quarter.byu"));
  return folder.path("quarter.byu");
}

folderTest("node pairs become a link with its rotation, and are printed back", async (folder) => {
  const file = folder.put("m", "ROTATE_Z\r\n9.0E1\r\n3\r\n1 1\r\n2,3\r\n4\t5");
  const mesh = await read(await quarter(folder), { with: [file] });
  const [{ masters, nodes, transform = [] }] = mesh.links;
  assert.deepEqual([[...masters], [...nodes]], [[0, 1, 3], [0, 2, 4]]);
  [0, -1, 0, 0, 1, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1].forEach((value, at) =>
    assertNear(transform[at], value)
  );
  assert.equal(matchfileText(matchfileOf(mesh)!), ROTATION);
  assert.equal(matchfileText(matchfileOf({ ...mesh, links: [{ masters, nodes }] })!), ROTATION);
  assert.deepEqual(fit(mesh, "a.byu").report.losses.map(({ code }) => code), ["links.dropped"]);
});

folderTest(
  "blocks lines pair the first and last planes of each block's own direction",
  async (folder) => {
    const rotated = (y: number) => block([2, 4, 2], (i, j, k) => [j, y + 1 - i, k]);
    const grid = gridFile([box([4, 2, 2]), rotated(1), rotated(2)]);
    const file = folder.put("m", "translate\n3.0 0.0 0.0\nblocks 1 1 i\nblocks 2 3 j\n");
    const mesh = connect(await read(grid, { with: [file] }));
    const [{ masters, nodes }] = mesh.links;
    assert.equal(new Set(nodes).size, 8);
    nodes.forEach((node, pair) => {
      const [x, y, z] = pointOf(mesh, masters[pair]);
      assert.deepEqual([x, pointOf(mesh, node)], [0, [3, y, z]]);
    });
  },
);

folderTest("links of a second transform are a loss", async (folder) => {
  const base = await read(await quarter(folder), { with: [folder.put("m", ROTATION)] });
  const shifted = { masters: Int32Array.of(1), nodes: Int32Array.of(3) };
  const mesh: Mesh = { ...base, links: [shifted, ...base.links] };
  const report = new Report();
  const fitted = fitLinksToMatchfile(mesh, { title: "EnSight", report } as unknown as FitContext);
  assert.deepEqual(fitted.links, base.links);
  assert.deepEqual(report.losses.map(({ code, count }) => [code, count]), [["links.dropped", 1]]);
});

folderTest("a faulty matchfile gets its line and its cause", async (folder) => {
  const path = await quarter(folder);
  const faults = {
    "rotate_z\n90\n2\n1 1\n2 9\n": /line 5: no node has the id 9/,
    "rotate_z\n90\n2\n1 1\n": /line \d: expected an integer .* the end of the file/,
    "translate\n1 0 0\nblocks 1 1 i\n": /line 3: the mesh has 0 structured blocks/,
    "translate\n1 0 0\nblocks 1 1 x\n": /line 3: expected "blocks"/,
  };
  for (const [text, message] of Object.entries(faults)) {
    await assertUnreadable(path, message, { with: [folder.put("bad", text)] });
  }
});
