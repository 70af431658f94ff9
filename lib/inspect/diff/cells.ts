/** Reports the cells that are in one mesh only, or run the other way. */

import { counted, withThousands } from "../../io/wording.ts";
import {
  blockFinder,
  cellCount,
  cellsOfDimension,
  placedBlocks,
  topDimension,
} from "../../mesh/blocks.ts";
import { dimensionOf } from "../../mesh/cell_types.ts";
import { isFlat } from "../../mesh/geometry/measure.ts";
import { invertedTest } from "../../mesh/geometry/orientation.ts";
import { partsOf } from "../../mesh/groups.ts";
import { clipMembers, maskOf, positionOf, sizeOf } from "../../mesh/members.ts";
import type { Mesh } from "../../mesh/model.ts";
import { type FaceOwners, findOwners } from "../../mesh/topology/face_owners.ts";
import { IntList } from "../../mesh/util/int_list.ts";
import type { Comparison, DifferenceList, MatchedSide } from "./comparison.ts";
import { isCatchAll } from "./group_pairs.ts";

/** The cells of a list that are faces on exactly one cell, and all the others. */
function splitOuter(mesh: Mesh, cells: Int32Array): [outer: Int32Array, others: Int32Array] {
  const top = topDimension(mesh);
  let owners: FaceOwners | undefined;
  const isOuter = (cell: number): boolean => {
    const { faces, owner, neighbour } = owners ??= findOwners(mesh, top);
    const entry = positionOf(faces, cell);
    return entry >= 0 && owner[entry] >= 0 && neighbour[entry] < 0;
  };
  return [cells.filter(isOuter), cells.filter((cell) => !isOuter(cell))];
}

function cellsWithoutPartner({ partners, ghosts }: MatchedSide): Int32Array {
  const cells = new IntList();
  for (let cell = 0; cell < partners.length; cell++) {
    if (partners[cell] < 0 && !ghosts[cell]) cells.push(cell);
  }
  return cells.toArray();
}

/** An outer face in no part says nothing that its cell does not, and some formats must list it. */
export function reportMissingCells(side: MatchedSide, found: DifferenceList): void {
  const { mesh, label, spotter } = side;
  const unmatched = cellsWithoutPartner(side);
  if (unmatched.length === 0) return;
  const parts = partsOf(mesh).filter((part) => !isCatchAll(part));
  const tagged = maskOf(parts.map(({ members }) => members), cellCount(mesh));
  const [implied] = splitOuter(mesh, unmatched.filter((cell) => !tagged[cell]));
  const faces = counted(implied.length, "outer face");
  const listed = `only ${label} lists ${faces} in no group of its own`;
  found.note("cells.implied", implied.length, listed);

  const missing = unmatched.filter((cell) => positionOf(implied, cell) < 0);
  const byType = new Map<string, number>();
  for (const placed of placedBlocks(mesh)) {
    const [{ type }, count] = [placed.block, sizeOf(clipMembers(missing, placed))];
    if (count > 0) byType.set(type, (byType.get(type) ?? 0) + count);
  }
  const types = [...byType].map(([type, count]) => `${withThousands(count)} ${type}`).join(", ");
  const message = `only ${label} has ${counted(missing.length, "cell")}: ${types}`;
  found.differ("cells.missing", missing.length, message, spotter.examples("cell", missing));
}

/** The direction of an outer face, and of anything lower, is a convention of the format. */
export function reportFlippedCells(comparison: Comparison, flipped: Int32Array): void {
  if (flipped.length === 0) return;
  const { a, b, found } = comparison;
  const { mesh, spotter } = b;
  const top = topDimension(mesh);
  const blockOf = blockFinder(mesh);
  const [cells, faces] = [top, top - 1].map((dimension) =>
    flipped.filter((cell) => dimensionOf(blockOf(cell).block.type) === dimension)
  );
  const differ = (code: string, which: Int32Array, noun: string): void => {
    const message = `${a.label} and ${b.label} have ${counted(which.length, noun)} ` +
      "in opposite orientations";
    found.differ(code, which.length, message, spotter.examples("cell", which));
  };
  const isWholePlane = top === 2 && cells.length > 1 &&
    cells.length === sizeOf(cellsOfDimension(mesh, 2)) && isFlat(mesh.nodes.xyz);
  if (isWholePlane) {
    found.note("cells.turned", cells.length, "all cells of the plane run the other way round");
  } else if (top === 3) reportInvertedSolids(comparison, cells);
  else differ("cells.inverted", cells, "cell");
  differ("cells.flipped", splitOuter(mesh, faces)[1], "inner or loose face");
}

/** Names the mesh in which each has the negative volume. `cells` are those of the second. */
function reportInvertedSolids({ a, b, found }: Comparison, cells: Int32Array): void {
  const isInverted = invertedTest(b.mesh);
  const ofA = cells.filter((cell) => !isInverted(cell)).map((cell) => b.partners[cell]).sort();
  for (const [{ label, spotter }, own] of [[a, ofA], [b, cells.filter(isInverted)]] as const) {
    const message = `${label} has ${counted(own.length, "cell")} inside out`;
    found.differ("cells.inverted", own.length, message, spotter.examples("cell", own));
  }
}
