/** What the reader and the writer of SU2 agree on. */

import { type Element, element, elementFinder } from "../../codec/kit/elements.ts";
import type { CellType, Extra } from "../../mesh/model.ts";
import { boxGeometry } from "./ffd.ts";

export const FORMAT = "su2";

export const CELL_KINDS: readonly Element[] = [
  element(3, "line2"),
  element(5, "triangle3"),
  element(9, "quad4"),
  element(10, "tetra4"),
  element(12, "hexa8"),
  element(13, "wedge6", "0 2 1 3 5 4"),
  element(14, "pyramid5"),
];

export const elementOfType: (type: CellType) => Element = elementFinder(CELL_KINDS);

/** The name of the markers that pair nodes in old periodic and partitioned files. */
export const HALO_MARKER = "SEND_RECEIVE";

/** Lines that only SU2 understands, and where they go in a zone, which counts from 0. */
export interface KeptText {
  readonly zone: number;
  readonly place: "start" | "end";
  readonly text: string;
}

/** Tells the writer that the markers were made for SU2. */
export const READ_FROM_SU2: Extra = { format: FORMAT, name: "SU2's markers", incidental: true };

export function keptTextExtra(name: string, kept: KeptText, dimension: number): Extra {
  const extra = { format: FORMAT, name, value: kept };
  if (kept.place === "start") return extra;
  // What ends a zone describes deformation boxes, with the indices of the nodes in them.
  return { ...extra, indexed: true, ...boxGeometry(kept.text, dimension) };
}
