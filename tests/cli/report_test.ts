// A report replaces no file of its run, and unread input is told whether or not anything is written.
import { convert } from "../../mod.ts";
import { assert } from "../support/assert.ts";
import { ductText, type Folder, folderTest } from "../support/run.ts";

const putPipeline = (folder: Folder, ...steps: object[]) =>
  folder.put("p.json", JSON.stringify({ steps }));

async function assertKept(folder: Folder, name: string, line: string) {
  const before = folder.bytes(name);
  const { code, stderr } = await folder.cli(line.split(" "));
  assert.match(stderr, /cannot write the report to .*, since the run uses that file/, line);
  assert.deepEqual([code, folder.bytes(name)], [1, before], line);
}

folderTest("the report of a refused run replaces no input or companion", async (folder) => {
  await convert(folder.put("a.neu", ductText()), folder.path("b.ugrid"));
  await assertKept(folder, "a.neu", "convert a.neu o.stl --strict --report ./a.neu");
  await assertKept(folder, "b.mapbc", "convert b.ugrid o.stl --strict --report b.mapbc");
  putPipeline(folder, { read: "a.neu" }, { write: "o.stl" });
  await assertKept(folder, "a.neu", "run p.json --strict --report a.neu");
});

folderTest("a report replaces neither the pipeline nor a file of a batch", async (folder) => {
  for (const name of ["a.neu", "b.neu"]) folder.put(name, ductText());
  putPipeline(folder, { read: "${file}" }, { write: "${file}.su2" });
  await assertKept(folder, "p.json", "run p.json --var file=a.neu --report p.json");
  await assertKept(folder, "b.neu", "run p.json --each *.neu --jobs 2 --report b.neu");
  await assertKept(folder, "a.neu.su2", "run p.json --each *.neu --report a.neu.su2");
  folder.put("p.ts", `export default { steps: [{ read: "a.neu" }] };`);
  await assertKept(folder, "p.ts", "run p.ts --report p.ts");
});

async function putCutMesh(folder: Folder) {
  await convert(folder.put("a.neu", ductText()), folder.path("a.mesh"));
  folder.put("cut.mesh", folder.text("a.mesh").replace(/Hexahedra.*/s, ""));
}

folderTest("unread input is a loss of a pipeline that does not write it", async (folder) => {
  await putCutMesh(folder);
  putPipeline(folder, { read: "cut.mesh" }, { read: "a.mesh" }, { write: "o.mesh" });
  const strict = await folder.cli(["run", "p.json", "--strict", "--report", "r.json"]);
  assert.deepEqual([strict.code, strict.stderr.match(/seems cut short/g)?.length], [3, 1]);
  const { losses } = JSON.parse(folder.text("r.json"));
  assert.deepEqual(losses.map(({ output, code }) => [output, code]), [["step 1", "cells.unread"]]);
  assert.equal((await folder.cli(["run", "p.json", "--strict", "--allow", "cells."])).code, 0);
});

folderTest("a run that fails still tells of the cut, once", async (folder) => {
  await putCutMesh(folder);
  putPipeline(folder, { read: "cut.mesh" }, { check: {} });
  for (const [line, code] of [["run p.json", 1], ["convert cut.mesh o.msh --strict", 3]] as const) {
    const run = await folder.cli(line.split(" "));
    assert.deepEqual([run.code, run.stderr.match(/seems cut short/g)?.length], [code, 1], line);
  }
});

folderTest("a change to the .mapbc that the input shares is noted", async (folder) => {
  await convert(folder.put("a.neu", ductText()), folder.path("a.ugrid"));
  const codes = async (output: string, wall: number) =>
    (await convert(folder.path("a.ugrid"), folder.path(output), { bc: { wall } })).notes
      .map(({ code }) => code);
  assert.ok(!(await codes("a.ugrid", 3000)).includes("format.replaced"));
  assert.ok((await codes("a.b8.ugrid", 4000)).includes("format.replaced"));
});
