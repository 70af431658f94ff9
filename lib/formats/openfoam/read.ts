import type { ReadContext } from "../../codec/format.ts";
import type { Source } from "../../io/source.ts";
import { quoted } from "../../io/wording.ts";
import { CellCollector, type CollectedCells } from "../../mesh/cell_collector.ts";
import { listMembers, lowerBound, toMembers } from "../../mesh/members.ts";
import { createMesh, type Extra, type Group, type Link, type Mesh } from "../../mesh/model.ts";
import { cellParts, NODE_PARTS } from "../../mesh/tags.ts";
import { CellFaces } from "../../mesh/topology/solids.ts";
import { refuseCase, reportUnread } from "./case_folders.ts";
import { linkOfFaces } from "./cyclic.ts";
import { CELL_ZONES, codeOf, FACE_ZONES, isCyclic, POINT_ZONES, settingExtra } from "./layout.ts";
import { collectSolids, type Survey, surveyFaces } from "./read_cells.ts";
import { FaceStream } from "./read_faces.ts";
import { MeshFolder, type Patch, type Zone } from "./read_files.ts";

export async function readOpenfoam(source: Source, context: ReadContext): Promise<Mesh> {
  const folder = await MeshFolder.find(source) ?? await refuseCase(source);
  const xyz = await folder.points();
  const stream = await FaceStream.open(folder, xyz.length / 3);
  const faceZones = await folder.zones(FACE_ZONES, stream.count);
  const survey = await surveyFaces(stream, faceZones);
  const patches = await folder.patches({ start: survey.internalCount, end: stream.count });

  const solids = await collectSolids(await FaceStream.open(folder, xyz.length / 3), survey, folder);
  const solidCount = solids.blocks.reduce((total, { count }) => total + count, 0);
  const cellZones = (await folder.zones(CELL_ZONES, solidCount)).map((zone): Group => ({
    ...cellParts(3),
    ...about(zone),
    members: toMembers(renumber(zone.labels, solids, 0)),
  }));
  const pointZones = (await folder.zones(POINT_ZONES, xyz.length / 3)).map((zone): Group => ({
    ...NODE_PARTS,
    ...about(zone),
    members: toMembers(zone.labels),
  }));
  const surface = collectFaces(survey, patches, faceZones, solidCount);

  await reportUnread(source, folder, context);
  return createMesh({
    nodes: { xyz },
    blocks: [...solids.blocks, ...surface.blocks],
    groups: [...cellZones, ...surface.groups, ...pointZones],
    links: cyclicLinks(patches, survey, xyz, context),
    extras: turnedOnBoundary(faceZones, survey.internalCount),
  });
}

function about({ name, settings }: Zone | Patch, type?: string): Partial<Group> {
  const extras = settings.map((setting) => settingExtra(setting, type));
  return { name, ...type && { code: codeOf(type) }, ...extras.length > 0 && { extras } };
}

/** Turns the turns in which cells were collected into their numbers, in place. */
function renumber(fileIndices: Int32Array, { cellOf }: CollectedCells, first: number): Int32Array {
  for (let i = 0; i < fileIndices.length; i++) {
    fileIndices[i] = first + (cellOf ? cellOf[fileIndices[i]] : fileIndices[i]);
  }
  return fileIndices;
}

/**
 * Makes a cell of each boundary face, and of each internal face in each way that a zone takes it.
 */
function collectFaces(
  { kept: { offsets, nodes }, zoned, internalCount: internal, boundaryOwners }: Survey,
  patches: readonly Patch[],
  zones: readonly Zone[],
  firstCell: number,
): Pick<Mesh, "blocks" | "groups"> {
  const cells = new CellCollector();
  const one = new CellFaces();
  const add = (face: number, turned: boolean): number => {
    one.clear();
    one.add(nodes, offsets[face], offsets[face + 1], turned);
    const { data, length } = one.nodes;
    cells.add(length === 3 ? "triangle3" : length === 4 ? "quad4" : "polygon", data, length);
    return cells.count;
  };
  for (let i = 0; i < boundaryOwners.length; i++) add(zoned.length + i, false);
  // For each way of each face, one more than its turn in being collected.
  const made = new Int32Array(2 * zoned.length);
  const zoneTurns = zones.map(({ labels, flips }) =>
    labels.map((face, i) => {
      if (face >= internal) return face - internal;
      const way = flips?.[i] ?? 0;
      const kept = lowerBound(zoned, face);
      return (made[2 * kept + way] ||= add(kept, way === 1)) - 1;
    })
  );
  const collected = cells.finish();
  const group = (fileIndices: Int32Array, labels: Partial<Group>): Group => ({
    ...cellParts(2),
    ...labels,
    members: toMembers(renumber(fileIndices, collected, firstCell)),
  });
  const turnsOf = ({ start, end }: Patch) =>
    listMembers({ start: start - internal, end: end - internal });
  return {
    blocks: collected.blocks,
    groups: [
      ...patches.map((patch) => group(turnsOf(patch), about(patch, patch.type))),
      ...zones.map((zone, i) => group(zoneTurns[i], about(zone, FACE_ZONES.type))),
    ],
  };
}

/** Of two cyclic patches, the first has the masters. */
function cyclicLinks(
  patches: readonly Patch[],
  { kept: { offsets, nodes }, zoned, internalCount }: Survey,
  xyz: Float64Array,
  { warn }: ReadContext,
): Link[] {
  const cyclics = patches.filter(({ type, start, end }) => isCyclic(type) && end > start);
  const byName = new Map(cyclics.map((patch) => [patch.name, patch]));
  const shift = zoned.length - internalCount;
  const facesOf = ({ start, end }: Patch) => ({
    nodes,
    offsets: offsets.subarray(start + shift, end + shift + 1),
  });
  return cyclics.flatMap((patch) => {
    const other = byName.get(
      patch.settings.find(({ key }) => key === "neighbourPatch")?.text ?? "",
    );
    if (other && other.start < patch.start) return [];
    const link = other && other !== patch && linkOfFaces(facesOf(patch), facesOf(other), xyz);
    if (link) return [link];
    warn(
      `the cyclic patch ${quoted(patch.name)} has no neighbourPatch with matching faces, ` +
        "so its nodes were not paired",
    );
    return [];
  });
}

/** A boundary face is one cell, which points outward. */
function turnedOnBoundary(zones: readonly Zone[], internal: number): Extra[] {
  return zones
    .filter(({ labels, flips }) => flips?.some((flip, i) => flip === 1 && labels[i] >= internal))
    .map(({ name }) => ({ name: `the flipMap of the boundary faces in ${quoted(name)}` }));
}
