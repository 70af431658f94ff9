/** The files beside a case file: their names, and the steps in them. */

import type { Settings } from "../../../codec/options.ts";
import { OutputBuffer } from "../../../io/output_buffer.ts";
import { siblingOf, type Sink, writeText } from "../../../io/sink.ts";
import { BEGIN_STEP, type EncodingName, END_STEP } from "../../_shared/records/encoding.ts";
import { type RecordStyle, RecordWriter } from "../../_shared/records/writer.ts";
import { expandWildcards } from "../../_shared/wildcards.ts";
import { FileNames, type FileRole } from "./file_names.ts";
import { type FileName, STEADY, type TimeSet } from "./model.ts";

/** The files of one geometry or variable. Its steps must be written in order. */
export interface SeriesOutput {
  readonly name: FileName;
  write(step: number, body: (out: RecordWriter) => Promise<void>): Promise<void>;
}

export class CaseOutput {
  /** All files go through one buffer, so that a long series makes no garbage. */
  readonly #buffer: OutputBuffer;
  readonly #style: RecordStyle;
  readonly #timeSets = new Map<string, TimeSet>();
  readonly #names: FileNames;
  /** Present where file sets are used, in which even what never changes needs a time set. */
  readonly #steady: TimeSet | undefined;

  constructor(
    readonly sink: Sink,
    readonly settings: Settings,
    intWidth: number,
    firstTime: number | undefined,
  ) {
    this.#names = new FileNames(sink.fileName);
    this.#buffer = new OutputBuffer(sink);
    this.#style = {
      encoding: settings.encoding as EncodingName,
      intWidth,
      freeReals: settings.columns === "free",
    };
    this.#steady = firstTime === undefined || settings.steps === "files"
      ? undefined
      : { times: [firstTime], description: STEADY };
  }

  timeSet(times: readonly number[]): TimeSet | undefined {
    const key = times.join();
    if (times.length > 0 && !this.#timeSets.has(key)) this.#timeSets.set(key, { times });
    return this.#timeSets.get(key);
  }

  /** Writes a whole text file beside the case file. */
  async text(role: FileRole, text: string): Promise<FileName> {
    const pattern = this.#names.next(role);
    await writeText(siblingOf(this.sink, pattern), text);
    return { pattern };
  }

  /** With `isGeometry`, a binary file starts with the name of its encoding. */
  series(
    role: FileRole,
    times: readonly number[],
    isGeometry = false,
  ): SeriesOutput {
    const timeSet = this.timeSet(times);
    if (this.#steady) {
      return this.#fileSet(this.#names.next(role, 2), timeSet ?? this.#steady, isGeometry);
    }
    const pattern = timeSet ? this.#names.next(role, 1, times.length) : this.#names.next(role);
    const write: SeriesOutput["write"] = async (step, body) => {
      const out = this.#writerTo(siblingOf(this.sink, expandWildcards(pattern, step)));
      if (isGeometry) await out.header();
      await body(out);
      await this.#buffer.close();
    };
    return { name: { pattern, timeSet }, write };
  }

  #fileSet(pattern: string, timeSet: TimeSet, isGeometry: boolean): SeriesOutput {
    const buffer = this.#buffer;
    const steps = timeSet.times.length;
    const sink = siblingOf(this.sink, pattern);
    const offsets: number[] = [];
    let length = 0;
    const write: SeriesOutput["write"] = async (step, body) => {
      const out = this.#writerTo(sink);
      const start = buffer.offset - length;
      if (isGeometry && step === 0) await out.header();
      await out.line(BEGIN_STEP);
      offsets.push(buffer.offset - start);
      await body(out);
      await out.line(END_STEP);
      length = buffer.offset - start;
      if (step < steps - 1) return buffer.flush();
      if (this.settings.steps === "indexed") await out.index(offsets, length);
      await buffer.close();
    };
    return { name: { pattern, timeSet, fileSet: [{ steps }] }, write };
  }

  #writerTo(sink: Sink): RecordWriter {
    this.#buffer.sink = sink;
    return new RecordWriter(this.#buffer, this.#style);
  }
}
