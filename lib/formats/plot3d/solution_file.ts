/** Opens a solution (q) file, OVERFLOW's form of it, or a function file, for a known grid. */

import {
  type NumberFile,
  numbersAt,
  openEncodings,
  thoseThatFit,
} from "../../codec/kit/number_file.ts";
import type { Settings } from "../../codec/options.ts";
import { InputError } from "../../io/errors.ts";
import type { Source } from "../../io/source.ts";
import { counted, withThousands } from "../../io/wording.ts";
import { nodeCount } from "../../mesh/blocks.ts";
import { gridNodeCount, gridsOf, type Triple } from "../../mesh/grids.ts";
import type { Mesh } from "../../mesh/model.ts";
import { BlockArrays, sizesLabel } from "./arrays.ts";
import { conditionsOf, type SolutionForm } from "./conditions.ts";
import { HEADER_FORMS, type HeaderForm } from "./detect.ts";

/** More arrays than this in a header mean that it is something else. */
const MOST_ARRAYS = 10_000;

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

export class SolutionFile {
  readonly end: number;
  readonly #blocks: { conditions: number; arrays: BlockArrays }[];

  constructor(
    readonly source: Source,
    readonly file: NumberFile,
    readonly form: SolutionForm,
    sizes: readonly Triple[],
    readonly settings: Settings,
  ) {
    let start = form.headerLength * file.widths.i;
    const width = conditionsOf(form).reduce((total, { type }) => total + file.widths[type], 0);
    this.#blocks = sizes.map((size) => {
      const conditions = start;
      const arrays = new BlockArrays(file, start + width, size, form.arrays);
      start = arrays.end;
      return { conditions, arrays };
    });
    this.end = start;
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
  sizes: readonly Triple[],
  { order }: Settings,
): Promise<SolutionFile> {
  const files = await openEncodings(source, {});
  const readings: SolutionFile[] = [];
  for (const file of files) {
    for (const header of HEADER_FORMS) {
      for (const form of await formsOf(file, header, sizes)) {
        readings.push(new SolutionFile(source, file, form, sizes, { order }));
      }
    }
  }
  const fitting = await thoseThatFit(readings);
  const endsAtBreak = ({ file, form }: SolutionFile) =>
    file.breaks.has(form.headerLength * file.widths.i);
  return fitting.find(endsAtBreak) ?? fitting[0] ??
    Promise.reject(await misfit(files, readings, sizes));
}

/** The kinds of file whose header this could be. */
async function formsOf(
  file: NumberFile,
  { blocks, dimension }: HeaderForm,
  sizes: readonly Triple[],
): Promise<SolutionForm[]> {
  if (blocks === "single" && sizes.length > 1) return [];
  if (dimension === 2 && sizes.some((size) => size[2] > 1)) return [];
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

function misfit(
  files: readonly NumberFile[],
  readings: readonly SolutionFile[],
  sizes: readonly Triple[],
): Promise<InputError> {
  const miss = ({ file, end }: SolutionFile) => Math.abs(end - file.size);
  const [nearest] = readings.toSorted((a, b) => miss(a) - miss(b));
  if (!nearest) {
    const reason = `expected the header of a solution or function file for ${sizesLabel(sizes)}`;
    return files[0].error(reason, 0);
  }
  const { file, end, form } = nearest;
  const need = form.arrays === 1 ? "needs" : "need";
  const reason = `${counted(form.arrays, "variable")} on this grid ${need} ` +
    `${counted(end, file.unit)}, but the file has ${withThousands(file.size)}`;
  return file.error(reason, Math.min(end, file.size));
}
