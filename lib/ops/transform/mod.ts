import { UsageError } from "../../io/errors.ts";
import { alternatives, quoted } from "../../io/wording.ts";
import { cellsOfDimension, topDimension } from "../../mesh/blocks.ts";
import { mapSeries } from "../../mesh/fields.ts";
import {
  type Affine,
  composed,
  determinant,
  inverse,
  movePoints,
  planeDeterminant,
  reflection,
  rotation,
  scaling,
  translation,
} from "../../mesh/geometry/affine.ts";
import { isFlat } from "../../mesh/geometry/measure.ts";
import { unionOf } from "../../mesh/members.ts";
import type { Link, Mesh, Points } from "../../mesh/model.ts";
import {
  type Direction,
  inSpace,
  type Plane,
  planeOf,
  unitVector,
  type Vector,
} from "../core/geometry_options.ts";
import { onEachFrame } from "../core/remap.ts";
import { type Reporter, SILENT } from "../core/reporter.ts";
import { flipKeepingGrids } from "../orient/mod.ts";
import { moveExtras } from "./move_extras.ts";
import { rotateField } from "./rotate_field.ts";
import { scaleFields } from "./scale_fields.ts";

/** A unit of length. */
export type Unit = "km" | "m" | "cm" | "mm" | "um" | "nm" | "ft" | "in";

/** In nanometres, which makes each a whole number and each ratio correctly rounded. */
export const UNITS: Readonly<Record<Unit, number>> = {
  km: 1e12,
  m: 1e9,
  cm: 1e7,
  mm: 1e6,
  um: 1e3,
  nm: 1,
  ft: 304_800_000,
  in: 25_400_000,
};

/** A rotation by the right-hand rule. */
export interface Rotation {
  /** The default is z. */
  readonly axis?: Direction;
  /** In degrees. */
  readonly angle: number;
  /** A point on the axis. */
  readonly origin?: Vector;
}

/** The options of `transform`, which apply in this order. */
export interface TransformOptions {
  /** The unit that the mesh is in, to have it in metres; or both units. */
  readonly units?: Unit | { readonly from: Unit; readonly to?: Unit };
  /** One factor, or one for each axis. */
  readonly scale?: number | Vector;
  readonly mirror?: Plane;
  readonly rotate?: Rotation;
  readonly translate?: Vector;
}

/** A map of space, and the part of it that rotates directions without stretching them. */
export interface Movement {
  readonly map: Affine;
  readonly rotation: Affine;
}

/** Scales, mirrors, rotates and translates. */
export function transform(
  mesh: Mesh,
  options: TransformOptions,
  reporter: Reporter = SILENT,
): Mesh {
  const [movement, factors] = [movementOf(options), scaleFactors(options)];
  return onEachFrame(
    mesh,
    (frame, isFirst) => move(scaleFields(frame, factors, isFirst ? reporter : SILENT), movement),
  );
}

function scaleFactors({ units, scale = 1 }: TransformOptions): number[] {
  const ratio = units === undefined ? 1 : unitRatio(units);
  const factors = [0, 1, 2].map((i) => ratio * (typeof scale === "number" ? scale : scale[i] ?? 1));
  if (!factors.every((factor) => Number.isFinite(factor) && factor !== 0)) {
    throw new UsageError(`a scale of ${JSON.stringify(scale)} would leave the mesh no size`);
  }
  return factors;
}

export function movementOf(options: TransformOptions): Movement {
  const { mirror, rotate, translate = [0, 0] } = options;
  const factors = scaleFactors(options);
  const rigid: Affine[] = [];
  if (mirror) {
    const { normal, offset } = planeOf(mirror);
    rigid.push(reflection(normal, offset));
  }
  if (rotate) {
    const origin = inSpace(rotate.origin ?? [0, 0]);
    const about = rotation(unitVector(rotate.axis ?? "z"), rotate.angle);
    rigid.push(translation(origin.map((value) => -value)), about, translation(origin));
  }
  return {
    map: composed([scaling(factors), ...rigid, translation(inSpace(translate))]),
    rotation: composed([scaling(factors.map(Math.sign)), ...rigid]),
  };
}

function unitRatio(units: NonNullable<TransformOptions["units"]>): number {
  const [from, to] = (typeof units === "string" ? [units, "m"] : [units.from, units.to ?? "m"])
    .map((unit) => {
      if (Object.hasOwn(UNITS, unit)) return UNITS[unit as Unit];
      const choices = alternatives(unit, Object.keys(UNITS));
      throw new UsageError(`there is no unit ${quoted(unit)}; ${choices}`);
    });
  return from / to;
}

export function moveLink(link: Link, map: Affine): Link {
  return { ...link, transform: link.transform && composed([inverse(map), link.transform, map]) };
}

/** Moves one frame. */
export function move(mesh: Mesh, { map, rotation }: Movement): Mesh {
  const { nodes, motion, particles } = mesh;
  const staysLevel = map[8] === 0 && map[9] === 0;
  const withExtras = moveExtras(mesh, map);
  const moved: Mesh = {
    ...withExtras,
    dimension: staysLevel && map[11] === 0 ? mesh.dimension : 3,
    nodes: { ...nodes, xyz: movePoints(nodes.xyz, map) },
    fields: withExtras.fields.map((field) => rotateField(field, rotation)),
    links: mesh.links.map((link) => moveLink(link, map)),
    motion: motion && mapSeries(motion, (xyz: Float64Array) => movePoints(xyz, map)),
    particles: particles &&
      mapSeries(particles, (points: Points) => ({ ...points, xyz: movePoints(points.xyz, map) })),
  };
  // In the plane it is a face's sense that must be kept, and in space the side that it faces.
  const top = topDimension(mesh);
  const isPlanar = top === 2 && staysLevel && isFlat(nodes.xyz);
  if (top < 2 || (isPlanar ? planeDeterminant(rotation) : determinant(rotation)) > 0) return moved;
  return flipKeepingGrids(moved, unionOf([top, top - 1].map((one) => cellsOfDimension(mesh, one))));
}
