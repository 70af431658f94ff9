/** What follows the last section of a text file, such as a signature or a line of a log. */

import { decodeText, readBytes } from "../../io/source.ts";
import { parseNumber } from "../../io/text/number_words.ts";
import type { Scanner } from "../../io/text/scanner.ts";
import { quoted } from "../../io/wording.ts";
import type { ReadContext } from "../format.ts";

/** More than this is no remark. */
const LONGEST_REMARK = 1 << 14;

/**
 * Passes over the rest of the file: with a warning, or as a loss where it could be data or a cut
 * keyword. Returns false, and does neither, where a section seems to follow. The keywords are in
 * upper case.
 */
export async function passOverTrailingText(
  scanner: Scanner,
  keywords: readonly string[],
  { warn, unread }: Pick<ReadContext, "warn" | "unread">,
): Promise<boolean> {
  if (await scanner.atEnd()) return true;
  const { source, remaining } = scanner.window;
  const bytes = await readBytes(source, scanner.offset, LONGEST_REMARK);
  const text = decodeText(bytes).trim();
  const lines = text.toUpperCase().split(/\s*[\r\n]\s*/).map((line) => line.split(/\s+/));
  if (lines.some(([first]) => keywords.includes(first))) return false;
  const areNumbers = lines.map((words) => words.every((word) => parseNumber(word) !== undefined));
  // Numbers below a word are a section whose keyword is unknown.
  if (!areNumbers[0] && areNumbers.includes(true)) return false;
  const isCut = lines.length === 1 && keywords.some((one) => one.startsWith(text.toUpperCase()));
  const mayBeData = areNumbers[0] || remaining > LONGEST_REMARK || /\0[^\0]/.test(text);
  const shown = quoted(text.split(/[\r\n]/)[0], 40);
  if (isCut) unread(`${source.name} seems cut short: it ends in ${shown}`);
  else {
    const message = `${source.name}: the text after the last section was not read, from ${shown}`;
    (mayBeData ? unread : warn)(message);
  }
  return true;
}
