// The platform's quick ways with zlib and base64, held against the general ones.
import { deflateSync, inflateSync } from "node:zlib";
import { zlibBlock } from "../../lib/formats/vtk/read/byte_feeds.ts";
import "../../lib/host/gunzip.ts";
import { Base64Decoder, base64Text } from "../../lib/io/base64.ts";
import { bytesOf } from "../../lib/io/binary/layout.ts";
import { ByteWindow } from "../../lib/io/byte_window.ts";
import { deflate } from "../../lib/io/deflate.ts";
import { InputError } from "../../lib/io/errors.ts";
import { inflate, inflateInto } from "../../lib/io/inflate.ts";
import { bytesSource, joinBytes } from "../../lib/io/source.ts";
import { Dice } from "../support/arbitrary.ts";
import { assert } from "../support/assert.ts";

const dice = new Dice(5);
const noise = (length: number, below = 256) => Uint8Array.from({ length }, () => dice.below(below));

function decoderOf(text: string) {
  return new Base64Decoder(new ByteWindow(bytesSource(new TextEncoder().encode(text), "text")));
}

/** Fills `length` bytes in pieces of the sizes given, in turn. */
async function inPieces(length: number, sizes: number[], fill: (out: Uint8Array) => Promise<void>) {
  const out = new Uint8Array(length);
  for (let at = 0, i = 0; at < length; i++) {
    await fill(out.subarray(at, at += sizes[i % sizes.length]));
  }
  return out;
}

Deno.test("base64 decodes alike however it is wrapped, padded and asked for", async () => {
  const bytes = noise(200_000);
  const plain = base64Text(bytes);
  const cuts = [0, 1, 3, 7, 70_001, 150_003, bytes.length];
  const texts = [
    plain,
    plain.replace(/=/g, ""),
    plain.replace(/.{75}/g, "$&\r\n  "),
    plain.replace(/.{1001}/g, "$&\v"),
    cuts.slice(1).map((end, i) => base64Text(bytes.subarray(cuts[i], end))).join(""),
  ];
  for (const text of texts) {
    for (const sizes of [[bytes.length], [1, 2, 3, 4, 5, 9001]]) {
      const decoder = decoderOf(`${text}\n</DataArray>`);
      const fill = async (out: Uint8Array) => assert.ok(await decoder.fill(out));
      assert.deepEqual(await inPieces(bytes.length, sizes, fill), bytes);
      assert.equal(await decoder.fill(new Uint8Array(1)), false);
    }
  }
});

Deno.test("base64 stops at a stray byte", async () => {
  for (const stray of ["-", "_", "é", "\ufeff"]) {
    for (const offset of [0, 1, 400, 16_384, 100_002]) {
      const decoder = decoderOf("A".repeat(offset) + stray + "A".repeat(200_000));
      assert.equal(await decoder.fill(new Uint8Array(120_000)), false);
      assert.equal(decoder.window.offset, offset);
    }
  }
});

Deno.test("one stream and one of many are inflated alike, and refused alike", async () => {
  const ways = [inflate, async (stream: Uint8Array, size: number) => {
    const out = new Uint8Array(size);
    return await inflateInto(out, stream, 1000) ? out : undefined;
  }];
  for (const size of [0, 5, 70_000]) {
    const bytes = noise(size, 16);
    const sound = new Uint8Array(deflateSync(bytes));
    const damaged = [
      ...size > 0 ? [sound.subarray(0, sound.length >> 1)] : [],
      ...[0, sound.length - 1].map((at) => sound.with(at, sound[at] ^ 1)),
      joinBytes([sound, Uint8Array.of(0)]),
      joinBytes([sound, sound]),
    ];
    // Deno's own stream does not notice that the checksum is missing.
    assert.equal(await ways[1](sound.subarray(0, -1), size), undefined);
    for (const way of ways) {
      assert.deepEqual(await way(sound, size), bytes);
      for (const other of [size + 1, size - 1, size - 9000].filter((one) => one >= 0)) {
        assert.equal(await way(sound, other), undefined);
      }
      for (const [i, stream] of damaged.entries()) {
        assert.equal(await way(stream, size), undefined, `damage ${i} to ${size} bytes`);
      }
    }
  }
});

Deno.test("compressed parts may repeat, and end anywhere in what is asked for", async () => {
  const [some, others] = [noise(1e5, 16), noise(1e5, 16)];
  const plain = [some, some, some, others, some, some.subarray(0, 5e4)];
  const [bytes, parts] = [joinBytes(plain), plain.map((part) => deflateSync(part))];
  const header = Uint32Array.of(parts.length, 1e5, 5e4, ...parts.map(({ length }) => length));
  for (const sizes of [[bytes.length], [1e5], [7, 99_993, 120_000], [230_000]]) {
    const decoder = decoderOf(base64Text(joinBytes([bytesOf(header), ...parts])));
    const { fill } = await zlibBlock(
      { most: Infinity, fill: async (out) => assert.ok(await decoder.fill(out)) },
      { headerType: "UInt32", littleEndian: true },
      (reason) => Promise.resolve(new InputError("text", undefined, reason)),
    );
    assert.deepEqual(await inPieces(bytes.length, sizes, fill), bytes);
  }
});

Deno.test("deflating skips the search for matches only where that costs little room", async () => {
  const size = 2 ** 20;
  const repeated = (row: Uint8Array) => new Uint8Array(size).map((_, i) => row[i % row.length]);
  const reals = bytesOf(Float64Array.from({ length: size / 8 }, (_, i) => Math.sin(i)));
  const cases: [bytes: Uint8Array, isSearched: boolean][] = [
    [reals, false],
    [repeated(noise(24)), true],
    [repeated(noise(30_000)), true],
    [joinBytes([repeated(noise(8)).subarray(0, size / 3), reals]).subarray(0, size), true],
    [joinBytes([repeated(noise(999)).subarray(0, size / 3), reals]).subarray(0, size), true],
  ];
  for (const [bytes, isSearched] of cases) {
    const packed = await deflate(bytes);
    assert.deepEqual(new Uint8Array(inflateSync(packed)), bytes);
    assert.ok(packed.length <= 1.04 * deflateSync(bytes).length);
    // The header's top two bits tell the effort, and 0 is the least.
    assert.equal(packed[1] >> 6 > 0, isSearched);
  }
});
