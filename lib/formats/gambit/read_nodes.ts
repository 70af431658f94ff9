/** The section of nodes. */

import type { ReadContext } from "../../codec/format.ts";
import { BadValue } from "../../io/errors.ts";
import { numbersInWord } from "../../io/text/number_words.ts";
import type { Scanner } from "../../io/text/scanner.ts";
import { counted } from "../../io/wording.ts";
import { IdCollector } from "../../mesh/ids.ts";
import type { Points } from "../../mesh/model.ts";
import { Lookup } from "./lookup.ts";
import { expectEnd } from "./sections.ts";

export interface Nodes {
  readonly points: Points;
  readonly lookup: Lookup;
  /** The number of coordinates in a row, which NDFCD does not always tell. */
  readonly axes: number;
  readonly precision?: number;
}

export async function readNodes(
  scanner: Scanner,
  count: number,
  { forChecking }: ReadContext,
): Promise<Nodes> {
  await scanner.atEnd();
  const start = scanner.offset;
  const firstRow = await scanner.line() ?? "";
  scanner.seek(start);
  const words = firstRow.trim().split(/\s+/).reduce(
    (total, word) => total + (numbersInWord(word)?.length ?? 1),
    0,
  );
  const axes = words === 3 ? 2 : 3;
  const layout = `i${"r".repeat(axes)}`;
  await scanner.checkCount(count, layout, "nodes");

  const xyz = new Float64Array(3 * count);
  const ids = new IdCollector(count);
  await scanner.rows(count, layout, "nodes", (batch, rows, first) => {
    for (let row = 0, at = 0; row < rows; row++) {
      ids.push(batch[at++]);
      for (let axis = 0; axis < axes; axis++, at++) {
        const value = xyz[3 * (first + row) + axis] = batch[at];
        if (!Number.isFinite(value) && !forChecking) {
          throw new BadValue(at, `expected a finite coordinate, found ${value}`);
        }
      }
    }
  });
  await expectEnd(scanner, `the ${counted(count, "node")} that NUMNP announces`);
  const lookup = new Lookup("node", ids.finish(), count);
  const { duplicate } = lookup.index;
  if (duplicate >= 0) {
    throw await scanner.errorAtValue(
      `two nodes have the number ${lookup.ids?.[duplicate]}`,
      start,
      duplicate * layout.length,
      layout,
    );
  }
  const decimals = /\d\.(\d+)[ed]/i.exec(firstRow)?.[1].length ?? 11;
  return {
    points: { xyz, ids: lookup.ids },
    lookup,
    axes,
    precision: decimals < 15 ? 5 * 10 ** -(decimals + 1) : undefined,
  };
}
