/** The copies of the nodes along the path. Curved cells have several levels in a layer. */

import { counted } from "../../io/wording.ts";
import { gatherRows } from "../../mesh/blocks.ts";
import { type Affine, composed, movePoints } from "../../mesh/geometry/affine.ts";
import { largestMagnitude } from "../../mesh/geometry/measure.ts";
import { withRigidMotion } from "../../mesh/geometry/rigid_motion.ts";
import { minus, norm, pointAt } from "../../mesh/geometry/vectors.ts";
import { indicesWhere } from "../../mesh/members.ts";
import type { Dimension, Link, Mesh } from "../../mesh/model.ts";
import { IntList } from "../../mesh/util/int_list.ts";
import type { Reporter } from "../core/reporter.ts";
import type { Sweep } from "./sweep.ts";

/** The first level has all nodes under their old numbers, and each other those off the axis. */
export class Levels {
  /** The number of levels that have nodes of their own. */
  readonly count: number;
  readonly nodeCount: number;
  readonly #moving: Int32Array;
  readonly #still: Int32Array;
  /** For each old node its position among those that move, or -1. */
  readonly #rank: Int32Array;

  constructor(readonly sweep: Sweep, readonly order: number, onAxis: Uint8Array) {
    this.count = sweep.layers * order + (sweep.isClosed ? 0 : 1);
    this.#moving = indicesWhere(onAxis, 0);
    this.#still = indicesWhere(onAxis, 1);
    this.#rank = new Int32Array(onAxis.length).fill(-1);
    this.#moving.forEach((node, rank) => this.#rank[node] = rank);
    this.nodeCount = this.#start(this.count);
  }

  #start(level: number): number {
    return this.#rank.length + (level - 1) * this.#moving.length;
  }

  /** The copy of an old node at a level. */
  node(old: number, level: number): number {
    const rank = this.#rank[old];
    return rank < 0 || level === 0 || level === this.count ? old : this.#start(level) + rank;
  }

  /** The level of a new node, or -1 on the axis. */
  levelOf(node: number): number {
    const later = node - this.#rank.length;
    if (later >= 0) return 1 + Math.floor(later / this.#moving.length);
    return this.#rank[node] < 0 ? -1 : 0;
  }

  mapAt(level: number): Affine {
    return this.sweep.mapAt(level / this.order);
  }

  /** For each new node the old one. */
  origins(): Int32Array {
    const from = new Int32Array(this.nodeCount);
    for (let node = 0; node < this.#rank.length; node++) from[node] = node;
    for (let level = 1; level < this.count; level++) from.set(this.#moving, this.#start(level));
    return from;
  }

  /** The new coordinates, with the nodes of the axis exactly on it. */
  points(old: Float64Array): Float64Array {
    const [xyz, moving] = [new Float64Array(3 * this.nodeCount), gatherRows(old, 3, this.#moving)];
    xyz.set(movePoints(old, this.mapAt(0)));
    for (let level = 1; level < this.count; level++) {
      xyz.set(movePoints(moving, this.mapAt(level)), 3 * this.#start(level));
    }
    for (const node of this.#still) {
      const point = pointAt(old, node);
      xyz.set(minus(point, this.sweep.radial?.(point) ?? [0, 0, 0]), 3 * node);
    }
    return xyz;
  }

  /** How many nodes of the axis have left it, in the old coordinates of a later time. */
  countOffAxis(old: Float64Array): number {
    const reach = 1e-5 * largestMagnitude(old);
    return this.#still.filter((node) => norm(this.sweep.radial?.(pointAt(old, node)) ?? []) > reach)
      .length;
  }
}

/** A link lasts if its transform is the same at every level, as a shift along the axis is. */
export function sweptLinks(mesh: Mesh, levels: Levels, reporter: Reporter): Link[] {
  const { xyz } = mesh.nodes;
  const step = levels.mapAt(1), size = largestMagnitude(xyz);
  let lost = 0;
  const links = mesh.links.flatMap((link): Link[] => {
    const { transform } = link.transform ? link : withRigidMotion(link, xyz);
    if (transform) {
      const [one, other] = [composed([step, transform]), composed([transform, step])];
      const differs = (value: number, at: number) =>
        Math.abs(value - other[at]) > 1e-6 * (at % 4 === 3 ? size : 1);
      if (one.some(differs)) return (lost += link.nodes.length, []);
    }
    const [masters, nodes] = [new IntList(), new IntList()];
    for (let level = 0; level < levels.count; level++) {
      link.masters.forEach((old, pair) => {
        const [master, node] = [levels.node(old, level), levels.node(link.nodes[pair], level)];
        if (level > 0 && master === old && node === link.nodes[pair]) return;
        masters.push(master);
        nodes.push(node);
      });
    }
    const entities = link.entities &&
      { ...link.entities, dimension: Math.min(3, link.entities.dimension + 1) as Dimension };
    return [{ masters: masters.toArray(), nodes: nodes.toArray(), transform, entities }];
  });
  if (lost > 0) {
    const message = `${counted(lost, "periodic pair")} of nodes had to be left out, since no one ` +
      "translation or rotation matches the sides that they sweep";
    reporter.lose("links.dropped", lost, message);
  }
  return links;
}
