/** Finds a grid file's layout: it has no signature, but its header must predict its size. */

import { agreesWith } from "../../codec/kit/encoding.ts";
import {
  type NumberFile,
  numbersAt,
  openEncodings,
  thoseThatFit,
} from "../../codec/kit/number_file.ts";
import type { Settings } from "../../codec/options.ts";
import { InputError } from "../../io/errors.ts";
import { suffixOf } from "../../io/file_names.ts";
import { BATCH_VALUES } from "../../io/number_reader.ts";
import type { Source } from "../../io/source.ts";
import { counted, withThousands } from "../../io/wording.ts";
import { gridNodeCount, type Triple } from "../../mesh/grids.ts";
import { BlockArrays, sizesLabel } from "./arrays.ts";
import { holdsHalvesOfDoubles, isCutShort, LARGEST_INTEGER, type Reading } from "./cut_short.ts";

/** As the options have it. With `multi`, the file starts with a count of blocks. */
export interface HeaderForm {
  readonly blocks: "multi" | "single";
  readonly dimension: 1 | 2 | 3;
}

export const HEADER_FORMS: readonly HeaderForm[] = [
  { blocks: "multi", dimension: 3 },
  { blocks: "multi", dimension: 2 },
  { blocks: "single", dimension: 3 },
  { blocks: "single", dimension: 2 },
  { blocks: "multi", dimension: 1 },
  { blocks: "single", dimension: 1 },
];

/** One way to read a grid file. */
export interface GridReading extends Reading {
  readonly form: HeaderForm;
  readonly iblank: boolean;
  readonly sizes: readonly Triple[];
}

/** The readings that fit the file equally well, the most usual first. There is at least one. */
export async function detectGrid(source: Source, settings: Settings): Promise<GridReading[]> {
  const files = await openEncodings(source, settings);
  const readings: GridReading[] = [];
  for (const file of files) {
    for (const form of HEADER_FORMS.filter((form) => agreesWith(form, settings))) {
      const sizes = await readSizes(file, form);
      const found = sizes ? readingsOf(file, form, sizes, settings) : [];
      if (form.dimension > 1 || settings.dimension) readings.push(...found);
      else if (found.length > 0 && await isLine(found[0], readings)) readings.push(...found);
    }
  }
  const scored: { reading: GridReading; score: number }[] = [];
  for (const reading of await thoseThatFit(readings)) {
    if (await isCut(reading, readings, settings)) continue;
    const score = structureScore(reading) + await iblankScore(reading, settings) +
      (await holdsCoordinates(reading) ? 2 : 0);
    if (score > -Infinity) scored.push({ reading, score });
  }
  if (scored.length === 0) {
    const likely: GridReading[] = [];
    for (const reading of readings) if (await holdsCoordinates(reading)) likely.push(reading);
    throw await misfit(source, files, likely.length > 0 ? likely : readings);
  }
  const best = Math.max(...scored.map(({ score }) => score));
  return scored.filter(({ score }) => score === best).map(({ reading }) => reading);
}

async function readSizes(
  file: NumberFile,
  { blocks, dimension }: HeaderForm,
): Promise<Triple[] | undefined> {
  const isCount = (value: number) => Number.isInteger(value) && value > 0;
  const [count] = blocks === "multi" ? await numbersAt(file, 0, 1, "i") : [1];
  if (!isCount(count) || count * dimension * file.widths.i > file.size) return undefined;
  const sizes: Triple[] = [];
  for (let nodes = 0; sizes.length < count;) {
    // A header that is still going on when its blocks have outgrown the file is none.
    if (nodes > file.size) return undefined;
    const wanted = Math.min(count - sizes.length, BATCH_VALUES) * dimension;
    const position = (+(blocks === "multi") + sizes.length * dimension) * file.widths.i;
    const extents = await numbersAt(file, position, wanted, "i");
    if (extents.length < wanted || !extents.every(isCount)) return undefined;
    for (let at = 0; at < wanted; at += dimension) {
      const [ni, nj = 1, nk = 1] = extents.subarray(at, at + dimension);
      sizes.push([ni, nj, nk]);
      nodes += gridNodeCount(sizes[sizes.length - 1]);
    }
  }
  return sizes;
}

function readingsOf(
  file: NumberFile,
  form: HeaderForm,
  sizes: readonly Triple[],
  settings: Settings,
): GridReading[] {
  const { i, r } = file.widths;
  const start = (+(form.blocks === "multi") + sizes.length * form.dimension) * i;
  if (file.encoding.encoding === "fortran" && !file.breaks.has(start)) return [];
  const nodes = sizes.reduce((total, size) => total + gridNodeCount(size), 0);
  return [false, true].filter((iblank) => agreesWith({ iblank }, settings)).map((iblank) => {
    const end = start + nodes * (form.dimension * r + (iblank ? i : 0));
    const firstBlock = new BlockArrays(file, start, sizes[0], form.dimension, +iblank);
    return { file, form, iblank, sizes, start, end, firstBlock };
  });
}

const WELL_FORMED = 8;

/** Programs end a line or a record after the count of blocks, and after the extents. */
function structureScore({ file, form, start }: GridReading): number {
  if (file.encoding.encoding === "binary") return 0;
  const countStandsAlone = file.breaks.has(file.widths.i);
  return (+(countStandsAlone === (form.blocks === "multi")) + +file.breaks.has(start)) *
    WELL_FORMED / 2;
}

/** Almost any file starts like a 1D grid, so its x must run one way and be no header's extents. */
async function isLine(reading: GridReading, others: readonly GridReading[]): Promise<boolean> {
  const { file, start, sizes: [[nodes]] } = reading;
  const x = await numbersAt(file, start, Math.min(nodes, BATCH_VALUES), "r");
  const sign = Math.sign(x[1] - x[0]);
  if (!sign || x.some((value, i) => i > 0 && Math.sign(value - x[i - 1]) !== sign)) return false;
  if (file.unit === "byte") return holdsCoordinates(reading);
  const isInHeader = file.size <= 1 + 3 * nodes && x.every((n) => Number.isInteger(n) && n > 0) &&
    reading.form.blocks === "single";
  return file.breaks.has(start) && !isInHeader &&
    !others.some((other) => other.start > start && structureScore(other) === WELL_FORMED);
}

/** Whether a reading that fits is only the start of a longer file. */
async function isCut(
  reading: GridReading,
  all: readonly GridReading[],
  settings: Settings,
): Promise<boolean> {
  const { file, start, form } = reading;
  const rivals = all.filter((other) => structureScore(other) >= structureScore(reading));
  const hasLinePerBlock = (other: GridReading) =>
    other.form.blocks === "multi" && other.sizes.length > 1 &&
    other.sizes.every((_, block) => file.breaks.has(1 + (block + 1) * other.form.dimension));
  if (
    !hasLinePerBlock(reading) && rivals.some((one) => one.start > start && hasLinePerBlock(one))
  ) {
    return true;
  }
  return await isCutShort(reading, rivals) ||
    (!settings.precision && await holdsHalvesOfDoubles(reading)) ||
    (!settings.iblank && form.blocks === "multi" && await hasIblankAsCoordinates(reading));
}

/** Whether what is taken for the x of the second block is the iblank of the first. */
async function hasIblankAsCoordinates(reading: GridReading): Promise<boolean> {
  const { file, form, iblank, sizes: [, second], firstBlock: { end, nodes } } = reading;
  if (iblank || !second) return false;
  const count = Math.min(nodes, gridNodeCount(second), BATCH_VALUES);
  const values = await numbersAt(file, end, count, "i");
  if (file.unit === "byte") {
    return values.every((value) => Math.abs(value) < LARGEST_INTEGER) &&
      values.some((value, i) => value === 1 && values[i + 1] === 1);
  }
  // In text, x may be 1 on one side of a block, but not behind that side too.
  const extents = second.slice(0, form.dimension);
  return extents.every((extent) => extent > 1) && values.every((value) => value === 1) &&
    count > gridNodeCount(second) / extents[form.dimension - 1];
}

/** In C binary only the size supports a reading. Integers, taken as reals, are subnormal. */
export async function holdsCoordinates(
  { file, form, sizes, start }: GridReading,
): Promise<boolean> {
  const count = Math.min(BATCH_VALUES, form.dimension * gridNodeCount(sizes[0]));
  const leastNormal = file.widths.r === 4 ? 2 ** -126 : 2 ** -1022;
  const reals = await numbersAt(file, start, count, "r");
  return reals.every((real) =>
    real === 0 || (Number.isFinite(real) && Math.abs(real) >= leastNormal)
  );
}

async function iblankScore(reading: GridReading, settings: Settings): Promise<number> {
  if (!reading.iblank || settings.iblank) return 0;
  const { file, sizes, firstBlock: block } = reading;
  // In planes or not, a block ends with the values of its last plane.
  const count = Math.min(sizes[0][0] * sizes[0][1], BATCH_VALUES);
  const values = await numbersAt(file, block.end - count * file.widths.i, count, "i");
  if (!values.every((value) => Number.isInteger(value) && Math.abs(value) < LARGEST_INTEGER)) {
    return -Infinity;
  }
  return values.some((value) => value !== 0) ? 1 : -1;
}

/** Says how the likeliest reading misses the size of the file. */
function misfit(
  source: Source,
  files: readonly NumberFile[],
  readings: readonly GridReading[],
): Promise<InputError> {
  if (suffixOf(source.fileName, [".q"])) {
    const reason = "a solution file has no nodes; read its grid, with this file as --with";
    return Promise.resolve(new InputError(source.name, undefined, reason));
  }
  // A file is more often cut short than too long.
  const distance = ({ file, end }: GridReading) =>
    Math.abs(Math.log(end / file.size)) + (end < file.size ? 1 : 0);
  const [nearest] = readings.filter(({ file, end }) => end !== file.size)
    .sort((a, b) => structureScore(b) - structureScore(a) || distance(a) - distance(b));
  if (!nearest) {
    const reason = "expected a PLOT3D header: the extents of each block, as whole numbers above 0";
    return files[0]?.error(reason, 0) ??
      Promise.resolve(new InputError(source.name, { byte: 0 }, reason));
  }
  const { file, form, iblank, sizes, end } = nearest;
  const reason = `the header announces ${sizesLabel(sizes, form.dimension)}, for which the file ` +
    `needs ${counted(end, file.unit)}${iblank ? " with iblank" : ""}, ` +
    `but it has ${withThousands(file.size)}: it is cut short, or is no PLOT3D grid in any layout`;
  return file.error(reason, Math.min(end, file.size));
}
