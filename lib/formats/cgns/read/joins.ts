/** The joins between zones. Those that match node for node need nothing: the nodes coincide. */

import type { Piece } from "../../../mesh/model.ts";
import { DESCRIPTORS, IMAGE_SUFFIX } from "../layout.ts";
import type { TreeNode } from "../tree/node.ts";
import { placesIn, type PointSet, readPointSet } from "./point_sets.ts";
import type { Zone } from "./zones.ts";

export interface PeriodicJoin {
  readonly node: TreeNode;
  readonly periodic: TreeNode;
  readonly zone: Zone;
  readonly donor: Zone;
  readonly set: PointSet;
  readonly donorSet: PointSet;
}

function joinsOf({ node }: Zone): TreeNode[] {
  return node.all("ZoneGridConnectivity_t").flatMap(({ children }) => children)
    .filter(({ label }) => /^GridConnectivity(?:1to1)?_t$/.test(label));
}

function typeOf(join: TreeNode): string {
  if (join.label === "GridConnectivity1to1_t") return "Abutting1to1";
  return join.find("GridConnectivityType_t")?.text() ?? "Overset";
}

/** The joins that are left unused, and so reported, are those whose two sides do not match. */
export async function readJoins(zones: readonly Zone[]): Promise<PeriodicJoin[]> {
  const byPath = new Map(zones.map((zone) => [`${zone.base.node.name}/${zone.node.name}`, zone]));
  const joins: PeriodicJoin[] = [];
  for (const join of zones.flatMap((zone) => periodicJoinsOf(zone, byPath))) {
    const { node, zone, donor } = join;
    const [set, donorSet] = [
      await readPointSet(node, zone),
      await readPointSet(node, donor, "Donor"),
    ];
    if (!set || !donorSet) continue;
    if (set.location !== "Vertex" && (zone.isStructured || donor.isStructured)) continue;
    markAllUsed(node);
    joins.push({ ...join, set, donorSet });
  }
  return joins.sort((a, b) =>
    +a.node.name.endsWith(IMAGE_SUFFIX) - +b.node.name.endsWith(IMAGE_SUFFIX)
  );
}

/** The other joins that match node for node are marked as used on the way. */
function periodicJoinsOf(
  zone: Zone,
  byPath: ReadonlyMap<string, Zone>,
): Omit<PeriodicJoin, "set" | "donorSet">[] {
  return joinsOf(zone).filter((join) => typeOf(join) === "Abutting1to1").flatMap((node) => {
    const name = node.text().replace(/^\//, "");
    const donor = byPath.get(`${zone.base.node.name}/${name}`) ?? byPath.get(name);
    const periodic = node.find("GridConnectivityProperty_t")?.find("Periodic_t");
    if (donor && periodic) return { node, periodic, zone, donor };
    // The nodes of one unstructured zone are never joined to each other.
    if (donor && (donor !== zone || zone.isStructured)) markAllUsed(node);
    return [];
  });
}

export function markAllUsed(node: TreeNode): void {
  node.isUsed = true;
  node.children.forEach(markAllUsed);
}

/** The nodes or cells of a zone that other zones overlap, and that so have no solution. */
export async function readHoles(zone: Zone): Promise<PointSet[]> {
  const sets: PointSet[] = [];
  for (const list of zone.node.all("ZoneGridConnectivity_t")) {
    for (const node of list.all("OversetHoles_t")) {
      const set = await readPointSet(node, zone);
      const isRead = set?.location === (zone.isStructured ? "Vertex" : "CellCenter") ||
        set?.location === "CellCenter";
      if (set && isRead) sets.push(set);
      else node.isUsed = false;
    }
  }
  return sets;
}

export function iblankOf(zone: Zone, holes: readonly PointSet[]): Int32Array | undefined {
  const ofNodes = holes.filter(({ location }) => location === "Vertex");
  if (ofNodes.length === 0) return undefined;
  const iblank = new Int32Array(zone.nodes.end - zone.nodes.start).fill(1);
  for (const set of ofNodes) {
    const places = placesIn(set, zone.size, 0);
    if (places instanceof Int32Array) { for (const node of places) iblank[node] = 0; }
    else iblank.fill(0, places.start, places.end);
  }
  return iblank;
}

/** A piece for each zone. One that only overlaps others stays apart from them. */
export function piecesOf(zones: readonly Zone[]): Piece[] {
  const pieces: Piece[] = [];
  let last: string | undefined;
  for (const zone of zones) {
    const domain = zone.node.find("Descriptor_t", DESCRIPTORS.domain)?.text();
    const types = joinsOf(zone).filter((join) => join.text() !== zone.node.name).map(typeOf);
    const isOverset = types.length > 0 && types.every((type) => type === "Overset");
    if (domain !== undefined && domain === last) {
      pieces.push({ ...pieces.pop() as Piece, end: zone.nodes.end });
    } else pieces.push(domain || isOverset ? { ...zone.nodes, separate: true } : zone.nodes);
    last = domain;
  }
  return pieces.filter(({ start, end }) => end > start);
}
