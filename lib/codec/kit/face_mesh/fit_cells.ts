/** Fits cells to a format that knows them only by their faces. */

import { MeshpipeError } from "../../../io/errors.ts";
import { counted } from "../../../io/wording.ts";
import { gatherRows, isFixed, placedBlocks } from "../../../mesh/blocks.ts";
import { CellCollector } from "../../../mesh/cell_collector.ts";
import { dimensionOf } from "../../../mesh/cell_types.ts";
import { measurer, signedArea } from "../../../mesh/geometry/measure.ts";
import { forEachMember, maskOf, toMembers } from "../../../mesh/members.ts";
import type { CellBlock, CellType } from "../../../mesh/model.ts";
import { distinctCorners, SideWalker } from "../../../mesh/topology/sides.ts";
import { CellFaces } from "../../../mesh/topology/solids.ts";
import { DisjointSets } from "../../../mesh/util/disjoint_sets.ts";
import { IntList } from "../../../mesh/util/int_list.ts";
import { flipCells } from "../../../ops/core/flip_cells.ts";
import { replaceCells } from "../../../ops/core/remap.ts";
import { addMissingFaces, leaveOutUnattached } from "../../fit/boundary.ts";
import { countCells, describeCellCounts } from "../../fit/cells.ts";
import { leaveOutCells, leaveOutUnusedNodes } from "../../fit/leave_out.ts";
import { joinRepeatedFaces } from "../../fit/sound/repeats.ts";
import type { FitStep } from "../../holds.ts";
import { type Adjacency, adjacencyOf } from "./adjacency.ts";

/** Says which type a face or solid of one block is read back as, and collects it as that. */
class Retyper {
  readonly #walker: SideWalker;
  readonly #faces = new CellFaces();
  readonly #isSolid: boolean;
  #size = 0;

  constructor(private readonly block: CellBlock) {
    this.#walker = new SideWalker(block);
    this.#isSolid = dimensionOf(block.type) === 3;
  }

  /** Undefined for a cell that has collapsed to nothing. */
  typeOf(index: number): CellType | undefined {
    if (this.#isSolid) {
      this.#faces.load(this.#walker, index);
      return this.#faces.count < 4 ? undefined : this.#faces.recognize() ?? "polyhedron";
    }
    const loaded = this.#walker.loadCell(index);
    const size = this.#size = distinctCorners(this.#walker.corners, loaded);
    return size < 3 ? undefined : size === 3 ? "triangle3" : size === 4 ? "quad4" : "polygon";
  }

  /** Whether a cell is read back as it is. */
  keeps(index: number): boolean {
    const { block } = this;
    if (isFixed(block)) return !repeatsNode(block.nodes, block.nodes.length / block.count, index);
    if (this.typeOf(index) !== block.type) return false;
    const size = this.#isSolid ? this.#faces.nodes.length : this.#size;
    return size === this.#walker.loadCell(index);
  }

  /** Adds the cell that `typeOf` was last asked about. */
  collect(type: CellType, cells: CellCollector): void {
    if (type === "polyhedron") cells.addPolyhedron(this.#faces);
    else cells.add(type, this.#isSolid ? this.#faces.solid : this.#walker.corners, this.#size);
  }
}

function repeatsNode(nodes: Int32Array, width: number, index: number): boolean {
  for (let a = index * width, end = a + width; a < end; a++) {
    for (let b = a + 1; b < end; b++) if (nodes[a] === nodes[b]) return true;
  }
  return false;
}

function countChanged(block: CellBlock): number {
  const retyper = new Retyper(block);
  let count = 0;
  for (let index = 0; index < block.count; index++) if (!retyper.keeps(index)) count++;
  return count;
}

/** A cell that repeats a node, or a polyhedron of a standard shape, becomes what its faces make. */
export const retypeCells: FitStep = (mesh, context) => {
  const changed = new Map(placedBlocks(mesh).map(({ block }) => [block, countChanged(block)]));
  const counts = [...changed].filter(([, count]) => count > 0)
    .map(([{ type }, count]) => ({ type, count }) as CellBlock);
  if (counts.length === 0) return mesh;
  const blocks: CellBlock[] = [];
  const [origins, flat] = [new IntList(), new IntList()];
  for (const { block, start, end } of placedBlocks(mesh)) {
    if (changed.get(block) === 0) {
      blocks.push(block);
      forEachMember({ start, end }, (cell) => origins.push(cell));
      continue;
    }
    const [retyper, cells, kept] = [new Retyper(block), new CellCollector(), new IntList()];
    for (let index = 0; index < block.count; index++) {
      const type = retyper.typeOf(index);
      if (type) retyper.collect(type, cells);
      (type ? kept : flat).push(start + index);
    }
    const { blocks: made, fileIndex } = cells.finish();
    blocks.push(...made);
    origins.pushAll(fileIndex ? gatherRows(kept.data, 1, fileIndex) : kept.toArray());
  }
  if (flat.length > 0) {
    const message = `left out ${counted(flat.length, "cell")} that had collapsed to nothing`;
    context.report.lose("cells.dropped", flat.length, message);
    return retypeCells(leaveOutCells(mesh, [flat.toArray()], context), context);
  }
  const message =
    `${context.title} knows a cell only by its faces, so ${describeCellCounts(counts)} ` +
    "that repeat a node or have a standard shape will read back as other types";
  context.report.lose("cells.retyped", countCells(counts), message);
  return replaceCells(mesh, blocks, { from: origins.toArray() });
};

/**
 * Makes every face point out of its owner. Cells are flipped to agree with their neighbours, and
 * each region then has a positive volume; so a cell that is tangled, and not just mirrored, stays
 * as it is.
 */
const orientSolids: FitStep = (mesh, { title, report }) => {
  if (placedBlocks(mesh, mesh.dimension).length === 0) return mesh;
  const adjacency = adjacencyOf(mesh);
  const { solids, clashes } = adjacency;
  const sizer = mesh.dimension === 2 ? signedArea : measurer;
  const volumes = solids.map(({ block }) => sizer(mesh.nodes.xyz, block));
  const isSound = solids.every(({ block }, i) => {
    for (let index = 0; index < block.count; index++) if (volumes[i](index) < 0) return false;
    return true;
  });
  if (isSound && clashes.length === 0) return mesh;

  const windings = agreeingWindings(adjacency);
  const totals = new Float64Array(windings.length);
  const forEachSolid = (visit: (winding: number, volume: number, cell: number) => void) =>
    solids.forEach(({ block, firstCell, start }, i) => {
      for (let k = 0; k < block.count; k++) visit(2 * (firstCell + k), volumes[i](k), start + k);
    });
  forEachSolid((winding, volume) => {
    totals[windings[winding]] += volume;
    totals[windings[winding + 1]] -= volume;
  });
  const flipped = new IntList();
  forEachSolid((winding, _, cell) => {
    const total = totals[windings[winding]];
    const flips = total < 0 || (total === 0 && windings[winding] > windings[winding + 1]);
    if (flips) flipped.push(cell);
  });
  if (flipped.length > 0) {
    const message = `flipped ${counted(flipped.length, "inside-out cell")}, as ${title} needs`;
    report.note("cells.turned", flipped.length, message);
  }
  return flipCells(mesh, toMembers(flipped.toArray()));
};

/** Cell c is at 2c as it is, and at 2c + 1 flipped. Windings that agree across faces get one number. */
function agreeingWindings({ solids, cellCount, across, clashes }: Adjacency): Int32Array {
  const windings = new DisjointSets(2 * cellCount);
  const clashing = maskOf([clashes], across.length);
  for (const block of solids) {
    for (let index = 0, side = block.firstSide; index < block.block.count; index++) {
      const cell = block.firstCell + index;
      for (const end = block.sideStart(index + 1); side < end; side++) {
        if (across[side] < 0 || across[side] > cell) continue;
        windings.join(2 * cell, 2 * across[side] + clashing[side]);
        windings.join(2 * cell + 1, 2 * across[side] + 1 - clashing[side]);
      }
    }
  }
  const roots = windings.roots();
  if (roots.some((root, winding) => root === roots[winding ^ 1])) {
    throw new MeshpipeError("the faces of some polyhedra do not all point outward");
  }
  return roots;
}

/** After `retypeCells`, these leave cells that agree across their faces, and a closed boundary. */
export const FACE_MESH_STEPS: readonly FitStep[] = [
  leaveOutUnattached,
  leaveOutUnusedNodes,
  orientSolids,
  joinRepeatedFaces,
  addMissingFaces,
];
