/**
 * Tells whether a text file was cut within its last number. Many whole files lack the last line
 * end, so that alone proves nothing: the number must also fall short of a fixed format.
 */

import { decodeText, readBytes, type Source } from "../source.ts";

const TAIL_BYTES = 2048;
/** Where numbers touch, the digit before a point belongs to the next one. */
const NUMBER = /[-+]?(?:\d+\.?\d*|\.\d+)(?:[de][-+]?(?:\d(?!\.))*)?/gi;
/** Narrower columns could be numbers that merely have one length. */
const NARROWEST_COLUMN = 5;

interface Word {
  readonly text: string;
  /** The column after its last character. */
  readonly end: number;
}

export interface OpenEnd {
  readonly word: string;
  /** The numbers before it have a fixed format, which it falls short of. */
  readonly isShort: boolean;
}

/** Undefined unless the file is text that stops in a number, with no blank or line end after it. */
export async function openEndOf(source: Source): Promise<OpenEnd | undefined> {
  const start = Math.max(0, source.size - TAIL_BYTES);
  const bytes = await readBytes(source, start, TAIL_BYTES);
  if (!(bytes[bytes.length - 1] > 32) || bytes.some((byte) => byte < 9)) return undefined;
  const lines = decodeText(bytes).split(/\r\n?|\n/);
  if (!/(?:^|[\s,=:])[-+]?[\d.][-+\d.de]*$/i.test(lines[lines.length - 1].slice(-200))) {
    return undefined;
  }
  const rows = lines.map((line) =>
    Array.from(line.matchAll(NUMBER), ({ 0: text, index }) => ({ text, end: index + text.length }))
  );
  const last = rows.pop() ?? [];
  const word = last.at(-1)?.text;
  if (word === undefined) return undefined;
  const above = rows.slice(start > 0 ? 1 : 0);
  const peers = above.slice(-2).filter((row) => row.length >= last.length);
  return { word, isShort: lacksDigits(last, peers, above) || missesColumn(last, peers) };
}

/** `-5.25000E-02` has the form `.00000e+00`. */
function formOf({ text }: Word): string {
  return text.replace(/^[^.]*/, "").replace(/\d/g, "0").replace(/[de]/i, "e").replace("-", "+");
}

/** Only a fixed format prints zeros that say nothing. */
function hasIdleZeros({ text }: Word): boolean {
  return /\.\d{2,}0(?:[de]|$)|[de][-+]00+$/i.test(text);
}

function lacksDigits(last: Word[], peers: Word[][], above: Word[][]): boolean {
  const column = last.length - 1;
  const before = peers.length > 0 ? peers.map((row) => row[column]) : last.slice(-3, -1);
  if (before.length === 0) return false;
  const [form, found] = [formOf(before[0]), formOf(last[column])];
  const words = [...above, last].flat();
  return found !== form && form.startsWith(found) &&
    before.every((word) => formOf(word) === form) &&
    words.some((word) => formOf(word) === form && hasIdleZeros(word)) &&
    !isGeneralFormat(last[column], before, words.slice(0, -1));
}

/** Fortran's G and list formats fix the significant digits, so decimals and exponent come and go. */
function isGeneralFormat(word: Word, before: Word[], others: Word[]): boolean {
  if (!/\.\d{5,}$/.test(word.text)) return false;
  if (before.some(({ text }) => /[1-9]\.\d+[de]/i.test(text))) {
    // A cut before the exponent would leave a mantissa from 1 to 10.
    return /^[-+]?(?:0\.0*[1-9]|\d\d)/.test(word.text);
  }
  return !/[de]/i.test(before[0].text) && others.some((other) => formOf(other) === formOf(word));
}

function missesColumn(last: Word[], peers: Word[][]): boolean {
  const rows = [...peers, last.slice(0, -1)];
  const words = rows.flat();
  const width = words[0]?.end ?? 0;
  return words.length >= 2 && width >= NARROWEST_COLUMN && words[0].text.length < width - 1 &&
    rows.every((row) => row.every(({ end }, i) => end === (i + 1) * width)) &&
    last[last.length - 1].end < last.length * width &&
    last[last.length - 1].end - last[last.length - 1].text.length > (last.length - 1) * width + 1;
}
