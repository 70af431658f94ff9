/** A bounding volume hierarchy, for finding the boxes at or near a point. */

import { IntList } from "../util/int_list.ts";

const LEAF_SIZE = 6;

/** Below this depth boxes are split by their number, so no spacing makes the tree much deeper. */
const DEEPEST = 96;

/** What a search does with the boxes that it comes to. */
export interface BoxVisitor {
  /** The square of the distance within which boxes are still wanted. Below 0, the search ends. */
  reach: number;
  visit(box: number): void;
}

export class BoxTree {
  /** The boxes' numbers, so ordered that each leaf has a run of them. */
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
    const order = new IntList(boxes.length / 6);
    const centres = new Float64Array(boxes.length / 2);
    for (let at = 0; at < boxes.length; at += 6) {
      const x = boxes[at] + boxes[at + 3], y = boxes[at + 1] + boxes[at + 4];
      const z = boxes[at + 2] + boxes[at + 5], to = 3 * order.length;
      centres[to] = x, centres[to + 1] = y, centres[to + 2] = z;
      if (Number.isFinite(x + y + z)) order.push(at / 6);
    }
    this.#boxes = boxes;
    this.#order = order.toArray();
    const links = new IntList(order.length + 2);
    this.#split(centres, 0, order.length, 0, links);
    this.#links = links.toArray();
    this.#parents = new Int32Array(links.length / 2);
    this.#leafOf = new Int32Array(boxes.length / 6).fill(-1);
    this.#bounds = new Float64Array(3 * links.length);
    for (let tree = links.length / 2 - 1; tree >= 0; tree--) this.#bound(tree);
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
    return distanceSquared(this.#boxes, box, xyz, at) === 0;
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

  #split(centres: Float64Array, start: number, end: number, depth: number, links: IntList): void {
    const isLeaf = end - start <= LEAF_SIZE, at = links.length;
    links.push(isLeaf ? start : -1);
    links.push(end);
    if (isLeaf) return;
    let middle = depth < DEEPEST ? partition(centres, this.#order, start, end) : start;
    if (middle === start || middle === end) middle = (start + end) >>> 1;
    this.#split(centres, start, middle, depth + 1, links);
    links.data[at + 1] = links.length / 2;
    this.#split(centres, middle, end, depth + 1, links);
  }

  #bound(tree: number): void {
    const bounds = this.#bounds, start = this.#links[2 * tree], end = this.#links[2 * tree + 1];
    const to = 6 * tree;
    for (let axis = 0; axis < 3; axis++) {
      bounds[to + axis] = Infinity, bounds[to + axis + 3] = -Infinity;
    }
    if (start < 0) {
      this.#parents[tree + 1] = this.#parents[end] = tree;
      enclose(bounds, to, bounds, to + 6);
      enclose(bounds, to, bounds, 6 * end);
      return;
    }
    for (let i = start; i < end; i++) {
      enclose(bounds, to, this.#boxes, 6 * this.#order[i]);
      this.#leafOf[this.#order[i]] = tree;
    }
  }
}

function enclose(bounds: Float64Array, to: number, boxes: Float64Array, from: number): void {
  for (const end = to + 3; to < end; to++, from++) {
    if (boxes[from] < bounds[to]) bounds[to] = boxes[from];
    if (boxes[from + 3] > bounds[to + 3]) bounds[to + 3] = boxes[from + 3];
  }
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

/** Divides a run at the middle of its longest side, as a sample shows it. Returns where. */
function partition(centres: Float64Array, order: Int32Array, start: number, end: number): number {
  const samples = Math.min(end - start, 24), stride = (end - start) / samples;
  let axis = 0, longest = -1, middle = 0;
  for (let trial = 0; trial < 3; trial++) {
    let least = Infinity, greatest = -Infinity;
    for (let k = 0; k < samples; k++) {
      // Uneven strides do not fall in step with the rows of a grid.
      const value = centres[3 * (start + ((k + (k * 40503 & 255) / 256) * stride | 0)) + trial];
      if (value < least) least = value;
      if (value > greatest) greatest = value;
    }
    if (!(greatest - least > longest)) continue;
    axis = trial, longest = greatest - least, middle = least + 0.499 * longest;
  }
  for (end--;; start++, end--) {
    while (start <= end && centres[3 * start + axis] <= middle) start++;
    while (start <= end && centres[3 * end + axis] > middle) end--;
    if (start >= end) return start;
    const box = order[start];
    order[start] = order[end], order[end] = box;
    for (let a = 3 * start, b = 3 * end, k = 0; k < 3; k++, a++, b++) {
      const value = centres[a];
      centres[a] = centres[b], centres[b] = value;
    }
  }
}
