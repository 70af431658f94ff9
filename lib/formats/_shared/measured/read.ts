/** Adds the particles that a measured results file names. */

import type { ReadContext } from "../../../codec/format.ts";
import type { Mesh, Series } from "../../../mesh/model.ts";
import { onEachFrame } from "../../../ops/core/remap.ts";
import { RecordReader, withDetectedEncoding } from "../records/reader.ts";
import type { FileSeries } from "../results/file_series.ts";
import type { ResultsFile } from "../results/results_file.ts";
import { withParticles } from "./particles.ts";

export async function withMeasured(
  mesh: Mesh,
  files: FileSeries,
  { geometry = "", variables }: ResultsFile,
  context: ReadContext,
): Promise<Mesh> {
  if (mesh.particles) throw files.error("the mesh has measured particles already");
  return withDetectedEncoding(await files.open(geometry, 0), async (encoding) => {
    const seriesOf = (pattern: string): Series<RecordReader> => ({
      times: files.timesOf(pattern),
      async load(step) {
        const records = await RecordReader.open(await files.open(pattern, step), encoding, context);
        await records.seekFirstStep();
        return records;
      },
    });
    const measured = variables.map(({ name, kind, file }) => ({
      name,
      kind,
      components: kind === "scalar" ? 1 : 3,
      files: [seriesOf(file)],
    }));
    const whole = onEachFrame(mesh, (frame) => withParticles(frame, seriesOf(geometry), measured));
    await whole.particles?.load(0);
    return whole;
  });
}
