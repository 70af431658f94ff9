/** EnSight5's measured results file, which adds particles to PLOT3D and FAST grids too. */

import type { Companion } from "../../../codec/format.ts";
import { headOf } from "../../../codec/sniff.ts";
import { FileSeries } from "../results/file_series.ts";
import { readResults } from "../results/results_file.ts";

/**
 * Lets the companion for a model's results file take that of particles too. The two look alike, so
 * the geometry file that one names tells them apart.
 */
export function orMeasuredResults(model: Companion): Companion {
  return {
    ...model,
    async apply(mesh, source, context) {
      const results = await readResults(source);
      const files = new FileSeries(source, results.steps);
      const first = results.geometry && await files.open(results.geometry, 0);
      return first && /particle\s+coordinates/i.test((await headOf(first)).text.slice(0, 400))
        ? (await import("./read.ts")).withMeasured(mesh, files, results, context)
        : model.apply(mesh, source, context);
    },
  };
}
