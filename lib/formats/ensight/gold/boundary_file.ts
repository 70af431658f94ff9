/** Faces on structured blocks, when they go to a boundary file and not into parts. */

import type { FitStep } from "../../../codec/holds.ts";
import { counted, listed } from "../../../io/wording.ts";
import { cellCount } from "../../../mesh/blocks.ts";
import { coverage, mapSeries } from "../../../mesh/fields.ts";
import { gridsOf } from "../../../mesh/grids.ts";
import { forEachMember, listMembers, maskOf, sizeOf, unionOf } from "../../../mesh/members.ts";
import type { Field, Mesh, Values } from "../../../mesh/model.ts";
import { remap } from "../../../ops/core/remap.ts";
import { carryBoundaries } from "../../_shared/boundary/fit.ts";
import { findBoundaries } from "../../_shared/boundary/sections.ts";
import type { BoundaryFile } from "../../_shared/boundary/syntax.ts";
import { planParts } from "../parts/plan.ts";

/** The mesh with only its structured blocks, if it has other cells and all are facets of those. */
export function gridsAlone(mesh: Mesh): Mesh | undefined {
  const cells = unionOf(gridsOf(mesh).map(({ start, end }) => ({ start, end })));
  if (sizeOf(cells) === 0 || sizeOf(cells) === cellCount(mesh)) return undefined;
  if (mesh.blocks.some(({ ids }) => ids) || findBoundaries(mesh).unplaced > 0) return undefined;
  return { ...remap(mesh, { cells: { from: listMembers(cells) } }), extras: mesh.extras };
}

/** The file counts blocks in the order of the parts of `grids`, which may not be the mesh's. */
export function boundariesByPart(mesh: Mesh, grids: Mesh): BoundaryFile {
  const written = planParts(grids).flatMap(({ grid }) => grid?.cells.start ?? []);
  const numberAt = new Map(written.map((start, i) => [start, i + 1]));
  const numbers = gridsOf(grids).map(({ start }) => numberAt.get(start));
  const { names, sections } = findBoundaries(mesh);
  return {
    names,
    sections: sections.map((one) => ({ ...one, block: numbers[one.block - 1] ?? one.block })),
  };
}

function describeLostValues(total: number, names: string[]): string {
  const values = `${counted(total, "value")} of ${listed(names)}`;
  return `a boundary file has no variables, so ${values} on faces had to be left out`;
}

export const fitBoundaryFile: FitStep = (mesh, context) => {
  const onGrids = maskOf(gridsOf(mesh), cellCount(mesh));
  const watched = (field: Field): Field =>
    mapSeries(field, (values: Values, step) => {
      let count = 0;
      forEachMember(coverage(values, onGrids.length), (cell, row) => {
        if (!onGrids[cell] && !Number.isNaN(values.data[row * field.components])) count++;
      });
      if (count > 0) {
        context.report.loseLazily(
          "fields.dropped",
          { name: field.name, step, count },
          describeLostValues,
        );
      }
      return values;
    });
  const grids = gridsAlone({
    ...mesh,
    fields: mesh.fields.map((field) => field.on === "cell" ? watched(field) : field),
  });
  return grids ? carryBoundaries(mesh, grids, context).mesh : mesh;
};
