/** Says where something is, in words that lead an engineer to it: a file's number and a place. */

import type { Finding } from "../codec/report.ts";
import { blockFinder, cellNodes, nodeCount } from "../mesh/blocks.ts";
import { meanOf, pointAt } from "../mesh/geometry/vectors.ts";
import { extendIds } from "../mesh/ids.ts";
import type { CellType, Ids, Mesh } from "../mesh/model.ts";
import { connect } from "../ops/connect/mod.ts";
import type { Reporter } from "../ops/core/reporter.ts";

/** A node, or a cell by its type. */
export interface Spot {
  readonly what: CellType | "node";
  /** The file's own id, or else the position in the mesh, from 1. */
  readonly id: number;
  /** The node, or the mean of the cell's nodes. */
  readonly at: readonly number[];
  /** What is there, as in "moved by 0.01". */
  readonly detail?: string;
}

/** Something found in a mesh, with the first few places that have it. */
export interface SpottedFinding extends Finding {
  readonly examples: readonly Spot[];
}

export const MOST_EXAMPLES = 5;

/** A few digits, with an exponent in place of a long run of zeros. */
export function shortNumber(value: number, digits = 6): string {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size >= 1e7 || (size > 0 && size < 1e-4) ? rounded.toExponential() : String(rounded);
}

export function placeText(at: readonly number[]): string {
  return `(${at.map((value) => shortNumber(value)).join(", ")})`;
}

/** "tetra4 17 at (0.5, 0, 1)". */
function spotText({ what, id, at, detail }: Spot): string {
  return `${what} ${id} at ${placeText(at)}${detail ? `: ${detail}` : ""}`;
}

/** A finding's own line, and one for each of its examples. */
export function findingLines(label: string, { message, code, examples }: SpottedFinding): string[] {
  return [`${label}: ${message} [${code}]`, ...examples.map((spot) => `    ${spotText(spot)}`)];
}

/** A mesh whose nodes and cells can be pointed at. */
export class Spotter {
  readonly #nodeIds: Ids | undefined;

  constructor(readonly mesh: Mesh, nodeIds: Ids | undefined = mesh.nodes.ids) {
    this.#nodeIds = nodeIds;
  }

  /** Joins the mesh's pieces. Nodes are still known by the numbers that they had before. */
  static connected(mesh: Mesh, reporter: Reporter): Spotter {
    const { xyz, ids } = mesh.nodes;
    if (!mesh.pieces || ids) return new Spotter(connect(mesh, reporter));
    const numbered = { ...mesh, nodes: { xyz, ids: extendIds(undefined, nodeCount(mesh), 1) } };
    const joined = connect(numbered, reporter);
    return new Spotter({ ...joined, nodes: { xyz: joined.nodes.xyz } }, joined.nodes.ids);
  }

  node(node: number): Spot {
    const at = pointAt(this.mesh.nodes.xyz, node);
    return { what: "node", id: this.#nodeIds?.[node] ?? node + 1, at };
  }

  cell(cell: number): Spot {
    const { block, start } = blockFinder(this.mesh)(cell);
    const at = meanOf(this.mesh.nodes.xyz, cellNodes(block, cell - start));
    return { what: block.type, id: block.ids?.[cell - start] ?? cell + 1, at };
  }

  examples(on: "node" | "cell", indices: Int32Array): Spot[] {
    return Array.from(indices.subarray(0, MOST_EXAMPLES), (index) => this[on](index));
  }
}
