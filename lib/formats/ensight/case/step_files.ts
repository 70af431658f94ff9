/** Opens the file that holds one step of a geometry or a variable, at that step. */

import type { ReadContext } from "../../../codec/format.ts";
import { InputError } from "../../../io/errors.ts";
import type { Source } from "../../../io/source.ts";
import { counted, quoted } from "../../../io/wording.ts";
import type { Encoding } from "../../_shared/records/encoding.ts";
import { RecordReader } from "../../_shared/records/reader.ts";
import { StepOffsets } from "../../_shared/records/step_offsets.ts";
import { expandWildcards, hasWildcards } from "../../_shared/wildcards.ts";
import { type FileName, STEADY, type TimeSet } from "./model.ts";

export function timesOfSet(set: TimeSet | undefined): readonly number[] {
  return !set || (set.description === STEADY && set.times.length === 1) ? [] : set.times;
}

/** The times at which a file changes. With no wildcard and no file set, one file serves them all. */
export function timesOf({ pattern, timeSet, fileSet }: FileName): readonly number[] {
  const changes = fileSet || hasWildcards(pattern) || timeSet?.times.length === 1;
  return changes ? timesOfSet(timeSet) : [];
}

/** The number of the file that has a step, and the step's place in that file. */
function locate({ timeSet, fileSet }: FileName, step: number): { number: number; place: number } {
  if (!fileSet) return { number: timeSet?.fileNumbers?.[step] ?? 0, place: 0 };
  let file = 0;
  for (; step >= fileSet[file].steps; file++) step -= fileSet[file].steps;
  return { number: fileSet[file].fileNumber ?? 0, place: step };
}

export function pathAt(name: FileName, step: number): string {
  return expandWildcards(name.pattern, locate(name, step).number);
}

/** The files that a case file names. */
export class StepFiles {
  /** The files of file sets, which are opened again for each step. */
  readonly #opened = new Map<string, { records: RecordReader; offsets: StepOffsets }>();

  constructor(readonly index: Source, readonly context: ReadContext) {}

  async source(name: FileName, step: number): Promise<Source> {
    const path = pathAt(name, step);
    const source = await this.index.sibling(path);
    if (source && !source.isFolder) return source;
    const origin = path === name.pattern
      ? ""
      : `, which ${quoted(name.pattern, 200)} stands for at step ${step}`;
    const place = name.line === undefined ? undefined : { line: name.line };
    throw new InputError(this.index.name, place, `there is no file ${quoted(path, 200)}${origin}`);
  }

  async open(name: FileName, step: number, encoding: Encoding): Promise<RecordReader> {
    if (name.fileSet) return this.#openInSet(name, step, encoding);
    const records = await RecordReader.open(await this.source(name, step), encoding, this.context);
    await records.seekFirstStep();
    return records;
  }

  async #openInSet(name: FileName, step: number, encoding: Encoding): Promise<RecordReader> {
    const { place } = locate(name, step);
    const key = `${encoding.littleEndian} ${pathAt(name, step)}`;
    let file = this.#opened.get(key);
    if (!file) {
      const records = await RecordReader.open(
        await this.source(name, step),
        encoding,
        this.context,
      );
      this.#opened.set(key, file = { records, offsets: new StepOffsets(records.source, encoding) });
    }
    const records = await file.records.fork();
    const offset = await file.offsets.find(place);
    if (offset !== undefined) records.numbers.seek(offset);
    // A file of one step may lack the lines around it.
    else if (place > 0) {
      const steps = counted(place + 1, "time step");
      const reason = `expected at least ${steps} in this file, found ${file.offsets.count}`;
      throw await records.numbers.error(reason, records.source.size);
    }
    records.nextStepIsRead = step + 1 < timesOf(name).length && locate(name, step + 1).place > 0;
    await records.skipPreamble();
    return records;
  }
}
