/** Finds a file's layout from its content, since UGRID has no signature and suffixes go astray. */

import { getInt64, viewOf } from "../../io/binary_layout.ts";
import type { BinaryOutputLayout } from "../../io/binary_writer.ts";
import { byteOrderMarkLength, readBytes, type Source } from "../../io/source.ts";
import { BINARY_LAYOUTS, Counts, layoutOfName } from "./layout.ts";

export function looksLikeText(head: Uint8Array): boolean {
  return head.subarray(byteOrderMarkLength(head), 64).every((byte) => byte >= 9 && byte < 127);
}

async function intsAt(
  source: Source,
  position: number,
  count: number,
  layout: BinaryOutputLayout,
): Promise<number[]> {
  const { intBytes, littleEndian } = layout;
  const view = viewOf(await readBytes(source, position, count * intBytes));
  return Array.from(
    { length: Math.floor(view.byteLength / intBytes) },
    (_, i) =>
      intBytes === 4 ? view.getInt32(4 * i, littleEndian) : getInt64(view, 8 * i, littleEndian),
  );
}

/** The lengths, in bytes, at which a file with these counts may end. */
function endings(counts: Counts, layout: BinaryOutputLayout): number[] {
  let end = 7 * layout.intBytes + counts.mandatoryBytes(layout);
  return [
    end,
    ...counts.optionalRecords.map(({ on, count }) =>
      end += count * (on === "node" ? layout.realBytes : layout.intBytes)
    ),
  ];
}

/** 0 if the layout cannot be the file's, 1 if the file starts as it should, and 2 if it ends so too. */
async function score(source: Source, layout: BinaryOutputLayout): Promise<number> {
  const header = await intsAt(source, 0, layout.fortran ? 10 : 7, layout);
  const all = layout.fortran ? header.slice(1, 8) : header;
  if (all.length < 7 || all.some((count) => count < 0) || all[0] === 0) return 0;
  const counts = new Counts(all);
  if (layout.fortran) {
    const [opening, closing, second] = [header[0], header[8], header[9]];
    if (opening !== 28 || closing !== 28) return 0;
    const bytes = counts.mandatoryBytes(layout);
    return second === bytes ||
        (second < 0 && -second < bytes && await startsWithNodes(source, 40, counts, layout))
      ? 2
      : 0;
  }
  const ends = endings(counts, layout);
  if (
    ends[0] > source.size || !await startsWithNodes(source, 7 * layout.intBytes, counts, layout)
  ) return 0;
  const [edges] = await intsAt(source, ends[0], 1, layout);
  const endsWithEdges = counts.solids === 0 &&
    ends[0] + (1 + 3 * edges) * layout.intBytes === source.size;
  return ends.includes(source.size) || endsWithEdges ? 2 : 1;
}

/** Whether the first numbers after the coordinates could be those of nodes. */
async function startsWithNodes(
  source: Source,
  start: number,
  counts: Counts,
  layout: BinaryOutputLayout,
): Promise<boolean> {
  const sample = Math.min(64, 3 * (counts.faces || counts.solids));
  const numbers = await intsAt(source, start + 3 * counts.nodes * layout.realBytes, sample, layout);
  // One may be wrong, so that a damaged file still gets an error at the right place.
  return numbers.filter((number) => number < 1 || number > counts.nodes).length <= 1;
}

/** The binary layout that fits best, with the suffix breaking ties; undefined if none fits. */
export async function detectBinaryLayout(
  source: Source,
): Promise<{ name: string; exact: boolean } | undefined> {
  let best: { name: string; points: number } | undefined;
  const announced = layoutOfName(source.fileName);
  for (const [name, layout] of Object.entries(BINARY_LAYOUTS)) {
    const points = await score(source, layout);
    if (
      points > 0 &&
      (!best || points > best.points || (points === best.points && name === announced))
    ) best = { name, points };
  }
  return best && { name: best.name, exact: best.points === 2 };
}
