/** Locates the nodes or the cells of one mesh in another. */

import { nodeCount, placedBlocks, usedNodes } from "../../mesh/blocks.ts";
import { dimensionOf } from "../../mesh/cell_types.ts";
import { distance } from "../../mesh/geometry/measure.ts";
import { partsOf } from "../../mesh/groups.ts";
import { forEachMember, sizeOf, unionOf } from "../../mesh/members.ts";
import type { CellType, Range } from "../../mesh/model.ts";
import { inShortCalls } from "../../mesh/util/short_calls.ts";
import { hilbertOrder } from "../renumber/hilbert.ts";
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
  forEachNearby(target.xyz, (node) => {
    samples.locate(node, search, orNearest);
    // The centre of an arc, say, is no part of the mesh.
    if (!used[node] && target.topology.cellCount > 0) samples.isOutside[node] = 0;
  });
  return samples;
}

/** A search is quickest near the one before, so points that come in no order are given one. */
function forEachNearby(xyz: Float64Array, visit: (point: number) => void): void {
  const count = xyz.length / 3, stride = Math.floor(count / 100);
  let [toNext, toAny] = [0, 0];
  for (let point = 0; stride > 100 && point + 1 < count; point += stride) {
    toNext += distance(xyz, point, point + 1);
    toAny += distance(xyz, point, (point + 37 * stride) % count);
  }
  const order = toNext > toAny / 8 ? hilbertOrder(xyz) : undefined;
  inShortCalls(count, 1, (from, to) => {
    for (let i = from; i < to; i++) visit(order ? order[i] : i);
  });
}

function locateCells(target: Domain, search: Search, orNearest: boolean): Samples {
  const { cellCount } = target.topology, source = search.domain.topology;
  const samples = new Samples(search.domain, new Float64Array(3 * cellCount), false);
  const { isOutside, points } = samples;
  target.putCentres(points);
  // The few faces go first, so that the code is compiled once for all the types that it will meet.
  const blocks = placedBlocks(target.mesh).sort((a, b) => a.block.count - b.block.count);
  const curved = blocks.filter(({ block }) => mayBend(block.type, target.mesh.dimension));
  const lifts = curved.map((range) => lowerOntoCells(target, range, points));
  const isOnPatch = locatePatches(target, search, samples);
  for (const { start, end, block } of blocks) {
    const mayBeOnFace = dimensionOf(block.type) < source.top;
    forEachNearby(points.subarray(3 * start, 3 * end), (index) => {
      if (isOnPatch[start + index]) return;
      if (!samples.locateAhead(start + index, search)) {
        samples.locate(start + index, search, orNearest);
      }
      if (mayBeOnFace) samples.locateFace(start + index, search);
    });
  }
  if (isOutside.includes(1)) followOwners(target, search, samples, orNearest);
  curved.forEach(({ start }, i) => lifts[i].forEach((lift, at) => points[3 * start + at] += lift));
  return samples;
}

function mayBend(type: CellType, space: number): boolean {
  return dimensionOf(type) < space && !["point1", "line2", "triangle3"].includes(type);
}

/** A bent face's centre of mass is beside it. This moves each onto its face, and returns the way back. */
function lowerOntoCells(
  target: Domain,
  { start, end }: Range,
  centres: Float64Array,
): Float64Array {
  const lifts = new Float64Array(3 * (end - start));
  for (let cell = start; cell < end; cell++) {
    const element = target.load(cell);
    element.aim(centres, 3 * cell);
    if (element.contains()) continue;
    element.approach();
    element.miss();
    for (let axis = 0; axis < 3; axis++) {
      const lift = element.target[axis] - element.position[axis];
      lifts[3 * (cell - start) + axis] = lift, centres[3 * cell + axis] -= lift;
    }
  }
  return lifts;
}

/** Two meshes cut a curved boundary differently, so a face is inside if its cell is. */
function followOwners(target: Domain, search: Search, samples: Samples, orNearest: boolean): void {
  const { cells, faces, isOutside } = samples;
  target.topology.ownerOf.forEach((owner, face) => {
    if (owner < 0) return;
    if (isOutside[owner] && !orNearest) cells[face] = faces[face] = -1;
    else if (cells[face] < 0 && faces[face] < 0) samples.locate(face, search, true);
    isOutside[face] = 0;
  });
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
