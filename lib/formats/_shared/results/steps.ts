/** The lines on time that every kind of results file has: a count, the times, and file numbers. */

import { LIMITS } from "../../../io/limits.ts";
import { realText } from "../../../io/text/print_numbers.ts";
import type { Scanner } from "../../../io/text/scanner.ts";
import { withThousands } from "../../../io/wording.ts";

export interface Steps {
  readonly count: number;
  /** Ascending. Absent where the file leaves the times to PLOT3D's or FAST's solution files. */
  readonly times?: readonly number[];
  /** The number in the names of the first step's files, and what each step adds to it. */
  readonly start: number;
  readonly skip: number;
}

const TIMES_PER_LINE = 3;

/** Steps at these times, with files numbered from 0. No time at all is one step at time 0. */
export function stepsAt(times: readonly number[]): Steps {
  return times.length > 0 ? { count: times.length, times, start: 0, skip: 1 } : stepsAt([0]);
}

export function fileNumber({ start, skip }: Steps, step: number): number {
  return start + step * skip;
}

export async function readSteps(scanner: Scanner): Promise<Steps> {
  const announced = await scanner.int("the count of time steps");
  const count = Math.abs(announced);
  if (count < 1 || count > LIMITS.steps) {
    throw await scanner.error(
      `expected from 1 to ${withThousands(LIMITS.steps)} time steps, found ${announced}`,
    );
  }
  const times = announced > 0 ? await readTimes(scanner, count) : undefined;
  if (count === 1) return { count, times, start: 0, skip: 1 };
  const start = await scanner.int("the number of the first step's files");
  const skip = await scanner.int("the step between file numbers");
  if (start < 0 || skip < 1) {
    throw await scanner.error(
      `expected file numbers that start at 0 or more and ascend, found ${start} and a step of ${skip}`,
    );
  }
  return { count, times, start, skip };
}

async function readTimes(scanner: Scanner, count: number): Promise<number[]> {
  const offset = scanner.offset;
  const times = [...await scanner.reals(count, "times")];
  const bad = times.findIndex((time, i) => !Number.isFinite(time) || time <= times[i - 1]);
  if (bad < 0) return times;
  const reason = `expected finite times that ascend, found ${times[bad]}` +
    (bad > 0 ? ` after ${times[bad - 1]}` : "");
  throw await scanner.errorAtValue(reason, offset, bad, "r");
}

export function stepLines({ count, times, start, skip }: Steps): string[] {
  const lines = [String(times ? count : -count)];
  for (let i = 0; times && i < count; i += TIMES_PER_LINE) {
    lines.push(times.slice(i, i + TIMES_PER_LINE).map(realText).join(" "));
  }
  return count > 1 ? [...lines, `${start} ${skip}`] : lines;
}
