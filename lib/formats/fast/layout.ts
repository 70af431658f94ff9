/** Finds the encoding of a FAST grid file. */

import { type NumberFile, numbersAt, openEncodings } from "../../codec/kit/number_file.ts";
import type { Settings } from "../../codec/options.ts";
import type { Source } from "../../io/source.ts";
import { type GridCounts, validSizes } from "../_shared/aflr.ts";

export const EXTENSIONS: readonly string[] = [".fgrid"];

/** The file in the encoding in which its counts predict its size, if there is one. */
export async function detectEncoding(
  source: Source,
  settings: Settings,
): Promise<NumberFile | undefined> {
  for (const file of await openEncodings(source, settings)) {
    const [nodes, faces, solids] = await numbersAt(file, 0, 3, "i");
    if (!(nodes >= 3 && faces >= 0 && solids >= 0 && faces + solids > 0)) continue;
    const [counts, { i, r }] = [{ nodes, faces, solids }, file.widths];
    const sizes = validSizes(counts, (3 + 4 * faces + 4 * solids) * i + 3 * nodes * r, i, r);
    if (sizes.includes(file.size) && await startsWithNodeNumbers(file, counts)) return file;
  }
  return undefined;
}

/** One may be wrong, so that a damaged file still gets an error at the right place. */
async function startsWithNodeNumbers(file: NumberFile, counts: GridCounts): Promise<boolean> {
  const position = 3 * file.widths.i + 3 * counts.nodes * file.widths.r;
  const numbers = await numbersAt(file, position, Math.min(64, 3 * counts.faces || 4), "i");
  return numbers.filter((number) => !(number >= 1 && number <= counts.nodes)).length <= 1;
}
