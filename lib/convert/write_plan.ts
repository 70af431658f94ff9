/** Settles the format and options of a write, before anything is read. */

import type { ReportingContext } from "../codec/fit/mod.ts";
import type { Format, Target } from "../codec/format.ts";
import type { ChosenCode, Holds } from "../codec/holds.ts";
import { type GivenSettings, resolveSettings } from "../codec/options.ts";
import type { Report } from "../codec/report.ts";
import { formatBySuffix, formatNamed } from "../codec/sniff.ts";
import { FOLDER_AS_FILE, loadFormat } from "../formats/mod.ts";
import { UsageError } from "../io/errors.ts";
import { baseName } from "../io/file_names.ts";
import type { Files, Output } from "../io/files.ts";

export interface WriteOptions {
  /** The format's name, in place of the one that the suffix selects. */
  readonly to?: string;
  /** The writer's own options. */
  readonly set?: GivenSettings;
  /** Boundary codes in the target's vocabulary, by name, `*` pattern or number. Later ones win. */
  readonly bc?: Readonly<Record<string, number | string>> | ReadonlyMap<string, number | string>;
  /** Any loss is a failure, and nothing is written. */
  readonly strict?: boolean;
  /** With `strict`, the starts of the loss codes that may pass. */
  readonly allow?: readonly string[];
}

export interface WritePlan {
  /** What to call the output in a report. */
  readonly name: string;
  readonly format: Format;
  readonly target: Target;
  readonly holds: Holds;
  readonly codes: readonly ChosenCode[];
  readonly options: WriteOptions;
  /** Nothing else uses the mesh or will, so its cells and nodes may be overwritten. */
  readonly mayOverwrite?: boolean;
}

export interface OutputPlan extends WritePlan {
  readonly output: Output;
}

type Paths = Pick<Files, "isFolder"> & Partial<Pick<Files, "isStream">>;

/** Loads only the format that the output needs. */
export async function planWrite(
  files: Paths,
  output: Output,
  options: WriteOptions,
): Promise<OutputPlan> {
  const path = typeof output === "string" ? output : "", name = baseName(path);
  const isCase = /^[^.]+$/.test(name) && isFolderPath(files, path);
  const format = await loadFormat(options.to, isCase ? FOLDER_AS_FILE : name);
  await format?.holds.load?.();
  if (format) return planAmong([format], files, output, options);
  return planAmong((await import("../formats/targets.ts")).TARGETS, files, output, options);
}

function isFolderPath(files: Paths, path: string): boolean {
  return /[/\\]$/.test(path) || files.isFolder(path);
}

export function planAmong(
  formats: readonly Format[],
  files: Paths,
  output: Output,
  options: WriteOptions,
): OutputPlan {
  let path = typeof output === "string" && output !== "-" ? output : undefined;
  if (path !== undefined && /^https?:\/\//i.test(path)) {
    throw new UsageError(`cannot write to ${path}: an output must be a path`);
  }
  const isFolder = path !== undefined && isFolderPath(files, path);
  const bySuffix = formatBySuffix(formats, baseName(path ?? ""));
  const format = options.to !== undefined
    ? formatNamed(formats, options.to)
    : bySuffix ?? (isFolder ? formats.find(({ fileInFolder }) => fileInFolder) : undefined);
  if (!format) {
    const suffixes = [...new Set(formats.map(({ extensions }) => extensions[0]))].join(" ");
    throw new UsageError(
      path === undefined
        ? "a stream has no suffix to tell the format to write; name it with --to"
        : `cannot tell the format to write from the name ${path}; use --to, or a suffix such as ${suffixes}`,
    );
  }
  if (path !== undefined && format.fileInFolder && (isFolder || bySuffix !== format)) {
    const folder = path.replace(/[/\\]+$/, "");
    path = `${folder}/${
      format.fileInFolder(folder, (name) => files.isFolder(`${folder}/${name}`))
    }`;
    output = path;
  }
  if (path !== undefined && /[/\\]$/.test(path)) {
    throw new UsageError(`cannot write ${path}: ${format.title} needs the name of a file`);
  }
  const name = typeof output === "string" ? output : "stream";
  const companions = path !== undefined && !files.isStream?.(path);
  const place = { name, fileName: baseName(path ?? ""), companions };
  return { ...planFor(format, place, options), output };
}

export function planFor(
  format: Format,
  { name, ...place }: Pick<WritePlan, "name"> & Omit<Target, "settings">,
  options: WriteOptions,
): WritePlan {
  const settings = resolveSettings(format.writeOptions, options.set, `the ${format.name} writer`);
  const target: Target = { ...place, settings };
  const codes = [...options.bc instanceof Map ? options.bc : Object.entries(options.bc ?? {})]
    .map(([groups, code]) => ({ groups, code: String(code) }));
  return { name, format, target, holds: format.holds(target), codes, options };
}

export function fitContextOf(
  { format, holds, target, codes, mayOverwrite }: WritePlan,
  report: Report,
  warn: (message: string) => void,
): ReportingContext {
  return {
    format: format.name,
    title: holds.title ?? format.title,
    holds,
    report,
    warn,
    companions: target.companions,
    codes,
    mayOverwrite,
  };
}
