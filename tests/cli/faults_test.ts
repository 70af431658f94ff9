// Whatever goes wrong: one clear message, no partial file, and no damaged old one.
import { hostFiles } from "../../lib/host/files.ts";
import { convert, type Field, read, write } from "../../mod.ts";
import { assert } from "../support/assert.ts";
import { boxMesh, mixedDuct } from "../support/builder.ts";
import { canonical } from "../support/canonical.ts";
import { CLI, ductText, folderTest, gzip, runProgram } from "../support/run.ts";

const DENO = `"${Deno.execPath()}" run --no-config --no-lock -RW "${CLI}"`;

folderTest("bad input leaves no output, and an existing one untouched", async (folder) => {
  folder.put("out.ugrid", "old");
  folder.put("out.mapbc", "old");
  const packed = await gzip(ductText());
  for (
    const [name, content, message] of [
      ["cut.neu", ductText().slice(0, 1700), /cut.neu, line \d+: .*end of the file/],
      [
        "index.neu",
        ductText().replace("16      17      14", "16      99      14"),
        /index.neu, line 36: .*from 1 to 17, found 99/,
      ],
      [
        "count.neu",
        ductText().replace("        17        10", "        17 999999999"),
        /count.neu, line 29: the count of elements is 999,999,999/,
      ],
      ["what.txt", "Dear colleague,", /what.txt, line 1: unknown format/],
      ["empty.neu", "", /empty.neu: the file is empty/],
      ["fluent.msh", '(0 "grid")\n(2 3)', /Fluent/],
      [
        "wide.neu",
        Uint8Array.from([
          255,
          254,
          ...[...ductText()].flatMap((letter) => [letter.charCodeAt(0), 0]),
        ]),
        /wide.neu, line 1: the text is in UTF-16/,
      ],
      [
        "cut.neu.gz",
        packed.subarray(0, packed.length - 20),
        /cut.neu.gz, byte \d+: the gzip data is cut short/,
      ],
      ["more.neu.gz", Uint8Array.of(...packed, 1, 2, 3), /more.neu.gz, byte .*followed by other/],
      [
        "pad.neu.gz",
        Uint8Array.of(...packed, 0, ...packed),
        /pad.neu.gz, byte .*followed by other/,
      ],
      [
        "huge.neu",
        ductText().replace("        17        10", "1000000000000000 10"),
        /huge.neu, line 7: expected an integer that fits in 32 bits/,
      ],
      ["long.neu", "x".repeat(1 << 21), /long.neu, line 1: found a line past the limit/],
    ] as const
  ) {
    folder.put(name, content);
    await folder.assertRefused(["convert", name, "out.ugrid"], message);
  }
});

folderTest("an output that cannot be made leaves the others as they were", async (folder) => {
  folder.put("a.neu", ductText());
  folder.put("b.ugrid", "old");
  folder.put("b.mapbc/in the way", "");
  await folder.assertRefused(
    ["convert", "a.neu", "b.ugrid"],
    /cannot write b.mapbc: it is a folder/,
  );
  await folder.assertRefused(
    ["convert", "a.neu", "b.ugrid/c.neu"],
    /cannot write b.ugrid\/c.neu: /,
  );
  await folder.assertRefused(
    ["convert", "a.neu", "new/c.neu", "--report", "b.mapbc"],
    /it is a folder/,
  );
});

folderTest("a failure while values are loaded leaves nothing", async (folder) => {
  const field: Field = {
    name: "p",
    kind: "scalar",
    components: 1,
    on: "node",
    times: [],
    load: () => Promise.reject(new Error("gone")),
  };
  await assert.rejects(
    write({ ...mixedDuct(), fields: [field] }, folder.path("deep/er/a.meshb")),
    /gone/,
  );
  assert.deepEqual(folder.list(), []);
});

folderTest("a write that runs out of room is a message, and the old file stays", async (folder) => {
  await write(boxMesh("tetra4", [8, 8, 8]), folder.path("a.lb8.ugrid"));
  folder.put("b.neu", "old");
  const before = folder.list();
  const { code, stderr } = await runProgram("sh", [
    "-c",
    `ulimit -f 64; DENO_DIR=/dev/null/none ${DENO} convert a.lb8.ugrid b.neu`,
  ], { cwd: folder.root });
  assert.match(stderr, /^error: cannot write b.neu: file too large$/m);
  assert.deepEqual([code, folder.list(), folder.text("b.neu")], [1, before, "old"]);
});

folderTest("a closed pipe is a message", async (folder) => {
  await write(boxMesh("tetra4", [12, 12, 8]), folder.path("a.neu"));
  const { stderr } = await runProgram("sh", [
    "-c",
    `(${DENO} convert a.neu - --to gambit; echo "exit $?" >&2) | head -c 1`,
  ], { cwd: folder.root });
  assert.equal(
    stderr,
    "error: cannot write standard output: the program that reads it has closed the pipe\nexit 1\n",
  );
});

folderTest("an interrupt removes what was begun", async (folder) => {
  folder.put("a.neu", ductText());
  // The run waits with its files unnamed, since nothing reads the pipe that its report goes to.
  await runProgram("mkfifo", [folder.path("report")]);
  const child = new Deno.Command(Deno.execPath(), {
    args: [
      "run",
      "--no-config",
      "--no-lock",
      "-A",
      CLI,
      "convert",
      "a.neu",
      "new/b.ugrid",
      "--report",
      "report",
    ],
    cwd: folder.root,
    stderr: "piped",
  }).spawn();
  while (!folder.list().includes("new") || folder.list("new").length < 3) {
    await new Promise((resolve) => setTimeout(resolve, 10));
  }
  child.kill("SIGINT");
  const { code, stderr } = await child.output();
  assert.match(new TextDecoder().decode(stderr), /interrupted/);
  assert.deepEqual([code, folder.list()], [130, ["a.neu", "report"]]);
});

folderTest("converting a file onto itself is safe, with its lazy fields", async (folder) => {
  const duct = mixedDuct();
  const field: Field = {
    name: "x",
    kind: "vector",
    components: 3,
    on: "node",
    times: [1, 2],
    load: () => Promise.resolve({ data: duct.nodes.xyz }),
  };
  const path = folder.path("a.neu");
  await write({ ...duct, fields: [field] }, path);
  Deno.chmodSync(path, 0o640);
  const before = await canonical(await read(path));
  await convert(path, path, { strict: true, set: { digits: 17 } });
  assert.deepEqual(await canonical(await read(path)), before);
  assert.equal(Deno.statSync(path).mode! & 0o777, 0o640);
});

folderTest("a missing permission names the flag to add", async (folder) => {
  folder.put("a.neu", ductText());
  using listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  const url = `http://127.0.0.1:${listener.addr.port}/a.neu`;
  for (
    const [permissions, input, flag] of [[["-W"], "a.neu", "-R"], [["-R"], "a.neu", "-W"], [
      ["-RW"],
      url,
      "-N",
    ]] as const
  ) {
    const { code, stderr } = await folder.cli(["convert", input, "b.neu"], {
      permissions: [...permissions, "--no-prompt"],
    });
    assert.match(stderr, new RegExp(`^error: .*add ${flag} after "deno run"\n$`));
    assert.equal(code, 1);
  }
});

Deno.test("with the clone's own configuration, a missing -R is named too", async () => {
  const args = ["run", "--no-prompt", "--no-lock", "-W", CLI, "convert", "a.neu", "b.neu"];
  const { code, stderr } = await runProgram(Deno.execPath(), args);
  assert.match(stderr, /^error: .*add -R after "deno run"\n$/);
  assert.equal(code, 1);
});

folderTest(
  "a URL is read with its companions, and one that fails or ends early is a message",
  async (folder) => {
    await convert(folder.put("duct.neu", ductText()), folder.path("my duct.ugrid"));
    const server = Deno.serve({
      hostname: "127.0.0.1",
      port: 0,
      onListen() {},
      onError: () => new Response(),
    }, ({ url }) => {
      const name = decodeURIComponent(new URL(url).pathname.slice(1));
      if (name.startsWith("duct.neu.")) return new Response("", { status: 401 });
      return folder.list().includes(name)
        ? new Response(folder.bytes(name))
        : new Response("", { status: 404 });
    });
    const short = Deno.listen({ hostname: "127.0.0.1", port: 0 });
    const answered = short.accept().then(async (connection) => {
      await connection.read(new Uint8Array(4096));
      await connection.write(
        new TextEncoder().encode(`HTTP/1.1 200 OK\r\nContent-Length: 99999\r\n\r\n${ductText()}`),
      );
      connection.close();
    });
    try {
      const run = (url: string) =>
        folder.cli(["convert", url, "out.neu"], { permissions: ["-RW", "--allow-net=127.0.0.1"] });
      const base = `http://127.0.0.1:${server.addr.port}`;
      for (
        const [url, message] of [[`${base}/gone.neu`, /answered 404/], [
          `http://127.0.0.1:${short.addr.port}/a.neu`,
          /cannot read http.*a.neu/,
        ]] as const
      ) {
        const { code, stderr } = await run(url);
        assert.match(stderr, message);
        assert.deepEqual([code, folder.list().includes("out.neu")], [1, false]);
      }
      assert.equal((await run(`${base}/duct.neu?signature=1`)).code, 0);
      assert.equal((await run(`${base}/my%20duct.ugrid?token=1`)).code, 0);
      assert.match(folder.text("out.neu"), /core[^]*inlet/);
    } finally {
      await answered;
      short.close();
      await server.shutdown();
    }
  },
);

folderTest("a pipe or a device has no companions, and what needs one is a loss", async (folder) => {
  folder.put("a.neu", ductText());
  const refused = await folder.cli(["convert", "a.neu", "/dev/null", "--to", "ugrid", "--strict"]);
  assert.match(refused.stderr, /groups.names/);
  assert.equal(refused.code, 3);
  const piped = await runProgram("bash", ["-c", `${DENO} info <(cat a.neu)`], { cwd: folder.root });
  assert.match(piped.stdout, /GAMBIT, 3D/);
});

folderTest("a report never takes a mesh's place, nor a file a folder's", async (folder) => {
  folder.put("a.neu", ductText());
  for (
    const rest of [
      ["b.mesh", "--report", "a.neu"],
      ["-", "--to", "gmf", "--report", "-"],
      ["new/", "--to", "gmf"],
    ]
  ) {
    const { code, stdout } = await folder.cli(["convert", "a.neu", ...rest]);
    assert.deepEqual([code, stdout, folder.list()], [2, "", ["a.neu"]]);
    assert.equal(folder.text("a.neu"), ductText());
  }
});

folderTest(
  "a coordinate that is not finite gets a warning from convert, and check lists it",
  async (folder) => {
    for (const name of ["a.neu", "a.mesh", "a.ugrid", "a.msh"]) {
      await convert(folder.put("duct.neu", ductText()), folder.path(name));
      folder.put(name, folder.text(name).replace(/2\.50*(?:e\+00)?(?= +(?:0\.5|5\.0))/, "nan"));
      const converted = await folder.cli(["convert", name, "out.meshb"]);
      assert.match(converted.stderr, /^warning: a.\w+: node 15 has the coordinate NaN/);
      const { code, stdout } = await folder.cli(["check", name, "--json"]);
      assert.match(JSON.parse(stdout).faults[0].message, /not finite/);
      assert.equal(code, 1);
    }
  },
);

folderTest(
  "a file that changes between two reads is refused, also while it is held open",
  async (folder) => {
    folder.put("a.txt", "first");
    const files = hostFiles();
    const staging = files.stage();
    const source = await files.open(folder.path("a.txt"));
    assert.equal(await source.read(new Uint8Array(5), 0), 5);
    folder.put("a.txt", "longer now");
    await assert.rejects(source.read(new Uint8Array(5), 0), /a.txt: the file changed while/);
    staging.discard();
    await assert.rejects(source.read(new Uint8Array(5), 0), /a.txt: the file changed while/);
  },
);
