/** A file that was cut may have just the size of a smaller layout. Its values give that away. */

import { type NumberFile, numbersAt } from "../../codec/kit/number_file.ts";
import { gridNodeCount } from "../../mesh/grids.ts";
import type { BlockArrays } from "./arrays.ts";

/** One way to read a grid, solution or function file. */
export interface Reading {
  readonly file: NumberFile;
  /** The positions of the end of the header, and of the end of the last block. */
  readonly start: number;
  readonly end: number;
  readonly firstBlock: BlockArrays;
}

/** Reals are sampled in this many runs, spread over a block. */
const RUNS = 8, RUN_LENGTH = 64;

/** In bytes: the extents of one block, and OVERFLOW's two counts. */
const LONGEST_SINGLE_HEADER = 20;

/** The bits of any usual real, taken as an integer, are far above this. */
export const LARGEST_INTEGER = 2 ** 20;

/** Whether `reading`, which fits the file, is only the start of one of the others. */
export async function isCutShort(reading: Reading, all: readonly Reading[]): Promise<boolean> {
  const { file, start } = reading;
  const rivals = all.filter((other) => other.end > other.file.size && other.start > start);
  if (file.encoding.encoding !== "binary") {
    return !file.breaks.has(start) && rivals.some((other) => file.breaks.has(other.start));
  }
  if (await hasMarkerAsReal(reading)) return true;
  // With no lines or records to go by, the rest of the true header shows as absurd reals.
  if (rivals.length === 0) return false;
  const reals = [...await numbersAt(file, start, 1, "r"), ...await sampleOf(reading)];
  if (reals.every(isUsual)) return false;
  for (const rival of rivals) {
    if (rival.firstBlock.size.some((extent) => extent > LARGEST_INTEGER)) continue;
    if ((await sampleOf(rival)).every(isUsual)) return true;
  }
  return false;
}

/** A Fortran file whose second record is cut can only be tried as C binary. */
async function hasMarkerAsReal({ file, start }: Reading): Promise<boolean> {
  const [length] = await numbersAt(file, 0, 1, "i");
  if (length % 4 !== 0 || 4 + length < start || length > LONGEST_SINGLE_HEADER) return false;
  return (await numbersAt(file, 4 + length, 1, "i"))[0] === length;
}

function isUsual(real: number): boolean {
  return real === 0 || Number.isNaN(real) || (Math.abs(real) > 1e-30 && Math.abs(real) < 1e30);
}

/** Reals from the first block, as far as the file has it. Each run starts at an even index. */
async function sampleOf({ file, firstBlock }: Reading): Promise<number[]> {
  const { start, size, reals } = firstBlock;
  const count = Math.min(gridNodeCount(size) * reals, (file.size - start) / file.widths.r);
  const step = Math.max(RUN_LENGTH, 2 * Math.ceil(count / RUNS / 2));
  const sample: number[] = [];
  for (let at = 0; at < count; at += step) {
    const length = Math.min(RUN_LENGTH, Math.floor(count - at));
    sample.push(...await numbersAt(file, start + at * file.widths.r, length, "r"));
  }
  return sample;
}

/**
 * Whether 32-bit reals are really the halves of 64-bit ones. The upper half of a double looks like
 * a real near 1, while the lower half is zero, or random bits of any magnitude.
 */
export async function holdsHalvesOfDoubles(reading: Reading): Promise<boolean> {
  const { precision, endian } = reading.file.encoding;
  if (precision !== "single") return false;
  const sample = await sampleOf(reading);
  const isModerate = (real: number) => Math.abs(real) > 2 ** -20 && Math.abs(real) < 2 ** 20;
  let uppers = 0, moderate = 0, extreme = 0, twos = 0;
  for (let at = 0; at + 1 < sample.length; at += 2) {
    const [lower, upper] = endian === "little"
      ? [sample[at], sample[at + 1]]
      : [sample[at + 1], sample[at]];
    if (!Number.isFinite(lower) || (upper === 0 && lower === 0)) {
      continue;
    }
    // An undefined value is NaN in either precision, but as a double it ends in zeros.
    if (Number.isNaN(upper) ? lower !== 0 : !isModerate(upper)) return false;
    uppers++;
    // A double that was widened from 32 bits has three bits in its lower half, which may give 2.
    if (Math.abs(lower) === 2) twos++;
    else if (isModerate(lower)) moderate++;
    else if (lower !== 0) extreme++;
  }
  return extreme > 0 ? extreme >= moderate : moderate + twos === 0 && uppers >= 4;
}
