/** The outcome of a comparison, in lines for a person. */

import { counted, withThousands } from "../../io/wording.ts";
import { findingLines, shortNumber } from "../spots.ts";
import type { DiffResult } from "./mod.ts";

/** A person gets this many differences; JSON has them all. */
const MOST_DIFFERENCES = 30;

/** "DIFFERENT, in 2 ways". */
export function diffVerdict({ equal, differences, tolerance }: DiffResult): string {
  if (!equal) return `DIFFERENT, in ${counted(differences.length, "way")}`;
  const { absolute, relative } = tolerance;
  return relative > 1e-12
    ? `EQUAL, with nodes within ${shortNumber(relative, 2)} of their coordinates' size`
    : `EQUAL, with nodes within ${shortNumber(absolute, 2)}`;
}

export function diffLines({ differences }: DiffResult): string[] {
  const more = differences.length - MOST_DIFFERENCES;
  return [
    ...differences.slice(0, MOST_DIFFERENCES).flatMap((one) => findingLines("difference", one)),
    ...more > 0 ? [`and ${withThousands(more)} more, which JSON lists`] : [],
  ];
}
