/** Lines up the values of one step of a field in two meshes, and compares them. */

import { blockFinder, cellCount, nodeOffset } from "../../mesh/blocks.ts";
import { coverage } from "../../mesh/fields.ts";
import { forEachMember } from "../../mesh/members.ts";
import type { Mesh, Values } from "../../mesh/model.ts";
import { IntList } from "../../mesh/util/int_list.ts";
import type { Spot } from "../spots.ts";
import type { MatchedSide } from "./comparison.ts";
import { type Pairs, visitCellNodes } from "./nodes.ts";
import { isWithin, type Margin } from "./tolerance.ts";
import { Worst } from "./worst.ts";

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
  /** The number of rows that are past the margin, and the worst of them. */
  readonly count: number;
  readonly worst: Worst<{ pair: number; values: [number, number] }>;
  /** Over all values that are finite in both: the widest gap, and the sums of squares. */
  readonly widest: number;
  readonly squaredGaps: number;
  readonly squaredValues: number;
}

/** A value that is undefined or infinite in one mesh alone has an infinite gap. */
export function compareRows(
  { data: [a, b], rows }: Table,
  components: number,
  margin: Margin,
): Outcome {
  const worst: Outcome["worst"] = new Worst();
  let [count, widest, squaredGaps, squaredValues] = [0, 0, 0, 0];
  for (let pair = 0; pair < rows.a.length; pair++) {
    const atA = rows.a[pair] * components, atB = rows.b[pair] * components;
    let rowGap = -1, component = 0;
    for (let c = 0; c < components; c++) {
      const x = a[atA + c] ?? NaN, y = b[atB + c] ?? NaN;
      const gap = Math.abs(x - y) < Infinity ? Math.abs(x - y) : Infinity;
      if (gap < Infinity) {
        if (gap > widest) widest = gap;
        squaredGaps += gap * gap;
        squaredValues += x * x;
      }
      if (gap <= rowGap || isWithin(x, y, margin)) continue;
      rowGap = gap;
      component = c;
    }
    if (rowGap < 0) continue;
    count++;
    if (!worst.takes(rowGap)) continue;
    worst.add(rowGap, { pair, values: [a[atA + component] ?? NaN, b[atB + component] ?? NaN] });
  }
  return { count, worst, widest, squaredGaps, squaredValues };
}
