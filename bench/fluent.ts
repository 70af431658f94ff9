/** Fluent's text to OpenFOAM and to `.vtu`, beside the programs that people use for each. */

import { write } from "../mod.ts";
import { contest } from "./contest.ts";
import { layeredBox, TETRAHEDRAL_AND_MIXED } from "./meshes.ts";
import { vtk } from "./peers.ts";
import { type Bench, meshpipe } from "./process.ts";

export async function fluent(bench: Bench): Promise<void> {
  // This is for the files in `system`, without which the converter does not start.
  await write(layeredBox(6, false), bench.path("case/a.foam"));
  for (const [title, make] of Object.entries(TETRAHEDRAL_AND_MIXED)) {
    await write(make(bench.cells), bench.path("a.cas"));
    contest(bench, {
      job: `Fluent ${title} to OpenFOAM`,
      target: 3,
      ours: meshpipe("convert", "a.cas", "out/a.foam"),
      peers: { fluent3DMeshToFoam: ["fluent3DMeshToFoam", "-case", "case", bench.path("a.cas")] },
    });
    contest(bench, {
      job: `Fluent ${title} to \`.vtu\``,
      target: 2.5,
      ours: meshpipe("convert", "a.cas", "out/a.vtu"),
      peers: { VTK: vtk("convert", "a.cas", "out/a.vtu") },
    });
  }
}
