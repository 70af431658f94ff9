/** CGNS to `.vtu` beside VTK. No peer writes CGNS, so the way back has only its memory bounded. */

import { type Mesh, write } from "../mod.ts";
import { mostMegabytes, vtk } from "./cae.ts";
import { blockGrid, layeredBox } from "./meshes.ts";
import { atMost, type Bench, heading, meshpipe, row, type Timing } from "./process.ts";

const LEAD = 1.3;

/** With the boundaries, which meshpipe converts too. */
const VTK = vtk({
  read: `from vtkmodules.vtkIOCGNSReader import vtkCGNSReader
reader = vtkCGNSReader(file_name=source, load_bnd_patch=True)
reader.UpdateInformation()
reader.EnableAllFamilies()
data = reader()`,
});

export async function cgns(bench: Bench): Promise<void> {
  heading("Mesh", "Route", "Seconds", "VTK, s", "Ours over VTK", "MB", "Over the most allowed");
  await run(bench, "Tetrahedra", layeredBox(bench.cells, false));
  await run(bench, "Mixed cells, 500 patches", layeredBox(bench.cells, true));
  await run(bench, "200 blocks, which VTK does not join", blockGrid(bench.cells));
}

async function run(bench: Bench, name: string, mesh: Mesh): Promise<void> {
  await write(mesh, bench.path("a.cgns"));
  const memory = ({ megabytes }: Timing) => [megabytes, atMost(megabytes / mostMegabytes(mesh), 1)];
  const [ours, theirs, again] = bench.time([
    meshpipe("convert", "a.cgns", "out/a.vtu"),
    VTK("a.cgns", "peer.vtu") ?? [],
    meshpipe("convert", "a.cgns", "out/a.cgns"),
  ]);
  const ratio = atMost(ours.seconds / theirs.seconds, Number((1 / LEAD).toFixed(3)));
  row(name, "`.cgns` to `.vtu`", ours.seconds, theirs.seconds, ratio, ...memory(ours));
  row(name, "`.cgns` to `.cgns`", again.seconds, "", "", ...memory(again));
}
