/** Makes groups of arrays, and of whole blocks. */

import { cellsOfDimension, nodeCount, placedBlocks } from "../../../mesh/blocks.ts";
import { dimensionOf } from "../../../mesh/cell_types.ts";
import { denseValues, placeCount } from "../../../mesh/fields.ts";
import { sizeOf, unionOf } from "../../../mesh/members.ts";
import type { Dimension, Field, Group, Members, Mesh } from "../../../mesh/model.ts";
import { cellParts, type GroupKind, NODE_PARTS, TagCollector } from "../../../mesh/tags.ts";
import { type ColumnEntry, GHOST_BITS } from "../manifest.ts";

const DIMENSIONS: readonly Dimension[] = [3, 2, 1, 0];

/** A value for each node or cell, with NaN where there is none. */
export async function columnOf(mesh: Mesh, field: Field): Promise<Float64Array> {
  return denseValues(await field.load(0), 1, placeCount(mesh, field));
}

/** A group for each dimension and each whole number but 0, with that number as its tag. */
export function groupsByValue(
  mesh: Mesh,
  column: Float64Array,
  { role, on }: Omit<GroupKind, "dimension">,
): Group[] {
  const collectors = DIMENSIONS.map(() => new TagCollector());
  const runs = on === "node"
    ? [{ dimension: 0, start: 0, end: column.length }]
    : placedBlocks(mesh).map(({ block, ...range }) => ({
      dimension: dimensionOf(block.type),
      ...range,
    }));
  for (const { dimension, start, end } of runs) {
    const collector = collectors[dimension];
    for (let i = start; i < end; i++) {
      collector.add(i, (column[i] | 0) === column[i] ? column[i] | 0 : 0);
    }
  }
  return DIMENSIONS.flatMap((dimension) => collectors[dimension].groups({ role, on, dimension }));
}

/** The groups that the manifest lists. A number that it does not know is a group with no name. */
export function listedGroups(mesh: Mesh, column: Float64Array, entry: ColumnEntry): Group[] {
  const { role, on } = entry;
  const key = (dimension: number, value?: number): string => `${dimension} ${value}`;
  const found = new Map(
    groupsByValue(mesh, column, entry).map((one) => [key(one.dimension, one.tag), one]),
  );
  const known = new Set<string>();
  const tags = new Set<string>();
  const listed = entry.groups.map(({ name, values, ...stated }): Group => {
    const dimension = on === "node" ? 0 : stated.dimension;
    const tag = tags.has(key(dimension, stated.tag)) ? undefined : stated.tag;
    tags.add(key(dimension, tag));
    const sets = [...new Set(values)].flatMap((value): Members[] => {
      known.add(key(dimension, value));
      const members = found.get(key(dimension, value))?.members;
      return members ? [members] : [];
    });
    return { role, on, dimension, name, tag, members: unionOf(sets) };
  });
  const unknown = [...found].filter(([value]) => !known.has(value))
    .map(([value, group]) => tags.has(value) ? { ...group, tag: undefined } : group);
  return [...listed, ...unknown];
}

/** The marks in a `vtkGhostType` array, and whether they are all that it says. */
export function ghostMarks(
  mesh: Mesh,
  flags: Float64Array,
  on: Group["on"],
): { marks: Group[]; isAll: boolean } {
  const bits = GHOST_BITS[on];
  const marks = Object.entries(bits).flatMap(([name, bit]) =>
    groupsByValue(mesh, flags.map((flag) => flag & bit), { role: "mark", on })
      .map((mark) => ({ ...mark, name, tag: undefined }))
  );
  return { marks, isAll: flags.every((flag) => (flag & ~(bits.ghost | bits.blanked)) === 0) };
}

/** Parts that hold all of a mesh: one for each dimension of its cells, or else one of its nodes. */
export function wholeParts(mesh: Mesh, name: string): Group[] {
  const parts = DIMENSIONS
    .map((dimension) => ({
      ...cellParts(dimension),
      name,
      members: cellsOfDimension(mesh, dimension),
    }))
    .filter(({ members }) => sizeOf(members) > 0);
  if (parts.length > 0) return parts;
  return [{ ...NODE_PARTS, name, members: { start: 0, end: nodeCount(mesh) } }];
}
