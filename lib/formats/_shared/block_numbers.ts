/** Boundary files and matchfiles count a file's structured blocks, also those that a mesh lacks. */

import { gridsOf, type PlacedGrid } from "../../mesh/grids.ts";
import type { Extra, Mesh } from "../../mesh/model.ts";

const NUMBERING = "the places of the blocks that are empty or were not chosen";

/** `isPresent` tells for each block of a file whether the mesh has it. */
export function blockNumbering(isPresent: readonly boolean[]): Extra[] {
  return isPresent.includes(false) ? [{ name: NUMBERING, value: isPresent, incidental: true }] : [];
}

/** The blocks in the order of the file that the mesh was read from, with a gap for each absent one. */
export function numberedGrids(mesh: Mesh): (PlacedGrid | undefined)[] {
  const grids = gridsOf(mesh);
  const isPresent = mesh.extras.find(({ name }) => name === NUMBERING)?.value as
    | boolean[]
    | undefined;
  if (isPresent?.filter(Boolean).length !== grids.length) return grids;
  let next = 0;
  return isPresent.map((present) => present ? grids[next++] : undefined);
}
