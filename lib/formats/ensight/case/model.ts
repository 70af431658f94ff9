/** What a case file says. An EnSight5 results file says the same things in another way. */

import type { FieldKind } from "../../../mesh/model.ts";

/** The time set of one step that a file set needs even for what never changes. */
export const STEADY = "steady";

/** Stands in for `change_coords_only`, on which VTK's readers fail or show no motion. */
export const MOTION_COMMENT = "# meshpipe: only the coordinates change";

/** The extra of a mesh whose case declared `change_coords_only`. */
export const DECLARED_MOTION = "change_coords_only";

export interface TimeSet {
  readonly times: readonly number[];
  /** What stands for the wildcards at each step. */
  readonly fileNumbers?: readonly number[];
  readonly description?: string;
}

/** The files that hold a series between them, each with several steps. */
export type FileSet = readonly { readonly fileNumber?: number; readonly steps: number }[];

/** A file, or the files of a series. */
export interface FileName {
  readonly pattern: string;
  readonly timeSet?: TimeSet;
  readonly fileSet?: FileSet;
  /** The line that names it. */
  readonly line?: number;
}

export interface GeometryName extends FileName {
  /** Only the coordinates change, and the file of this step has the cells. */
  readonly cellsAtStep?: number;
  /** Only a comment says so, which other readers pass over. */
  readonly undeclared?: boolean;
}

export type VariablePlace = "node" | "cell" | "particle";

export interface Variable {
  readonly name: string;
  readonly kind: FieldKind;
  readonly components: number;
  readonly on: VariablePlace;
  /** A complex variable has two: the real parts and the imaginary parts. */
  readonly files: readonly FileName[];
  readonly frequency?: number;
}

export interface Constant {
  readonly name: string;
  readonly timeSet?: TimeSet;
  readonly values: readonly number[];
}

export interface MaterialSet {
  readonly number: number;
  readonly description: string;
  readonly materials: readonly { readonly number: number; readonly name: string }[];
}

export interface Materials extends MaterialSet {
  readonly ids: FileName;
  readonly mixedIds?: FileName;
  readonly mixedValues?: FileName;
}

export interface Case {
  readonly model: GeometryName;
  readonly measured?: FileName;
  readonly match?: FileName;
  readonly boundary?: FileName;
  readonly variables: readonly Variable[];
  readonly constants: readonly Constant[];
  readonly materials?: Materials;
  /** What the file has besides, in words for a report. */
  readonly unread: readonly string[];
}

/** The words before `per` in a variable's key. The first for each kind and width is written. */
export const VARIABLE_KINDS: readonly (readonly [string, FieldKind, number])[] = [
  ["scalar", "scalar", 1],
  ["vector", "vector", 3],
  ["tensor symm", "symmetric", 6],
  ["tensor asym", "tensor", 9],
  ["complex scalar", "complex", 2],
  ["complex vector", "complex", 6],
  ["tensor", "symmetric", 6],
];

export const VARIABLE_PLACES: Readonly<Record<VariablePlace, string>> = {
  node: "node",
  cell: "element",
  particle: "measured node",
};
