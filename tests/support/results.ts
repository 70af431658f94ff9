// Fields whose integrals and values are known by arithmetic.
import { addField, createMesh, type Field, type FixedCellType, type Mesh } from "../../mod.ts";
import { cellInfo } from "../../lib/mesh/cell_types.ts";
import { denseValues, placeCount } from "../../lib/mesh/fields.ts";
import { Timeline } from "../../lib/ops/results/domain.ts";
import { assert, assertNear } from "./assert.ts";
import { MeshBuilder, type Point, straightNodes } from "./builder.ts";

export const linear = ([x, y, z]: Point) => 1 + 2 * x - 3 * y + 5 * z;

/** A shear and a shift that leave no face along an axis. Its determinant is `SKEW_VOLUME`. */
export const skew = ([x, y, z]: Point) => [2 * x + 0.3 * y + 1, y + 0.5 * z - 2, 0.4 * x + 1.5 * z];
export const SKEW_VOLUME = 2 * 1.5 + 0.3 * 0.5 * 0.4;

export function moved(mesh: Mesh, place: (point: Point) => Point): Mesh {
  const xyz = mesh.nodes.xyz.slice();
  for (let at = 0; at < xyz.length; at += 3) xyz.set(place([...xyz.subarray(at, at + 3)]), at);
  return { ...mesh, nodes: { xyz } };
}

export function oneCell(type: FixedCellType): Mesh {
  const points = straightNodes(type, cellInfo(type).corners);
  return createMesh({
    nodes: { xyz: Float64Array.from(points.flat()) },
    blocks: [{ type, count: 1, nodes: Int32Array.from(points.keys()) }],
  });
}

/** Unit squares in the plane z = 0, whole or in halves. */
export function sheet(type: FixedCellType | "polygon", nx: number, ny: number): Mesh {
  const builder = new MeshBuilder();
  for (let i = 0; i < nx * ny; i++) {
    const [a, b, c, d] = cellInfo("quad4").corners
      .map(([x, y]) => [x + i % nx, y + Math.floor(i / nx), 0]);
    const cells = type.startsWith("triangle") ? [[a, b, c], [a, c, d]] : [[a, b, c, d]];
    for (const corners of cells) builder.cell(type, corners, "sheet");
  }
  return builder.build();
}

/** The same solids, as polyhedra. */
export function asPolyhedra(mesh: Mesh): Mesh {
  const blocks = mesh.blocks.map((block) => {
    if (block.type !== "hexa8") return block;
    const faces = cellInfo("hexa8").sides.flat();
    const list = (length: number, at: (i: number) => number) =>
      Int32Array.from({ length }, (_, i) => at(i));
    return {
      type: "polyhedron" as const,
      count: block.count,
      nodes: list(24 * block.count, (i) => block.nodes[8 * Math.floor(i / 24) + faces[i % 24]]),
      offsets: list(6 * block.count + 1, (i) => 4 * i),
      cellFaces: list(block.count + 1, (i) => 6 * i),
    };
  });
  return { ...mesh, blocks };
}

/** The places that a field's rows belong to: the nodes, or the cells' centres of mass. */
export function placesOf(mesh: Mesh, on: "node" | "cell"): Point[] {
  const { first: domain } = new Timeline(mesh);
  for (let cell = 0; cell < domain.topology.cellCount; cell++) domain.findCentre(cell);
  const xyz = on === "node" ? mesh.nodes.xyz : domain.centres;
  return Array.from({ length: xyz.length / 3 }, (_, i) => [...xyz.subarray(3 * i, 3 * i + 3)]);
}

export function withValues(
  mesh: Mesh,
  on: "node" | "cell",
  valueAt: (point: Point, index: number) => number | number[] = linear,
  name = "f",
): Mesh {
  return addField(mesh, { name, on, values: placesOf(mesh, on).flatMap(valueAt) });
}

export async function rowsOf(mesh: Mesh, name = "f", step = 0): Promise<number[]> {
  const field = mesh.fields.find((one) => one.name === name) as Field;
  return [...denseValues(await field.load(step), field.components, placeCount(mesh, field))];
}

export function assertAllNear(
  actual: readonly unknown[],
  expected: readonly unknown[],
  tolerance = 1e-11,
  what = "",
) {
  assert.equal(actual.length, expected.length, what);
  expected.forEach((value, i) => {
    if (typeof value !== "number" || Number.isNaN(value)) assert.equal(actual[i], value, what);
    else assertNear(actual[i] as number, value, tolerance, `${what} at ${i}:`);
  });
}
