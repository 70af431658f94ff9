/** A solved OpenFOAM case to a series of VTK files, beside foamToVTK and VTK's own reader. */

import { createMesh, type Field, write } from "../mod.ts";
import { cellCount } from "../lib/mesh/blocks.ts";
import { borrow } from "../lib/mesh/fields.ts";
import { structuredBlock } from "../lib/mesh/structured.ts";
import { compare } from "./contest.ts";
import { vtk } from "./peers.ts";
import { atMost, type Bench, heading, meshpipe, row } from "./process.ts";

const STEPS = 20;

/** A cube of hexahedra with U and p, in binary. */
async function solvedCase(path: string, cells: number): Promise<void> {
  const n = Math.round(Math.cbrt(cells)) + 1;
  const xyz = new Float64Array(3 * n ** 3).map((_, at) =>
    Math.floor(at / 3 / n ** (at % 3)) % n / 70
  );
  const mesh = createMesh({
    nodes: { xyz },
    blocks: [structuredBlock({ size: [n, n, n], firstNode: 0 })],
  });
  const field = (name: string, components: number): Field => ({
    name,
    components,
    kind: components === 1 ? "scalar" : "vector",
    on: "cell",
    times: Array.from({ length: STEPS }, (_, step) => step + 1),
    load(step, scratch) {
      const data = borrow(components * cellCount(mesh), scratch);
      for (let at = 0; at < data.length; at++) data[at] = (at % 1013 + step) / 1013;
      return Promise.resolve({ data });
    },
  });
  await write({ ...mesh, fields: [field("U", 3), field("p", 1)] }, `${path}/`, {
    set: { fields: true, encoding: "binary" },
  });
}

export async function openfoamResults(bench: Bench): Promise<void> {
  await solvedCase(bench.path("large"), bench.cells);
  await solvedCase(bench.path("small"), bench.cells / 10);
  const ours = (name: string, ...flags: string[]): string[] =>
    meshpipe("convert", name, "out/a.pvd", "--fields=U,p", ...flags);
  const [all, two, small, foamToVTK, VTK] = bench.time([
    ours("large"),
    ours("large", "--step=0:1"),
    ours("small"),
    ["foamToVTK", "-case", "large", "-no-point-data", "-name", bench.path("out/a")],
    // As ours, it keeps the patches, averages nothing to points, and does not compress.
    vtk("series-patches", "large/case.foam", "out/a"),
  ]);
  const job = `OpenFOAM results of ${STEPS} steps to \`.pvd\``;
  compare(bench, { job, target: 1.5 }, all, { foamToVTK, VTK });
  heading("Beside", "Seconds", "MB", "The whole job's time over it", "Its memory over it");
  row("2 steps", two.seconds, two.megabytes, "", atMost(all.megabytes / two.megabytes, 1.2));
  const growth = atMost(all.seconds / small.seconds, 13);
  row("A tenth of the cells", small.seconds, small.megabytes, growth, "");
}
