/** Finds a file's layout from its content, since UGRID has no signature and suffixes can be wrong. */

import { openFortranRecords } from "../../io/binary/fortran_records.ts";
import { getInt64, viewOf } from "../../io/binary/layout.ts";
import type { BinaryOutputLayout } from "../../io/binary/writer.ts";
import { InputError } from "../../io/errors.ts";
import { byteOrderMarkLength, readBytes, type Source } from "../../io/source.ts";
import { validSizes } from "../_shared/aflr.ts";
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

/**
 * How well a layout fits: whether the file ends where it should, and how many indices are wrong.
 */
interface Match {
  readonly name: string;
  readonly exact: boolean;
  readonly faults: number;
}

async function match(source: Source, name: string): Promise<Match | undefined> {
  const layout = BINARY_LAYOUTS[name];
  const header = await intsAt(source, 0, layout.fortran ? 10 : 7, layout);
  const all = layout.fortran ? header.slice(1, 8) : header;
  if (all.length < 7 || all.some((count) => count < 0) || all[0] === 0) return undefined;
  const counts = new Counts(all);
  if (layout.fortran) {
    const [opening, closing, second] = [header[0], header[8], header[9]];
    if (opening !== 28 || closing !== 28) return undefined;
    // A negative length starts a record that comes in pieces.
    const bytes = second < 0 ? await secondRecordBytes(source, layout) : second;
    return bytes === counts.mandatoryBytes(layout) ? { name, exact: true, faults: 0 } : undefined;
  }
  const mandatory = 7 * layout.intBytes + counts.mandatoryBytes(layout);
  const ends = validSizes(counts, mandatory, layout.intBytes, layout.realBytes);
  if (mandatory > source.size) return undefined;
  const [edges] = await intsAt(source, mandatory, 1, layout);
  const endsWithEdges = counts.solids === 0 &&
    mandatory + (1 + 3 * edges) * layout.intBytes === source.size;
  return {
    name,
    exact: ends.includes(source.size) || endsWithEdges,
    faults: await countFaults(source, counts, layout),
  };
}

/** Undefined where the markers are damaged, which reading the file then reports. */
async function secondRecordBytes(
  source: Source,
  { littleEndian }: BinaryOutputLayout,
): Promise<number | undefined> {
  try {
    return (await openFortranRecords(source, littleEndian)).recordLengths[1];
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** Among the first and the last node numbers of the cells, those that no node has. */
async function countFaults(
  source: Source,
  counts: Counts,
  layout: BinaryOutputLayout,
): Promise<number> {
  const { intBytes, realBytes } = layout;
  const start = 7 * intBytes + 3 * counts.nodes * realBytes;
  const first = Math.min(256, 3 * counts.faces);
  const last = Math.min(256, 4 * counts.solids);
  const numbers = [
    ...await intsAt(source, start, first, layout),
    ...await intsAt(source, start + (counts.integers - last) * intBytes, last, layout),
  ];
  return numbers.filter((number) => number < 1 || number > counts.nodes).length;
}

/** The binary layout that fits best, with the suffix breaking ties; undefined if none fits. */
export async function detectBinaryLayout(source: Source): Promise<Match | undefined> {
  const announced = layoutOfName(source.fileName);
  const matches: Match[] = [];
  for (const name of Object.keys(BINARY_LAYOUTS)) {
    const found = await match(source, name);
    // One index may be wrong, so that a damaged file gets its error at the right place.
    if (found && found.faults <= 1) matches.push(found);
  }
  const rank = ({ name, exact, faults }: Match) => 4 * +exact - 2 * faults + +(name === announced);
  const [best] = matches.sort((a, b) => rank(b) - rank(a));
  // A file that is cut short can seem to be a whole one of shorter reals.
  return best && (best.exact || announced === "ascii" || best.name === announced)
    ? best
    : undefined;
}
