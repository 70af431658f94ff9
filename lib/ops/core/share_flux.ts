/** The pieces of a face share its flux, where they would each keep any other value. */

import { placedBlocks } from "../../mesh/blocks.ts";
import { dimensionOf } from "../../mesh/cell_types.ts";
import { coverage, mapSeries } from "../../mesh/fields.ts";
import { measurer } from "../../mesh/geometry/measure.ts";
import { forEachMember } from "../../mesh/members.ts";
import type { Field, Mesh, Values } from "../../mesh/model.ts";
import type { IndexMap } from "./index_map.ts";

/** `field` is on the new cells of `mesh`, and each has the whole flux of its origin. */
export function shareFlux(field: Field, mesh: Mesh, map: IndexMap): Field {
  let known: Float64Array | undefined;
  return mapSeries(field, (values: Values) => {
    const shares = known ??= areaShares(mesh, map), data = values.data.slice();
    forEachMember(coverage(values, shares.length), (cell, row) => data[row] *= shares[cell]);
    return { ...values, data };
  });
}

function areaShares(mesh: Mesh, { from, to }: IndexMap): Float64Array {
  const [areas, wholes] = [new Float64Array(from.length), new Float64Array(to.length)];
  for (const { block, start, end } of placedBlocks(mesh)) {
    if (dimensionOf(block.type) !== 2) continue;
    const measure = measurer(mesh.nodes.xyz, block);
    for (let cell = start; cell < end; cell++) {
      wholes[from[cell]] += areas[cell] = Math.abs(measure(cell - start));
    }
  }
  return areas.map((area, cell) => wholes[from[cell]] > 0 ? area / wholes[from[cell]] : 1);
}
