import { expandGlobs } from "../../lib/host/glob.ts";
import { checkCases, parseShard, shareOf } from "../../lib/pipeline/batch.ts";
import { assert } from "../support/assert.ts";
import { CLI, ductText, type Folder, folderTest, ROOT } from "../support/run.ts";

const DUCT = Deno.readFileSync(new URL("docs/examples/duct.neu", ROOT));

function putCases(folder: Folder, output = "out/${stem}.meshb") {
  for (const name of ["a", "b", "d", "e"]) folder.put(`in/${name}.neu`, DUCT);
  folder.put("in/c.neu", DUCT.subarray(0, 900));
  folder.put("p.json", JSON.stringify({ steps: [{ read: "${file}" }, { write: output }] }));
}

const each = (folder: Folder, ...more: string[]) =>
  folder.cli(["run", "p.json", "--each", "in/*.neu", ...more]);
const meshesIn = (folder: Folder) => folder.list("out").filter((name) => !name.endsWith(".json"));

for (const jobs of ["1", "2"]) {
  folderTest(
    `a batch of ${jobs} at a time goes on past a bad file, and sums up`,
    async (folder) => {
      putCases(folder);
      const { code, stderr } = await each(folder, "--jobs", jobs, "--report", "r.json");
      assert.match(stderr, /^error: in\/c\.neu: .*step 1 \(read\): in\/c\.neu, line \d+/m);
      assert.match(stderr, /4 of 5 cases done.*\nerror: 1 failed: in\/c\.neu\n$/);
      assert.deepEqual([code, meshesIn(folder)], [1, ["a.meshb", "b.meshb", "d.meshb", "e.meshb"]]);
      assert.deepEqual(folder.bytes("out/a.meshb"), folder.bytes("out/e.meshb"));
      const { cases } = JSON.parse(folder.text("r.json"));
      assert.deepEqual(cases.map(({ file, error }) => file[3] + +!!error), [
        "a0",
        "b0",
        "c1",
        "d0",
        "e0",
      ]);
    },
  );
}

folderTest("a shard takes its share, and one with none succeeds", async (folder) => {
  putCases(folder);
  assert.equal((await each(folder, "--shard", "9/9")).code, 0);
  assert.equal((await each(folder, "--shard", "2/3")).code, 0);
  assert.deepEqual(meshesIn(folder), ["b.meshb", "e.meshb"]);
  assert.deepEqual(
    ["1/3", "2/3", "3/3"].map((text) => shareOf([..."abcde"], parseShard(text)).join("")),
    ["ad", "be", "c"],
  );
  for (const wrong of ["0/3", "4/3", "1", "1/0"]) {
    assert.throws(() => parseShard(wrong), /K from 1 to N/);
  }
});

folderTest(
  "cases that would write one file are refused, though in different shards",
  async (folder) => {
    putCases(folder, "out/all.meshb");
    const { code, stderr } = await each(folder, "--shard", "1/5");
    assert.match(stderr, /in\/a\.neu and in\/b\.neu would both be written to out\/all\.meshb/);
    assert.deepEqual([code, folder.list()], [2, ["in", "p.json"]]);
  },
);

folderTest("a batch that only --strict stopped exits with 3", async (folder) => {
  putCases(folder, "out/${stem}.stl");
  const { code, stderr } = await each(folder, "--shard", "1/3", "--strict", "--quiet");
  assert.match(stderr, /^loss: out\/a\.stl: /m);
  assert.deepEqual([code, folder.list()], [3, ["in", "p.json"]]);
});

folderTest("workers run a TypeScript pipeline, and one that dies is replaced", async (folder) => {
  putCases(folder);
  folder.put(
    "p.ts",
    `export default { steps: [{ read: "\${file}" }, { write: "out/\${stem}.meshb" }, (mesh, { vars }) =>
      vars.stem < "c" ? new Promise(() => setTimeout(() => { throw new Error("stray") })) : mesh ] };`,
  );
  const { code, stderr } = await folder.cli([
    "run",
    "p.ts",
    "--each",
    "in/[abd].neu",
    "--jobs",
    "2",
  ]);
  assert.match(stderr, /in\/a\.neu: its worker stopped: .*stray/);
  assert.deepEqual([code, meshesIn(folder)], [1, ["d.meshb"]]);
});

folderTest("an interrupt removes the workers' unfinished files", async (folder) => {
  putCases(folder);
  folder.put(
    "p.ts",
    `export default { steps: [{ read: "\${file}" }, { write: "out/\${stem}.meshb" }, () =>
      new Promise(() => setTimeout(() => (console.log("waiting"), setInterval(() => {}, 1000)), 200)) ] };`,
  );
  const child = new Deno.Command(Deno.execPath(), {
    args: ["run", "--no-config", "-RW", CLI, "run", "p.ts", "--each", "in/[ab].neu", "--jobs", "2"],
    cwd: folder.root,
    stdout: "piped",
    stderr: "null",
  }).spawn();
  let heard = "";
  for await (const text of child.stdout.pipeThrough(new TextDecoderStream())) {
    if ((heard += text) === "waiting\nwaiting\n") child.kill("SIGINT");
  }
  assert.deepEqual([(await child.status).code, folder.list()], [130, ["in", "p.json", "p.ts"]]);
});

folderTest("a glob matches names, folders and alternatives, in one order", (folder) => {
  for (const name of ["b.neu", "B.neu", "a[1].neu", ".h.neu", "x/c.neu", "x/y/d.msh", "a+b.msh"]) {
    folder.put(name, "");
  }
  const matches = (...patterns: string[]) =>
    expandGlobs(patterns.map((one) => folder.path(one))).map((path) =>
      path.slice(folder.root.length + 1)
    );
  assert.deepEqual(matches("*.neu", "b.*"), ["B.neu", "a[1].neu", "b.neu"]);
  assert.deepEqual(matches("**/[c-d].{neu,msh}"), ["x/c.neu", "x/y/d.msh"]);
  assert.deepEqual(matches("x/**"), ["x/c.neu", "x/y/d.msh"]);
  assert.deepEqual(matches("a[1].neu", "a+?.msh", "[!b].neu", "*/y"), [
    "B.neu",
    "a+b.msh",
    "a[1].neu",
    "x/y",
  ]);
  assert.throws(() => matches("none/*.neu"), /no file matches/);
  assert.throws(() => matches("[z-a].neu"), /cannot list/);
});

Deno.test("two cases whose outputs differ only in letter case clash where the system ignores it", async () => {
  const document = { name: "p", value: { steps: [{ read: "${file}" }, { write: "${stem}.su2" }] } };
  const check = (ignoresCase: boolean) =>
    checkCases(document, {}, ["x/A.neu", "y/a.neu"], { isFolder: () => false, ignoresCase });
  await check(false);
  await assert.rejects(check(true), /x\/A.neu and y\/a.neu would both be written/);
});

folderTest(
  "cases that differ only in their folder have it as ${dir} and ${parent}",
  async (folder) => {
    for (const name of ["coarse", "007"]) folder.put(`runs/${name}/a.neu`, ductText());
    const run = (vars: object, ...outputs: string[]) => {
      const steps = [{ read: "${file}" }, ...outputs.map((write) => ({ write }))];
      folder.put("p.json", JSON.stringify({ vars, steps }));
      return folder.cli(["run", "p.json", "--each", "runs/*/a.neu"]);
    };
    assert.equal((await run({}, "out/${parent}.neu", "${dir}/b.neu")).code, 0);
    assert.deepEqual([folder.list("out"), folder.list("runs/007")], [["007.neu", "coarse.neu"], [
      "a.neu",
      "b.neu",
    ]]);
    assert.equal((await run({ dir: "own" }, "${dir}/${parent}.neu")).code, 0);
    assert.deepEqual(folder.list("own"), ["007.neu", "coarse.neu"]);
  },
);
