/** The nodes, from `GRID` cards. */

import { makeGlobal } from "../../../codec/kit/coordinate_systems.ts";
import type { ReadContext } from "../../../codec/format.ts";
import { IdLookup, NodeCollector } from "../../../codec/kit/nodes.ts";
import { counted } from "../../../io/wording.ts";
import { gatherRows } from "../../../mesh/blocks.ts";
import { pointAt } from "../../../mesh/geometry/vectors.ts";
import { lowerBound } from "../../../mesh/members.ts";
import type { Ids, Points } from "../../../mesh/model.ts";
import { IntList } from "../../../mesh/util/int_list.ts";
import { BLANK, type Card, CardFault, LAYOUT_HINT } from "./card.ts";
import { LateFault } from "./late_fault.ts";
import { type LocalPoint, type Systems, undefinedSystem } from "./systems.ts";

/** Stands for a blank CP, which means that of `GRDSET`. */
export const DEFAULT_SYSTEM = -1;

/** The field CD, after the id, CP, x, y and z. */
export const DISPLACEMENT_SYSTEM = 5;

export interface Nodes {
  readonly points: Points;
  readonly lookup: IdLookup;
}

export class Grids {
  count = 0;
  defaultSystem = 0;
  readonly #nodes: NodeCollector;
  /** The first node of each run in one system, and that system. */
  readonly #runStarts = new IntList();
  readonly #runSystems = new IntList();
  #system: number | undefined;

  constructor(capacity: number) {
    this.#nodes = new NodeCollector(capacity);
  }

  take(card: Card): void {
    const id = card.integer(0, "the id");
    const system = card.integer(1, "the coordinate system", DEFAULT_SYSTEM);
    if (system < 0 && card.kindOf(1) !== BLANK) {
      throw new CardFault(`this GRID is in ${undefinedSystem(system)}`);
    }
    this.add(id, system, card.real(2, "x"), card.real(3, "y"), card.real(4, "z"));
    if (card.hasLabel && card.length < DISPLACEMENT_SYSTEM) {
      throw new CardFault("this GRID ends in a label, but its continuation does not follow it");
    }
    // A z that is too wide spills over into CD, which is a system's id, or -1 for a fluid.
    const next = card.real(DISPLACEMENT_SYSTEM, "CD");
    if (!Number.isInteger(next) || next < -1 || next >= 1e8) {
      throw new CardFault(
        `expected a system's id after the z of this GRID, found ${next}; ${LAYOUT_HINT}`,
      );
    }
  }

  add(id: number, system: number, x: number, y: number, z: number): void {
    this.#nodes.add(id, x, y, z);
    if (system !== this.#system) {
      this.#runStarts.push(this.count);
      this.#runSystems.push(this.#system = system);
    }
    this.count++;
  }

  /** In global coordinates. */
  finish(systems: Systems, { report }: ReadContext): Nodes {
    const { points, lookup } = this.#nodes.finish();
    const moved = this.#makeGlobal({ points, lookup }, systems);
    if (moved > 0) {
      const message = `${
        counted(moved, "node")
      } in local coordinate systems got global coordinates`;
      report.note("nodes.systems", moved, message);
    }
    if (!points.ids || lookup.repeated === undefined) return { points, lookup };
    const from = firstOfEach(points.xyz, points.ids, lookup);
    const repeats = this.count - from.length;
    report.note("nodes.repeated", repeats, `took ${counted(repeats, "repeated GRID card")} once`);
    const ids = gatherRows(points.ids, 1, from);
    return {
      points: { xyz: gatherRows(points.xyz, 3, from), ids },
      lookup: new IdLookup("node", ids, ids.length),
    };
  }

  #makeGlobal({ points: { xyz }, lookup }: Nodes, systems: Systems): number {
    const starts = this.#runStarts.toArray();
    const ids = this.#runSystems.toArray().map((id) =>
      id === DEFAULT_SYSTEM ? this.defaultSystem : id
    );
    const nodeAt = (id: number): LocalPoint | undefined => {
      const node = lookup.indexOf(id);
      return node < 0 ? undefined : [ids[lowerBound(starts, node + 1) - 1], pointAt(xyz, node)];
    };
    // A system may rest on nodes, so none moves until all are known.
    const resolved = Array.from(ids, (id, run) => {
      const system = systems.resolve(id, nodeAt);
      if (system) return system;
      throw new LateFault("grid", starts[run], `this GRID is in ${undefinedSystem(id)}`);
    });
    let moved = 0;
    resolved.forEach((system, run) => {
      if (ids[run] === 0) return;
      const end = starts[run + 1] ?? this.count;
      for (let node = starts[run]; node < end; node++, moved++) makeGlobal(system, xyz, 3 * node);
    });
    return moved;
  }
}

/** Nastran allows a card twice, as where two includes share nodes, if both say the same. */
function firstOfEach(xyz: Float64Array, ids: Ids, lookup: IdLookup): Int32Array {
  const firsts = new IntList(ids.length);
  ids.forEach((id, node) => {
    const first = lookup.indexOf(id);
    if (first === node) firsts.push(node);
    else if ([0, 1, 2].some((axis) => xyz[3 * first + axis] !== xyz[3 * node + axis])) {
      throw new LateFault("grid", node, `the node ${id} has another GRID above, at another place`);
    }
  });
  return firsts.toArray();
}
