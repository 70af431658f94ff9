/** The vertices or cells that a keyword counts through, and where they are in the mesh. */

import { isFixed, nodeCount, type PlacedBlock, placedBlocks } from "../../mesh/blocks.ts";
import { cellInfo } from "../../mesh/cell_types.ts";
import { clipMembers, forEachMember, lowerBound, sizeOf } from "../../mesh/members.ts";
import type { CellBlock, Members, Mesh, Range } from "../../mesh/model.ts";
import { IntList } from "../../mesh/util/int_list.ts";
import type { Subject } from "./keywords.ts";

function orderOf(block: CellBlock): number {
  return isFixed(block) ? cellInfo(block.type).order : 1;
}

function belongsTo(block: CellBlock, subject: Subject): boolean {
  return block.type === subject || (isFixed(block) && cellInfo(block.type).shape === subject);
}

/** The cells of a shape are counted by their order, so the linear ones come first. */
export class Entities {
  readonly blocks: readonly PlacedBlock[];
  /** The nodes or cells, in the order of counting. */
  readonly ranges: readonly Range[];
  readonly count: number;
  readonly #ends: number[];

  constructor(mesh: Mesh, readonly subject: Subject) {
    this.blocks = placedBlocks(mesh).filter(({ block }) => belongsTo(block, subject))
      .sort((a, b) => orderOf(a.block) - orderOf(b.block));
    this.ranges = subject === "vertex" ? [{ start: 0, end: nodeCount(mesh) }] : this.blocks;
    let count = 0;
    this.#ends = this.ranges.map((range) => count += sizeOf(range));
    this.count = count;
  }

  /** The node or cell that an entity is. Both count from 0. */
  indexOf(entity: number): number {
    const run = lowerBound(this.#ends, entity + 1);
    return this.ranges[run].end - (this.#ends[run] - entity);
  }

  /** The entities among these nodes or cells, counted from 0. */
  among(members: Members): Int32Array {
    const found = new IntList();
    this.ranges.forEach((range, run) => {
      const shift = this.#ends[run] - range.end;
      forEachMember(clipMembers(members, range), (member) => found.push(member + shift));
    });
    return found.toArray();
  }
}
