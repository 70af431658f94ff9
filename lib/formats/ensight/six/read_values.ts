/** Reads EnSight6's variable files. Only a block's values go component by component. */

import { readByColumn, readByRow } from "../../_shared/records/columns.ts";
import { MISCOUNT_HINT, type RecordReader } from "../../_shared/records/reader.ts";
import type { ModelPlace } from "../case/dialect.ts";
import type { Geometry, Section, TableColumns } from "../parts/stored.ts";
import { storedPart, VariableSections } from "../parts/variable_sections.ts";
import { PART_LINE } from "./read_geometry.ts";

export async function readSixValues(
  records: RecordReader,
  geometry: Geometry,
  on: ModelPlace,
  table: TableColumns,
): Promise<void> {
  const read = async (section: Section, what: string): Promise<void> => {
    const { keyword, count } = section;
    const rows = table.rowsFor(section, records);
    if (keyword !== "block") await records.numbers.checkCount(count, "r".repeat(table.count), what);
    if (!rows) return records.skip(count * table.count, what);
    table.cover(rows, true);
    return (keyword === "block" ? readByColumn : readByRow)(records.numbers, table, rows, what);
  };
  await records.description();
  if (on === "node" && geometry.sharedNodes) await read(geometry.sharedNodes, "the nodes' values");
  const sections = new VariableSections(on);
  let [number, count] = [0, 0];
  for (let keyword; (keyword = await records.keyword()) !== undefined;) {
    const opening = PART_LINE.exec(keyword);
    if (opening) {
      sections.startPart(await storedPart(records, geometry, number = Number(opening[1])));
      continue;
    }
    const section = sections.take(keyword.split(" ")[0]);
    if (!section) {
      throw await records.unexpected(
        '"part" and a number, or a type that the part has',
        MISCOUNT_HINT,
      );
    }
    await read(section, `the values for the ${section.keyword} of part ${number}`);
    count++;
  }
  sections.checkLastPart(records);
  await records.finish(on === "node" ? count + 1 : count, "fields");
}
