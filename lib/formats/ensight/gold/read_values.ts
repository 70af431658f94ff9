/** Reads Gold's variable files, which go part by part and component by component. */

import { BadValue } from "../../../io/errors.ts";
import { outOfRange } from "../../../io/number_reader.ts";
import { quoted } from "../../../io/wording.ts";
import type { Range } from "../../../mesh/model.ts";
import { readByColumn } from "../../_shared/records/columns.ts";
import { MISCOUNT_HINT, type RecordReader } from "../../_shared/records/reader.ts";
import type { ModelPlace } from "../case/dialect.ts";
import { elementNamed } from "../elements.ts";
import type { Geometry, Section, StoredPart, TableColumns } from "../parts/stored.ts";
import { storedPart, VariableSections } from "../parts/variable_sections.ts";
import { isPartLine, readPartNumber, skipDescription } from "./part_line.ts";

/** Calls `visit` on each keyword of each part of a variable or material file, and counts them. */
export async function visitKeywords(
  records: RecordReader,
  geometry: Geometry,
  visitorOf: (part: StoredPart) => (keyword: string) => Promise<void>,
): Promise<number> {
  await skipDescription(records);
  let count = 0;
  let visit: ReturnType<typeof visitorOf> | undefined;
  for (let keyword; (keyword = await records.keyword()) !== undefined;) {
    if (isPartLine(keyword)) {
      visit = visitorOf(
        await storedPart(records, geometry, await readPartNumber(records, keyword)),
      );
    } else if (visit) {
      await visit(keyword);
      count++;
    } else throw await records.unexpected('"part"');
  }
  return count;
}

/** Calls `visit` on each section of values, with the word after its keyword. */
export async function visitSections(
  records: RecordReader,
  geometry: Geometry,
  on: ModelPlace,
  visit: (section: Section, part: StoredPart, modifier?: string) => Promise<void>,
): Promise<void> {
  const sections = new VariableSections(on);
  const count = await visitKeywords(records, geometry, (part) => {
    sections.startPart(part);
    const nodes = part.nodes ?? { keyword: "coordinates", count: 0 };
    const keywords = (on === "node" ? [nodes] : part.elements).map(({ keyword }) => keyword);
    return async (keyword) => {
      const [word, modifier] = keyword.split(" ");
      const section = on === "cell"
        ? sections.take(word)
        : /^(?:coordinates|block)$/.test(word)
        ? sections.take(nodes.keyword) ?? nodes
        : undefined;
      if (section) return visit(section, part, modifier);
      // Some programs name each type in each part, with no values where the part has none of it.
      if (on === "cell" && elementNamed(keyword) && !await records.numberFollows()) return;
      const expected = ["part", ...keywords].map((one) => quoted(one)).join(" or ");
      throw await records.unexpected(`${expected} (in part ${part.number})`, MISCOUNT_HINT);
    };
  });
  sections.checkLastPart(records);
  await records.finish(count, "fields");
}

export function readGoldValues(
  records: RecordReader,
  geometry: Geometry,
  on: ModelPlace,
  table: TableColumns,
): Promise<void> {
  const { numbers } = records;
  return visitSections(records, geometry, on, async (section, part, modifier) => {
    const { keyword, count } = section;
    const holders = on === "node" ? "nodes" : `${keyword} elements`;
    const what = `the values for the ${holders} of part ${part.number}`;
    const blank = modifier === "undef" ? await numbers.real("the undefined value") : undefined;
    const listed = modifier === "partial" ? await readPartialRows(records, count) : undefined;
    const rows = table.rowsFor(section, records);
    if (!rows) return records.skip((listed?.length ?? count) * table.count, what);
    table.cover(rows, !listed);
    await readByColumn(numbers, table, listed?.map((row) => rows.start + row) ?? rows, what);
    if (blank !== undefined) markUndefined(table, rows, blank);
  });
}

async function readPartialRows({ numbers }: RecordReader, total: number): Promise<Int32Array> {
  const count = await numbers.count("i", "defined values");
  const listed = new Int32Array(count);
  await numbers.intRows(count, 1, "the places of a partial variable", (batch, rows, first) => {
    for (let i = 0; i < rows; i++) {
      if (batch[i] < 1 || batch[i] > total) {
        throw new BadValue(i, outOfRange("number", batch[i], total));
      }
      listed[first + i] = batch[i] - 1;
    }
  });
  return listed;
}

/** Only the first component says whether a vector or a tensor is undefined. */
function markUndefined(
  { data, width, first, count }: TableColumns,
  { start, end }: Range,
  blank: number,
): void {
  for (let at = start * width + first; at < end * width; at += width) {
    if (data[at] === blank) data.fill(NaN, at, at + count);
  }
}
