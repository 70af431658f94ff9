/** The sections of nodes and of elements. */

import type { ReadContext } from "../../codec/format.ts";
import { BadValue } from "../../io/errors.ts";
import { BATCH_VALUES } from "../../io/number_reader.ts";
import { numbersInWord } from "../../io/number_words.ts";
import type { Scanner } from "../../io/scanner.ts";
import { counted, grouped } from "../../io/wording.ts";
import { CellCollector } from "../../mesh/cell_collector.ts";
import { IdCollector } from "../../mesh/ids.ts";
import type { CellBlock, Points } from "../../mesh/model.ts";
import { type Element, ELEMENTS } from "./elements.ts";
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

/** By NTYPE times 32 plus NDP. */
const ELEMENT_BY_KEY: (Element | undefined)[] = Array.from(
  { length: 256 },
  (_, key) => ELEMENTS.find(({ code, order }) => 32 * code + order.length === key),
);

/** Takes rows of different lengths from batches of integers, whatever the lines are. */
class ElementRows {
  readonly cells: CellCollector;
  readonly ids: IdCollector;

  constructor(readonly count: number, readonly nodes: Lookup) {
    this.cells = new CellCollector(count);
    this.ids = new IdCollector(count);
  }

  /** Returns how many of the values it took. */
  take(values: Int32Array, length: number): number {
    const { cells, ids, nodes, count } = this;
    let at = 0;
    while (at + 3 <= length && cells.count < count) {
      const code = values[at + 1];
      const size = values[at + 2];
      const element = code >>> 0 < 8 && size >>> 0 < 32
        ? ELEMENT_BY_KEY[32 * code + size]
        : undefined;
      if (element === undefined) {
        throw new BadValue(at + 1, `GAMBIT has no element of type ${code} with ${size} nodes`);
      }
      if (at + 3 + size > length) break;
      const most = Math.min(count - cells.count, Math.floor((length - at) / (3 + size)));
      const rows = countAlike(values, at, most);
      for (let row = 0; row < rows; row++) ids.push(values[at + row * (3 + size)]);
      const to = cells.reserve(element.type, rows);
      for (let k = 0; k < size; k++) {
        nodes.findColumn(
          values,
          at + 3 + k,
          3 + size,
          rows,
          cells.nodes,
          to + element.fileOrder[k],
          size,
        );
      }
      at += rows * (3 + size);
    }
    return at;
  }
}

/** How many rows from `start` are of the same element as the first, up to `most`. */
function countAlike(values: Int32Array, start: number, most: number): number {
  const code = values[start + 1];
  const size = values[start + 2];
  let rows = 1;
  for (
    let at = start + 3 + size;
    rows < most && values[at + 1] === code && values[at + 2] === size;
    at += 3 + size
  ) rows++;
  return rows;
}

export async function readElements(
  scanner: Scanner,
  count: number,
  nodes: Lookup,
): Promise<{ blocks: CellBlock[]; lookup: Lookup }> {
  await scanner.checkCount(count, "iiiii", "elements");
  const sectionStart = scanner.offset;
  const rows = new ElementRows(count, nodes);
  const batch = new Int32Array(BATCH_VALUES);
  scanner.columns = nodes.mayTouch ? { width: 8, exceptFirst: true } : undefined;
  for (let carried = 0, length = batch.length; length === batch.length;) {
    const start = scanner.offset;
    const fail = (reason: string, index: number) =>
      scanner.errorAtValue(reason, start, Math.max(0, index - carried), "i");
    length = await scanner.someInts(batch, carried);
    let taken: number;
    try {
      taken = rows.take(batch, length);
    } catch (error) {
      throw error instanceof BadValue ? await fail(error.message, error.index) : error;
    }
    if (rows.cells.count === count && taken < length) {
      throw await fail(
        `expected ENDOFSECTION after the ${
          counted(count, "element")
        } that NELEM announces, found more`,
        taken,
      );
    }
    batch.copyWithin(0, taken, length);
    carried = length - taken;
  }
  scanner.columns = undefined;
  if (rows.cells.count < count) {
    throw await scanner.unexpected(
      `the numbers of element ${grouped(rows.cells.count + 1)} of the ${
        grouped(count)
      } that NELEM announces`,
    );
  }
  await expectEnd(scanner, "the elements");

  const ids = rows.ids.finish();
  const { blocks, cellOf } = rows.cells.finish(ids);
  const lookup = new Lookup("element", ids, count, cellOf);
  const { duplicate } = lookup.index;
  if (duplicate >= 0) {
    throw await scanner.error(
      `two elements of this section have the number ${ids?.[duplicate]}`,
      sectionStart,
    );
  }
  return { blocks, lookup };
}
