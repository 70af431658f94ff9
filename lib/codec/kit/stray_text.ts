/** Text after the last section of a file, such as a signature or the end of a log. */

import {
  byteOrderMarkLength,
  decodeText,
  readBytes,
  type Source,
  withSiblings,
} from "../../io/source.ts";
import { lineAt } from "../../io/text/line_number.ts";
import { numbersInWord } from "../../io/text/number_words.ts";
import type { Scanner } from "../../io/text/scanner.ts";
import { quoted } from "../../io/wording.ts";
import type { ReadContext } from "../format.ts";

/** Anything longer is taken for data. */
const LONGEST_REMARK = 1 << 16;
/** Every file of numbers is searched this far from its end. */
const TAIL_BYTES = 1 << 12;

export type StrayTextContext = Pick<ReadContext, "warn" | "unread">;

/** Passes over all from `offset` on: a remark with a warning, and what may be data as a loss. */
export async function reportStrayText(
  source: Source,
  offset: number,
  { warn, unread }: StrayTextContext,
): Promise<void> {
  const bytes = await readBytes(source, offset, LONGEST_REMARK);
  const lines = decodeText(bytes).trim().split(/\s*[\r\n]\s*/);
  const place = `${source.name}, line ${await lineAt(source, offset)}`;
  const rest = `after the last section, from ${quoted(lines[0])} on`;
  if (offset + bytes.length < source.size || bytes.includes(0) || lines.some(isMostlyNumbers)) {
    unread(`${place}: passed over data ${rest}`);
  } else warn(`${place}: passed over text ${rest}`);
}

/**
 * The same from the scanner's place, for a format whose sections start with `keywords`, in upper
 * case. Returns false, and reports nothing, where a section seems to follow.
 */
export async function passOverStrayText(
  scanner: Scanner,
  keywords: readonly string[],
  context: StrayTextContext,
): Promise<boolean> {
  if (await scanner.atEnd()) return true;
  const { offset, window: { source } } = scanner;
  const text = decodeText(await readBytes(source, offset, LONGEST_REMARK)).trim();
  const lines = text.toUpperCase().split(/\s*[\r\n]\s*/);
  if (lines.some((line) => keywords.includes(line.split(/\s/, 1)[0]))) return false;
  // Rows below a word are a section whose keyword is unknown.
  if (lines.findIndex(isMostlyNumbers) > 0) return false;
  if (lines.length === 1 && keywords.some((keyword) => keyword.startsWith(lines[0]))) {
    context.unread(`${source.name} seems cut short: it ends in ${quoted(text)}`);
  } else await reportStrayText(source, offset, context);
  return true;
}

/** A file that is only numbers, less any lines of text after them. Sniffing gives no context. */
export async function withoutStrayText(
  source: Source,
  context?: StrayTextContext,
): Promise<Source> {
  const start = Math.max(0, source.size - TAIL_BYTES);
  const tail = await readBytes(source, start, TAIL_BYTES);
  if (tail.some((byte) => byte < 9)) return source;
  const lines = [...new TextDecoder("latin1").decode(tail).matchAll(/[!-\uffff].*/g)];
  const lastRow = lines.findLastIndex(([line]) => isRow(line.trim()));
  if (lastRow < 0 || lastRow === lines.length - 1) return source;
  if (!isText(await readBytes(source, 0, 256))) return source;
  const size = start + lines[lastRow + 1].index;
  if (context) await reportStrayText(source, size, context);
  return {
    ...withSiblings(source, (sibling) => sibling),
    size,
    read: (buffer, at) => source.read(buffer.subarray(0, Math.max(0, size - at)), at),
  };
}

/** Faulty rows count too, such as Fortran's asterisks for a number that is too wide. */
function isRow(line: string): boolean {
  return /^(?:[-+]?\.?\d|[-+.*,/]+$|[-+]?(?:nan|inf(?:inity)?)\b)/i.test(line) ||
    isMostlyNumbers(line);
}

function isMostlyNumbers(line: string): boolean {
  const words = line.split(/\s+/);
  return 4 * words.filter((word) => numbersInWord(word)).length >= 3 * words.length;
}

/** A binary header always has a zero byte, among other bytes that no text has. */
export function isText(head: Uint8Array): boolean {
  return head.subarray(byteOrderMarkLength(head), 256).every((byte) => byte >= 9);
}
