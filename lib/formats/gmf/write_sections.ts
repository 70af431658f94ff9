/** Writes keywords, as text or in binary. */

import { oneLine, withinBytes } from "../../codec/names.ts";
import { BinaryWriter } from "../../io/binary/writer.ts";
import { MeshpipeError } from "../../io/errors.ts";
import type { NumberWriter } from "../../io/number_writer.ts";
import type { Sink } from "../../io/sink.ts";
import { decodeText } from "../../io/source.ts";
import type { TextWriter } from "../../io/text/writer.ts";
import { type Encoding, layoutOf, offsetBytes, recordBytes, STRING_BYTES } from "./encoding.ts";
import { countComment } from "./ending.ts";
import { type Keyword, keywordNamed } from "./keywords.ts";
import type { Opaque, Table } from "./records.ts";
import { type Heading, SOLUTION_KINDS, type SolutionHeader } from "./section.ts";

/** A keyword to write. One with no records is left out, unless it is `Vertices`. */
export interface Output extends Heading {
  write(out: NumberWriter): Promise<void>;
}

/** What the offsets of versions 1 and 2 can reach. */
const LARGEST_SMALL_FILE = 2 ** 31 - 1;

/** Records of indices that count from 0, with -1 for none. */
export function indexOutput(name: string, indices: Int32Array): Output {
  const keyword = keywordNamed(name);
  const width = keyword.record.length;
  const count = indices.length / width;
  return { keyword, count, layout: keyword.record, write: (out) => out.ints(indices, width, 1) };
}

export function numberOutput(
  keyword: Keyword,
  values: Float64Array,
  layout: string = keyword.record,
): Output {
  const count = values.length / layout.length;
  return { keyword, count, layout, write: (out) => out.values(values, layout) };
}

export function tableOutput(table: Table): Output {
  const { values, layout, strings } = table;
  return {
    ...table,
    write: (out) => strings ? writeStrings(out, table) : out.values(values, layout),
  };
}

async function writeStrings(
  out: NumberWriter,
  { values, layout, strings = [] }: Table,
): Promise<void> {
  const [before, width] = [layout.indexOf("c"), layout.length - 1];
  for (const [row, text] of strings.entries()) {
    const numbers = Array.from(values.subarray(row * width, (row + 1) * width));
    if (out instanceof BinaryWriter) {
      if (before > 0) await out.intRow(...numbers.slice(0, before));
      await out.paddedText(withinBytes(text, STRING_BYTES - 1), STRING_BYTES);
    } else await out.text(`${[...numbers.slice(0, before), oneLine(text)].join(" ")}\n`);
    if (before < width) await out.intRow(...numbers.slice(before));
  }
}

function headerRows(solution: SolutionHeader | undefined): number[][] {
  if (!solution) return [];
  const { kinds, highOrder } = solution;
  const types = [kinds.length, ...kinds.map((kind) => SOLUTION_KINDS.indexOf(kind) + 1)];
  return highOrder ? [types, [highOrder.degree, highOrder.nodes]] : [types];
}

export interface FileForm extends Encoding {
  readonly dimension: number;
  /** The user chose the version, so it may not be raised for a large file. */
  readonly isVersionFixed: boolean;
}

/** Writes a whole file, and closes it. */
export async function writeSections(
  sink: Sink,
  sections: readonly (Output | Opaque)[],
  form: FileForm,
): Promise<void> {
  const filled = sections.filter((one) =>
    "bytes" in one || one.count > 0 || one.keyword.name === "Vertices"
  );
  if (form.binary) {
    return writeBinary(sink, filled, { ...form, version: versionFor(sink, filled, form) });
  }
  const { TextWriter } = await import("../../io/text/writer.ts");
  return writeText(new TextWriter(sink), filled, form);
}

async function writeText(
  out: TextWriter,
  sections: readonly (Output | Opaque)[],
  { version, dimension }: FileForm,
): Promise<void> {
  await out.text(`MeshVersionFormatted ${version}\n\nDimension ${dimension}\n`);
  await out.text(`\n${countComment(sections.length)}\n`);
  for (const one of sections) {
    if ("bytes" in one && one.form === "text") {
      await out.text(
        `\n${one.keyword.name}${decodeText(one.bytes).replaceAll("\r\n", "\n").trimEnd()}\n`,
      );
      continue;
    }
    const { keyword, count, solution, write } = "bytes" in one ? asWords(one) : one;
    await out.text(`\n${keyword.name}\n${keyword.single ? "" : `${count}\n`}`);
    for (const row of headerRows(solution)) await out.intRow(...row);
    await write(out);
  }
  await out.text("\nEnd\n");
  await out.close();
}

/** Text has bytes as libMeshb does: their number, and then four to an integer. */
function asWords({ keyword, bytes }: Opaque): Output {
  const words = new Int32Array(1 + Math.ceil(bytes.length / 4));
  words[0] = bytes.length;
  bytes.forEach((byte, at) => words[1 + (at >> 2)] |= byte << 8 * (at & 3));
  return numberOutput(keyword, Float64Array.from(words));
}

/** The bytes of a keyword, with its code and offset. */
function lengthOf(section: Output | Opaque, encoding: Encoding): number {
  const binary = layoutOf(encoding);
  const opening = 4 + offsetBytes(encoding.version);
  if ("bytes" in section) {
    return opening + (section.form === "counted" ? binary.intBytes : 0) + section.bytes.length;
  }
  const { keyword, count, layout, solution } = section;
  return opening + (keyword.single ? 0 : binary.intBytes) + 4 * headerRows(solution).flat().length +
    count * recordBytes(binary, layout);
}

/** Mmg reads only versions 1 and 2, so 3 is for the files that need it. */
export function versionFor(
  { name }: Pick<Sink, "name">,
  sections: readonly (Output | Opaque)[],
  form: FileForm,
): number {
  const end = sections.reduce((total, section) => total + lengthOf(section, form), 20);
  if (form.version > 2 || end <= LARGEST_SMALL_FILE) return form.version;
  if (!form.isVersionFixed) return 3;
  const reason = `version ${form.version} of GMF holds at most 2 GiB; use --set version=3`;
  throw new MeshpipeError(`cannot write ${name}: ${reason}`);
}

async function writeBinary(
  sink: Sink,
  sections: readonly (Output | Opaque)[],
  form: FileForm,
): Promise<void> {
  const out = new BinaryWriter(sink, layoutOf(form));
  const words = out.with({ intBytes: 4 });
  const offsets = out.with({ intBytes: offsetBytes(form.version) });
  const open = async ({ code = 0 }: Keyword, next: number): Promise<void> => {
    await words.intRow(code);
    await offsets.intRow(next);
  };
  await words.intRow(1, form.version);
  await open(keywordNamed("Dimension"), 16 + offsetBytes(form.version));
  await words.intRow(form.dimension);
  for (const section of sections) {
    await open(section.keyword, out.buffer.offset + lengthOf(section, form));
    if ("bytes" in section) {
      if (section.form === "counted") await out.intRow(section.bytes.length);
      await out.buffer.write(section.bytes);
      continue;
    }
    if (!section.keyword.single) await out.intRow(section.count);
    for (const row of headerRows(section.solution)) await words.intRow(...row);
    await section.write(out);
  }
  await open(keywordNamed("End"), 0);
  await out.close();
}
