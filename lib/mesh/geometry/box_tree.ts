/** A bounding volume hierarchy, for finding the boxes at or near a point. */

import { IntList } from "../util/int_list.ts";
import { inShortCalls } from "../util/short_calls.ts";

const LEAF_SIZE = 6;

/** Boxes that touch one after another, as a row of cells does, are kept together up to this many. */
const LONGEST_RUN = 8;

/** Below this depth boxes are split by their number, so no spacing makes the tree much deeper. */
const DEEPEST = 96;

/** What a search does with the boxes that it comes to. */
export interface BoxVisitor {
  /** The square of the distance within which boxes are still wanted. Below 0, the search ends. */
  reach: number;
  visit(box: number): void;
}

export class BoxTree {
  /** The boxes' numbers, so ordered that each leaf has a stretch of them. */
  readonly #order: Int32Array;
  readonly #boxes: Float64Array;
  /** For a leaf its start and end in `#order`; for a fork, -1 and its second half. */
  readonly #links: Int32Array;
  /** The box of each subtree. A fork's first half is the subtree after it. */
  readonly #bounds: Float64Array;
  readonly #parents: Int32Array;
  readonly #leafOf: Int32Array;
  #lastLeaf = 0;
  readonly #stack = new Int32Array(DEEPEST + 40);

  /** Each box is its least x, y and z, and then its greatest. Those not finite are left out. */
  constructor(boxes: Float64Array) {
    const runs = new Runs(boxes), links = new IntList(), order = new IntList(boxes.length / 6);
    inShortCalls(boxes.length / 6, 1, (from, to) => runs.add(from, to));
    this.#boxes = boxes;
    split(runs, 0, runs.firsts.length, 0, links, order);
    this.#order = order.toArray();
    this.#links = links.toArray();
    this.#parents = new Int32Array(links.length / 2);
    this.#leafOf = new Int32Array(boxes.length / 6).fill(-1);
    this.#bounds = new Float64Array(3 * links.length);
    const last = links.length / 2 - 1;
    inShortCalls(last + 1, 1, (from, to) => {
      for (let i = from; i < to; i++) this.#bound(last - i);
    });
  }

  /**
   * Visits the boxes within the visitor's reach of `xyz[at]`. It works outward from the leaf where
   * the last search ended, since a mesh's points mostly come near one another.
   */
  search(xyz: Float64Array, at: number, visitor: BoxVisitor): void {
    const links = this.#links, parents = this.#parents;
    let tree = this.#lastLeaf;
    this.#descend(tree, xyz, at, visitor);
    for (; tree > 0 && visitor.reach >= 0; tree = parents[tree]) {
      const first = parents[tree] + 1, other = tree === first ? links[2 * first - 1] : first;
      if (distanceSquared(this.#bounds, other, xyz, at) > visitor.reach) continue;
      this.#descend(other, xyz, at, visitor);
    }
  }

  /** Whether there is a box of this number, and it has the point `xyz[at]`. */
  holds(box: number, xyz: Float64Array, at: number): boolean {
    if (box < 0 || box >= this.#leafOf.length || this.#leafOf[box] < 0) return false;
    const boxes = this.#boxes, from = 6 * box, x = xyz[at], y = xyz[at + 1], z = xyz[at + 2];
    return x >= boxes[from] && y >= boxes[from + 1] && z >= boxes[from + 2] &&
      x <= boxes[from + 3] && y <= boxes[from + 4] && z <= boxes[from + 5];
  }

  /** Makes the next search start as if the last had ended at a box that `holds` a point. */
  resumeAt(box: number): void {
    this.#lastLeaf = this.#leafOf[box];
  }

  /** The nearer half of each subtree comes first. */
  #descend(root: number, xyz: Float64Array, at: number, visitor: BoxVisitor): void {
    const links = this.#links, bounds = this.#bounds, order = this.#order, stack = this.#stack;
    const boxes = this.#boxes;
    stack[0] = root;
    for (let depth = 1; depth > 0 && visitor.reach >= 0;) {
      const tree = stack[--depth], start = links[2 * tree], end = links[2 * tree + 1];
      if (distanceSquared(bounds, tree, xyz, at) > visitor.reach) continue;
      if (start < 0) {
        const toFirst = distanceSquared(bounds, tree + 1, xyz, at);
        const isFirst = toFirst === 0 || toFirst <= distanceSquared(bounds, end, xyz, at);
        stack[depth++] = isFirst ? end : tree + 1;
        stack[depth++] = isFirst ? tree + 1 : end;
        continue;
      }
      for (let i = start; i < end && visitor.reach >= 0; i++) {
        if (distanceSquared(boxes, order[i], xyz, at) > visitor.reach) continue;
        this.#lastLeaf = tree;
        visitor.visit(order[i]);
      }
    }
  }

  /** A fork encloses the bounds of its two halves, and a leaf its boxes. */
  #bound(tree: number): void {
    const bounds = this.#bounds, start = this.#links[2 * tree], end = this.#links[2 * tree + 1];
    const isFork = start < 0, parts = isFork ? bounds : this.#boxes, order = this.#order;
    const holderOf = isFork ? this.#parents : this.#leafOf;
    let x0 = Infinity, y0 = x0, z0 = x0, x1 = -Infinity, y1 = x1, z1 = x1;
    for (let i = 0, count = isFork ? 2 : end - start; i < count; i++) {
      const part = isFork ? (i === 0 ? tree + 1 : end) : order[start + i], at = 6 * part;
      holderOf[part] = tree;
      if (parts[at] < x0) x0 = parts[at];
      if (parts[at + 1] < y0) y0 = parts[at + 1];
      if (parts[at + 2] < z0) z0 = parts[at + 2];
      if (parts[at + 3] > x1) x1 = parts[at + 3];
      if (parts[at + 4] > y1) y1 = parts[at + 4];
      if (parts[at + 5] > z1) z1 = parts[at + 5];
    }
    const to = 6 * tree;
    bounds[to] = x0, bounds[to + 1] = y0, bounds[to + 2] = z0;
    bounds[to + 3] = x1, bounds[to + 4] = y1, bounds[to + 5] = z1;
  }
}

/** The finite boxes as runs, so that a mesh in good order leaves far fewer items to sort. */
class Runs {
  readonly firsts: IntList;
  /** By its first box, the length of each run. */
  readonly lengths: Uint8Array;
  /** Twice the centre of each run's first box. */
  readonly centres: Float64Array;

  constructor(readonly boxes: Float64Array) {
    this.firsts = new IntList(boxes.length / 6);
    this.lengths = new Uint8Array(boxes.length / 6);
    this.centres = new Float64Array(boxes.length / 2);
  }

  add(from: number, to: number): void {
    const { boxes, firsts, lengths, centres } = this;
    for (let box = from | 0, at = 6 * box; box < to; box++, at += 6) {
      const x = boxes[at] + boxes[at + 3], y = boxes[at + 1] + boxes[at + 4];
      const z = boxes[at + 2] + boxes[at + 5], count = firsts.length;
      if (!Number.isFinite(x + y + z)) continue;
      const first = count > 0 ? firsts.data[count - 1] : box, length = lengths[first];
      const isNext = length > 0 && first + length === box;
      if (isNext && length < LONGEST_RUN && touch(boxes, at - 6, at)) lengths[first]++;
      else {
        centres[3 * count] = x, centres[3 * count + 1] = y, centres[3 * count + 2] = z;
        firsts.push(box);
        lengths[box] = 1;
      }
    }
  }

  /** Whether these runs make a leaf. */
  areFew(start: number, end: number): boolean {
    let total = 0;
    for (let i = start; i < end && total <= LEAF_SIZE; i++) {
      total += this.lengths[this.firsts.data[i]];
    }
    return end - start < 2 || total <= LEAF_SIZE;
  }
}

function touch(boxes: Float64Array, a: number, b: number): boolean {
  return boxes[a] <= boxes[b + 3] && boxes[a + 1] <= boxes[b + 4] && boxes[a + 2] <= boxes[b + 5] &&
    boxes[b] <= boxes[a + 3] && boxes[b + 1] <= boxes[a + 4] && boxes[b + 2] <= boxes[a + 5];
}

/** Adds the subtree of some runs to `links`, and the boxes of its leaves to `order`. */
function split(
  runs: Runs,
  start: number,
  end: number,
  depth: number,
  links: IntList,
  order: IntList,
): void {
  const firsts = runs.firsts.data, at = links.length;
  if (runs.areFew(start, end)) {
    links.push(order.length);
    for (let i = start; i < end; i++) {
      for (let k = 0; k < runs.lengths[firsts[i]]; k++) order.push(firsts[i] + k);
    }
    return links.push(order.length);
  }
  links.push(-1);
  links.push(0);
  let middle = depth < DEEPEST ? partition(runs.centres, firsts, start, end) : start;
  if (middle === start || middle === end) middle = (start + end) >>> 1;
  split(runs, start, middle, depth + 1, links, order);
  links.data[at + 1] = links.length / 2;
  split(runs, middle, end, depth + 1, links, order);
}

function distanceSquared(
  boxes: Float64Array,
  box: number,
  xyz: Float64Array,
  point: number,
): number {
  const at = 6 * box, x = xyz[point], y = xyz[point + 1], z = xyz[point + 2];
  const dx = x < boxes[at] ? boxes[at] - x : x > boxes[at + 3] ? x - boxes[at + 3] : 0;
  const dy = y < boxes[at + 1] ? boxes[at + 1] - y : y > boxes[at + 4] ? y - boxes[at + 4] : 0;
  const dz = z < boxes[at + 2] ? boxes[at + 2] - z : z > boxes[at + 5] ? z - boxes[at + 5] : 0;
  return dx * dx + dy * dy + dz * dz;
}

/** Puts at `boxes[to]` the box of the points that `list` has from `start` to `end`. */
export function putBox(
  xyz: Float64Array,
  list: Int32Array,
  start: number,
  end: number,
  boxes: Float64Array,
  to: number,
): void {
  let x0 = Infinity, y0 = x0, z0 = x0, x1 = -Infinity, y1 = x1, z1 = x1;
  for (let at = start | 0; at < end; at++) {
    const from = 3 * list[at], x = xyz[from], y = xyz[from + 1], z = xyz[from + 2];
    if (x < x0) x0 = x;
    if (x > x1) x1 = x;
    if (y < y0) y0 = y;
    if (y > y1) y1 = y;
    if (z < z0) z0 = z;
    if (z > z1) z1 = z;
  }
  boxes[to] = x0, boxes[to + 1] = y0, boxes[to + 2] = z0;
  boxes[to + 3] = x1, boxes[to + 4] = y1, boxes[to + 5] = z1;
}

const sample = new Int32Array(24);
const sampleBox = new Float64Array(6);

/** Divides some runs at the middle of their longest side, as a sample shows it. Returns where. */
function partition(centres: Float64Array, order: Int32Array, start: number, end: number): number {
  const samples = Math.min(end - start, sample.length), stride = (end - start) / samples;
  for (let k = 0; k < samples; k++) {
    // Uneven strides do not fall in step with the rows of a grid.
    sample[k] = start + ((k + (k * 40503 & 255) / 256) * stride | 0);
  }
  putBox(centres, sample, 0, samples, sampleBox, 0);
  let axis = 0, longest = -1;
  for (let trial = 0; trial < 3; trial++) {
    const length = sampleBox[trial + 3] - sampleBox[trial];
    if (length > longest) axis = trial, longest = length;
  }
  const middle = sampleBox[axis] + 0.499 * longest;
  for (start |= 0, end = (end - 1) | 0;; start++, end--) {
    while (start <= end && centres[3 * start + axis] <= middle) start++;
    while (start <= end && centres[3 * end + axis] > middle) end--;
    if (start >= end) return start;
    const box = order[start];
    order[start] = order[end], order[end] = box;
    const a = 3 * start, b = 3 * end, x = centres[a], y = centres[a + 1], z = centres[a + 2];
    centres[a] = centres[b], centres[a + 1] = centres[b + 1], centres[a + 2] = centres[b + 2];
    centres[b] = x, centres[b + 1] = y, centres[b + 2] = z;
  }
}
