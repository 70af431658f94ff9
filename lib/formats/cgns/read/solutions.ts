/** The solutions of a zone: what each covers, and at which time. */

import type { ReadContext } from "../../../codec/format.ts";
import { counted, quoted, withThousands } from "../../../io/wording.ts";
import { sizeOf } from "../../../mesh/members.ts";
import { addToList } from "../../../mesh/util/list_map.ts";
import type { TreeNode } from "../tree/node.ts";
import type { Subset } from "./boundaries.ts";
import type { ZoneCells } from "./cells.ts";
import type { Places } from "../places.ts";
import { locationOf, placesIn, type PointSet, readPointSet } from "./point_sets.ts";
import { Extent } from "./rind.ts";
import { namesBySteps } from "./steps.ts";
import { cellSizeOf, type Zone } from "./zones.ts";

/** A node that has arrays of values. Without `set` they cover the zone. */
export interface SolutionNode {
  readonly node: TreeNode;
  readonly location: string;
  readonly set?: PointSet;
}

export interface Solution {
  readonly node: TreeNode;
  readonly zone: Zone;
  readonly on: "node" | "cell";
  readonly places: Places;
  readonly extent: Extent;
  readonly arrays: readonly TreeNode[];
  /** Empty for one that has no time. */
  readonly times: readonly number[];
}

export async function solutionNodesOf(
  zone: Zone,
  subsets: readonly Subset[],
): Promise<SolutionNode[]> {
  const found: SolutionNode[] = [];
  for (const label of ["FlowSolution_t", "DiscreteData_t", "ZoneSubRegion_t"]) {
    for (const node of zone.node.all(label)) {
      if (!node.children.some((child) => child.label === "DataArray_t")) {
        node.find("GridLocation_t");
        continue;
      }
      const boundary = node.find("Descriptor_t", "BCRegionName")?.text();
      const set = await readPointSet(node, zone) ??
        subsets.find((one) => one.node.name === boundary)?.set;
      if (!set && label === "ZoneSubRegion_t") node.isUsed = false;
      else found.push({ node, location: set?.location ?? locationOf(node), set });
    }
  }
  return found;
}

export async function placeSolutions(
  nodes: readonly SolutionNode[],
  cells: ZoneCells,
  { unread }: ReadContext,
): Promise<Solution[]> {
  const { zone } = cells;
  const times = await timesOf(nodes, zone);
  return nodes.flatMap(({ node, location, set }): Solution[] => {
    const on = location === "Vertex" ? "node" : "cell";
    const arrays = node.all("DataArray_t");
    if (on === "cell" && location !== "CellCenter" && (zone.isStructured || !set)) {
      unread(node.say(`left out the values at ${quoted(location)}`), "fields");
      return [];
    }
    const places = on === "node"
      ? set ? placesIn(set, zone.size, zone.nodes.start) : zone.nodes
      : set
      ? cells.cellsOf(set)
      : cells.top;
    const whole = on === "node" ? zone.size : cellSizeOf(zone);
    const extent = new Extent(node, zone.isStructured && !set ? whole : [sizeOf(places)]);
    const fits = (array: TreeNode): boolean => {
      if (array.count === extent.count && !array.isText) return true;
      const reason = array.isText || !array.stored.array
        ? "left out an array that is not of real or whole numbers"
        : `left out ${counted(array.count, "value")}, where ${withThousands(extent.count)} belong`;
      unread(array.say(reason), "fields");
      return false;
    };
    return [{
      node,
      zone,
      on,
      places,
      extent,
      arrays: arrays.filter(fits),
      times: times.get(node) ?? [],
    }];
  });
}

/**
 * The pointers give each step's solutions. Where they fail, and a location has as many solutions as
 * there are steps, those are taken in order.
 */
async function timesOf(
  solutions: readonly SolutionNode[],
  { node: zone, base: { steps } }: Zone,
): Promise<Map<TreeNode, number[]>> {
  const times = new Map<TreeNode, number[]>();
  const byName = new Map(solutions.map(({ node }) => [node.name, node]));
  const lists = zone.find("ZoneIterativeData_t")?.children ?? [];
  let [hasPointers, failed] = [false, false];
  for (const list of lists.filter(({ label }) => label === "DataArray_t")) {
    // IOSS numbers its solutions too.
    if (/^(?:VertexSolution|CellCenter)Indices$/.test(list.name)) list.isUsed = true;
    if (!/^(?:FlowSolution|DiscreteData|ZoneSubRegion)\w*Pointers$/.test(list.name)) continue;
    hasPointers = list.isUsed = true;
    (await namesBySteps(list, steps)).forEach((names, step) => {
      for (const node of names.map((name) => byName.get(name))) {
        if (!node) failed = true;
        else if (!times.get(node)?.includes(steps.times[step], -1)) {
          addToList(times, node, steps.times[step]);
        }
      }
    });
  }
  if (hasPointers && !failed && steps.times.length === 1) return times;
  const left = solutions.filter(({ node }) => !times.has(node) && node.label === "FlowSolution_t");
  for (const alike of Map.groupBy(left, ({ location }) => location).values()) {
    if (alike.length !== steps.times.length) continue;
    const ordered = inNumberOrder(alike.map(({ node }) => node));
    steps.order.forEach((step, i) => times.set(ordered[step], [steps.times[i]]));
  }
  return times;
}

/** HDF5 may list nodes by name, which puts `Step10` before `Step2`. */
function inNumberOrder(nodes: TreeNode[]): TreeNode[] {
  const parts = new Map(nodes.map((node) => [node, /^(\D*)(\d+)$/.exec(node.name) ?? []]));
  const stems = new Set(Array.from(parts.values(), ([, stem]) => stem));
  if (stems.size > 1 || !parts.get(nodes[0])?.length) return nodes;
  return nodes.sort((a, b) => Number(parts.get(a)?.[2]) - Number(parts.get(b)?.[2]));
}
