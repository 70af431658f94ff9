/** Makes fields of solution and function files, alone or as a results file lists them. */

import type { Companion, ReadContext } from "../../codec/format.ts";
import { isText } from "../../codec/kit/stray_text.ts";
import { hasOnlyNumbers } from "../../codec/kit/text_numbers.ts";
import { viewOf } from "../../io/binary/layout.ts";
import { stemOf } from "../../io/file_names.ts";
import type { Source } from "../../io/source.ts";
import { counted, listed, quoted } from "../../io/wording.ts";
import { freshName } from "../../mesh/groups.ts";
import type { Extra, Field, Mesh } from "../../mesh/model.ts";
import type { ResultsFlavour } from "../_shared/results/companion.ts";
import { asFault, type FileSeries, keepingLast } from "../_shared/results/file_series.ts";
import type { ResultVariable } from "../_shared/results/results_file.ts";
import { conditionsOf, type NamedArrays, TIME, variablesOf } from "./conditions.ts";
import type { SolutionFile } from "./solution_file.ts";

/** One file for each step, and what to take from them. */
interface SolutionSeries {
  readonly times: readonly number[];
  readonly variables: readonly NamedArrays[];
  open(step: number): Promise<SolutionFile>;
}

/** A `.q` beside a grid is often also named by the `.res` beside it, and must be read only once. */
const origins = new WeakMap<Field, string>();

/** Most grids come without a solution, and need not load its reader. */
async function openSolution(
  source: Source,
  mesh: Mesh,
  context: ReadContext,
): Promise<SolutionFile> {
  return (await import("./solution_file.ts")).openSolution(source, mesh, context);
}

function comesFrom(field: Field, { identity }: Source): boolean {
  return identity !== undefined && origins.get(field) === identity;
}

async function addSeries(mesh: Mesh, series: SolutionSeries): Promise<Mesh> {
  const first = await series.open(0);
  const fields = mesh.fields.filter((field) => !comesFrom(field, first.source));
  const taken = new Set(fields.map(({ name }) => name));
  const added = [
    ...series.variables.map((variable) => nodeField(variable, series, mesh.dimension)),
    ...conditionFields(first, series),
  ];
  for (const field of added) {
    const named = { ...field, name: freshName(field.name, taken) };
    taken.add(named.name);
    origins.set(named, first.source.identity ?? "");
    fields.push(named);
  }
  return { ...mesh, fields, extras: [...mesh.extras, ...await leftUnread(first, series)] };
}

function nodeField(
  { name, kind, arrays }: NamedArrays,
  { times, open }: SolutionSeries,
  dimension: number,
): Field {
  const kept = dimension === 2 && arrays[2] === 0 ? arrays.slice(0, 2) : arrays;
  const load = async (step: number) => ({ data: await (await open(step)).read(kept) });
  return { name, kind, components: kept.length, on: "node", times, load };
}

function conditionFields({ form }: SolutionFile, { times, open }: SolutionSeries): Field[] {
  return conditionsOf(form).filter(({ name }) => name !== TIME).map(({ name }) => ({
    name,
    kind: "scalar",
    components: 1,
    on: "global",
    times,
    load: async (step) => ({
      data: Float64Array.of((await (await open(step)).conditions()).get(name) ?? NaN),
    }),
  }));
}

async function leftUnread(file: SolutionFile, series: SolutionSeries): Promise<Extra[]> {
  const named = new Set(series.variables.flatMap(({ arrays }) => arrays));
  const others = Array.from({ length: file.form.arrays }, (_, i) => i + 1)
    .filter((array) => !named.has(array)).map(String);
  const time = (await file.conditions()).get(TIME) ?? 0;
  const ownTime = time !== 0 && Math.fround(time) !== Math.fround(series.times[0] ?? 0);
  return [
    others.length > 0 && `the variables numbered ${listed(others)}`,
    ownTime && "the solution's own time",
    !await file.blocksAgree() && "the differing flow conditions of the later blocks",
  ].flatMap((what) => what ? [{ name: `${what} in ${file.source.fileName}` }] : []);
}

/** A q or function file. Only a `.q` is read unasked. */
export function solutionCompanion(extensions: readonly string[]): Companion {
  return {
    title: "solution or function file",
    names: (fileName) => [`${stemOf(fileName, extensions)}.q`],
    sniff({ bytes, text }) {
      if (isText(bytes)) return hasOnlyNumbers(text) && /^\s*[1-9]\d*[\s,*]/.test(text);
      const startsWithCounts = (littleEndian: boolean) =>
        [0, 4].every((at) => viewOf(bytes).getInt32(at, littleEndian) > 0);
      return bytes.length >= 12 && (startsWithCounts(true) || startsWithCounts(false));
    },
    async apply(mesh, source, context) {
      if (mesh.fields.some((field) => comesFrom(field, source))) return mesh;
      const file = await openSolution(source, mesh, context);
      const time = (await file.conditions()).get(TIME) ?? 0;
      return addSeries(mesh, {
        times: time !== 0 && Number.isFinite(time) ? [time] : [],
        variables: variablesOf(file.form),
        open: () => Promise.resolve(file),
      });
    },
  };
}

async function addVariables(
  mesh: Mesh,
  variables: readonly ResultVariable[],
  files: FileSeries,
  context: ReadContext,
): Promise<Mesh> {
  const grid = mesh;
  for (const pattern of new Set(variables.map(({ file }) => file))) {
    const open = keepingLast(async (step) =>
      openSolution(await files.open(pattern, step), grid, context)
    );
    const own = variables.filter(({ file }) => file === pattern);
    const { form } = await open(0).catch((error) => Promise.reject(asFault(error, mesh !== grid)));
    const named = own.map(({ name, kind, location }): NamedArrays => {
      if (!location) throw files.error(`expected S or F and numbers before ${quoted(name)}`);
      if (location.arrays.every((array) => array <= form.arrays)) {
        return { name, kind, arrays: location.arrays };
      }
      throw files.error(
        `${quoted(name)} takes variable ${Math.max(...location.arrays)} of ${quoted(pattern)}, ` +
          `which has ${counted(form.arrays, "variable")}`,
      );
    });
    const times = files.timesOf(pattern);
    mesh = await addSeries(mesh, { times, variables: named, open });
  }
  return mesh;
}

/** The part of a results file's meaning that PLOT3D and FAST share. */
export const SOLUTION_RESULTS: Pick<ResultsFlavour, "addVariables" | "timeOf"> = {
  addVariables,
  async timeOf(mesh, source, context) {
    const file = await openSolution(source, mesh, context);
    return (await file.conditions()).get(TIME) ?? NaN;
  },
};
