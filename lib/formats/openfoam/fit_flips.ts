/** Points boundary faces outward. A mark keeps the sense that they have in their face zones. */

import { facesWhere, flipFaces, ownersOf } from "../../codec/fit/boundary.ts";
import type { FitStep } from "../../codec/holds.ts";
import { cellCount } from "../../mesh/blocks.ts";
import { filterMembers, maskOf, sizeOf, unionOf } from "../../mesh/members.ts";
import type { Group, Members, Mesh } from "../../mesh/model.ts";
import { FLIP_MARK, isFaceZone, isFlipMark, patchesOf } from "./layout.ts";

function facesIn(groups: readonly Group[]): Members {
  return unionOf(groups.map(({ members }) => members));
}

function withFlipMark(mesh: Mesh, members: Members): Mesh {
  const others = mesh.groups.filter((group) => !isFlipMark(group));
  return { ...mesh, groups: sizeOf(members) > 0 ? [...others, { ...FLIP_MARK, members }] : others };
}

export const pointBoundaryOutward: FitStep = (mesh, context) => {
  const owners = ownersOf(mesh);
  const isInward = (entry: number) => owners.neighbour[entry] < 0 && !owners.outward[entry];
  const pointed = flipFaces(mesh, isInward, "outward", context);
  if (pointed === mesh || !mesh.groups.some(isFaceZone)) return pointed;
  const [flipped, marked] = [facesWhere(owners, isInward), facesIn(mesh.groups.filter(isFlipMark))]
    .map((members) => maskOf([members], cellCount(mesh)));
  const zoned = facesIn(mesh.groups.filter(isFaceZone));
  return withFlipMark(pointed, filterMembers(zoned, (face) => flipped[face] !== marked[face]));
};

/** The mark means something only on a face that is in both a patch and a zone. */
export const trimFlipMark: FitStep = (mesh) => {
  if (!mesh.groups.some(isFlipMark)) return mesh;
  const [inPatch, inZone] = [patchesOf(mesh), mesh.groups.filter(isFaceZone)]
    .map((groups) => maskOf([facesIn(groups)], cellCount(mesh)));
  const marked = facesIn(mesh.groups.filter(isFlipMark));
  return withFlipMark(mesh, filterMembers(marked, (face) => inPatch[face] + inZone[face] === 2));
};
