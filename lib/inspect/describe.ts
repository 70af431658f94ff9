/** What a mesh contains, in the shape that `info --json` prints. */

import { cellCount, nodeCount, placedBlocks } from "../mesh/blocks.ts";
import { dimensionOf } from "../mesh/cell_types.ts";
import { allTimes } from "../mesh/fields.ts";
import { boundingBox, type Box, measurer } from "../mesh/geometry/measure.ts";
import { gridNodeCount, gridsOf } from "../mesh/grids.ts";
import { sizeOf } from "../mesh/members.ts";
import type { BoundaryCode, Group, Mesh } from "../mesh/model.ts";
import { describeFields, type FieldDescription } from "./field_ranges.ts";
import { measureGroup } from "./group_measures.ts";

export type { FieldDescription };

export interface GroupDescription extends Pick<Group, "role" | "on" | "dimension"> {
  readonly name: string | null;
  readonly tag: number | null;
  readonly size: number;
  readonly code?: BoundaryCode;
  /** The total unsigned length, area or volume of its cells; 0 for points and nodes. */
  readonly measure: number;
  readonly bbox: Box | null;
}

export interface BlockDescription {
  /** The number of nodes along i, j and k. */
  readonly size: readonly [number, number, number];
  readonly bbox: Box | null;
}

export interface Description {
  readonly dimension: 2 | 3;
  readonly nodes: number;
  readonly cells: Readonly<Record<string, number>>;
  readonly bbox: Box | null;
  /** The total unsigned length, area or volume, by dimension. */
  readonly measure: Readonly<Record<string, number>>;
  /** The number of solids of negative volume. */
  readonly inverted: number;
  readonly groups: readonly GroupDescription[];
  /** The structured blocks, where there are any. */
  readonly blocks?: readonly BlockDescription[];
  readonly times: readonly number[];
  readonly fields: readonly FieldDescription[];
  readonly particles?: number;
  /** The number of periodic pairs of nodes. */
  readonly links?: number;
  /** The names of what only the file's own format understands. */
  readonly extras?: readonly string[];
}

/**
 * Counts and measures a mesh at its first step. Only the ranges of fields take all steps.
 *
 * @example
 * ```ts
 * import { describe, read } from "../../mod.ts";
 *
 * const { cells, measure } = await describe(await read("docs/examples/duct.neu"));
 * console.log(cells.hexa8, measure[3]);
 * ```
 */
export async function describe(
  mesh: Mesh,
  { onWarning = console.warn }: { readonly onWarning?: (message: string) => void } = {},
): Promise<Description> {
  const fields = await describeFields(mesh, onWarning);
  const sizes = new Float64Array(mesh.groups.length > 0 ? cellCount(mesh) : 0);
  const blocks = gridsOf(mesh).map(({ grid }): BlockDescription => {
    const xyz = mesh.nodes.xyz.subarray(3 * grid.firstNode).subarray(
      0,
      3 * gridNodeCount(grid.size),
    );
    return { size: grid.size, bbox: boundingBox(xyz) ?? null };
  });
  const extras = [
    ...new Set(mesh.extras.filter(({ incidental }) => !incidental).map(({ name }) => name)),
  ];
  return {
    dimension: mesh.dimension,
    nodes: nodeCount(mesh),
    ...measureCells(mesh, sizes),
    groups: mesh.groups.map(({ name, tag, role, on, dimension, members, code }) => ({
      name: name ?? null,
      tag: tag ?? null,
      role,
      on,
      dimension,
      size: sizeOf(members),
      code,
      ...measureGroup(mesh, { on, members }, sizes),
    })),
    blocks: blocks.length > 0 ? blocks : undefined,
    times: allTimes(mesh),
    fields,
    particles: mesh.particles && (await mesh.particles.load(0)).xyz.length / 3,
    links: mesh.links.reduce((total, link) => total + link.nodes.length, 0) || undefined,
    extras: extras.length > 0 ? extras : undefined,
  };
}

/** `sizes`, unless it is empty, receives that of each cell. */
function measureCells(
  mesh: Mesh,
  sizes: Float64Array,
): Pick<Description, "cells" | "bbox" | "measure" | "inverted"> {
  const cells: Record<string, number> = {};
  const measure: Record<string, number> = {};
  let inverted = 0;
  for (const { block, start } of placedBlocks(mesh)) {
    cells[block.type] = (cells[block.type] ?? 0) + block.count;
    const dimension = dimensionOf(block.type);
    if (dimension === 0) continue;
    const measureOf = measurer(mesh.nodes.xyz, block);
    let total = 0;
    for (let i = 0; i < block.count; i++) {
      const size = measureOf(i);
      total += Math.abs(size);
      if (size < 0) inverted++;
      if (sizes.length > 0) sizes[start + i] = Math.abs(size);
    }
    measure[dimension] = (measure[dimension] ?? 0) + total;
  }
  return { cells, bbox: boundingBox(mesh.nodes.xyz) ?? null, measure, inverted };
}
