/** What a picture needs of a mesh. It is plain data, so a page can carry it. */

export type Colour = readonly [red: number, green: number, blue: number];

export interface SceneGroup {
  readonly label: string;
  /** Its size, as in "1,200 faces". */
  readonly detail: string;
  readonly colour: Colour;
}

export interface SceneField {
  readonly name: string;
  readonly on: "node" | "cell" | "particle";
  /** The mesh has another field of this name. */
  readonly isAmbiguous: boolean;
  /** A name for each component; one empty name for a scalar. */
  readonly components: readonly string[];
  /** The values at each of the scene's times. Times at which nothing changes share an array. */
  readonly steps: readonly Float32Array[];
  /** Over the whole mesh and all those times: the magnitude's, then each component's. */
  readonly ranges: readonly (readonly number[])[];
}

/** The faces from `start` up to `end`, which show and hide with a group of their own. */
export interface SceneSlice {
  readonly group: number;
  readonly start: number;
  readonly end: number;
}

/**
 * Faces are whatever may be drawn: polygons, and also lines of two corners and dots of one. Nodes
 * and cells are only those that faces refer to.
 */
export interface Scene {
  readonly title: string;
  readonly summary: string;
  /** Positions are relative to `centre`, in units of `radius`, so that 32 bits are enough. */
  readonly centre: readonly number[];
  readonly radius: number;
  /** The positions at each time. */
  readonly positions: readonly Float32Array[];
  /** Face `f` has the corners from `faceStarts[f]` to `faceStarts[f + 1]`. */
  readonly faceStarts: Int32Array;
  readonly corners: Int32Array;
  /** Three cells a face, each of which may be -1: the face itself, and the solids on its sides. */
  readonly faceCells: Int32Array;
  /** The group of each cell; -1 for a face that takes the group of its solid. */
  readonly cellGroups: Int32Array;
  readonly cellCentres: Float32Array;
  /** The number by which a report names each cell. */
  readonly cellIds: Int32Array | Float64Array;
  /** The cells that are in a group, but have the colour of a smaller one. */
  readonly overlaps: readonly { readonly group: number; readonly cells: Int32Array }[];
  /** The faces of slices come last. Each lies in the cell that it has as its first solid. */
  readonly slices: readonly SceneSlice[];
  /** Their positions at each time; empty for a mesh that has none. */
  readonly particles: readonly Float32Array[];
  readonly particleGroup: number;
  readonly groups: readonly SceneGroup[];
  readonly fields: readonly SceneField[];
  /** Empty for a mesh that has no times; it still has one step. */
  readonly times: readonly number[];
  /** The number of each time among those of the file, or -1. */
  readonly stepNumbers: readonly number[];
  /** What was left out to keep a page small. */
  readonly remarks: readonly string[];
}

/** Cells whose centres lie beyond `at` along an axis are cut away; with `flipped`, before it. */
export interface Clip {
  axis: number;
  at: number;
  flipped: boolean;
}

/** A parallel projection with z up. Angles are in degrees. */
export interface Camera {
  azimuth: number;
  elevation: number;
  target: number[];
  /** The length that fills the picture's height. */
  span: number;
}

/** All that can be chosen about a picture. The page's controls change it. */
export interface Look {
  camera: Camera;
  hidden: boolean[];
  /** What shows was picked to be seen alone, so a hidden boundary does not open its solids. */
  isAlone: boolean;
  /** The groups that the camera is aimed at. Only a slice can cover them. */
  focus: boolean[];
  /** The axis along which the mesh has no thickness, or -1. */
  flatAxis: number;
  clip: Clip | null;
  edges: boolean;
  dark: boolean;
  /** The field to colour by, or -1 for groups. */
  field: number;
  /** Its component, or -1 for its magnitude. */
  component: number;
  /** The values at the ends of the colour bar, where they are set. */
  range: readonly number[] | null;
  /** Blue below zero and red above. */
  isDiverging: boolean;
  step: number;
}
