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
  const lone = cellsWithoutPartner(side);
  if (lone.length === 0) return;
  const parts = partsOf(mesh).filter((part) => !isCatchAll(part));
  const tagged = maskOf(parts.map(({ members }) => members), cellCount(mesh));
  const [implied] = splitOuter(mesh, lone.filter((cell) => !tagged[cell]));
  const faces = counted(implied.length, "outer face");
  const listed = `only ${label} lists ${faces} in no group of its own`;
  found.note("cells.implied", implied.length, listed);

  const missing = lone.filter((cell) => positionOf(implied, cell) < 0);
  const byType = new Map<string, number>();
  for (const placed of placedBlocks(mesh)) {
    const [{ type }, count] = [placed.block, sizeOf(clipMembers(missing, placed))];
    if (count > 0) byType.set(type, (byType.get(type) ?? 0) + count);
  }
  const types = [...byType].map(([type, count]) => `${withThousands(count)} ${type}`).join(", ");
  const message = `only ${label} has ${counted(missing.length, "cell")}: ${types}`;
  found.differ("cells.missing", missing.length, message, spotter.examples("cell", missing));
}

/** The direction of an outer face, and of anything lower, is a habit of the format. */
export function reportTurnedCells({ b, found }: Comparison, turned: Int32Array): void {
  if (turned.length === 0) return;
  const { mesh, label, spotter } = b;
  const top = topDimension(mesh);
  const blockOf = blockFinder(mesh);
  const [cells, faces] = [top, top - 1].map((dimension) =>
    turned.filter((cell) => dimensionOf(blockOf(cell).block.type) === dimension)
  );
  const isWholePlane = top === 2 && cells.length > 1 &&
    cells.length === sizeOf(cellsOfDimension(mesh, 2)) && isFlat(mesh.nodes.xyz);
  if (isWholePlane) {
    found.note("cells.turned", cells.length, "all cells of the plane run the other way round");
  } else {
    const how = top === 3 ? "inside out" : "the other way round";
    const message = `${label} has ${counted(cells.length, "cell")} ${how}`;
    found.differ("cells.inverted", cells.length, message, spotter.examples("cell", cells));
  }
  const [, inner] = splitOuter(mesh, faces);
  const flipped = counted(inner.length, "inner or loose face");
  const message = `${label} has ${flipped} the other way round`;
  found.differ("cells.flipped", inner.length, message, spotter.examples("cell", inner));
}
