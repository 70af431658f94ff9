/** Lines up the values of one step of a field in two meshes, and compares them. */

import { blockFinder, cellCount, nodeOffset } from "../../mesh/blocks.ts";
import { coverage } from "../../mesh/fields.ts";
import { forEachMember } from "../../mesh/members.ts";
import type { Mesh, Values } from "../../mesh/model.ts";
import { IntList } from "../../mesh/util/int_list.ts";
import { MOST_EXAMPLES, type Spot } from "../spots.ts";
import type { MatchedSide } from "./comparison.ts";
import { type Pairs, visitCellNodes } from "./nodes.ts";
import { isWithin, type Margin } from "./tolerance.ts";

/** One step of a field in both meshes, with the rows that must be equal. */
export interface Table {
  readonly data: readonly [Float64Array, Float64Array];
  readonly rows: Pairs;
  readonly spotOf?: (pair: number) => Spot;
}

export function pairCells({ partners }: MatchedSide): Pairs {
  const [a, b] = [new IntList(partners.length), new IntList(partners.length)];
  for (let cell = 0; cell < partners.length; cell++) {
    if (partners[cell] < 0) continue;
    a.push(cell);
    b.push(partners[cell]);
  }
  return { a: a.toArray(), b: b.toArray() };
}

export function cellNodeTable(
  a: MatchedSide,
  b: MatchedSide,
  values: readonly [Values, Values],
  components: number,
): Table {
  const [firstA, firstB] = [a, b].map(({ mesh }, i) => firstRows(mesh, values[i], components));
  const [mine, theirs, cells] = [new IntList(), new IntList(), new IntList()];
  visitCellNodes(a, b, undefined, (_, k, __, j, cell) => {
    mine.push(firstA[cell] + k);
    theirs.push(firstB[a.partners[cell]] + j);
    cells.push(cell);
  });
  return {
    data: [values[0].data, values[1].data],
    rows: { a: mine.toArray(), b: theirs.toArray() },
    spotOf: (pair) => a.spotter.cell(cells.data[pair]),
  };
}

/** The row of each cell's first node. For a cell that has no values, it is past the last row. */
function firstRows(mesh: Mesh, values: Values, components: number): Int32Array {
  const first = new Int32Array(cellCount(mesh)).fill(values.data.length / components);
  const blockOf = blockFinder(mesh);
  let row = 0;
  forEachMember(coverage(values, first.length), (cell) => {
    const { block, start } = blockOf(cell);
    first[cell] = row;
    row += nodeOffset(block, cell - start + 1) - nodeOffset(block, cell - start);
  });
  return first;
}

interface Outcome {
  /** The number of rows that differ, the widest gap in them, and the first few. */
  count: number;
  widest: number;
  readonly shown: { pair: number; values: [number, number] }[];
}

export function compareRows(
  { data: [a, b], rows }: Table,
  components: number,
  margin: Margin,
): Outcome {
  const outcome: Outcome = { count: 0, widest: 0, shown: [] };
  for (let pair = 0; pair < rows.a.length; pair++) {
    let differs = false;
    for (let c = 0; c < components; c++) {
      const x = a[rows.a[pair] * components + c] ?? NaN,
        y = b[rows.b[pair] * components + c] ?? NaN;
      if (isWithin(x, y, margin)) continue;
      if (Math.abs(x - y) > outcome.widest) outcome.widest = Math.abs(x - y);
      if (!differs && outcome.count++ < MOST_EXAMPLES) outcome.shown.push({ pair, values: [x, y] });
      differs = true;
    }
  }
  return outcome;
}
