import * as codecs from "../../lib/codecs.ts";
import * as all from "../../mod.ts";
import { FORMATS } from "../../lib/formats/all.ts";
import { assert } from "../support/assert.ts";
import { boxMesh, mixedDuct } from "../support/builder.ts";
import { canonical } from "../support/canonical.ts";
import { TARGETS } from "../support/encodings.ts";
import { ductText, folderTest, gzip, ROOT, runProgram } from "../support/run.ts";
import { seedMeshes } from "../support/samples.ts";

const { decode, detect, encode, ensightGold, gambit, gmf, LossError, ugrid } = codecs;
const QUIET = { onWarning() {} };

function codecNamed(name: string) {
  const key = name.replace(/-(.)/g, (_, letter) => letter.toUpperCase());
  return codecs[key as "gambit"];
}

/** Streams into memory, each of which remembers how it ended. */
class Outputs {
  readonly files = new Map<string, { chunks: Uint8Array<ArrayBuffer>[]; end?: string }>();

  readonly open = (name: string) => {
    const file = { chunks: [] as Uint8Array<ArrayBuffer>[], end: undefined as string | undefined };
    this.files.set(name, file);
    return new WritableStream({
      write: (chunk) => void file.chunks.push(chunk),
      close: () => void (file.end = "closed"),
      abort: () => void (file.end = "aborted"),
    });
  };

  get ends() {
    return [...new Set([...this.files.values()].map(({ end }) => end))];
  }

  blobs() {
    return Object.fromEntries(
      [...this.files].map(([name, { chunks }]) => [name, new Blob(chunks)]),
    );
  }
}

function series(mesh: all.Mesh, steps: number, failAt = -1): all.Mesh {
  const load = (step: number) =>
    step === failAt
      ? Promise.reject(new Error("gone"))
      : Promise.resolve({ data: new Float64Array(all.nodeCount(mesh)).fill(step) });
  const times = Array.from({ length: steps }, (_, step) => step);
  return {
    ...mesh,
    fields: [{ name: "p", kind: "scalar", components: 1, on: "node", times, load }],
  };
}

Deno.test("each format is a value with three members, and mod.ts has all that the codecs have", () => {
  for (const { name, title, extensions } of FORMATS) {
    assert.deepEqual(codecNamed(name), { name, title, extensions });
  }
  for (const [name, value] of Object.entries(codecs)) assert.equal(all[name as "gambit"], value);
});

for (const { fileName, options, label } of TARGETS) {
  folderTest(
    `streams give the bytes, losses and mesh that files give: ${label}`,
    async (folder) => {
      const format = codecNamed(options.to);
      let compared = 0;
      for (const [i, mesh] of seedMeshes().entries()) {
        const path = folder.path(`${i}/${fileName}`);
        const outputs = new Outputs();
        const encoding = encode(format, mesh, outputs.open, {
          ...options,
          ...QUIET,
          name: fileName,
        });
        const result = await encoding.catch(() => undefined);
        const written = await all.write(mesh, path, { ...options, ...QUIET }).catch(() =>
          undefined
        );
        assert.deepEqual(result?.files.map((name) => folder.path(`${i}/${name}`)), written?.files);
        if (!result || !written) continue;
        const messages = ({ losses, notes }: all.WriteResult) =>
          [...losses, ...notes].map(({ message }) => message);
        assert.deepEqual([messages(result), outputs.ends], [messages(written), ["closed"]]);
        const blobs = outputs.blobs();
        for (const name of result.files) {
          assert.deepEqual(await blobs[name].bytes(), folder.bytes(`${i}/${name}`), name);
        }
        assert.equal(await detect(blobs), format);
        const streams = Object.fromEntries(
          Object.entries(blobs).map(([name, blob]) => [name, blob.stream()]),
        );
        assert.deepEqual(
          await canonical(await decode(format, i % 2 ? blobs : streams, QUIET)),
          await canonical(await all.read(path, QUIET)),
        );
        compared++;
      }
      assert.ok(compared > 0);
    },
  );
}

Deno.test("a file is bytes, a blob, a stream or a response, packed or not", async () => {
  const expected = await all.read(new Blob([ductText()]));
  for (const bytes of [new TextEncoder().encode(ductText()), await gzip(ductText())]) {
    const byByte = ReadableStream.from([
      new Uint8Array(),
      ...Array.from(bytes, (byte) => Uint8Array.of(byte)),
    ]);
    const response = new Response(bytes);
    assert.equal(await detect(response), gambit);
    for (
      const input of [bytes, bytes.buffer, new Blob([bytes]), byByte, response, {
        "a/b.neu.gz": bytes,
      }]
    ) {
      assert.deepEqual(await decode(gambit, input), expected);
    }
  }
  await assert.rejects(detect(new Blob([ductText()]).stream()), /can be read only once/);
  await assert.rejects(decode(gambit, new Response("", { status: 404 })), /answered 404/);
  await assert.rejects(decode(gambit, "a.neu" as never), all.UsageError);
});

Deno.test("companions are read from beside the main file, or by `with`", async () => {
  const outputs = new Outputs();
  await encode(ugrid, mixedDuct(), outputs.open, { name: "grids/a.lb8.ugrid" });
  const { "grids/a.lb8.ugrid": grid, "grids/a.mapbc": mapbc } = outputs.blobs();
  const hasInlet = ({ groups }: all.Mesh) => groups.some(({ name }) => name === "inlet");
  assert.ok(hasInlet(await decode(ugrid, outputs.blobs())));
  assert.ok(hasInlet(await decode(ugrid, grid, { with: [mapbc] })));
  assert.ok(!hasInlet(await decode(ugrid, grid)));
  const { losses } = await encode(ugrid, mixedDuct(), new WritableStream());
  assert.ok(losses.some(({ code }) => code === "groups.names"));
});

Deno.test("the steps of a series are read only when they are asked for", async () => {
  const outputs = new Outputs();
  await encode(ensightGold, series(mixedDuct(), 4), outputs.open, { name: "a.case" });
  const pulled = new Set<string>();
  const lazily = ([name, blob]: [string, Blob]) => {
    const pull = async (stream: ReadableStreamDefaultController) => {
      pulled.add(name);
      stream.enqueue(await blob.bytes());
      stream.close();
    };
    return [name, new ReadableStream({ pull }, { highWaterMark: 0 })];
  };
  const mesh = await decode(
    ensightGold,
    Object.fromEntries(Object.entries(outputs.blobs()).map(lazily)),
  );
  const laterSteps = () => [...pulled].flatMap((name) => /000([1-3])/.exec(name)?.[1] ?? []);
  assert.deepEqual(laterSteps(), []);
  for (const _ of ["once", "again"]) assert.equal((await mesh.fields[0].load(2)).data[0], 2);
  assert.deepEqual(laterSteps(), ["2"]);
});

folderTest(
  "bad input rejects with the command's error, and cancels what is unread",
  async (folder) => {
    const text = ductText().replace("16      17      14", "16      99      14");
    folder.put("a.neu", text);
    const { stderr } = await folder.cli(["info", "a.neu"]);
    const reasons: unknown[] = [];
    const endless = () => new ReadableStream({ cancel: (reason) => void reasons.push(reason) });
    const error = await decode(gambit, { "a.neu": new Blob([text]), other: endless() }).catch((e) =>
      e
    );
    assert.ok(error instanceof all.InputError);
    assert.deepEqual([`error: ${error.message}\n`, error.place, reasons], [stderr, { line: 36 }, [
      error,
    ]]);

    await assert.rejects(decode(gambit, endless(), { set: { typo: 1 } }), /no option "typo"/);
    assert.equal(reasons.length, 2);
    const broken = new ReadableStream({ pull: (stream) => stream.error(new Error("reset")) });
    await assert.rejects(decode(gambit, broken), /stream, byte 0: the stream failed: .*reset/);
  },
);

Deno.test("a failure aborts every stream, even those that were complete", async () => {
  const failing = new Outputs();
  await assert.rejects(encode(ensightGold, series(mixedDuct(), 3, 2), failing.open), /gone/);
  assert.ok(failing.files.size > 3);
  assert.deepEqual(failing.ends, ["aborted"]);
  for (
    const [format, options, expected] of [
      [ugrid, { strict: true }, LossError],
      [gmf, { set: { typo: 1 } }, all.UsageError],
      [ensightGold, {}, /several files/],
    ] as const
  ) {
    const outputs = new Outputs();
    await assert.rejects(encode(format, mixedDuct(), outputs.open("a"), options), expected);
    assert.deepEqual(outputs.ends, ["aborted"]);
  }
  const outputs = new Outputs();
  const full = () => new WritableStream({ write: () => Promise.reject(new Error("full")) });
  await assert.rejects(
    encode(ugrid, mixedDuct(), (name) => /mapbc/.test(name) ? full() : outputs.open(name)),
    /full/,
  );
  assert.deepEqual(outputs.ends, ["aborted"]);
});

Deno.test("a slow consumer holds the writer back", async () => {
  const mesh = series(boxMesh("hexa8", [20, 20, 20]), 60);
  const [field] = mesh.fields;
  let loaded = 0;
  const counted = { ...field, load: (step: number) => (loaded++, field.load(step)) };
  const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>();
  const encoding = encode(codecs.gmsh, { ...mesh, fields: [counted] }, writable);
  const reader = readable.getReader();
  await reader.read();
  await new Promise((resolve) => setTimeout(resolve, 200));
  const whileWaiting = loaded;
  while (!(await reader.read()).done);
  await encoding;
  assert.ok(whileWaiting < loaded, `${whileWaiting} of ${loaded} steps were loaded ahead`);
});

folderTest("every format works with no Deno and no permission", async (folder) => {
  folder.put(
    "a.ts",
    `
    import "data:text/javascript,delete globalThis.Deno";
    import "${new URL("mod.ts", ROOT)}";
    import * as codecs from "${new URL("lib/codecs.ts", ROOT)}";
    const { decode, encode, ...rest } = codecs;
    const grid = await decode(rest.plot3d, new Blob(["2 2 2\\n0 1 0 1 0 1 0 1\\n0 0 1 1 0 0 1 1\\n0 0 0 0 1 1 1 1\\n"]));
    for (const format of Object.values(rest).filter((value) => value.extensions)) {
      const files = {};
      await encode(format, grid, (name) => {
        const { readable, writable } = new TransformStream({}, {}, { highWaterMark: Infinity });
        files[name] = readable;
        return writable;
      });
      if ((await decode(format, files)).nodes.xyz.length >= 24) console.log(format.name);
    }`,
  );
  for (const config of ["--no-config", `--config=${new URL("deno.json", ROOT).pathname}`]) {
    const args = ["run", config, "--no-lock", "--no-prompt", "a.ts"];
    const { stdout, stderr } = await runProgram(Deno.execPath(), args, { cwd: folder.root });
    assert.deepEqual(
      stdout.trim().split("\n").sort(),
      FORMATS.map(({ name }) => name).sort(),
      stderr,
    );
  }
});
