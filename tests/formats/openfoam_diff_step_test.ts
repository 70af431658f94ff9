import { addField, run, write } from "../../mod.ts";
import { assert } from "../support/assert.ts";
import { boxMesh } from "../support/builder.ts";
import { folderTest } from "../support/run.ts";

folderTest("the diff step reads a case's results when the mesh has fields", async (folder) => {
  for (const [name, value] of [["a", 1], ["b", 2]] as const) {
    const mesh = addField(boxMesh("hexa8", [2, 1, 1]), {
      name: "p",
      on: "cell",
      values: () => value,
    });
    await write(mesh, folder.path(`${name}/`), { set: { fields: true } });
  }
  const compare = (name: string) =>
    run({
      steps: [{ read: { path: folder.path("a"), fields: "*" } }, { diff: folder.path(name) }],
    });
  await compare("a");
  await assert.rejects(compare("b"), /field "p" differs/);
});
