/** No solution file names what it holds. These are the names that its values get. */

import type { NumberType } from "../../codec/kit/number_file.ts";
import type { ResultVariable } from "../_shared/results/results_file.ts";

export interface SolutionForm {
  readonly kind: "q" | "overflow" | "function";
  readonly dimension: 1 | 2 | 3;
  /** The arrays of each block, and how many of them are OVERFLOW's species. */
  readonly arrays: number;
  readonly species: number;
  /** The integers before the first block. */
  readonly headerLength: number;
}

export interface Condition {
  readonly name: string;
  readonly type: NumberType;
}

/** The fourth condition, which becomes the time of the fields. The others become global fields. */
export const TIME = "time";

const USUAL = ["freestream_mach", "alpha", "reynolds", TIME];

/** The numbers before each block's arrays. OVERFLOW's further ones have its manual's names. */
export function conditionsOf(
  { kind, species }: Pick<SolutionForm, "kind" | "species">,
): Condition[] {
  const gases = numbered("rgas", Math.max(2, species));
  const overflow = [...USUAL, "gaminf", "beta", "tinf", "igam", "htinf", "ht1", "ht2", ...gases];
  const names = { q: USUAL, overflow: [...overflow, "fsmach", "tvref", "dtvref"], function: [] };
  return names[kind].map((name) => ({ name, type: name === "igam" ? "i" : "r" }));
}

export type NamedArrays = Pick<ResultVariable, "name" | "kind"> & { arrays: readonly number[] };

/** The variables of a file that no results file describes. */
export function variablesOf(
  { kind, dimension, arrays, species }: Omit<SolutionForm, "headerLength">,
): NamedArrays[] {
  const scalars = (names: string[], first: number): NamedArrays[] =>
    names.slice(0, arrays - first + 1)
      .map((name, i) => ({ name, kind: "scalar", arrays: [first + i] }));
  if (kind === "function") return scalars(numbered("function", arrays), 1);
  const further = ["gamma", ...numbered("species", species), ...numbered("turbulence", arrays)];
  return [
    ...scalars(["density"], 1),
    { name: "momentum", kind: "vector", arrays: [2, 3, 4].map((n) => n - 2 < dimension ? n : 0) },
    ...scalars(["energy", ...further], dimension + 2),
  ];
}

function numbered(stem: string, count: number): string[] {
  return Array.from({ length: count }, (_, i) => `${stem}_${i + 1}`);
}
