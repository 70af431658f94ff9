/** The joins of structured zones: where blocks meet, and where they are periodic. */

import { isNamedAsWall, kindOfCode } from "../../../codec/boundary_codes.ts";
import { cellNodes, placedBlocks, topDimension } from "../../../mesh/blocks.ts";
import { type Affine, inverse } from "../../../mesh/geometry/affine.ts";
import { partsOf } from "../../../mesh/groups.ts";
import { forEachMember } from "../../../mesh/members.ts";
import type { Group, Link, Mesh } from "../../../mesh/model.ts";
import { Facets } from "../../_shared/boundary/facets.ts";
import { locateCells } from "../../_shared/boundary/sections.ts";
import { IMAGE_SUFFIX } from "../layout.ts";
import { addListJoin, type JoinedZone } from "./links.ts";
import { findJoins, Matches, type Side } from "./matches.ts";
import { node, numbers, range, text } from "./nodes.ts";
import { periodicNode } from "./zone.ts";

function isWall({ code, name }: Group): boolean {
  const kind = code && kindOfCode(code);
  return kind && kind !== "none" ? kind.endsWith("wall") : isNamedAsWall(name);
}

export function addBlockJoins(mesh: Mesh, zones: readonly JoinedZone[]): void {
  const facets = new Facets(mesh);
  const { keyOf } = locateCells(mesh, facets);
  const walls = new Set<number>();
  for (
    const part of partsOf(mesh).filter(({ dimension }) => dimension === topDimension(mesh) - 1)
  ) {
    if (isWall(part)) forEachMember(part.members, (cell) => walls.add(keyOf[cell]));
  }
  let count = 0;
  const addRangeJoin = (sides: readonly Side[], transform?: Affine): void => {
    const name = `${transform ? "Periodic" : "Join"}${++count}`;
    sides.forEach(({ block, corners, turn }, i) => {
      const donor = sides[1 - i];
      const children = [
        node("Transform", '"int[IndexDimension]"', numbers("I4", turn)),
        ...rangeNodes(corners, donor.corners),
        ...transform
          ? [periodicNode(i === 0 ? transform : inverse(transform), mesh.dimension)]
          : [],
      ];
      const own = i === 0 ? name : name + IMAGE_SUFFIX;
      const donorName = text(zones[donor.block].name);
      zones[block].draft.joins.push(node(own, "GridConnectivity1to1_t", donorName, children));
    });
  };
  for (const sides of findJoins(mesh, facets, (key) => walls.has(key))) addRangeJoin(sides);

  const faces = new Set(mesh.links.length > 0 ? keyOf.filter((key) => key >= 0) : []);
  for (const link of mesh.links) {
    const { joins, left } = matchFaces(mesh, link, facets, faces);
    for (const sides of joins) addRangeJoin(sides, link.transform);
    const zonesOf = (pair: number) =>
      [link.masters[pair], link.nodes[pair]].map((one) => facets.place(one).block);
    for (const pairs of Map.groupBy(left, (pair) => String(zonesOf(pair))).values()) {
      const [masters, nodes] = [link.masters, link.nodes]
        .map((all) => Int32Array.from(pairs, (pair) => all[pair]));
      const both = zonesOf(pairs[0]).map((block) => zones[block]);
      addListJoin(`Periodic${++count}`, { ...link, masters, nodes }, both, mesh.dimension);
    }
  }
}

function rangeNodes(corners: readonly number[], donorCorners: readonly number[]) {
  return [range("PointRange", corners), range("PointRangeDonor", donorCorners)];
}

/** The joins between faces of the mesh that a link maps onto each other, and the pairs left. */
function matchFaces(
  mesh: Mesh,
  { masters, nodes }: Link,
  facets: Facets,
  faces: ReadonlySet<number>,
): { joins: [Side, Side][]; left: number[] } {
  const pairOf = new Map(Array.from(masters, (master, pair) => [master, pair]));
  const imageOf = (master: number): number => nodes[pairOf.get(master) ?? -1] ?? -1;
  const matches = new Matches(facets, (master, image) => imageOf(master) === image);
  const isMatched = new Uint8Array(masters.length);
  for (const { block } of placedBlocks(mesh, topDimension(mesh) - 1)) {
    for (let index = 0; index < block.count; index++) {
      const corners = cellNodes(block, index);
      if (!corners.every((corner) => pairOf.has(corner))) continue;
      const image = facets.find(corners.map(imageOf));
      if (!faces.has(image) || !matches.add(facets.find(corners), image)) continue;
      for (const corner of corners) isMatched[pairOf.get(corner) ?? 0] = 1;
    }
  }
  return { joins: matches.joins(), left: [...masters.keys()].filter((pair) => !isMatched[pair]) };
}
