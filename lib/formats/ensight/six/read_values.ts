/** Reads EnSight6's variable files. Only a block's values go component by component. */

import { readByColumn, readByRow } from "../../_shared/records/columns.ts";
import { MISCOUNT_HINT, type RecordReader } from "../../_shared/records/reader.ts";
import type { ModelPlace } from "../case/dialect.ts";
import {
  type Geometry,
  type Section,
  sectionFinder,
  storedPart,
  type TableColumns,
} from "../parts/stored.ts";
import { PART_LINE } from "./read_geometry.ts";

export async function readSixValues(
  records: RecordReader,
  geometry: Geometry,
  on: ModelPlace,
  table: TableColumns,
): Promise<void> {
  const read = ({ keyword, count, rows }: Section, what: string): Promise<void> => {
    if (!rows) return records.skip(count * table.count, what);
    table.cover(rows);
    return (keyword === "block" ? readByColumn : readByRow)(records.numbers, table, rows, what);
  };
  await records.description();
  if (on === "node" && geometry.sharedNodes) await read(geometry.sharedNodes, "the nodes' values");
  let [number, find] = [0, (_: string): Section | undefined => undefined];
  for (let keyword; (keyword = await records.keyword()) !== undefined;) {
    const opening = PART_LINE.exec(keyword);
    if (opening) {
      const part = await storedPart(records, geometry, number = Number(opening[1]));
      find = sectionFinder(
        on === "cell" ? part : { ...part, elements: part.nodes ? [part.nodes] : [] },
      );
      continue;
    }
    const section = find(keyword.split(" ")[0]);
    if (!section) {
      throw await records.unexpected(
        '"part" and a number, or a type that the part has',
        MISCOUNT_HINT,
      );
    }
    await read(section, `the values for the ${section.keyword} of part ${number}`);
  }
}
