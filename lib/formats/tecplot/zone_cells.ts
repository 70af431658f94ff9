/** Makes cells of a zone's elements, faces or grid. */

import type { CollectedCells } from "../../mesh/cell_collector.ts";
import { isLeftHanded } from "../../mesh/grids.ts";
import type { FixedCellType, Mesh } from "../../mesh/model.ts";
import { structuredBlock } from "../../mesh/structured.ts";
import { collectTrueShapes } from "./collapsed.ts";
import type { Zone } from "./zone.ts";

/** With `mayOverwrite`, the blocks may hold the zone's own list of elements. */
export async function cellsOf(
  zone: Zone,
  { nodes: { xyz }, dimension }: Pick<Mesh, "nodes" | "dimension">,
  mayOverwrite: boolean,
): Promise<CollectedCells & { isMirrored?: boolean }> {
  const { size, elements, faces, cellCount: count } = zone.cells;
  if (count === 0) return { blocks: [] };
  if (size) {
    const grid = { size, firstNode: 0 };
    const isMirrored = isLeftHanded(xyz, grid, dimension);
    return { blocks: [structuredBlock(grid, { mirrored: isMirrored })], isMirrored };
  }
  if (faces) return (await import("./face_cells.ts")).cellsOfFaces(zone, faces, xyz);
  const type = zone.cells.type.cell as FixedCellType;
  return collectTrueShapes(type, elements!) ??
    { blocks: [{ type, count, nodes: mayOverwrite ? elements! : elements!.slice() }] };
}
