// Reads that are long enough to be shared with another thread.
import { hostFiles } from "../../lib/host/files.ts";
import { mix } from "../../lib/mesh/util/hash.ts";
import { createMesh, read, steadyField, write } from "../../mod.ts";
import { assert } from "../support/assert.ts";
import { folderTest } from "../support/run.ts";

const noise = (length: number) => Int32Array.from({ length }, (_, i) => mix(i));

folderTest("a long read gives the file's bytes, and stops at its end", async (folder) => {
  const bytes = new Uint8Array(noise(800_000).buffer);
  const source = await hostFiles().open(folder.put("a.bin", bytes));
  for (const [position, length] of [[0, bytes.length], [7, 2_000_001], [1_000_003, 5_000_000]]) {
    const buffer = new Uint8Array(length), expected = new Uint8Array(length);
    const part = bytes.subarray(position, position + length);
    expected.set(part);
    assert.equal(await source.read(buffer, position), part.length);
    assert.deepEqual(buffer, expected);
  }
  folder.put("a.bin", bytes.subarray(1));
  await assert.rejects(source.read(bytes, 0), /a.bin: the file changed while/);
  Deno.removeSync(folder.path("a.bin"));
  await assert.rejects(source.read(bytes, 0), /cannot read .*a.bin: /);
});

folderTest("large compressed arrays arrive whole, their zeros too", async (folder) => {
  const count = 300_000;
  const xyz = Float64Array.from(noise(3 * count), (value, i) => i % 3 === 2 ? 0 : value / 7);
  const labels = Float64Array.from(noise(count), (value) => value & 1);
  const mesh = createMesh({
    nodes: { xyz },
    blocks: [{ type: "point1", count: 1, nodes: new Int32Array(1) }],
    fields: [labels, labels.map((value) => 1 - value)].map((data, i) => ({
      ...steadyField({ name: `label${i}`, kind: "scalar", components: 1, on: "node" }, { data }),
      integer: true,
    })),
  });
  await write(mesh, folder.path("a.vtu"), { set: { compression: "zlib" } });
  const back = await read(folder.path("a.vtu"));
  assert.deepEqual(back.nodes.xyz, xyz);
  for (const [i, field] of back.fields.entries()) {
    assert.deepEqual((await field.load(0)).data, (await mesh.fields[i].load(0)).data);
  }
  assert.equal(back.fields.length, 2);
});
