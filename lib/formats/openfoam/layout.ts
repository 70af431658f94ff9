/** What the reader and the writer of a polyMesh agree on. */

import type { BoundaryCode, Extra, Group } from "../../mesh/model.ts";

export const FORMAT = "openfoam";
export const MESH_FOLDER = "constant/polyMesh";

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

/** Whether face i of such a patch matches face i of its neighbour, node for node. */
export function isCyclic(type: string | undefined): boolean {
  return type === "cyclic" || type === "cyclicSlip";
}

/** A further entry of a patch or a zone, such as `inGroups`, which is kept as text. */
export interface Setting {
  readonly key: string;
  readonly text: string;
}

/** These only repeat what the links say, or tell OpenFOAM how closely to check them. */
const OF_CYCLICS = /^(?:neighbourPatch|matchTolerance|transform(?:Type)?|(?:separat|rotat)ion\w*)$/;

export function settingExtra(setting: Setting, type?: string): Extra {
  const incidental = isCyclic(type) && OF_CYCLICS.test(setting.key);
  return { format: FORMAT, name: `OpenFOAM's ${setting.key}`, value: setting, incidental };
}

export function settingsOf({ extras = [] }: Group): Setting[] {
  return extras.filter(({ format }) => format === FORMAT).map(({ value }) => value as Setting);
}

export function neighbourOf(group: Group): string | undefined {
  return settingsOf(group).find(({ key }) => key === "neighbourPatch")?.text;
}
