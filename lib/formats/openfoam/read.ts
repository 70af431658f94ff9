import type { ReadContext } from "../../codec/format.ts";
import { InputError } from "../../io/errors.ts";
import type { Source } from "../../io/source.ts";
import { counted, quoted } from "../../io/wording.ts";
import { CellCollector, type CollectedCells } from "../../mesh/cell_collector.ts";
import { listMembers, toMembers } from "../../mesh/members.ts";
import { createMesh, type Extra, type Group, type Link, type Mesh } from "../../mesh/model.ts";
import { CellFaces } from "../../mesh/solids.ts";
import { cellParts, NODE_PARTS } from "../../mesh/tags.ts";
import { linkOfFaces } from "./cyclic.ts";
import {
  CELL_ZONES,
  codeOf,
  FACE_ZONES,
  type FaceList,
  isCyclic,
  MESH_FOLDER,
  POINT_ZONES,
  settingExtra,
  UNREAD_FILES,
} from "./layout.ts";
import { MeshFolder, type Patch, type Topology, type Zone } from "./read_files.ts";

export async function readOpenfoam(source: Source, context: ReadContext): Promise<Mesh> {
  const folder = await MeshFolder.find(source) ?? await refuseCase(source);
  const xyz = await folder.points();
  const topology = await folder.topology(xyz.length / 3);
  const { faces, owner, neighbour } = topology;
  const patches = await folder.patches({ start: neighbour.length, end: owner.length });

  const solids = collectSolids(topology, folder);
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
  const faceZones = await folder.zones(FACE_ZONES, owner.length);
  const surface = collectFaces(topology, patches, faceZones, solidCount);

  if (await source.sibling("0")) {
    const message = "only the mesh of the case was read, and not the fields in its time folders";
    context.report.note("fields.unread", 1, message);
  }
  return createMesh({
    nodes: { xyz },
    blocks: [...solids.blocks, ...surface.blocks],
    groups: [...cellZones, ...surface.groups, ...pointZones],
    links: cyclicLinks(patches, faces, xyz, context),
    extras: [...await unreadFiles(folder), ...turnedOnBoundary(faceZones, neighbour.length)],
  });
}

async function refuseCase(source: Source): Promise<never> {
  const advice = await source.sibling("processor0")
    ? "; the case is decomposed, so run reconstructParMesh first"
    : await source.sibling("system/blockMeshDict")
    ? "; run blockMesh first"
    : "";
  throw new InputError(source.name, undefined, `the case has no ${MESH_FOLDER}/boundary${advice}`);
}

function about({ name, settings }: Zone | Patch, type?: string): Partial<Group> {
  const extras = settings.map((setting) => settingExtra(setting, type));
  return { name, ...type && { code: codeOf(type) }, ...extras.length > 0 && { extras } };
}

/** Turns the turns in which cells were collected into their numbers, in place. */
function renumber(turns: Int32Array, { cellOf }: CollectedCells, first: number): Int32Array {
  for (let i = 0; i < turns.length; i++) turns[i] = first + (cellOf ? cellOf[turns[i]] : turns[i]);
  return turns;
}

/** Each cell's faces, with `~face` for one that points into it. */
function facesByCell({ owner, neighbour }: Topology): { starts: Int32Array; listed: Int32Array } {
  let last = -1;
  for (const cells of [owner, neighbour]) {
    for (let face = 0; face < cells.length; face++) if (cells[face] > last) last = cells[face];
  }
  const starts = new Int32Array(last + 2);
  for (const cells of [owner, neighbour]) {
    for (let face = 0; face < cells.length; face++) starts[cells[face]]++;
  }
  for (let cell = 1; cell < starts.length; cell++) starts[cell] += starts[cell - 1];
  const listed = new Int32Array(owner.length + neighbour.length);
  for (let face = owner.length - 1; face >= 0; face--) {
    listed[--starts[owner[face]]] = face;
    if (face < neighbour.length) listed[--starts[neighbour[face]]] = ~face;
  }
  return { starts, listed };
}

function collectSolids(topology: Topology, folder: MeshFolder): CollectedCells {
  const { offsets, nodes } = topology.faces;
  const { starts, listed } = facesByCell(topology);
  const cells = new CellCollector(starts.length - 1);
  const faces = new CellFaces();
  for (let cell = 0; cell + 1 < starts.length; cell++) {
    faces.clear();
    for (let at = starts[cell]; at < starts[cell + 1]; at++) {
      const face = listed[at] < 0 ? ~listed[at] : listed[at];
      faces.add(nodes, offsets[face], offsets[face + 1], listed[at] < 0);
    }
    if (faces.count < 4) {
      throw folder.error(
        `the files owner and neighbour give cell ${cell} ${counted(faces.count, "face")}, ` +
          "and it needs at least 4",
      );
    }
    const type = faces.recognize();
    if (type) cells.add(type, faces.solid);
    else cells.addPolyhedron(faces);
  }
  return cells.finish();
}

/** Makes a cell of each boundary face, and of each internal face in each way that a zone takes it. */
function collectFaces(
  { faces: { offsets, nodes }, owner, neighbour: { length: internal } }: Topology,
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
  for (let face = internal; face < owner.length; face++) add(face, false);
  // For each way of each face, one more than its turn in being collected.
  const made = new Int32Array(zones.length > 0 ? 2 * internal : 0);
  const zoneTurns = zones.map(({ labels, flips }) =>
    labels.map((face, i) => {
      if (face >= internal) return face - internal;
      const way = flips?.[i] ?? 0;
      return (made[2 * face + way] ||= add(face, way === 1)) - 1;
    })
  );
  const collected = cells.finish();
  const group = (turns: Int32Array, labels: Partial<Group>): Group => ({
    ...cellParts(2),
    ...labels,
    members: toMembers(renumber(turns, collected, firstCell)),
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
  { offsets, nodes }: FaceList,
  xyz: Float64Array,
  { warn }: ReadContext,
): Link[] {
  const cyclics = patches.filter(({ type, start, end }) => isCyclic(type) && end > start);
  const byName = new Map(cyclics.map((patch) => [patch.name, patch]));
  const facesOf = ({ start, end }: Patch) => ({ nodes, offsets: offsets.subarray(start, end + 1) });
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

async function unreadFiles(folder: MeshFolder): Promise<Extra[]> {
  const extras: Extra[] = [];
  for (const name of UNREAD_FILES) if (await folder.file(name)) extras.push({ name });
  return extras;
}

/** A boundary face is one cell, which points outward. */
function turnedOnBoundary(zones: readonly Zone[], internal: number): Extra[] {
  return zones
    .filter(({ labels, flips }) => flips?.some((flip, i) => flip === 1 && labels[i] >= internal))
    .map(({ name }) => ({ name: `the flipMap of the boundary faces in ${quoted(name)}` }));
}
