/** The corners and control points of free-form deformation (FFD) boxes, which follow the nodes. */

import { numbersInWord } from "../../io/text/number_words.ts";
import type { Extra } from "../../mesh/model.ts";

/** What an extra must declare about the text of boxes. */
export function boxGeometry(
  text: string,
  dimension: number,
): Pick<Extra, "geometry" | "immovable"> {
  const xyz: number[] = [];
  mapCoordinates(text, dimension, (word, axis) => {
    if (axis === 0) xyz.push(0, 0, 0);
    xyz[xyz.length - 3 + axis] = valueOf(word);
    return word;
  });
  return xyz.every(Number.isFinite)
    ? { geometry: { points: Float64Array.from(xyz) } }
    : { immovable: true };
}

/** The text with the points that `boxGeometry` found in it where they are now. */
export function withPoints(text: string, dimension: number, points: Float64Array): string {
  let start = -3;
  return mapCoordinates(text, dimension, (word, axis) => {
    if (axis === 0) start += 3;
    return points[start + axis] === valueOf(word) ? word : String(points[start + axis]);
  });
}

function valueOf(word: string): number {
  const numbers = numbersInWord(word, false);
  return numbers?.length === 1 ? numbers[0].value : NaN;
}

/**
 * A control point follows its three indices. In 2D it has a z of ±0.5 that is no length, and stays.
 * Surface points are in the box's own coordinates, which no affine map changes.
 */
function mapCoordinates(
  text: string,
  dimension: number,
  change: (word: string, axis: number) => string,
): string {
  let first: number | undefined;
  return text.replace(/^[^%\n]+/gm, (line) => {
    if (line.includes("=")) {
      first = /^\s*FFD_CORNER/i.test(line) ? 0 : /^\s*FFD_CONTROL/i.test(line) ? 3 : undefined;
      return line;
    }
    if (first === undefined) return line;
    let axis = -first - 1;
    return line.replace(
      /\S+/g,
      (word) => ++axis >= 0 && axis < dimension ? change(word, axis) : word,
    );
  });
}
