/** Decides which fields go to the solution file, and which to the function file. */

import { fieldLabels } from "../../codec/fit/fields.ts";
import type { Target } from "../../codec/format.ts";
import type { FitStep, Holds } from "../../codec/holds.ts";
import { roundingOf } from "../../codec/kit/encoding.ts";
import { listed } from "../../io/wording.ts";
import { steadyField } from "../../mesh/fields.ts";
import type { Field, Mesh } from "../../mesh/model.ts";
import { onCommonTimes } from "../_shared/results/fit.ts";
import { VARIABLE_NAMES } from "../_shared/results/results_file.ts";
import { conditionsOf, type SolutionForm, TIME, variablesOf } from "./conditions.ts";

export interface SolutionPlan extends Pick<SolutionForm, "kind" | "species"> {
  /** The fields on nodes, in the order of their arrays. */
  readonly fields: readonly Field[];
}

/** A solution file needs density, momentum and energy; OVERFLOW's needs all its conditions too. */
export function planSolution({ fields, dimension }: Mesh): SolutionPlan | undefined {
  const find = (pattern: RegExp, width: number) =>
    fields.find(({ name, on, components }) =>
      on === "node" && components === width && pattern.test(name)
    );
  const flow = [
    find(/^density$/i, 1),
    find(/^momentum$/i, dimension),
    find(/^(?:total_?|stagnation_?)?energy$/i, 1),
  ].flatMap((field) => field ?? []);
  if (flow.length < 3) return undefined;

  const species = fields.filter(({ name }) => /^species_\d+$/.test(name)).length;
  const isStated = (name: string) =>
    name === TIME || fields.some((field) => field.on === "global" && field.name === name);
  if (!conditionsOf({ kind: "overflow", species }).every(({ name }) => isStated(name))) {
    return { kind: "q", species: 0, fields: flow };
  }
  const arrays = dimension + fields.length;
  for (const { name } of variablesOf({ kind: "overflow", dimension, arrays, species }).slice(3)) {
    const field = find(new RegExp(`^${name}$`), 1);
    if (!field) break;
    flow.push(field);
  }
  return { kind: "overflow", species, fields: flow };
}

/** The only global values are a solution file's conditions, and it has all of them. */
const fitConditions: FitStep = (mesh, { title, report }) => {
  const plan = planSolution(mesh);
  const names = (plan ? conditionsOf(plan) : []).map(({ name }) => name)
    .filter((name) => name !== TIME);
  const isKept = ({ on, name }: Field) => on === "node" || names.includes(name);
  const gone = mesh.fields.filter((field) => !isKept(field));
  if (gone.length > 0) {
    const message = `${title} has no global values but the flow conditions that go with density, ` +
      `momentum and energy, so these were left out: ${fieldLabels(gone)}`;
    report.lose("fields.dropped", gone.length, message);
  }
  const fields = mesh.fields.filter(isKept);
  const missing = names.filter((name) =>
    !fields.some((field) => field.on === "global" && field.name === name)
  );
  if (missing.length > 0) {
    const message = `the solution file needs flow conditions, so 0 stands for ${listed(missing)}`;
    report.note("fields.added", missing.length, message);
  }
  const zeros = missing.map((name) =>
    steadyField({ name, on: "global", times: plan?.fields[0].times }, { data: new Float64Array(1) })
  );
  return { ...mesh, fields: [...fields, ...zeros] };
};

/** What PLOT3D and FAST hold in the files beside a grid. */
export function solutionHolds(
  { companions, settings }: Target,
): Pick<Holds, "fields" | "times" | "motion" | "last"> {
  if (!companions) return {};
  return {
    fields: {
      on: ["node", "global"],
      kinds: ["scalar", "vector"],
      names: VARIABLE_NAMES,
      rounding: roundingOf(settings),
    },
    times: "many",
    motion: true,
    last: [fitConditions, onCommonTimes],
  };
}
