import { convert, describe, read, write } from "../../mod.ts";
import { assert } from "../support/assert.ts";
import { boxMesh } from "../support/builder.ts";
import { assertUnreadable, valuesOf } from "../support/plot3d.ts";
import { folderTest } from "../support/run.ts";

const EMITTERS = `Version 1.0
EnSight Particle Emitter File
#
Time 0.125
Emit 0.5 1 -2
Emit 0.5 1.25 -2
#
Time 0.375
Emit 0.1 3 -4
`;

folderTest("emitters are points with release times, and are written back", async (folder) => {
  const saved = `\ufeff${
    EMITTERS.toUpperCase().replaceAll("\n", " \r\n\r\n").replace("0.375", "3.75D-1")
  }`;
  const mesh = await read(folder.put("seeds.txt", saved));
  assert.deepEqual([...mesh.nodes.xyz], [0.5, 1, -2, 0.5, 1.25, -2, 0.1, 3, -4]);
  assert.deepEqual(await valuesOf(mesh, "release_time"), [0.125, 0.125, 0.375]);
  assert.deepEqual((await describe(mesh)).cells, { point1: 3 });
  await convert(folder.path("seeds.txt"), folder.path("out.emit"), { strict: true });
  assert.equal(
    folder.text("out.emit"),
    `${EMITTERS.replace("#", "# meshpipe: a closing comment follows the data\n#")}# end of data\n`,
  );
});

folderTest("a mesh gives an emitter on each node, and its cells are a loss", async (folder) => {
  const { losses } = await write(boxMesh("hexa8", [1, 1, 1]), folder.path("a.emit"));
  assert.deepEqual(losses.map(({ code }) => code), ["cells.dropped", "groups.dropped"]);
  assert.deepEqual(
    await valuesOf(await read(folder.path("a.emit")), "release_time"),
    Array(8).fill(0),
  );
});

folderTest("a faulty file gets its line and its cause", async (folder) => {
  const faults: [string, RegExp][] = [
    [EMITTERS.replace("1.0", "2.0"), /line 1: expected "Version 1.0"/],
    [EMITTERS.replace("Time 0.125\n", ""), /line 4: expected Time, found "Emit"/],
    [EMITTERS.replace("1 -2", "1"), /line 6: expected a number \(x, y and z of an emitter\)/],
    [EMITTERS.replace("1 -2", "1 -2 7"), /line 5: expected Time or Emit, found "7"/],
  ];
  for (const [text, message] of faults) {
    await assertUnreadable(folder.put("bad.emit", text), message);
  }
});
