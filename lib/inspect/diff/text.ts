/** The outcome of a comparison, in lines for a person. */

import { counted, quoted, withThousands } from "../../io/wording.ts";
import { findingLines, shortNumber } from "../spots.ts";
import type { FieldDifference } from "./comparison.ts";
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

function fieldLine({ name, differs, largest, relative, l2 }: FieldDifference): string {
  const [most, share, norm] = [largest, relative, l2].map((value) => shortNumber(value, 3));
  return `field ${quoted(name)}: largest difference ${most} (${share} of its largest value), ` +
    `relative L2 ${norm}${differs ? "" : ", within tolerance"}`;
}

export function diffLines({ differences, fields }: DiffResult): string[] {
  const more = differences.length - MOST_DIFFERENCES;
  return [
    ...differences.slice(0, MOST_DIFFERENCES).flatMap((one) => findingLines("difference", one)),
    ...more > 0 ? [`and ${withThousands(more)} more, which JSON lists`] : [],
    ...fields.filter(({ largest }) => largest > 0).slice(0, MOST_DIFFERENCES).map(fieldLine),
  ];
}
