/** Parts that a file stores as a list of numbers, one for each cell. */

import type { NumberReader } from "../../io/number_reader.ts";
import type { Dimension, Group } from "../../mesh/model.ts";
import { cellParts, TagCollector } from "../../mesh/tags.ts";

export async function readParts(
  reader: NumberReader,
  dimension: Dimension,
  firstCell: number,
  count: number,
  what: string,
): Promise<Group[]> {
  const tags = new TagCollector();
  await reader.intRows(count, 1, what, (batch, _, first) => {
    tags.addColumn(firstCell + first, batch);
  });
  return tags.groups(cellParts(dimension));
}
