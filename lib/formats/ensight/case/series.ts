/** The variables and particles of a case, as series that load one step at a time. */

import { cellCount, nodeCount } from "../../../mesh/blocks.ts";
import { stepAt } from "../../../mesh/fields.ts";
import type { Field, Mesh, ScratchBuffer, Values } from "../../../mesh/model.ts";
import { type Geometry, ValueTable } from "../parts/stored.ts";
import { readValueList } from "../records/value_list.ts";
import type { DialectReader, StepOpener } from "./dialect.ts";
import { readParticleCount, readParticles } from "./measured.ts";
import type { Case, Constant, FileName, Variable } from "./model.ts";
import { timesOf, timesOfSet } from "./step_files.ts";

function constantField({ name, timeSet, values }: Constant): Field {
  const load = (step: number) => Promise.resolve({ data: Float64Array.of(values[step]) });
  return { name, kind: "scalar", components: 1, on: "global", times: timesOfSet(timeSet), load };
}

function variableField(
  { name, kind, components, on, files, frequency }: Variable,
  load: Field["load"],
): Field {
  return { name, kind, components, on, frequency, times: timesOf(files[0]), load };
}

/** Adds all that a case has beside its geometry. */
export function withVariables(
  geometry: Geometry,
  about: Case,
  dialect: DialectReader,
  open: StepOpener,
): Mesh {
  const { mesh } = geometry;
  const load = async (
    { on, components, files }: Variable,
    step: number,
    scratch?: ScratchBuffer,
  ): Promise<Values> => {
    const table = new ValueTable(
      on === "node" ? nodeCount(mesh) : cellCount(mesh),
      components,
      scratch,
    );
    const count = components / files.length;
    for (const [i, file] of files.entries()) {
      await dialect.readValues(
        await open(file, step),
        geometry,
        on === "node" ? on : "cell",
        table.columns(i * count, count),
      );
    }
    return table.finish();
  };
  const fields = about.variables.filter(({ on }) => on !== "particle")
    .map((variable) => variableField(variable, (step, scratch) => load(variable, step, scratch)));
  let whole: Mesh = { ...mesh, fields: [...fields, ...about.constants.map(constantField)] };
  if (about.measured) whole = withParticles(whole, about.measured, about.variables, open);
  return about.materials && dialect.withMaterials
    ? dialect.withMaterials(whole, about.materials, geometry, open)
    : whole;
}

export function withParticles(
  mesh: Mesh,
  measured: FileName,
  variables: readonly Variable[],
  open: StepOpener,
): Mesh {
  const particles = {
    times: timesOf(measured),
    load: async (step: number) => readParticles(await open(measured, step)),
  };
  const load = async ({ components: width, files }: Variable, step: number): Promise<Values> => {
    const end = await readParticleCount(
      await open(measured, stepAt(particles, timesOf(files[0])[step] ?? -Infinity)),
    );
    const data = new Float64Array(end * width);
    const count = width / files.length;
    for (const [i, file] of files.entries()) {
      await readValueList(
        await open(file, step),
        { data, width, first: i * count, count },
        "the particles' values",
      );
    }
    return { data };
  };
  const fields = variables.filter(({ on }) => on === "particle")
    .map((variable) => variableField(variable, (step) => load(variable, step)));
  return { ...mesh, particles, fields: [...mesh.fields, ...fields] };
}
