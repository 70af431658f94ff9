// In a clone, loading a module counts as reading it, so a denial shows what a run does not load.
import { convert } from "../../mod.ts";
import { assert } from "../support/assert.ts";
import { folderTest, ROOT, runProgram } from "../support/run.ts";

const CHECKOUT = Deno.realPathSync(ROOT);

folderTest("a shared or absent suffix does not load every format", async (folder) => {
  const info = (name: string) => {
    const denial = `--deny-read=${CHECKOUT}/lib/formats/byu/mod.ts`;
    const args = ["run", "-R", denial, "cli.ts", "info", folder.path(name), "--json"];
    return runProgram(Deno.execPath(), args, { cwd: CHECKOUT });
  };
  for (const [name, to] of [["a.msh", "fluent"], ["a.dat", "nastran"], ["a", "exodus"]]) {
    await convert(`${CHECKOUT}/docs/examples/duct.neu`, folder.path(name), { to });
    const { code, stdout, stderr } = await info(name);
    assert.equal(code, 0, stderr);
    assert.equal(JSON.parse(stdout).format, to);
  }
  folder.put("unknown", "no mesh\n");
  assert.match((await info("unknown")).stderr, /meshpipe's own modules/);
});

folderTest("a pipeline loads only its own steps and formats", async (folder) => {
  const run = (...edits: unknown[]) => {
    const steps = [{ read: "docs/examples/duct.neu" }, ...edits, { write: folder.path("case/") }];
    const denied = ["formats/byu/mod.ts", "pipeline/steps/weld.ts"];
    const denial = `--deny-read=${denied.map((path) => `${CHECKOUT}/lib/${path}`)}`;
    const args = [
      "run",
      "-RW",
      denial,
      "cli.ts",
      "run",
      folder.put("p.json", JSON.stringify(steps)),
    ];
    return runProgram(Deno.execPath(), args, { cwd: CHECKOUT });
  };
  const { code, stderr } = await run({ renumber: "rcm" });
  assert.equal(code, 0, stderr);
  assert.match((await run({ weld: true })).stderr, /meshpipe's own modules/);
});

folderTest("a mesh that is proven sound loads no search, and any other does", async (folder) => {
  const run = (tetrahedron: string, denied: string) => {
    const input = folder.put(
      "a.mesh",
      "MeshVersionFormatted 2\nDimension 3\nVertices\n4\n0 0 0 0\n1 0 0 0\n0 1 0 0\n0 0 1 0\n" +
        "Triangles\n4\n1 3 2 1\n1 2 4 1\n1 4 3 1\n4 2 3 1\n" +
        `Tetrahedra\n1\n${tetrahedron} 1\nEnd\n`,
    );
    const denial = `--deny-read=${CHECKOUT}/lib/codec/fit/sound/${denied}`;
    const args = ["run", "-RW", denial, "cli.ts", "convert", input, folder.path("a.meshb")];
    return runProgram(Deno.execPath(), args, { cwd: CHECKOUT });
  };
  for (const denied of ["mend.ts", "faults.ts"]) {
    const { code, stderr } = await run("1 2 3 4", denied);
    assert.equal(code, 0, stderr);
    assert.match((await run("1 2 3 3", denied)).stderr, /meshpipe's own modules/);
  }
});
