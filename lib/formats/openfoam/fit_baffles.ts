/** Decides which faces between two cells are baffles, and gives each of those both its sides. */

import { isNamedAsInterior, isNamedAsWall } from "../../codec/boundary_codes.ts";
import { facesWhere, ownersOf } from "../../codec/fit/boundary.ts";
import { labels } from "../../codec/fit/leave_out.ts";
import type { FitContext } from "../../codec/holds.ts";
import { counted, listed } from "../../io/wording.ts";
import { blockFinder, cellCount, cellNodes } from "../../mesh/blocks.ts";
import { CellCollector } from "../../mesh/cell_collector.ts";
import { freshName } from "../../mesh/groups.ts";
import {
  filterMembers,
  listMembers,
  maskOf,
  NO_MEMBERS,
  sizeOf,
  toMembers,
} from "../../mesh/members.ts";
import type { Group, Members, Mesh } from "../../mesh/model.ts";
import type { FaceOwners } from "../../mesh/topology/face_owners.ts";
import { cellParts } from "../../mesh/tags.ts";
import { appendCells } from "../../ops/core/remap.ts";
import { patchesOf, typeOf } from "./layout.ts";
import { originOf } from "./settings.ts";

/** Whether one side of a face in this group is enough to close it. */
function isBarrier(group: Group): boolean {
  return typeOf(group) !== undefined || isNamedAsWall(group.name);
}

function isNamedAsOpen(group: Group): boolean {
  return !isBarrier(group) && isNamedAsInterior(group.name);
}

/** For each cell, the face on the same nodes that points the other way, or -1. */
function oppositeFaces(mesh: Mesh, { faces, first }: FaceOwners): Int32Array {
  const opposite = new Int32Array(cellCount(mesh)).fill(-1);
  first.forEach((earlier, entry) => {
    if (earlier === entry) return;
    opposite[faces[entry]] = faces[earlier];
    opposite[faces[earlier]] = faces[entry];
  });
  return opposite;
}

/** `open` has the faces between two cells that the flow passes through. */
export function closeBaffles(mesh: Mesh, { report }: FitContext): { mesh: Mesh; open: Members } {
  const owners = ownersOf(mesh);
  const interior = facesWhere(owners, (entry) => owners.neighbour[entry] >= 0);
  if (sizeOf(interior) === 0) return { mesh, open: NO_MEMBERS };
  const parts = patchesOf(mesh).filter((part) => !isNamedAsOpen(part));
  const barriers = parts.filter(isBarrier);
  const mask = (groups: readonly Group[]) =>
    maskOf(groups.map(({ members }) => members), cellCount(mesh));
  const [inPart, inBarrier] = [mask(parts), mask(barriers)];
  const isInterior = maskOf([interior], cellCount(mesh));
  const opposite = oppositeFaces(mesh, owners);
  const hasBothSides = (face: number) => opposite[face] >= 0 && inPart[opposite[face]] === 1;
  const isClosed = (face: number): boolean =>
    isInterior[face] === 1 && (inBarrier[face] === 1 ||
      (opposite[face] >= 0 && inBarrier[opposite[face]] === 1) ||
      (inPart[face] === 1 && hasBothSides(face)));

  const made = parts.filter((part) =>
    !originOf(part) && sizeOf(filterMembers(part.members, isClosed)) > 0
  );
  if (made.length > 0) {
    const message = "faces between two cells became baffles, which stop the flow; " +
      `--bc GROUP=faceZone leaves them open: ${labels(made)}`;
    report.note("groups.baffles", made.length, message);
  }
  const open = filterMembers(interior, (face) => !isClosed(face));
  // A face in several patches stays in the smallest, so that one gets its other side too.
  const claimed = new Uint8Array(inPart.length);
  const oneSided = barriers.sort((a, b) => sizeOf(a.members) - sizeOf(b.members)).map((part) => ({
    ...part,
    members: filterMembers(
      part.members,
      (face) =>
        isInterior[face] === 1 && !hasBothSides(face) && !claimed[face] && !!++claimed[face],
    ),
  })).filter(({ members }) => sizeOf(members) > 0);
  return { mesh: withShadows(mesh, oneSided, opposite, report), open };
}

/** Adds a patch for the other side of each group's faces. */
function withShadows(
  mesh: Mesh,
  groups: readonly Group[],
  opposite: Int32Array,
  report: FitContext["report"],
): Mesh {
  if (groups.length === 0) return mesh;
  const [cells, blockOf, first] = [new CellCollector(), blockFinder(mesh), cellCount(mesh)];
  const sides = groups.map(({ members }) =>
    listMembers(members).map((face) => {
      if (opposite[face] >= 0) return opposite[face];
      const { block, start } = blockOf(face);
      const nodes = cellNodes(block, face - start).slice();
      nodes.subarray(1).reverse();
      cells.add(nodes.length === 3 ? "triangle3" : nodes.length === 4 ? "quad4" : "polygon", nodes);
      return first + cells.count - 1;
    })
  );
  const { blocks, cellOf } = cells.finish();
  const taken = new Set(mesh.groups.map(({ name }) => name));
  const shadows = groups.map(({ name: own, code }, i) => {
    const name = freshName(`${own}_shadow`, taken);
    taken.add(name);
    const faces = sides[i].map((face) =>
      cellOf && face >= first ? first + cellOf[face - first] : face
    );
    return { ...cellParts(2), name, code, members: toMembers(faces) };
  });
  const count = sides.reduce((total, { length }) => total + length, 0);
  const message =
    `a baffle has two sides, so the other side of ${counted(count, "face")} went to ` +
    listed(shadows.map(({ name }) => name));
  report.note("groups.added", count, message);
  return { ...appendCells(mesh, blocks), groups: [...mesh.groups, ...shadows] };
}
