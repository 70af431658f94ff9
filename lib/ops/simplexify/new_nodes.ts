/** Puts the nodes that cutting added into the links and the groups of the nodes around them. */

import { isSameMotion } from "../../mesh/geometry/rigid_motion.ts";
import { filterMembers, positionOf, sizeOf, unionOf } from "../../mesh/members.ts";
import type { Group, Link, Mesh, Range } from "../../mesh/model.ts";
import { addToList } from "../../mesh/util/list_map.ts";
import type { Blend } from "../core/remap.ts";
import type { Centres } from "../split/add_centres.ts";
import type { SimplexCutter } from "./cutter.ts";

/** These mark single nodes and edges, and not what lies between them. */
const SHARP_MARKS: readonly (string | undefined)[] = ["corner", "ridge", "required"];

export function extendGroups(groups: readonly Group[], centres: Centres, added: Range): Group[] {
  return groups.map((group) => {
    const { on, role, name, members } = group;
    if (on !== "node" || (role === "mark" && SHARP_MARKS.includes(name))) return group;
    const isMember = (node: number) => positionOf(members, node) >= 0;
    const inside = filterMembers(
      added,
      (node) => (centres.blendOf(node) as Blend).nodes.every(isMember),
    );
    return sizeOf(inside) === 0 ? group : { ...group, members: unionOf([members, inside]) };
  });
}

/** Pairs the centres of periodic faces, and puts each image exactly where its master is. */
export function extendLinks(
  mesh: Mesh,
  { centres, faceCutter }: SimplexCutter,
  added: Range,
): Link[] {
  const pairs = new Map<Link, (readonly [number, number])[]>();
  for (const links of byMotion(mesh)) {
    const imageOf = new Int32Array(added.start).fill(-1);
    const linkOf = new Array<Link>(added.start);
    // A node on a CAD face's rim may be in several links, and the face's own is the largest.
    for (const link of links.toSorted((a, b) => a.nodes.length - b.nodes.length)) {
      link.masters.forEach((master, pair) => {
        imageOf[master] = link.nodes[pair];
        linkOf[master] = link;
      });
    }
    for (let master = added.start; master < added.end; master++) {
      const { nodes } = centres.blendOf(master) as Blend;
      const linked = nodes.filter((node) => imageOf[node] >= 0);
      if (linked.length === 0 || faceCutter.centreOf(nodes) !== master) continue;
      // A node on the axis of a rotation is its own image, which a file need not say.
      const image = faceCutter.centreOf(
        nodes.map((node) => imageOf[node] < 0 ? node : imageOf[node]),
      );
      if (image < 0 || image === master) continue;
      centres.weighLike(image, master);
      const link = Array.from(linked, (node) => linkOf[node])
        .reduce((best, one) => one.nodes.length > best.nodes.length ? one : best);
      addToList(pairs, link, [master, image]);
    }
  }
  return mesh.links.map((link) => {
    const more = pairs.get(link);
    return !more ? link : {
      ...link,
      masters: Int32Array.from([...link.masters, ...more.map(([master]) => master)]),
      nodes: Int32Array.from([...link.nodes, ...more.map(([, image]) => image)]),
    };
  });
}

/** The corners of one face may be in the links of several CAD entities, all of one transform. */
function byMotion({ links, nodes: { xyz } }: Mesh): Link[][] {
  const sets: Link[][] = [];
  for (const link of links.filter(({ masters }) => masters.length > 0)) {
    const { transform, masters } = link;
    const set = sets.find(([first]) =>
      transform && first.transform && isSameMotion(transform, first.transform, xyz, masters[0])
    );
    if (set) set.push(link);
    else sets.push([link]);
  }
  return sets;
}
