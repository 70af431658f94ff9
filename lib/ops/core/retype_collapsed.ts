/** Gives a cell that repeats a node the type that its distinct nodes make. */

import { cellNodes, gatherCells, gatherRows, isFixed, placedBlocks } from "../../mesh/blocks.ts";
import { CellCollector } from "../../mesh/cell_collector.ts";
import { cellInfo, dimensionOf, sideTypeOf, typeOfOrder } from "../../mesh/cell_types.ts";
import { clipMembers, indicesWhere, listMembers } from "../../mesh/members.ts";
import type { CellBlock, FixedCellType, Mesh } from "../../mesh/model.ts";
import { cornerWeights, referenceNodes } from "../../mesh/reference_cell.ts";
import { distinctCorners, SideWalker } from "../../mesh/topology/sides.ts";
import { CellFaces, recognizeSolid } from "../../mesh/topology/solids.ts";
import { IntList } from "../../mesh/util/int_list.ts";
import { replaceCells } from "./remap.ts";

export interface Retyped {
  readonly mesh: Mesh;
  /** The number of cells that were changed. */
  readonly count: number;
  /** How many of those were curved, and had nodes that their new type has no place for. */
  readonly coarsened: number;
  /** The cells that were left out since nothing is left of them, by their old numbers. */
  readonly vanished: Int32Array;
}

type Cell =
  | { readonly type: FixedCellType | "polygon"; readonly nodes: ArrayLike<number> }
  | { readonly type: "polyhedron"; readonly faces: readonly Int32Array[] };

/** `suspects` is ascending. One that repeats no corner stays, as does a curved polyhedron. */
export function retypeCollapsed(mesh: Mesh, suspects: Int32Array): Retyped {
  const blocks: CellBlock[] = [];
  const [origins, vanished] = [new IntList(), new IntList()];
  let [count, coarsened] = [0, 0];
  for (const placed of placedBlocks(mesh)) {
    const { block, start } = placed;
    const [walker, made, sources] = [new SideWalker(block), new CellCollector(), new IntList()];
    const isChanged = new Uint8Array(block.count);
    for (const cell of listMembers(clipMembers(suspects, placed))) {
      const index = cell - start;
      if (!repeatsCorner(block, walker, index)) continue;
      const linear = dimensionOf(block.type) === 3
        ? solidOf(walker, index)
        : outlineOf(walker, index, dimensionOf(block.type));
      const own = cellNodes(block, index);
      const full = linear && isFixed(block) ? withMidNodes(linear, block.type, own) : linear;
      if (linear && !full) continue;
      isChanged[index] = 1;
      if (!full) vanished.push(cell);
      else {
        if (full.type === "polyhedron") made.addPolyhedron(full.faces);
        else made.add(full.type, full.nodes);
        if (full !== linear && "nodes" in full && new Set(own).size > full.nodes.length) {
          coarsened++;
        }
        sources.push(index);
      }
    }
    const kept = indicesWhere(isChanged, 0);
    if (kept.length > 0) blocks.push(gatherCells(block, kept));
    origins.pushAll(kept.map((index) => start + index));
    const from = sources.toArray();
    const { blocks: retyped, fileIndex } = made.finish(block.ids && gatherRows(block.ids, 1, from));
    blocks.push(...retyped);
    origins.pushAll((fileIndex ? gatherRows(from, 1, fileIndex) : from).map((i) => start + i));
    count += from.length;
  }
  const isSame = count + vanished.length === 0;
  return {
    mesh: isSame ? mesh : replaceCells(mesh, blocks, { from: origins.toArray() }),
    count,
    coarsened,
    vanished: vanished.toArray(),
  };
}

function repeatsCorner(block: CellBlock, walker: SideWalker, index: number): boolean {
  const repeats = (size: number): boolean => new Set(walker.corners.subarray(0, size)).size < size;
  if (isFixed(block)) return repeats(walker.loadCell(index));
  for (let side = 0; side < walker.count(index); side++) {
    const size = walker.load(index, side);
    if (distinctCorners(walker.corners, size) < size) return true;
  }
  return false;
}

/** A quad whose opposite corners are one node is two edges, each run both ways. */
function isFolded(face: Int32Array): boolean {
  return face.length === 4 && (face[0] === face[2] || face[1] === face[3]);
}

function outlineOf(walker: SideWalker, index: number, dimension: number): Cell | undefined {
  const loaded = walker.loadCell(index);
  const nodes = walker.corners.slice(0, distinctCorners(walker.corners, loaded));
  if (nodes.length <= dimension || isFolded(nodes)) return undefined;
  return { type: sideTypeOf(nodes.length) as FixedCellType | "polygon", nodes };
}

const cellFaces = new CellFaces();

function solidOf(walker: SideWalker, index: number): Cell | undefined {
  cellFaces.load(walker, index);
  const all = [...cellFaces].filter((face) => !isFolded(face));
  // Two faces on the same nodes lie back to back, around nothing.
  const keys = all.map((face) => face.toSorted().join());
  const faces = all.filter((_, i) => keys.indexOf(keys[i]) === keys.lastIndexOf(keys[i]));
  return faces.length < 4 ? undefined : recognizeSolid(faces) ?? { type: "polyhedron", faces };
}

/** For each node of a cell, the mean of corners that it stands at, as text. */
function placesIn(type: FixedCellType, nodes: ArrayLike<number>): string[] {
  return referenceNodes(type).map((point) => {
    const weights = new Map<number, number>();
    cornerWeights(cellInfo(type).shape, point).forEach((weight, k) => {
      if (weight > 1e-9) weights.set(nodes[k], (weights.get(nodes[k]) ?? 0) + weight);
    });
    return [...weights].map(([node, weight]) => `${node}:${weight.toFixed(7)}`).sort().join();
  });
}

/** The cell at the order of the one that it came from, with as many of its nodes as have a place. */
function withMidNodes(linear: Cell, oldType: FixedCellType, old: Int32Array): Cell | undefined {
  const { order } = cellInfo(oldType);
  if (order === 1) return linear;
  if (linear.type === "polyhedron" || linear.type === "polygon") return undefined;
  const places = placesIn(oldType, old);
  for (const complete of [true, false]) {
    const type = typeOfOrder(cellInfo(linear.type).shape, order, complete);
    const positions = placesIn(type, linear.nodes).map((place) => places.indexOf(place));
    if (!positions.includes(-1)) return { type, nodes: positions.map((k) => old[k]) };
  }
  return undefined;
}
