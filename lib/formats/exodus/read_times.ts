/** The times of the steps, which all variables and all pieces share. */

import type { ReadContext } from "../../codec/format.ts";
import { LIMITS } from "../../io/limits.ts";
import { counted, withThousands } from "../../io/wording.ts";
import type { Field } from "../../mesh/model.ts";
import { type Database, UNWRITTEN } from "./database.ts";

export interface Steps {
  readonly count: number;
  /** Empty for a lone step at time 0, which is how a steady field is stored. */
  readonly times: readonly number[];
  /** The file's own times, where they cannot be those of a series. */
  readonly stored?: Field;
}

export async function readTimes(
  files: readonly Database[],
  { unread, warn }: ReadContext,
): Promise<Steps> {
  const lists: Float64Array[] = [];
  for (const file of files) lists.push(await storedTimes(file, unread));
  const [first] = lists;
  const { name } = files[0].source;
  const count = lists.reduce((least, { length }) => Math.min(least, length), Infinity);
  lists.forEach((list, i) => {
    if (list.subarray(0, count).every((time, step) => Object.is(time, first[step]))) return;
    throw files[i].error("time_whole", `the times differ from those of ${name}`);
  });
  if (lists.some(({ length }) => length > count)) {
    unread(`${name}: only the ${counted(count, "step")} that all pieces have were read`, "times");
  }
  const times = [...first.subarray(0, count)];
  if (
    times.every((time, step) => Number.isFinite(time) && (step === 0 || times[step - 1] < time))
  ) {
    return { count, times: count === 1 && times[0] === 0 ? [] : times };
  }
  // Modes may share a frequency, and a restart may go back in time.
  warn(
    `${name}: the times do not rise, so the steps are numbered from 1, ` +
      'and the global field "time_whole" has their times',
  );
  const numbers = times.map((_, step) => step + 1);
  const load: Field["load"] = (step) => Promise.resolve({ data: Float64Array.of(times[step]) });
  return {
    count,
    times: numbers,
    stored: {
      name: "time_whole",
      kind: "scalar",
      components: 1,
      on: "global",
      times: numbers,
      load,
    },
  };
}

async function storedTimes(file: Database, unread: ReadContext["unread"]): Promise<Float64Array> {
  const length = file.has("time_whole") ? file.array("time_whole").length : 0;
  if (length > LIMITS.steps) {
    throw file.error("time_whole", `it is past the limit of ${withThousands(LIMITS.steps)} steps`);
  }
  const times = length > 0 ? await file.reals("time_whole", length) : new Float64Array(0);
  // A run that was stopped leaves steps with no time. Some programs give a lone step none.
  if (length === 1 && times[0] === UNWRITTEN) times[0] = 0;
  const written = times.findLastIndex((time) => time !== UNWRITTEN) + 1;
  const missing = file.netcdf.missingRecords + length - written;
  if (missing > 0) {
    const steps = counted(missing, "step");
    unread(`${file.source.name} is cut short or unfinished: it lacks the last ${steps}`, "times");
  }
  return times.subarray(0, written);
}
