/** Makes one mesh of some zones. */

import type { ReadContext } from "../../../codec/format.ts";
import { counted, listed, quoted } from "../../../io/wording.ts";
import { isFlat } from "../../../mesh/geometry/measure.ts";
import { gridsOf } from "../../../mesh/grids.ts";
import { createMesh, type Mesh } from "../../../mesh/model.ts";
import { blankedMarks } from "../../_shared/iblank.ts";
import {
  claimRest,
  claimSubsets,
  type Pending,
  type Subset,
  subsetNodesOf,
  withTrueLocations,
} from "./boundaries.ts";
import { structuredCells, unstructuredCells, type ZoneCells } from "./cells.ts";
import { readCoordinates } from "./coordinates.ts";
import { unusedUnder } from "./extras.ts";
import { fieldsOf } from "./fields.ts";
import { iblankOf, type PeriodicJoin, piecesOf, readHoles, readJoins } from "./joins.ts";
import { type Label, labelsOf } from "./names.ts";
import { Claims, membersOf } from "./parts.ts";
import { addPatches } from "./patches.ts";
import { type PointSet, readPointSet } from "./point_sets.ts";
import { placeSolutions, type Solution, solutionNodesOf } from "./solutions.ts";
import type { Zone } from "./zones.ts";
import type { TreeNode } from "../tree/node.ts";
import { addToList } from "../../../mesh/util/list_map.ts";

/** With `time`, the mesh is the frame at that time. */
export async function assemble(
  zones: readonly Zone[],
  context: ReadContext,
  time?: number,
): Promise<Mesh> {
  const coordinates = await readCoordinates(zones, time);
  const isPlane = zones.every(({ base }) => base.dimension < 3) && isFlat(coordinates.nodes.xyz);
  const bare = createMesh({ dimension: isPlane ? 2 : 3, ...coordinates });
  const joins = await readJoins(zones);
  const reader = new ZoneReader(bare, zones, joins, context);
  for (const zone of zones) await reader.read(zone);
  reader.report();
  const { cells, claims, solutions, patches, nodeBoundaries } = reader;

  let mesh: Mesh = {
    ...bare,
    blocks: cells.flatMap(({ sections }) => sections.flatMap(({ blocks }) => blocks)),
  };
  const links = joins.length === 0
    ? []
    : await (await import("./periodic.ts")).readLinks(mesh, joins, cells, reader, context);
  mesh = await addPatches(mesh, cells, patches);
  if (nodeBoundaries.length > 0) {
    const { addNodeBoundaries } = await import("./node_boundaries.ts");
    mesh = addNodeBoundaries(mesh, nodeBoundaries, claims);
    const names = listed([...new Set(nodeBoundaries.map(({ label }) => quoted(label.name)))]);
    const message = `boundaries that the file gives as nodes got the faces on those: ${names}`;
    context.report.note("groups.faces", nodeBoundaries.length, message);
  }
  for (const { members } of blankedMarks(gridsOf(mesh))) claims.blanked.push(members);
  return {
    ...mesh,
    groups: claims.groups(mesh),
    fields: fieldsOf(mesh, solutions, time),
    links,
    pieces: zones.length > 1 || zones[0]?.isStructured ? piecesOf(zones) : undefined,
    extras: unusedUnder(zones.map(({ node }) => node)),
  };
}

class ZoneReader implements Pending {
  readonly cells: ZoneCells[] = [];
  readonly claims = new Claims();
  readonly solutions: Solution[] = [];
  readonly patches: Pending["patches"] = [];
  readonly nodeBoundaries: Pending["nodeBoundaries"] = [];
  readonly #labels: Map<TreeNode, Label>;
  readonly #joined = new Map<Zone, PointSet[]>();
  readonly #naming: { byFamily: boolean; isOnlyZone: boolean };
  readonly #gathered = new Set<string>();
  readonly #mirrored: string[] = [];

  constructor(
    readonly bare: Mesh,
    zones: readonly Zone[],
    joins: readonly PeriodicJoin[],
    readonly context: ReadContext,
  ) {
    const byFamily = context.settings.families !== "false";
    this.#naming = { byFamily, isOnlyZone: zones.length === 1 };
    const nodes = zones.flatMap((zone) => subsetNodesOf(zone).map((node) => [node, zone] as const));
    this.#labels = labelsOf(nodes, byFamily);
    for (const { zone, donor, set, donorSet } of joins) {
      addToList(this.#joined, zone, set);
      addToList(this.#joined, donor, donorSet);
    }
  }

  async read(zone: Zone): Promise<void> {
    const { bare, claims, context } = this;
    const subsets = withTrueLocations(await this.#subsetsOf(zone), zone);
    const solutions = await solutionNodesOf(zone, subsets);
    const holes = await readHoles(zone);
    const firstCell = this.cells.at(-1)?.end ?? 0;
    let cells: ZoneCells;
    if (zone.isStructured) {
      const grid = cells = structuredCells(zone, firstCell, bare, iblankOf(zone, holes));
      if (grid.isMirrored) this.#mirrored.push(quoted(zone.node.name));
    } else {
      const named = [...subsets, ...solutions].flatMap(({ set }) => set ?? [])
        .concat(this.#joined.get(zone) ?? []).filter(({ location }) => location !== "Vertex");
      cells = await unstructuredCells(zone, firstCell, bare.nodes.xyz, named, context);
    }
    this.cells.push(cells);
    claimSubsets(cells, subsets, claims, this);
    if (claimRest(cells, claims, this.#naming)) this.#gathered.add(quoted(zone.node.name));
    for (const set of holes.filter(({ location }) => location !== "Vertex")) {
      claims.blanked.push(membersOf(cells.cellsOf(set)));
    }
    for (const one of await placeSolutions(solutions, cells, context)) this.solutions.push(one);
  }

  report(): void {
    const { report } = this.context;
    const [gathered, mirrored] = [[...this.#gathered], this.#mirrored];
    if (gathered.length > 0) {
      const message = `${counted(gathered.length, "name")} of boundaries or zones gave way to ` +
        `those of their families; --read-set families=false keeps them: ${listed(gathered)}`;
      report.note("groups.families", gathered.length, message);
    }
    if (mirrored.length > 0) {
      const message = `flipped the cells of ${counted(mirrored.length, "left-handed zone")}, ` +
        `so that they are not inverted: ${listed(mirrored)}`;
      report.note("cells.mirrored", mirrored.length, message);
    }
  }

  async #subsetsOf(zone: Zone): Promise<Subset[]> {
    const subsets: Subset[] = [];
    for (const node of subsetNodesOf(zone)) {
      const [set, label] = [await readPointSet(node, zone), this.#labels.get(node)];
      if (!set || !label) {
        this.context.unread(node.say("it has no range or list of points"), "groups");
        continue;
      }
      subsets.push({ node, label, set });
      if (!node.name.startsWith(label.name.slice(0, 24))) this.#gathered.add(quoted(node.name));
    }
    return subsets;
  }
}
