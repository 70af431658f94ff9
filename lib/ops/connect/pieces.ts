/** Which of the nodes at one place may join, given the pieces that they are in. */

import { blockFinder, cellNodes, isFixed, nodeCount } from "../../mesh/blocks.ts";
import { lowerBound } from "../../mesh/members.ts";
import type { Mesh, Piece } from "../../mesh/model.ts";
import { DisjointSets } from "../../mesh/util/disjoint_sets.ts";
import { joinAcrossBaffles, type Priority } from "./baffles.ts";

export interface PieceLayout {
  /** For each node its piece, with one more piece for the nodes that are in none. It is lazy. */
  readonly pieceOf: Int32Array;
  readonly separate: Uint8Array;
  readonly structured: Uint8Array;
}

export function pieceLayout(mesh: Mesh, pieces: readonly Piece[]): PieceLayout {
  const count = nodeCount(mesh);
  let known: Int32Array | undefined;
  const pieceOf = (): Int32Array => {
    if (known) return known;
    const all = known = new Int32Array(count).fill(pieces.length);
    pieces.forEach(({ start, end }, piece) => all.fill(piece, start, end));
    return all;
  };
  // Pieces that follow on from each other and have all nodes need no table.
  const ends = pieces.map(({ end }) => end);
  const isTiled = ends.at(-1) === count &&
    pieces.every(({ start }, piece) => start === (ends[piece - 1] ?? 0));
  const structured = new Uint8Array(pieces.length + 1);
  for (const block of mesh.blocks) {
    if (!isFixed(block) || !block.grid || block.count === 0) continue;
    const { firstNode } = block.grid;
    structured[isTiled ? lowerBound(ends, firstNode + 1) : pieceOf()[firstNode]] = 1;
  }
  return {
    structured,
    separate: Uint8Array.from([
      ...pieces.map(({ separate }) => separate ? 1 : 0),
      +(!isTiled && pieceOf().includes(pieces.length)),
    ]),
    get pieceOf(): Int32Array {
      return pieceOf();
    },
  };
}

/**
 * Returns a test of whether the pieces of two cells may join. If the mesh is partly joined, `from`
 * has each node's former number, which is that in the first piece that had it.
 */
export function cellsMayJoin(
  mesh: Mesh,
  layout: PieceLayout,
  from?: Int32Array,
): (a: number, b: number) => boolean {
  const { separate, structured } = layout;
  const blockOf = blockFinder(mesh);
  const pieceOfCell = (cell: number): number => {
    const { block, start } = blockOf(cell);
    return cellNodes(block, cell - start)
      .reduce((last, node) => Math.max(last, layout.pieceOf[from?.[node] ?? node]), 0);
  };
  return (a, b) => {
    const [first, second] = [pieceOfCell(a), pieceOfCell(b)];
    return first === second ? structured[first] === 1 : !separate[first] && !separate[second];
  };
}

/** One byte a place: 1 where an unstructured piece has several nodes. Undefined if none has. */
function doubledPlaces(
  places: Int32Array,
  layout: PieceLayout,
): Uint8Array | undefined {
  const { separate, structured } = layout;
  // The last entry is for the nodes in no piece, and is separate if there are any.
  if (structured.subarray(0, -1).every((isGrid, piece) => isGrid || separate[piece])) {
    return undefined;
  }
  const { pieceOf } = layout;
  // Pieces are runs of nodes, so the nodes that one piece has at a place come one after another.
  const latest = new Int32Array(places.length);
  let doubled: Uint8Array | undefined;
  for (let node = 0; node < places.length; node++) {
    const place = places[node];
    if (place === node) continue;
    const piece = pieceOf[node];
    if (pieceOf[latest[place] || place] === piece && !structured[piece] && !separate[piece]) {
      (doubled ??= new Uint8Array(places.length))[place] = 1;
    }
    latest[place] = node;
  }
  return doubled;
}

/** Decides which of the nodes at each place become one. */
export function joinPlaces(
  mesh: Mesh,
  places: Int32Array,
  layout: PieceLayout,
  priority: Priority = "baffles",
): { mesh: Mesh; roots: Int32Array } {
  const { separate, structured } = layout;
  const doubled = doubledPlaces(places, layout);
  if (!doubled && !separate.includes(1)) return { mesh, roots: places };
  const { pieceOf } = layout, count = places.length;
  const [latest, latestOpen] = [0, 0].map(() => new Int32Array(count).fill(-1));
  const joined = new DisjointSets(count);
  const ambiguous = new Uint8Array(count);
  for (let node = 0; node < count; node++) {
    const place = places[node];
    const piece = pieceOf[node];
    if (structured[piece] && latest[place] >= 0 && pieceOf[latest[place]] === piece) {
      joined.join(latest[place], node);
    }
    latest[place] = node;
    if (separate[piece]) continue;
    if (doubled?.[place]) ambiguous[node] = 1;
    else if (latestOpen[place] >= 0) joined.join(latestOpen[place], node);
    latestOpen[place] = node;
  }
  if (doubled) mesh = joinAcrossBaffles(mesh, { places, pieceOf, ambiguous }, joined, priority);
  return { mesh, roots: joined.roots() };
}
