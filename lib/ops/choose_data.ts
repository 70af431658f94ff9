/** Chooses fields and time steps. A choice is no loss. */

import { UsageError } from "../io/errors.ts";
import { alternatives, quoted } from "../io/wording.ts";
import { allTimes, meshAtTime } from "../mesh/fields.ts";
import { matchesPattern } from "../mesh/groups.ts";
import type { Mesh } from "../mesh/model.ts";
import { onEachFrame } from "./core/remap.ts";
import { chosenTimes, type TimeStep } from "./time_choice.ts";

/** Keeps the fields that the names or `*` patterns stand for. One that matches none is an error. */
export function chooseFields(mesh: Mesh, choices: readonly string[]): Mesh {
  const matches = (name: string, choice: string) => name === choice || matchesPattern(name, choice);
  const names = [...new Set(mesh.fields.map(({ name }) => name))];
  const unknown = choices.find((choice) => !names.some((name) => matches(name, choice)));
  if (unknown !== undefined) {
    throw new UsageError(`no field is named ${quoted(unknown)}; ${alternatives(unknown, names)}`);
  }
  return onEachFrame(mesh, (frame) => ({
    ...frame,
    fields: frame.fields.filter(({ name }) => choices.some((choice) => matches(name, choice))),
  }));
}

/** The mesh at one of its times, counted from 0. Each field gives the step in force then. */
export async function chooseStep(mesh: Mesh, step: TimeStep): Promise<Mesh> {
  const [time] = chosenTimes(allTimes(mesh), { step });
  return time === undefined ? mesh : await meshAtTime(mesh, time);
}
