import { stepCount } from "../mesh/fields.ts";
import { extent } from "../mesh/ids.ts";
import type { Field, Mesh, ScratchBuffer } from "../mesh/model.ts";
import { InputError } from "../io/errors.ts";

export interface FieldDescription extends Pick<Field, "name" | "on" | "kind" | "components"> {
  /** Over all components of the field's first step; null if it has no finite value. */
  readonly min: number | null;
  readonly max: number | null;
  /** The least and the greatest over all its steps; null if it has no finite value, or a step is unreadable. */
  readonly range: readonly [number, number] | null;
}

/** `warn` hears of a later step that cannot be read, as when a solver is still writing it. */
export async function describeFields(
  mesh: Mesh,
  warn: (message: string) => void,
): Promise<FieldDescription[]> {
  const scratch: ScratchBuffer = {};
  const extentAt = async (field: Field, step: number) =>
    extent((await field.load(step, scratch)).data);
  const firsts: [number, number][] = [];
  for (const field of mesh.fields) firsts.push(await extentAt(field, 0));
  const ranges = firsts.map((limits) => [...limits]);
  const widen = (i: number, [low, high]: readonly number[]): void => {
    ranges[i] = [Math.min(ranges[i][0], low), Math.max(ranges[i][1], high)];
  };
  try {
    // Step by step, since one file may hold all the fields of a step.
    const steps = mesh.frames?.times.length ?? Math.max(1, ...mesh.fields.map(stepCount));
    for (let step = 1; step < steps && mesh.fields.length > 0; step++) {
      const frame = await mesh.frames?.load(step);
      for (const [i, field] of mesh.fields.entries()) {
        const later = frame?.fields.find(({ name, on }) => name === field.name && on === field.on);
        if (later) widen(i, await extentAt(later, 0));
        else if (!frame && step < stepCount(field)) widen(i, await extentAt(field, step));
      }
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    warn(`the fields have no range over all steps: ${error.message}`);
    ranges.fill([NaN, NaN]);
  }
  return mesh.fields.map(({ name, on, kind, components }, i) => {
    const [min, max] = firsts[i].map((limit) => Number.isFinite(limit) ? limit : null);
    const [low, high] = ranges[i];
    const range = Number.isFinite(low) && Number.isFinite(high) ? [low, high] as const : null;
    return { name, on, kind, components, min, max, range };
  });
}
