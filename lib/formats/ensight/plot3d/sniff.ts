/** Tells a PLOT3D grid from the other files that are nothing but numbers. */

import type { Head, Verdict } from "../../../codec/format.ts";
import { InputError } from "../../../io/errors.ts";
import { suffixOf } from "../../../io/file_names.ts";
import { LIMITS } from "../../../io/limits.ts";
import { BATCH_VALUES } from "../../../io/number_reader.ts";
import { gridNodeCount } from "../../../mesh/grids.ts";
import { detectGrid, type GridReading, HEADER_FORMS } from "./detect.ts";
import { isText } from "./encoding.ts";
import { numbersAt } from "./number_file.ts";
import { keepForReader, leadingNumbers } from "./text_numbers.ts";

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

/** In C binary only the size speaks for a grid. Another file's integers make subnormal reals. */
async function holdsCoordinates({ file, form, sizes, start }: GridReading): Promise<boolean> {
  const count = Math.min(BATCH_VALUES, form.dimension * gridNodeCount(sizes[0]));
  const leastNormal = file.widths.r === 4 ? 2 ** -126 : 2 ** -1022;
  const reals = await numbersAt(file, start, count, "r");
  return reals.every((real) =>
    real === 0 || (Number.isFinite(real) && Math.abs(real) >= leastNormal)
  );
}

/** Spares other formats' files a parse: the header must end a line, and the file have room. */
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
