/** The part of `connect` that avoids a copy of all cells and nodes, for a mesh that has no other user. */

import { withNodes } from "../../mesh/blocks.ts";
import { isAscending, lowerBound, NO_MEMBERS } from "../../mesh/members.ts";
import type { CellBlock, Mesh, Range } from "../../mesh/model.ts";
import { relabelledGrid } from "../../mesh/structured.ts";
import { IntList } from "../../mesh/util/int_list.ts";
import { addToList } from "../../mesh/util/list_map.ts";
import { inShortCalls } from "../../mesh/util/short_calls.ts";
import type { Renumbering } from "../core/index_map.ts";

/** Short calls are compiled sooner than one long loop is. */
const NODES_A_CALL = 8192;

/** Frames share cells, and values at cells' nodes look at them lazily. */
export function canOverwrite({ frames, fields }: Mesh): boolean {
  return !frames && !fields.some(({ on }) => on === "cell-node");
}

/** Joins nodes in the arrays that the mesh has, in a way that can be undone. */
export class Overwritten {
  readonly blocks: CellBlock[];
  /** The coordinates of the joined nodes, if they could take the place of the others. */
  readonly xyz: Float64Array | undefined;
  readonly #joining: Required<Renumbering>;
  /** The overwritten runs that had nodes of one piece alone, which its new nodes lead back to. */
  readonly #runs = new Map<Range, Int32Array[]>();
  /** The other runs, each with a copy of what it had. */
  readonly #copies: [run: Int32Array, copy: Int32Array][] = [];
  readonly #allXyz: Float64Array;
  /** Where a node that merged had -0, which is all that equal coordinates can differ by. */
  readonly #negativeZeros = new IntList();

  constructor(
    { blocks, nodes: { xyz }, motion, pieces = [] }: Mesh,
    joining: Required<Renumbering>,
  ) {
    const { from, to } = this.#joining = joining;
    let distinct: Range[] | undefined, ends: number[] | undefined;
    this.blocks = blocks.map((block) => {
      const made = relabelledGrid(block, to);
      if (made) return made;
      const { nodes } = block;
      distinct ??= distinctPieces(pieces, joining);
      ends ??= distinct.map(({ end }) => end);
      for (let at = 0; at < nodes.length; at += NODES_A_CALL) {
        const piece = distinct[lowerBound(ends, nodes[at] + 1)] ?? NO_MEMBERS;
        this.#overwrite(nodes.subarray(at, at + NODES_A_CALL), piece);
      }
      return withNodes(block, nodes);
    });
    this.#allXyz = xyz;
    if (motion || !isAscending(from)) return;
    inShortCalls(to.length, 1, (start, end) => closeUp(xyz, start, end, from, this.#negativeZeros));
    this.xyz = xyz.subarray(0, 3 * from.length);
  }

  /** Only for nodes that were each joined to an earlier one with equal coordinates. */
  undo(): void {
    const { from, to } = this.#joining;
    const origins = new Int32Array(from.length);
    for (const [{ start, end }, runs] of this.#runs) {
      for (let node = start; node < end; node++) origins[to[node]] = node;
      for (const run of runs) relabelWithin(run, origins, 0, origins.length);
    }
    for (const [run, copy] of this.#copies) run.set(copy);
    if (!this.xyz) return;
    const xyz = this.#allXyz;
    for (let node = to.length - 1; node >= 0; node--) {
      // Adding -0 changes nothing, and adding 0 makes a zero positive.
      const zero = from[to[node]] === node ? -0 : 0;
      for (let axis = 0; axis < 3; axis++) xyz[3 * node + axis] = xyz[3 * to[node] + axis] + zero;
    }
    for (const at of this.#negativeZeros.toArray()) xyz[at] = -0;
  }

  #overwrite(run: Int32Array, piece: Range): void {
    const { to } = this.#joining;
    const done = relabelWithin(run, to, piece.start | 0, piece.end | 0);
    addToList(this.#runs, piece, run.subarray(0, done));
    if (done === run.length) return;
    const rest = run.subarray(done);
    this.#copies.push([rest, rest.slice()]);
    relabelWithin(rest, to, 0, to.length);
  }
}

/** Moves the nodes that stay toward the start of `xyz`. */
function closeUp(
  xyz: Float64Array,
  start: number,
  end: number,
  from: Int32Array,
  negativeZeros: IntList,
): void {
  for (let node = start | 0, kept = lowerBound(from, start) | 0; node < end; node++) {
    if (kept < from.length && from[kept] === node) {
      const at = 3 * kept++;
      xyz[at] = xyz[3 * node];
      xyz[at + 1] = xyz[3 * node + 1];
      xyz[at + 2] = xyz[3 * node + 2];
      continue;
    }
    for (let at = 3 * node; at < 3 * node + 3; at++) {
      if (Object.is(xyz[at], -0)) negativeZeros.push(at);
    }
  }
}

/** The pieces of which no two nodes become one. */
function distinctPieces(pieces: readonly Range[], { from, to }: Required<Renumbering>): Range[] {
  // For each new node, the end of the last piece that had it.
  const seen = new Int32Array(from.length);
  return pieces.filter(({ start, end }) => {
    let repeats = 0;
    for (let at = start; at < end; at += NODES_A_CALL) {
      repeats += stamp(seen, to.subarray(at, Math.min(end, at + NODES_A_CALL)), end | 0);
    }
    return repeats === 0;
  });
}

/** Returns how many of these places had the value already. */
function stamp(table: Int32Array, places: Int32Array, value: number): number {
  let count = 0;
  for (let i = 0; i < places.length; i++) {
    count += +(table[places[i]] === value);
    table[places[i]] = value;
  }
  return count;
}

/** Stops at a node that is not from `start` to `end`, and returns how far it got. */
function relabelWithin(nodes: Int32Array, to: Int32Array, start: number, end: number): number {
  let at = 0;
  for (; at < nodes.length; at++) {
    const node = nodes[at];
    if (node < start || node >= end) break;
    nodes[at] = to[node];
  }
  return at;
}
