/** What the reader and the writer of a polyMesh agree on. */

import type { Target } from "../../codec/format.ts";
import { oneWord } from "../../codec/names.ts";
import type { BoundaryCode, Group, Mesh } from "../../mesh/model.ts";

export const FORMAT = "openfoam";
export const MESH_FOLDER = "constant/polyMesh";

/** The name that OpenFOAM gives the mesh of a case with no regions. */
export const DEFAULT_REGION = "region0";

/** The files that we read and write. */
export const MESH_FILES: readonly string[] = [
  ...["points", "faces", "owner", "neighbour", "boundary"],
  ...["cellZones", "faceZones", "pointZones"],
];

/** What snappyHexMesh and moving meshes keep for each cell or point. */
export const UNREAD_FILES: readonly string[] = [
  ...["cellLevel", "pointLevel", "level0Edge", "refinementHistory", "surfaceIndex"],
  ...["meshModifiers", "points0"],
];

export interface ZoneKind {
  readonly file: string;
  readonly type: string;
  /** The key of the list of members. */
  readonly key: string;
  readonly noun: string;
}

function zoneKind(noun: string): ZoneKind {
  return { file: `${noun}Zones`, type: `${noun}Zone`, key: `${noun}Labels`, noun };
}

export const CELL_ZONES: ZoneKind = zoneKind("cell");
export const FACE_ZONES: ZoneKind = zoneKind("face");
export const POINT_ZONES: ZoneKind = zoneKind("point");

export function writesFields({ settings }: Target): boolean {
  return settings.fields === "true" || settings.fields === "replace";
}

export function keepsMesh({ settings }: Target): boolean {
  return settings.mesh === "keep";
}

export function codeOf(type: string): BoundaryCode {
  return { vocabulary: "openfoam", value: type };
}

/** The type of a group of faces: a patch's own, or `faceZone`. */
export function typeOf({ code }: Group): string | undefined {
  return code?.vocabulary === "openfoam" ? String(code.value) : undefined;
}

export function isFaceZone(group: Group): boolean {
  return typeOf(group) === FACE_ZONES.type;
}

export function isPatch(group: Group): boolean {
  return group.role === "part" && group.dimension === 2 && !isFaceZone(group);
}

export function patchesOf({ groups }: Pick<Mesh, "groups">): Group[] {
  return groups.filter(isPatch);
}

/** Whether face i of such a patch matches face i of its neighbour, node for node. */
export function isCyclic(type: string | undefined): boolean {
  return type === "cyclic" || type === "cyclicSlip";
}

/** The boundary faces that their face zones have pointing inward. */
export const FLIP_MARK = { role: "mark", on: "cell", dimension: 2, name: "flipMap" } as const;

export function isFlipMark({ role, dimension, name }: Group): boolean {
  return role === "mark" && dimension === 2 && name === FLIP_MARK.name;
}

/** Anything else would stop OpenFOAM's parser, or be taken for a number. */
export function cleanName(name: string): string {
  const plain = oneWord(name).normalize("NFD").replace(/\p{M}/gu, "").replace(/[^\w.:-]/gu, "_");
  return /^[A-Za-z_]/.test(plain) ? plain : `_${plain}`;
}

export function writesRegions({ settings }: Target): boolean {
  return settings.regions === "true";
}
