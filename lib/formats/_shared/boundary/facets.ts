/**
 * The faces and edges of structured blocks. Each has one number, its key, made of its first
 * node and of a mask of the axes along which it extends.
 */

import { nodeCount } from "../../../mesh/blocks.ts";
import {
  axesOf,
  gridsOf,
  indicesOf,
  isMirrored,
  type PlacedGrid,
  stridesOf,
} from "../../../mesh/grids.ts";
import { lowerBound } from "../../../mesh/members.ts";
import type { Mesh } from "../../../mesh/model.ts";

/** By dimension, the masks that a facet can have. */
const MASKS: readonly (readonly number[])[] = [[], [1, 2, 4], [3, 5, 6]];

export function maskOf(axes: readonly number[]): number {
  return axes.reduce((mask, axis) => mask | 1 << axis, 0);
}

export function axesIn(mask: number): number[] {
  return [0, 1, 2].filter((axis) => mask >> axis & 1);
}

export class Facets {
  readonly grids: readonly PlacedGrid[];
  readonly #nodes: number;
  /** The numbers of the blocks, in the order of their nodes, and the first node of each. */
  readonly #byNode: number[];
  readonly #firstNodes: number[];
  readonly #mirrored: boolean[];

  constructor(mesh: Mesh) {
    const grids = this.grids = gridsOf(mesh);
    this.#nodes = nodeCount(mesh);
    this.#mirrored = grids.map(isMirrored);
    this.#byNode = [...grids.keys()].sort((a, b) =>
      grids[a].grid.firstNode - grids[b].grid.firstNode
    );
    this.#firstNodes = this.#byNode.map((block) => grids[block].grid.firstNode);
  }

  /** The keys of a row of facets are as far apart as their nodes. */
  key(node: number, mask: number): number {
    return mask * this.#nodes + node;
  }

  /** The block's number counts from 0, and is undefined for a node before the first block. */
  place(key: number): { node: number; mask: number; block: number } {
    const node = key % this.#nodes;
    const block = this.#byNode[lowerBound(this.#firstNodes, node + 1) - 1];
    return { node, mask: Math.floor(key / this.#nodes), block };
  }

  /** On a block's outside a facet points outward, and inside toward higher indices. */
  corners(key: number): number[] {
    const { node, mask, block } = this.place(key);
    const { grid } = this.grids[block];
    const [axes, strides] = [axesOf(grid.size), stridesOf(grid.size)];
    const [u, v] = axesIn(mask).map((axis) => strides[axis]);
    const corners = v ? [node, node + u, node + u + v, node + v] : [node, node + u];
    const across = axes.filter((axis) => !(mask >> axis & 1));
    if (across.length !== 1) return corners;
    const isFirstPlane = indicesOf(grid, node)[across[0]] === 0;
    // With the other axes in ascending order, a facet across the second points down that axis.
    const pointsDown = across[0] === axes[1];
    return (pointsDown !== isFirstPlane) !== this.#mirrored[block] ? corners.reverse() : corners;
  }

  /** The key of the facet that a quad or a line is, or -1. */
  find(corners: Int32Array): number {
    const node = Math.min(...corners);
    const grid = this.grids[this.place(node).block]?.grid;
    if (!grid) return -1;
    const at = indicesOf(grid, node);
    const isInside = (mask: number) =>
      at[2] < grid.size[2] && axesIn(mask).every((axis) => at[axis] + 1 < grid.size[axis]);
    const mask = MASKS[corners.length / 2].find((mask) =>
      mask !== maskOf(axesOf(grid.size)) && isInside(mask) &&
      this.corners(this.key(node, mask)).every((corner) => corners.includes(corner))
    );
    return mask === undefined ? -1 : this.key(node, mask);
  }
}
