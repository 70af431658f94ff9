// The one file of `deno task bundle`, held against `cli.ts`.
import { assert } from "../support/assert.ts";
import { CLI, inFolder, ROOT, runProgram } from "../support/run.ts";
import { launch } from "./browser.ts";

const CHECKOUT = Deno.realPathSync(ROOT);
const DUCT = Deno.readFileSync(`${CHECKOUT}/docs/examples/duct.neu`);

async function deno(args: string[], options: Parameters<typeof runProgram>[2]) {
  const result = await runProgram(Deno.execPath(), args, options);
  assert.equal(result.code, 0, result.stderr);
  return result;
}

Deno.test("no module exports a variable, which the bundle would copy once", async () => {
  const found = await runProgram("grep", ["-rE", "^export (let|var) ", `${CHECKOUT}/lib`]);
  assert.deepEqual([found.code, found.stdout], [1, ""]);
});

Deno.test(
  { name: "the bundle", sanitizeOps: false, sanitizeResources: false },
  (t) =>
    inFolder(async (folder) => {
      const file = folder.path("bin/meshpipe.js");
      await deno(["task", "bundle", file], { cwd: CHECKOUT });
      assert.deepEqual(folder.list("bin"), ["meshpipe.js"]);
      const run = (program: string, cwd: string, ...args: string[]) =>
        deno(["run", "--no-config", "-RW", program, ...args], { cwd: folder.path(cwd) });
      /** Runs a command in `bundled` and in `plain`, which must print the same. */
      const runBoth = async (...args: string[]) => {
        const [ours, theirs] = await Promise.all([
          run(file, "bundled", ...args),
          run(CLI, "plain", ...args),
        ]);
        assert.deepEqual([ours.stdout, ours.stderr], [theirs.stdout, theirs.stderr]);
      };
      const assertSame = (name: string) =>
        assert.deepEqual(folder.bytes(`bundled/${name}`), folder.bytes(`plain/${name}`), name);
      for (const side of ["bundled", "plain"]) folder.put(`${side}/a.neu`, DUCT);

      await t.step("lists the formats in their order, and writes and reads them", async () => {
        await runBoth("formats");
        const suffixes = "msh meshb ugrid case vtk vtu su2 cas stl dat bdf cgns exo inp".split(" ");
        const pairs = [
          suffixes.map((suffix) => ["a.neu", `${suffix}/a.${suffix}`]),
          suffixes.map((suffix) => [`${suffix}/a.${suffix}`, `back/${suffix}.vtu`]),
        ];
        for (const pass of pairs) {
          const steps = pass.flatMap(([read, write]) => [{ read }, { write }]);
          folder.put("all.json", JSON.stringify({ steps }));
          await Promise.all([
            run(file, "bundled", "run", "../all.json"),
            run(CLI, "plain", "run", "../all.json"),
          ]);
        }
        for (const suffix of suffixes) assertSame(`back/${suffix}.vtu`);
        await runBoth("convert", "a.neu", "b.lb8.ugrid", "--renumber", "rcm");
        assertSame("b.lb8.ugrid");
      });

      await t.step("makes the same page, which draws in Chromium", async () => {
        await runBoth("view", "a.neu", "a.html");
        assertSame("a.html");
        const browser = await launch();
        try {
          const page = await browser.newPage({ offline: true });
          const errors: Error[] = [];
          page.on("pageerror", (error) => errors.push(error));
          await page.goto(`file://${folder.path("bundled/a.html")}`);
          await page.waitForSelector("#picture[aria-busy=false]");
          assert.deepEqual(errors, []);
        } finally {
          await browser.close();
        }
      });

      await t.step("places a fault in a pipeline that lies beside it", async () => {
        const steps = `[{ read: "bundled/a.neu" }, (mesh) => mesh.no.such, { write: "x.vtu" }]`;
        folder.put("bin/bad.ts", `export default { steps: ${steps} };`);
        const args = ["run", "-RW", file, "run", "bin/bad.ts"];
        const { stderr } = await runProgram(Deno.execPath(), args, { cwd: folder.root });
        assert.match(stderr, /, at file:\S+\/bin\/bad\.ts:1:\d+/);
      });

      await t.step("from a URL, runs a batch on two workers with one request", async () => {
        const asked: string[] = [];
        await using server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, (r) => {
          asked.push(new URL(r.url).pathname);
          const headers = { "content-type": "text/javascript" };
          return new Response(Deno.readFileSync(file), { headers });
        });
        for (const name of "ab") folder.put(`batch/${name}.neu`, DUCT);
        // The step is in a worker, or it leaves the mesh whole.
        folder.put(
          "batch/p.ts",
          `const layer = (mesh, { filter }) =>
            "WorkerGlobalScope" in globalThis ? filter(mesh, { keep: "layer" }) : mesh;
          export default { steps: [{ read: "\${file}" }, layer, { write: "\${stem}.ugrid" }] };`,
        );
        const url = `http://127.0.0.1:${server.addr.port}/meshpipe.js`;
        await deno(["run", "--no-lock", "-RW", url, "run", "p.ts", "--each=*.neu", "--jobs=2"], {
          cwd: folder.path("batch"),
          env: { DENO_DIR: folder.path("cache") },
        });
        const nodes = [..."ab"].map((name) => parseInt(folder.text(`batch/${name}.ugrid`)));
        assert.deepEqual([nodes, asked], [[12, 12], ["/meshpipe.js"]]);
      });
    }),
);
