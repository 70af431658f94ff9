/** Joins the pieces that a file stored apart into one connected mesh. */

import { counted } from "../../io/wording.ts";
import { isFixed, nodeCount, placedBlocks, topDimension } from "../../mesh/blocks.ts";
import { mapSeries } from "../../mesh/fields.ts";
import { boundingBox, distance } from "../../mesh/geometry/measure.ts";
import { IdIndex } from "../../mesh/ids.ts";
import { listMembers, lowerBound, sizeOf } from "../../mesh/members.ts";
import type { Mesh } from "../../mesh/model.ts";
import { relabelledGrid } from "../../mesh/structured.ts";
import { DisjointSets } from "../../mesh/util/disjoint_sets.ts";
import { firstCoincident } from "../../mesh/util/hash.ts";
import { joining, type Renumbering } from "../core/index_map.ts";
import { onEachFrame, relabelBlocks, remap, remapNodes } from "../core/remap.ts";
import { consoleReporter, type Reporter, SILENT } from "../core/reporter.ts";
import { gridSkin } from "./grid_skin.ts";
import { canOverwrite, Overwritten } from "./in_place.ts";
import { joinLinks, reportJoinedLinks } from "./links.ts";
import { cellsMayJoin, joinPlaces, type PieceLayout, pieceLayout } from "./pieces.ts";
import { lieApart, SAME_PLACE } from "./reach.ts";
import { describeOpenSeams, findSeams } from "./seams.ts";

/**
 * Joins pieces by their node ids where those agree, and otherwise by position. Within an
 * unstructured piece it joins nothing, so a baffle stays two-sided; a structured block also joins
 * itself. A mesh without pieces is returned as it is.
 *
 * @example
 * ```ts
 * import { connect, createMesh, nodeCount } from "../../../mod.ts";
 *
 * const apart = createMesh({
 *   nodes: { xyz: new Float64Array([0, 0, 0, 1, 0, 0, 1, 0, 0, 2, 0, 0]) },
 *   blocks: [{ type: "line2", count: 2, nodes: new Int32Array([0, 1, 2, 3]) }],
 *   pieces: [{ start: 0, end: 2 }, { start: 2, end: 4 }],
 * });
 * nodeCount(connect(apart)); // 3
 * ```
 */
export function connect(mesh: Mesh, reporter: Reporter = consoleReporter()): Mesh {
  return joinPieces(mesh, reporter, false);
}

/** `connect` for a mesh that is not used again, whose arrays may therefore be overwritten. */
export function connectInPlace(mesh: Mesh, reporter: Reporter): Mesh {
  return joinPieces(mesh, reporter, canOverwrite(mesh));
}

/** For each node, the one that `connect` would make it, if all pieces are solid structured blocks. */
export function joinedRoots(mesh: Mesh): Int32Array {
  const from = listMembers({ start: 0, end: nodeCount(mesh) });
  if (!mesh.pieces) return from;
  let roots = from;
  // The nodes keep their numbers, so their coordinates need no copy.
  const apply: Joiner = (apart, { to }) => {
    roots = to;
    const blocks = apart.blocks.map((block) =>
      relabelledGrid(block, to) ?? relabelBlocks([block], to)[0]
    );
    return { joined: { ...apart, pieces: undefined, blocks } };
  };
  joinByPosition(mesh, pieceLayout(mesh, mesh.pieces), apply, SILENT, (to) => ({ from, to }));
  return roots;
}

function joinPieces(mesh: Mesh, reporter: Reporter, inPlace: boolean): Mesh {
  const apply: Joiner = (apart, nodes) => applyJoining(apart, nodes, reporter, inPlace);
  return onEachFrame(mesh, (frame, isFirst) => {
    if (!frame.pieces) return frame;
    if (lieApart(frame)) return { ...frame, pieces: undefined };
    const layout = pieceLayout(frame, frame.pieces);
    const byId = placesById(frame, layout);
    const joined = byId
      ? joinById(frame, byId, layout, apply)
      : joinByPosition(frame, layout, apply, isFirst ? reporter : SILENT);
    const count = nodeCount(frame) - nodeCount(joined);
    if (count > 0 && isFirst) {
      const pieces = counted(frame.pieces.length, "piece");
      const means = byId ? "id" : "position";
      const message =
        `${counted(count, "node")} of ${pieces} stored apart were joined by ${means}; ` +
        "--read-set connect=false keeps them apart";
      reporter.note("nodes.joined", count, message);
    }
    return joined;
  });
}

/** Ids that run from 1 to n are the order that the nodes had before they were split into pieces. */
function joinById(mesh: Mesh, places: Int32Array, layout: PieceLayout, apply: Joiner): Mesh {
  const { mesh: matched, roots } = joinPlaces(mesh, places, layout);
  const nodes = joining(roots);
  const ids = mesh.nodes.ids ?? [];
  const from = new Int32Array(nodes.from.length).fill(-1);
  for (const node of nodes.from) {
    if (ids[node] >= 1 && ids[node] <= from.length) from[ids[node] - 1] = node;
  }
  if (from.includes(-1)) return apply(matched, nodes).joined;
  for (let node = 0; node < ids.length; node++) nodes.to[node] = ids[node] - 1;
  return apply({ ...matched, nodes: { xyz: mesh.nodes.xyz } }, { from, to: nodes.to }).joined;
}

/** Equal coordinates settle nearly every mesh, so it is joined on those first and then searched. */
function joinByPosition(
  mesh: Mesh,
  layout: PieceLayout,
  apply: Joiner,
  reporter: Reporter,
  renumber = joining,
): Mesh {
  const plan = (places: Int32Array) => {
    const { mesh: matched, roots } = joinPlaces(mesh, places, layout);
    const links = joinLinks(matched, roots);
    // Where every place became one node, the joining tells the places, and they need not be kept.
    return {
      mesh: { ...matched, links: links.links },
      nodes: renumber(roots),
      links,
      places: roots === places ? undefined : places,
    };
  };
  const exact = plan(firstCoincident(mesh.nodes.xyz));
  const { from, to } = exact.nodes;
  const loose = looseNodes(mesh, exact.nodes);
  const outerSides = gridSkin(exact.mesh, exact.nodes);
  const { joined, overwritten } = apply(exact.mesh, exact.nodes);
  const seams = findSeams(joined, {
    loose,
    outerSides,
    mayJoin: cellsMayJoin(joined, layout, from),
  });
  const open = describeOpenSeams(
    joined,
    seams.gaps,
    'the step "weld" with a larger tolerance closes it',
  );
  if (open) reporter.lose("nodes.unjoined", seams.gaps.length, open);
  const places = seams.places &&
    withNearPlaces(exact.places ?? to.map((node) => from[node]), seams.places, from);
  if (!places) {
    reportJoinedLinks(exact.links, reporter);
    return joined;
  }
  overwritten?.undo();
  const near = plan(places);
  reportJoinedLinks(near.links, reporter);
  return apply(near.mesh, near.nodes).joined;
}

/** Adds to `equal` the places of the nodes that are left after it; undefined if none is new. */
function withNearPlaces(
  equal: Int32Array,
  near: Int32Array,
  from: Int32Array,
): Int32Array | undefined {
  const places = new DisjointSets(equal);
  let isAnyNew = false;
  for (let node = 0; node < near.length; node++) {
    if (near[node] === node) continue;
    const a = from[near[node]], b = from[node];
    isAnyNew ||= places.find(a) !== places.find(b);
    places.join(a, b);
  }
  return isAnyNew ? places.roots() : undefined;
}

/** The joined nodes that no piece with cells of the highest dimension has. */
function looseNodes(mesh: Mesh, { from, to }: Required<Renumbering>): Uint8Array {
  const { pieces = [] } = mesh;
  const ends = pieces.map(({ end }) => end);
  const firstNodes = placedBlocks(mesh, topDimension(mesh)).map(({ block }) =>
    isFixed(block) && block.grid && block.count > 0 ? block.grid.firstNode : block.nodes[0]
  );
  const solids = firstNodes.flatMap((node) => pieces[lowerBound(ends, node + 1)] ?? []);
  const distinct = [...new Set(solids)];
  const loose = new Uint8Array(from.length);
  // Most often the solids come first and have every node that stays, of which `from` ends with the
  // highest.
  const solidCount = distinct.reduce((sum, piece) => sum + sizeOf(piece), 0);
  const areFirst = distinct.every(({ end }) => end <= solidCount);
  if (areFirst && from[from.length - 1] < solidCount) return loose;
  loose.fill(1);
  for (const piece of distinct) {
    for (let node = piece.start; node < piece.end; node++) loose[to[node]] = 0;
  }
  return loose;
}

type Joiner = (mesh: Mesh, nodes: Required<Renumbering>) => ReturnType<typeof applyJoining>;

function applyJoining(
  mesh: Mesh,
  nodes: Required<Renumbering>,
  reporter: Reporter,
  inPlace: boolean,
): { joined: Mesh; overwritten?: Overwritten } {
  if (nodes.from.length === nodes.to.length) return { joined: { ...mesh, pieces: undefined } };
  const motion = mesh.motion && mapSeries(mesh.motion, (xyz: Float64Array, step) => {
    const count = countParted(xyz, nodes);
    if (count > 0) {
      reporter.loseLazily("nodes.parted", { name: "nodes", step, count }, describeParted);
    }
    return xyz;
  });
  if (!inPlace) return { joined: remap({ ...mesh, motion }, { nodes }, reporter) };
  const overwritten = new Overwritten(mesh, nodes);
  const withoutCells = remapNodes(
    { ...mesh, motion, blocks: [] },
    nodes,
    reporter,
    overwritten.xyz,
  );
  return { joined: { ...withoutCells, blocks: overwritten.blocks }, overwritten };
}

/** How many of the joined nodes have moved away from the node that stands for them. */
function countParted(xyz: Float64Array, { from, to }: Required<Renumbering>): number {
  const limit = samePlaceDistance(xyz);
  let count = 0;
  for (let node = 0; node < to.length; node++) {
    if (distance(xyz, node, from[to[node]]) > limit) count++;
  }
  return count;
}

function describeParted(total: number): string {
  return `nodes that were joined at the first step are apart ${counted(total, "time")} later, ` +
    "as on a sliding interface, and now move as one; --read-set connect=false keeps them apart";
}

function samePlaceDistance(xyz: Float64Array): number {
  const box = boundingBox(xyz);
  return box ? SAME_PLACE * Math.hypot(...box[1].map((high, axis) => high - box[0][axis])) : 0;
}

/** For each node the first with its id, if pieces share ids and each id is at one place. */
function placesById(mesh: Mesh, layout: PieceLayout): Int32Array | undefined {
  const { xyz, ids } = mesh.nodes;
  if (!ids) return undefined;
  const index = new IdIndex(ids, ids.length);
  if (index.duplicate < 0) return undefined;
  const { pieceOf } = layout, limit = samePlaceDistance(xyz);
  const places = new Int32Array(ids.length);
  for (let node = 0; node < ids.length; node++) {
    const first = places[node] = index.find(ids[node]);
    if (first === node) continue;
    if (pieceOf[first] === pieceOf[node] || distance(xyz, first, node) > limit) return undefined;
  }
  return places;
}
