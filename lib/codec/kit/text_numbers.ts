/** A text file as its numbers. It is parsed once, since a repeat count may span two arrays. */

import { LIMITS } from "../../io/limits.ts";
import { byteOrderMarkLength, decodeText, readBytes, type Source } from "../../io/source.ts";
import { numbersInWord } from "../../io/text/number_words.ts";
import { Scanner } from "../../io/text/scanner.ts";
import type { NumberFile } from "./number_file.ts";

const CHUNK = 1 << 16;
const HEAD_BYTES = 1 << 14;

/** What sniffing has parsed, until the reader takes it. */
const parsed = new WeakMap<Source, NumberFile>();

export function keepForReader(source: Source, file: NumberFile): void {
  if (file.unit === "number") parsed.set(source.original ?? source, file);
}

export async function openTextNumbers(source: Source): Promise<NumberFile> {
  const known = parsed.get(source.original ?? source);
  parsed.delete(source.original ?? source);
  if (known) return known;
  const open = () => Scanner.open(source, { listDirected: true });
  const head = await readBytes(source, 0, HEAD_BYTES);
  const { values, breaks } = leadingNumbers(decodeText(head.subarray(byteOrderMarkLength(head))));
  const shortestHeader = breaks.has(1) ? 1 + 2 * values[0] : 2;
  const leading = Math.max(0, Math.min(shortestHeader, values.length));
  const { chunks, size } = await parseAll(await open(), leading);
  return {
    encoding: { encoding: "ascii" },
    size,
    unit: "number",
    widths: { i: 1, r: 1 },
    breaks,
    fill(out, position) {
      for (let done = 0; done < out.length;) {
        const from = (position + done) % CHUNK;
        const part = chunks[Math.floor((position + done) / CHUNK)]
          .subarray(from, from + out.length - done);
        out.set(part, done);
        done += part.length;
      }
      return Promise.resolve();
    },
    async error(reason, position) {
      const scanner = await open();
      return scanner.errorAtValue(reason, scanner.offset, Math.min(position, size - 1), "r");
    },
  };
}

/** The first `leading` numbers are integers, so a comma between two is no decimal comma. */
async function parseAll(
  scanner: Scanner,
  leading: number,
): Promise<{ chunks: Float64Array[]; size: number }> {
  const most = CHUNK + scanner.window.source.size * LIMITS.repeatsPerByte;
  const chunks = [new Float64Array(CHUNK)];
  const header = new Int32Array(leading);
  const count = await scanner.someInts(header);
  chunks[0].set(header);
  let size = await scanner.someReals(chunks[0], count);
  while (size === chunks.length * CHUNK) {
    if (size > most) {
      throw await scanner.error(
        `repeat counts stand for more than ${LIMITS.repeatsPerByte} numbers a byte, which is the limit`,
      );
    }
    chunks.push(new Float64Array(CHUNK));
    size += await scanner.someReals(chunks[chunks.length - 1]);
  }
  if (!await scanner.atEnd()) throw await scanner.unexpected("a number");
  return { chunks, size };
}

/** The whole numbers that a text starts with, and how many stand before the end of each line. */
export function leadingNumbers(text: string): { values: number[]; breaks: Set<number> } {
  const values: number[] = [];
  const breaks = new Set<number>();
  for (const [word] of text.matchAll(/\S+|[\r\n]/g)) {
    if (word.trim() === "") breaks.add(values.length);
    for (const { value, isInteger, times } of numbersInWord(word.trim(), true) ?? [NO_NUMBER]) {
      if (!isInteger || values.length + times > HEAD_BYTES) return { values, breaks };
      for (let i = 0; i < times; i++) values.push(value);
    }
  }
  return { values, breaks };
}

/** The words of the first lines that are not blank. The head's last line may be cut, so it goes. */
export function numberRows(text: string): string[][] {
  const lines = text.split(/[\r\n]+/);
  if (text.length >= HEAD_BYTES - 3) lines.pop();
  return lines.map((line) => line.match(/[^\s,]+/g) ?? []).filter(({ length }) => length > 0);
}

const NO_NUMBER = { value: NaN, isInteger: false, times: 1 };

/** Whether the start of a text has numbers and nothing else. Its last word may be cut. */
export function hasOnlyNumbers(text: string): boolean {
  const words = text.slice(0, 2048).match(/\S+/g) ?? [];
  return words.length > 0 &&
    words.slice(0, Math.max(1, words.length - 1)).every((word) => numbersInWord(word, true));
}
