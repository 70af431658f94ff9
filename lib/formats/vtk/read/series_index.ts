/** Reads a .series file, which lists a file for each time in JSON. */

import { InputError } from "../../../io/errors.ts";
import { LIMITS } from "../../../io/limits.ts";
import { readText, type Source } from "../../../io/source.ts";
import { parseJson } from "../../../io/text/json.ts";
import { quoted, withThousands } from "../../../io/wording.ts";
import type { Mesh } from "../../../mesh/model.ts";
import { readStep } from "./blocks.ts";
import { openFile } from "./files.ts";
import { compareSteps, timesToRead } from "./series.ts";
import type { Reading } from "./stored.ts";

interface Entry {
  readonly name: string;
  readonly line: number;
}

export async function readSeriesIndex(source: Source, reading: Reading): Promise<Mesh> {
  const entries = await entriesOf(source);
  const times = timesToRead([...entries.keys()].sort((a, b) => a - b), reading);
  return compareSteps(times, async (step, orders) => {
    const { name, line } = entries.get(times[step]) as Entry;
    const file = await source.sibling(name) ?? await source.sibling(wholeName(name, source));
    if (!file || file.isFolder) {
      const reason = `it names the file ${quoted(name)}, which does not exist`;
      throw new InputError(source.name, { line }, reason);
    }
    return readStep(await openFile(file, reading), { ...reading, orders }, times[step]);
  });
}

/** `foamToVTK -legacy` of OpenFOAM 1912 lists `case_10.vtk` as `_10` in `case.vtk.series`. */
function wholeName(name: string, { fileName }: Source): string {
  const [, stem, suffix] = /^(.*)(\.\w+)\.series$/.exec(fileName) ?? [];
  return stem !== undefined && /^_\d+$/.test(name) ? stem + name + suffix : name;
}

async function entriesOf(source: Source): Promise<Map<number, Entry>> {
  const lines = new WeakMap<object, number>();
  const { files } = Object(parseJson(await readText(source), source.name, lines));
  const refuse = (holder: unknown, reason: string): InputError =>
    new InputError(source.name, { line: lines.get(Object(holder)) ?? 1 }, reason);
  if (!Array.isArray(files) || files.length === 0) {
    throw refuse(files, 'expected a list "files" with an entry for each time, found none');
  }
  if (files.length > LIMITS.steps) {
    throw refuse(files, `the series is past the limit of ${withThousands(LIMITS.steps)} steps`);
  }
  const entries = new Map<number, Entry>();
  for (const entry of files) {
    const { name, time } = Object(entry);
    if (typeof name !== "string" || name === "" || !Number.isFinite(time)) {
      throw refuse(entry, 'expected an entry with a file\'s "name" and a number as its "time"');
    }
    if ((entries.get(time)?.name ?? name) !== name) {
      throw refuse(entry, `the time ${time} is given to two files`);
    }
    entries.set(time, { name, line: lines.get(entry) ?? 1 });
  }
  return entries;
}
