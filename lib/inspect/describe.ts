/** What a mesh contains, in the shape that `info --json` prints. */

import { nodeCount, placedBlocks } from "../mesh/blocks.ts";
import { dimensionOf } from "../mesh/cell_types.ts";
import { allTimes } from "../mesh/fields.ts";
import { boundingBox, type Box, measurer } from "../mesh/geometry/measure.ts";
import { extent } from "../mesh/ids.ts";
import { sizeOf } from "../mesh/members.ts";
import type { BoundaryCode, Field, Group, Mesh } from "../mesh/model.ts";

export interface GroupDescription extends Pick<Group, "role" | "on" | "dimension"> {
  readonly name: string | null;
  readonly tag: number | null;
  readonly size: number;
  readonly code?: BoundaryCode;
}

export interface FieldDescription extends Pick<Field, "name" | "on" | "kind" | "components"> {
  /** Over all components of the field's first step; null if it has no finite value. */
  readonly min: number | null;
  readonly max: number | null;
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
  readonly times: readonly number[];
  readonly fields: readonly FieldDescription[];
  readonly particles?: number;
  /** The number of periodic pairs of nodes. */
  readonly links?: number;
  /** The names of what only the file's own format understands. */
  readonly extras?: readonly string[];
}

/**
 * Counts and measures a mesh at its first step.
 *
 * @example
 * ```ts
 * import { describe, read } from "../../mod.ts";
 *
 * const { cells, measure } = await describe(await read("docs/examples/duct.neu"));
 * console.log(cells.hexa8, measure[3]);
 * ```
 */
export async function describe(mesh: Mesh): Promise<Description> {
  const fields: FieldDescription[] = [];
  for (const field of mesh.fields) fields.push(await describeField(field));
  const extras = [
    ...new Set(mesh.extras.filter(({ incidental }) => !incidental).map(({ name }) => name)),
  ];
  return {
    dimension: mesh.dimension,
    nodes: nodeCount(mesh),
    ...measureCells(mesh),
    groups: mesh.groups.map(({ name, tag, role, on, dimension, members, code }) => ({
      name: name ?? null,
      tag: tag ?? null,
      role,
      on,
      dimension,
      size: sizeOf(members),
      code,
    })),
    times: allTimes(mesh),
    fields,
    particles: mesh.particles && (await mesh.particles.load(0)).xyz.length / 3,
    links: mesh.links.reduce((total, link) => total + link.nodes.length, 0) || undefined,
    extras: extras.length > 0 ? extras : undefined,
  };
}

function measureCells(mesh: Mesh): Pick<Description, "cells" | "bbox" | "measure" | "inverted"> {
  const cells: Record<string, number> = {};
  const measure: Record<string, number> = {};
  let inverted = 0;
  for (const { block } of placedBlocks(mesh)) {
    cells[block.type] = (cells[block.type] ?? 0) + block.count;
    const dimension = dimensionOf(block.type);
    if (dimension === 0) continue;
    const measureOf = measurer(mesh.nodes.xyz, block);
    let total = 0;
    for (let i = 0; i < block.count; i++) {
      const size = measureOf(i);
      total += Math.abs(size);
      if (size < 0) inverted++;
    }
    measure[dimension] = (measure[dimension] ?? 0) + total;
  }
  return { cells, bbox: boundingBox(mesh.nodes.xyz) ?? null, measure, inverted };
}

async function describeField(field: Field): Promise<FieldDescription> {
  const { name, on, kind, components } = field;
  const [min, max] = extent((await field.load(0)).data).map((limit) =>
    Number.isFinite(limit) ? limit : null
  );
  return { name, on, kind, components, min, max };
}
