import { UsageError } from "../io/errors.ts";
import { allTimes, stepAt } from "../mesh/fields.ts";
import type { Mesh, Series } from "../mesh/model.ts";
import { chooseStep } from "./choose_data.ts";

/** A time step, counted from 0. */
export type TimeStep = number | "last";

/**
 * Keeps one time step, or several. A choice is no loss.
 *
 * @example
 * ```ts
 * import { chooseSteps, read } from "../../mod.ts";
 *
 * const ends = await chooseSteps(await read("docs/examples/duct.neu"), [0, "last"]);
 * ```
 */
export async function chooseSteps(
  mesh: Mesh,
  steps: TimeStep | readonly TimeStep[],
): Promise<Mesh> {
  const all = allTimes(mesh);
  const indices = [
    ...new Set([steps].flat().map((step) => step === "last" ? all.length - 1 : step)),
  ]
    .map((index) => all.length === 0 && index === -1 ? 0 : index).sort((a, b) => a - b);
  if (indices.length === 0) throw new UsageError("no time step was chosen");
  // This also refuses a step that there is not.
  const first = await chooseStep(mesh, indices.find((index) => !(index in all)) ?? indices[0]);
  if (indices.length === 1) return first;
  const chosen = <S extends Series<unknown>>(series: S): S => {
    const own = [...new Set(indices.map((index) => stepAt(series, all[index])))];
    const times = series.times.length === 0 ? [] : own.map((step) => series.times[step]);
    return { ...series, times, load: (step: number) => series.load(own[step]) };
  };
  const { frames, motion, particles } = mesh;
  if (frames) return { ...first, frames: chosen(frames) };
  return {
    ...first,
    fields: mesh.fields.map(chosen),
    motion: motion && chosen(motion),
    particles: particles && chosen(particles),
  };
}
