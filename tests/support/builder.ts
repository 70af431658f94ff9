// Builds meshes for tests from where their nodes are.
import { createMesh } from "../../mod.ts";
import type { CellType, FixedCellType, Group, Mesh } from "../../mod.ts";
import { CellCollector } from "../../lib/mesh/cell_collector.ts";
import { cellInfo, dimensionOf } from "../../lib/mesh/cell_types.ts";
import { groupLabel } from "../../lib/mesh/groups.ts";
import { sizeOf, toMembers } from "../../lib/mesh/members.ts";
import { findOuterSides, sidesAsCells } from "../../lib/mesh/topology/outer_sides.ts";
import { cornerWeights, referenceNodes } from "../../lib/mesh/reference_cell.ts";
import { cellCount, cellNodes, placedBlocks, topDimension } from "../../lib/mesh/blocks.ts";
import { appendCells } from "../../lib/ops/core/remap.ts";

export type Point = readonly number[];

/** Where each node of a straight cell with these corners is. */
export function straightNodes(type: FixedCellType, corners: readonly Point[]) {
  return referenceNodes(type).map((at) => {
    const weights = cornerWeights(cellInfo(type).shape, at);
    return [0, 1, 2].map((axis) => weights.reduce((sum, w, k) => sum + w * corners[k][axis], 0));
  });
}

/** Cells share a node wherever they have one at the same place. */
export class MeshBuilder {
  readonly points: Point[] = [];
  readonly #known = new Map<string, number>();
  readonly #cells = new CellCollector();
  readonly #parts = new Map<string, { type: CellType; cells: number[] }>();

  node(point: Point) {
    const key = point.map((value) => Math.round(value * 1e9)).join();
    if (!this.#known.has(key)) this.#known.set(key, this.points.push(point) - 1);
    return this.#known.get(key)!;
  }

  cell(type: FixedCellType | "polygon", corners: readonly Point[], part?: string) {
    const points = type === "polygon" ? corners : straightNodes(type, corners);
    this.#cells.add(type, points.map((point) => this.node(point)));
    return this.#inPart(type, part);
  }

  polyhedron(faces: readonly (readonly Point[])[], part?: string) {
    this.#cells.addPolyhedron(faces.map((face) => face.map((point) => this.node(point))));
    return this.#inPart("polyhedron", part);
  }

  /** Fills the unit cube at `origin` with cells of a solid type. */
  cube(type: FixedCellType | "polyhedron", origin: Point, part?: string) {
    const corners = cellInfo("hexa8").corners.map((corner) =>
      corner.map((value, axis) => value + origin[axis])
    );
    const pick = (indices: readonly number[]) => indices.map((k) => corners[k]);
    const { sides } = cellInfo("hexa8");
    if (type === "polyhedron") {
      // A house: a five-sided prism, so no standard solid.
      const ridge = (y: number) => [origin[0] + 0.5, origin[1] + y, origin[2] + 1.25];
      const [c0, c1, c2, c3, c4, c5, c6, c7] = corners;
      const [front, back] = [ridge(0), ridge(1)];
      return this.polyhedron([
        [c0, c3, c2, c1],
        [c0, c1, c5, front, c4],
        [c2, c3, c7, back, c6],
        [c0, c4, c7, c3],
        [c1, c2, c6, c5],
        [c4, front, back, c7],
        [c5, c6, back, front],
      ], part);
    }
    const centre = origin.map((value) => value + 0.5);
    const cells = {
      hexa: [corners],
      wedge: [[0, 1, 2, 4, 5, 6], [0, 2, 3, 4, 6, 7]].map(pick),
      pyramid: sides.map((side) => [...pick(side).reverse(), centre]),
      tetra: [[0, 1, 2, 6], [0, 2, 3, 6], [0, 3, 7, 6], [0, 7, 4, 6], [0, 4, 5, 6], [0, 5, 1, 6]]
        .map(pick),
    }[cellInfo(type).shape as "hexa"];
    for (const cell of cells) this.cell(type, cell, part);
    return this;
  }

  /** Parts are numbered in the order of their first cell. `place` moves each node. */
  build(place = (point: Point) => point): Mesh {
    const { blocks, cellOf } = this.#cells.finish();
    const groups = [...this.#parts].map(([name, { type, cells }], i): Group => ({
      name,
      tag: i + 1,
      role: "part",
      on: "cell",
      dimension: dimensionOf(type),
      members: toMembers(Int32Array.from(cells, (cell) => cellOf?.[cell] ?? cell)),
    }));
    return createMesh({
      nodes: { xyz: Float64Array.from(this.points.flatMap((point) => place(point))) },
      blocks,
      groups,
    });
  }

  #inPart(type: CellType, part?: string) {
    if (part === undefined) return this;
    if (!this.#parts.has(part)) this.#parts.set(part, { type, cells: [] });
    this.#parts.get(part)!.cells.push(this.#cells.count - 1);
    return this;
  }
}

export function pointOf(mesh: Mesh, node: number) {
  return [...mesh.nodes.xyz.subarray(3 * node, 3 * node + 3)];
}

/** Each cell with its number, its type and the places of its nodes. */
export function cellsOf(mesh: Mesh, dimension?: number) {
  return placedBlocks(mesh, dimension).flatMap(({ block, start }) =>
    Array.from({ length: block.count }, (_, index) => {
      const nodes = [...cellNodes(block, index)];
      return {
        cell: start + index,
        block,
        index,
        type: block.type,
        nodes,
        points: nodes.map((node) => pointOf(mesh, node)),
      };
    })
  );
}

export function centreOf(points: readonly Point[]) {
  return [0, 1, 2].map((axis) =>
    points.reduce((sum, point) => sum + point[axis], 0) / points.length
  );
}

/** Adds every outer face, pointing outward, in the part that `nameOf` gives for its centre. */
export function withBoundary(mesh: Mesh, nameOf: (centre: Point) => string | undefined): Mesh {
  const top = topDimension(mesh);
  const closed = appendCells(
    mesh,
    sidesAsCells(mesh, findOuterSides(mesh, top, "unlisted")).blocks,
  );
  const faces = cellsOf(closed).slice(cellCount(mesh));
  const patches = [...Map.groupBy(faces, ({ points }) => nameOf(centreOf(points)))]
    .filter(([name]) => name !== undefined)
    .sort(([a], [b]) => a! < b! ? -1 : 1)
    .map(([name, cells], i) => ({
      name,
      tag: i + 1,
      role: "part",
      on: "cell",
      dimension: top - 1,
      members: toMembers(Int32Array.from(cells, ({ cell }) => cell)),
    } as Group));
  return { ...closed, groups: [...mesh.groups, ...patches] };
}

export const LINEAR = {
  hexa: "hexa8",
  wedge: "wedge6",
  pyramid: "pyramid5",
  tetra: "tetra4",
} as const;
export const QUADRATIC = {
  hexa: "hexa27",
  wedge: "wedge18",
  pyramid: "pyramid14",
  tetra: "tetra10",
} as const;
export const SERENDIPITY = {
  hexa: "hexa20",
  wedge: "wedge15",
  pyramid: "pyramid13",
  tetra: "tetra10",
} as const;

/**
 * A conforming duct of volume 3 along x, with all four solids: 1 hexahedron and 2 wedges in "layer",
 * 5 pyramids and 2 tetrahedra in "core"; 1 face in "inlet", 2 in "outlet" and 14 in "wall".
 */
export function mixedDuct(types: Record<keyof typeof LINEAR, FixedCellType> = LINEAR): Mesh {
  const builder = new MeshBuilder().cube(types.hexa, [0, 0, 0], "layer").cube(types.wedge, [
    1,
    0,
    0,
  ], "layer");
  const { corners, sides } = cellInfo("hexa8");
  const apex = [2.5, 0.5, 0.5];
  for (const side of sides) {
    const [a, b, c, d] = side.map((k) => [corners[k][0] + 2, corners[k][1], corners[k][2]])
      .reverse();
    if ([a, b, c].some(([x]) => x < 3)) builder.cell(types.pyramid, [a, b, c, d, apex], "core");
    else {builder.cell(types.tetra, [a, b, c, apex], "core").cell(
        types.tetra,
        [a, c, d, apex],
        "core",
      );}
  }
  return withBoundary(
    builder.build(),
    ([x]) => x < 1e-9 ? "inlet" : x > 3 - 1e-9 ? "outlet" : "wall",
  );
}

/** A box of unit cubes of one type, in the part "fluid", with a part on each of its six sides. */
export function boxMesh(type: FixedCellType, [nx, ny, nz]: Point, origin: Point = [0, 0, 0]): Mesh {
  const builder = new MeshBuilder();
  for (let i = 0; i < nx * ny * nz; i++) {
    builder.cube(
      type,
      [i % nx, Math.floor(i / nx) % ny, Math.floor(i / nx / ny)].map((value, axis) =>
        value + origin[axis]
      ),
      "fluid",
    );
  }
  return withBoundary(builder.build(), (centre) => {
    const isAt = (axis: number, end: number) => Math.abs(centre[axis] - origin[axis] - end) < 1e-9;
    const axis = [0, 1, 2].find((one) => isAt(one, 0) || isAt(one, [nx, ny, nz][one]))!;
    return `${"xyz"[axis]}${isAt(axis, 0) ? "min" : "max"}`;
  });
}

/** The sizes of the parts, by name or else by `dimension:number`. */
export function partSizes(mesh: Mesh) {
  const sizes: Record<string, number> = {};
  for (const group of mesh.groups.filter(({ role }) => role === "part")) {
    sizes[groupLabel(group)] = (sizes[groupLabel(group)] ?? 0) + sizeOf(group.members);
  }
  return sizes;
}
