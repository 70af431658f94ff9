/** Tells a PLOT3D grid from the other files that are nothing but numbers. */

import type { Head, Verdict } from "../../codec/format.ts";
import { isText, withoutStrayText } from "../../codec/kit/stray_text.ts";
import { keepForReader, leadingNumbers, numberRows } from "../../codec/kit/text_numbers.ts";
import { InputError } from "../../io/errors.ts";
import { suffixOf } from "../../io/file_names.ts";
import { LIMITS } from "../../io/limits.ts";
import { gridNodeCount } from "../../mesh/grids.ts";
import { detectGrid, type GridReading, HEADER_FORMS, holdsCoordinates } from "./detect.ts";
import {
  hasRowPerNode,
  hasStrayColumn,
  headerEndsMidLine,
  isElementList,
  isFolded,
} from "./plausible.ts";

export const EXTENSIONS: readonly string[] = [".xyz", ".x", ".p3d"];

export async function sniffGrid(head: Head): Promise<Verdict> {
  const { bytes, text, source } = head;
  // The reader can say what to do with it.
  if (suffixOf(source.fileName, [".q"])) return "likely";
  const isNamedSo = suffixOf(source.fileName, EXTENSIONS) !== undefined;
  const reading = isText(bytes) && !hasTextHeader(head, isNamedSo)
    ? undefined
    : await detectGrid(isNamedSo ? await withoutStrayText(source) : source, {}).then(
      ([best]) => best,
      (error) => {
        if (!(error instanceof InputError)) throw error;
      },
    );
  if (!reading) {
    const [first, second] = isNamedSo ? leadingNumbers(text).values : [];
    return first > 0 && second > 0 ? "likely" : "no";
  }
  if (isNamedSo) await refuseTableOfPoints(head, reading);
  else if (!await isPlausible(head, reading)) return "no";
  keepForReader(source, reading.file);
  if (reading.file.encoding.encoding !== "binary") return "certain";
  return await holdsCoordinates(reading) ? "likely" : "no";
}

/** Any list of numbers after its count has the form of a 1D grid, so that needs the suffix. */
async function isPlausible({ text }: Head, reading: GridReading): Promise<boolean> {
  if (reading.form.dimension === 1) return false;
  if (reading.file.unit === "byte") return true;
  return !headerEndsMidLine(reading) && reading.sizes.some((size) => gridNodeCount(size) > 1) &&
    !isElementList(text) && !hasStrayColumn(text, reading) &&
    !await isFolded(reading);
}

/** Point clouds have the suffix `.xyz` too. */
async function refuseTableOfPoints({ text, source }: Head, reading: GridReading): Promise<void> {
  if (reading.file.unit === "byte") return;
  const isTable = headerEndsMidLine(reading)
    ? numberRows(text).every(({ length }) => length === 3)
    : hasRowPerNode(text, reading) && await isFolded(reading);
  if (!isTable) return;
  const reason = "this looks like a table with a row for each point, while PLOT3D gives all x " +
    "before all y; --from plot3d reads it as a grid all the same";
  throw new InputError(source.name, undefined, reason);
}

/** Avoids parsing other formats' files: the file must have room, and the header end a line. */
function hasTextHeader({ text, source }: Head, isNamedSo: boolean): boolean {
  const { values, breaks } = leadingNumbers(text);
  const room = source.size * (text.includes("*") ? LIMITS.repeatsPerByte : 1 / 2) + 1;
  return HEADER_FORMS.some(({ blocks, dimension }) => {
    if (dimension === 1 && !isNamedSo) return false;
    const first = blocks === "multi" ? 1 : 0;
    const end = first + (first ? values[0] : 1) * dimension;
    const extents = values.slice(first, end);
    const outlastsHead = end > values.length && first === 1 && breaks.has(1) && values.length > 999;
    if (!(breaks.has(end) || outlastsHead || isNamedSo) || extents.length === 0) return false;
    let nodes = 0;
    for (let at = 0; at < extents.length; at += dimension) {
      nodes += extents.slice(at, at + dimension).reduce((product, extent) => product * extent);
    }
    return extents.every((extent) => extent > 0) && nodes * dimension <= room;
  });
}
