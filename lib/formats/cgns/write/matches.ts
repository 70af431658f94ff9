/** Finds the rectangles in which the sides of structured blocks meet node for node. */

import { axesOf, stridesOf, type Triple, visitOutline } from "../../../mesh/grids.ts";
import { createMesh, type Mesh } from "../../../mesh/model.ts";
import { FaceTable } from "../../../mesh/topology/face_table.ts";
import { distinctCorners } from "../../../mesh/topology/sides.ts";
import { IntList } from "../../../mesh/util/int_list.ts";
import { joinedRoots } from "../../../ops/connect/mod.ts";
import { distinct } from "../../_shared/boundary/apply.ts";
import { axesIn, type Facets } from "../../_shared/boundary/facets.ts";
import { rectangles } from "../../_shared/boundary/sections.ts";

/** One side of a join. */
export interface Side {
  /** From 0. */
  readonly block: number;
  /** The indices of two corners, from 1, as `PointRange` has them. */
  readonly corners: readonly number[];
  /** CGNS's `Transform` to the other side. */
  readonly turn: readonly number[];
}

/** Takes indices `at` of one block to `shift + turn(at)` in another. */
interface Match {
  readonly donor: number;
  readonly turn: readonly number[];
  readonly shift: readonly number[];
  /** The first node of each facet, and the axes along which all of them extend. */
  readonly nodes: IntList;
  readonly mask: number;
}

function turned(
  at: readonly number[],
  turn: readonly number[],
  shift: readonly number[],
): number[] {
  const moved = [...shift];
  turn.forEach((to, axis) => moved[Math.abs(to) - 1] += Math.sign(to) * at[axis]);
  return moved;
}

/** A facet on the outside of a block. One object stands for many in turn. */
class OuterFacet {
  node = 0;
  mask = 0;
  block = -1;
  /** The indices of its first node, from 1. */
  readonly at = [0, 0, 0];
  along: readonly number[] = [];
  normal = 0;
  isFar = false;
  strides: Triple = [0, 0, 0];
  /** The number of the block's axes. */
  rank = 0;

  /** Returns whether the facet is on the outside. */
  moveTo(facets: Facets, key: number): boolean {
    const { node, mask, block } = facets.place(key);
    const { size, firstNode } = facets.grids[block].grid;
    if (block !== this.block || mask !== this.mask) {
      const [axes, along] = [axesOf(size), axesIn(mask)];
      const normal = axes.find((axis) => !along.includes(axis)) ?? 0;
      Object.assign(this, {
        block,
        mask,
        along,
        normal,
        strides: stridesOf(size),
        rank: axes.length,
      });
    }
    this.node = node;
    for (let axis = 0; axis < 3; axis++) {
      this.at[axis] = Math.floor((node - firstNode) / this.strides[axis]) % size[axis] + 1;
    }
    this.isFar = this.at[this.normal] > 1;
    return !this.isFar || this.at[this.normal] >= size[this.normal];
  }
}

/** Where those are in the name of a match. */
const TURN = 3, SHIFT = 6;

/** Gathers pairs of facets, and makes one join of those that line up. */
export class Matches {
  readonly #matches = new Map<string, Match>();
  readonly #own = new OuterFacet();
  readonly #other = new OuterFacet();
  /** Bits 0 and 1 reverse the facet's two axes, and bit 2 exchanges them. */
  #lastWay = 0;
  /** What tells the match at hand from others: two blocks, a normal, the turn and the shift. */
  readonly #name = new Int32Array(9);
  #last: Match | undefined;

  /** `meets` says whether a node of the one facet lies at a node of the other. */
  constructor(readonly facets: Facets, readonly meets: (node: number, other: number) => boolean) {}

  /** Returns whether the two can be a join. Both must be on the outside of their blocks. */
  add(key: number, donorKey: number): boolean {
    const own = this.#own;
    if (!own.moveTo(this.facets, key) || !this.#other.moveTo(this.facets, donorKey)) return false;
    // Neighbouring facets mostly meet in the same way.
    for (let tried = 0, ways = own.along.length === 2 ? 8 : 2; tried < ways; tried++) {
      const way = (this.#lastWay + tried) % ways;
      if (!this.#meetsIn(way)) continue;
      this.#matchOf(way).nodes.push(own.node);
      this.#lastWay = way;
      return true;
    }
    return false;
  }

  #meetsIn(way: number): boolean {
    const own = this.#own, other = this.#other, count = own.along.length;
    for (let corner = 0; corner < 2 * count; corner++) {
      let node = own.node, image = other.node;
      for (let k = 0; k < count; k++) {
        if (corner >> k & 1) node += own.strides[own.along[k]];
        if ((corner ^ way) >> k & 1) image += other.strides[other.along[k ^ way >> 2]];
      }
      if (!this.meets(node, image)) return false;
    }
    return true;
  }

  #matchOf(way: number): Match {
    const own = this.#own, other = this.#other;
    this.#setName(0, own.block);
    this.#setName(1, own.normal);
    this.#setName(2, other.block);
    this.#mapAxis(own.normal, other.normal, own.isFar === other.isFar ? -1 : 1, 0);
    for (let k = 0; k < own.along.length; k++) {
      const isBack = way >> k & 1;
      this.#mapAxis(own.along[k], other.along[k ^ way >> 2], 1 - 2 * isBack, isBack);
    }
    if (this.#last) return this.#last;
    const name = this.#name.join();
    const [turn, shift] = [TURN, SHIFT].map((at) => [...this.#name.subarray(at, at + own.rank)]);
    const match = this.#matches.get(name) ??
      { donor: other.block, turn, shift, nodes: new IntList(), mask: own.mask };
    this.#matches.set(name, match);
    return this.#last = match;
  }

  /** The facet's first node lies `offset` nodes along the donor's axis from the donor's first. */
  #mapAxis(axis: number, target: number, sign: number, offset: number): void {
    this.#setName(TURN + axis, sign * (target + 1));
    this.#setName(SHIFT + target, this.#other.at[target] + offset - sign * this.#own.at[axis]);
  }

  #setName(at: number, value: number): void {
    if (this.#name[at] !== value) this.#last = undefined;
    this.#name[at] = value;
  }

  joins(): [Side, Side][] {
    return [...this.#matches.values()].flatMap(({ donor, turn, shift, nodes, mask }) =>
      rectangles(this.facets, this.#keysOf(nodes, mask), 0).map(
        ({ block, range }): [Side, Side] => {
          const ends = [0, 1].map((end) => turn.map((_, axis) => range[2 * axis + end]));
          const back = turn.map((_, axis) => {
            const from = turn.findIndex((to) => Math.abs(to) === axis + 1);
            return Math.sign(turn[from]) * (from + 1);
          });
          return [
            { block: block - 1, corners: ends.flat(), turn },
            { block: donor, corners: ends.flatMap((at) => turned(at, turn, shift)), turn: back },
          ];
        },
      )
    );
  }

  #keysOf(nodes: IntList, mask: number): Float64Array {
    return distinct(nodes.toArray()).map((node) => this.facets.key(node, mask));
  }
}

/** The sides that `connect` would join. `isWall` tells the facets that stay apart all the same. */
export function findJoins(
  mesh: Mesh,
  facets: Facets,
  isWall: (key: number) => boolean,
): [Side, Side][] {
  const places = placesOfNodes(mesh, facets);
  const matches = new Matches(facets, (node, other) => places[node] === places[other]);
  const most = facets.grids.reduce((sum, { grid }) => sum + outlineCount(grid.size), 0);
  const [seen, placed] = [new FaceTable(most), new Int32Array(4)];
  const firstKeys = new Float64Array(most);
  for (const { grid } of facets.grids.filter(({ grid }) => axesOf(grid.size).length > 1)) {
    const strides = stridesOf(grid.size).slice(0, axesOf(grid.size).length);
    visitOutline(grid, (corners) => {
      const { length } = corners;
      for (let k = 0; k < length; k++) placed[k] = places[corners[k]];
      // A side that has collapsed to a pole or an axis has no one partner.
      const size = distinctCorners(placed, length);
      if (size <= length / 2) return;
      let node = corners[0], mask = 0;
      for (let k = 1; k < length; k++) node = Math.min(node, corners[k]);
      for (let axis = 0; axis < strides.length; axis++) {
        if (corners.includes(node + strides[axis])) mask |= 1 << axis;
      }
      const key = facets.key(node, mask);
      const first = firstKeys[seen.add(placed, size)] ||= key;
      if (first === key || isWall(first) || isWall(key)) return;
      matches.add(Math.min(first, key), Math.max(first, key));
    });
  }
  return matches.joins();
}

/** No fewer than the quads or edges around a block. */
function outlineCount([ni, nj, nk]: Triple): number {
  return 2 * (nk > 1 ? ni * nj + nj * nk + ni * nk : ni + nj);
}

/** For each node a number, which is equal for those that `connect` makes one. */
function placesOfNodes(mesh: Mesh, { grids }: Facets): Int32Array {
  const { dimension, nodes: { xyz }, pieces, precision } = mesh;
  const blocks = grids.map(({ block }) => block);
  return joinedRoots(createMesh({ dimension, nodes: { xyz }, blocks, pieces, precision }));
}
