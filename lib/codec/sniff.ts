/** Tells a file's format: content decides, and the name only breaks ties. */

import { InputError, UsageError } from "../io/errors.ts";
import { suffixOf } from "../io/file_names.ts";
import {
  byteOrderMarkLength,
  decodeText,
  readBytes,
  refuseUtf16,
  type Source,
} from "../io/source.ts";
import { alternatives, listed, quoted } from "../io/wording.ts";
import type { Format, Head } from "./format.ts";

const HEAD_BYTES = 1 << 14;

export async function headOf(source: Source): Promise<Head> {
  const bytes = await readBytes(source, 0, HEAD_BYTES);
  return { bytes, source, text: decodeText(bytes.subarray(byteOrderMarkLength(bytes))) };
}

export function formatNamed(formats: readonly Format[], name: string): Format {
  const format = formats.find((one) => one.name === name.toLowerCase());
  if (format) return format;
  throw new UsageError(
    `no format is named ${quoted(name)}; ${alternatives(name, formats.map((one) => one.name))}`,
  );
}

/** The format with the longest suffix that fits the name; of equals, the first. */
export function formatBySuffix(formats: readonly Format[], fileName: string): Format | undefined {
  const length = (format: Format) => suffixOf(fileName, format.extensions)?.length ?? 0;
  return formats.filter(length).sort((a, b) => length(b) - length(a))[0];
}

export async function detectFormat(formats: readonly Format[], source: Source): Promise<Format> {
  const head = await headOf(source);
  // Any program's data may be a .dat, so that name says nothing.
  const named = suffixOf(source.fileName, [".dat"])
    ? undefined
    : formatBySuffix(formats, source.fileName);
  let likely: Format[] = [];
  let isInDoubt = named !== undefined;
  for (const format of named ? [named, ...formats.filter((one) => one !== named)] : formats) {
    const verdict = await format.sniff(head);
    if (verdict === "certain") return format;
    if (verdict !== "no") likely.push(format);
    isInDoubt ||= verdict === "possible";
  }
  const refuse = (reason: string) => new InputError(source.name, undefined, reason);
  if (named && likely.includes(named)) return named;
  // Loaded only now, since most files never get this far.
  const { resemblanceOf, SHARED_SUFFIXES, signatureOf } = await import("./lookalikes.ts");
  const resemblance = resemblanceOf(head);
  // A binary file is likely only if it fits exactly; in text, only the start has been looked at.
  if (!head.bytes.includes(0) && (isInDoubt || resemblance || likely.length > 1)) {
    const { readsAsMesh } = await import("./trial_read.ts");
    const results = await Promise.all(likely.map((format) => readsAsMesh(format, source)));
    likely = likely.filter((_, i) => results[i]);
  }
  if (likely.length === 1) return likely[0];
  if (likely.length > 1) {
    throw refuse(`it could be ${listed(likely.map(({ name }) => name))}; say which with --from`);
  }
  if (source.isFolder) throw refuse("it is a folder, and holds no mesh that meshpipe knows");
  if (source.size === 0) throw refuse("the file is empty");
  refuseUtf16(source, head.bytes);
  const signature = signatureOf(head);
  if (signature) throw refuse(`this is ${signature}; meshpipe does not read it`);
  if (resemblance && (!named || suffixOf(source.fileName, SHARED_SUFFIXES))) {
    throw refuse(
      `this looks like ${resemblance}, which meshpipe does not read; ` +
        "if it is something else, --from names its format",
    );
  }
  // The reader of the suffix's format can say where the file goes wrong.
  if (named) return named;
  const start = head.bytes.includes(0)
    ? "binary data"
    : quoted(head.text.trimStart().split(/[\r\n]/)[0], 40);
  const known = formats.map(({ name }) => name).join(", ");
  const reason = `unknown format: expected one of ${known}, found ${start}`;
  throw new InputError(source.name, head.bytes.includes(0) ? { byte: 0 } : { line: 1 }, reason);
}
