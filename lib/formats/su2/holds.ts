import {
  flipFaces,
  leaveOutBelowFaces,
  leaveOutUnattached,
  ownersOf,
  pointFaces,
} from "../../codec/fit/boundary.ts";
import { labels, leaveOutUnusedNodes } from "../../codec/fit/leave_out.ts";
import type { FitStep, Holds, PartRules } from "../../codec/holds.ts";
import { oneWord, withinBytes } from "../../codec/names.ts";
import { MeshpipeError } from "../../io/errors.ts";
import { counted } from "../../io/wording.ts";
import { blockFinder, cellCount, cellNodes, topDimension } from "../../mesh/blocks.ts";
import { areaVector, isFlat } from "../../mesh/geometry/measure.ts";
import { sameMembers } from "../../mesh/members.ts";
import type { Group } from "../../mesh/model.ts";
import { cellParts, isOfKind } from "../../mesh/tags.ts";
import { connect } from "../../ops/connect/mod.ts";
import { CELL_KINDS, HALO_MARKER } from "./layout.ts";
import { piecesAreZones, zoneParts } from "./zones.ts";

/** SU2 copies names into buffers of 200 bytes. */
const LONGEST_NAME = 199;

/** A name must also stand as one word in the lists of SU2's configuration file. */
function cleanName(name: string): string {
  const word = withinBytes(oneWord(name).replace(/[(){}:,;=%]/g, "_"), LONGEST_NAME);
  return word === HALO_MARKER ? `${word}_` : word;
}

const MARKERS: PartRules = {
  cover: true,
  empty: true,
  names: { clean: cleanName, required: true, unique: true },
};

const joinUnlessZones: FitStep = (mesh, { report }) =>
  mesh.pieces?.every(({ separate }) => separate) ? mesh : connect(mesh, report);

const fitSpace: FitStep = (mesh) => {
  const top = topDimension(mesh);
  if (top === 3 || cellCount(mesh) === 0) return mesh;
  if (top === 2 && isFlat(mesh.nodes.xyz)) return { ...mesh, dimension: 2 };
  throw new MeshpipeError(
    "SU2 needs solids, or a 2D mesh in the plane z = 0; STL can hold a surface",
  );
};

/** Each zone is read back as a part with its number, and no other part of cells has a place. */
const fitZones: FitStep = (mesh, { report }) => {
  const top = topDimension(mesh);
  const zones = piecesAreZones(mesh) ? zoneParts(mesh, top) : [];
  if (zones.length === 0 || zones.length !== mesh.pieces?.length) {
    return { ...mesh, pieces: undefined };
  }
  const parts = mesh.groups.filter((group) => isOfKind(group, cellParts(top)));
  const kept = zones.map(({ members }) => parts.find((part) => sameMembers(part.members, members)));
  const gone = parts.filter((part) => !kept.includes(part));
  if (gone.length > 0) {
    const message = `SU2 has no place for ${counted(gone.length, "group")} within its zones: ` +
      labels(gone);
    report.lose("groups.dropped", gone.length, message);
  }
  const moved = kept.filter((part, i): part is Group => (part?.tag ?? i + 1) !== i + 1);
  if (moved.length > 0) {
    const message = `SU2 numbers zones in order, so these got other numbers: ${labels(moved)}`;
    report.note("groups.numbered", moved.length, message);
  }
  const others = mesh.groups.filter((group) => !parts.includes(group));
  return { ...mesh, groups: [...zones.map((zone, i) => ({ ...kept[i], ...zone })), ...others] };
};

/** SU2 wants the domain on the left of each edge. */
const pointEdges: FitStep = (mesh, context) => {
  const { owner, neighbour, outward } = ownersOf(mesh);
  const blockOf = blockFinder(mesh);
  const normal = new Float64Array(3);
  const isWrong = (entry: number): boolean => {
    const { block, start } = blockOf(owner[entry]);
    const nodes = cellNodes(block, owner[entry] - start);
    const isClockwise = areaVector(mesh.nodes.xyz, nodes, 0, nodes.length, normal)[2] < 0;
    return neighbour[entry] < 0 && (outward[entry] === 1) === isClockwise;
  };
  return flipFaces(mesh, isWrong, "anticlockwise around the domain", context);
};

/** Deformation boxes name nodes alone, so turning faces leaves them good. */
const pointMarkers: FitStep = (mesh, context) => {
  const point = mesh.dimension === 2 ? pointEdges : pointFaces("inward");
  return { ...point(mesh, context), extras: mesh.extras };
};

export const SU2_HOLDS: Holds = {
  cells: CELL_KINDS.map(({ type }) => type),
  flat: true,
  pieces: true,
  beforeCellTypes: [joinUnlessZones],
  beforeGroups: [
    leaveOutBelowFaces,
    leaveOutUnattached,
    leaveOutUnusedNodes,
    fitSpace,
    fitZones,
    pointMarkers,
  ],
  parts: (dimension, mesh) =>
    dimension === mesh.dimension - 1
      ? MARKERS
      : dimension === mesh.dimension && mesh.pieces
      ? { tags: {} }
      : undefined,
};
