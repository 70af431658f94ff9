/** CGNS to `.vtu` beside VTK. No peer writes CGNS, so the way back has only its memory bounded. */

import { write } from "../mod.ts";
import { mostMegabytes, vtk } from "./cae.ts";
import { blockGrid, layeredBox } from "./meshes.ts";
import { atMost, type Bench, heading, meshpipe, row } from "./process.ts";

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
  const meshes = {
    tetrahedra: () => layeredBox(bench.cells, false),
    "mixed cells": () => layeredBox(bench.cells, true),
    "structured blocks": () => blockGrid(bench.cells),
  };
  heading("Mesh", "Route", "Seconds", "VTK, s", "Ours over VTK", "MB", "Over the most allowed");
  for (const [name, make] of Object.entries(meshes)) {
    const mesh = make();
    await write(mesh, bench.path("a.cgns"));
    const memory = ({ megabytes }: { megabytes: number }) =>
      [megabytes, atMost(megabytes / mostMegabytes(mesh), 1)] as const;
    const [ours, theirs] = bench.time([
      meshpipe("convert", "a.cgns", "out/a.vtu"),
      VTK("a.cgns", "peer.vtu") ?? [],
    ]);
    const ratio = atMost(ours.seconds / theirs.seconds, Number((1 / LEAD).toFixed(3)));
    row(name, "`.cgns` to `.vtu`", ours.seconds, theirs.seconds, ratio, ...memory(ours));
    const [again] = bench.time([meshpipe("convert", "a.cgns", "out/a.cgns")]);
    row(name, "`.cgns` to `.cgns`", again.seconds, "", "", ...memory(again));
  }
}
