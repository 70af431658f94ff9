/** Checks the geometry that the types symmetryPlane, wedge and empty demand. */

import type { FitStep } from "../../codec/holds.ts";
import { listed } from "../../io/wording.ts";
import { blockFinder, cellsOfDimension, nodeOffset } from "../../mesh/blocks.ts";
import { areaVector } from "../../mesh/geometry/measure.ts";
import { minus, type Triple } from "../../mesh/geometry/vectors.ts";
import { forEachMember, listMembers, sizeOf } from "../../mesh/members.ts";
import type { Group, Mesh } from "../../mesh/model.ts";
import { patchesOf, typeOf } from "./layout.ts";
import { asPlainPatch, originOf } from "./settings.ts";

/** How far OpenFOAM lets a unit normal be from the mean of a symmetry plane's. */
const PLANE_TOLERANCE = Math.sqrt(1e-15);

/** OpenFOAM solves in no direction that has more than this of the empty faces' normals. */
const EMPTY_TOLERANCE = 1e-6;

/** For unit normals of wedges, which files of six digits meet. */
const WEDGE_TOLERANCE = 1e-2;

interface Fault {
  readonly patch: Group;
  readonly reason: string;
  /** OpenFOAM loads such a mesh and may solve on it, so a patch that came with the type keeps it. */
  readonly isTolerable?: boolean;
}

export const fitConstraints: FitStep = (mesh, { report, warn, verdict }) => {
  const ofType = (type: string) =>
    patchesOf(mesh).filter((patch) => typeOf(patch) === type && sizeOf(patch.members) > 0);
  const faults = [
    ...ofType("symmetryPlane").filter((patch) => normalsOf(mesh, patch).spread > PLANE_TOLERANCE)
      .map((patch): Fault => ({ patch, reason: "is not planar" })),
    ...wedgeFaults(mesh, ofType("wedge")),
    ...emptyFaults(mesh, ofType("empty")),
  ];
  const changed = new Map<Group, Group>();
  const [lost, tolerated]: string[][] = [[], []];
  for (const { patch, reason, isTolerable } of faults) {
    const type = typeOf(patch);
    const fault = `the ${type} patch ${patch.name} ${reason}`;
    verdict?.({
      code: "groups.constraint",
      isFault: true,
      message: fault,
      mesh,
      cells: listMembers(patch.members),
    });
    const plain = type === "symmetryPlane" ? "symmetry" : "patch";
    if (isTolerable && originOf(patch)?.type === type) tolerated.push(fault);
    else {
      changed.set(patch, asPlainPatch(patch, plain));
      lost.push(`${fault}, and now has the type ${plain}`);
    }
  }
  if (tolerated.length > 0) warn(`checkMesh will find that ${listed(tolerated)}`);
  if (lost.length === 0) return mesh;
  report.lose("groups.codes", lost.length, `OpenFOAM cannot use some types here: ${listed(lost)}`);
  return { ...mesh, groups: mesh.groups.map((group) => changed.get(group) ?? group) };
};

function visitNormals(mesh: Mesh, { members }: Group, visit: (normal: Float64Array) => void): void {
  const blockOf = blockFinder(mesh);
  const normal = new Float64Array(3);
  forEachMember(members, (cell) => {
    const { block, start } = blockOf(cell);
    const from = nodeOffset(block, cell - start), to = nodeOffset(block, cell - start + 1);
    areaVector(mesh.nodes.xyz, block.nodes, from, to - from, normal);
    const size = Math.sqrt(normal[0] ** 2 + normal[1] ** 2 + normal[2] ** 2) || 1;
    for (let axis = 0; axis < 3; axis++) normal[axis] /= size;
    visit(normal);
  });
}

/** The mean of the unit normals, and how far the farthest is from it. */
function normalsOf(mesh: Mesh, patch: Group): { mean: Triple; spread: number } {
  const sum = [0, 0, 0];
  visitNormals(mesh, patch, (normal) => {
    for (let axis = 0; axis < 3; axis++) sum[axis] += normal[axis];
  });
  const mean = sum.map((value) => value / sizeOf(patch.members));
  let most = 0;
  visitNormals(mesh, patch, (n) => {
    most = Math.max(most, (n[0] - mean[0]) ** 2 + (n[1] - mean[1]) ** 2 + (n[2] - mean[2]) ** 2);
  });
  return { mean, spread: Math.sqrt(most) };
}

/** Wedges come in pairs of planes, at a small angle to each side of a coordinate plane. */
function wedgeFaults(mesh: Mesh, patches: readonly Group[]): Fault[] {
  const planes = patches.map((patch) => ({ patch, ...normalsOf(mesh, patch) }));
  return planes.flatMap(({ patch, mean, spread }): Fault[] => {
    const axes = [0, 1, 2].filter((axis) => Math.abs(mean[axis]) > 0.5);
    const tilt = Math.hypot(...mean.filter((_, axis) => axis !== axes[0]));
    if (axes.length !== 1 || tilt < 1e-15) {
      return [{ patch, reason: "is not a plane at a small angle to a coordinate plane" }];
    }
    const mirrored = mean.map((value, axis) => axis === axes[0] ? -value : value);
    const misses = planes.map((other) => Math.hypot(...minus(other.mean, mirrored)) / tilt);
    const hasOpposite = planes.some((other, i) =>
      sizeOf(other.patch.members) === sizeOf(patch.members) && misses[i] <= WEDGE_TOLERANCE
    );
    if (!hasOpposite) {
      const reason = "has no mirror image across a coordinate plane";
      return [{ patch, reason, isTolerable: misses.some((miss) => miss <= 10 * WEDGE_TOLERANCE) }];
    }
    return spread > WEDGE_TOLERANCE ? [{ patch, reason: "is not planar", isTolerable: true }] : [];
  });
}

/** Each cell has two empty faces for each direction that is not solved in. */
function emptyFaults(mesh: Mesh, patches: readonly Group[]): Fault[] {
  const sum = [0, 0, 0];
  let count = 0;
  for (const patch of patches) {
    count += sizeOf(patch.members);
    visitNormals(mesh, patch, (normal) => {
      for (let axis = 0; axis < 3; axis++) sum[axis] += Math.abs(normal[axis]);
    });
  }
  const directions = sum.filter((value) => value > EMPTY_TOLERANCE * Math.hypot(...sum)).length;
  const pairsEach = count / (2 * sizeOf(cellsOfDimension(mesh, 3)));
  if (pairsEach === directions) return [];
  const fault = Number.isInteger(pairsEach) && pairsEach < directions
    ? { reason: "is not normal to x, y or z" }
    : { reason: "does not bound a mesh one cell thick", isTolerable: true };
  return patches.map((patch) => ({ patch, ...fault }));
}
