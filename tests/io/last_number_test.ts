import { bytesSource } from "../../lib/io/source.ts";
import { openEndOf } from "../../lib/io/text/last_number.ts";
import { assert } from "../support/assert.ts";

const endOf = (text: string) => openEndOf(bytesSource(new TextEncoder().encode(text), "a"));

Deno.test("a last number that falls short of a fixed format is cut, wherever the cut is", async () => {
  for (
    const [before, last] of [
      ["coordinates\n 1.00000e+00\n-2.50000e-01\n ", "5.25000e-02"],
      ["1.00000E+00-2.50000E-01-", "5.25000E-02"],
      ["0.500000 0.250000 0.125000\r\n0.500000 0.250000 ", "0.125125"],
      ["1.2345678D+00 3.1000000D+01 4.0000000D+01\n", "2.7182818D+00"],
      ["       1       2       3\n       4       5     ", "106"],
    ]
  ) {
    assert.deepEqual(await endOf(before + last), {
      word: (before.at(-1) === "-" ? "-" : "") + last,
      isShort: false,
    });
    for (let length = 1; length < last.length; length++) {
      assert.ok((await endOf(before + last.slice(0, length)))?.isShort, last.slice(0, length));
    }
  }
});

Deno.test("a whole file without its last line end is not taken for cut", async () => {
  for (
    const text of [
      "0 0 0\n1 0 0\n0 1 0",
      "0.25 0.75 1.25 1.5",
      "1.0 2.0 3.0 4",
      "1.23456e-05 2.34567e-05 0",
      "0.500000 0.250000 1\n0.500000 0.250000 2",
      "1  10  11\n1  11  12\n2  12  3",
      "\t5\t100\t101\n\t5\t102\t103\n\t5\t104\t7",
      "time values: 0.10 0.20 0.3",
    ]
  ) assert.equal((await endOf(text))?.isShort, false, text);
  for (const text of ["", "1 2 3\n", "1 2 3 ", "1 2\nEnd", "3 4000 wing2", "\0\0\0 12"]) {
    assert.equal(await endOf(text), undefined, text);
  }
});

Deno.test("whole numbers in Fortran's general format, or that touch, do not seem cut", async () => {
  for (
    const text of [
      "2.50000e+0003.50000e+0004.50000e+000",
      " 2.5000000E-02\n 7.5000000E-02\n 0.1250000",
      " 2.5000000E-02\n 7.5000000E-02\n 12.500000",
      "1.25000\n0.250000\n0.500000\n1.75000",
    ]
  ) {
    assert.equal((await endOf(text))?.isShort, false, text);
    assert.equal((await endOf(text.slice(0, -3)))?.isShort, true, text);
  }
});
