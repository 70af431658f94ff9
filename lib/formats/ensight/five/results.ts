/** EnSight5's two results files: one for the model, and one for measured particles. */

import type { Companion, ReadContext } from "../../../codec/format.ts";
import { headOf } from "../../../codec/sniff.ts";
import { InputError } from "../../../io/errors.ts";
import { stemOf } from "../../../io/file_names.ts";
import type { Source } from "../../../io/source.ts";
import { nodeCount } from "../../../mesh/blocks.ts";
import type { Field, Mesh } from "../../../mesh/model.ts";
import { onEachFrame } from "../../../ops/core/remap.ts";
import { resultsCompanion } from "../../_shared/results/companion.ts";
import { FileSeries } from "../../_shared/results/file_series.ts";
import {
  looksLikeResults,
  readResults,
  type ResultsFile,
  type ResultVariable,
} from "../../_shared/results/results_file.ts";
import { stepNumbers } from "../../_shared/wildcards.ts";
import type { FileName, Variable } from "../case/model.ts";
import { readLoneGeometry } from "../case/open.ts";
import { withParticles } from "../case/series.ts";
import { StepFiles } from "../case/step_files.ts";
import { headerOf } from "../parts/header.ts";
import { allColumns } from "../records/columns.ts";
import type { Encoding } from "../records/encoding.ts";
import { RecordReader, withDetectedEncoding } from "../records/reader.ts";
import { readValueList } from "../records/value_list.ts";
import { SIX_READER } from "../six/mod.ts";

export const EXTENSIONS = [".geo"];

export function measuredResultsName(geometryName: string): string {
  return `${stemOf(geometryName, EXTENSIONS)}.mea`;
}

function widthOf({ kind }: ResultVariable): number {
  return kind === "scalar" ? 1 : 3;
}

/** Variable files have no mark of their encoding, so it is the geometry's. */
function encodingOf(mesh: Mesh, results: Source): Encoding {
  const header = headerOf(mesh);
  if (header) return header.encoding;
  throw new InputError(
    results.name,
    undefined,
    "these are results for an EnSight5 geometry, and the mesh is none",
  );
}

const MODEL_RESULTS = resultsCompanion({
  extensions: EXTENSIONS,
  readGeometry: (source, context) => readLoneGeometry(source, SIX_READER, context),
  async addVariables(mesh, variables, files) {
    const encoding = encodingOf(mesh, files.index);
    const fields = variables.map((variable): Field => {
      const { name, kind, file } = variable;
      const components = widthOf(variable);
      const load = async (step: number) => {
        const records = await RecordReader.open(await files.open(file, step), encoding);
        const data = new Float64Array(nodeCount(mesh) * components);
        await records.skipPreamble();
        await readValueList(records, allColumns(data, components), "the nodes' values");
        return { data };
      };
      return { name, kind, components, on: "node", times: files.timesOf(file), load };
    });
    await fields[0]?.load(0);
    return { ...mesh, fields: [...mesh.fields, ...fields] };
  },
});

async function withMeasured(
  mesh: Mesh,
  source: Source,
  { steps, geometry = "", variables }: ResultsFile,
): Promise<Mesh> {
  const series = new FileSeries(source, steps);
  const fileNumbers = stepNumbers(steps.count, steps.start, steps.skip);
  const nameOf = (pattern: string): FileName => ({
    pattern,
    timeSet: { times: series.timesOf(pattern), fileNumbers },
  });
  const measured = variables.map((variable): Variable => ({
    ...variable,
    components: widthOf(variable),
    on: "particle",
    files: [nameOf(variable.file)],
  }));
  const files = new StepFiles(source);
  return withDetectedEncoding(await series.open(geometry, 0), async (encoding) => {
    const add = (frame: Mesh) =>
      withParticles(
        frame,
        nameOf(geometry),
        measured,
        (name, step) => files.open(name, step, encoding),
      );
    const whole = onEachFrame(mesh, add);
    await whole.particles?.load(0);
    return whole;
  });
}

/** The two look alike, so it is the geometry file that one names which tells them apart. */
async function apply(mesh: Mesh, source: Source, context: ReadContext): Promise<Mesh> {
  const results = await readResults(source);
  const first = results.geometry &&
    await new FileSeries(source, results.steps).open(results.geometry, 0);
  const isMeasured = first &&
    /particle\s+coordinates/i.test((await headOf(first)).text.slice(0, 400));
  return isMeasured
    ? withMeasured(mesh, source, results)
    : MODEL_RESULTS.apply(mesh, source, context);
}

export const RESULTS_FILES: readonly Companion[] = [
  { ...MODEL_RESULTS, apply },
  {
    title: "measured results file",
    names: (fileName) => [measuredResultsName(fileName)],
    sniff: looksLikeResults,
    apply,
  },
];
