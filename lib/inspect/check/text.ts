/** The outcome of a check, in lines for a person. */

import { counted, withThousands } from "../../io/wording.ts";
import { findingLines, shortNumber } from "../spots.ts";
import type { FaceMeasure } from "./faces.ts";
import type { Histogram } from "./histogram.ts";
import type { Checked, Quality } from "./mod.ts";

const LONGEST_BAR = 30;

/** "FAILED, with 2 faults and 1 warning". */
export function checkVerdict({ ok, faults, warnings }: Checked): string {
  const warned = counted(warnings.length, "warning");
  if (ok) return warnings.length > 0 ? `OK, with ${warned}` : "OK";
  const failed = `FAILED, with ${counted(faults.length, "fault")}`;
  return warnings.length > 0 ? `${failed} and ${warned}` : failed;
}

export function checkLines({ faults, warnings }: Checked): string[] {
  return [
    ...faults.flatMap((fault) => findingLines("fault", fault)),
    ...warnings.flatMap((warning) => findingLines("warning", warning)),
  ];
}

export function qualityLines(
  { scaledJacobian, aspectRatio, nonOrthogonality, skewness }: Quality,
): string[] {
  return [
    ...histogramLines("Scaled Jacobian", "1 is best", scaledJacobian),
    ...histogramLines("Aspect ratio", "longest edge over shortest", aspectRatio),
    ...nonOrthogonality && skewness
      ? [
        "",
        faceLine("Non-orthogonality (degrees)", nonOrthogonality),
        faceLine("Skewness", skewness),
      ]
      : [],
  ];
}

function faceLine(title: string, { max, mean }: FaceMeasure): string {
  const [most, usual] = [max, mean].map((value) => shortNumber(+value.toFixed(4), 4));
  return `${title}: at most ${most}, mean ${usual}`;
}

function histogramLines(title: string, hint: string, histogram: Histogram | null): string[] {
  if (!histogram) return [];
  const { min, max, limits, counts } = histogram;
  const most = Math.max(...counts);
  const rows = counts.map((count, i) => {
    const range = i === 0
      ? `below ${limits[0]}`
      : i === limits.length
      ? `${limits[i - 1]} or more`
      : `${limits[i - 1]} to ${limits[i]}`;
    // Rounding up keeps a single bad cell among millions in sight.
    const bar = "█".repeat(Math.ceil(LONGEST_BAR * count / most));
    return `  ${range.padEnd(12)}  ${
      withThousands(count).padStart(withThousands(most).length)
    }  ${bar}`
      .trimEnd();
  });
  return ["", `${title} (${hint}): ${shortNumber(min, 3)} to ${shortNumber(max, 3)}`, ...rows];
}
