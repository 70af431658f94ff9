/** Proves, without a table of faces where it can, that cells meet as they should. */

import { cellsOfDimension } from "../../../mesh/blocks.ts";
import { sizeOf } from "../../../mesh/members.ts";
import type { Mesh } from "../../../mesh/model.ts";
import { sidesChecksum } from "../../../mesh/topology/closed_boundary.ts";
import { findRepeats } from "../../../mesh/topology/repeated_cells.ts";
import { edgesRunOnce } from "../../../mesh/topology/shared_sides.ts";
import { ownersOf, unlistedSidesOf } from "../known_sides.ts";
import type { Survey } from "./survey.ts";

const verdicts = new WeakMap<Survey, boolean>();

/**
 * Whether no cell of the highest dimension is repeated, no side has three, and neighbours are wound
 * alike. False if unproven.
 */
export function conforms(survey: Survey): boolean {
  const first = survey.first ?? survey;
  const { mesh, top, direction, checksum } = first;
  const verdict = verdicts.get(first) ??
    (top < 3
      ? lowerCellsConform(first)
      : haveOneSign(first) && (!!direction || sidesCancel(mesh, checksum)));
  verdicts.set(first, verdict);
  return verdict;
}

/** A cell and its mirrored copy cancel in a checksum, so it proves nothing where signs differ. */
function haveOneSign({ mesh, shapes: { inverted, degenerate } }: Survey): boolean {
  return degenerate.length === 0 &&
    [0, sizeOf(cellsOfDimension(mesh, 3))].includes(inverted.length);
}

function lowerCellsConform({ mesh, top, fillsSpace, isPositive }: Survey): boolean {
  // Two faces back to back run along each edge once too, but one of them is clockwise.
  return edgesRunOnce(mesh) &&
    ((fillsSpace && isPositive) || findRepeats(mesh, top).cells.length === 0);
}

/** Whether the sides that only one solid has, listed or not, enclose what the solids fill. */
function sidesCancel(mesh: Mesh, filled: number): boolean {
  const { owner, side, neighbour, first } = ownersOf(mesh);
  const isOuter = (_: number, entry: number): boolean =>
    owner[entry] >= 0 && neighbour[entry] < 0 && first[entry] === entry;
  const listed = sidesChecksum(mesh, { cells: owner.filter(isOuter), sides: side.filter(isOuter) });
  return listed === filled ||
    ((listed + sidesChecksum(mesh, unlistedSidesOf(mesh))) | 0) === filled;
}
