/**
 * How a mesh keeps each element's `TYPE`, in a form that outlasts filtering and renumbering. The
 * commonest for each kind of cell is an extra. Other cells have a mark, as have all elements below
 * the highest dimension, which tells them from the faces of surfaces.
 */

import { placedBlocks, topDimension } from "../../mesh/blocks.ts";
import { dimensionOf } from "../../mesh/cell_types.ts";
import { sizeOf, unionOf } from "../../mesh/members.ts";
import type { CellBlock, CellType, Extra, Group, Mesh } from "../../mesh/model.ts";
import { type ElementType, spaceOf, usualTypeName } from "./elements.ts";
import { FORMAT } from "./layout.ts";

const MARK_PREFIX = "TYPE=";

export interface TypeRecord {
  readonly cells: CellType;
  readonly name: string;
}

export function typeRecordOf({ format, value }: Extra): TypeRecord | undefined {
  return format === FORMAT ? value as TypeRecord | undefined : undefined;
}

/** The `TYPE` that a group stands for, if it is such a mark. */
export function markedType({ role, on, name }: Group): string | undefined {
  return role === "mark" && on === "cell" && name?.startsWith(MARK_PREFIX)
    ? name.slice(MARK_PREFIX.length)
    : undefined;
}

/** The mesh with these types in place of any that it had. Blocks that have none are faces. */
export function withTypes(mesh: Mesh, types: ReadonlyMap<CellBlock, ElementType>): Mesh {
  const top = topDimension(mesh);
  const space = spaceOf([...types.values()], mesh.nodes.xyz);
  const typed = placedBlocks(mesh).flatMap(({ block, start, end }) => {
    const type = types.get(block);
    return type ? [{ type, range: { start, end } }] : [];
  });
  const alike = Map.groupBy(typed, ({ type }) => `${type.type} ${type.code}`);
  const sets = Array.from(alike.values(), (runs) => ({
    type: runs[0].type,
    members: unionOf(runs.map(({ range }) => range)),
  })).sort((a, b) => sizeOf(b.members) - sizeOf(a.members) || (a.type.code < b.type.code ? -1 : 1));
  const extras = mesh.extras.filter((extra) => !typeRecordOf(extra));
  const groups = mesh.groups.filter((group) => !markedType(group));
  const recorded = new Set<CellType>();
  for (const { type: { type: cells, code: name }, members } of sets) {
    const dimension = dimensionOf(cells);
    if (dimension < top || recorded.has(cells)) {
      groups.push({ role: "mark", on: "cell", dimension, name: MARK_PREFIX + name, members });
      continue;
    }
    recorded.add(cells);
    extras.push({
      format: FORMAT,
      name: `the element type ${name}`,
      value: { cells, name } satisfies TypeRecord,
      incidental: name === usualTypeName(cells, space),
    });
  }
  return { ...mesh, dimension: space, extras, groups };
}
