/** Finds the zones whose faces are paired: periodic ones, and the two sides of a coupled wall. */

import { labels } from "../../codec/fit/leave_out.ts";
import type { FitContext, FitStep } from "../../codec/holds.ts";
import {
  countPairsLeftOut,
  type CyclicPair,
  findCyclicPairs,
  linkOfFaces,
} from "../../codec/kit/face_mesh/cyclic.ts";
import { counted, listed } from "../../io/wording.ts";
import { blockFinder, cellNodes } from "../../mesh/blocks.ts";
import { forEachMember, memberAt } from "../../mesh/members.ts";
import type { Group, Link, Mesh } from "../../mesh/model.ts";
import { fitTypes, withZones } from "./fit_zones.ts";
import { isPeriodic, shadowOf, twoSidedFaces, typeOf, zonesOf } from "./layout.ts";

export const fitPairs: FitStep = (mesh, context) => {
  const pairs = periodicPairs(mesh).flatMap((pair) => {
    const link = linkOfFaces(pair.masterFaces, pair.imageFaces, mesh.nodes.xyz);
    return link?.transform ? { ...pair, link } : [];
  });
  reportLinks(mesh, pairs, context);
  const types = new Map(
    pairs.flatMap(({ master, image }) => [[master, "periodic"], [image, "shadow"]] as const),
  );
  const linked = { ...mesh, links: pairs.map(({ link }) => link) };
  return leaveOutUnmatchedShadows(fitTypes(linked, types, context), context);
};

function oneSidedZones(mesh: Mesh): Group[] {
  const isTwoSided = twoSidedFaces(mesh);
  return zonesOf(mesh, "face").filter(({ members }) => !isTwoSided[memberAt(members, 0)]);
}

export function periodicPairs(mesh: Mesh): CyclicPair[] {
  if (mesh.links.length === 0) return [];
  const zones = oneSidedZones(mesh).filter((zone) => !zone.code || isPeriodic(typeOf(zone)));
  return findCyclicPairs(mesh, zones, () => false);
}

function reportLinks(
  mesh: Mesh,
  pairs: readonly (CyclicPair & { link: Link })[],
  { report }: FitContext,
): void {
  const lost = countPairsLeftOut(mesh.links, pairs.map(({ link }) => link));
  if (lost > 0) {
    const message = "Fluent links only two whole zones of no other type than periodic, by a " +
      `shift or a rotation, so ${counted(lost, "periodic pair")} of nodes had to be left out`;
    report.lose("links.dropped", lost, message);
  }
  if (pairs.length === 0) return;
  const told = pairs.map(({ master, image, link: { transform } }) => {
    const isShift = [0, 5, 10].every((at) => transform?.[at] === 1);
    return `${master.name} with ${image.name} (${isShift ? "translational" : "rotational"})`;
  });
  const message = `a mesh file does not say how periodic zones move, so set that in Fluent: ${
    listed(told)
  }`;
  report.note("links.periodic", pairs.length, message);
}

/** The walls that name a shadow which lies back to back with them, face for face. */
export function wallPairs(mesh: Mesh): CyclicPair[] {
  if (!mesh.groups.some(shadowOf)) return [];
  const walls = oneSidedZones(mesh).filter((zone) => typeOf(zone) === "wall");
  const free = new Map(walls.map((wall) => [wall.name, wall]));
  return walls.flatMap((wall) => {
    const shadow = free.get(shadowOf(wall));
    if (!shadow || !free.has(wall.name)) return [];
    const links = [linkInPlace(mesh, wall, shadow)];
    const [pair] = findCyclicPairs({ ...mesh, links }, [wall, shadow], () => false);
    if (pair?.master !== wall) return [];
    free.delete(wall.name);
    free.delete(shadow.name);
    return pair;
  });
}

/** Pairs each node of a wall with the shadow's node in the same place, which may be itself. */
function linkInPlace(mesh: Mesh, wall: Group, shadow: Group): Link {
  const blockOf = blockFinder(mesh);
  const [ofWall, ofShadow] = [wall, shadow].map(({ members }) => {
    const byPlace = new Map<string, number>();
    forEachMember(members, (face) => {
      const { block, start } = blockOf(face);
      for (const node of cellNodes(block, face - start)) {
        byPlace.set(mesh.nodes.xyz.subarray(3 * node, 3 * node + 3).join(), node);
      }
    });
    return byPlace;
  });
  return {
    masters: Int32Array.from(ofWall.values()),
    nodes: Int32Array.from(ofWall, ([place, node]) => ofShadow.get(place) ?? node),
  };
}

function leaveOutUnmatchedShadows(mesh: Mesh, { report }: FitContext): Mesh {
  const matched = new Set(wallPairs(mesh).map(({ master }) => master));
  const others = mesh.groups.filter((group) => shadowOf(group) && !matched.has(group));
  if (others.length === 0) return mesh;
  const message = `these walls no longer match a shadow, so they are not coupled: ${
    labels(others)
  }`;
  report.lose("extras.stale", others.length, message);
  return withZones(mesh, new Map(others.map((wall) => [wall, { ...wall, extras: undefined }])));
}
