/** How a geometry file arranges its parts, which each of its variable files follows. */

import type { ReadContext } from "../../../codec/format.ts";
import { gatherRows } from "../../../mesh/blocks.ts";
import { borrow } from "../../../mesh/fields.ts";
import { listMembers, sizeOf, unionOf } from "../../../mesh/members.ts";
import type { Mesh, Range, ScratchBuffer, Values } from "../../../mesh/model.ts";
import type { Columns } from "../../_shared/records/columns.ts";

/** A part's nodes, or its elements of one type. */
export interface Section {
  /** `coordinates`, `block`, or an element type. */
  readonly keyword: string;
  readonly count: number;
  /** Its nodes or cells in the mesh; absent if they were not loaded. */
  readonly rows?: Range;
}

export interface StoredPart {
  readonly number: number;
  readonly name: string;
  /** Absent for the unstructured parts of EnSight6, which share theirs. */
  readonly nodes?: Section;
  readonly elements: readonly Section[];
}

export interface Geometry {
  readonly mesh: Mesh;
  readonly parts: ReadonlyMap<number, StoredPart>;
  /** The nodes that come before the parts, in EnSight6. */
  readonly sharedNodes?: Section;
  /** What must wait until the mesh has its fields, since it renumbers nodes or cells. */
  readonly finish?: (mesh: Mesh) => Mesh;
}

/** What to load of a geometry file. */
export interface Selection extends Pick<ReadContext, "report" | "unread"> {
  /** The numbers of the only parts wanted. */
  readonly parts?: ReadonlySet<number>;
  readonly nodesOnly?: boolean;
  /** The geometry of the step before, for a part that leaves out what has not changed. */
  readonly earlier?: () => Promise<Geometry>;
}

/** The values of one step of a variable, as its sections arrive. */
export class ValueTable {
  readonly #data: Float64Array;
  readonly #covered = new Map<number, Range>();
  /** The earlier values of each section that a file gives again. */
  readonly #replaced: { start: number; values: Float64Array }[] = [];

  constructor(readonly rows: number, readonly width: number, scratch?: ScratchBuffer) {
    this.#data = borrow(rows * width, scratch);
  }

  /** Some of the components. A complex variable's come from two files. */
  columns(first: number, count: number): TableColumns {
    const given = new Set<number>();
    const cover = (rows: Range): void => {
      if (sizeOf(rows) === 0) return;
      const [start, end] = [rows.start * this.width, rows.end * this.width];
      if (given.has(start)) this.#replaced.push({ start, values: this.#data.slice(start, end) });
      given.add(start);
      if (this.#covered.has(rows.start)) return;
      this.#covered.set(rows.start, rows);
      this.#data.fill(NaN, start, end);
    };
    return { data: this.#data, width: this.width, first, count, cover };
  }

  /** Whether values gave way to different ones, where a file lists a part twice. */
  hasReplaced(): boolean {
    return this.#replaced.some(({ start, values }) =>
      values.some((value, i) => !Number.isNaN(value) && value !== this.#data[start + i])
    );
  }

  finish(): Values {
    const at = unionOf([...this.#covered.values()]);
    if (sizeOf(at) === this.rows) return { data: this.#data };
    return { data: gatherRows(this.#data, this.width, listMembers(at)), at };
  }
}

export interface TableColumns extends Columns {
  /** Says that the variable has these rows, which are undefined until they are filled. */
  cover(rows: Range): void;
}
