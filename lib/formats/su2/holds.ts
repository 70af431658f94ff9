import {
  isInteriorCode,
  isNamedAsInterior,
  isNamedAsWall,
  kindOfCode,
} from "../../codec/boundary_codes.ts";
import {
  addMissingFaces,
  closeBoundary,
  facesWhere,
  flipFaces,
  leaveOutBelowFaces,
  leaveOutUnattached,
  leaveOutUngroupedInterior,
  ownersOf,
} from "../../codec/fit/boundary.ts";
import { labels, leaveOutUnusedNodes } from "../../codec/fit/leave_out.ts";
import { asPlane, liesInPlane } from "../../codec/fit/plane.ts";
import type { FitStep, Holds, PartRules } from "../../codec/holds.ts";
import { oneWord, withinBytes } from "../../codec/names.ts";
import { MeshpipeError } from "../../io/errors.ts";
import { counted } from "../../io/wording.ts";
import { cellCount, topDimension } from "../../mesh/blocks.ts";
import { flatAxis } from "../../mesh/geometry/measure.ts";
import { partsOf } from "../../mesh/groups.ts";
import { filterMembers, positionOf, sameMembers, sizeOf } from "../../mesh/members.ts";
import type { Group } from "../../mesh/model.ts";
import { cellParts, isOfKind } from "../../mesh/tags.ts";
import { connect } from "../../ops/connect/mod.ts";
import { CELL_KINDS, HALO_MARKER, READ_FROM_SU2 } from "./layout.ts";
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

const fitSpace: FitStep = (mesh, context) => {
  if (topDimension(mesh) === 3 || cellCount(mesh) === 0) return mesh;
  // What lies off the plane may be only what SU2 has no place for.
  if (!liesInPlane(mesh)) {
    mesh = [leaveOutBelowFaces, leaveOutUnattached, leaveOutUnusedNodes]
      .reduce((fitted, step) => step(fitted, context), mesh);
  }
  if (liesInPlane(mesh)) return asPlane(mesh, context);
  const advice = topDimension(mesh) === 2 && flatAxis(mesh) >= 0
    ? "the step flatten moves this one there"
    : "STL can hold a surface";
  throw new MeshpipeError(`SU2 needs solids, or a 2D mesh in the plane z = 0; ${advice}`);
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
const closeOutline: FitStep = (mesh, context) => {
  const closed = [leaveOutUnattached, fitInterior, addMissingFaces]
    .reduce((fitted, step) => step(fitted, context), mesh);
  const { neighbour, outward } = ownersOf(closed);
  const isWrong = (entry: number): boolean => neighbour[entry] < 0 && !outward[entry];
  return flipFaces(closed, isWrong, "anticlockwise around the domain", context);
};

/** Whether a part's faces between two cells are meant to stop the flow. */
function isBaffle({ name, code }: Group, isTwoSided: boolean): boolean {
  if (isInteriorCode(code)) return false;
  const kind = code && kindOfCode(code);
  const isWall = kind && kind !== "none" ? /wall/.test(kind) : isNamedAsWall(name);
  return isWall || (isTwoSided && !isNamedAsInterior(name));
}

/** SU2 keeps its values at nodes, so flow passes a marker whose two sides share them. */
const fitInterior: FitStep = (given, context) => {
  const mesh = leaveOutUngroupedInterior(given, context);
  const owners = ownersOf(mesh);
  const { first, neighbour } = owners;
  const markersOn = (test: (entry: number) => boolean): Group[] => {
    const faces = facesWhere(owners, (entry) => neighbour[entry] >= 0 && test(entry));
    return sizeOf(faces) === 0
      ? []
      : partsOf(mesh).filter(({ dimension, members }) =>
        dimension === mesh.dimension - 1 &&
        sizeOf(filterMembers(members, (face) => positionOf(faces, face) >= 0)) > 0
      );
  };
  const twoSided = new Set(first.filter((earlier, entry) => earlier !== entry));
  const onTwoSided = new Set(markersOn((entry) => twoSided.has(first[entry])));
  const markers = markersOn(() => true);
  const baffles = markers.filter((part) => isBaffle(part, onTwoSided.has(part)));
  const open = markers.filter((part) => !baffles.includes(part));
  if (baffles.length > 0) {
    const message = "the two sides of a baffle share their nodes, so SU2 will let the flow " +
      `through; mesh it with nodes of its own on each side: ${labels(baffles)}`;
    // A mesh that came from SU2 means what it meant before.
    if (mesh.extras.includes(READ_FROM_SU2)) context.warn(message);
    else context.report.lose("cells.baffles", baffles.length, message);
  }
  if (open.length > 0) {
    const message = "some markers have faces between two cells, which suit MARKER_INTERNAL " +
      `and no boundary condition: ${labels(open)}`;
    context.report.note("groups.interior", open.length, message);
  }
  return mesh;
};

/**
 * SU2 loads a mesh with outer faces in no marker, and then solves with holes in its control
 * volumes. Deformation boxes name nodes alone, so changing faces leaves them good.
 */
const fitMarkers: FitStep = (mesh, context) => {
  const close = mesh.dimension === 2 ? closeOutline : closeBoundary("inward", fitInterior);
  return { ...close(mesh, context), extras: mesh.extras };
};

const suggestRestart: FitStep = (mesh, { holds, companions, report }) => {
  if (companions && !holds.fields && mesh.fields.some(({ on }) => on === "node")) {
    report.note(
      "fields.restart",
      1,
      "--set restart=csv writes the fields on nodes as a restart file",
    );
  }
  return mesh;
};

export const SU2_HOLDS: Holds = {
  cells: CELL_KINDS.map(({ type }) => type),
  sound: { extrasNameNodesOnly: true },
  flat: true,
  pieces: true,
  beforeCellTypes: [joinUnlessZones, fitSpace],
  beforeGroups: [leaveOutBelowFaces, fitMarkers, leaveOutUnusedNodes, fitZones, suggestRestart],
  parts: (dimension, mesh) =>
    dimension === mesh.dimension - 1
      ? MARKERS
      : dimension === mesh.dimension && mesh.pieces
      ? { tags: {} }
      : undefined,
};
