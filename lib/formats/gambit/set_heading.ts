/** The first record of a boundary set, which users and other programs often edit. */

import { parseNumber } from "../../io/text/number_words.ts";
import type { Scanner } from "../../io/text/scanner.ts";
import { quoted } from "../../io/wording.ts";
import type { Group } from "../../mesh/model.ts";
import { nextRecord } from "./sections.ts";

export interface SetHeading {
  readonly name: string;
  readonly on: Group["on"];
  readonly count: number;
  /** The values of each entry. */
  readonly width: number;
  readonly codes: readonly number[];
  /** What stands in the place of the data type: nudg++ has the radius of a curved wall there. */
  readonly parameter?: string;
}

/** The integers of an entry: a node, or an element with its type and a face. */
export const ENTRY_SIZE = { node: 1, cell: 3 } as const;

export async function readSetHeading(scanner: Scanner): Promise<SetHeading> {
  const expected = "a boundary set's name, data type, size and count of values";
  const { text, offset } = await nextRecord(scanner, expected);
  const splits = splitsOf(text);
  const usual = splits.filter(({ words }) => /^[01]$/.test(words[0]))
    .map((split) => headingOf(split, split.words[0] === "0" ? "node" : "cell"));
  if (usual[0]?.on === "cell" && usual[0].count > 0) return usual[0];

  // Otherwise only the numbers that follow can tell what the set holds.
  const start = scanner.offset;
  const numbers = await scanner.skipNumbers(Infinity);
  scanner.seek(start);
  const others = splits.flatMap((split) =>
    (["cell", "node"] as const).map((on) => ({
      ...headingOf(split, on),
      parameter: /^[01]$/.test(split.words[0]) ? undefined : split.words[0],
    }))
  );
  const fits = ({ on, count, width }: SetHeading): boolean =>
    count * (ENTRY_SIZE[on] + width) === numbers;
  const heading = [...usual, ...others].find(fits) ?? usual[0];
  if (heading) return heading;
  throw await scanner.error(`expected ${expected}, found ${quoted(text.trim())}`, offset);
}

interface Split {
  readonly name: string;
  readonly words: readonly string[];
}

/** The name may end before or after column 32, and in a number. The likeliest split is first. */
function splitsOf(text: string): Split[] {
  const all = [...text.matchAll(/\S+/g)];
  const starts = [
    .../^.{32}\s\s/.test(text) ? [32] : [],
    ...[4, 3, 5, 6, 7, 8].flatMap((count) => all.at(-count)?.index ?? []),
  ];
  return starts
    .map((at) => ({ name: text.slice(0, at).trim(), words: text.slice(at).trim().split(/\s+/) }))
    .filter(({ words: [type, ...rest] }) =>
      rest.length >= 2 && rest.length <= 7 && parseNumber(type) !== undefined &&
      rest.every((word) => /^-?\d+$/.test(word))
    );
}

function headingOf({ name, words }: Split, on: Group["on"]): SetHeading {
  const [count, width, ...codes] = words.slice(1).map(Number);
  return { name, on, count, width: count === 0 ? 0 : width, codes };
}
