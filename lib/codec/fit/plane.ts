/** Makes a 2D mesh of one that lies in the plane z = 0, for formats that tell the two apart. */

import { topDimension } from "../../mesh/blocks.ts";
import { flatAxis, isFlat } from "../../mesh/geometry/measure.ts";
import type { Field, Mesh } from "../../mesh/model.ts";
import type { FitContext, FitStep } from "../holds.ts";

/** Whether it has faces and no solids, and its z is 0 up to round-off at all times. */
export function liesInPlane(mesh: Mesh): boolean {
  return topDimension(mesh) === 2 &&
    (mesh.dimension === 2 || (!mesh.motion && flatAxis(mesh, true) === 2));
}

/** The mesh must lie in the plane. */
export function asPlane(mesh: Mesh, { report }: FitContext): Mesh {
  if (isFlat(mesh.nodes.xyz)) return { ...mesh, dimension: 2 };
  const xyz = mesh.nodes.xyz.slice();
  let [count, farthest] = [0, 0];
  for (let at = 2; at < xyz.length; at += 3) {
    if (xyz[at] !== 0) count++;
    farthest = Math.max(farthest, Math.abs(xyz[at]));
    xyz[at] = 0;
  }
  const message = `took z for 0, since it is only round-off: at most ${farthest.toPrecision(2)}`;
  report.note("nodes.flattened", count, message);
  return { ...mesh, dimension: 2, nodes: { ...mesh.nodes, xyz } };
}

/** The option of a writer that `chooseDimension` serves. */
export const DIMENSION_OPTION = {
  help: "Of the space, for a mesh in the plane z = 0; 2 unless the input or a field asks for 3",
  values: ["2", "3"],
} as const;

const SPATIAL_WIDTHS: Partial<Record<Field["kind"], number>> = {
  vector: 3,
  symmetric: 6,
  tensor: 9,
  complex: 6,
};

/**
 * Most formats cannot say that a mesh is 2D, so a flat one is taken to be, unless `isStated` says
 * that it came from a file which could.
 */
export function chooseDimension(
  setting: string | undefined,
  isStated: (mesh: Mesh) => boolean,
): FitStep {
  return (mesh, context) => {
    const { title, report } = context;
    if (mesh.dimension === 2 || setting === "3" || (!setting && isStated(mesh))) return mesh;
    if (!liesInPlane(mesh)) {
      if (setting) context.warn(`the mesh is not in the plane z = 0, so ${title} has it in 3D`);
      return mesh;
    }
    const staysSpatial = !setting &&
      mesh.fields.some(({ kind, components }) => components === SPATIAL_WIDTHS[kind]);
    const message = staysSpatial
      ? `the mesh lies in the plane z = 0, but ${title} has it in 3D, as its fields are; ` +
        "--set dimension=2 writes it in 2D"
      : `the mesh lies in the plane z = 0, so ${title} has it in 2D; --set dimension=3 keeps z`;
    if (!setting) report.note("nodes.dimension", 1, message);
    return staysSpatial ? mesh : asPlane(mesh, context);
  };
}
