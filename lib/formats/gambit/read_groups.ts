/** The section of one element group. */

import type { ReadContext } from "../../codec/format.ts";
import type { IdLookup } from "../../codec/kit/nodes.ts";
import type { ByteWindow } from "../../io/byte_window.ts";
import { BadValue } from "../../io/errors.ts";
import { BATCH_VALUES } from "../../io/number_reader.ts";
import { decodeText, readBytes, type Source } from "../../io/source.ts";
import { FixedRows } from "../../io/text/fixed_rows.ts";
import type { Scanner } from "../../io/text/scanner.ts";
import { counted, quoted, withThousands } from "../../io/wording.ts";
import { cellsOfDimension, topDimension } from "../../mesh/blocks.ts";
import { filterMembers, positionOf, sizeOf, toMembers } from "../../mesh/members.ts";
import type { Dimension, Group, Mesh } from "../../mesh/model.ts";
import { cellParts } from "../../mesh/tags.ts";
import { extra, USUAL_MATERIAL } from "./extras.ts";
import { END_OF_SECTION, expectEnd, mayTouch, nextRecord } from "./sections.ts";

const HEADING =
  /^\s*GROUP\s*:?\s*(-?\d+)\s*ELEMENTS\s*:?\s*(\d+)\s*MATERIAL\s*:?\s*(\S+?)\s*NFLAGS\s*:?\s*(\d+)$/i;

const PER_LINE = 10, CARRIAGE_RETURN = 13;

/** A smaller group does not repay making a template. */
const FEWEST_IN_COLUMNS = 1000;

/** Gives one group for each dimension that it has elements of. */
export async function readElementGroup(
  scanner: Scanner,
  mesh: Mesh,
  elements: IdLookup,
  { warn }: ReadContext,
): Promise<Group[]> {
  const expected = "a line of GROUP:, ELEMENTS:, MATERIAL: and NFLAGS:";
  const heading = await nextRecord(scanner, expected);
  const [, tag, size, material, flagCount] = HEADING.exec(heading.text) ?? [];
  if (tag === undefined) {
    throw await scanner.error(
      `expected ${expected}, found ${quoted(heading.text.trim())}`,
      heading.offset,
    );
  }
  const { name, flags, cells } = await readBody(scanner, Number(size), Number(flagCount), elements);
  if (cells.length > Number(size)) {
    warn(
      `${scanner.window.source.name}: group ${tag} announces ${counted(Number(size), "element")} ` +
        `but lists ${withThousands(cells.length)}; took them all`,
    );
  }

  const isUsual = [0, Number(USUAL_MATERIAL.material)].includes(Number(material)) &&
    flags.every((flag) => flag === 0);
  const common = {
    name,
    tag: Number(tag) || undefined,
    extras: [
      extra("material", { material, flags: flags.length > 0 ? flags : [0] }, {
        incidental: isUsual,
      }),
    ],
  };
  const members = toMembers(cells);
  const top = topDimension(mesh);
  if (sizeOf(cellsOfDimension(mesh, top)) === elements.count || cells.length === 0) {
    return [{ ...cellParts(top), ...common, members }];
  }
  return ([3, 2, 1] as Dimension[]).map((dimension) => {
    const all = cellsOfDimension(mesh, dimension);
    return {
      ...cellParts(dimension),
      ...common,
      members: filterMembers(members, (cell) => positionOf(all, cell) >= 0),
    };
  }).filter((group) => sizeOf(group.members) > 0);
}

async function readBody(
  scanner: Scanner,
  size: number,
  flagCount: number,
  elements: IdLookup,
): Promise<{ name?: string; flags: number[]; cells: Int32Array }> {
  await scanner.checkCount(Math.ceil((size + flagCount) / 2), "i", "a group's elements");
  const record = await nextRecord(scanner, "a group's name");
  let name: string | undefined = record.text.trim();
  let start = scanner.offset;
  scanner.columns = mayTouch(elements) ? { width: 8 } : undefined;
  const mostFlags = Math.max(1, flagCount);
  const mayBeInColumns = size >= FEWEST_IN_COLUMNS && elements.index.largest < 1e8;
  const lineLengths = mayBeInColumns ? [Math.min(mostFlags, PER_LINE), PER_LINE] : [];
  let numbers = END_OF_SECTION.test(name)
    ? undefined
    : await allInts(scanner, mostFlags + size, lineLengths);
  if (
    !numbers ||
    (record.followsBlank && numbers.length < size + flagCount && /^[-\d\s]+$/.test(name))
  ) {
    // The blank line was the name.
    name = undefined;
    start = record.offset;
    scanner.seek(start);
    numbers = await allInts(scanner, mostFlags + size, lineLengths);
  }
  if (numbers.length < size) {
    throw await scanner.unexpected(`the ${counted(size, "element")} that the group announces`);
  }
  // NFLAGS does not always tell whether flags follow.
  const surplus = numbers.length - size;
  const hasFlags = surplus > 0 &&
    (flagCount > 0 || elements.indexOf(numbers[0]) < 0 ||
      await startsWithFlagLine(scanner.window.source, start, surplus));
  const first = hasFlags ? Math.min(surplus, mostFlags) : 0;
  const cells = numbers.subarray(first);
  try {
    elements.findColumn(cells, 0, 1, cells.length, cells, 0, 1);
  } catch (error) {
    if (!(error instanceof BadValue)) throw error;
    throw await scanner.errorAtValue(
      `${error.message} (in an element group)`,
      start,
      first + error.index,
      "i",
    );
  }
  scanner.columns = undefined;
  await expectEnd(scanner, `the ${counted(size, "element")} that the group announces`);
  return { name, flags: [...numbers.subarray(0, first)], cells };
}

/** The first lines are tried in columns, with each of `lineLengths` numbers a line in turn. */
async function allInts(
  scanner: Scanner,
  expected: number,
  lineLengths: readonly number[],
): Promise<Int32Array> {
  let numbers = new Int32Array(expected + 1), length = 0;
  for (const perLine of lineLengths) {
    length += await readInColumns(scanner.window, perLine, numbers.subarray(length));
  }
  for (;;) {
    length = await scanner.someInts(numbers, length);
    if (length < numbers.length) return numbers.subarray(0, length);
    const larger = new Int32Array(2 * length);
    larger.set(numbers);
    numbers = larger;
  }
}

/** Takes the lines that have so many numbers in GAMBIT's columns, and counts those numbers. */
async function readInColumns(
  window: ByteWindow,
  perLine: number,
  out: Int32Array,
): Promise<number> {
  const ending = window.bytes[window.at - 2] === CARRIAGE_RETURN ? "\r\n" : "\n";
  const template = "########".repeat(perLine) + ending, layout = new FixedRows(template);
  let length = 0;
  for (let rows = 1; rows > 0 && await window.ensure(template.length); length += perLine * rows) {
    const most = Math.floor(Math.min(out.length - length, BATCH_VALUES) / perLine);
    rows = layout.parse(window, window.filled, out.subarray(length), most);
  }
  return length;
}

/** A number alone on its line, unless the members are listed so and more than one is left over. */
async function startsWithFlagLine(
  source: Source,
  start: number,
  surplus: number,
): Promise<boolean> {
  const lines = decodeText(await readBytes(source, start, 256)).trim().split(/\s*[\r\n]\s*/);
  const [isFirstAlone, isSecondAlone] = lines.map((line) => /^\d+$/.test(line));
  return isFirstAlone && (surplus === 1 || !isSecondAlone);
}
