/** A solved OpenFOAM case to a series of VTK files, beside foamToVTK and VTK's own reader. */

import { createMesh, type Field, write } from "../mod.ts";
import { cellCount } from "../lib/mesh/blocks.ts";
import { borrow } from "../lib/mesh/fields.ts";
import { structuredBlock } from "../lib/mesh/structured.ts";
import { atMost, type Bench, heading, meshpipe, peerProgram, row } from "./process.ts";

const STEPS = 20;

/** As ours, it keeps the patches, averages nothing to points, and does not compress. */
const BY_VTK = `import os
from vtkmodules.vtkIOGeometry import vtkOpenFOAMReader
from vtkmodules.vtkIOXML import vtkXMLMultiBlockDataWriter
os.mkdir("out")
reader = vtkOpenFOAMReader(file_name="large/case.foam", create_cell_to_point=0)
reader.UpdateInformation()
reader.EnableAllPatchArrays()
times = reader.GetTimeValues()
assert times.GetNumberOfTuples() == ${STEPS}
for step in range(${STEPS}):
    reader.UpdateTimeStep(times.GetValue(step))
    writer = vtkXMLMultiBlockDataWriter(file_name=f"out/{step}.vtm", encode_appended_data=False)
    writer.SetCompressorTypeToNone()
    writer.SetIdTypeToInt32()
    writer.SetInputData(reader.GetOutput())
    assert writer.Write()`;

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
  const [all, two, small, foamToVtk, vtk] = bench.time([
    ours("large"),
    ours("large", "--step=0:1"),
    ours("small"),
    ["foamToVTK", "-case", "large", "-no-point-data", "-name", bench.path("out")],
    [peerProgram("python"), "-c", BY_VTK],
  ]);
  heading(
    `OpenFOAM to VTK, ${STEPS} steps`,
    "Seconds",
    "MB",
    "Our time over it",
    "Our memory over it",
  );
  row("meshpipe", all.seconds, all.megabytes, "", "");
  for (const [title, peer] of Object.entries({ foamToVTK: foamToVtk, VTK: vtk })) {
    row(title, peer.seconds, peer.megabytes, atMost(all.seconds / peer.seconds, 0.666), "");
  }
  row(
    "meshpipe, 2 steps",
    two.seconds,
    two.megabytes,
    "",
    atMost(all.megabytes / two.megabytes, 1.2),
  );
  const growth = atMost(all.seconds / small.seconds, 13);
  row("meshpipe, a tenth of the cells", small.seconds, small.megabytes, growth, "");
}
