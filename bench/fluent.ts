/** Fluent's text to OpenFOAM and to `.vtu`, beside the programs that people use for each. */

import { type Mesh, write } from "../mod.ts";
import { vtk } from "./cae.ts";
import { layeredBox } from "./meshes.ts";
import { atMost, type Bench, heading, meshpipe, row } from "./process.ts";

/** A face zone's block repeats the cells beside it, so VTK is spared those. */
const VTK_READS_CELLS = `from vtkmodules.vtkIOGeometry import vtkFLUENTReader
reader = vtkFLUENTReader(file_name=source)
reader.UpdateInformation()
zones = reader.GetZoneSectionSelection()
for name in [zones.GetArrayName(i) for i in range(zones.GetNumberOfArrays())]:
    zones.SetArraySetting(name, name.endswith(":fluid"))
reader.Update()
data = reader.GetOutput()`;

export async function fluent(bench: Bench): Promise<void> {
  // This is for the files in `system`, without which the converter does not start.
  await write(layeredBox(6, false), bench.path("case/a.foam"));
  heading(
    "Mesh",
    "Fluent text to",
    "Seconds",
    "Peer, s",
    "Ours over the peer",
    "MB",
    "Peer, MB",
    "Arrays, MB",
  );
  await run(bench, "Tetrahedra", layeredBox(bench.cells, false));
  await run(bench, "Mixed cells, 500 patches", layeredBox(bench.cells, true));
}

async function run(bench: Bench, title: string, mesh: Mesh): Promise<void> {
  await write(mesh, bench.path("a.cas"));
  const { nodes, blocks } = mesh;
  const bytes = blocks.reduce((sum, block) => sum + block.nodes.byteLength, nodes.xyz.byteLength);
  const routes = [
    [
      "a.foam",
      "fluent3DMeshToFoam",
      ["fluent3DMeshToFoam", "-case", "case", bench.path("a.cas")],
      3,
    ],
    ["a.vtu", "VTK", vtk({ read: VTK_READS_CELLS })("a.cas", "peer.vtu") ?? [], 2.5],
  ] as const;
  for (const [output, name, command, lead] of routes) {
    const [ours, theirs] = bench.time([meshpipe("convert", "a.cas", `out/${output}`), command]);
    row(
      title,
      `\`${output.slice(1)}\``,
      ours.seconds,
      `${name} ${theirs.seconds.toPrecision(3)}`,
      atMost(ours.seconds / theirs.seconds, Number((1 / lead).toFixed(3))),
      ours.megabytes,
      theirs.megabytes,
      bytes / 2 ** 20,
    );
  }
}
