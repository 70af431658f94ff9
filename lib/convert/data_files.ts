/** Reads, writes and converts the files that hold no mesh. */

import type { DataFormat } from "../codec/data_format.ts";
import { resolveSettings } from "../codec/options.ts";
import { headOf } from "../codec/sniff.ts";
import { type Data, DATA_FORMATS } from "../formats/data.ts";
import { InputError, UsageError } from "../io/errors.ts";
import { suffixOf } from "../io/file_names.ts";
import type { Output } from "../io/files.ts";
import { writeText } from "../io/sink.ts";
import { readBytes, refuseUtf16, type Source } from "../io/source.ts";
import type { ConvertOptions } from "./convert.ts";
import type { Job } from "./job.ts";

export interface DataReading {
  readonly data: Data;
  readonly format: DataFormat<Data>;
  readonly source: Source;
}

function namedSo(name: string): DataFormat<Data>[] {
  return DATA_FORMATS.filter((format) => format.name === name.toLowerCase());
}

function withSuffix(fileName: string): DataFormat<Data>[] {
  return DATA_FORMATS.filter(({ extensions }) => suffixOf(fileName, extensions));
}

/** The format that `from` names or that the content shows; undefined if the file may be a mesh. */
export async function dataFormatOf(
  source: Source,
  from?: string,
): Promise<DataFormat<Data> | undefined> {
  if (from !== undefined) return namedSo(from)[0];
  const head = await headOf(source);
  return DATA_FORMATS.find((format) => format.sniff(head));
}

/** Stops a read of a mesh from a file that is none, and says what the file is good for. */
export async function refuseData(source: Source, from?: string): Promise<void> {
  const format = await dataFormatOf(source, from);
  if (!format) return;
  await format.read(source);
  const reason = `it holds no mesh; its format is ${format.name}. ${format.summary}`;
  throw new InputError(source.name, undefined, reason);
}

export async function readDataFile(source: Source, from?: string): Promise<DataReading> {
  // The reader of the suffix's format can say where the file goes wrong.
  const format = await dataFormatOf(source, from) ??
    (from === undefined ? withSuffix(source.fileName).at(-1) : undefined);
  if (!format) {
    refuseUtf16(source, await readBytes(source, 0, 32));
    const names = DATA_FORMATS.map(({ name }) => name).join(", ");
    throw new InputError(
      source.name,
      undefined,
      `its format is none of ${names}; these hold no mesh, and no mesh converts to them`,
    );
  }
  const data = { kind: format.kind, content: await format.read(source) } as Data;
  return { data, format, source };
}

/** The formats that an output may stand for; none if it is a mesh's. */
export function dataTargets(output: Output, to?: string): DataFormat<Data>[] {
  if (to !== undefined) return namedSo(to);
  return typeof output === "string" ? withSuffix(output) : [];
}

/** CSV takes both curves and meshes. */
export async function isMeshForTable(
  source: Source,
  output: Output,
  { from, to }: ConvertOptions,
): Promise<boolean> {
  if (!dataTargets(output, to).some(({ name }) => name === "csv")) return false;
  const isNamedAsData = from === undefined && withSuffix(source.fileName).length > 0;
  return !isNamedAsData && !await dataFormatOf(source, from);
}

export async function writeDataFile(
  job: Job,
  data: Data,
  output: Output,
  to?: string,
): Promise<void> {
  const format = dataTargets(output, to).find(({ kind }) => kind === data.kind);
  if (!format) {
    const choices = DATA_FORMATS.filter(({ kind }) => kind === data.kind)
      .map(({ name, extensions }) => `${name} (${extensions[0]})`);
    throw new UsageError(`what the input holds can be written only as ${choices.join(" or ")}`);
  }
  await writeText(job.staging.create(output), format.text(data.content));
}

/** For an output that has `dataTargets`. Nothing is lost, so there is no report. */
export async function convertData(
  job: Job,
  source: Source,
  output: Output,
  { from, to, set, readSet, ...options }: ConvertOptions,
): Promise<DataReading> {
  const [{ name, title }] = dataTargets(output, to);
  resolveSettings({}, { ...set, ...readSet }, `the ${name} format`);
  if (options.with?.length || options.fields || (options.step ?? options.time) !== undefined) {
    throw new UsageError(
      `--with, --fields, --step and --time are for meshes, and ${title} is none`,
    );
  }
  const reading = await readDataFile(source, from);
  await writeDataFile(job, reading.data, output, to);
  return reading;
}
