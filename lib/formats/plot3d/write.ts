import type { WriteContext } from "../../codec/format.ts";
import { RecordWriter } from "../../codec/kit/encoding.ts";
import type { Settings } from "../../codec/options.ts";
import type { Sink } from "../../io/sink.ts";
import { gridNodeCount, gridsOf } from "../../mesh/grids.ts";
import type { Mesh } from "../../mesh/model.ts";
import { writeBoundaryFile } from "../_shared/boundary/mod.ts";
import { EXTENSIONS } from "./sniff.ts";
import { writeHeader, writeSolutions } from "./write_solution.ts";

const IBLANKS_PER_LINE = 20;

export async function writePlot3d(
  mesh: Mesh,
  sink: Sink,
  { settings }: WriteContext,
): Promise<void> {
  const writeGeometry = (moved: Mesh, file: Sink) => writeGrid(moved, file, settings);
  await writeGeometry(mesh, sink);
  await writeSolutions(mesh, sink, settings, {
    extensions: EXTENSIONS,
    fixedCells: true,
    writeGeometry,
  });
  await writeBoundaryFile(mesh, sink);
}

async function writeGrid(mesh: Mesh, sink: Sink, settings: Settings): Promise<void> {
  const { dimension, nodes: { xyz } } = mesh;
  const grids = gridsOf(mesh).map(({ grid }) => grid);
  const withIblank = settings.iblank === "true" || grids.some(({ iblank }) => iblank);
  const writer = new RecordWriter(sink, settings);
  const sizes = grids.map(({ size }) => size);
  await writeHeader(writer, sizes, { multi: settings.blocks === "multi", dimension });
  for (const { size, firstNode, iblank } of grids) {
    const nodes = gridNodeCount(size);
    await writer.record(withIblank ? nodes : 0, dimension * nodes, async () => {
      for (let axis = 0; axis < dimension; axis++) {
        await writer.column(xyz, 3 * firstNode + axis, 3, nodes);
      }
      if (withIblank) {
        await writer.out.ints(iblank ?? new Int32Array(nodes).fill(1), IBLANKS_PER_LINE);
      }
    });
  }
  await writer.out.close();
}
