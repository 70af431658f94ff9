// Reads that are long enough to be shared with another thread.
import { hostFiles } from "../../lib/host/files.ts";
import { mix } from "../../lib/mesh/util/hash.ts";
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
