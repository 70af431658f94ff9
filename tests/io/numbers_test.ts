// The number parser and printer, held against Number and BigInt arithmetic.
import fc from "fast-check";
import { significantDigits } from "../../lib/codec/rounding.ts";
import { streamSink } from "../../lib/io/sink.ts";
import { FixedRows } from "../../lib/io/text/fixed_rows.ts";
import { numbersInWord } from "../../lib/io/text/number_words.ts";
import {
  printInt,
  printIntRows,
  printPaddedInt,
  printReal,
  printRealRows,
  printScientific,
} from "../../lib/io/text/print_numbers.ts";
import { Scanner } from "../../lib/io/text/scanner.ts";
import { bytesSource, joinBytes } from "../../lib/io/source.ts";
import { TextWriter } from "../../lib/io/text/writer.ts";
import { Dice } from "../support/arbitrary.ts";
import { assert } from "../support/assert.ts";

const SEED = 17;
const encoder = new TextEncoder();
const scan = (text: string) => Scanner.open(bytesSource(encoder.encode(text), "text"));

async function assertParsed(words: string[]) {
  const values = await (await scan(words.join(" "))).reals(words.length, "numbers");
  words.forEach((word, i) =>
    Object.is(values[i], Number(word)) || assert.fail(`${word} gave ${values[i]}`)
  );
}

const buffer = new DataView(new ArrayBuffer(64));
const decoder = new TextDecoder();
const printed = (end: number) => decoder.decode(new Uint8Array(buffer.buffer, 0, end));

function fromBits(bits: bigint) {
  buffer.setBigUint64(0, bits);
  return buffer.getFloat64(0);
}

/** Doubles of every exponent, subnormals, ordinary ones, short decimals, and the edges of each range. */
function doubles(count: number) {
  const dice = new Dice(SEED);
  const word = () => BigInt(dice.below(2 ** 32));
  const values = [0, -0, 5e-324, 2.2250738585072014e-308, Number.MAX_VALUE, 2 ** 53, 2 ** 31, 0.1];
  for (let q = -300; q <= 300; q++) {
    values.push(Number(`1e${q}`), Number(`9.999999999999999e${q}`), 2 ** (3 * q));
  }
  while (values.length < count) {
    const ordinary = (dice.next() + dice.next() / 2 ** 32 - 0.5) * 10 ** (dice.below(30) - 15);
    values.push(
      fromBits(word() << 32n | word()),
      fromBits(word() << 18n),
      ordinary,
      Number(ordinary.toPrecision(1 + dice.below(15))),
    );
  }
  return values.filter(Number.isFinite);
}

Deno.test("doubles parse as Number parses them, at every length", async () => {
  const dice = new Dice(SEED);
  await assertParsed(
    doubles(60_000).filter((value) => Math.abs(value) < 1e308).flatMap((
      value,
    ) => [String(value), value.toExponential(dice.below(25))]),
  );
});

Deno.test("any decimal parses as Number parses it", async () => {
  const decimal = fc.stringMatching(
    /^[-+]?(\d{1,22}(\.\d{0,22})?|\.\d{1,22})([eE][-+]?[0-2]?\d{1,2})?$/,
  ).filter((word) => Number.isFinite(Number(word)));
  await assertParsed(fc.sample(decimal, { seed: SEED, numRuns: 10_000 }));
});

Deno.test("a tie between two doubles goes to the even one, and a near tie to the nearer", async () => {
  const dice = new Dice(SEED);
  for (let shift = -3; shift < 10; shift++) {
    const cases = Array.from({ length: 300 }, () => {
      const mantissa = (1n << 52n) + (BigInt(dice.below(2 ** 26)) << 26n) +
        BigInt(dice.below(2 ** 26));
      // The midpoint of two neighbours, as an exact decimal.
      const digits = (2n * mantissa + 1n) *
        (shift < 0 ? 5n ** BigInt(-shift) : 1n << BigInt(shift));
      const double = (of: bigint) => Number(of) * 2 ** (shift + 1);
      const exponent = Math.min(shift, 0);
      return [
        [`${digits}e${exponent}`, double(mantissa + (mantissa & 1n))],
        [`${digits * 10n - 1n}e${exponent - 1}`, double(mantissa)],
        [`${digits * 10n + 1n}e${exponent - 1}`, double(mantissa + 1n)],
      ] as const;
    }).flat();
    const values = await (await scan(cases.map(([word]) => word).join("\n"))).reals(
      cases.length,
      "ties",
    );
    assert.deepEqual([...values], cases.map(([, value]) => value));
  }
});

Deno.test("a number may straddle the end of a chunk at any offset", async () => {
  const tail = "-1.2345678901234567e-105 1234567890 1234567 word\r\nnext";
  // The first read is 16 KiB, and the second 128 KiB more.
  for (const boundary of [1 << 14, (1 << 14) + (1 << 17)]) {
    for (let offset = 0; offset <= tail.length; offset++) {
      const scanner = await scan(" ".repeat(boundary - offset) + tail);
      assert.equal(await scanner.real("a real"), -1.2345678901234567e-105);
      assert.deepEqual([...await scanner.ints(2, "integers")], [1234567890, 1234567]);
      assert.deepEqual([await scanner.line(), await scanner.line(), await scanner.line()], [
        " word",
        "next",
        undefined,
      ]);
    }
  }
});

Deno.test("integers parse and print at every length and sign", async () => {
  const edges = Array.from({ length: 10 }, (_, q) => [10 ** q, 10 ** q - 1, -(10 ** q)]).flat();
  const sampled = [fc.integer({ min: 1 - 2 ** 31 }), fc.nat(2e7), fc.nat(2e4)].flatMap((some) =>
    fc.sample(some, { seed: SEED, numRuns: 4000 })
  );
  const values = [0, 2 ** 31 - 1, 1 - 2 ** 31, ...edges, ...sampled];
  assert.deepEqual(
    [...await (await scan(values.join(" "))).ints(values.length, "integers")],
    values,
  );
  for (const value of values) {
    assert.equal(printed(printInt(buffer, 0, value)), String(value));
    assert.equal(printed(printPaddedInt(buffer, 0, value, 8)), String(value).padStart(8));
  }
  for (
    const word of [
      "2147483648",
      "99999999999",
      "1.5",
      "1e3",
      "12x",
      "12345:",
      "123/",
      "é",
      "-",
      "1-2",
    ]
  ) {
    await assert.rejects(
      (await scan(`${word} `)).ints(1, "a count"),
      /line 1: expected an integer (that fits in 32 bits )?\(a count\)/,
      word,
    );
  }
});

Deno.test("a printed double reads back the same, and a short one prints short", () => {
  for (const value of doubles(150_000)) {
    const text = printed(printReal(buffer, 0, value));
    if (!Object.is(Number(text), value) || text.length > 25) {
      assert.fail(`${value} printed as ${text}`);
    }
  }
  const texts = [0.1, -2.5, 1234.5678, 0.00012, 1e-5, 1.5e20, 3e9, -0, NaN, -Infinity].map((
    value,
  ) => printed(printReal(buffer, 0, value)));
  assert.deepEqual(texts, [
    "0.1",
    "-2.5",
    "1234.5678",
    "0.00012",
    "1e-05",
    "1.5e+20",
    "3000000000",
    "-0",
    "nan",
    "-inf",
  ]);
});

Deno.test("long rows print as their numbers do one by one", () => {
  const view = new DataView(new ArrayBuffer(1 << 18));
  const text = (end: number) => decoder.decode(new Uint8Array(view.buffer, 0, end));
  const reals = Float64Array.from([...doubles(5000), NaN, Infinity]);
  const ints = Int32Array.from({ length: 5000 }, (_, i) => (i - 20) ** (1 + i % 3));
  for (const width of [1, 3, 7, 1000]) {
    const rows = (words: string[]) =>
      words.map((word, i) => word + ((i + 1) % width ? " " : "\n")).join("");
    assert.equal(
      text(printRealRows(view, 0, reals, width)),
      rows([...reals].map((value) => printed(printReal(buffer, 0, value)))),
    );
    assert.equal(text(printIntRows(view, 0, ints, width, 0)), rows([...ints].map(String)));
  }
});

Deno.test("fixed columns print as toExponential does, and hold what was rounded for them", () => {
  for (const digits of [6, 12, 13, 17]) {
    for (const value of doubles(20_000).filter((one) => one !== 0 && Math.abs(one) < 1e308)) {
      const text = printed(printScientific(buffer, 0, value, digits, 25));
      const expected = value.toExponential(digits - 1).replace(/e([-+])(\d)$/, "e$10$2").padStart(
        25,
      );
      if (text !== expected) assert.fail(`${value} printed as ${text}`);
      if (digits > 15 || Math.abs(value) < 1e-300) continue;
      const { round, error } = significantDigits(digits);
      const isHeld =
        Number(printed(printScientific(buffer, 0, round(value), digits, 25))) === round(value);
      if (!isHeld || Math.abs(round(value) - value) > 1.01 * error * Math.abs(value)) {
        assert.fail(`${value} rounded to ${round(value)}`);
      }
    }
  }
});

Deno.test("Fortran's forms and touching columns are numbers", async () => {
  const text =
    "1.0D+02 2.5d-1 1.0-100 3.300003+000 -.5 7. 0.00000e+00-4.89881e-01 1.00000e+0006.00000e+000 NaN -Inf";
  assert.deepEqual([...await (await scan(text)).reals(12, "numbers")], [
    100,
    0.25,
    1e-100,
    3.300003,
    -0.5,
    7,
    0,
    -0.489881,
    1,
    6,
    NaN,
    -Infinity,
  ]);
  for (const word of ["1.2.3", "1e", "e5", ".", "--1", "1e999", "0x10", "3*1", "1,5"]) {
    assert.equal(numbersInWord(word), undefined, word);
  }
});

Deno.test("rows of integers print in free format and in columns, at every length", async () => {
  const values = Int32Array.from(
    { length: 30_000 },
    (_, i) => i % 7 === 0 ? -i : 10 ** (i % 10) + i % 3 - 1,
  );
  const chunks: Uint8Array[] = [];
  const out = new TextWriter({
    name: "",
    fileName: "",
    write: (bytes) => Promise.resolve(void chunks.push(bytes.slice())),
    close: () => Promise.resolve(),
  });
  await out.ints(values, 2, 1);
  await out.columns(
    values.length / 2,
    "          #;         #\n",
    (batch, _, first) => batch.set(values.subarray(2 * first, 2 * first + batch.length)),
  );
  await out.close();
  const pairs = Array.from(
    { length: values.length / 2 },
    (_, i) => [values[2 * i], values[2 * i + 1]],
  );
  const expected = [
    ...pairs.map(([a, b]) => `${a + 1} ${b + 1}\n`),
    ...pairs.map(([a, b]) => `${`${a}`.padStart(11)};${`${b}`.padStart(10)}\n`),
  ];
  assert.equal(decoder.decode(joinBytes(chunks)), expected.join(""));
});

Deno.test("a fixed row is taken only if each column is blanks and then digits", () => {
  const layout = new FixedRows("######## x########\n");
  const dice = new Dice(SEED);
  const out = new Int32Array(2);
  for (let round = 0; round < 30_000; round++) {
    const column = () => String(dice.below(10 ** (1 + dice.below(8)))).padStart(8);
    const bytes = encoder.encode(`${column()} x${column()}\n`.padEnd(32));
    if (round % 4 > 0) bytes[dice.below(19)] = dice.chance(0.3) ? 32 : dice.below(256);
    const text = String.fromCharCode(...bytes.subarray(0, 19));
    const fields = [text.slice(0, 8), text.slice(10, 18)];
    const fits = /^.{8} x.{8}\n$/.test(text) && fields.every((field) => /^ *\d+$/.test(field));
    const rows = layout.parse({ bytes, view: new DataView(bytes.buffer), at: 0 }, 19, out, 1);
    if (rows !== +fits || (fits && String(out) !== String(fields.map(Number)))) {
      assert.fail(JSON.stringify(text));
    }
  }
});

Deno.test("cells with common columns print as their rows of integers would", async () => {
  const nodes = Int32Array.from({ length: 3 * 700 }, (_, i) => 10 ** (i % 10) - 1 - +(i % 10 > 0));
  for (const common of [[0], [-7, 12], [4, 2, 2 ** 31 - 1, -(2 ** 31), 5]]) {
    for (const firstId of [0, 1, 9_999_900]) {
      const chunks: Uint8Array[] = [];
      const stream = new WritableStream({ write: (chunk) => void chunks.push(chunk.slice()) });
      const out = new TextWriter(streamSink(stream, "cells"));
      await out.cells(nodes, 3, common, firstId);
      await out.close();
      const rows = Array.from({ length: 700 }, (_, i) => {
        const own = Array.from(nodes.subarray(3 * i, 3 * i + 3), (node) => node + 1);
        return `${(firstId ? [firstId + i, ...common, ...own] : [...own, ...common]).join(" ")}\n`;
      });
      assert.equal(new TextDecoder().decode(joinBytes(chunks)), rows.join(""));
    }
  }
});
