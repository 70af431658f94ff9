import { cellCount } from "./blocks.ts";
import { marksOf } from "./groups.ts";
import { maskOf } from "./members.ts";
import type { Mesh } from "./model.ts";

/** One byte a cell: 1 where it has a mark of one of these names. */
export function markedCells(mesh: Mesh, names: readonly string[]): Uint8Array {
  const marks = names.flatMap((name) => marksOf(mesh, name)).filter(({ on }) => on === "cell");
  return maskOf(marks.map(({ members }) => members), cellCount(mesh));
}
