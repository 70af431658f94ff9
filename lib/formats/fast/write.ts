import type { WriteContext } from "../../codec/format.ts";
import { RecordWriter } from "../../codec/kit/encoding.ts";
import type { Settings } from "../../codec/options.ts";
import type { Sink } from "../../io/sink.ts";
import { cellCount, nodeCount, placedBlocks } from "../../mesh/blocks.ts";
import { partsOf } from "../../mesh/groups.ts";
import type { Mesh } from "../../mesh/model.ts";
import { TagColumn } from "../../mesh/tags.ts";
import { hasVolumeIds, LAYER_TETS, writeTags } from "../_shared/aflr.ts";
import { writeSolutions } from "../plot3d/write_solution.ts";
import { EXTENSIONS } from "./layout.ts";

export async function writeFast(mesh: Mesh, sink: Sink, { settings }: WriteContext): Promise<void> {
  const writeGeometry = (frame: Mesh, file: Sink) => writeGrid(frame, file, settings);
  await writeGeometry(mesh, sink);
  await writeSolutions(mesh, sink, settings, { extensions: EXTENSIONS, writeGeometry });
}

async function writeGrid(mesh: Mesh, sink: Sink, settings: Settings): Promise<void> {
  const writer = new RecordWriter(sink, settings);
  const { out } = writer;
  const [faces, solids] = [placedBlocks(mesh, 2), placedBlocks(mesh, 3)];
  const [triangles, tets] = [faces, solids]
    .map((blocks) => blocks.reduce((total, { block }) => total + block.count, 0));
  const nodes = nodeCount(mesh);
  const tags = new TagColumn(partsOf(mesh), cellCount(mesh));

  await writer.intRecord([nodes, triangles, tets]);
  await writer.record(4 * (triangles + tets), 3 * nodes, async () => {
    for (let axis = 0; axis < 3; axis++) await writer.column(mesh.nodes.xyz, axis, 3, nodes);
    for (const { block } of faces) await out.ints(block.nodes, 3, 1);
    await writeTags(out, tags, faces);
    for (const { block } of solids) await out.ints(block.nodes, 4, 1);
  });
  const layerTets = mesh.extras.find(({ name }) => name === LAYER_TETS)?.value;
  const hasZones = hasVolumeIds(mesh);
  if (hasZones || layerTets) await writer.intRecord([Number(layerTets ?? 0)]);
  if (hasZones) await writer.record(tets, 0, () => writeTags(out, tags, solids));
  await out.close();
}
