/** A zone as the file stores it, in text or binary. */

import type { FaceList } from "../../codec/kit/face_mesh/face_list.ts";
import type { InputError } from "../../io/errors.ts";
import type { CellType, Dimension, Grid } from "../../mesh/model.ts";

export const FORMAT = "tecplot";

export interface ZoneType {
  readonly keyword: string;
  /** Absent for an ordered zone, whose size decides. */
  readonly cell?: CellType;
  readonly dimension?: Dimension;
  /** The nodes of an element; 0 where the zone lists faces, or nothing. */
  readonly width: number;
}

/** In the order of their numbers in a binary file. */
export const ZONE_TYPES: readonly ZoneType[] = [
  { keyword: "ORDERED", width: 0 },
  { keyword: "FELINESEG", cell: "line2", dimension: 1, width: 2 },
  { keyword: "FETRIANGLE", cell: "triangle3", dimension: 2, width: 3 },
  { keyword: "FEQUADRILATERAL", cell: "quad4", dimension: 2, width: 4 },
  { keyword: "FETETRAHEDRON", cell: "tetra4", dimension: 3, width: 4 },
  { keyword: "FEBRICK", cell: "hexa8", dimension: 3, width: 8 },
  { keyword: "FEPOLYGON", cell: "polygon", dimension: 2, width: 0 },
  { keyword: "FEPOLYHEDRON", cell: "polyhedron", dimension: 3, width: 0 },
];

/** The zone's auxiliary item that lists the variables whose zeros stand for no value. */
export const UNDEFINED_ITEM = "UndefinedVariables";

/** The faces of polyhedra or the edges of polygons. A negative cell is none. */
export interface Faces extends FaceList {
  readonly left: Int32Array;
  readonly right: Int32Array;
}

export interface Shape {
  readonly type: ZoneType;
  readonly nodeCount: number;
  readonly cellCount: number;
  /** Of an ordered zone. */
  readonly size?: Grid["size"];
}

/** Zones that share their cells have the same object. */
export interface Connectivity extends Shape {
  readonly elements?: Int32Array;
  readonly faces?: Faces;
}

/** One variable's values in a zone. Zones that share them have the same object. */
export interface Column {
  readonly on: "node" | "cell";
  readonly count: number;
  /** The caller must not change them. */
  load(): Promise<Float64Array>;
}

export interface Zone {
  /** From 1. */
  readonly number: number;
  readonly name?: string;
  /** From 1. It is 0 if the zone is static, and absent if the file leaves that open. */
  readonly strand?: number;
  readonly time?: number;
  readonly cells: Connectivity;
  /** One for each variable; a passive one has none. */
  readonly columns: readonly (Column | undefined)[];
  /** Makes an error at the zone's header. */
  error(reason: string): Promise<InputError>;
}

export interface DataSet {
  readonly title?: string;
  readonly variables: readonly string[];
  /** The variables that are x, y and z; -1 for one that the file lacks. */
  readonly axes: readonly number[];
  readonly zones: readonly Zone[];
  /** The relative rounding error of the coordinates, where they are known to be single. */
  readonly precision?: number;
}

/** The variable of an exact coordinate's name, with a unit or a scale: `X`, `x (m)`, `X/D`. */
export function namesAxis(name: string, axis: number): boolean {
  const stem = name.trim().replace(/^coord(?:inates?)?[-_ ]?|[-_ ]?coord(?:inate)?\b/i, "");
  return stem[0]?.toLowerCase() === "xyz"[axis] &&
    /^\s*(?:\(.*\)|\[.*\]|[/,]\s*\w+)?$/.test(stem.slice(1, 80));
}
