/** Keywords that mean nothing to other formats, kept to be written back. */

import type { Extra, Mesh } from "../../mesh/model.ts";
import type { Opaque, Table } from "./records.ts";

export const FORMAT = "gmf";

export class Kept {
  /** `inSolution` says that it came from the solution file, and goes back there. */
  constructor(readonly data: Table | Opaque, readonly inSolution: boolean) {}
}

export function keptExtra(data: Table | Opaque, inSolution: boolean): Extra {
  const { name, global } = data.keyword;
  const extra = { format: FORMAT, name, value: new Kept(data, inSolution), indexed: !global };
  if (name === "BoundingBox" && "values" in data) {
    return { ...extra, geometry: { points: boxCorners(data.values) } };
  }
  return hasPlaceInSpace(data) ? { ...extra, immovable: true } : extra;
}

/** From the least and the greatest value along each axis. */
function boxCorners(limits: Float64Array): Float64Array {
  return Float64Array.from({ length: 24 }, (_, at) => {
    const axis = at % 3, corner = (at - axis) / 3;
    return limits[2 * axis + (corner >> axis & 1)] ?? 0;
  });
}

/** A CAD model and what lies on it, directions, sizes, and whatever is not understood. */
function hasPlaceInSpace(data: Table | Opaque): boolean {
  const { name, record, global } = data.keyword;
  if (/Geom|^ByteFlow$/.test(name) && !name.startsWith("SubDomain")) return true;
  if (global) return false;
  if ("bytes" in data) return true;
  return data.solution?.kinds.some((kind) => kind !== "scalar") ??
    (record.includes("d") || name === "TangentAtEdges");
}

export function keptOf({ extras }: Mesh): Kept[] {
  return extras.flatMap(({ value, stale }) => value instanceof Kept && !stale ? [value] : []);
}

/** The value of this format's extra of a name. */
export function extraValue<T>({ extras }: Mesh, name: string): T | undefined {
  return extras.find((extra) => extra.format === FORMAT && extra.name === name)?.value as T;
}

/** The file has a surface and says `Dimension 3`, which is kept even if the surface is flat. */
export const SURFACE_IN_3D: Extra = { format: FORMAT, name: "Dimension 3", incidental: true };

export function isSurfaceIn3d({ extras }: Mesh): boolean {
  return extras.some(({ format, name }) => format === FORMAT && name === SURFACE_IN_3D.name);
}
