// The ways to run meshpipe, each from a folder outside the checkout.
import * as api from "../../mod.ts";
import { assert } from "../support/assert.ts";
import { type Folder, folderTest, ROOT, runProgram } from "../support/run.ts";

const CHECKOUT = Deno.realPathSync(ROOT);
const DENO = Deno.execPath();
const BATCH = ["run", "p.json", "--each", "*.neu", "--jobs", "2"];

function putCases(folder: Folder) {
  for (const name of ["a", "b"]) {
    Deno.copyFileSync(`${CHECKOUT}/docs/examples/duct.neu`, folder.path(`${name}.neu`));
  }
  const steps = [{ read: "${file}" }, { filter: "layer" }, { renumber: "rcm" }, {
    write: "out/${stem}.ugrid",
  }];
  folder.put("p.json", JSON.stringify({ steps }));
  folder.put(
    "p.ts",
    `export default { steps: [{ read: "a.neu" }, (mesh, { filter }) => filter(mesh, { keep: "core" }), { write: "core.ugrid" }] };`,
  );
}

function putScript(folder: Folder, library: string) {
  folder.put(
    "script.ts",
    `import { filter, read, write } from "${library}";
    await write(filter(await read("a.neu"), { keep: "layer" }), "script.ugrid");`,
  );
}

async function succeed(...[program, args, options]: Parameters<typeof runProgram>) {
  const result = await runProgram(program, args, options);
  assert.equal(result.code, 0, result.stderr);
  return result;
}

/** UGRID's first number is its count of nodes: 17 in the duct, 12 in its layer and 9 in its core. */
function nodesIn(folder: Folder, ...names: string[]) {
  return names.map((name) => parseInt(folder.text(name)));
}

folderTest(
  "from a URL, with an empty cache and only the rights to read and write",
  async (folder) => {
    const asked = new Set<string>();
    await using server = Deno.serve(
      { hostname: "127.0.0.1", port: 0, onListen() {} },
      async ({ url }) => {
        const { pathname } = new URL(url);
        asked.add(pathname);
        const headers = { "content-type": "application/typescript" };
        return new Response(await Deno.readFile(CHECKOUT + pathname), { headers });
      },
    );
    const host = `127.0.0.1:${server.addr.port}`;
    const deno = (...args: string[]) =>
      succeed(DENO, ["run", "--no-lock", "-RW", ...args], {
        cwd: folder.root,
        env: { DENO_DIR: folder.path("cache") },
      });
    putCases(folder);
    putScript(folder, `http://${host}/mod.ts`);
    await deno(`http://${host}/cli.ts`, ...BATCH);
    await deno(`http://${host}/cli.ts`, "convert", "a.neu", "a.ugrid", "--scale", "2");
    await deno(`http://${host}/cli.ts`, "run", "p.ts");
    await deno(`--allow-import=${host}`, "script.ts");
    assert.deepEqual(
      nodesIn(folder, "a.ugrid", "out/a.ugrid", "out/b.ugrid", "core.ugrid", "script.ugrid"),
      [17, 12, 12, 9, 12],
    );
    assert.ok(asked.has("/lib/host/worker.ts"));
    assert.deepEqual([...asked].filter((path) => !path.endsWith(".ts")), []);
  },
);

folderTest("from a git clone: imported by a script, and installed as a command", async (folder) => {
  // A repository of the files as they are now, committed or not.
  const git = (...args: string[]) =>
    succeed("git", ["-c", "user.name=t", "-c", "user.email=t@example.org", ...args], {
      cwd: folder.root,
    });
  await git("init", "--bare", "origin");
  const tree = ["--git-dir", folder.path("origin"), "--work-tree", CHECKOUT, "-C", CHECKOUT];
  await git(...tree, "add", "mod.ts", "cli.ts", "lib", "deno.json", "deno.lock");
  await git(...tree, "commit", "-m", "Take the sources");
  await git("clone", "origin", "meshpipe");

  putCases(folder);
  putScript(folder, "./meshpipe/mod.ts");
  await succeed(DENO, ["run", "-RW", "script.ts"], { cwd: folder.root });
  await succeed(DENO, [
    "install",
    "-g",
    "--no-check",
    "-RWN",
    "--root",
    "tools",
    "-n",
    "meshpipe",
    "meshpipe/cli.ts",
  ], { cwd: folder.root });
  const env = { PATH: `${DENO.replace(/\/[^/]*$/, "")}:${Deno.env.get("PATH")}` };
  await succeed(folder.path("tools/bin/meshpipe"), BATCH, { cwd: folder.root, env });
  assert.deepEqual(nodesIn(folder, "script.ugrid", "out/b.ugrid"), [12, 12]);
});

folderTest("as one binary, with no Deno on the PATH and no source beside it", async (folder) => {
  await succeed(`${CHECKOUT}/.ci/compile`, ["bin/meshpipe"], { cwd: folder.root });
  const meshpipe = (...args: string[]) =>
    runProgram(folder.path("bin/meshpipe"), args, {
      cwd: folder.root,
      env: { PATH: folder.path("bin") },
    });
  putCases(folder);
  for (const args of [["convert", "a.neu", "a.case"], ["convert", "a.case", "a.ugrid"], BATCH]) {
    const { code, stderr } = await meshpipe(...args);
    assert.equal(code, 0, stderr);
  }
  assert.deepEqual(nodesIn(folder, "a.ugrid", "out/a.ugrid", "out/b.ugrid"), [17, 12, 12]);
  assert.match(
    (await meshpipe("run", "p.ts")).stderr,
    /^error: cannot load p\.ts: .*"deno run"\n$/,
  );
});

folderTest("deno task compile embeds the bundle", async (folder) => {
  for (const name of ["deno.json", "deno.lock", "bundle", "docs", "lib"]) {
    await succeed("cp", ["-r", `${CHECKOUT}/${name}`, folder.root]);
  }
  // With Deno standing in for its runtime the program is not run, but all of it is gathered.
  const options = { cwd: folder.root, env: { DENORT_BIN: DENO } };
  const { stderr } = await succeed(DENO, ["task", "compile"], options);
  assert.match(stderr, /Embedded Files/);
  await succeed("grep", ["-qF", "its worker stopped: ", folder.path("meshpipe")]);
  assert.doesNotMatch(stderr, /node_modules/);
});

Deno.test("the package can be published, and each export has an example", async () => {
  await succeed(DENO, ["publish", "--dry-run", "--allow-dirty"], { cwd: CHECKOUT });
  const { nodes } = JSON.parse(
    (await succeed(DENO, ["doc", "--json", "mod.ts"], { cwd: CHECKOUT })).stdout,
  );
  const shown = nodes[new URL("mod.ts", ROOT).href].symbols
    .filter(({ declarations }) =>
      declarations.some(({ jsDoc }) => jsDoc?.tags?.some(({ kind }) => kind === "example"))
    )
    .map(({ name }) => name);
  assert.deepEqual(Object.keys(api).filter((name) => !shown.includes(name)), []);
});

folderTest("the guide's lines for GNU parallel write every case", async (folder) => {
  const guide = Deno.readTextFileSync(`${CHECKOUT}/docs/pipelines.md`);
  const lines = guide.split("\n").filter((line) => /^(?:seq \d+ \| )?parallel /.test(line));
  assert.equal(lines.length, 2);
  for (const name of "abcde") {
    folder.put(`cases/${name}.neu`, Deno.readFileSync(`${CHECKOUT}/docs/examples/duct.neu`));
  }
  folder.put("recipe.json", '{"steps": [{"read": "${file}"}, {"write": "out/${stem}.ugrid"}]}');
  Deno.chmodSync(
    folder.put(
      "bin/meshpipe",
      `#!/bin/sh\nexec '${DENO}' run --no-config -RW '${CHECKOUT}/cli.ts' "$@"\n`,
    ),
    0o755,
  );
  const env = { PATH: `${folder.path("bin")}:${Deno.env.get("PATH")}`, PARALLEL_HOME: folder.root };
  for (const line of lines) {
    await succeed("bash", ["-c", line], { cwd: folder.root, env });
    assert.deepEqual(nodesIn(folder, ...[..."abcde"].map((name) => `out/${name}.ugrid`)), [
      17,
      17,
      17,
      17,
      17,
    ]);
    Deno.removeSync(folder.path("out"), { recursive: true });
  }
});
