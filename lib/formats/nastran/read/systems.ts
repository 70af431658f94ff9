/** Coordinate systems, which may rest on one another and on nodes, in any order. */

import {
  type CoordinateSystem,
  GLOBAL_SYSTEM,
  globalPoint,
  type SystemKind,
  systemThrough,
} from "../../../codec/kit/coordinate_systems.ts";
import type { Triple } from "../../../mesh/geometry/vectors.ts";
import { BLANK, type Card } from "./card.ts";
import { LateFault } from "./late_fault.ts";

const KINDS: Readonly<Record<string, SystemKind>> = {
  R: "rectangular",
  C: "cylindrical",
  S: "spherical",
};

const DEEPEST = 1000;

/** A point, and the id of the system that it is in. */
export type LocalPoint = readonly [system: number, point: Triple];

interface Definition {
  readonly kind: SystemKind;
  /** The origin, a point on z and one in the zx plane; each may be a node's id. */
  readonly points: readonly (LocalPoint | number)[];
  /** The place of its card among those of systems. */
  readonly index: number;
}

export class Systems {
  /** Cards so far. */
  count = 0;
  readonly #definitions = new Map<number, Definition>();
  /** Definitions that contradict an earlier one. */
  readonly #rivals = new Map<number, Definition>();
  readonly #resolved = new Map<number, CoordinateSystem>([[0, GLOBAL_SYSTEM]]);
  readonly #open = new Set<number>();

  take(card: Card): void {
    const kind = KINDS[card.name[5]], index = this.count++;
    const three = <T>(make: (i: number) => T): T[] => [0, 1, 2].map(make);
    if (card.name[4] === "2") {
      const system = card.integer(1, "the system of its points", 0);
      const points = three((i): LocalPoint => [
        system,
        three((axis) => card.real(2 + 3 * i + axis, "a coordinate")),
      ]);
      return this.#define(card.integer(0, "the id"), { kind, points, index });
    }
    for (const first of card.kindOf(4) === BLANK ? [0] : [0, 4]) {
      const points = three((i) => card.integer(first + 1 + i, "a node"));
      this.#define(card.integer(first, "the id"), { kind, points, index });
    }
  }

  /** Undefined if no card defines it. A system that nothing uses is never checked. */
  resolve(
    id: number,
    nodeAt: (id: number) => LocalPoint | undefined,
  ): CoordinateSystem | undefined {
    const definition = this.#definitions.get(id);
    if (!definition || this.#resolved.has(id)) return this.#resolved.get(id);
    const fault = (reason: string, { index } = definition): LateFault =>
      new LateFault("system", index, `the coordinate system ${id} ${reason}`);
    if (this.#rivals.has(id)) throw fault("has another definition above", this.#rivals.get(id));
    if (this.#open.has(id)) throw fault("is defined by way of itself");
    if (this.#open.size >= DEEPEST) throw fault(`is nested more than ${DEEPEST} deep`);
    this.#open.add(id);
    const points = definition.points.map((given) => {
      const local = typeof given === "number" ? nodeAt(given) : given;
      if (!local) throw fault(`rests on the node ${given}, which has no GRID`);
      const parent = this.resolve(local[0], nodeAt);
      if (!parent) throw fault(`rests on ${undefinedSystem(local[0])}`);
      return globalPoint(parent, local[1]);
    });
    this.#open.delete(id);
    const system = systemThrough(definition.kind, "z", points);
    if (!system) throw fault("has its three points on a line");
    this.#resolved.set(id, system);
    return system;
  }

  #define(id: number, definition: Definition): void {
    const earlier = this.#definitions.get(id);
    const text = ({ kind, points }: Definition): string => `${kind} ${points}`;
    if (!earlier) this.#definitions.set(id, definition);
    else if (text(earlier) !== text(definition)) this.#rivals.set(id, definition);
  }
}

export function undefinedSystem(id: number): string {
  return `the system ${id}, which no CORD1 or CORD2 card defines`;
}
