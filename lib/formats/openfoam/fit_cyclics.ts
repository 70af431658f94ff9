/**
 * Makes cyclic patches of the links that allow it, and plain ones of cyclics that have no match.
 */

import { labels } from "../../codec/fit/leave_out.ts";
import type { FitContext, FitStep } from "../../codec/holds.ts";
import { counted, listed } from "../../io/wording.ts";
import { sizeOf } from "../../mesh/members.ts";
import type { Group, Link, Mesh } from "../../mesh/model.ts";
import { type CyclicPair, findCyclicPairs, linkOfFaces, NodePairs } from "./cyclic.ts";
import { patchesOf } from "./fit_patches.ts";
import { codeOf, isCyclic, neighbourOf, type Setting, settingExtra, typeOf } from "./layout.ts";

export const fitCyclics: FitStep = (mesh, context) => {
  const patches = patchesOf(mesh);
  const candidates = patches.filter((patch) => !typeOf(patch) || isCyclic(typeOf(patch)));
  const pairs = findCyclicPairs(mesh, candidates);
  const links = pairs.flatMap(({ masterFaces, imageFaces }) =>
    linkOfFaces(masterFaces, imageFaces, mesh.nodes.xyz) ?? []
  );
  reportLinks(mesh, pairs, links, context);

  const changed = new Map<Group, Group>();
  for (const { master, image } of pairs) {
    // The reader takes the first of the two for the master.
    const [first, second] = patches.filter((patch) => patch === master || patch === image);
    changed.set(first, coupled(master, image)).set(second, coupled(image, master));
  }
  const names = new Set(patches.map(({ name }) => name));
  const unmatched = patches.filter((patch) => !changed.has(patch) && lacksMatch(patch, names));
  for (const patch of unmatched) {
    changed.set(patch, { ...patch, code: codeOf("patch"), extras: [] });
  }
  if (unmatched.length > 0) {
    const message = "the mesh does not say which faces match, so these periodic boundaries have " +
      `the type patch; pair them with OpenFOAM's createPatch: ${labels(unmatched)}`;
    context.report.lose("groups.codes", unmatched.length, message);
  }
  return { ...mesh, links, groups: mesh.groups.map((group) => changed.get(group) ?? group) };
};

/** Coupled types that need no matching nodes, such as `cyclicAMI`, still need their neighbour. */
function lacksMatch(patch: Group, names: ReadonlySet<string | undefined>): boolean {
  const type = typeOf(patch);
  if (isCyclic(type) && sizeOf(patch.members) > 0) return true;
  return type?.startsWith("cyclic") === true && !names.has(neighbourOf(patch) ?? "");
}

/**
 * OpenFOAM works the transform out, and one from the input would be stale if the mesh has moved.
 */
function coupled(patch: Group, { name = "" }: Group): Group {
  const type = typeOf(patch) === "cyclicSlip" ? "cyclicSlip" : "cyclic";
  const kept = (patch.extras ?? []).filter(({ incidental, value }) =>
    !incidental || (value as Setting).key === "matchTolerance"
  );
  const neighbour = settingExtra({ key: "neighbourPatch", text: name }, type);
  return { ...patch, code: codeOf(type), extras: [...kept, neighbour] };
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
  const seen = new NodePairs();
  const countNew = (links: readonly Link[]) =>
    links.reduce(
      (total, { nodes, masters }) =>
        total + nodes.filter((node, i) => seen.add(masters[i], node)).length,
      0,
    );
  countNew(kept);
  const lost = countNew(mesh.links);
  if (lost === 0) return;
  const message = "OpenFOAM links only two whole patches that have no other type than cyclic, so " +
    `${counted(lost, "periodic pair")} of nodes had to be left out`;
  report.lose("links.dropped", lost, message);
}
