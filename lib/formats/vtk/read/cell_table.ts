/** Cells as both syntaxes list them. */

import type { InputError } from "../../../io/errors.ts";
import { withThousands } from "../../../io/wording.ts";
import { POLY_LINE, POLY_VERTEX, POLYGON, TRIANGLE_STRIP } from "../cell_codes.ts";
import type { StoredArray } from "./stored.ts";

export interface NodeLists {
  /** Where each list ends in `nodes`. */
  readonly ends: Int32Array;
  readonly nodes: Int32Array;
  /** An error at one of the lists. */
  error(reason: string, list: number): Promise<InputError>;
}

export interface CellTable extends NodeLists {
  readonly codes: Int32Array;
  /** The faces of a polyhedron. Without this, its list is a stream of faces. */
  readonly facesOf?: (cell: number) => Int32Array[];
}

export function startOf(ends: Int32Array, list: number): number {
  return list === 0 ? 0 : ends[list - 1];
}

/** Checks that offsets never go back, and returns the last. */
export async function lastEnd(ends: Int32Array, array: StoredArray): Promise<number> {
  const list = firstFalling(ends), last = startOf(ends, list);
  if (list === ends.length) return last;
  const reason = `expected an offset of at least ${withThousands(last)}, found ${
    withThousands(ends[list])
  }`;
  throw await array.error(reason, list);
}

function firstFalling(ends: Int32Array): number {
  let list = 0;
  for (let last = 0; list < ends.length && ends[list] >= last; list++) last = ends[list];
  return list;
}

export function nodeLists(ends: Int32Array, nodes: Int32Array, array: StoredArray): NodeLists {
  return { ends, nodes, error: (reason, list) => array.error(reason, startOf(ends, list)) };
}

const LINE = 3, VERTEX = 1, TRIANGLE = 5, QUAD = 9;

/** The four kinds of cells of polydata, in the order of its cell data: the code for each length. */
const POLYDATA_CODES: readonly ((size: number) => number)[] = [
  (size) => size === 1 ? VERTEX : POLY_VERTEX,
  (size) => size === 2 ? LINE : POLY_LINE,
  (size) => size === 3 ? TRIANGLE : size === 4 ? QUAD : POLYGON,
  () => TRIANGLE_STRIP,
];

export function polydataTable(lists: NodeLists, kind: number): CellTable {
  const { ends } = lists;
  const codeOf = POLYDATA_CODES[kind];
  const codes = new Int32Array(ends.length);
  for (let cell = 0; cell < ends.length; cell++) {
    codes[cell] = codeOf(ends[cell] - startOf(ends, cell));
  }
  return { ...lists, codes };
}
