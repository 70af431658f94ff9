import { allTimes, meshAtTime, stepAt } from "../mesh/fields.ts";
import type { Mesh, Series } from "../mesh/model.ts";
import { chosenTimes, type StepRange, type TimeChoice, type TimeStep } from "./time_choice.ts";

/**
 * Keeps one time step, or several. A choice is no loss.
 *
 * @example
 * ```ts
 * import { chooseSteps, read } from "../../mod.ts";
 *
 * const duct = await read("docs/examples/duct.neu");
 * const ends = await chooseSteps(duct, [0, "last"]);
 * const everyTenth = await chooseSteps(duct, "::10");
 * ```
 */
export function chooseSteps(
  mesh: Mesh,
  steps: TimeStep | StepRange | readonly (TimeStep | StepRange)[],
): Promise<Mesh> {
  return chooseByStepOrTime(mesh, { step: steps });
}

export async function chooseByStepOrTime(mesh: Mesh, choice: TimeChoice): Promise<Mesh> {
  return await keepTimes(mesh, chosenTimes(allTimes(mesh), choice));
}

/** The mesh at some times, ascending. Each field gives the steps that are in force at them. */
export async function keepTimes(mesh: Mesh, times: readonly number[]): Promise<Mesh> {
  if (times.length === 0) return mesh;
  const first = await meshAtTime(mesh, times[0]);
  const { frames } = mesh;
  if (frames && times.length > 1) return { ...first, frames: atTimes(frames, times) };
  const { fields, motion, particles } = times.length > 1 ? mesh : first;
  return {
    ...first,
    fields: fields.map((field) => atTimes(field, times)),
    motion: motion && atTimes(motion, times),
    particles: particles && atTimes(particles, times),
  };
}

/** A step gets the first chosen time at which it is in force, so that no other time remains. */
function atTimes<S extends Series<unknown>>(series: S, chosen: readonly number[]): S {
  if (series.times.length === 0) return series;
  const inForce = chosen.map((time) => stepAt(series, time));
  const steps = [...new Set(inForce)];
  const own = new Set(chosen);
  const starts = chosen.filter((_, i) => inForce[i] !== inForce[i - 1]);
  const times = steps.map((step, i) =>
    own.has(series.times[step]) ? series.times[step] : starts[i]
  );
  const load: S["load"] = (step, scratch, wanted) => series.load(steps[step], scratch, wanted);
  return { ...series, times, load };
}
