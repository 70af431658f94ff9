/** Writes the fields of a PLOT3D or FAST grid: a solution file, a function file, a results file. */

import { RecordWriter } from "../../codec/kit/encoding.ts";
import type { Settings } from "../../codec/options.ts";
import { stemOf } from "../../io/file_names.ts";
import { siblingOf, type Sink } from "../../io/sink.ts";
import { allTimes } from "../../mesh/fields.ts";
import { gridNodeCount, type Triple } from "../../mesh/grids.ts";
import type { Field, Mesh } from "../../mesh/model.ts";
import {
  Moment,
  type ResultsPlan,
  type VariableFile,
  writeResults,
} from "../_shared/results/write.ts";
import { conditionsOf, TIME, variablesOf } from "./conditions.ts";
import { solutionSizes } from "./solution_file.ts";
import { planSolution, type SolutionPlan } from "./solution_plan.ts";

/** The count of blocks and their extents; `perBlock` and `last` are what a solution adds. */
export async function writeHeader(
  writer: RecordWriter,
  sizes: readonly Triple[],
  { multi, dimension, perBlock = [], last = [] }: {
    multi: boolean;
    dimension: number;
    perBlock?: number[];
    last?: number[];
  },
): Promise<void> {
  if (multi) await writer.intRecord([sizes.length]);
  const rows = sizes.flatMap((size) => [...size.slice(0, dimension), ...perBlock]);
  await writer.intRecord([...rows, ...last], dimension + perBlock.length);
}

/** `sink` is the grid's. A steady solution under its usual names needs no results file. */
export async function writeSolutions(
  mesh: Mesh,
  sink: Sink,
  settings: Settings,
  grid: Omit<ResultsPlan, "files">,
): Promise<void> {
  const solution = planSolution(mesh);
  const others = mesh.fields.filter((field) =>
    field.on === "node" && !solution?.fields.includes(field)
  );
  const plans: SolutionPlan[] = [
    ...solution ? [solution] : [],
    ...others.length > 0 ? [{ kind: "function", species: 0, fields: others } as const] : [],
  ];
  const files = plans.map((plan) => variableFile(plan, settings));
  const isPlain = solution && others.length === 0 && allTimes(mesh).length === 0 &&
    hasUsualNames(solution, mesh) && !mesh.motion;
  if (!isPlain) return writeResults(mesh, sink, { ...grid, files });
  const name = `${stemOf(sink.fileName, grid.extensions)}.q`;
  await files[0].write(siblingOf(sink, name), new Moment(mesh, 0));
}

function arrayCount({ fields }: SolutionPlan): number {
  return fields.reduce((total, { components }) => total + components, 0);
}

function hasUsualNames(plan: SolutionPlan, { dimension }: Mesh): boolean {
  return variablesOf({ ...plan, dimension, arrays: arrayCount(plan) })
    .every(({ name }, i) => name === plan.fields[i].name);
}

function variableFile(plan: SolutionPlan, settings: Settings): VariableFile {
  const type = plan.kind === "function" ? "F" : "S";
  let before = 0;
  const variables = plan.fields.map(({ name, components }) => {
    const arrays = (components === 1 ? [1] : [1, 2, 3]).map((c) => c > components ? 0 : before + c);
    before += components;
    return {
      name,
      kind: components === 1 ? "scalar" : "vector",
      location: { type, arrays },
    } as const;
  });
  return {
    suffix: type === "F" ? ".f" : ".q",
    variables,
    write: (sink, moment) => writeFile(new RecordWriter(sink, settings), plan, moment, settings),
  };
}

async function writeFile(
  writer: RecordWriter,
  plan: SolutionPlan,
  moment: Moment,
  settings: Settings,
): Promise<void> {
  const { mesh } = moment;
  const sizes = solutionSizes(mesh);
  const arrays = arrayCount(plan);
  await writeHeader(writer, sizes, {
    multi: settings.blocks === "multi",
    dimension: mesh.dimension,
    perBlock: plan.kind === "function" ? [arrays] : [],
    last: plan.kind === "overflow" ? [arrays, plan.species] : [],
  });
  const writeConditions = await conditionWriter(writer, plan, moment);
  const tables: [Field, Float64Array][] = [];
  for (const field of plan.fields) tables.push([field, await moment.valuesOf(field)]);
  let firstNode = 0;
  for (const nodes of sizes.map(gridNodeCount)) {
    if (plan.kind !== "function") await writeConditions();
    await writer.record(0, arrays * nodes, async () => {
      for (const [{ components }, table] of tables) {
        for (let c = 0; c < components; c++) {
          await writer.column(table, firstNode * components + c, components, nodes);
        }
      }
    });
    firstNode += nodes;
  }
  await writer.out.close();
}

async function conditionWriter(
  writer: RecordWriter,
  plan: SolutionPlan,
  moment: Moment,
): Promise<() => Promise<void>> {
  const conditions = conditionsOf(plan);
  const values = new Float64Array(conditions.length);
  for (const [i, { name }] of conditions.entries()) {
    const field = { name, on: "global", components: 1 } as const;
    values[i] = name === TIME ? moment.time : (await moment.valuesOf(field))[0];
  }
  const row = conditions.map(({ type }) => type).join("");
  const ints = conditions.filter(({ type }) => type === "i").length;
  return () => writer.record(ints, row.length - ints, () => writer.out.values(values, row));
}
