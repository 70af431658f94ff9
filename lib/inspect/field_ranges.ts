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
  const firsts: ([number, number] | undefined)[] = [];
  const ranges = mesh.fields.map(() => [Infinity, -Infinity]);
  const widen = async (i: number, field: Field, step: number): Promise<void> => {
    const { data } = await field.load(step, scratch);
    // A field that starts later than the others has no values until then.
    if (data.length === 0) return;
    const [low, high] = extent(data);
    firsts[i] ??= [low, high];
    ranges[i] = [Math.min(ranges[i][0], low), Math.max(ranges[i][1], high)];
  };
  for (const [i, field] of mesh.fields.entries()) await widen(i, field, 0);
  try {
    // Step by step, since one file may hold all the fields of a step.
    const steps = mesh.frames?.times.length ?? Math.max(1, ...mesh.fields.map(stepCount));
    for (let step = 1; step < steps && mesh.fields.length > 0; step++) {
      const frame = await mesh.frames?.load(step);
      for (const [i, field] of mesh.fields.entries()) {
        const later = frame?.fields.find(({ name, on }) => name === field.name && on === field.on);
        if (later) await widen(i, later, 0);
        else if (!frame && step < stepCount(field)) await widen(i, field, step);
      }
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    warn(`the fields have no range over all steps: ${error.message}`);
    ranges.fill([NaN, NaN]);
  }
  return mesh.fields.map(({ name, on, kind, components }, i) => {
    const [min, max] = (firsts[i] ?? [NaN, NaN]).map((limit) =>
      Number.isFinite(limit) ? limit : null
    );
    const [low, high] = ranges[i];
    const range = Number.isFinite(low) && Number.isFinite(high) ? [low, high] as const : null;
    return { name, on, kind, components, min, max, range };
  });
}
