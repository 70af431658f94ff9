/** Parses the TIME and FILE sections of a case file. */

import type { ReadContext } from "../../../codec/format.ts";
import { LIMITS } from "../../../io/limits.ts";
import { readText, type Source } from "../../../io/source.ts";
import { numbersInWord } from "../../../io/text/number_words.ts";
import { counted, quoted } from "../../../io/wording.ts";
import { stepNumbers } from "../../_shared/wildcards.ts";
import { type Entry, wordsOf } from "./entries.ts";
import type { FileSet, TimeSet } from "./model.ts";

export interface Sets {
  readonly timeSets: ReadonlyMap<number, TimeSet>;
  readonly fileSets: ReadonlyMap<number, FileSet>;
}

export interface ParseContext extends Pick<ReadContext, "unread"> {
  readonly source: Source;
}

export async function parseSets(entries: readonly Entry[], context: ParseContext): Promise<Sets> {
  const timeSets = new Map<number, TimeSet>();
  for (const [number, set] of setsIn(entries, "TIME", "time set")) {
    timeSets.set(number, await parseTimeSet(set, context));
  }
  const fileSets = new Map(
    [...setsIn(entries, "FILE", "file set")].map(([number, set]) => [number, parseFileSet(set)]),
  );
  return { timeSets, fileSets };
}

/** The entries of each set, by its number. A lone set may leave out its first line. */
function setsIn(entries: readonly Entry[], section: string, opening: string): Map<number, Entry[]> {
  const sets = new Map<number, Entry[]>();
  let set: Entry[] | undefined;
  for (const entry of entries.filter((one) => one.section === section)) {
    if (entry.key === opening || !set) {
      const number = entry.key === opening ? entry.integer() : 1;
      if (sets.has(number)) throw entry.error(`${opening} ${number} is given twice`);
      sets.set(number, set = []);
    }
    set.push(entry);
  }
  return sets;
}

/** The numbers that an entry lists, or that the file does which it names. */
export async function listedNumbers(
  entry: Entry,
  words: readonly string[],
  count: number,
  { source, unread }: ParseContext,
): Promise<number[]> {
  if (entry.key.endsWith(" file")) {
    const name = words.join(" ");
    const file = await source.sibling(name);
    if (!file) throw entry.error(`there is no file ${quoted(name)}`);
    words = wordsOf(await readText(file));
  }
  const numbers = words.flatMap((word) =>
    numbersInWord(word)?.map(({ value }) => value) ?? entry.number(word, "a number")
  );
  const mismatch = `"${entry.key}:" gives ${counted(numbers.length, "value")} ` +
    `for ${counted(count, "step")}`;
  if (numbers.length < count) throw entry.error(mismatch);
  if (numbers.length > count) {
    unread(entry.error(`${mismatch}; the first were taken`).message, "times");
  }
  return numbers.slice(0, count);
}

async function parseTimeSet(set: readonly Entry[], context: ParseContext): Promise<TimeSet> {
  const find = (key: string) => set.find((entry) => [key, `${key} file`].includes(entry.key));
  const need = (key: string): Entry => {
    const entry = find(key);
    if (entry) return entry;
    throw set[0].error(`this time set has no "${key}:" line`);
  };
  for (const [key, [first, ...others]] of Map.groupBy(set, ({ key }) => key)) {
    const second = others.find((entry) => entry.text() !== first.text());
    if (second) {
      context.unread(second.error(`passed over a second "${key}:" line`).message, "times");
    }
  }
  const steps = need("number of steps").integer(0, LIMITS.steps);
  if (steps === 0) return { times: [] };
  const [values, listed, start] = [
    need("time values"),
    find("filename numbers"),
    find("filename start number"),
  ];
  let times = await listedNumbers(values, values.words, steps, context);
  if (
    !times.every((time, step) => Number.isFinite(time) && (step === 0 || time > times[step - 1]))
  ) {
    context.unread(
      values.error("the times do not increase, so the steps' numbers stand for them").message,
      "times",
    );
    times = stepNumbers(steps, 0, 1);
  }
  const fileNumbers = listed ? await listedNumbers(listed, listed.words, steps, context) : start &&
    stepNumbers(steps, start.integer(), find("filename increment")?.integer(-(2 ** 31)) ?? 1);
  return { times, fileNumbers, description: find("time set")?.text(1) };
}

function parseFileSet(set: readonly Entry[]): FileSet {
  let fileNumber: number | undefined;
  return set.flatMap((entry) => {
    if (entry.key === "filename index") fileNumber = entry.integer();
    return entry.key === "number of steps"
      ? [{ fileNumber, steps: entry.integer(0, LIMITS.steps) }]
      : [];
  });
}
