// Paths, rights, pipes and servers mean what they mean to other programs.
import { convert, read, run, write } from "../../mod.ts";
import { expandGlobs } from "../../lib/host/glob.ts";
import { statOrNothing } from "../../lib/host/links.ts";
import { fileUrlOf } from "../../lib/host/load_pipeline.ts";
import { openUrl } from "../../lib/host/open_url.ts";
import { assert } from "../support/assert.ts";
import { boxMesh, mixedDuct } from "../support/builder.ts";
import { CLI, ductText, type Folder, folderTest, gzip, ROOT, runProgram } from "../support/run.ts";

const DENO = `"${Deno.execPath()}" run --no-config --no-lock`;

function shell(folder: Folder, line: string) {
  return runProgram("bash", ["-c", line.replace(/meshpipe(?= convert)/g, `${DENO} -RW "${CLI}"`)], {
    cwd: folder.root,
  });
}

/** Has a function of Deno's behave as on another system. */
async function withStub<K extends keyof typeof Deno>(
  name: K,
  make: (real: typeof Deno[K]) => unknown,
  body: () => unknown,
) {
  const real = Deno[name];
  Object.assign(Deno, { [name]: make(real) });
  try {
    await body();
  } finally {
    Object.assign(Deno, { [name]: real });
  }
}

folderTest(
  "a link is written through, though it dangle, and a hard link stays one",
  async (folder) => {
    folder.put("a.neu", ductText());
    await shell(
      folder,
      "mkdir far; ln -s far/b.su2 mid; ln -s mid b.su2; echo old > c.su2; ln c.su2 d",
    );
    for (const name of ["b.su2", "c.su2"]) await convert(folder.path("a.neu"), folder.path(name));
    assert.ok(Deno.lstatSync(folder.path("b.su2")).isSymlink);
    assert.match(folder.text("far/b.su2"), /NDIME/);
    assert.equal(folder.text("d"), folder.text("far/b.su2"));
    assert.deepEqual(folder.list().filter((name) => name.startsWith(".")), []);
    Deno.symlinkSync("loop.su2", folder.path("loop.su2"));
    await assert.rejects(
      write(mixedDuct(), folder.path("loop.su2")),
      /loop.su2: its symbolic links go in a circle/,
    );
  },
);

folderTest(
  "a failure while renaming puts back what was copied into a hard link",
  async (folder) => {
    Deno.linkSync(folder.put("a.ugrid", "old"), folder.path("other"));
    await withStub("renameSync", () => () => assert.fail("disk full"), () =>
      assert.rejects(
        write(mixedDuct(), folder.path("a.ugrid")),
        /cannot write .*a.mapbc: disk full/,
      ));
    assert.deepEqual([folder.list(), folder.text("other")], [["a.ugrid", "other"], "old"]);
  },
);

folderTest("`..` after a link leads where the system goes", async (folder) => {
  folder.put("store/a.neu", ductText());
  folder.put("a.neu", "another file");
  await shell(folder, "mkdir store/run; ln -s store/run run");
  const { code, stderr } = await folder.cli(["convert", "run/../a.neu", "run/../new/../b/c.ugrid"]);
  assert.equal(code, 0, stderr);
  assert.deepEqual(folder.list("store/b"), ["c.mapbc", "c.ugrid", "c.ugrid.names.json"]);
  assert.deepEqual(folder.list(), ["a.neu", "run", "store"]);
  folder.put("p.json", '{ "steps": [{ "read": "${file}" }] }');
  assert.equal((await folder.cli(["run", "p.json", "--each", "run/../*.neu"])).code, 0);
});

folderTest("an output keeps its mode whatever the umask, and its owner", async (folder) => {
  folder.put("a.neu", ductText());
  const path = folder.put("b.su2", "old");
  Deno.chmodSync(path, 0o666);
  if (Deno.uid() === 0) Deno.chownSync(path, 12345, 54321);
  const rights = ({ mode, uid, gid } = Deno.statSync(path)) => [mode, uid, gid];
  const before = rights();
  await shell(folder, "umask 077; meshpipe convert a.neu b.su2");
  assert.match(folder.text("b.su2"), /NDIME/);
  assert.deepEqual(rights(), before);
});

folderTest(
  "a read-only file is refused, and a writable one in a read-only folder is not",
  async (folder) => {
    folder.put("a.neu", ductText());
    Deno.chmodSync(folder.put("b.vtu", "old"), 0o444);
    folder.put("locked/c.neu", "old");
    Deno.chmodSync(folder.path("locked"), 0o555);
    // Root may write anything, until it gives up that right.
    const user = Deno.uid() === 0 ? "setpriv --bounding-set -dac_override " : "";
    const refused = await shell(folder, `${user}meshpipe convert a.neu b.vtu`);
    const allowed = await shell(folder, `${user}meshpipe convert a.neu locked/c.neu`);
    Deno.chmodSync(folder.path("locked"), 0o755);
    assert.deepEqual([refused.stderr, folder.text("b.vtu")], [
      "error: cannot write b.vtu: permission denied\n",
      "old",
    ]);
    assert.equal(allowed.code, 0, allowed.stderr);
    assert.match(folder.text("locked/c.neu"), /NUMNP/);
  },
);

folderTest("the names of open files are streams, which are appended to", async (folder) => {
  folder.put("a.neu", ductText());
  const { stdout } = await folder.cli(["convert", "a.neu", "-", "--to", "su2"]);
  const all = `${DENO} -A "${CLI}"`;
  for (
    const line of [
      "meshpipe convert /dev/stdin /dev/stdout --to su2 < a.neu >> log",
      "ln -s /proc/self/fd/1 out.su2; meshpipe convert a.neu out.su2 >> log",
      `${all} convert a.neu /dev/fd/7 --to su2 7>> log`,
    ]
  ) {
    folder.put("log", "earlier\n");
    const { stderr } = await shell(folder, line);
    assert.equal(folder.text("log"), `earlier\n${stdout}`, stderr);
  }
  assert.deepEqual(folder.list(), ["a.neu", "log", "out.su2"]);
});

folderTest("a non-blocking pipe gets every byte once, and gives every byte", async (folder) => {
  await write(boxMesh("tetra4", [14, 14, 8]), folder.path("a.neu"));
  const nonBlocking = (stream: string) =>
    `perl -MFcntl -e 'fcntl(${stream}, F_SETFL, O_NONBLOCK) or die; exec @ARGV'`;
  const input = `(sleep 0.3; cat a.neu) | ${nonBlocking("STDIN")}`;
  await shell(folder, "meshpipe convert - - --to gmf < a.neu > plain");
  const { stderr } = await shell(
    folder,
    `${input} ${
      nonBlocking("STDOUT")
    } meshpipe convert - - --to gmf | (dd bs=1 count=1 2>/dev/null; sleep 0.3; cat) > slow`,
  );
  assert.ok(folder.bytes("plain").length > 1 << 17);
  assert.ok(folder.text("slow") === folder.text("plain"), stderr);
});

folderTest("a run with no terminal goes on after a hangup", async (folder) => {
  const args = ["run", "--no-config", "--no-lock", "-RW", CLI, "convert", "-", "b.su2"];
  const pipes = { stdin: "piped", stdout: "null", stderr: "null" } as const;
  const child = new Deno.Command(Deno.execPath(), { args, cwd: folder.root, ...pipes }).spawn();
  const input = child.stdin.getWriter();
  // This is more than a pipe holds, so it ends only once the program is reading.
  await input.write(new TextEncoder().encode(ductText() + "\n".repeat(1 << 20)));
  child.kill("SIGHUP");
  await input.write(new Uint8Array(1 << 20).fill(10));
  await input.close();
  assert.equal((await child.status).code, 0);
  assert.match(folder.text("b.su2"), /NDIME/);
});

Deno.test("gzip of several members, or padded with zeros, is read whole", async () => {
  const members = await Promise.all(ductText().match(/[^]{1,500}/g)!.map((part) => gzip(part)));
  const parts = [...members, await gzip(""), new Uint8Array(512)];
  assert.deepEqual(await read(new Blob(parts)), await read(new Blob([ductText()])));
});

folderTest(
  "a stream of any length is written with no permission, and only on success",
  async (folder) => {
    folder.put(
      "a.ts",
      `
    import { createMesh, steadyField, write } from "${new URL("mod.ts", ROOT)}";
    const mesh = createMesh({ nodes: { xyz: new Float64Array(3_000_000) } });
    const field = { ...steadyField({ name: "p", on: "node" }, { data: [] }), load: () => Promise.reject(1) };
    for (const fields of [[], [field]]) {
      let bytes = 0;
      const stream = new WritableStream({ write: (chunk) => void (bytes += chunk.length) });
      await write({ ...mesh, fields }, stream, { to: "gmsh", set: { encoding: "binary" } }).catch(() => {});
      console.log(bytes > 24e6 || bytes);
    }`,
    );
    const { stdout, stderr } = await runProgram("sh", ["-c", `${DENO} --no-prompt a.ts`], {
      cwd: folder.root,
    });
    assert.equal(stdout, "true\n0\n", stderr);
  },
);

async function withServer(
  answer: (path: string) => Response | Promise<Response>,
  body: (base: string) => unknown,
) {
  const server = Deno.serve(
    { hostname: "127.0.0.1", port: 0, onListen() {} },
    ({ url }) => answer(new URL(url).pathname),
  );
  try {
    await body(`http://127.0.0.1:${server.addr.port}`);
  } finally {
    await server.shutdown();
  }
}

folderTest(
  "companions are found beside where a redirect leads, or else where it began",
  async (folder) => {
    await write(mixedDuct(), folder.path("wing.ugrid"));
    const files: Record<string, string> = {
      "/v2/wing.ugrid": "wing.ugrid",
      "/v2/wing.mapbc": "wing.mapbc",
      "/blobs/1f3a": "wing.ugrid",
      "/blobs/77c0": "wing.mapbc",
    };
    const redirects: Record<string, string> = {
      "/latest.ugrid": "/v2/wing.ugrid",
      "/release/wing.ugrid": "/blobs/1f3a",
      "/release/wing.mapbc": "/blobs/77c0",
    };
    const answer = (path: string) =>
      path in files ? new Response(folder.bytes(files[path])) : new Response(
        null,
        path in redirects
          ? { status: 302, headers: { location: redirects[path] } }
          : { status: 404 },
      );
    await withServer(answer, async (base) => {
      for (const path of ["/latest.ugrid", "/release/wing.ugrid"]) {
        assert.ok((await read(base + path)).groups.some(({ name }) => name === "inlet"), path);
      }
    });
  },
);

Deno.test("a server that stalls, before its answer or within it, is given up", async () => {
  const { promise: ended, resolve: end } = Promise.withResolvers<void>();
  const answer = (path: string) =>
    path === "/silent" ? ended.then(() => new Response()) : new Response(
      new ReadableStream({
        start: (body) => body.enqueue(new Uint8Array(5)),
        pull: () => ended,
      }),
    );
  await withServer(answer, async (base) => {
    try {
      for (const path of ["/silent", "/stuck"]) {
        await assert.rejects(
          openUrl(new URL(base + path), { stallSeconds: 0.2 }),
          new RegExp(`${path}.*: the server sent nothing for 0.2 s`),
        );
      }
    } finally {
      end();
    }
  });
});

Deno.test("a name that Windows or macOS cannot have counts as absent", async () => {
  for (const code of [123, 206, 63]) {
    const refuse = () => () => assert.fail(`The name is no good (os error ${code}): stat 'a'`);
    await withStub("statSync", refuse, () => assert.equal(statOrNothing("a"), undefined));
  }
  const broken = () => () => assert.fail("Input/output error (os error 5)");
  await withStub("statSync", broken, () => assert.throws(() => statOrNothing("a")));
});

Deno.test("a folder on a drive that is missing is an error, and no endless descent", async () => {
  const missing = () => () => {
    throw new Deno.errors.NotFound("The system cannot find the path specified (os error 3)");
  };
  await withStub(
    "statSync",
    missing,
    () =>
      withStub("mkdirSync", missing, () =>
        assert.rejects(
          write(mixedDuct(), "/drive/out/a.su2"),
          /cannot write .*cannot find the path/,
        )),
  );
});

folderTest("a glob keeps a root of two slashes, as Windows' shares have", (folder) => {
  folder.put("x/a.neu", "");
  assert.deepEqual(expandGlobs([`/${folder.root}/*/a.neu`]), [`/${folder.root}/x/a.neu`]);
});

folderTest(
  "two outputs that differ only in case are refused where the disk ignores case",
  async (folder) => {
    const both = (name: string) =>
      run({
        steps: [() => mixedDuct(), { write: folder.path(`${name}.neu`) }, {
          write: folder.path(`${name.toUpperCase()}.neu`),
        }],
      });
    const ignoringCase = (stat: typeof Deno.statSync) => (path: string) => {
      const found = folder.list().find((name) =>
        folder.path(name).toLowerCase() === path.toLowerCase()
      );
      return stat(found ? folder.path(found) : path);
    };
    await withStub(
      "statSync",
      ignoringCase,
      () => assert.rejects(both("a"), /this disk takes them for one file/),
    );
    assert.deepEqual(folder.list(), []);
    await both("a");
    assert.deepEqual(folder.list().filter((name) => name.endsWith(".neu")), ["A.neu", "a.neu"]);
  },
);

folderTest("a web page that is served for every name is no companion", async (folder) => {
  const grid = folder.path("a.ugrid");
  await convert(folder.put("a.neu", ductText()), grid);
  const server = Deno.serve(
    { hostname: "127.0.0.1", port: 0, onListen() {} },
    ({ url }) =>
      new Response(url.endsWith("/a.ugrid") ? folder.text("a.ugrid") : "<!DOCTYPE html>\n<p>Hello"),
  );
  try {
    const url = `http://127.0.0.1:${server.addr.port}/a.ugrid`;
    const { losses } = await convert(url, folder.path("b.ugrid"), { onWarning: assert.fail });
    assert.deepEqual(losses, []);
  } finally {
    await server.shutdown();
  }
});

Deno.test("a TypeScript pipeline is found on a drive or a network share of Windows", () => {
  assert.equal(fileUrlOf("C:\\my runs\\p#1.ts", "windows"), "file:///C:/my%20runs/p%231.ts");
  assert.equal(fileUrlOf("\\\\server\\share\\p.ts", "windows"), "file://server/share/p.ts");
  assert.equal(fileUrlOf("/runs/a\\b.ts", "linux"), "file:///runs/a%5Cb.ts");
});
