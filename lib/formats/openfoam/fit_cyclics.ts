/**
 * Makes cyclic patches of the links that allow it, and plain ones of cyclics that have no match.
 */

import { labels } from "../../codec/fit/leave_out.ts";
import type { FitContext, FitStep } from "../../codec/holds.ts";
import {
  countPairsLeftOut,
  type CyclicPair,
  findCyclicPairs,
  linkOfFaces,
} from "../../codec/kit/face_mesh/cyclic.ts";
import { counted, listed } from "../../io/wording.ts";
import { sizeOf } from "../../mesh/members.ts";
import type { Group, Link, Mesh } from "../../mesh/model.ts";
import { isDistorted, motionOf, withTransform } from "./cyclic_transform.ts";
import { codeOf, isCyclic, patchesOf, typeOf } from "./layout.ts";
import { asPlainPatch, originOf, settingExtra, withSettings } from "./settings.ts";

export const fitCyclics: FitStep = (mesh, context) => {
  const { xyz } = mesh.nodes;
  const patches = patchesOf(mesh);
  const candidates = patches.filter((patch) => !typeOf(patch) || isCyclic(typeOf(patch)));
  const positions = new Map(patches.map((patch, i) => [patch, i]));
  const changed = new Map<Group, Group>();
  const pairs: CyclicPair[] = [], links: Link[] = [];
  for (const pair of findCyclicPairs(mesh, candidates, (patch) => isCyclic(typeOf(patch)))) {
    const { master, image } = pair;
    const link = linkOfFaces(pair.masterFaces, pair.imageFaces, xyz);
    // A pair that OpenFOAM made may match less closely than we ask, by its own matchTolerance.
    const isTrusted = () => isCyclic(originOf(master)?.type) && !mesh.links.some(isDistorted);
    if (!link || !(motionOf(link, xyz) || isTrusted())) continue;
    pairs.push(pair);
    links.push(link);
    // The reader takes the first of the two for the master.
    const [first, second] = [master, image]
      .sort((a, b) => (positions.get(a) ?? 0) - (positions.get(b) ?? 0));
    changed.set(first, withTransform(coupled(master, image), true, link, xyz));
    changed.set(second, withTransform(coupled(image, master), false, link, xyz));
  }
  reportLinks(mesh, pairs, links, context);

  const unmatched = candidates.filter((patch) =>
    typeOf(patch) && !changed.has(patch) && sizeOf(patch.members) > 0
  );
  for (const patch of unmatched) changed.set(patch, asPlainPatch(patch, "patch"));
  if (unmatched.length > 0) {
    const message = "no link matches the faces of these periodic boundaries by a translation or " +
      `a rotation, so they have the type patch; pair them with createPatch: ${labels(unmatched)}`;
    context.report.lose("groups.codes", unmatched.length, message);
  }
  return { ...mesh, links, groups: mesh.groups.map((group) => changed.get(group) ?? group) };
};

function coupled(patch: Group, other: Group): Group {
  const type = [patch, other].every((one) => typeOf(one) === "cyclicSlip")
    ? "cyclicSlip"
    : "cyclic";
  const neighbour = settingExtra({ key: "neighbourPatch", text: "" }, type, other.name);
  return { ...withSettings(patch, [neighbour]), code: codeOf(type) };
}

function reportLinks(
  mesh: Mesh,
  pairs: readonly CyclicPair[],
  kept: readonly Link[],
  { report }: FitContext,
): void {
  const made = pairs.filter(({ master }) => !isCyclic(typeOf(master)))
    .map(({ master, image }) => `${master.name} with ${image.name}`);
  if (made.length > 0) {
    report.note(
      "links.cyclic",
      made.length,
      `periodic links became cyclic patches: ${listed(made)}`,
    );
  }
  const lost = countPairsLeftOut(mesh.links, kept);
  if (lost === 0) return;
  const message = "OpenFOAM links only two whole patches of no other type than cyclic, " +
    "by a translation or a rotation, so " +
    `${counted(lost, "periodic pair")} of nodes had to be left out`;
  report.lose("links.dropped", lost, message);
}
