import type { ReadContext } from "../../codec/format.ts";
import { toMembers } from "../../mesh/members.ts";
import { type CellBlock, createMesh, type Group, type Mesh } from "../../mesh/model.ts";
import { cellParts, NODE_PARTS } from "../../mesh/tags.ts";
import { CELL_ZONES, FACE_ZONES, MESH_FILES, POINT_ZONES } from "./layout.ts";
import { collectSolids, surveyFaces } from "./read_cells.ts";
import { FaceStream } from "./read_faces.ts";
import type { MeshFolder } from "./read_files.ts";
import { aboutZone, Boundary, type FacePlaces, membersOf } from "./read_patches.ts";

/** A mesh, with what it takes to put the values of a field file on it. */
export interface PolyMesh {
  readonly mesh: Mesh;
  /** The solids come first among the cells. */
  readonly solidCount: number;
  /** For each cell label of the file, its cell. Absent when the order was kept. */
  readonly cellOf?: Int32Array;
  readonly internalCount: number;
  places(): FacePlaces;
}

interface Reading {
  readonly poly: PolyMesh;
  readonly versions: MeshFolder["versions"];
}

/** By a mesh's first block and its points, so that it is forgotten once either has been replaced. */
const readings = new WeakMap<CellBlock, WeakMap<Float64Array, Reading>>();

/** What a mesh was made from, if that is these very files and they have not changed since. */
export async function readingOf(mesh: Mesh, folder: MeshFolder): Promise<PolyMesh | undefined> {
  const reading = readings.get(mesh.blocks[0])?.get(mesh.nodes.xyz);
  if (!reading || [...reading.versions.values()].includes(undefined)) return undefined;
  for (const name of MESH_FILES) {
    const file = await folder.file(name), version = reading.versions.get(name);
    if (file ? !version || file.version !== version : version) return undefined;
  }
  return reading.poly;
}

export async function readPolyMesh(
  folder: MeshFolder,
  region: string,
  context: ReadContext,
): Promise<PolyMesh> {
  const xyz = await folder.points();
  const stream = await FaceStream.open(folder, xyz.length / 3);
  const faceZones = await folder.zones(FACE_ZONES, stream.count);
  const survey = await surveyFaces(stream, faceZones);
  const patches = await folder.patches({ start: survey.internalCount, end: stream.count });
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
  const mesh = createMesh({
    nodes: { xyz },
    blocks: [...solids.blocks, ...surface.blocks],
    groups: [...cellZones, ...surface.groups, ...pointZones],
    links: boundary.links(context),
  });
  const { internalCount } = survey;
  const poly = { mesh, solidCount, cellOf: solids.cellOf, internalCount, places: surface.places };
  const reading = { poly, versions: new Map(folder.versions) };
  if (solidCount > 0) readings.set(mesh.blocks[0], new WeakMap([[xyz, reading]]));
  return poly;
}
