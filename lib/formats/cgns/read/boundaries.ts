/** Turns a zone's boundaries, regions, sections and own name into claims on its cells and nodes. */

import { sizeOf } from "../../../mesh/members.ts";
import type { TreeNode } from "../tree/node.ts";
import type { SectionCells, ZoneCells } from "./cells.ts";
import { isNamedForType, type Label } from "./names.ts";
import type { NodeBoundary } from "./node_boundaries.ts";
import { type Claims, membersOf } from "./parts.ts";
import { boxesOf, facesCountNodes, type Patch } from "./patches.ts";
import { type Box, placesIn, type PointSet } from "./point_sets.ts";
import { familyOf, type Zone } from "./zones.ts";

/** A `BC_t` or a `ZoneSubRegion_t`, with what it covers. */
export interface Subset {
  readonly node: TreeNode;
  readonly label: Label;
  readonly set: PointSet;
}

/** What needs cells that are added once all zones are read. */
export interface Pending {
  readonly patches: Patch[];
  readonly nodeBoundaries: NodeBoundary[];
}

/** A range takes a few bytes, and may stand for a list as long as the zone. */
const MOST_REPEATS = 256;

function boxSize({ low, high }: Box): number {
  return low.reduce((size, index, axis) => size * (high[axis] - index + 1), 1);
}

/** A region that has values, or stands for a boundary, is no part. */
export function subsetNodesOf({ node }: Zone): TreeNode[] {
  const isPart = ({ children }: TreeNode) =>
    !children.some(({ label, name }) => label === "DataArray_t" || /RegionName$/.test(name));
  const boundaries = node.all("ZoneBC_t").flatMap((list) => list.all("BC_t"));
  return [...boundaries, ...node.all("ZoneSubRegion_t").filter(isPart)];
}

/**
 * Some writers leave out the location of a boundary of elements, which then reads as `Vertex`, and
 * a few state that. An index past the nodes shows it, and so do ranges that are those of sections.
 */
export function withTrueLocations(subsets: readonly Subset[], zone: Zone): readonly Subset[] {
  if (zone.isStructured) return subsets;
  const sections = new Map(
    zone.node.children.filter(({ label }) => label === "Elements_t")
      .map((child) => [String(child.find("IndexRange_t")?.numbers()), child.name]),
  );
  const sectionOf = ({ set: { box } }: Subset) => box && sections.get(String([box.low, box.high]));
  const unsure = new Set(
    subsets.filter(({ node, set }) => node.label === "BC_t" && set.location === "Vertex"),
  );
  const areAllSections = [...unsure].every(sectionOf);
  const count = sizeOf(zone.nodes);
  return subsets.map((subset) => {
    if (!unsure.has(subset)) return subset;
    const { node, set } = subset, section = sectionOf(subset);
    const isBeyond = (set.box?.high ?? set.list)?.some((index: number) => index > count);
    const isOfElements = node.find("GridLocation_t")
      ? isBeyond && section
      : isBeyond || areAllSections || (section && [node.name, familyOf(node)].includes(section));
    return isOfElements ? { ...subset, set: { ...set, location: "FaceCenter" } } : subset;
  });
}

export function claimSubsets(
  cells: ZoneCells,
  subsets: readonly Subset[],
  claims: Claims,
  pending: Pending,
): void {
  const { zone } = cells;
  const countNodes = facesCountNodes(subsets.map(({ set }) => set), zone);
  const faceSections = new Map(
    cells.sections.filter((one) => !cells.topOf(one)).map((one) => [one.node?.name, one.cells]),
  );
  let room = MOST_REPEATS *
    (sizeOf(zone.nodes) + cells.end - (cells.sections[0]?.start ?? cells.end));
  for (const { node, label, set } of subsets) {
    if (set.box && (room -= boxSize(set.box)) < 0 && subsets.length > MOST_REPEATS) {
      throw node.error(`ranges cover the zone more than ${MOST_REPEATS} times, which is the limit`);
    }
    const isBoundary = node.label === "BC_t";
    const boxes = zone.isStructured && boxesOf(set, zone, { isBoundary, countNodes });
    if (boxes) pending.patches.push({ zone, boxes, label, into: claims.cells });
    else if (set.location === "Vertex") {
      const members = membersOf(placesIn(set, zone.size, zone.nodes.start));
      const section = faceSections.get(node.name) ?? faceSections.get(label.name);
      const faces = section && membersOf(section);
      if (isBoundary) pending.nodeBoundaries.push({ label, members, faces });
      else claims.nodes.push({ label: { name: label.name }, members });
    } else if (zone.isStructured && set.location !== "CellCenter") node.isUsed = false;
    else claims.cells.push({ label, members: membersOf(cells.cellsOf(set)) });
  }
}

/**
 * The cells of a zone take the name of their sections where those tell them apart, and otherwise
 * that of the zone's family or of the zone. Returns whether the zone's own name gave way.
 */
export function claimRest(
  cells: ZoneCells,
  claims: Claims,
  { byFamily, isOnlyZone }: { byFamily: boolean; isOnlyZone: boolean },
): boolean {
  const nameOf = ({ node }: SectionCells) =>
    node && (byFamily && familyOf(node) || (isNamedForType(node.name) ? undefined : node.name));
  const stated = familyOf(cells.zone.node);
  const family = byFamily ? stated : undefined;
  const topNames = new Set(cells.sections.filter((one) => cells.topOf(one)).map(nameOf));
  const bySections = topNames.size > 1 || (isOnlyZone && !family && !topNames.has(undefined));
  for (const section of cells.sections) {
    const name = nameOf(section);
    if (name === undefined || (cells.topOf(section) && !bySections)) continue;
    claims.rest.push({ label: { name }, members: membersOf(section.cells) });
  }
  const members = membersOf(cells.top);
  if (family && bySections) claims.families.push({ label: { name: family }, members });
  else claims.rest.push({ label: { name: family ?? cells.zone.node.name }, members });
  return family !== undefined && family !== cells.zone.node.name;
}
