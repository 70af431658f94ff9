/** EnSight6 puts a cell in two parts by listing it twice. The mesh has it once, in two groups. */

import { counted } from "../../../io/wording.ts";
import { partsOf } from "../../../mesh/groups.ts";
import { forEachMember } from "../../../mesh/members.ts";
import type { Mesh } from "../../../mesh/model.ts";
import { firstListings } from "../../../mesh/topology/repeated_cells.ts";
import { joining } from "../../../ops/core/index_map.ts";
import { remap } from "../../../ops/core/remap.ts";
import { type Reporter, SILENT } from "../../../ops/core/reporter.ts";
import type { Selection } from "../parts/stored.ts";

/** For each cell, the first cell of another part with the same type and nodes, or else itself. */
function firstInOtherPart(mesh: Mesh): Int32Array {
  const first = firstListings(mesh);
  const partOf = new Int32Array(first.length);
  partsOf(mesh).forEach(({ members }, part) =>
    forEachMember(members, (cell) => partOf[cell] = part)
  );
  for (let cell = 0; cell < first.length; cell++) {
    if (partOf[first[cell]] === partOf[cell]) first[cell] = cell;
  }
  return first;
}

export function joinRepeatedCells(mesh: Mesh, { report, unread }: Selection): Mesh {
  const dimensions = partsOf(mesh).map(({ dimension }) => dimension);
  if (new Set(dimensions).size === dimensions.length) return mesh;
  const cells = joining(firstInOtherPart(mesh));
  const count = cells.to.length - cells.from.length;
  if (count === 0) return mesh;
  report.note(
    "cells.joined",
    count,
    `parts list ${counted(count, "element")} a second time; each is one cell in several groups`,
  );
  const reported = new Set<string>();
  const reporter: Reporter = {
    ...SILENT,
    loseLazily(_, { name, count }, describe) {
      if (!reported.has(name)) unread(describe(count, [name]), "fields", { isUsable: true });
      reported.add(name);
    },
  };
  return remap(mesh, { cells }, reporter);
}
