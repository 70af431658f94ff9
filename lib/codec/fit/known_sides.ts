/** What lies on the sides of a mesh's cells, found once for all steps of `fit` and the writer. */

import { topDimension } from "../../mesh/blocks.ts";
import type { CellBlock, Mesh } from "../../mesh/model.ts";
import { type FaceOwners, findOwners } from "../../mesh/topology/face_owners.ts";
import { findOuterSides, type Sides } from "../../mesh/topology/outer_sides.ts";

function onceForEach<T>(find: (mesh: Mesh) => T): (mesh: Mesh) => T {
  const known = new WeakMap<readonly CellBlock[], T>();
  return (mesh) => {
    const found = known.get(mesh.blocks) ?? find(mesh);
    known.set(mesh.blocks, found);
    return found;
  };
}

export const ownersOf: (mesh: Mesh) => FaceOwners = onceForEach((mesh) =>
  findOwners(mesh, topDimension(mesh))
);

/** The outer sides that no face lies on. */
export const unlistedSidesOf: (mesh: Mesh) => Sides = onceForEach((mesh) =>
  findOuterSides(mesh, topDimension(mesh), "unlisted")
);
