/** Fields on groups go by the groups' numbers, so they must follow when those change. */

import { listed, quoted } from "../../io/wording.ts";
import { gatherRows, topDimension } from "../../mesh/blocks.ts";
import { mapSeries } from "../../mesh/fields.ts";
import { partsOf } from "../../mesh/groups.ts";
import { listMembers, toMembers } from "../../mesh/members.ts";
import type { Field, Group, Mesh, Values } from "../../mesh/model.ts";
import { spreadToCells } from "./field_forms.ts";
import type { Reporter } from "./reporter.ts";

/** The groups that a field on groups can have values for. */
export function valuedParts(mesh: Mesh): Group[] {
  const top = topDimension(mesh);
  return partsOf(mesh).filter(({ dimension, tag }) => dimension === top && tag !== undefined);
}

/** `tags` gives each old number its new one. The values of any other go. */
export function retagFields(
  fields: readonly Field[],
  tags: ReadonlyMap<number | undefined, number | undefined>,
): Field[] {
  return fields.map((field) =>
    field.on !== "group" ? field : mapSeries(field, ({ data, at }: Values) => {
      const rows = Array.from(at ? listMembers(at) : [], (old, row) => [tags.get(old), row])
        .filter((pair): pair is [number, number] => pair[0] !== undefined)
        .sort(([a], [b]) => a - b);
      return {
        data: gatherRows(data, field.components, Int32Array.from(rows, ([, row]) => row)),
        at: toMembers(Int32Array.from(rows, ([tag]) => tag)),
      };
    })
  );
}

/** For before groups are joined, since one group cannot have the values of two. */
export function spreadFieldsOfGroups(mesh: Mesh, reporter: Reporter): Mesh {
  const names = mesh.fields.filter(({ on }) => on === "group").map(({ name }) => quoted(name));
  if (names.length === 0) return mesh;
  const message = `groups may be joined, so each cell took its group's value of ${listed(names)}`;
  reporter.note("fields.spread", names.length, message);
  return {
    ...mesh,
    fields: mesh.fields.map((field) => field.on === "group" ? spreadToCells(mesh, field) : field),
  };
}
