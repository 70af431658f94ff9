import { MeshpipeError } from "../../io/errors.ts";
import { counted, listed, quoted } from "../../io/wording.ts";
import { topDimension } from "../../mesh/blocks.ts";
import { mapSeries, pickComponents } from "../../mesh/fields.ts";
import { affine, translation } from "../../mesh/geometry/affine.ts";
import { boundingBox } from "../../mesh/geometry/measure.ts";
import { withRigidMotion } from "../../mesh/geometry/rigid_motion.ts";
import type { Field, Mesh, Points, Values } from "../../mesh/model.ts";
import { connect } from "../connect/mod.ts";
import { AXES, type Axis } from "../core/geometry_options.ts";
import { onEachFrame } from "../core/remap.ts";
import { type Reporter, SILENT } from "../core/reporter.ts";
import { orient } from "../orient/mod.ts";
import { move, moveLink } from "../transform/mod.ts";
import { moveExtras } from "../transform/move_extras.ts";
import { lazyOnly } from "../weld.ts";
import { peelLayer } from "./layer.ts";

/** The options of `flatten`. */
export interface FlattenOptions {
  /** The axis to remove. The default is the one along which the mesh is flat, or one cell thick. */
  readonly axis?: Axis;
}

/** A node is on a plane within this fraction of the mesh's size, which single precision meets. */
const FLATNESS = 1e-6;

/** Round-off, relative to a field's largest value and to the value at the same place. */
const FIELD_ROUND_OFF = 1e-10, LOCAL_ROUND_OFF = 2 ** -22;

/** By kind and width in 3D, the components that lie in the plane. */
const IN_PLANE: Readonly<Record<string, readonly number[]>> = {
  "vector 3": [0, 1],
  "symmetric 6": [0, 1, 3],
  "tensor 9": [0, 1, 3, 4],
  "complex 6": [0, 1, 3, 4],
};

/** Makes a 2D mesh of a surface that lies square to an axis, or of solids one cell thick. */
export function flatten(
  mesh: Mesh,
  options: FlattenOptions = {},
  reporter: Reporter = SILENT,
): Mesh {
  if (mesh.dimension === 2) return mesh;
  const whole = topDimension(mesh) === 3 ? connect(mesh, reporter) : mesh;
  const axis = options.axis === undefined ? flatAxis(whole) : AXES.indexOf(options.axis);
  const order = [...[0, 1, 2].filter((other) => other !== axis), axis];
  const rotation = affine((row, column) => +(order[row] === column));
  return onEachFrame(whole, (frame, isFirst) => {
    const own = isFirst ? reporter : lazyOnly(reporter);
    const level = axis === 2 ? frame : move(frame, { map: rotation, rotation });
    const isSolid = topDimension(level) === 3;
    const sheet = isSolid ? peelLayer(level, planesOf(level, 2), own) : level;
    if (!sheet) {
      throw new MeshpipeError(
        `the solids are not one cell thick along ${AXES[axis]}; filter a boundary out first`,
      );
    }
    const flat = pressed(sheet, AXES[axis], own);
    // Lower sides all face down, so flipping them needs no note.
    return isSolid ? orient(flat) : orient(flat, { faces: "keep" }, own);
  });
}

function flatAxis(mesh: Mesh): number {
  const isSolid = topDimension(mesh) === 3;
  const axis = [2, 1, 0].find((one) => {
    const planes = planesOf(mesh, one);
    return isSolid ? peelLayer(mesh, planes, SILENT) : !planes.includes(1) && !planes.includes(2);
  });
  if (axis !== undefined) return axis;
  throw new MeshpipeError(
    isSolid
      ? "the solids are not one cell thick along x, y or z; filter a boundary out first"
      : 'the mesh is not flat along x, y or z; rotate it, or name an "axis" to project it along',
  );
}

/** For each node: 0 on the lowest plane square to the axis, 1 on the highest, and 2 on neither. */
function planesOf(mesh: Mesh, axis: number): Uint8Array {
  const { xyz } = mesh.nodes;
  const planes = new Uint8Array(xyz.length / 3);
  const [low, high] = boundingBox(xyz) ?? [[], []];
  const reach = topDimension(mesh) === 3
    ? 1e-3 * (high[axis] - low[axis])
    : FLATNESS * Math.hypot(...high.map((value, i) => value - low[i]));
  for (let node = 0; node < planes.length; node++) {
    const value = xyz[3 * node + axis];
    planes[node] = value - low[axis] <= reach ? 0 : high[axis] - value <= reach ? 1 : 2;
  }
  return planes;
}

/** Sets every z to 0, and tells what that changes. */
function pressed(mesh: Mesh, axis: Axis, reporter: Reporter): Mesh {
  const offPlane = (xyz: Float64Array) =>
    planesOf({ ...mesh, nodes: { xyz } }, 2).reduce((total, plane) => total + +(plane > 0), 0);
  const press = (name: string, xyz: Float64Array, step: number): Float64Array => {
    const count = offPlane(xyz);
    if (count > 0) reporter.loseLazily("nodes.flattened", { name, step, count }, describeProjected);
    return pickComponents(xyz, 3, [0, 1, -1]);
  };
  const { nodes, motion, particles } = mesh;
  const lowering = offPlane(nodes.xyz) === 0 ? translation([0, 0, -nodes.xyz[2] || 0]) : undefined;
  const xyz = press("nodes", nodes.xyz, 0);
  if (nodes.xyz[2] && lowering) {
    reporter.note("nodes.plane", 1, `the mesh lay in the plane ${axis} = ${nodes.xyz[2]}`);
  }
  return {
    ...moveExtras(mesh, lowering),
    dimension: 2,
    nodes: { ...nodes, xyz },
    fields: mesh.fields.map((field) => inPlane(field, mesh.precision ?? 0, reporter)),
    links: mesh.links.map((link) =>
      lowering ? moveLink(link, lowering) : withRigidMotion(link, xyz)
    ),
    motion: motion && mapSeries(motion, (xyz: Float64Array, step) => press("nodes", xyz, step)),
    particles: particles && mapSeries(particles, (points: Points, step) => ({
      ...points,
      xyz: press("particles", points.xyz, step),
    })),
  };
}

function describeProjected(total: number): string {
  return `${counted(total, "point")} lay off the plane, and had to be projected onto it`;
}

function describeCut(total: number, names: string[]): string {
  const fields = listed(names.map((name) => quoted(name)));
  const components = counted(total, "component");
  return `2D has no place for ${components} out of the plane, other than 0, in ${fields}`;
}

function inPlane(field: Field, precision: number, reporter: Reporter): Field {
  const { name, kind, components } = field;
  const kept = IN_PLANE[`${kind} ${components}`];
  if (!kept) return field;
  const cut = mapSeries(field, ({ data, at }: Values, step) => {
    const picked = pickComponents(data, components, kept);
    const largest = picked.reduce(largerFinite, 0);
    const floor = Math.max(FIELD_ROUND_OFF, 4 * precision) * largest;
    const { count, roundOff } = countOutOfPlane(data, components, kept, floor);
    if (count > 0) reporter.loseLazily("fields.flattened", { name, step, count }, describeCut);
    else if (roundOff > 0) {
      const message = `dropped the round-off out of the plane in ${quoted(name)}`;
      reporter.note("fields.flattened", 1, message);
    }
    return { data: picked, at };
  });
  return { ...cut, components: kept.length };
}

function largerFinite(largest: number, value: number): number {
  return Number.isFinite(value) ? Math.max(largest, Math.abs(value)) : largest;
}

/** Counts the components other than 0 that are not kept: the true values, and the round-off. */
function countOutOfPlane(
  data: Float64Array,
  components: number,
  kept: readonly number[],
  floor: number,
): { count: number; roundOff: number } {
  const dropped = [...Array(components).keys()].filter((component) => !kept.includes(component));
  let count = 0, roundOff = 0;
  for (let start = 0; start < data.length; start += components) {
    let local = 0;
    for (const component of kept) local = largerFinite(local, data[start + component]);
    for (const component of dropped) {
      const size = Math.abs(data[start + component]);
      if (size > floor && size > LOCAL_ROUND_OFF * local) count++;
      else if (size > 0) roundOff++;
    }
  }
  return { count, roundOff };
}
