import type { ReadContext } from "../../codec/format.ts";
import type { Source } from "../../io/source.ts";
import { toMembers } from "../../mesh/members.ts";
import { createMesh, type Group, type Mesh } from "../../mesh/model.ts";
import { cellParts, NODE_PARTS } from "../../mesh/tags.ts";
import { refuseCase, regionOf, reportUnread } from "./case_folders.ts";
import { CELL_ZONES, FACE_ZONES, POINT_ZONES } from "./layout.ts";
import { collectSolids, surveyFaces } from "./read_cells.ts";
import { FaceStream } from "./read_faces.ts";
import { MeshFolder } from "./read_files.ts";
import { aboutZone, Boundary, membersOf } from "./read_patches.ts";

export async function readOpenfoam(source: Source, context: ReadContext): Promise<Mesh> {
  const folder = await MeshFolder.find(source) ?? await refuseCase(source);
  const xyz = await folder.points();
  const stream = await FaceStream.open(folder, xyz.length / 3);
  const faceZones = await folder.zones(FACE_ZONES, stream.count);
  const survey = await surveyFaces(stream, faceZones);
  const patches = await folder.patches({ start: survey.internalCount, end: stream.count });
  const region = regionOf(folder.boundaryPath) ?? "region0";
  const boundary = new Boundary(patches, survey, xyz, region);

  const solids = await collectSolids(
    await FaceStream.open(folder, xyz.length / 3),
    { ...survey, boundaryOwners: boundary.owners },
    folder,
  );
  const solidCount = solids.blocks.reduce((total, { count }) => total + count, 0);
  const cellZones = (await folder.zones(CELL_ZONES, solidCount)).map((zone): Group => ({
    ...cellParts(3),
    ...aboutZone(zone),
    members: membersOf(zone.labels, solids, 0),
  }));
  const pointZones = (await folder.zones(POINT_ZONES, xyz.length / 3)).map((zone): Group => ({
    ...NODE_PARTS,
    ...aboutZone(zone),
    members: toMembers(zone.labels),
  }));
  const surface = boundary.collect(faceZones, solidCount, context);
  await reportUnread(source, folder, context);
  return createMesh({
    nodes: { xyz },
    blocks: [...solids.blocks, ...surface.blocks],
    groups: [...cellZones, ...surface.groups, ...pointZones],
    links: boundary.links(context),
  });
}
