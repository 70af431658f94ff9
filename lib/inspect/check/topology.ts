/** Finds how the cells of the highest dimension meet, and what is left open. */

import { cellCount, cellsOfDimension, nodeCount, placedBlocks } from "../../mesh/blocks.ts";
import { CellCollector } from "../../mesh/cell_collector.ts";
import { sideTypeOf } from "../../mesh/cell_types.ts";
import { partsOf } from "../../mesh/groups.ts";
import { listMembers, maskOf, sizeOf, toMembers } from "../../mesh/members.ts";
import type { CellBlock, FixedCellType, Mesh } from "../../mesh/model.ts";
import { FaceTable } from "../../mesh/topology/face_table.ts";
import { matchSides, sideFinder, type SideListener } from "../../mesh/topology/side_matches.ts";
import { distinctCorners, SideWalker } from "../../mesh/topology/sides.ts";
import { DisjointSets } from "../../mesh/util/disjoint_sets.ts";
import { IntList } from "../../mesh/util/int_list.ts";

/** A number of sides, and the cells that have them. */
export interface SideCount {
  readonly count: number;
  readonly cells: Int32Array;
}

export interface Topology {
  /** The sides that more than two cells have. */
  readonly overshared: SideCount;
  /** The outer sides that are in no part. */
  readonly untagged: SideCount;
  /** The first cell of each set that is joined through sides. */
  readonly regions: Int32Array;
  /** All outer sides, as cells. */
  readonly skin: readonly CellBlock[];
  /** The number of outer sides that a face of some part lies on. */
  readonly covered: number;
}

/**
 * Joins cells in batches: a loop that only looks up their parents overlaps its waits for memory.
 */
class Regions {
  readonly #parents: Int32Array;
  readonly #sets: DisjointSets;
  readonly #waiting = new Int32Array(2048);
  #count = 0;

  constructor(cells: number) {
    this.#sets = new DisjointSets(this.#parents = listMembers({ start: 0, end: cells }));
  }

  join(a: number, b: number): void {
    this.#waiting[this.#count++] = a;
    this.#waiting[this.#count++] = b;
    if (this.#count === this.#waiting.length) this.#flush();
  }

  roots(): Int32Array {
    this.#flush();
    return this.#sets.roots();
  }

  #flush(): void {
    const waiting = this.#waiting, parents = this.#parents, count = this.#count;
    for (let level = 0; level < 2; level++) {
      for (let i = 0; i < count; i++) waiting[i] = parents[waiting[i]];
    }
    for (let i = 0; i < count; i += 2) {
      if (waiting[i] !== waiting[i + 1]) this.#sets.join(waiting[i], waiting[i + 1]);
    }
    this.#count = 0;
  }
}

/** `also` hears of each side, which spares matching them again. */
export function findTopology(
  mesh: Mesh,
  top: number,
  skipped: Uint8Array,
  also?: SideListener,
): Topology {
  const joined = new Regions(cellCount(mesh));
  const [overshared, untagged] = [new IntList(), new IntList()];
  let [oversharedCount, covered] = [0, 0];
  const skin = new CellCollector();
  const visitSide = sideFinder(mesh);
  const [taggedFaces, taggedNodes] = [facesInParts(mesh, top - 1), nodesInParts(mesh)];
  matchSides(mesh, top, skipped, {
    shared(cell, other, hash) {
      joined.join(cell, other);
      also?.shared(cell, other, hash);
    },
    overshared(cells, isThird) {
      joined.join(cells[0], cells[2]);
      overshared.pushAll(cells);
      if (isThird) oversharedCount++;
    },
    outer(cell, hash) {
      also?.outer(cell, hash);
      visitSide(cell, hash, (corners, size) => {
        skin.add(sideTypeOf(size) as FixedCellType | "polygon", corners, size);
        if (taggedFaces.find(corners, size) >= 0) covered++;
        else if (!areAllMarked(corners, size, taggedNodes)) untagged.push(cell);
      });
    },
  });

  const regions = new IntList();
  const roots = joined.roots();
  for (const { start, end } of placedBlocks(mesh, top)) {
    for (let cell = start; cell < end; cell++) {
      if (roots[cell] === cell && !skipped[cell]) regions.push(cell);
    }
  }
  const distinct = (cells: IntList) => listMembers(toMembers(cells.toArray()));
  return {
    overshared: { count: oversharedCount, cells: distinct(overshared) },
    untagged: { count: untagged.length, cells: distinct(untagged) },
    regions: regions.toArray(),
    skin: skin.finish().blocks,
    covered,
  };
}

function facesInParts(mesh: Mesh, dimension: number): FaceTable {
  const parts = partsOf(mesh).filter((part) => part.dimension === dimension);
  const isInPart = maskOf(parts.map(({ members }) => members), cellCount(mesh));
  const table = new FaceTable(sizeOf(cellsOfDimension(mesh, dimension)));
  for (const { block, start } of placedBlocks(mesh, dimension)) {
    const walker = new SideWalker(block);
    for (let i = 0; i < block.count; i++) {
      if (!isInPart[start + i]) continue;
      const loaded = walker.loadCell(i);
      table.add(walker.corners, distinctCorners(walker.corners, loaded));
    }
  }
  return table;
}

function nodesInParts(mesh: Mesh): Uint8Array {
  const parts = mesh.groups.filter(({ role, on }) => role === "part" && on === "node");
  return maskOf(parts.map(({ members }) => members), nodeCount(mesh));
}

function areAllMarked(corners: Int32Array, size: number, marked: Uint8Array): boolean {
  for (let k = 0; k < size; k++) if (!marked[corners[k]]) return false;
  return true;
}
