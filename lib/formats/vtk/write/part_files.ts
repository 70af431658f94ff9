/** Names for the files that a .vtm or a .pvd lists. No name from the mesh goes into them. */

import { stemOf } from "../../../io/file_names.ts";
import { EXTENSIONS } from "../settings.ts";

/** For `wing.pvd`, `wing/step_0.vtu` and so on. */
export function partFileName(
  fileName: string,
  noun: "block" | "step",
  index: number,
  suffix = ".vtu",
): string {
  const stem = stemOf(fileName, EXTENSIONS);
  const folder = stem === fileName || /^\.*$/.test(stem) ? `${fileName}_files` : stem;
  return `${folder}/${noun}_${index}${suffix}`;
}
