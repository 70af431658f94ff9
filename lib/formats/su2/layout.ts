/** What the reader and the writer of SU2 agree on. */

import { cellInfo } from "../../mesh/cell_types.ts";
import type { Extra, FixedCellType } from "../../mesh/model.ts";
import { boxGeometry } from "./ffd.ts";

export const FORMAT = "su2";

export interface CellKind {
  readonly code: number;
  readonly type: FixedCellType;
  readonly dimension: number;
  /** From SU2's order of nodes to ours, and back. */
  readonly order: readonly number[];
}

function kind(code: number, type: FixedCellType, order?: readonly number[]): CellKind {
  const { dimension, corners } = cellInfo(type);
  return { code, type, dimension, order: order ?? corners.map((_, k) => k) };
}

export const CELL_KINDS: readonly CellKind[] = [
  kind(3, "line2"),
  kind(5, "triangle3"),
  kind(9, "quad4"),
  kind(10, "tetra4"),
  kind(12, "hexa8"),
  kind(13, "wedge6", [0, 2, 1, 3, 5, 4]),
  kind(14, "pyramid5"),
];

/** The name of the markers that pair nodes in old periodic and partitioned files. */
export const HALO_MARKER = "SEND_RECEIVE";

/** Lines that only SU2 understands, and where they go in a zone, which counts from 0. */
export interface Passage {
  readonly zone: number;
  readonly place: "start" | "end";
  readonly text: string;
}

export function passageExtra(name: string, passage: Passage, dimension: number): Extra {
  const extra = { format: FORMAT, name, value: passage };
  if (passage.place === "start") return extra;
  // What ends a zone describes deformation boxes, with the indices of the nodes in them.
  return { ...extra, indexed: true, ...boxGeometry(passage.text, dimension) };
}
