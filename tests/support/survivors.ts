// Finds the nodes and cells of a mesh again after `fit`, which may have rounded the one and
// linearized, split or extruded the other.
import type { Mesh } from "../../mod.ts";
import { isFixed, nodeCount } from "../../lib/mesh/blocks.ts";
import { cellInfo, dimensionOf } from "../../lib/mesh/cell_types.ts";
import { cellsOf, centreOf, type Point, pointOf } from "./builder.ts";

/** A name for each node and cell, which is equal in both meshes; none for one that `fit` added. */
export interface Places {
  node: (string | undefined)[];
  cell: (string | undefined)[];
}

export function isNear(a: number, b: number, tolerance: number) {
  return a === b || Math.abs(a - b) <= tolerance * Math.max(Math.abs(a), Math.abs(b));
}

/** `tolerance` is relative. The cells that one was split or extruded into get its name. */
export function matchPlaces(
  mesh: Mesh,
  fitted: Mesh,
  { tolerance, split, extruded }: { tolerance: number; split: boolean; extruded: boolean },
): { before: Places; after: Places } {
  const points = pointsOf(mesh);
  const oldNodes = points.map((point) => `(${point})`);
  const exact = new Set(oldNodes);
  const newNodes = pointsOf(fitted).map((point): string | undefined =>
    exact.has(`(${point})`) ? `(${point})` : oldNodes[
      points.findIndex((old) => old.every((value, axis) => isNear(value, point[axis], tolerance)))
    ]
  );
  const oldCells = outlinesOf(mesh, oldNodes);
  // Where a quad meets two triangles, its halves cannot be told from them, so all count as the quad.
  const oldNames = oldCells.map((cell) => {
    const covers = ({ dimension, corners }: Outline) =>
      split && dimension === cell.dimension && corners.length > cell.corners.length &&
      cell.corners.every((node) => corners.includes(node));
    return (oldCells.find(covers) ?? cell).name;
  });
  const known = new Map(oldCells.map(({ name }, i) => [name, oldNames[i]]));
  const oldCorners = new Set(oldCells.flatMap(({ corners }) => corners));
  const newCells = outlinesOf(fitted, newNodes).map((cell) => {
    const base = cell.corners.filter((node) => node);
    const name = extruded ? nameOf(cell.dimension - 1, base) : cell.name;
    if (known.has(name)) return known.get(name);
    const parents = split ? oldCells.filter((old) => isSplitFrom(cell, old, oldCorners)) : [];
    return parents.length === 1 ? parents[0].name : undefined;
  });
  return {
    before: { node: oldNodes, cell: oldNames },
    after: { node: newNodes, cell: newCells },
  };
}

type Outline = ReturnType<typeof outlinesOf>[number];

/** It has corners of the parent only, or else also new nodes, one of them at the parent's centre. */
function isSplitFrom(cell: Outline, parent: Outline, oldCorners: Set<string | undefined>) {
  const isForeign = (node?: string) => oldCorners.has(node) && !parent.corners.includes(node);
  if (cell.dimension !== parent.dimension || cell.corners.some(isForeign)) return false;
  const added = cell.points.filter((_, k) => !oldCorners.has(cell.corners[k]));
  const centre = centreOf(parent.points);
  const distance = (point: Point) =>
    Math.hypot(...point.map((value, axis) => value - centre[axis]));
  const radius = Math.min(...parent.points.map(distance));
  return added.length === 0 || added.some((point) => distance(point) < radius / 4);
}

function pointsOf(mesh: Mesh) {
  return Array.from({ length: nodeCount(mesh) }, (_, node) => pointOf(mesh, node));
}

function nameOf(dimension: number, corners: Places["node"]) {
  return `${dimension}D ${corners.toSorted().join(" ")}`;
}

function outlinesOf(mesh: Mesh, nodeNames: Places["node"]) {
  return cellsOf(mesh).map(({ block, type, nodes }) => {
    const count = isFixed(block) ? cellInfo(block.type).corners.length : nodes.length;
    const own = [...new Set(nodes.slice(0, count))];
    const corners = own.map((node) => nodeNames[node]);
    const points = own.map((node) => pointOf(mesh, node));
    const dimension = dimensionOf(type);
    return { dimension, corners, points, name: nameOf(dimension, corners) };
  });
}
