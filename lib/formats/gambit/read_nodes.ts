/** The section of nodes. */

import { type IdLookup, NodeCollector } from "../../codec/kit/nodes.ts";
import { numbersInWord } from "../../io/text/number_words.ts";
import type { Scanner } from "../../io/text/scanner.ts";
import { counted } from "../../io/wording.ts";
import type { Points } from "../../mesh/model.ts";
import { expectEnd } from "./sections.ts";

export interface Nodes {
  readonly points: Points;
  readonly lookup: IdLookup;
  /** The number of coordinates in a row, which NDFCD does not always tell. */
  readonly axes: number;
  readonly precision?: number;
}

export async function readNodes(scanner: Scanner, count: number): Promise<Nodes> {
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

  const nodes = new NodeCollector(count);
  await scanner.rows(count, layout, "nodes", (batch) => nodes.addRows(batch, layout));
  await expectEnd(scanner, `the ${counted(count, "node")} that NUMNP announces`);
  const { points, lookup } = nodes.finish();
  if (lookup.repeated !== undefined) {
    throw await scanner.errorAtValue(
      `two nodes have the number ${lookup.repeated}`,
      start,
      lookup.index.duplicate * layout.length,
      layout,
    );
  }
  const decimals = /\d\.(\d+)[ed]/i.exec(firstRow)?.[1].length ?? 11;
  const precision = decimals < 15 ? 5 * 10 ** -(decimals + 1) : undefined;
  return { points, lookup, axes, precision };
}
