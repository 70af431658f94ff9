/** Joins the pieces that a file stored apart into one connected mesh. */

import { counted } from "../io/wording.ts";
import { isFixed, nodeCount } from "../mesh/blocks.ts";
import { DisjointSets } from "../mesh/disjoint_sets.ts";
import { firstCoincident } from "../mesh/hash.ts";
import { IdIndex } from "../mesh/ids.ts";
import { boundingBox, distance } from "../mesh/measure.ts";
import type { Mesh, Piece } from "../mesh/model.ts";
import { boundaryNodes, visitNearPairs } from "../mesh/near_nodes.ts";
import { joinAcrossBaffles } from "./connect_baffles.ts";
import { joining } from "./index_map.ts";
import { onEachFrame, relabelBlocks, remap } from "./remap.ts";
import { type Reporter, SILENT } from "./reporter.ts";

/** Nodes are at one place within this share of the shortest edge around them. */
const TOLERANCE = 1e-3;

/** Nodes of one id must be within this share of the mesh's size for the ids to be believed. */
const ID_TOLERANCE = 1e-6;

/**
 * Joins pieces by their node ids where those agree, and otherwise by position. Within an
 * unstructured piece it joins nothing, so a baffle stays two-sided; a structured block also joins
 * itself. A mesh without pieces is returned as it is.
 *
 * @example
 * ```ts
 * import { connect, createMesh, nodeCount } from "../../mod.ts";
 *
 * const apart = createMesh({
 *   nodes: { xyz: new Float64Array([0, 0, 0, 1, 0, 0, 1, 0, 0, 2, 0, 0]) },
 *   blocks: [{ type: "line2", count: 2, nodes: new Int32Array([0, 1, 2, 3]) }],
 *   pieces: [{ start: 0, end: 2 }, { start: 2, end: 4 }],
 * });
 * nodeCount(connect(apart)); // 3
 * ```
 */
export function connect(mesh: Mesh, reporter: Reporter = SILENT): Mesh {
  return onEachFrame(mesh, (frame, isFirst) => {
    if (!frame.pieces) return frame;
    const layout = pieceLayout(frame, frame.pieces);
    const byId = placesById(frame, layout);
    const { mesh: matched, roots } = joinPlaces(frame, byId ?? placesByPosition(frame), layout);
    const nodes = joining(roots);
    const count = roots.length - nodes.from.length;
    if (count === 0) return { ...frame, pieces: undefined };
    if (isFirst) {
      const pieces = counted(frame.pieces.length, "piece");
      const message =
        `${counted(count, "node")} of ${pieces} stored apart were joined by ${
          byId ? "id" : "position"
        }; ` +
        "--read-set connect=false keeps them apart";
      reporter.note("nodes.joined", count, message);
    }
    return remap(matched, { nodes }, reporter);
  });
}

export interface PieceLayout {
  /** For each node its piece, with one more piece for the nodes that are in none. */
  readonly pieceOf: Int32Array;
  readonly separate: Uint8Array;
  readonly structured: Uint8Array;
}

function pieceLayout(mesh: Mesh, pieces: readonly Piece[]): PieceLayout {
  const pieceOf = new Int32Array(nodeCount(mesh)).fill(pieces.length);
  pieces.forEach(({ start, end }, piece) => pieceOf.fill(piece, start, end));
  const structured = new Uint8Array(pieces.length + 1);
  for (const block of mesh.blocks) {
    if (isFixed(block) && block.grid && block.count > 0) {
      structured[pieceOf[block.grid.firstNode]] = 1;
    }
  }
  return {
    pieceOf,
    structured,
    separate: Uint8Array.from([...pieces.map(({ separate }) => separate ? 1 : 0), 1]),
  };
}

/** For each node the first with its id, if pieces share ids and each id is at one place. */
function placesById(mesh: Mesh, { pieceOf }: PieceLayout): Int32Array | undefined {
  const { xyz, ids } = mesh.nodes;
  const box = boundingBox(xyz);
  if (!ids || !box) return undefined;
  const index = new IdIndex(ids, ids.length);
  if (index.duplicate < 0) return undefined;
  const reach = ID_TOLERANCE * Math.hypot(...box[1].map((high, axis) => high - box[0][axis]));
  const places = new Int32Array(ids.length);
  for (let node = 0; node < ids.length; node++) {
    const first = places[node] = index.find(ids[node]);
    if (
      first !== node && (pieceOf[first] === pieceOf[node] || distance(xyz, first, node) > reach)
    ) return undefined;
  }
  return places;
}

/** For each node the first at its place. Equal coordinates settle most; only the boundary is searched. */
function placesByPosition(mesh: Mesh): Int32Array {
  const equal = firstCoincident(mesh.nodes.xyz);
  const glued = { ...mesh, blocks: relabelBlocks(mesh.blocks, equal) };
  const places = new DisjointSets(equal);
  visitNearPairs(glued, boundaryNodes(glued), TOLERANCE, (a, b) => places.join(a, b));
  return places.roots();
}

/** Decides which of the nodes at each place become one. */
function joinPlaces(
  mesh: Mesh,
  places: Int32Array,
  layout: PieceLayout,
): { mesh: Mesh; roots: Int32Array } {
  const { pieceOf, separate, structured } = layout;
  const count = places.length;
  // Pieces are runs of nodes, so the nodes that one piece has at a place come one after another.
  const previous = new Int32Array(count).fill(-1);
  const doubled = new Uint8Array(count);
  const joined = new DisjointSets(count);
  for (let node = 0; node < count; node++) {
    const piece = pieceOf[node];
    const before = previous[places[node]];
    if (before >= 0 && pieceOf[before] === piece) {
      if (structured[piece]) joined.join(before, node);
      else if (!separate[piece]) doubled[places[node]] = 1;
    }
    previous[places[node]] = node;
  }
  previous.fill(-1);
  const ambiguous = new Uint8Array(count);
  for (let node = 0; node < count; node++) {
    const place = places[node];
    if (separate[pieceOf[node]]) continue;
    if (doubled[place]) ambiguous[node] = 1;
    else if (previous[place] >= 0) joined.join(previous[place], node);
    previous[place] = node;
  }
  if (ambiguous.includes(1)) mesh = joinAcrossBaffles(mesh, { places, pieceOf, ambiguous }, joined);
  return { mesh, roots: joined.roots() };
}
