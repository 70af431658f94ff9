/** The section that pairs the faces of a non-conformal interface. */

import type { IdLookup } from "../../codec/kit/nodes.ts";
import { BadValue } from "../../io/errors.ts";
import type { Scanner } from "../../io/text/scanner.ts";
import { counted, quoted } from "../../io/wording.ts";
import type { ElementFace, FaceConnectivity } from "./extras.ts";
import { expectEnd, nextRecord } from "./sections.ts";

/**
 * A record as element, face, count, and then an element and a face for each. In the
 * specification's columns, (I10, I1, I2, n(I9, I1)), each face touches its element.
 */
function parseRecord(text: string): number[] | undefined {
  const unglued = (word: string) => [word.slice(0, -1), word.slice(-1)];
  const words = text.trim().split(/\s+/);
  const readings = [
    words,
    [
      ...unglued(text.slice(0, 11)),
      text.slice(11, 13),
      ...(text.slice(13).match(/.{1,10}/g) ?? []).flatMap(unglued),
    ],
    words.flatMap((word, i) => i === 1 ? [word] : unglued(word)),
  ];
  return readings.find((parts) =>
    parts.every((part) => /^\s*\d+$/.test(part)) && parts.length === 3 + 2 * Number(parts[2]) &&
    parts.every((part, i) => (i !== 1 && (i < 4 || i % 2 === 1)) || /^[1-6]$/.test(part))
  )?.map(Number);
}

export async function readFaceConnectivity(
  scanner: Scanner,
  elements: IdLookup,
): Promise<FaceConnectivity["records"]> {
  const count = await scanner.count("ii", "face connectivity records");
  const records: ElementFace[][] = [];
  const expected = "a master element and face, a count, and that many elements and faces";
  while (records.length < count) {
    const { text, offset } = await nextRecord(scanner, expected);
    const numbers = parseRecord(text);
    if (!numbers) {
      throw await scanner.error(`expected ${expected}, found ${quoted(text.trim())}`, offset);
    }
    numbers.splice(2, 1);
    try {
      records.push(
        Array.from(
          { length: numbers.length / 2 },
          (_, i) => [elements.find(numbers[2 * i], 0), numbers[2 * i + 1]],
        ),
      );
    } catch (error) {
      throw error instanceof BadValue ? await scanner.error(error.message, offset) : error;
    }
  }
  await expectEnd(scanner, counted(count, "face connectivity record"));
  return records;
}

export function faceConnectivityLines(
  { records }: FaceConnectivity,
  numberOf: (cell: number) => number,
): string[] {
  const lineOf = (record: readonly ElementFace[]): string => {
    const [master, ...others] = record.map(([cell, face]) => [numberOf(cell), face]);
    const count = others.length;
    // A record that overflows its columns can only be told apart by blanks.
    if (count > 99 || others.some(([element]) => element >= 1e9)) {
      return [...master, count, ...others.flat()].join(" ");
    }
    return master.join("").padStart(11) + `${count}`.padStart(2) +
      others.map((other) => other.join("").padStart(10)).join("");
  };
  return [`${records.length}`.padStart(10), ...records.map(lineOf)];
}
