/** XY plot data: named curves, each in segments that are not joined. */

import type { DataDescription, DataOf } from "../../../codec/data_format.ts";
import { MeshpipeError } from "../../../io/errors.ts";
import { quoted } from "../../../io/wording.ts";
import { extent } from "../../../mesh/ids.ts";

export interface Curve {
  readonly name: string;
  readonly xAxis: string;
  readonly yAxis: string;
  /** Each has x and y of each of its points in turn. */
  readonly segments: readonly Float64Array[];
}

export type XyData = DataOf<"xy", readonly Curve[]>;

/** The three names of a curve, which both formats keep on one line. */
export function namesOf({ name, xAxis, yAxis }: Curve): string[] {
  const broken = [name, xAxis, yAxis].find((text) => /[\r\n]/.test(text));
  if (broken === undefined) return [name, xAxis, yAxis];
  throw new MeshpipeError(`the name ${quoted(broken)} must be on one line`);
}

export function describeCurves(curves: readonly Curve[]): DataDescription {
  return {
    curves: curves.map(({ name, xAxis, yAxis, segments }) => {
      const [[xMin, xMax], [yMin, yMax]] = [0, 1].map((column) => {
        const limits = segments.flatMap((xy) => extent(xy.filter((_, at) => at % 2 === column)));
        const finite = limits.filter(Number.isFinite);
        return finite.length > 0 ? extent(finite) : [null, null];
      });
      const points = segments.reduce((total, xy) => total + xy.length / 2, 0);
      return { name, xAxis, yAxis, segments: segments.length, points, xMin, xMax, yMin, yMax };
    }),
  };
}
