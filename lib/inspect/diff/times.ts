/** Decides which time of one mesh is which of the other. */

import { counted } from "../../io/wording.ts";
import { allTimes } from "../../mesh/fields.ts";
import { lowerBound } from "../../mesh/members.ts";
import { shortNumber } from "../spots.ts";
import type { DifferenceList, Labelled } from "./comparison.ts";
import { isWithin, type Margin } from "./tolerance.ts";

/** A step of each mesh, and their times. A mesh with no times has one step, before all others. */
export interface Moment {
  readonly steps: readonly [number, number];
  readonly times: readonly [number, number];
  /** For a message: " at step 3 (time 0.5)", or nothing if there is only one. */
  readonly when: string;
}

/** Series of one length are compared step by step, and others at the times that both have. */
export function pairTimes(
  a: Labelled,
  b: Labelled,
  margin: Margin,
  found: DifferenceList,
): Moment[] {
  const [mine, theirs] = [allTimes(a.mesh), allTimes(b.mesh)];
  const [count, otherCount] = [mine, theirs].map(({ length }) => Math.max(1, length));
  let steps = mine.map((_, step): [number, number] => [step, step]);
  if (count !== otherCount) {
    const held = counted(count, "time step");
    const message = `${a.label} has ${held} and ${b.label} has ${otherCount}`;
    found.differ("times.count", Math.abs(count - otherCount), message);
    steps = mine.flatMap((time, step): [number, number][] => {
      const above = lowerBound(theirs, time);
      const near = [above, above - 1].find((other) => isWithin(time, theirs[other], margin));
      return near === undefined ? [] : [[step, near]];
    });
  } else if (mine.length === theirs.length) {
    const wrong = steps.filter(([step]) => !isWithin(mine[step], theirs[step], margin));
    const step = wrong[0]?.[0];
    const message = `${counted(wrong.length, "step has", "steps have")} another time: ` +
      `step ${step} is at ${mine[step]} in ${a.label} and at ${theirs[step]} in ${b.label}`;
    found.differ("times.values", wrong.length, message);
  }
  return (steps.length > 0 ? steps : [[0, 0] as const]).map(([step, other]) => ({
    steps: [step, other],
    times: [mine[step] ?? -Infinity, theirs[other] ?? -Infinity],
    when: count > 1 ? ` at step ${step} (time ${shortNumber(mine[step])})` : "",
  }));
}
