/** Makes the groups of faces into patches, which divide the boundary, and face zones. */

import { facesWhere, ownersOf } from "../../codec/fit/boundary.ts";
import { resolveOverlap } from "../../codec/fit/groups.ts";
import { labels, leaveOutCells } from "../../codec/fit/leave_out.ts";
import { NameFitter } from "../../codec/fit/part_names.ts";
import type { FitContext, FitStep } from "../../codec/holds.ts";
import { counted, listed } from "../../io/wording.ts";
import { cellCount } from "../../mesh/blocks.ts";
import { freshName } from "../../mesh/groups.ts";
import { filterMembers, maskOf, positionOf, sameMembers, sizeOf } from "../../mesh/members.ts";
import type { Group, Members, Mesh } from "../../mesh/model.ts";
import { cellParts } from "../../mesh/tags.ts";
import { closeBaffles } from "./fit_baffles.ts";
import { cleanName, codeOf, FACE_ZONES, isFaceZone, isPatch, patchesOf, typeOf } from "./layout.ts";
import { referenceOf } from "./settings.ts";

export const fitPatches: FitStep = (given, context) => {
  const { mesh, open } = closeBaffles(given, context);
  const sorted = separateZones(mesh, open, context);
  const apart = withoutOverlap(mesh, patchesOf({ groups: sorted }), context);
  const patches = withDefaultPatch(mesh, apart, context);
  const isProcessor = (patch: Group) => +(typeOf(patch)?.startsWith("processor") ?? false);
  const groups = [
    ...mesh.groups.filter((group) => !isPatch(group) && !isFaceZone(group)),
    // OpenFOAM wants processor patches last.
    ...patches.toSorted((a, b) => isProcessor(a) - isProcessor(b)),
    ...sorted.filter(isFaceZone),
  ];
  return fitOpenFaces({ ...mesh, groups: distinctNames(groups, context) }, open, context);
};

/** Each ACMI patch that has the same faces as its nonOverlapPatch, with that patch. */
export function acmiPairs(patches: readonly Group[]): (readonly [Group, Group])[] {
  return patches.filter((patch) => typeOf(patch) === "cyclicACMI").flatMap((patch) => {
    const wanted = referenceOf(patch, "nonOverlapPatch");
    const other = patches.find(({ name }) => name === wanted);
    const isPair = other && other !== patch && sameMembers(other.members, patch.members);
    return isPair ? [[patch, other] as const] : [];
  });
}

/** No face may be in two patches, but for those of an ACMI pair. */
export function withoutOverlap(mesh: Mesh, patches: Group[], context: FitContext): Group[] {
  const exempt = new Set(acmiPairs(patches).map(([, blockage]) => blockage));
  const rivals = patches.filter((patch) => !exempt.has(patch));
  const apart = resolveOverlap(mesh, rivals, () => ({}), context);
  return apart === rivals ? patches : [...apart, ...exempt];
}

/** Open faces between two cells can only be a zone. The other faces of their group stay a patch. */
function separateZones(mesh: Mesh, open: Members, { report }: FitContext): Group[] {
  if (sizeOf(open) === 0) return [...mesh.groups];
  const isOpen = maskOf([open], cellCount(mesh));
  const [whole, split]: Group[][] = [[], []];
  const groups = mesh.groups.flatMap((group): Group[] => {
    if (!isPatch(group)) return [group];
    const inner = filterMembers(group.members, (face) => isOpen[face] === 1);
    if (sizeOf(inner) === 0) return [group];
    const zone = { ...group, members: inner, code: codeOf(FACE_ZONES.type), extras: undefined };
    const outer = filterMembers(group.members, (face) => isOpen[face] === 0);
    (sizeOf(outer) === 0 ? whole : split).push(group);
    return sizeOf(outer) === 0
      ? [zone]
      : [{ ...group, members: outer }, { ...zone, tag: undefined }];
  });
  const advice = "which the flow passes through; --bc GROUP=wall makes baffles";
  if (split.length > 0) {
    const message = "the faces between two cells went from a patch to a face zone of its name, " +
      `${advice}: ${labels(split)}`;
    report.lose("groups.split", split.length, message);
  }
  if (whole.length > 0) {
    const message = `groups of faces between two cells became face zones, ${advice}: ${
      labels(whole)
    }`;
    report.note("groups.zones", whole.length, message);
  }
  return groups;
}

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
    if (group.role !== "part") return group;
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

/** An open face between two cells is stored only in zones, and in each of them in one sense. */
function fitOpenFaces(mesh: Mesh, open: Members, context: FitContext): Mesh {
  if (sizeOf(open) === 0) return mesh;
  const { faces, first } = ownersOf(mesh);
  const unzoned = (groups: readonly Group[]): Members => {
    const zoned = maskOf(groups.filter(isFaceZone).map(({ members }) => members), cellCount(mesh));
    return filterMembers(open, (face) => zoned[face] === 0);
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
      return twin === face || positionOf(open, face) < 0 || positionOf(group.members, twin) < 0;
    });
    const count = sizeOf(group.members) - sizeOf(members);
    const message = `a face zone lists a face once, so ${group.name} lost the second side of ` +
      counted(count, "face");
    if (count > 0) context.report.lose("cells.repeated", count, message);
    return { ...group, members };
  });
  return leaveOutCells({ ...mesh, groups }, [unzoned(groups)], context);
}
