/** Writes a results file, and the files of each step that it names. */

import { oneWord } from "../../../codec/names.ts";
import { stemOf } from "../../../io/file_names.ts";
import { siblingOf, type Sink, writeText } from "../../../io/sink.ts";
import { nodeCount } from "../../../mesh/blocks.ts";
import { allTimes, denseValues, meshAtTime, stepAt } from "../../../mesh/fields.ts";
import type { Field, Mesh } from "../../../mesh/model.ts";
import { stemFor } from "../short_names.ts";
import { expandWildcards, wildcardsFor } from "../wildcards.ts";
import { resultsText, type ResultVariable, variableLine } from "./results_file.ts";
import { stepsAt } from "./steps.ts";

/** The mesh at one time. */
export class Moment {
  constructor(readonly mesh: Mesh, readonly time: number) {}

  /** The values of a field on nodes or of a global one. A frame that lacks the field has NaN. */
  async valuesOf(
    { name, on, components }: Pick<Field, "name" | "on" | "components">,
  ): Promise<Float64Array> {
    const size = on === "node" ? nodeCount(this.mesh) : 1;
    const own = this.mesh.fields.find((field) =>
      field.name === name && field.on === on && field.components === components
    );
    if (!own) return new Float64Array(size * components).fill(NaN);
    return denseValues(await own.load(stepAt(own, this.time)), components, size);
  }
}

/** One file of each step. */
export interface VariableFile {
  readonly suffix: string;
  readonly variables: readonly Omit<ResultVariable, "file">[];
  /** Closes the sink. */
  write(sink: Sink, moment: Moment): Promise<void>;
}

export interface ResultsPlan {
  /** The suffixes of the geometry file. */
  readonly extensions: readonly string[];
  /** Only coordinates can change, and the flag for that is 1. */
  readonly fixedCells?: boolean;
  readonly files: readonly VariableFile[];
  /** Closes the sink. */
  writeGeometry(mesh: Mesh, sink: Sink): Promise<void>;
}

/** `sink` is the geometry file's. A mesh that has no fields and does not change gets no files. */
export async function writeResults(mesh: Mesh, sink: Sink, plan: ResultsPlan): Promise<void> {
  const changes = Boolean(mesh.frames ?? mesh.motion);
  if (plan.files.length === 0 && !changes) return;
  const steps = stepsAt(mesh.frames?.times ?? allTimes({ ...mesh, particles: undefined }));
  const stem = stemOf(sink.fileName, plan.extensions);
  // In the results file a name is one word, a star is a wildcard, and "#" starts a comment.
  const base = oneWord(stem).replace(/[*#]/g, "_");
  const wildcards = steps.count > 1 || changes ? `_${wildcardsFor(steps.count)}` : "";
  const endings = plan.files.flatMap(({ suffix, variables }) =>
    variables.map((variable) => variableLine({ ...variable, file: suffix }))
  );
  const start = stemFor(base, wildcards, [plan.extensions[0], ...endings]);
  const pattern = (suffix: string) => start + suffix;
  const geometry = changes ? pattern(plan.extensions[0]) : undefined;

  for (const [step, time] of steps.times?.entries() ?? []) {
    const moment = new Moment(await meshAtTime(mesh, time), time);
    const create = (name: string) => siblingOf(sink, expandWildcards(name, step));
    if (geometry) await plan.writeGeometry(moment.mesh, create(geometry));
    for (const file of plan.files) await file.write(create(pattern(file.suffix)), moment);
  }
  const variables = plan.files.flatMap(({ suffix, variables }) =>
    variables.map((variable) => ({ ...variable, file: pattern(suffix) }))
  );
  const changing = !changes ? "nothing" : mesh.frames || plan.fixedCells ? "cells" : "coordinates";
  const text = resultsText({ changing, steps, geometry, variables });
  await writeText(siblingOf(sink, `${stem}.res`), text);
}
