/** Makes plain patches of coupled ones that lack an entry or a partner, and so would not load. */

import type { FitStep } from "../../codec/holds.ts";
import { listed } from "../../io/wording.ts";
import { sameMembers } from "../../mesh/members.ts";
import type { Group, Mesh } from "../../mesh/model.ts";
import { lacksVectors } from "./cyclic_transform.ts";
import { withoutOverlap } from "./fit_patches.ts";
import { isFaceZone, patchesOf, typeOf } from "./layout.ts";
import { hasPinnedOrder, pinnedOrder } from "./pinned_order.ts";
import {
  asPlainPatch,
  extraOf,
  groupNames,
  keyOf,
  neighbourOf,
  originOf,
  referenceOf,
  settingOf,
} from "./settings.ts";

/** By type, entries of which a patch needs one. Their names differ among OpenFOAM's versions. */
const NEEDS: readonly (readonly [RegExp, readonly string[]])[] = [
  [/^mapped/, ["sampleMode", "neighbourPatch", "samplePatch", "neighbourRegion", "coupleGroup"]],
  [/^(?:cyclic|regionCoupled|nonConformalCyclic)/, [
    "neighbourPatch",
    "coupleGroup",
    "shadowPatch",
  ]],
  [/^cyclicACMI$/, ["nonOverlapPatch"]],
  [/^cyclicPeriodicAMI$/, ["periodicPatch"]],
  [/^processor/, ["myProcNo"]],
];

export const fitCouplings: FitStep = (mesh, context) => {
  const reasons: string[] = [];
  // A patch that becomes plain may leave its partner without one.
  for (let known = -1; known < reasons.length;) {
    known = reasons.length;
    const byName = new Map(patchesOf(mesh).map((patch) => [patch.name, patch]));
    const groups = mesh.groups.map((group) => {
      const type = typeOf(group) ?? "";
      const reason = NEEDS.some(([types]) => types.test(type)) &&
        obstacle(group, type, byName, mesh);
      if (!reason) return group;
      const plain = /wall/i.test(type) ? "wall" : "patch";
      reasons.push(`${group.name} is now a ${plain}, as its type ${type} ${reason}`);
      return asPlainPatch(group, plain);
    });
    mesh = { ...mesh, groups };
  }
  warnOfOtherRegions(mesh, context.warn);
  if (reasons.length === 0) return mesh;
  const message = "OpenFOAM would refuse some coupled patches; set them up with createPatch: " +
    listed(reasons);
  context.report.lose("groups.codes", reasons.length, message);
  const patches = new Set(patchesOf(mesh));
  const others = mesh.groups.filter((group) => !patches.has(group) && !isFaceZone(group));
  const apart = withoutOverlap(mesh, [...patches], context);
  return { ...mesh, groups: [...others, ...apart, ...mesh.groups.filter(isFaceZone)] };
};

/** Completes "its type …", if the patch cannot have it. */
function obstacle(
  patch: Group,
  type: string,
  byName: ReadonlyMap<string | undefined, Group>,
  mesh: Mesh,
): string | undefined {
  const lacks = (...keys: readonly string[]) => !keys.some((key) => extraOf(patch, key));
  const needed = NEEDS.find(([types, keys]) => types.test(type) && lacks(...keys));
  if (needed) return `needs the entry ${needed[1][0]}`;
  for (const key of patch.extras?.map((extra) => keyOf(extra) ?? "") ?? []) {
    const name = referenceOf(patch, key);
    if (name !== undefined && !byName.has(name)) return `needs the patch ${name}`;
  }
  if (type.startsWith("cyclic") && lacks("shadowPatch")) {
    const neighbour = byName.get(neighbourOf(patch) ?? "");
    if (!neighbour || typeOf(neighbour) !== type || neighbourOf(neighbour) !== patch.name) {
      return "needs a neighbour of that type";
    }
  }
  if (
    referenceOf(patch, "coupleGroup") && lacks("neighbourPatch") &&
    !referenceOf(patch, "samplePatch")
  ) {
    const group = settingOf(patch, "coupleGroup") ?? "";
    const isMember = (other: Group) => groupNames(settingOf(other, "inGroups")).includes(group);
    if ([...byName.values()].filter(isMember).length > 2) return `needs one partner in ${group}`;
  }
  const blockage = byName.get(referenceOf(patch, "nonOverlapPatch") ?? "");
  if (blockage && !sameMembers(blockage.members, patch.members)) {
    return `needs the same faces as ${blockage.name}`;
  }
  if (lacksVectors(patch)) return "needs the vectors of its transform";
  const mode = settingOf(patch, "offsetMode");
  if (mode && lacks("offset", "offsets", "distance")) return `needs its ${mode} offset`;
  if (hasPinnedOrder(patch) && !pinnedOrder(mesh, patch)) return "needs the faces that it had";
}

function warnOfOtherRegions(mesh: Mesh, warn: (message: string) => void): void {
  const renamed = patchesOf(mesh).flatMap((patch) => {
    const name = originOf(patch)?.name ?? patch.name;
    const isOutside = ["samplePatch", "neighbourPatch"].some((key) =>
      extraOf(patch, key) && !referenceOf(patch, key) && settingOf(patch, key) !== "none"
    );
    return isOutside && name !== patch.name ? [`${name} to ${patch.name}`] : [];
  });
  if (renamed.length === 0) return;
  warn(`another region may sample renamed patches, so change its samplePatch: ${listed(renamed)}`);
}
