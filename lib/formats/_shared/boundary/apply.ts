/** Makes face and edge cells of a boundary file's sections, and a part of each boundary. */

import { InputError, MisfitError } from "../../../io/errors.ts";
import { counted } from "../../../io/wording.ts";
import { cellCount, nodeCount, topDimension } from "../../../mesh/blocks.ts";
import {
  axesOf,
  gridsOf,
  indicesOf,
  type PlacedGrid,
  visitCellOrigins,
} from "../../../mesh/grids.ts";
import { partsOf } from "../../../mesh/groups.ts";
import { lowerBound, toMembers } from "../../../mesh/members.ts";
import type { Dimension, FixedBlock, Group, Mesh } from "../../../mesh/model.ts";
import { cellParts } from "../../../mesh/tags.ts";
import { appendCells } from "../../../ops/core/remap.ts";
import { Facets, maskOf } from "./facets.ts";
import { patchesOf, type Refusal } from "./patches.ts";
import type { BoundaryFile } from "./syntax.ts";

/** A block has three faces and three edges for each node, so more than this is mere repetition. */
const MOST_FACETS_PER_NODE = 16;

/** What one boundary has in one dimension: facets, and cells of a block that is itself flat. */
interface BoundaryFacets {
  readonly keys: number[];
  readonly cells: number[];
}

/**
 * `fileName` is for messages, and `grids` has the blocks as the file counts them. A facet that
 * several sections name becomes one cell.
 */
export function applyBoundaries(
  mesh: Mesh,
  file: BoundaryFile,
  fileName: string,
  grids: readonly (PlacedGrid | undefined)[] = gridsOf(mesh),
): Mesh {
  const facets = new Facets(mesh);
  const byBoundary = collectFacets(
    facets,
    grids,
    file,
    fileName,
    MOST_FACETS_PER_NODE * nodeCount(mesh),
  );
  const usual = Math.max(1, topDimension(mesh) - 1);
  for (const dimension of [2, 1] as const) {
    const keys = distinct(byBoundary.flatMap((byDimension) => byDimension[dimension]?.keys ?? []));
    const [firstCell, firstTag] = [cellCount(mesh), firstFreeTag(mesh, dimension)];
    const parts = file.names.flatMap((name, boundary): Group[] => {
      const isEmpty = byBoundary[boundary].length === 0 && dimension === usual;
      const own = isEmpty ? { keys: [], cells: [] } : byBoundary[boundary][dimension];
      if (!own) return [];
      const added = own.keys.map((key) => firstCell + lowerBound(keys, key));
      const members = toMembers(Int32Array.from(added.concat(own.cells)));
      return [{ ...cellParts(dimension), name, tag: firstTag + boundary, members }];
    });
    if (keys.length > 0) mesh = appendCells(mesh, [facetBlock(facets, keys, dimension)]);
    mesh = { ...mesh, groups: [...mesh.groups, ...parts] };
  }
  return mesh;
}

/** A boundary has its own number, unless parts of its dimension were there before it. */
function firstFreeTag(mesh: Mesh, dimension: Dimension): number {
  return partsOf(mesh).filter((part) => part.dimension === dimension)
    .reduce((free, { tag = 0 }) => Math.max(free, tag + 1), 1);
}

/** By boundary and dimension. */
function collectFacets(
  facets: Facets,
  grids: readonly (PlacedGrid | undefined)[],
  { names, sections }: BoundaryFile,
  fileName: string,
  most: number,
): (BoundaryFacets | undefined)[][] {
  const byBoundary = names.map((): BoundaryFacets[] => []);
  let total = 0;
  for (const section of sections) {
    const { line, block, boundary } = section;
    const place = line ? { line } : undefined;
    const refuse: Refusal = (reason, isOutside) =>
      new (isOutside ? MisfitError : InputError)(fileName, place, reason);
    if (block < 1 || block > grids.length) {
      const blocks = counted(grids.length, "structured block");
      throw refuse(`the mesh has ${blocks}, so none is number ${block}`, true);
    }
    const placed = grids[block - 1];
    if (!placed) continue;
    for (const { low, high } of patchesOf(section, placed.grid.size, refuse)) {
      const axes = [0, 1, 2].filter((axis) => low[axis] < high[axis]);
      const own = byBoundary[boundary - 1][axes.length] ??= { keys: [], cells: [] };
      const [mask, areCells] = [maskOf(axes), axes.length === axesOf(placed.grid.size).length];
      visitCellOrigins(placed.grid, low, high, (node) => {
        if (areCells) own.cells.push(cellAt(placed, node));
        else own.keys.push(facets.key(node, mask));
        total++;
      });
      if (total > most) {
        throw refuse(
          `the sections name more than ${MOST_FACETS_PER_NODE} faces a node, which is the limit`,
        );
      }
    }
  }
  return byBoundary;
}

function cellAt({ grid, start }: PlacedGrid, node: number): number {
  const [i, j, k] = indicesOf(grid, node);
  const [alongI, alongJ] = grid.size.map((count) => Math.max(1, count - 1));
  return start + i + alongI * (j + alongJ * k);
}

export function distinct(keys: ArrayLike<number>): Float64Array {
  return new Float64Array(keys).sort().filter((key, i, sorted) => key !== sorted[i - 1]);
}

function facetBlock(facets: Facets, keys: Float64Array, dimension: 1 | 2): FixedBlock {
  const nodes = new Int32Array(2 * dimension * keys.length);
  keys.forEach((key, i) => nodes.set(facets.corners(key), 2 * dimension * i));
  return { type: dimension === 2 ? "quad4" : "line2", count: keys.length, nodes };
}
