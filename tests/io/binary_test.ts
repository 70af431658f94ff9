import { BinaryReader } from "../../lib/io/binary/reader.ts";
import { BinaryWriter } from "../../lib/io/binary/writer.ts";
import { openFortranRecords, recordSink } from "../../lib/io/binary/fortran_records.ts";
import { checkSiblingName, type Sink } from "../../lib/io/sink.ts";
import { bytesSource, joinBytes, readBytes } from "../../lib/io/source.ts";
import { assert } from "../support/assert.ts";

function memorySink() {
  const chunks: Uint8Array[] = [];
  const sink: Sink = {
    name: "memory",
    fileName: "memory",
    write: (bytes) => Promise.resolve(void chunks.push(bytes.slice())),
    close: () => Promise.resolve(),
  };
  return { sink, bytes: () => joinBytes(chunks) };
}

Deno.test("rows are laid out as DataView reads them, in each layout and past one buffer", async () => {
  const count = 100_000;
  const rows = Float64Array.from({ length: 3 * count }, (_, i) => i % 3 === 2 ? -i : i / 4);
  const ints = Int32Array.from({ length: count }, (_, i) => 7 * i - 9);
  for (const littleEndian of [true, false]) {
    for (const [intBytes, realBytes] of [[4, 4], [4, 8], [8, 8]] as const) {
      const layout = { littleEndian, intBytes, realBytes };
      const { sink, bytes } = memorySink();
      const writer = new BinaryWriter(sink, layout);
      await writer.values(rows, "rri");
      await writer.ints(ints, 1, 1);
      await writer.close();

      const view = new DataView(bytes().buffer);
      const at = (count - 1) * (2 * realBytes + intBytes);
      assert.equal(
        realBytes === 4 ? view.getFloat32(at, littleEndian) : view.getFloat64(at, littleEndian),
        rows.at(-3),
      );
      const last = view.byteLength - intBytes;
      assert.equal(
        intBytes === 4
          ? view.getInt32(last, littleEndian)
          : Number(view.getBigInt64(last, littleEndian)),
        ints.at(-1)! + 1,
      );

      const reader = new BinaryReader(bytesSource(bytes(), "memory"), layout);
      const back = new Float64Array(rows.length);
      await reader.rows(count, "rri", "rows", (batch, _, first) => back.set(batch, 3 * first));
      assert.deepEqual(back, rows);
      assert.deepEqual(await reader.ints(count, "integers"), ints.map((value) => value + 1));
      await assert.rejects(reader.int("one more"), /expected one more, found the end of the file/);
    }
  }
});

Deno.test("a long Fortran record is written in pieces as gfortran does, and read as one", async () => {
  const { sink, bytes } = memorySink();
  const payload = Uint8Array.from({ length: 20 }, (_, i) => i + 1);
  const record = recordSink(sink, 20, true, 8);
  await record.write(payload.subarray(0, 3));
  await record.write(payload.subarray(3));
  const view = new DataView(bytes().buffer);
  assert.deepEqual([0, 12, 16, 28, 32, 40].map((at) => view.getInt32(at, true)), [
    -8,
    8,
    -8,
    -8,
    4,
    -4,
  ]);

  const source = await openFortranRecords(bytesSource(bytes(), "memory"), true);
  assert.deepEqual(source.recordLengths, [20]);
  assert.deepEqual(await readBytes(source, 2, 17), payload.subarray(2, 19));
  assert.equal(source.fileOffset?.(9), 21);
  await assert.rejects(
    openFortranRecords(bytesSource(bytes().with(12, 9), "memory"), true),
    /byte 12: expected a Fortran record to close/,
  );
  await assert.rejects(
    openFortranRecords(bytesSource(bytes().subarray(0, 32), "memory"), true),
    /found the end of the file/,
  );
});

Deno.test("a sibling's name cannot lead out of the output's folder", () => {
  for (const name of ["../a", "a/../../b", "/etc/a", "a\\b", "C:a", "", "a//b", "a\0"]) {
    assert.throws(() => checkSiblingName(name), /not a name in the output's folder/);
  }
  checkSiblingName("constant/polyMesh/..points");
});
