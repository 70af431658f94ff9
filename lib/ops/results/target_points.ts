/** Locates the nodes or the cells of one mesh in another. */

import { nodeCount, usedNodes } from "../../mesh/blocks.ts";
import { partsOf } from "../../mesh/groups.ts";
import { forEachMember, sizeOf, unionOf } from "../../mesh/members.ts";
import type { Domain } from "./domain.ts";
import type { MeshPlace } from "./field_values.ts";
import { Samples } from "./samples.ts";
import type { Search } from "./search.ts";

/** How far toward its cell's centre a node is sought, so as to be on its own side of a jump. */
const INWARD = 1e-4;

export function locateTarget(
  place: MeshPlace,
  target: Domain,
  search: Search,
  orNearest: boolean,
): Samples {
  if (place === "cell") return locateCells(target, search, orNearest);
  if (place === "cell-node") return locateCellNodes(target, search, orNearest);
  const samples = new Samples(search.domain, target.xyz.slice());
  const used = usedNodes(target.mesh.blocks, nodeCount(target.mesh));
  for (let node = 0; node < used.length; node++) {
    samples.locate(node, search, orNearest);
    // The centre of an arc, say, is no part of the mesh.
    if (!used[node] && target.topology.cellCount > 0) samples.isOutside[node] = 0;
  }
  return samples;
}

function locateCells(target: Domain, search: Search, orNearest: boolean): Samples {
  const { cellCount } = target.topology, source = search.domain.topology;
  for (let cell = 0; cell < cellCount; cell++) target.findCentre(cell);
  const samples = new Samples(search.domain, target.centres.slice(), false);
  const { cells, faces, isOutside } = samples;
  const isOnPatch = locatePatches(target, search, samples);
  for (let cell = 0; cell < cellCount; cell++) {
    if (isOnPatch[cell]) continue;
    samples.locate(cell, search, orNearest);
    target.select(cell);
    if (target.dimension < source.top) samples.locateFace(cell, search);
  }
  if (!isOutside.includes(1)) return samples;
  // Two meshes cut a curved boundary differently, so a face is inside if its cell is.
  target.topology.ownerOf.forEach((owner, face) => {
    if (owner < 0) return;
    if (isOutside[owner] && !orNearest) cells[face] = faces[face] = -1;
    else if (cells[face] < 0 && faces[face] < 0) samples.locate(face, search, true);
    isOutside[face] = 0;
  });
  return samples;
}

/** Gives each face of a patch the nearest place on the source's patch of that name. */
function locatePatches(target: Domain, search: Search, samples: Samples): Uint8Array {
  const { mesh, topology } = search.domain;
  const isDone = new Uint8Array(target.topology.cellCount);
  const patches = Map.groupBy(
    partsOf(mesh).filter(({ name, dimension }) => name !== undefined && dimension < topology.top),
    ({ name, dimension }) => `${dimension} ${name}`,
  );
  const smallestFirst = partsOf(target.mesh).sort((a, b) => sizeOf(a.members) - sizeOf(b.members));
  for (const { name, dimension, members } of smallestFirst) {
    const namesakes = name !== undefined && patches.get(`${dimension} ${name}`);
    if (!namesakes) continue;
    const locator = search.among(unionOf(namesakes.map((patch) => patch.members)));
    forEachMember(members, (face) => {
      if (isDone[face] || !locator.find(samples.points, 3 * face, Infinity)) return;
      samples.take(face, locator);
      samples.faces[face] = locator.cell;
      samples.cells[face] = topology.ownerOf[locator.cell];
      isDone[face] = 1;
    });
  }
  return isDone;
}

function locateCellNodes(target: Domain, search: Search, orNearest: boolean): Samples {
  const samples = new Samples(search.domain, new Float64Array(3 * target.cellNodeCount));
  const { points } = samples, { xyz, centres } = target, inward = new Float64Array(3);
  const highest = search.layer(search.domain.topology.top);
  for (let cell = 0; cell < target.topology.cellCount; cell++) {
    target.findCentre(cell);
    const { nodes, start, size } = target.select(cell), { firstRow } = target;
    for (let k = 0; k < size; k++) {
      const row = firstRow + k;
      for (let axis = 0; axis < 3; axis++) {
        const at = points[3 * row + axis] = xyz[3 * nodes[start + k] + axis];
        inward[axis] = at + INWARD * (centres[3 * cell + axis] - at);
      }
      const isBeside = highest.find(inward, 0, 0) && highest.holds(highest.cell, points, 3 * row);
      if (isBeside) samples.take(row, highest);
      else samples.locate(row, search, orNearest);
    }
  }
  return samples;
}
