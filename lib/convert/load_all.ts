import { stepCount } from "../mesh/fields.ts";
import type { Mesh, Series } from "../mesh/model.ts";

/** Loads each step of all that is lazy, and keeps none. */
export async function loadAll({ fields, motion, particles, frames }: Mesh): Promise<void> {
  const all: (Series<unknown> | undefined)[] = [...fields, motion, particles];
  for (const series of all) {
    for (let step = 0; series && step < stepCount(series); step++) await series.load(step);
  }
  for (let step = 1; frames && step < stepCount(frames); step++) {
    await loadAll({ ...await frames.load(step), frames: undefined });
  }
}
