/** Tells a grid from other programs' numbers that happen to have the size of one. */

import { numbersAt } from "../../codec/kit/number_file.ts";
import { numberRows } from "../../codec/kit/text_numbers.ts";
import { BATCH_VALUES } from "../../io/number_reader.ts";
import { gridNodeCount } from "../../mesh/grids.ts";
import type { GridReading } from "./detect.ts";

/** The cosine of a turn that is sharper than any in a ring of three equal cells. */
const SHARP_TURN = -0.55;

/** In numbers. */
const LONG_HEADER = 1000;

/** Whether the first grid lines double back at over a quarter of their nodes. */
export async function isFolded({ file, form, sizes, start }: GridReading): Promise<boolean> {
  const [ni, nj, nk] = sizes[0];
  const nodes = gridNodeCount(sizes[0]);
  const [length, stride] = ni > 2 ? [ni, 1] : nj > 2 ? [nj, ni] : [nk, ni * nj];
  const count = Math.min(nodes, BATCH_VALUES);
  const axes: Float64Array[] = [];
  for (let axis = 0; axis < form.dimension; axis++) {
    axes.push(await numbersAt(file, start + axis * nodes * file.widths.r, count, "r"));
  }
  let turns = 0, sharp = 0;
  for (let node = stride; node + stride < count; node++) {
    const index = Math.floor(node / stride) % length;
    if (index === 0 || index === length - 1) continue;
    let dot = 0, before = 0, after = 0;
    for (const values of axes) {
      const a = values[node] - values[node - stride], b = values[node + stride] - values[node];
      dot += a * b;
      before += a * a;
      after += b * b;
    }
    turns++;
    if (dot < SHARP_TURN * Math.sqrt(before * after)) sharp++;
  }
  return sharp > turns / 4;
}

/** The line ends of a very long header are not known. */
export function headerEndsMidLine({ file, start }: GridReading): boolean {
  return start < LONG_HEADER && !file.breaks.has(start);
}

/** Whether each line after the header has as many numbers as a node does. */
export function hasRowPerNode(text: string, { form, iblank, start }: GridReading): boolean {
  let position = 0;
  return numberRows(text).every(({ length }) =>
    (position += length) <= start || length === form.dimension + +iblank
  );
}

/** Where lines hold several numbers, one is left alone only at the end of a grid line or array. */
export function hasStrayColumn(text: string, { start, firstBlock }: GridReading): boolean {
  if (text.includes("*")) return false;
  let position = 0, widest = 0;
  return numberRows(text).some(({ length }) => {
    position += length;
    if (position <= start || position > firstBlock.start + firstBlock.nodes * firstBlock.reals) {
      return false;
    }
    widest = Math.max(widest, length);
    return length === 1 && widest > 2 && (position - start) % firstBlock.size[0] !== 0;
  });
}

/** Rows of node numbers never repeat one. The rows of a grid with whole coordinates do. */
export function isElementList(text: string): boolean {
  const rows = numberRows(text).slice(1);
  return rows.length > 0 &&
    rows.every((row) =>
      row.length > 1 && new Set(row).size === row.length && row.every((word) => /^\d+$/.test(word))
    );
}
