/** What a FAST grid file stores, and how its encoding is found. */

import { type NumberFile, numbersAt, openEncodings } from "../../codec/kit/number_file.ts";
import type { Settings } from "../../codec/options.ts";
import type { Source } from "../../io/source.ts";

export const EXTENSIONS: readonly string[] = [".fgrid"];

/** The name of an extra. */
export const LAYER_TETS = "the count of boundary-layer tetrahedra";

export interface Counts {
  readonly nodes: number;
  readonly triangles: number;
  readonly tets: number;
}

/** Those on triangles and nodes are fields of that name. Only those on nodes hold reals. */
export interface OptionalRecord {
  readonly name: string;
  readonly on: "mesh" | "tets" | "triangles" | "nodes";
}

/** What may follow the tetrahedra, in order. */
export function optionalRecords({ tets }: Counts): OptionalRecord[] {
  const flags = ["reconnection_flag", "boundary_flag"]
    .map((name) => ({ name, on: "triangles" } as const));
  return tets > 0
    ? [{ name: LAYER_TETS, on: "mesh" }, { name: "volume ids", on: "tets" }, ...flags]
    : [...flags, { name: "initial_spacing", on: "nodes" }, {
      name: "layer_thickness",
      on: "nodes",
    }];
}

/** The positions at which a file with these counts may end. */
function endings(counts: Counts, { i, r }: NumberFile["widths"]): number[] {
  let end = (3 + 4 * counts.triangles + 4 * counts.tets) * i + 3 * counts.nodes * r;
  const lengths = optionalRecords(counts)
    .map(({ on }) => on === "mesh" ? i : counts[on] * (on === "nodes" ? r : i));
  return [end, ...lengths.map((length) => end += length)];
}

/** The file in the encoding in which its counts predict its size, if there is one. */
export async function detectEncoding(
  source: Source,
  settings: Settings,
): Promise<NumberFile | undefined> {
  for (const file of await openEncodings(source, settings)) {
    const [nodes, triangles, tets] = await numbersAt(file, 0, 3, "i");
    const counts = { nodes, triangles, tets };
    if (!(nodes >= 3 && triangles >= 0 && tets >= 0 && triangles + tets > 0)) continue;
    const endsInPlace = endings(counts, file.widths).includes(file.size);
    if (endsInPlace && await startsWithNodeNumbers(file, counts)) return file;
  }
  return undefined;
}

/** One may be wrong, so that a damaged file still gets an error at the right place. */
async function startsWithNodeNumbers(file: NumberFile, counts: Counts): Promise<boolean> {
  const position = 3 * file.widths.i + 3 * counts.nodes * file.widths.r;
  const numbers = await numbersAt(file, position, Math.min(64, 3 * counts.triangles || 4), "i");
  return numbers.filter((number) => !(number >= 1 && number <= counts.nodes)).length <= 1;
}
