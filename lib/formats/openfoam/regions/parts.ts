/** The groups of cells that `fit` chose to be regions, which the writer then takes apart. */

import { ownersOf } from "../../../codec/fit/boundary.ts";
import { cellCount } from "../../../mesh/blocks.ts";
import { forEachMember, sizeOf } from "../../../mesh/members.ts";
import type { Extra, Group, Mesh } from "../../../mesh/model.ts";
import { FORMAT } from "../layout.ts";

export const REGION: Extra = { format: FORMAT, name: "a region of the case", incidental: true };

export function regionsOf({ groups }: Mesh): Group[] {
  return groups.filter(({ extras }) => extras?.includes(REGION));
}

/** For each cell its position among the regions. A face has that of the cell that it points out of. */
export function regionOfCells(mesh: Mesh): Int32Array {
  const regionOf = new Int32Array(cellCount(mesh));
  regionsOf(mesh).forEach(({ members }, i) => forEachMember(members, (cell) => regionOf[cell] = i));
  const { faces, owner } = ownersOf(mesh);
  faces.forEach((face, entry) => regionOf[face] = regionOf[owner[entry]]);
  return regionOf;
}

/** The cells, less those of each region that is among them whole: a solid has no velocity. */
export function withoutWholeRegions(mesh: Mesh, cells: number[]): number[] {
  const regions = regionsOf(mesh);
  if (regions.length === 0 || cells.length === 0) return cells;
  const regionOf = regionOfCells(mesh);
  const others = regions.map(({ members }) => sizeOf(members));
  for (const cell of cells) others[regionOf[cell]]--;
  return cells.filter((cell) => others[regionOf[cell]] > 0);
}
