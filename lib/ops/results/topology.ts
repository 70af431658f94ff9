/** How the cells of a mesh touch, which holds wherever its nodes move. Each part is made on demand. */

import {
  cellCount,
  isFixed,
  nodeCount,
  nodeOffset,
  placedBlocks,
  topDimension,
} from "../../mesh/blocks.ts";
import { cellInfo, dimensionOf } from "../../mesh/cell_types.ts";
import { partsOf } from "../../mesh/groups.ts";
import { markedCells } from "../../mesh/marked_cells.ts";
import { forEachMember, sizeOf } from "../../mesh/members.ts";
import type { CellBlock, Members, Mesh } from "../../mesh/model.ts";
import { type FaceOwners, findOwners } from "../../mesh/topology/face_owners.ts";
import { IntList } from "../../mesh/util/int_list.ts";
import { inShortCalls } from "../../mesh/util/short_calls.ts";
import { connect } from "../connect/mod.ts";
import { SILENT } from "../core/reporter.ts";

/** List `i` has the items from `offsets[i]` to `offsets[i + 1]`. */
export interface Lists {
  readonly offsets: Int32Array;
  readonly items: Int32Array;
}

/** Pieces are joined for this alone: values stay on the nodes that have them. */
export class Topology {
  readonly top: number;
  readonly cellCount: number;
  /** 1 for ghost and blanked cells, which count for nothing. */
  readonly skipped: Uint8Array;
  #joined?: Mesh;
  #twins?: Int32Array;
  #corners?: Lists;
  #cellsAtNodes?: Lists;
  #owners?: FaceOwners;
  #ownerOf?: Int32Array;
  #zones?: Int32Array;

  constructor(readonly mesh: Mesh) {
    this.top = topDimension(mesh);
    this.cellCount = cellCount(mesh);
    this.skipped = markedCells(mesh, ["ghost", "blanked"]);
  }

  /** The members that are not skipped. */
  counted(members: Members): Int32Array {
    const list = new IntList(sizeOf(members));
    forEachMember(members, (cell) => this.skipped[cell] || list.push(cell));
    return list.toArray();
  }

  get joined(): Mesh {
    return this.#joined ??= connect(
      { ...this.mesh, fields: [], motion: undefined, frames: undefined },
      SILENT,
    );
  }

  /** For each node, the one that stands for all at its place. Absent if there are no pieces. */
  get twins(): Int32Array | undefined {
    if (this.#twins || !this.mesh.pieces) return this.#twins;
    const twins = new Int32Array(nodeCount(this.mesh)).map((_, node) => node);
    const firsts = new Int32Array(nodeCount(this.joined)).fill(-1);
    this.mesh.blocks.forEach(({ nodes }, block) => {
      const joined = this.joined.blocks[block].nodes;
      for (let at = 0; at < nodes.length; at++) {
        if (firsts[joined[at]] < 0) firsts[joined[at]] = nodes[at];
        twins[nodes[at]] = firsts[joined[at]];
      }
    });
    return this.#twins = twins;
  }

  /** The distinct corners of each cell, as `twins` has them. */
  get corners(): Lists {
    if (this.#corners) return this.#corners;
    const { mesh, twins } = this;
    const offsets = new Int32Array(this.cellCount + 1);
    const items = new Int32Array(mesh.blocks.reduce((sum, { nodes }) => sum + nodes.length, 0));
    const lastCell = new Int32Array(nodeCount(mesh)).fill(-1);
    for (const { block, start } of placedBlocks(mesh)) {
      inShortCalls(block.count, 1, (from, to) => {
        listCorners(block, start, from, to, twins, lastCell, { offsets, items });
      });
    }
    return this.#corners = { offsets, items };
  }

  /** The cells that have each node as a corner. */
  get cellsAtNodes(): Lists {
    return this.#cellsAtNodes ??= transpose(this.corners, nodeCount(this.mesh));
  }

  get owners(): FaceOwners {
    return this.#owners ??= findOwners(this.joined, Math.max(1, this.top));
  }

  /** For each cell, the highest cell that it is a side of, or -1. */
  get ownerOf(): Int32Array {
    if (this.#ownerOf) return this.#ownerOf;
    const ownerOf = new Int32Array(this.cellCount).fill(-1);
    const { faces, owner, neighbour } = this.owners;
    faces.forEach((face, i) => ownerOf[face] = this.skipped[owner[i]] ? neighbour[i] : owner[i]);
    return this.#ownerOf = ownerOf;
  }

  /**
   * A field may be smooth across cells of one zone: all the highest cells are zone 0, and each patch
   * is another. Skipped cells have -1.
   */
  get zones(): Int32Array {
    if (this.#zones) return this.#zones;
    const zones = new Int32Array(this.cellCount);
    for (const { block, start, end } of placedBlocks(this.mesh)) {
      zones.fill(this.top - dimensionOf(block.type), start, end);
    }
    partsOf(this.mesh).filter(({ dimension }) => dimension < this.top)
      .sort((a, b) => sizeOf(b.members) - sizeOf(a.members))
      .forEach(({ members }, i) => forEachMember(members, (cell) => zones[cell] = 4 + i));
    for (let cell = 0; cell < zones.length; cell++) if (this.skipped[cell]) zones[cell] = -1;
    return this.#zones = zones;
  }
}

function listCorners(
  block: CellBlock,
  start: number,
  from: number,
  to: number,
  twins: Int32Array | undefined,
  lastCell: Int32Array,
  { offsets, items }: Lists,
): void {
  const { nodes } = block, info = isFixed(block) ? cellInfo(block.type) : undefined;
  const width = info?.nodeCount ?? 0, cornerCount = info?.corners.length ?? 0;
  for (let index = from | 0, next = offsets[start + from]; index < to; index++) {
    const cell = start + index | 0,
      first = info ? Math.imul(width, index) : nodeOffset(block, index);
    const end = info ? first + cornerCount | 0 : nodeOffset(block, index + 1);
    for (let at = first; at < end; at++) {
      const node = twins ? twins[nodes[at]] : nodes[at];
      if (lastCell[node] !== cell) items[next++] = node;
      lastCell[node] = cell;
    }
    offsets[cell + 1] = next;
  }
}

function transpose({ offsets, items }: Lists, range: number): Lists {
  const total = offsets[offsets.length - 1];
  const [starts, holders] = [new Int32Array(range + 2), new Int32Array(total)];
  inShortCalls(total, 8, (from, to) => {
    for (let at = from | 0; at < to; at++) starts[items[at] + 2 | 0]++;
  });
  for (let item = 2; item < starts.length; item++) starts[item] += starts[item - 1];
  inShortCalls(offsets.length - 1, 1, (from, to) => {
    for (let list = from | 0, at = offsets[from]; list < to; list++) {
      for (const end = offsets[list + 1]; at < end; at++) {
        holders[starts[items[at] + 1 | 0]++] = list;
      }
    }
  });
  return { offsets: starts, items: holders };
}
