/** Every fault and warning that `check` knows, in words, and the list that collects them. */

import { counted } from "../../io/wording.ts";
import { blockFinder, topDimension } from "../../mesh/blocks.ts";
import { dimensionOf } from "../../mesh/cell_types.ts";
import { freshName } from "../../mesh/groups.ts";
import { positionOf, toMembers } from "../../mesh/members.ts";
import type { Group, Mesh } from "../../mesh/model.ts";
import type { SpottedFinding, Spotter } from "../spots.ts";
import type { QualityLimits } from "./limits.ts";

/** `side` is what bounds a cell of this mesh: a face, or an edge. */
type Wording = (count: number, side: string, limits: QualityLimits) => string;

const WORDINGS = {
  "nodes.nonfinite": (n) => `${counted(n, "node")} with a coordinate that is not finite`,
  "cells.inverted": (n, side) =>
    counted(n, "inverted cell") +
    (side === "edge" ? ", running against the others in the plane" : ""),
  "cells.degenerate": (n) => `${counted(n, "degenerate cell")}, of no size`,
  "cells.collapsed": (n) => `${counted(n, "degenerate cell")} with an edge of no length`,
  "cells.duplicate": (n) => `${counted(n, "duplicate cell")}, on the nodes of an earlier one`,
  "faces.overshared": (n, side) => `${counted(n, side)} shared by more than two cells`,
  "faces.unattached": (n, side) => `${counted(n, `boundary ${side}`)} on no cell`,
  "faces.untagged": (n, side) => `${counted(n, `outer ${side}`)} in no group`,
  "cells.tangled": (n) =>
    `${counted(n, "curved cell")} folded over by the nodes between the corners`,
  "faces.turned": (n, side) =>
    `${counted(n, side)} turned against a cell, whose centre lies outside`,
  "quality.scaledJacobian": (n, _, limits) =>
    `${counted(n, "cell")} with a scaled Jacobian below ${limits.scaledJacobian}`,
  "quality.aspectRatio": (n, _, limits) =>
    `${counted(n, "cell")} with an aspect ratio over ${limits.aspectRatio}`,
  "quality.nonOrthogonality": (n, side, limits) =>
    `${counted(n, side)} with a non-orthogonality over ${limits.nonOrthogonality} degrees`,
  "quality.skewness": (n, side, limits) =>
    `${counted(n, side)} with a skewness over ${limits.skewness}`,
  "cells.concave": (n) => `${counted(n, "cell")} with a corner folded inward`,
  "cells.clockwise": (n) => `${counted(n, "cell")} running clockwise, which some solvers refuse`,
  "cells.disconnected": (n, side) => `${counted(n, "region")} that share no ${side}`,
  "nodes.unused": (n) => `${counted(n, "node")} in no cell`,
  "nodes.coincident": (n) => `${counted(n, "node")} at the place of another`,
} satisfies Record<string, Wording>;

export type Code = keyof typeof WORDINGS;

export class FindingList {
  readonly faults: SpottedFinding[] = [];
  readonly warnings: SpottedFinding[] = [];
  readonly #spotter: Spotter;
  readonly #badCells = new Map<Code, Int32Array>();

  constructor(spotter: Spotter, readonly limits: QualityLimits) {
    this.#spotter = spotter;
  }

  /** `where` has the nodes or cells at fault, ascending. Nothing is added for a count of 0. */
  fault(code: Code, where: Int32Array, count: number = where.length): void {
    if (count === 0) return;
    this.faults.push(this.#finding(code, where, count));
    if (!code.startsWith("nodes.")) this.#badCells.set(code, where);
  }

  warn(code: Code, where: Int32Array, count: number = where.length): void {
    if (count > 0) this.warnings.push(this.#finding(code, where, count));
  }

  /** Leaves out the cells that have a fault already, which is then the cause. */
  withoutFaulty(cells: Int32Array): Int32Array {
    const faulty = [...this.#badCells.values()];
    return cells.filter((cell) => faulty.every((set) => positionOf(set, cell) < 0));
  }

  /** The mesh with a part for the cells of each fault, such as `bad_inverted`. */
  withBadGroups(): Mesh {
    const { mesh } = this.#spotter;
    const taken = new Set(mesh.groups.map(({ name }) => name));
    const blockOf = blockFinder(mesh);
    const groups = [...this.#badCells].flatMap(([code, cells]) =>
      ([3, 2, 1, 0] as const).flatMap((dimension): Group[] => {
        const own = cells.filter((cell) => dimensionOf(blockOf(cell).block.type) === dimension);
        const name = freshName(`bad_${code.split(".")[1]}`, taken);
        if (own.length === 0) return [];
        return [{ name, role: "part", on: "cell", dimension, members: toMembers(own) }];
      })
    );
    return { ...mesh, groups: [...mesh.groups, ...groups] };
  }

  #finding(code: Code, where: Int32Array, count: number): SpottedFinding {
    const side = ["node", "node", "edge", "face"][topDimension(this.#spotter.mesh)];
    const examples = this.#spotter.examples(code.startsWith("nodes.") ? "node" : "cell", where);
    return { code, count, message: WORDINGS[code](count, side, this.limits), examples };
  }
}
