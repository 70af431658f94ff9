/** Chooses fields and time steps. A choice is no loss. */

import { UsageError } from "../io/errors.ts";
import { alternatives, counted, quoted } from "../io/wording.ts";
import { allTimes, meshAtTime } from "../mesh/fields.ts";
import { matchesPattern } from "../mesh/groups.ts";
import type { Mesh } from "../mesh/model.ts";
import { onEachFrame } from "./core/remap.ts";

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
export async function chooseStep(mesh: Mesh, step: number | "last"): Promise<Mesh> {
  const times = allTimes(mesh);
  const count = Math.max(1, times.length);
  const index = step === "last" ? count - 1 : step;
  if (!Number.isInteger(index) || index < 0 || index >= count) {
    throw new UsageError(
      `there is no step ${step}: the mesh has ${counted(count, "step")}, counted from 0`,
    );
  }
  return times.length > 0 ? await meshAtTime(mesh, times[index]) : mesh;
}
