/** The files that a results file names, step by step. */

import { InputError, MisfitError } from "../../../io/errors.ts";
import type { Source } from "../../../io/source.ts";
import { quoted } from "../../../io/wording.ts";
import { expandWildcards, hasWildcards } from "../wildcards.ts";
import { fileNumber, type Steps } from "./steps.ts";

export class FileSeries {
  /** `index` is the results file. A lone step at time 0 has no time. */
  constructor(readonly index: Source, readonly steps: Steps) {}

  /** The times of a series of files. One file without wildcards serves all steps, and has none. */
  timesOf(pattern: string): readonly number[] {
    const { count, times = [] } = this.steps;
    return (count === 1 ? times[0] !== 0 : hasWildcards(pattern)) ? times : [];
  }

  async open(pattern: string, step: number): Promise<Source> {
    const name = expandWildcards(pattern, fileNumber(this.steps, step));
    const file = await this.index.sibling(name);
    if (file && !file.isFolder) return file;
    throw this.error(`it names ${quoted(name)}, and there is no such file`);
  }

  /** A series of one of the steps. */
  only(step: number): FileSeries {
    const { times, skip } = this.steps;
    const start = fileNumber(this.steps, step);
    return new FileSeries(this.index, {
      count: 1,
      times: times?.slice(step, step + 1),
      start,
      skip,
    });
  }

  error(reason: string): InputError {
    return new InputError(this.index.name, undefined, reason);
  }
}

/** Once some of its files have fitted the mesh, a results file is not another mesh's. */
export function asFault(error: unknown, hasFitted: boolean): unknown {
  return hasFitted && error instanceof MisfitError
    ? new InputError(error.file, error.place, error.reason)
    : error;
}

/** Remembers the step last asked for, since the fields that share a file ask for it in turn. */
export function keepingLast<T>(load: (step: number) => Promise<T>): (step: number) => Promise<T> {
  let last: { step: number; loaded: Promise<T> } | undefined;
  return (step) => (last?.step === step ? last : last = { step, loaded: load(step) }).loaded;
}
