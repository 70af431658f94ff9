/** Finds the rectangles in which the sides of structured blocks meet node for node. */

import { axesOf, indicesOf, stridesOf, visitOutline } from "../../../mesh/grids.ts";
import { createMesh, type Mesh } from "../../../mesh/model.ts";
import { FaceTable } from "../../../mesh/topology/face_table.ts";
import { distinctCorners } from "../../../mesh/topology/sides.ts";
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
  readonly keys: number[];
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

/** Gathers pairs of facets, and makes one join of those that line up. */
export class Matches {
  readonly #matches = new Map<string, Match>();
  #lastWay = 0;

  /** `meets` says whether a node of the one facet lies at a node of the other. */
  constructor(readonly facets: Facets, readonly meets: (node: number, other: number) => boolean) {}

  /** Returns whether the two can be a join. Both must be on the outside of their blocks. */
  add(key: number, donorKey: number): boolean {
    const [own, other] = [this.#facet(key), this.#facet(donorKey)];
    if (!own || !other) return false;
    const count = own.along.length;
    // Neighbouring facets mostly meet in the same way.
    for (let tried = 0, ways = count === 2 ? 8 : 2; tried < ways; tried++) {
      const way = (this.#lastWay + tried) % ways;
      const targets = way & 4 ? other.along.toReversed() : other.along;
      const isBack = (k: number) => (way >> k & 1) === 1;
      const meetsAt = (corner: number): boolean => {
        let [node, image] = [own.node, other.node];
        for (let k = 0; k < count; k++) {
          const isFar = (corner >> k & 1) === 1;
          if (isFar) node += own.strides[own.along[k]];
          if (isFar !== isBack(k)) image += other.strides[targets[k]];
        }
        return this.meets(node, image);
      };
      if (![0, 1, 2, 3].slice(0, 2 * count).every(meetsAt)) continue;
      const [turn, origin] = [own.at.map(() => 0), [...other.at]];
      turn[own.normal] = (own.isFar === other.isFar ? -1 : 1) * (other.normal + 1);
      own.along.forEach((axis, k) => {
        turn[axis] = (isBack(k) ? -1 : 1) * (targets[k] + 1);
        if (isBack(k)) origin[targets[k]]++;
      });
      const shift = turned(own.at.map((index) => -index), turn, origin);
      const name = [own.block, own.normal, other.block, turn, shift].join();
      const match = this.#matches.get(name) ?? { donor: other.block, turn, shift, keys: [] };
      this.#matches.set(name, match);
      match.keys.push(key);
      this.#lastWay = way;
      return true;
    }
    return false;
  }

  joins(): [Side, Side][] {
    return [...this.#matches.values()].flatMap(({ donor, turn, shift, keys }) =>
      rectangles(this.facets, distinct(keys), 0).map(({ block, range }): [Side, Side] => {
        const ends = [0, 1].map((end) => turn.map((_, axis) => range[2 * axis + end]));
        const back = turn.map((_, axis) => {
          const from = turn.findIndex((to) => Math.abs(to) === axis + 1);
          return Math.sign(turn[from]) * (from + 1);
        });
        return [
          { block: block - 1, corners: ends.flat(), turn },
          { block: donor, corners: ends.flatMap((at) => turned(at, turn, shift)), turn: back },
        ];
      })
    );
  }

  #facet(key: number) {
    const { node, mask, block } = this.facets.place(key);
    const { grid } = this.facets.grids[block];
    const [axes, along] = [axesOf(grid.size), axesIn(mask)];
    const at = indicesOf(grid, node).slice(0, axes.length).map((index) => index + 1);
    const normal = axes.find((axis) => !along.includes(axis)) ?? 0;
    const isFar = at[normal] > 1;
    if (isFar && at[normal] < grid.size[normal]) return undefined;
    return { node, block, along, at, normal, isFar, strides: stridesOf(grid.size) };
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
  const [seen, placed] = [new FaceTable(), new Int32Array(4)];
  const firstKeys: number[] = [];
  for (const { grid } of facets.grids.filter(({ grid }) => axesOf(grid.size).length > 1)) {
    const strides = stridesOf(grid.size).slice(0, axesOf(grid.size).length);
    visitOutline(grid, (corners) => {
      const { length } = corners;
      for (let k = 0; k < length; k++) placed[k] = places[corners[k]];
      // A side that has collapsed to a pole or an axis has no one partner.
      const size = distinctCorners(placed, length);
      if (size <= length / 2) return;
      let [node, mask] = [corners[0], 0];
      for (let k = 1; k < length; k++) node = Math.min(node, corners[k]);
      for (let axis = 0; axis < strides.length; axis++) {
        if (corners.includes(node + strides[axis])) mask |= 1 << axis;
      }
      const key = facets.key(node, mask);
      const first = firstKeys[seen.add(placed, size)] ??= key;
      if (first === key || isWall(first) || isWall(key)) return;
      matches.add(Math.min(first, key), Math.max(first, key));
    });
  }
  return matches.joins();
}

/** For each node a number, which is equal for those that `connect` makes one. */
function placesOfNodes(mesh: Mesh, { grids }: Facets): Int32Array {
  const { dimension, nodes: { xyz }, pieces, precision } = mesh;
  const blocks = grids.map(({ block }) => block);
  return joinedRoots(createMesh({ dimension, nodes: { xyz }, blocks, pieces, precision }));
}
