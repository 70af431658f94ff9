/** How a geometry file arranges its parts, which each of its variable files follows. */

import type { ReadContext } from "../../../codec/format.ts";
import { gatherRows } from "../../../mesh/blocks.ts";
import { borrow } from "../../../mesh/fields.ts";
import { listMembers, sizeOf, unionOf } from "../../../mesh/members.ts";
import type { Mesh, Range, ScratchBuffer, Values } from "../../../mesh/model.ts";
import type { Columns } from "../../_shared/records/columns.ts";
import type { RecordReader } from "../../_shared/records/reader.ts";

/** A part's nodes, or its elements of one type. */
export interface Section {
  /** `coordinates`, `block`, or an element type. */
  readonly keyword: string;
  readonly count: number;
  /** Its nodes or cells in the mesh; absent if they were not loaded. */
  readonly rows?: Range;
  /** In Gold: where its ids start, if the file has them, and then its coordinates or node numbers. */
  readonly offset?: number;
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
  /** Reads it again with all parts, where some were left out that are still to be checked. */
  readonly whole?: () => Promise<Geometry>;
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
  /** A file gave a section again that was passed over, so `hasReplaced` cannot tell. */
  passedOverTwice = false;

  constructor(
    readonly rows: number,
    readonly width: number,
    scratch?: ScratchBuffer,
    readonly wanted?: Uint8Array,
  ) {
    this.#data = borrow(rows * width, scratch);
  }

  /** Some of the components. A complex variable's come from two files. */
  columns(first: number, count: number): TableColumns {
    const given = new Set<number>();
    const passed = new Set<Section>();
    const cover = (rows: Range, isFilled = false): void => {
      if (sizeOf(rows) === 0) return;
      const [start, end] = [rows.start * this.width, rows.end * this.width];
      if (given.has(start)) this.#replaced.push({ start, values: this.#data.slice(start, end) });
      given.add(start);
      if (this.#covered.has(rows.start)) return;
      this.#covered.set(rows.start, rows);
      if (!isFilled || count < this.width) this.#data.fill(NaN, start, end);
    };
    const rowsFor = (section: Section, { scanner }: RecordReader): Range | undefined => {
      const { rows } = section;
      // Any bytes are a binary number, but only parsing finds a fault in text.
      if (rows && (scanner || this.#isWanted(rows))) return rows;
      if (rows) this.#covered.set(rows.start, rows);
      this.passedOverTwice ||= passed.has(section);
      passed.add(section);
    };
    return { data: this.#data, width: this.width, first, count, cover, rowsFor };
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

  #isWanted({ start, end }: Range): boolean {
    return start === end || (this.wanted?.subarray(start, end).includes(1) ?? true);
  }
}

export interface TableColumns extends Columns {
  /** Where a section's values go; undefined if they are to be passed over. */
  rowsFor(section: Section, records: RecordReader): Range | undefined;
  /** Says that the variable has these rows, which are undefined unless all are about to be filled. */
  cover(rows: Range, isFilled?: boolean): void;
}
