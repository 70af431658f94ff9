/** The variables and particles of a case, as series that load one step at a time. */

import { quoted } from "../../../io/wording.ts";
import { cellCount, nodeCount } from "../../../mesh/blocks.ts";
import type { Field, Mesh, ScratchBuffer } from "../../../mesh/model.ts";
import { type Geometry, type Selection, ValueTable } from "../parts/stored.ts";
import type { DialectReader, StepOpener } from "./dialect.ts";
import type { Case, Constant, FileName, Variable } from "./model.ts";
import { timesOf, timesOfSet } from "./step_files.ts";

function constantField({ name, timeSet, values }: Constant): Field {
  const load = (step: number) => Promise.resolve({ data: Float64Array.of(values[step]) });
  return { name, kind: "scalar", components: 1, on: "global", times: timesOfSet(timeSet), load };
}

/** Adds all that a case has beside its geometry. */
export async function withVariables(
  geometry: Geometry,
  about: Case,
  dialect: DialectReader,
  open: StepOpener,
  { unread }: Selection,
): Promise<Mesh> {
  const { mesh } = geometry;
  const readTable = async (
    { on, components, files }: Variable,
    step: number,
    layout: Geometry,
    scratch?: ScratchBuffer,
    wanted?: Uint8Array,
  ): Promise<ValueTable> => {
    const rows = on === "node" ? nodeCount(layout.mesh) : cellCount(layout.mesh);
    const table = new ValueTable(rows, components, scratch, wanted);
    const count = components / files.length;
    for (const [i, file] of files.entries()) {
      const records = await open(file, step);
      const columns = table.columns(i * count, count);
      await dialect.readValues(records, layout, on === "node" ? on : "cell", columns);
      records.numbers.window.release();
    }
    return table;
  };
  const loaderOf = (variable: Variable): Field["load"] => async (step, scratch, wanted) => {
    const table = await readTable(variable, step, geometry, scratch, wanted);
    const compared = table.passedOverTwice
      ? await readTable(variable, step, await geometry.whole?.() ?? geometry)
      : table;
    if (compared.hasReplaced()) {
      const name = quoted(variable.name);
      const message = `a file of ${name} lists a part twice, and the earlier values gave way`;
      unread(message, "fields", { isUsable: true });
    }
    return table.finish();
  };
  const fields = about.variables.filter(({ on }) => on !== "particle")
    .map((variable): Field => {
      const { files, frequency, ...label } = variable;
      return {
        ...label,
        frequency,
        times: timesOf(files[0]),
        load: loaderOf(variable),
      };
    });
  let whole: Mesh = { ...mesh, fields: [...fields, ...about.constants.map(constantField)] };
  if (about.measured) {
    const seriesOf = (name: FileName) => ({
      times: timesOf(name),
      load: (step: number) => open(name, step),
    });
    const measured = about.variables.filter(({ on }) => on === "particle")
      .map((variable) => ({ ...variable, files: variable.files.map(seriesOf) }));
    const { withParticles } = await import("../../_shared/measured/particles.ts");
    whole = withParticles(whole, seriesOf(about.measured), measured);
  }
  return about.materials && dialect.withMaterials
    ? dialect.withMaterials(whole, about.materials, geometry, open)
    : whole;
}
