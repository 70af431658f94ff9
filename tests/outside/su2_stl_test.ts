import { convert, describe, read, write } from "../../mod.ts";
import { assert, assertNear } from "../support/assert.ts";
import { mixedDuct, partSizes } from "../support/builder.ts";
import { canonical } from "../support/canonical.ts";
import { folderTest } from "../support/run.ts";
import { corpus, python } from "./peers.ts";

const peers = (...args: string[]) => python("su2_stl_by_peers.py", args);

folderTest(
  "the SU2 that Gmsh writes has our mesh, and the cell lines that we write",
  async (folder) => {
    await write(mixedDuct(), folder.path("a.msh"), { set: { version: "2.2" } });
    await peers("rewrite", folder.path("a.msh"), folder.path("gmsh.su2"));
    const theirs = await read(folder.path("gmsh.su2"));
    assert.deepEqual((await canonical(theirs)).cells, (await canonical(mixedDuct())).cells);
    assert.deepEqual(partSizes(theirs), { inlet: 1, outlet: 2, wall: 14 });

    await write(theirs, folder.path("ours.su2"));
    const cellLines = (name: string) => folder.text(name).split(/NELEM|NPOIN/)[1].split(/\s+/);
    assert.deepEqual(cellLines("ours.su2"), cellLines("gmsh.su2"));
  },
);

for (const name of ["su2-channel-2zones.su2", "su2-wedge-ffd.su2"]) {
  folderTest(`${name} is written back with no loss`, async (folder) => {
    await convert(corpus(`su2/${name}`), folder.path("a.su2"), { strict: true });
    const keys = (text: string) => new Set(text.match(/^(?!NPERIODIC|PERIODIC)\w+= *\S+/gm));
    assert.deepEqual(
      keys(folder.text("a.su2")),
      keys(Deno.readTextFileSync(corpus(`su2/${name}`))),
    );
  });
}

folderTest("VTK reads our STL as a closed surface that points outward", async (folder) => {
  await write(mixedDuct(), folder.path("a.stl"));
  const text = await peers("stl", folder.path("a.stl"));
  assert.deepEqual(text.solids, { inlet: 2, outlet: 2, wall: 24 });
  await write(mixedDuct(), folder.path("b.stl"), { set: { encoding: "binary" } });
  for (const { nodes, volume } of [text, await peers("stl", folder.path("b.stl"))]) {
    assert.equal(nodes, 16);
    assertNear(volume, 3);
  }
});

folderTest("we read the STL that Gmsh writes, in text and binary", async (folder) => {
  await write(mixedDuct(), folder.path("a.msh"));
  for (const binary of ["1", "0"]) {
    await peers("rewrite", folder.path("a.msh"), folder.path("a.stl"), binary);
    const { nodes, cells, measure } = await describe(await read(folder.path("a.stl")));
    assert.deepEqual([nodes, cells], [16, { triangle3: 28 }]);
    assertNear(measure[2]!, 14);
    assert.deepEqual(partSizes(await read(folder.path("a.stl"))), {
      inlet: 2,
      outlet: 2,
      wall: 24,
    });
  }
});
