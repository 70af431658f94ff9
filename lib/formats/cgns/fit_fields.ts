/** Fits fields to solutions: an array for each component, on nodes or on the highest cells. */

import type { FitStep } from "../../codec/holds.ts";
import { counted, listed, quoted } from "../../io/wording.ts";
import { cellCount, cellsOfDimension, topDimension } from "../../mesh/blocks.ts";
import { coverage, mapSeries, restrictValues } from "../../mesh/fields.ts";
import { sameMembers } from "../../mesh/members.ts";
import type { Field, Values } from "../../mesh/model.ts";
import { asScalars } from "../../ops/core/field_forms.ts";
import { suffixesOf } from "./components.ts";
import { NodeNames } from "./layout.ts";

function describeFaceValues(total: number, names: string[]): string {
  const fields = listed(names.map((name) => quoted(name)));
  return "a CGNS solution is on a zone's cells and not on its faces or edges, " +
    `so ${fields} lost ${counted(total, "value")}`;
}

export const fitSolutions: FitStep = (mesh, { title, report }) => {
  const names = { node: new NodeNames("GridLocation"), cell: new NodeNames("GridLocation") };
  const changes: string[] = [];
  const top = cellsOfDimension(mesh, topDimension(mesh));
  const fields = mesh.fields.flatMap((field) => suffixesOf(field) ? [field] : asScalars(field))
    .map((field): Field => {
      const name = names[field.on as "node" | "cell"].fresh(field.name, suffixesOf(field));
      if (name !== field.name) changes.push(`${quoted(field.name)} to ${quoted(name)}`);
      if (field.on === "node") return { ...field, name };
      return mapSeries({ ...field, name }, (values: Values, step) => {
        if (sameMembers(coverage(values, cellCount(mesh)), top)) return values;
        const { kept, dropped: count } = restrictValues(
          values,
          field.components,
          cellCount(mesh),
          top,
        );
        if (count > 0) report.loseLazily("fields.faces", { name, step, count }, describeFaceValues);
        return kept;
      });
    });
  if (changes.length > 0) {
    const message = `${counted(changes.length, "field name")} changed to suit ${title}: ${
      listed(changes)
    }`;
    report.lose("fields.renamed", changes.length, message);
  }
  // One set of coordinates is no motion.
  return { ...mesh, fields, motion: mesh.motion?.times[1] === undefined ? undefined : mesh.motion };
};
