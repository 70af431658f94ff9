/** EnSight5's two results files: one for the model, and one for measured particles. */

import type { Companion } from "../../../codec/format.ts";
import { InputError, MisfitError } from "../../../io/errors.ts";
import { stemOf } from "../../../io/file_names.ts";
import type { Source } from "../../../io/source.ts";
import { nodeCount } from "../../../mesh/blocks.ts";
import type { Field, Mesh } from "../../../mesh/model.ts";
import { orMeasuredResults } from "../../_shared/measured/mod.ts";
import { allColumns } from "../../_shared/records/columns.ts";
import type { Encoding } from "../../_shared/records/encoding.ts";
import { MISCOUNT_HINT, RecordReader } from "../../_shared/records/reader.ts";
import { readValueList } from "../../_shared/records/value_list.ts";
import { resultsCompanion } from "../../_shared/results/companion.ts";
import { readResults } from "../../_shared/results/results_file.ts";
import { readLoneGeometry } from "../case/open.ts";
import { headerOf } from "../parts/header.ts";
import { SIX_READER } from "../six/mod.ts";

export const EXTENSIONS = [".geo"];

export function measuredResultsName(geometryName: string): string {
  return `${stemOf(geometryName, EXTENSIONS)}.mea`;
}

/** Variable files have no mark of their encoding, so it is the geometry's. */
function encodingOf(mesh: Mesh, results: Source): Encoding {
  const header = headerOf(mesh);
  if (header) return header.encoding;
  throw new MisfitError(
    results.name,
    undefined,
    "these are results for an EnSight5 geometry, and the mesh is none",
  );
}

const MODEL_RESULTS = resultsCompanion({
  extensions: EXTENSIONS,
  readGeometry: (source, context) => readLoneGeometry(source, SIX_READER, context),
  async addVariables(mesh, variables, files, context) {
    const encoding = encodingOf(mesh, files.index);
    const fields = variables.map(({ name, kind, file }): Field => {
      const components = kind === "scalar" ? 1 : 3;
      const load = async (step: number) => {
        const records = await RecordReader.open(await files.open(file, step), encoding, context);
        const data = new Float64Array(nodeCount(mesh) * components);
        await records.seekFirstStep();
        await readValueList(records, allColumns(data, components), "the nodes' values");
        return { data };
      };
      return { name, kind, components, on: "node", times: files.timesOf(file), load };
    });
    await fields[0]?.load(0).catch((error) => {
      // Too few values may be a cut, but too many are those of another mesh.
      const hasMore = error instanceof InputError && error.reason.endsWith(MISCOUNT_HINT);
      throw hasMore ? new MisfitError(error.file, error.place, error.reason) : error;
    });
    return { ...mesh, fields: [...mesh.fields, ...fields] };
  },
});

export const RESULTS_FILES: readonly Companion[] = [
  orMeasuredResults(MODEL_RESULTS),
  orMeasuredResults({
    ...MODEL_RESULTS,
    title: "measured results file",
    names: (fileName) => [measuredResultsName(fileName)],
    async apply(mesh, source, context) {
      const { geometry, variables } = await readResults(source);
      if (geometry !== undefined || variables.length > 0) {
        return MODEL_RESULTS.apply(mesh, source, context);
      }
      throw new InputError(
        source.name,
        undefined,
        "expected the name of the particles' files, found the end of the file",
      );
    },
  }),
];
