/** Opens a solution (q) file, OVERFLOW's form of it, or a function file, for a known grid. */

import type { ReadContext } from "../../codec/format.ts";
import {
  type NumberFile,
  numbersAt,
  openEncodings,
  startsWithRecord,
  thoseThatFit,
} from "../../codec/kit/number_file.ts";
import { isText, withoutStrayText } from "../../codec/kit/stray_text.ts";
import type { Settings } from "../../codec/options.ts";
import { InputError, MisfitError } from "../../io/errors.ts";
import { decodeText, readBytes, type Source } from "../../io/source.ts";
import { numbersInWord } from "../../io/text/number_words.ts";
import { counted, quoted, withThousands } from "../../io/wording.ts";
import { nodeCount } from "../../mesh/blocks.ts";
import { gridNodeCount, gridsOf, type Triple } from "../../mesh/grids.ts";
import type { Mesh } from "../../mesh/model.ts";
import { BlockArrays, sizesLabel } from "./arrays.ts";
import { conditionsOf, type SolutionForm } from "./conditions.ts";
import { holdsHalvesOfDoubles, isCutShort, type Reading } from "./cut_short.ts";
import { HEADER_FORMS, type HeaderForm } from "./detect.ts";

/** More arrays than this in a header mean that it is something else. */
const MOST_ARRAYS = 10_000;

/** In bytes. A shorter file may have been cut within its first record. */
const SHORTEST_FORTRAN_FILE = 28;

/** The extents that a mesh's solution has. An unstructured mesh is one row of nodes. */
export function solutionSizes(mesh: Mesh): Triple[] {
  let next = 0;
  const grids = gridsOf(mesh).map(({ grid }) => grid);
  const areInOrder = grids.every(({ firstNode, size }) => {
    const follows = firstNode === next;
    next += gridNodeCount(size);
    return follows;
  });
  return areInOrder && next > 0 && next === nodeCount(mesh)
    ? grids.map(({ size }) => size)
    : [[nodeCount(mesh), 1, 1]];
}

export class SolutionFile implements Reading {
  readonly start: number;
  readonly end: number;
  readonly #blocks: { conditions: number; arrays: BlockArrays }[];

  constructor(
    readonly source: Source,
    readonly file: NumberFile,
    readonly form: SolutionForm,
    sizes: readonly Triple[],
    readonly settings: Settings,
  ) {
    let start = this.start = form.headerLength * file.widths.i;
    const width = conditionsOf(form).reduce((total, { type }) => total + file.widths[type], 0);
    this.#blocks = sizes.map((size) => {
      const conditions = start;
      const arrays = new BlockArrays(file, start + width, size, form.arrays);
      start = arrays.end;
      return { conditions, arrays };
    });
    this.end = start;
  }

  get firstBlock(): BlockArrays {
    return this.#blocks[0].arrays;
  }

  /** A row for each node, of these arrays. They count from 1, and 0 stands for zeros. */
  async read(arrays: readonly number[]): Promise<Float64Array> {
    const missing = arrays.find((array) => array > this.form.arrays);
    if (missing !== undefined) {
      const variables = counted(this.form.arrays, "variable");
      const reason = `it has ${variables}, so none is number ${missing}`;
      throw new InputError(this.source.name, undefined, reason);
    }
    const stride = arrays.length;
    const nodes = this.#blocks.reduce((total, block) => total + block.arrays.nodes, 0);
    const data = new Float64Array(nodes * stride);
    let row = 0;
    for (const block of this.#blocks) {
      for (const [column, array] of arrays.entries()) {
        const place = { first: row * stride + column, stride };
        if (array > 0) await block.arrays.read(array - 1, data, place, this.settings);
      }
      row += block.arrays.nodes;
    }
    return data;
  }

  /** The flow conditions that one block states, by name. */
  async conditions(block = 0): Promise<Map<string, number>> {
    const values = new Map<string, number>();
    let position = this.#blocks[block].conditions;
    for (const { name, type } of conditionsOf(this.form)) {
      values.set(name, (await numbersAt(this.file, position, 1, type))[0]);
      position += this.file.widths[type];
    }
    return values;
  }

  async blocksAgree(): Promise<boolean> {
    const textOf = async (block: number) => String([...await this.conditions(block)]);
    const first = await textOf(0);
    for (let block = 1; block < this.#blocks.length; block++) {
      if (await textOf(block) !== first) return false;
    }
    return true;
  }
}

/** The extents are the grid's. The rest is detected, so it may differ from the grid's layout. */
export async function openSolution(
  source: Source,
  mesh: Mesh,
  context: ReadContext,
): Promise<SolutionFile> {
  const { order, precision } = context.settings;
  const sizes = solutionSizes(mesh);
  await refuseWords(source);
  const files = await openEncodings(await withoutStrayText(source, context), {});
  const readings: SolutionFile[] = [];
  for (const file of files) {
    for (const header of HEADER_FORMS) {
      for (const form of await formsOf(file, header, sizes)) {
        readings.push(new SolutionFile(source, file, form, sizes, { order }));
      }
    }
  }
  // Beside a grid of 32-bit reals, a file that fits as 32-bit reals needs no second look.
  const maybeDouble = mesh.precision === undefined && precision !== "single";
  const fitting: SolutionFile[] = [];
  for (const reading of await thoseThatFit(readings)) {
    // A cut function file may pass for OVERFLOW's, whose arrays start in the middle of a double.
    const plain = reading.form.kind === "overflow" &&
      readings.find(({ file, form }) => file === reading.file && form.kind === "function");
    const isCut = await isCutShort(reading, readings) ||
      (maybeDouble && await holdsHalvesOfDoubles(plain || reading));
    if (!isCut) fitting.push(reading);
  }
  const best = fitting.find(({ file, start }) => file.breaks.has(start)) ?? fitting[0];
  if (best) return best;
  const unfit = readings.filter(({ file, end }) => end !== file.size);
  throw await (unfit.length > 0 ? wrongSize(unfit) : wrongHeader(source, files, sizes));
}

/** Other programs have `.q` files too, such as scripts. */
async function refuseWords(source: Source): Promise<void> {
  const head = await readBytes(source, 0, 256);
  const word = /^[\s\ufeff]*([^\s\d\ufeff]\S*)/.exec(decodeText(head))?.[1];
  if (!word || head.length < 4 || !isText(head) || numbersInWord(word, true)) return;
  const reason = `expected the extents of a solution or function file, found ${quoted(word)}`;
  throw new MisfitError(source.name, { line: 1 }, reason);
}

function canHold({ blocks, dimension }: HeaderForm, sizes: readonly Triple[]): boolean {
  return (blocks === "multi" || sizes.length === 1) &&
    sizes.every((size) => size.slice(dimension).every((extent) => extent === 1));
}

/** The kinds of file whose header this could be. */
async function formsOf(
  file: NumberFile,
  { blocks, dimension }: HeaderForm,
  sizes: readonly Triple[],
): Promise<SolutionForm[]> {
  if (!canHold({ blocks, dimension }, sizes)) return [];
  const count = blocks === "multi" ? [sizes.length] : [];
  const ints = await numbersAt(file, 0, 3 + 4 * sizes.length, "i");
  const headerWith = (
    more: number[],
  ) => [...count, ...sizes.flatMap((size) => [...size.slice(0, dimension), ...more])];
  const [plain, variables] = [headerWith([]), ints[count.length + dimension]];
  const [arrays, species] = ints.subarray(plain.length);
  const forms: [Omit<SolutionForm, "headerLength">, number[]][] = [
    [{ kind: "q", dimension, arrays: dimension + 2, species: 0 }, plain],
    [{ kind: "function", dimension, arrays: variables, species: 0 }, headerWith([variables])],
    [{ kind: "overflow", dimension, arrays, species }, [...plain, arrays, species]],
  ];
  const isWithin = (value: number, least: number) =>
    Number.isInteger(value) && value >= least && value <= MOST_ARRAYS;
  return forms.filter(([form, header]) =>
    isWithin(form.arrays, form.kind === "function" ? 1 : dimension + 2) &&
    isWithin(form.species, 0) && header.every((value, i) => ints[i] === value)
  ).map(([form, { length }]) => ({ ...form, headerLength: length }));
}

function wrongSize(readings: readonly SolutionFile[]): Promise<InputError> {
  const miss = ({ file, end }: SolutionFile) => Math.abs(end - file.size);
  const [{ file, end, form }] = readings.toSorted((a, b) =>
    b.form.dimension - a.form.dimension || miss(a) - miss(b)
  );
  const need = form.arrays === 1 ? "needs" : "need";
  const reason = `${counted(form.arrays, "variable")} on this grid ${need} ` +
    `${counted(end, file.unit)}, but the file has ${withThousands(file.size)}`;
  return file.error(reason, Math.min(end, file.size));
}

/** The file is another grid's only if its header can be read, and has other extents. */
async function wrongHeader(
  source: Source,
  files: readonly NumberFile[],
  sizes: readonly Triple[],
): Promise<InputError> {
  const reason = `expected the header of a solution or function file for ${sizesLabel(sizes)}`;
  const error = await files[0].error(reason, 0);
  const head = await readBytes(source, 0, 256);
  const hasBrokenRecords = files[0].encoding.encoding === "binary" &&
    (source.size < SHORTEST_FORTRAN_FILE || [true, false].some((le) => startsWithRecord(head, le)));
  if (hasBrokenRecords) return error;
  for (const file of files) if (await startsWithExtents(file, sizes)) return error;
  return new MisfitError(error.file, error.place, error.reason);
}

/** As far as the file goes. The last number of a text may be cut, so it does not count. */
async function startsWithExtents(file: NumberFile, sizes: readonly Triple[]): Promise<boolean> {
  const count = Math.min(1 + 4 * sizes.length, file.size - +(file.unit === "number"));
  const ints = await numbersAt(file, 0, count, "i");
  return HEADER_FORMS.filter((form) => canHold(form, sizes)).some(({ blocks, dimension }) =>
    [[], [undefined]].some((variables) =>
      [
        ...blocks === "multi" ? [sizes.length] : [],
        ...sizes.flatMap((size) => [...size.slice(0, dimension), ...variables]),
      ].every((value, i) => value === undefined || i >= ints.length || ints[i] === value)
    )
  );
}
