/** CGNS to `.vtu` beside VTK. No peer writes CGNS, so the way back has only its memory bounded. */

import { write } from "../mod.ts";
import { mostMegabytes } from "./cae.ts";
import { contest } from "./contest.ts";
import { blockGrid, TETRAHEDRAL_AND_MIXED } from "./meshes.ts";
import { vtk } from "./peers.ts";
import { atMost, type Bench, heading, meshpipe, row } from "./process.ts";

/** VTK does not join the blocks, as meshpipe does. */
const MESHES = { ...TETRAHEDRAL_AND_MIXED, "of 200 blocks": blockGrid };

export async function cgns(bench: Bench): Promise<void> {
  const waysBack: (string | number)[][] = [];
  for (const [title, make] of Object.entries(MESHES)) {
    const mesh = make(bench.cells), most = mostMegabytes(mesh);
    await write(mesh, bench.path("a.cgns"));
    contest(bench, {
      job: `CGNS ${title} to \`.vtu\``,
      target: 1.3,
      mostMegabytes: most,
      ours: meshpipe("convert", "a.cgns", "out/a.vtu"),
      peers: { VTK: vtk("convert", "a.cgns", "out/a.vtu") },
    });
    const [{ seconds, megabytes }] = bench.time([meshpipe("convert", "a.cgns", "out/a.cgns")]);
    waysBack.push([`CGNS ${title} to CGNS`, seconds, megabytes, atMost(megabytes / most, 1)]);
  }
  heading("Job", "Seconds", "MB", "Over the most allowed");
  for (const cells of waysBack) row(...cells);
}
