/** Splits a case file or a server-of-servers file into its `key: words` entries. */

import { InputError } from "../../../io/errors.ts";
import { readText, type Source } from "../../../io/source.ts";
import { hasDecimalComma, parseNumber } from "../../../io/text/number_words.ts";
import { quoted, withThousands } from "../../../io/wording.ts";

const KNOWN_SECTION = /^(?:format|geometry|variables?|time|file|material|servers):?$/i;
const OTHER_SECTION = /^[A-Z][A-Z_]+:?$/;

/** The specification's own examples leave the colon out after these. */
const KEY_WITHOUT_COLON = /^[a-z ]+ per (?:measured node|node|element|case file|case)(?= [^:]*$)/i;

export class Entry {
  readonly words: string[] = [];

  constructor(
    readonly file: string,
    readonly line: number,
    readonly section: string,
    /** In lower case, with single spaces. */
    readonly key: string,
  ) {}

  error(reason: string): InputError {
    return new InputError(this.file, { line: this.line }, reason);
  }

  /** The words as one name, for where a name may have spaces and no quotes. */
  text(from = 0): string {
    return this.words.slice(from).join(" ");
  }

  number(word: string | undefined, what: string): number {
    const value = parseNumber(word ?? "");
    if (value !== undefined) return value;
    const hint = hasDecimalComma(word ?? "") ? ", which has a decimal comma" : "";
    throw this.error(
      `expected ${what}, found ${word === undefined ? "nothing" : quoted(word)}${hint}`,
    );
  }

  /** The first word as a whole number. */
  integer(least = 0, greatest: number = 2 ** 31 - 1): number {
    const range = `from ${withThousands(least)} to ${withThousands(greatest)}`;
    const what = `a whole number ${range} after "${this.key}:"`;
    const value = this.number(this.words[0], what);
    if (Number.isInteger(value) && value >= least && value <= greatest) return value;
    throw this.error(`expected ${what}, found ${value}`);
  }
}

/** Words are separated by blanks unless they are in quotes, and `#` starts a comment. */
export function wordsOf(line: string): string[] {
  const words: string[] = [];
  for (const [word, inQuotes] of line.matchAll(/"([^"]*)"|#.*|[^\s#]+/g)) {
    if (word[0] !== "#") words.push(inQuotes ?? word);
  }
  return words;
}

export async function readEntries(source: Source): Promise<Entry[]> {
  const entries: Entry[] = [];
  let section = "";
  let materials = 1;
  let open: Entry | undefined;
  (await readText(source)).split(/\r\n|[\r\n]/).forEach((line, index) => {
    const words = wordsOf(line);
    if (words.length === 0) return;
    // A material's name may look like the title of a section.
    const awaitsNames = open?.key === "material id names" && open.words.length < materials;
    if (
      words.length === 1 && !awaitsNames &&
      (KNOWN_SECTION.test(words[0]) || OTHER_SECTION.test(words[0]))
    ) {
      section = words[0].toUpperCase().replace(":", "").replace("VARIABLES", "VARIABLE");
      open = undefined;
      return;
    }
    const plain = line.trim().replace(/^[^"]*/, (start) => start.replace(/\s+/g, " "));
    const key = /^[^:"#]+:/.exec(plain)?.[0] ?? KEY_WITHOUT_COLON.exec(plain)?.[0];
    if (key !== undefined || !open) {
      const name = key?.replace(":", "").trim().toLowerCase() ?? "";
      open = new Entry(source.name, index + 1, section, name);
      entries.push(open);
    }
    for (const word of key === undefined ? words : wordsOf(plain.slice(key.length))) {
      open.words.push(word);
    }
    if (open.key === "material id count") materials = Number(open.words[0]);
  });
  return entries;
}

/** What follows `type:` at the start of a case file, in lower case. */
export function caseTypeOf(head: string): string | undefined {
  const lines = head.replace(/#.*/g, "");
  const type = /^[ \t]*format:?\s+type[ \t]*:(.*)/im.exec(lines)?.[1];
  return type?.trim().toLowerCase().replace(/\s+/g, " ");
}
