/** Which steps of a series a number, a range or a time stands for. */

import { UsageError } from "../io/errors.ts";
import { counted, quoted } from "../io/wording.ts";

/** A time step, counted from 0. */
export type TimeStep = number | "last";

/** The steps `A:B` or `A:B:S`, from A to B with B included, at a stride of S. Each may be left out. */
export type StepRange = `${string}:${string}`;

export const STEP_RANGE = /^(\d*|last):(\d*|last)(?::(0*[1-9]\d*)?)?$/;

type OneOrMany<T> = T | readonly T[];

export interface TimeChoice {
  /** The only time steps to take: a number from 0, `last`, or a range such as `10:50:5`. */
  readonly step?: OneOrMany<TimeStep | StepRange>;
  /** The only time to take, or `last`. One that the mesh lacks is an error. */
  readonly time?: OneOrMany<number | "last">;
}

/** Times that were stored in single precision still match the decimals that they came from. */
const TIME_TOLERANCE = 2 ** -23;

/** The times that are chosen, ascending; none where the mesh has no time and step 0 is chosen. */
export function chosenTimes(times: readonly number[], { step, time }: TimeChoice): number[] {
  if (step !== undefined && time !== undefined) {
    throw new UsageError("choose by step or by time, not both");
  }
  const count = Math.max(1, times.length);
  const steps = new Set(
    time === undefined
      ? [step ?? []].flat().flatMap((one) => stepsOf(one, count))
      : [time].flat().map((one) => one === "last" ? count - 1 : stepOfTime(times, one)),
  );
  if (steps.size === 0) throw new UsageError("no time step was chosen");
  return times.filter((_, index) => steps.has(index));
}

function stepsOf(choice: TimeStep | StepRange, count: number): number[] {
  if (typeof choice === "number" || choice === "last") return [indexOf(choice, count)];
  const parts = STEP_RANGE.exec(choice);
  if (!parts) throw new UsageError(`expected a range of steps A:B:S, found ${quoted(choice)}`);
  const [first, last] = [parts[1] || "0", parts[2] || "last"]
    .map((end) => indexOf(end === "last" ? end : Number(end), count));
  if (last < first) throw new UsageError(`the steps ${choice} end before they start`);
  const stride = Number(parts[3] ?? 1);
  const length = Math.floor((last - first) / stride) + 1;
  return Array.from({ length }, (_, i) => first + i * stride);
}

function indexOf(step: TimeStep, count: number): number {
  const index = step === "last" ? count - 1 : step;
  if (Number.isInteger(index) && index >= 0 && index < count) return index;
  throw new UsageError(
    `there is no step ${step}: the mesh has ${counted(count, "step")}, counted from 0`,
  );
}

function stepOfTime(times: readonly number[], time: number): number {
  if (times.length === 0) throw new UsageError(`there is no time ${time}: the mesh has no times`);
  const distance = (other: number): number => Math.abs(other - time);
  const nearest = times.toSorted((a, b) => distance(a) - distance(b)).slice(0, 3);
  const [best, next = Infinity] = nearest.map(distance);
  if (best <= TIME_TOLERANCE * Math.abs(time) && best <= next / 16) {
    return times.indexOf(nearest[0]);
  }
  const shown = nearest.sort((a, b) => a - b).join(", ");
  throw new UsageError(
    `there is no time ${time}; the nearest ${nearest.length > 1 ? "are" : "is"} ${shown}`,
  );
}
