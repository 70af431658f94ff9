/** The path of an extrusion, from its options. */

import { UsageError } from "../../io/errors.ts";
import { type Affine, rotationAbout, translation } from "../../mesh/geometry/affine.ts";
import { cross, dot, minus, times, type Triple } from "../../mesh/geometry/vectors.ts";
import { type Direction, inSpace, unitVector, type Vector } from "../core/geometry_options.ts";

/** The options of `extrude`, which takes one of `along` and `about`. */
export interface ExtrudeOptions {
  /** From the start to the end, through all layers. */
  readonly along?: Vector;
  /** In degrees by the right-hand rule, about an axis through `origin`. */
  readonly about?: { readonly axis: Direction; readonly angle: number; readonly origin?: Vector };
  /** The default is 1. */
  readonly layers?: number;
  /** Each layer's thickness over that of the one before. The default is 1. */
  readonly growth?: number;
  /**
   * Turns half of the angle to each side, and gives the ends OpenFOAM's type `wedge`. It is the
   * default for one layer of up to 30 degrees.
   */
  readonly wedge?: boolean;
}

export interface Sweep {
  readonly layers: number;
  /** A full turn, whose end is its start. */
  readonly isClosed: boolean;
  readonly isWedge: boolean;
  /** Where the mesh is after so many layers, which need not be whole. */
  mapAt(layer: number): Affine;
  /** The way that a point sets off. */
  velocity(point: Triple): Triple;
  /** Only about an axis: the shortest vector from the axis to a point. */
  readonly radial?: (point: Triple) => Triple;
}

const MOST_LAYERS = 1e6, WIDEST_WEDGE = 30;

/** Of the whole path. A thinner layer drowns in the rounding of its coordinates. */
const THINNEST_LAYER = 1e-12;

/** Throws `UsageError` for options that make no sense together. */
export function sweepOf({ along, about, layers = 1, growth = 1, wedge }: ExtrudeOptions): Sweep {
  if (along && about) throw new UsageError('give "along" or "about", not both');
  const { shareAt, thickest } = spacing(layers, growth);
  if (wedge && (!about || layers > 1)) {
    throw new UsageError('a "wedge" is one layer "about" an axis');
  }
  if (!about) {
    if (!along) throw new UsageError('give "along": [x, y, z], or "about": {axis, angle}');
    const direction = unitVector(along);
    const mapAt = (layer: number) => translation(times(inSpace(along), shareAt(layer)));
    return { layers, isClosed: false, isWedge: false, mapAt, velocity: () => direction };
  }
  const { angle } = about, size = Math.abs(angle);
  if (!(size > 0 && size <= 360)) {
    throw new UsageError(`"angle" takes up to 360 degrees either way, and not ${angle}`);
  }
  if (size * thickest >= 180 - 1e-9) {
    throw new UsageError(`a layer must turn by less than 180 degrees, so give more "layers"`);
  }
  const [axis, origin] = [unitVector(about.axis), inSpace(about.origin ?? [0, 0])];
  const isWedge = wedge ?? (layers === 1 && size <= WIDEST_WEDGE);
  return {
    layers,
    isClosed: size === 360,
    isWedge,
    mapAt: (layer) => rotationAbout(axis, angle * (shareAt(layer) - (isWedge ? 0.5 : 0)), origin),
    velocity: (point) => times(cross(axis, minus(point, origin)), Math.sign(angle)),
    radial(point) {
      const arm = minus(point, origin);
      return minus(arm, times(axis, dot(arm, axis)));
    },
  };
}

/** The share of the path after so many layers, and that of the thickest layer. */
function spacing(
  layers: number,
  growth: number,
): { shareAt: (layer: number) => number; thickest: number } {
  if (layers > MOST_LAYERS) throw new UsageError('"layers" takes at most 1,000,000');
  if (!(growth > 0)) throw new UsageError(`"growth" takes a number above 0, not ${growth}`);
  const rate = Math.log(growth);
  const after = (whole: number): number =>
    rate === 0 ? whole / layers : Math.expm1(rate * whole) / Math.expm1(rate * layers);
  const ends = [after(1), 1 - after(layers - 1)];
  if (!(Math.min(...ends) >= THINNEST_LAYER)) {
    throw new UsageError(`a "growth" of ${growth} over ${layers} layers leaves one no thickness`);
  }
  return {
    thickest: Math.max(...ends),
    // Even within a layer, so that mid nodes lie in the middle.
    shareAt(layer) {
      const whole = Math.floor(layer), part = layer - whole;
      return part === 0 ? after(whole) : (1 - part) * after(whole) + part * after(whole + 1);
    },
  };
}
