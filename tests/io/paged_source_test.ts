import { PagedSource } from "../../lib/io/paged_source.ts";
import { bytesSource } from "../../lib/io/source.ts";
import { assert } from "../support/assert.ts";

Deno.test("arrays are read alike in order, out of order and at the same time", async () => {
  const bytes = Uint8Array.from({ length: 2_000_000 }, (_, i) => i % 251);
  const length = 50_000, starts = Array.from({ length: 40 }, (_, i) => i * length);
  const pages = new PagedSource(bytesSource(bytes, "a"));
  const check = async (start: number) => {
    const out = new Uint8Array(length);
    await pages.fill(out, start);
    assert.ok(out.every((byte, i) => byte === bytes[start + i]), `from byte ${start}`);
  };
  for (const start of [...starts, ...starts.toReversed()]) await check(start);
  await Promise.all(starts.map(check));
  await assert.rejects(check(bytes.length), /cut short/);
});
