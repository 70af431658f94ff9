/** The ranges and lists of indices by which a node names some of a zone's nodes or elements. */

import { productOf } from "../../../io/binary/stored_numbers.ts";
import { withThousands } from "../../../io/wording.ts";
import type { Places } from "../places.ts";
import { readIntegers } from "../tree/arrays.ts";
import type { TreeNode } from "../tree/node.ts";
import type { Zone } from "./zones.ts";

/** Two corners, with indices from 1. */
export interface Box {
  readonly low: readonly number[];
  readonly high: readonly number[];
}

/** It has either `box` or `list`. */
export interface PointSet {
  readonly node: TreeNode;
  /** `Vertex`, `CellCenter` and so on. */
  readonly location: string;
  readonly box?: Box;
  /** An index along each of the zone's axes, for one point after another. */
  readonly list?: Int32Array;
}

export function locationOf(owner: TreeNode): string {
  return owner.find("GridLocation_t")?.text() ?? "Vertex";
}

/** With `suffix` "Donor", the set on the other side of a join, and `zone` is the one there. */
export async function readPointSet(
  owner: TreeNode,
  { size, isStructured }: Zone,
  suffix = "",
): Promise<PointSet | undefined> {
  const stated = locationOf(owner);
  for (const noun of ["Point", "Element"]) {
    const location = noun === "Element" && stated === "Vertex" ? "FaceCenter" : stated;
    const range = owner.find("IndexRange_t", `${noun}Range${suffix}`);
    if (range) {
      const corners = range.integers(2 * size.length);
      // As in a section, a range of elements that ends just before its start has none.
      const isEmpty = !isStructured && location !== "Vertex" && owner.label === "BC_t" &&
        (corners[1] === corners[0] - 1 || (corners[0] === 0 && corners[1] === 0));
      return {
        node: range,
        location,
        ...isEmpty ? { list: new Int32Array() } : { box: boxOf(corners) },
      };
    }
    const node = owner.find("IndexArray_t", `${noun}List${suffix}`);
    if (!node) continue;
    if (node.count % size.length !== 0) throw node.error(`expected ${size.length} indices a point`);
    return { node, location, list: await readIntegers(node) };
  }
  return undefined;
}

export function boxOf(corners: readonly number[]): Box {
  const [first, second] = [corners.slice(0, corners.length / 2), corners.slice(corners.length / 2)];
  return {
    low: first.map((index, axis) => Math.min(index, second[axis])),
    high: first.map((index, axis) => Math.max(index, second[axis])),
  };
}

export function checkBox(node: TreeNode, { low, high }: Box, size: readonly number[]): void {
  size.forEach((count, axis) => {
    if (low[axis] < 1) throw outside(node, low[axis], count);
    if (high[axis] > count) throw outside(node, high[axis], count);
  });
}

export function outside(node: TreeNode, index: number, count: number): Error {
  return node.error(`expected an index from 1 to ${withThousands(count)}, found ${index}`);
}

/** Where the points are in an array of these sizes, whose first entry is number `first`. */
export function placesIn(
  { node, box, list = new Int32Array() }: PointSet,
  size: readonly number[],
  first: number,
): Places {
  const strides = size.map((_, axis) => productOf(size.slice(0, axis)));
  if (!box) {
    const places = new Int32Array(list.length / size.length).fill(first);
    for (let at = 0; at < list.length; at++) {
      const axis = at % size.length;
      if (list[at] < 1 || list[at] > size[axis]) throw outside(node, list[at], size[axis]);
      places[(at - axis) / size.length] += (list[at] - 1) * strides[axis];
    }
    return places;
  }
  checkBox(node, box, size);
  const [start, last] = [box.low, box.high]
    .map((corner) => corner.reduce((sum, index, axis) => sum + (index - 1) * strides[axis], first));
  const extent = box.low.map((low, axis) => box.high[axis] - low + 1);
  if (productOf(extent) === last - start + 1) return { start, end: last + 1 };
  return walk(start, extent, strides);
}

/** The places from `start` on, with so many steps of each length, the first fastest. */
export function walk(
  start: number,
  [ni, nj = 1, nk = 1]: readonly number[],
  [di, dj = 0, dk = 0]: readonly number[],
): Int32Array {
  const places = new Int32Array(ni * nj * nk);
  for (let k = 0, at = 0; k < nk; k++) {
    for (let j = 0; j < nj; j++) {
      for (let i = 0; i < ni; i++) places[at++] = start + i * di + j * dj + k * dk;
    }
  }
  return places;
}
