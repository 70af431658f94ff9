/** Makes the groups of faces into patches, which share out the boundary, and face zones. */

import { kindOfName } from "../../codec/boundary_codes.ts";
import { facesWhere, ownersOf } from "../../codec/fit/boundary.ts";
import { resolveOverlap } from "../../codec/fit/groups.ts";
import { labels, leaveOutCells } from "../../codec/fit/leave_out.ts";
import { NameFitter } from "../../codec/fit/part_names.ts";
import type { FitContext, FitStep } from "../../codec/holds.ts";
import { oneWord } from "../../codec/names.ts";
import { counted, listed } from "../../io/wording.ts";
import { cellCount } from "../../mesh/blocks.ts";
import { freshName } from "../../mesh/groups.ts";
import { filterMembers, maskOf, positionOf, sizeOf } from "../../mesh/members.ts";
import type { Group, Members, Mesh } from "../../mesh/model.ts";
import { cellParts } from "../../mesh/tags.ts";
import { codeOf, FACE_ZONES, isFaceZone, typeOf } from "./layout.ts";

/** Anything else would stop OpenFOAM's parser, or be taken for a number. */
export function cleanName(name: string): string {
  const plain = oneWord(name).normalize("NFD").replace(/\p{M}/gu, "").replace(/[^\w.:-]/gu, "_");
  return /^[A-Za-z_]/.test(plain) ? plain : `_${plain}`;
}

export function patchesOf({ groups }: Pick<Mesh, "groups">): Group[] {
  return groups.filter((group) => group.dimension === 2 && !isFaceZone(group));
}

export const fitPatches: FitStep = (mesh, context) => {
  const sorted = separateZones(mesh, context);
  const patches = resolveOverlap(mesh, patchesOf({ groups: sorted }), () => ({}), context);
  const groups = [
    ...mesh.groups.filter(({ dimension }) => dimension !== 2),
    ...withDefaultPatch(mesh, patches, context),
    ...sorted.filter(isFaceZone),
  ];
  return fitInteriorFaces({ ...mesh, groups: distinctNames(groups, context) }, context);
};

/** Faces between two cells can only be a zone. The outer faces of their group stay a patch. */
function separateZones(mesh: Mesh, { report }: FitContext): Group[] {
  const owners = ownersOf(mesh);
  const interior = facesWhere(owners, (entry) => owners.neighbour[entry] >= 0);
  if (sizeOf(interior) === 0) return [...mesh.groups];
  const isInterior = maskOf([interior], cellCount(mesh));
  const [whole, split]: Group[][] = [[], []];
  const groups = mesh.groups.flatMap((group): Group[] => {
    if (group.dimension !== 2 || isFaceZone(group)) return [group];
    const inner = filterMembers(group.members, (face) => isInterior[face] === 1);
    if (sizeOf(inner) === 0) return [group];
    const zone = { ...group, members: inner, code: codeOf(FACE_ZONES.type), extras: undefined };
    const outer = filterMembers(group.members, (face) => isInterior[face] === 0);
    (sizeOf(outer) === 0 ? whole : split).push(group);
    return sizeOf(outer) === 0
      ? [zone]
      : [{ ...group, members: outer }, { ...zone, tag: undefined }];
  });
  if (split.length > 0) {
    const message = "a patch holds outer faces only, so the faces between two cells went to a " +
      `face zone of the same name: ${labels(split)}`;
    report.lose("groups.split", split.length, message);
  }
  if (whole.length > 0) {
    const message = `groups of faces between two cells became face zones: ${labels(whole)}`;
    report.note("groups.zones", whole.length, message);
  }
  const typed = whole.filter((group) => (typeOf(group) ?? "patch") !== "patch");
  if (typed.length > 0) {
    const message = "a face zone has no type, so make patches of these with OpenFOAM's " +
      `createBaffles: ${labels(typed)}`;
    report.lose("groups.codes", typed.length, message);
  }
  return groups;
}

/** Only a name that says so makes a wall or a symmetry; `patch` suits any condition. */
export const guessTypes: FitStep = (mesh, { report }) => {
  const guesses: string[] = [];
  const groups = mesh.groups.map((patch) => {
    if (patch.dimension !== 2 || typeOf(patch)) return patch;
    const { name = "" } = patch;
    const type = kindOfName(name) === "symmetry"
      ? "symmetry"
      : /wall/i.test(name)
      ? "wall"
      : "patch";
    guesses.push(`${name} = ${type}`);
    return { ...patch, code: codeOf(type) };
  });
  if (guesses.length > 0) {
    const message = "patch types were guessed from the names, so check them or set them with " +
      `--bc GROUP=TYPE: ${listed(guesses, 1000)}`;
    report.note("groups.guessed", guesses.length, message);
  }
  return { ...mesh, groups };
};

function withDefaultPatch(mesh: Mesh, patches: Group[], { report }: FitContext): Group[] {
  const owners = ownersOf(mesh);
  const covered = maskOf(patches.map(({ members }) => members), cellCount(mesh));
  const members = facesWhere(
    owners,
    (entry) => owners.neighbour[entry] < 0 && covered[owners.faces[entry]] === 0,
  );
  if (sizeOf(members) === 0) return patches;
  const name = freshName("defaultFaces", new Set(patches.map((patch) => patch.name)));
  const message = `put ${counted(sizeOf(members), "outer face")} that had no patch into "${name}"`;
  report.note("groups.added", sizeOf(members), message);
  return [...patches, { ...cellParts(2), name, code: codeOf("patch"), members }];
}

/** Patches and each kind of zone have names of their own. */
function distinctNames(groups: readonly Group[], { report }: FitContext): Group[] {
  const fitter = new NameFitter(groups.map(({ name = "" }) => name));
  const named = groups.map((group) => {
    const scope = `${group.dimension}${isFaceZone(group)}`;
    return {
      ...group,
      name: fitter.fit(group.name ?? "", { clean: cleanName, unique: true }, scope),
    };
  });
  const { changes } = fitter;
  if (changes.length > 0) {
    const message = `${counted(changes.length, "name")} changed, ` +
      `since OpenFOAM allows no repeats: ${listed(changes)}`;
    report.lose("groups.renamed", changes.length, message);
  }
  return named;
}

/** A face between two cells is stored only in zones, and in each of them only one way round. */
function fitInteriorFaces(mesh: Mesh, context: FitContext): Mesh {
  const owners = ownersOf(mesh);
  const { faces, first, neighbour } = owners;
  const unzoned = (groups: readonly Group[]): Members => {
    const zoned = maskOf(groups.filter(isFaceZone).map(({ members }) => members), cellCount(mesh));
    return facesWhere(owners, (entry) => neighbour[entry] >= 0 && zoned[faces[entry]] === 0);
  };
  const loose = sizeOf(unzoned(mesh.groups));
  if (loose > 0) {
    const message = "OpenFOAM lists faces between two cells only in zones, so " +
      `${counted(loose, "face")} in none had to be left out`;
    context.report.lose("cells.interior", loose, message);
  }
  const groups = mesh.groups.map((group) => {
    if (!isFaceZone(group)) return group;
    const members = filterMembers(group.members, (face) => {
      const twin = faces[first[positionOf(faces, face)]];
      return twin === face || positionOf(group.members, twin) < 0;
    });
    const count = sizeOf(group.members) - sizeOf(members);
    const message = `a face zone lists a face once, so ${group.name} lost the second side of ` +
      counted(count, "face");
    if (count > 0) context.report.lose("cells.repeated", count, message);
    return { ...group, members };
  });
  return leaveOutCells({ ...mesh, groups }, [unzoned(groups)], context);
}
