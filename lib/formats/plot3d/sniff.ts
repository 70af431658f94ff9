/** Tells a PLOT3D grid from the other files that are nothing but numbers. */

import type { Head, Verdict } from "../../codec/format.ts";
import { isText } from "../../codec/kit/encoding.ts";
import { keepForReader, leadingNumbers } from "../../codec/kit/text_numbers.ts";
import { InputError } from "../../io/errors.ts";
import { suffixOf } from "../../io/file_names.ts";
import { LIMITS } from "../../io/limits.ts";
import { detectGrid, HEADER_FORMS, holdsCoordinates } from "./detect.ts";

export const EXTENSIONS: readonly string[] = [".xyz", ".x", ".p3d"];

export async function sniffGrid(head: Head): Promise<Verdict> {
  const { bytes, text, source } = head;
  // The reader can say what to do with it.
  if (suffixOf(source.fileName, [".q"])) return "likely";
  if (isText(bytes) && !hasTextHeader(head)) {
    const isNamedSo = suffixOf(source.fileName, EXTENSIONS) !== undefined;
    return isNamedSo && leadingNumbers(text).values.length >= 2 ? "likely" : "no";
  }
  try {
    const [reading] = await detectGrid(source, {});
    keepForReader(source, reading.file);
    if (reading.file.encoding.encoding !== "binary") return "certain";
    return await holdsCoordinates(reading) ? "likely" : "no";
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return isText(bytes) && suffixOf(source.fileName, EXTENSIONS) ? "likely" : "no";
  }
}

/** Avoids parsing other formats' files: the header must end a line, and the file have room. */
function hasTextHeader({ text, source }: Head): boolean {
  const { values, breaks } = leadingNumbers(text);
  const room = source.size * (text.includes("*") ? LIMITS.repeatsPerByte : 1 / 2) + 1;
  return HEADER_FORMS.some(({ blocks, dimension }) => {
    const first = blocks === "multi" ? 1 : 0;
    const end = first + (first ? values[0] : 1) * dimension;
    const extents = values.slice(first, end);
    const outlastsHead = end > values.length && first === 1 && breaks.has(1) && values.length > 999;
    if (!(breaks.has(end) || outlastsHead) || extents.length === 0) return false;
    let nodes = 0;
    for (let at = 0; at < extents.length; at += dimension) {
      nodes += extents.slice(at, at + dimension).reduce((product, extent) => product * extent);
    }
    return extents.every((extent) => extent > 0) && nodes * dimension <= room;
  });
}
