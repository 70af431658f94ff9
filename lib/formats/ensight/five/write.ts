/** Writes an EnSight5 geometry file, and beside it the results files with all that they name. */

import type { WriteContext } from "../../../codec/format.ts";
import { stemOf } from "../../../io/file_names.ts";
import { OutputBuffer } from "../../../io/output_buffer.ts";
import { siblingOf, type Sink, writeText } from "../../../io/sink.ts";
import { allTimes, frameAt, stepAt } from "../../../mesh/fields.ts";
import type { Field, Mesh } from "../../../mesh/model.ts";
import { writeParticles } from "../../_shared/measured/particles.ts";
import { allColumns, type Columns } from "../../_shared/records/columns.ts";
import type { EncodingName } from "../../_shared/records/encoding.ts";
import { NARROW_INT } from "../../_shared/records/point_list.ts";
import { writeValueFile } from "../../_shared/records/value_list.ts";
import { RecordWriter } from "../../_shared/records/writer.ts";
import { resultsText, type ResultVariable } from "../../_shared/results/results_file.ts";
import { stepsAt } from "../../_shared/results/steps.ts";
import { writeResults } from "../../_shared/results/write.ts";
import { stemFor } from "../../_shared/short_names.ts";
import { expandWildcards, wildcardsFor } from "../../_shared/wildcards.ts";
import { plainFileName } from "../case/file_names.ts";
import { valuesAt } from "../case/write.ts";
import { SixWriter } from "../six/writer.ts";
import { EXTENSIONS, measuredResultsName } from "./results.ts";

/** Writes whole files one after another, through one buffer. */
class FileWriter {
  readonly #buffer: OutputBuffer;

  constructor(first: Sink, readonly encoding: EncodingName) {
    this.#buffer = new OutputBuffer(first);
  }

  async #file(sink: Sink, body: (out: RecordWriter) => Promise<void>): Promise<void> {
    this.#buffer.sink = sink;
    await body(new RecordWriter(this.#buffer, { encoding: this.encoding, intWidth: NARROW_INT }));
    await this.#buffer.close();
  }

  geometry(sink: Sink, body: (out: RecordWriter) => Promise<void>): Promise<void> {
    return this.#file(sink, async (out) => {
      await out.header();
      await body(out);
    });
  }

  variable(sink: Sink, name: string, values: Columns): Promise<void> {
    return this.#file(sink, (out) => writeValueFile(out, name, values));
  }
}

function variableOf({ name, components }: Field): Omit<ResultVariable, "file"> {
  return { name, kind: components === 1 ? "scalar" : "vector" };
}

/** Files are told apart by number, since a name may be unfit for one. */
function suffixOf(field: Field, index: number): string {
  const kind = field.components === 1 ? "scl" : "vec";
  return `.${field.on === "particle" ? "m" : ""}${kind}${index + 1}`;
}

export async function writeFive(mesh: Mesh, sink: Sink, { settings }: WriteContext): Promise<void> {
  const files = new FileWriter(sink, settings.encoding as EncodingName);
  const writeGeometry = (frame: Mesh, to: Sink) =>
    files.geometry(to, (out) => new SixWriter(frame).geometry(out, frame.nodes.xyz));
  await writeGeometry(mesh, sink);
  const fields = mesh.fields.filter(({ on }) => on === "node");
  await writeResults({ ...mesh, fields }, sink, {
    extensions: EXTENSIONS,
    writeGeometry,
    files: fields.map((field, index) => ({
      suffix: suffixOf(field, index),
      variables: [variableOf(field)],
      write: async (to, moment) =>
        files.variable(to, field.name, allColumns(await moment.valuesOf(field), field.components)),
    })),
  });
  if (mesh.particles) await writeMeasured(mesh, sink, files);
}

async function writeMeasured(mesh: Mesh, sink: Sink, files: FileWriter): Promise<void> {
  const fields = mesh.fields.filter(({ on }) => on === "particle");
  const steps = stepsAt(allTimes({ ...mesh, fields, motion: undefined }));
  const wildcards = steps.count > 1 ? `_${wildcardsFor(steps.count)}` : "";
  const endings = [".mgeo", ...fields.map((field, i) => `${suffixOf(field, i)} ${field.name}`)];
  const stem = stemFor(plainFileName(stemOf(sink.fileName, EXTENSIONS)), wildcards, endings);
  const geometry = `${stem}.mgeo`;
  const variables = fields.map((field, index) => ({
    ...variableOf(field),
    file: stem + suffixOf(field, index),
  }));
  for (const [step, time] of steps.times?.entries() ?? []) {
    const create = (pattern: string) => siblingOf(sink, expandWildcards(pattern, step));
    const frame = await frameAt(mesh, time);
    const points = await frame.particles?.load(stepAt(frame.particles, time)) ??
      { xyz: new Float64Array(0) };
    await files.geometry(create(geometry), (out) => writeParticles(out, points));
    for (const [i, field] of fields.entries()) {
      await files.variable(
        create(variables[i].file),
        field.name,
        await valuesAt({ mesh: frame, time }, field),
      );
    }
  }
  const text = resultsText({
    changing: steps.count > 1 ? "cells" : "nothing",
    steps,
    geometry,
    variables,
  });
  await writeText(siblingOf(sink, measuredResultsName(sink.fileName)), text);
}
