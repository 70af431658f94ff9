/** Divides the cells among regions, and uncouples the patches that would then span two. */

import { labels } from "../../../codec/fit/leave_out.ts";
import type { FitContext, FitStep } from "../../../codec/holds.ts";
import { findCyclicPairs } from "../../../codec/kit/face_mesh/cyclic.ts";
import { MeshpipeError } from "../../../io/errors.ts";
import { counted, listed, quoted } from "../../../io/wording.ts";
import { cellCount, cellsOfDimension } from "../../../mesh/blocks.ts";
import { freshName, groupLabel, partsOf } from "../../../mesh/groups.ts";
import {
  filterMembers,
  forEachMember,
  listMembers,
  sizeOf,
  unionOf,
} from "../../../mesh/members.ts";
import type { Group, Mesh } from "../../../mesh/model.ts";
import { cellParts } from "../../../mesh/tags.ts";
import { DEFAULT_REGION, isCyclic, patchesOf, typeOf } from "../layout.ts";
import { asPlainPatch } from "../settings.ts";
import { REGION, regionOfCells } from "./parts.ts";

/** A region's folders lie beside these, in `constant`, `system` and each time. */
const RESERVED: readonly string[] = [
  ...[DEFAULT_REGION, "polyMesh", "regionProperties", "uniform", "lagrangian"],
  ...["controlDict", "fvSchemes", "fvSolution"],
];

export const fitRegions: FitStep = (mesh, context) => {
  const solids = cellsOfDimension(mesh, 3);
  const volumes = partsOf(mesh).filter(({ on, dimension, members }) =>
    on === "cell" && dimension === 3 && sizeOf(members) > 0
  );
  const smaller = volumes.filter(({ members }) => sizeOf(members) < sizeOf(solids));
  // A group of all cells, as many files have, would leave nothing to divide.
  const areEnough = sizeOf(unionOf(smaller.map(({ members }) => members))) === sizeOf(solids);
  const { regions, taken } = outermost(mesh, areEnough ? smaller : volumes);
  const zones = volumes.filter((group) => !regions.includes(group));
  if (zones.length > 0) {
    const message = `groups that share their cells with a region stay cell zones: ${labels(zones)}`;
    context.report.note("groups.zones", zones.length, message);
  }
  const members = filterMembers(solids, (cell) => taken[cell] < 0);
  if (sizeOf(members) === 0) return withRegions(mesh, regions, context);
  const name = freshName("domain0", new Set(volumes.map((group) => group.name)));
  const message = `put ${counted(sizeOf(members), "cell")} in no group into the region "${name}"`;
  context.report.note("groups.added", sizeOf(members), message);
  const rest = { ...cellParts(3), name, members };
  return withRegions({ ...mesh, groups: [...mesh.groups, rest] }, [...regions, rest], context);
};

/** The groups that lie in no other, and for each cell its position among them, or -1. */
function outermost(mesh: Mesh, volumes: readonly Group[]): { regions: Group[]; taken: Int32Array } {
  const taken = new Int32Array(cellCount(mesh)).fill(-1);
  const regions: Group[] = [];
  for (const group of volumes.toSorted((a, b) => sizeOf(b.members) - sizeOf(a.members))) {
    const within = new Set<number>();
    forEachMember(group.members, (cell) => within.add(taken[cell]));
    if (!within.has(-1)) continue;
    if (within.size > 1) {
      const other = regions[[...within].find((region) => region >= 0) as number];
      const [a, b] = [other, group].map((one) => quoted(groupLabel(one)));
      throw new MeshpipeError(
        `a cell can be in only one region, but ${a} and ${b} overlap in part`,
      );
    }
    forEachMember(group.members, (cell) => taken[cell] = regions.length);
    regions.push(group);
  }
  return { regions, taken };
}

/** Each gets a name that a folder can have, where the letter case may count for nothing. */
function withRegions(mesh: Mesh, regions: readonly Group[], { report }: FitContext): Mesh {
  const used = new Set(RESERVED.map((name) => name.toLowerCase()));
  const changes: string[] = [];
  const marked = new Map(regions.map((group) => {
    const name = freshName(group.name ?? "", { has: (one) => used.has(one.toLowerCase()) });
    used.add(name.toLowerCase());
    if (name !== group.name) changes.push(`${group.name} to ${name}`);
    return [group, { ...group, name, extras: [...group.extras ?? [], REGION] }];
  }));
  if (changes.length > 0) {
    const message = `each region needs a folder of its own, so names changed: ${listed(changes)}`;
    report.lose("groups.renamed", changes.length, message);
  }
  return { ...mesh, groups: mesh.groups.map((group) => marked.get(group) ?? group) };
}

/** A patch can be coupled only to one of its own mesh. */
export const uncoupleRegions: FitStep = (mesh, { report }) => {
  const patches = patchesOf(mesh);
  const regionOf = regionOfCells(mesh);
  const regionsAt = new Map(patches.map(({ name, members }) => [
    name,
    new Set(listMembers(members).map((face) => regionOf[face])),
  ]));
  const spanning = new Set(patches.filter(({ name, extras }) =>
    extras?.some(({ refersTo }) => {
      const [own, other] = [regionsAt.get(name), refersTo && regionsAt.get(refersTo)];
      return other && own?.isSubsetOf(other) === false;
    })
  ));
  const cyclics = patches.filter((patch) => isCyclic(typeOf(patch)));
  for (const { master, image, imageCells } of findCyclicPairs(mesh, cyclics, () => true)) {
    const faces = listMembers(master.members);
    if (faces.every((face, i) => regionOf[face] === regionOf[imageCells[i]])) continue;
    spanning.add(master).add(image);
  }
  if (spanning.size === 0) return mesh;
  const message = "these patches were coupled to faces of another region, and are now plain; " +
    `give them the type mappedPatch with an offset: ${labels([...spanning])}`;
  report.lose("groups.codes", spanning.size, message);
  const plain = (patch: Group) =>
    asPlainPatch(patch, /wall/i.test(typeOf(patch) ?? "") ? "wall" : "patch");
  return {
    ...mesh,
    groups: mesh.groups.map((group) => spanning.has(group) ? plain(group) : group),
  };
};
