/** Finds the functions that a conversion calls whatever its formats, by running some. */

import { basename } from "node:path";
import type { Range } from "../lib/mesh/model.ts";

/** Each conversion reads what the one before wrote, and the first reads a `.neu` file. */
const SUFFIXES = ["msh", "vtu", "lb8.ugrid", "case", "mesh", "su2", "inp", "cgns", "neu"];

/** A format takes part in two runs, so its own functions stay out. */
const LEAST_RUNS = 3;

/** One file of `deno run --coverage`. A function's first range is the whole of it. */
interface Coverage {
  readonly url: string;
  readonly functions: readonly {
    readonly ranges: readonly { startOffset: number; endOffset: number; count: number }[];
  }[];
}

/** By specifier, the places of such functions in each chunk that such a conversion loads. */
export function usualFunctions(entry: string, scratch: string): Map<string, Range[]> {
  const runs = new Map<string, number>(), usual = new Map<string, Range[]>();
  let input = `${import.meta.dirname}/../docs/examples/duct.neu`;
  for (const suffix of SUFFIXES) {
    const folder = `${scratch}/${suffix}`, output = `${folder}/a.${suffix}`;
    for (const { url, functions } of convert(entry, input, output, folder)) {
      const chunk = `./${basename(url)}`;
      for (const { ranges: [{ startOffset: start, endOffset: end, count }] } of functions) {
        if (count === 0) continue;
        const key = `${chunk} ${start} ${end}`;
        runs.set(key, (runs.get(key) ?? 0) + 1);
        if (runs.get(key) !== LEAST_RUNS) continue;
        usual.set(chunk, [...usual.get(chunk) ?? [], { start, end }]);
      }
    }
    input = output;
  }
  return usual;
}

function convert(entry: string, input: string, output: string, folder: string): Coverage[] {
  const profiles = `${folder}/coverage`;
  const args = ["run", "--no-config", "-RW", `--coverage=${profiles}`, entry];
  const { success, stderr } = new Deno.Command(Deno.execPath(), {
    args: [...args, "convert", input, output],
  }).outputSync();
  if (!success) throw new Error(`The chunks cannot convert:\n${new TextDecoder().decode(stderr)}`);
  return [...Deno.readDirSync(profiles)].filter(({ name }) => name.endsWith(".json"))
    .map(({ name }) => JSON.parse(Deno.readTextFileSync(`${profiles}/${name}`)));
}
