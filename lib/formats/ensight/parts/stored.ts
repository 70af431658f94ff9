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
export interface Selection extends Pick<ReadContext, "report" | "warn"> {
  /** The numbers of the only parts wanted. */
  readonly parts?: ReadonlySet<number>;
  readonly nodesOnly?: boolean;
}

/** The values of one step of a variable, as its sections arrive. */
export class ValueTable {
  readonly #data: Float64Array;
  readonly #covered = new Map<number, Range>();

  constructor(readonly rows: number, readonly width: number, scratch?: ScratchBuffer) {
    this.#data = borrow(rows * width, scratch);
  }

  /** Some of the components. A complex variable's come from two files. */
  columns(first: number, count: number): TableColumns {
    const cover = (rows: Range): void => {
      if (sizeOf(rows) === 0 || this.#covered.has(rows.start)) return;
      this.#covered.set(rows.start, rows);
      this.#data.fill(NaN, rows.start * this.width, rows.end * this.width);
    };
    return { data: this.#data, width: this.width, first, count, cover };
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

/** Gives the sections of a part's elements as a variable file names them. A type may repeat. */
export function sectionFinder({ elements }: StoredPart): (keyword: string) => Section | undefined {
  const waiting = [...elements];
  return (keyword) => {
    const index = waiting.findIndex((section) => section.keyword === keyword);
    return index < 0 ? undefined : waiting.splice(index, 1)[0];
  };
}

export async function storedPart(
  records: RecordReader,
  { parts }: Geometry,
  number: number,
): Promise<StoredPart> {
  const part = parts.get(number);
  if (part) return part;
  throw await records.errorAtKeyword(`the geometry has no part ${number}`);
}
