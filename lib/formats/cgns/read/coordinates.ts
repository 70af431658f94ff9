/** The coordinates of the zones, and how they move. */

import { FLOAT32 } from "../../../codec/rounding.ts";
import { listed, quoted } from "../../../io/wording.ts";
import { stepAt, unionTimes } from "../../../mesh/fields.ts";
import type { Mesh, Series } from "../../../mesh/model.ts";
import type { TreeNode } from "../tree/node.ts";
import { Extent } from "./rind.ts";
import { namesBySteps } from "./steps.ts";
import type { Zone } from "./zones.ts";

/** A zone's `GridCoordinates_t` at each time at which it changes, or its only one. */
interface Grids {
  readonly times: number[];
  readonly arrays: Arrays[];
}

interface Arrays {
  readonly extent: Extent;
  /** For x, y and z. In cylindrical coordinates the radius and the angle stand in for two. */
  readonly byAxis: readonly (TreeNode | undefined)[];
  readonly polar?: { readonly radius: number; readonly angle: number; readonly unit: number };
}

/** With `time`, the nodes are those at that time, and do not move. */
export async function readCoordinates(
  zones: readonly Zone[],
  time?: number,
): Promise<Pick<Mesh, "nodes" | "motion" | "precision">> {
  const grids: Grids[] = [];
  for (const zone of zones) grids.push(await gridsOf(zone));
  const at = async (when: number): Promise<Float64Array> => {
    const xyz = new Float64Array(3 * (zones.at(-1)?.nodes.end ?? 0));
    for (const [i, { nodes }] of zones.entries()) {
      const arrays = grids[i].arrays[stepAt(grids[i] as Grids & Series<never>, when)];
      await fill(xyz.subarray(3 * nodes.start, 3 * nodes.end), arrays);
    }
    return xyz;
  };
  const times = unionTimes(grids.map((one) => one.times));
  const moves = time === undefined && grids.some((one) => one.times.length > 1);
  const isSingle = grids.some(({ arrays: [{ byAxis }] }) =>
    byAxis.some((array) => array?.stored.array?.type.bytes === 4)
  );
  return {
    nodes: { xyz: await at(time ?? times[0] ?? 0) },
    motion: moves ? { times, load: (step) => at(times[step]) } : undefined,
    precision: isSingle ? FLOAT32.error : undefined,
  };
}

async function gridsOf(zone: Zone): Promise<Grids> {
  const { node, base: { steps } } = zone;
  const all = node.children.filter(({ label }) => label === "GridCoordinates_t");
  const byName = new Map(all.map((grid) => [grid.name, grid]));
  const pointers = node.find("ZoneIterativeData_t")?.find("DataArray_t", "GridCoordinatesPointers");
  const grids: Grids = { times: [], arrays: [] };
  let last: TreeNode | undefined;
  for (const [step, [name]] of (pointers ? await namesBySteps(pointers, steps) : []).entries()) {
    const grid = name === undefined ? last : byName.get(name);
    if (pointers && name && !grid) throw pointers.error(`the zone has no grid ${quoted(name)}`);
    if (!grid || grid === last) continue;
    grids.times.push(steps.times[step]);
    grids.arrays.push(arraysOf(last = grid, zone));
  }
  if (last) return grids;
  const grid = byName.get("GridCoordinates") ?? node.need("GridCoordinates_t");
  return { times: [], arrays: [arraysOf(grid, zone)] };
}

/** Checks each array's size, before memory is set aside for the nodes. */
function arraysOf(grid: TreeNode, { size, base }: Zone): Arrays {
  grid.isUsed = true;
  const extent = new Extent(grid, size);
  const [x, y, z, radius, angle] = ["X", "Y", "Z", "R", "Theta"]
    .map((axis) => grid.find("DataArray_t", `Coordinate${axis}`)?.expect(extent.count));
  const isSpherical = grid.children.some(({ name }) => name === "CoordinatePhi");
  if (radius && angle && !isSpherical && !(x && y)) {
    const unit = angleUnitOf(angle) ?? 1;
    if (x) return { extent, byAxis: [x, radius, angle], polar: { radius: 1, angle: 2, unit } };
    if (y) return { extent, byAxis: [angle, y, radius], polar: { radius: 2, angle: 0, unit } };
    return { extent, byAxis: [radius, angle, z], polar: { radius: 0, angle: 1, unit } };
  }
  for (const other of [radius, angle]) if (other) other.isUsed = false;
  const byAxis = [x, y, z];
  // Some plane meshes state three dimensions, and have no z.
  const needed = Math.min(base.dimension, Math.max(2, base.cellDimension));
  if (byAxis.filter(Boolean).length >= needed || extent.count === 0) {
    return { extent, byAxis };
  }
  const found = listed(grid.children.map(({ name }) => quoted(name))) || "none";
  throw grid.error(
    `expected ${base.dimension} Cartesian or cylindrical coordinates, found ${found}`,
  );
}

/** The radians in the unit of angles that is stated nearest above a node, if one is. */
export function angleUnitOf(array: TreeNode): number | undefined {
  for (let node: TreeNode | undefined = array; node; node = node.parent) {
    const units = node.children.find(({ label }) => label === "DimensionalUnits_t");
    if (units) return { Degree: Math.PI / 180, Radian: 1 }[units.text(4, 32) as "Degree"];
  }
  return undefined;
}

async function fill(xyz: Float64Array, { extent, byAxis, polar }: Arrays): Promise<void> {
  for (const [axis, array] of byAxis.entries()) if (array) await extent.read(array, xyz, axis, 3);
  for (let at = 0; polar && at < xyz.length; at += 3) {
    const radius = xyz[at + polar.radius], angle = polar.unit * xyz[at + polar.angle];
    xyz[at + polar.radius] = radius * Math.cos(angle);
    xyz[at + polar.angle] = radius * Math.sin(angle);
  }
}
