/** Fits fields: their places, kinds and names. */

import { counted, listed, quoted } from "../../io/wording.ts";
import type { Field, Mesh } from "../../mesh/model.ts";
import {
  asScalars,
  averageOverCells,
  complexAsPair,
  inThreeDimensions,
  spreadToCells,
  symmetricAsTensor,
} from "../../ops/core/field_forms.ts";
import type { FieldRules, FitContext, FitStep } from "../holds.ts";
import { NameFitter } from "./part_names.ts";

export function fieldLabels(fields: readonly Field[]): string {
  return listed(fields.map(({ name }) => quoted(name)));
}

/** Runs first, while the groups still have the numbers that the values go by. */
export const spreadGroupFields: FitStep = (mesh, { holds, report }) => {
  const onGroups = mesh.fields.filter(({ on }) => on === "group");
  if (
    onGroups.length === 0 || holds.fields?.on.includes("group") ||
    !holds.fields?.on.includes("cell")
  ) return mesh;
  report.note(
    "fields.spread",
    onGroups.length,
    `each cell was given its group's value of ${fieldLabels(onGroups)}`,
  );
  return {
    ...mesh,
    fields: mesh.fields.map((field) => field.on === "group" ? spreadToCells(mesh, field) : field),
  };
};

export const fitDimension: FitStep = (mesh, { holds, title, report }) => {
  if (mesh.dimension === 3 || holds.flat) return mesh;
  report.note(
    "nodes.dimension",
    1,
    `${title} has three dimensions, so the mesh lies in the plane z = 0`,
  );
  return { ...mesh, dimension: 3 };
};

export const fitFields: FitStep = (mesh, context) => {
  const { holds, title, report } = context;
  const rules = holds.fields;
  const averaged = mesh.fields.filter(({ on }) =>
    on === "cell-node" && !rules?.on.includes(on) && rules?.on.includes("cell")
  );
  const moved = mesh.fields.map((field) =>
    averaged.includes(field) ? averageOverCells(mesh, field) : field
  );
  const isHeld = (field: Field) =>
    rules?.on.includes(field.on) && (rules.accepts?.(field, mesh) ?? true);
  const gone = moved.filter((field) => !isHeld(field));
  if (gone.length > 0) {
    const fieldCount = counted(gone.length, "field");
    const message = `${title} has no place here for ${fieldCount}, ` +
      `so choose fields with --fields, or none: ${fieldLabels(gone)}`;
    report.lose("fields.dropped", gone.length, message);
  }
  const kept = averaged.filter((field) => isHeld({ ...field, on: "cell" }));
  if (kept.length > 0) {
    const names = fieldLabels(kept);
    report.lose(
      "fields.averaged",
      kept.length,
      `${title} has no values at each cell's own nodes, so each cell got its mean of ${names}`,
    );
  }
  if (!rules) return { ...mesh, fields: [] };
  const fields = fitFieldNames(
    fitKinds(moved.filter(isHeld), mesh, rules, context),
    rules,
    context,
  );
  return { ...mesh, fields: holds.times ? fields : withoutTimes(fields, context) };
};

function fitKinds(
  fields: Field[],
  mesh: Mesh,
  { kinds }: FieldRules,
  { title, report }: FitContext,
): Field[] {
  const rewrite = (field: Field): Field[] => {
    if (kinds.includes(field.kind)) return [field];
    if (field.kind === "complex") return complexAsPair(field).flatMap(rewrite);
    if (field.kind === "symmetric" && kinds.includes("tensor")) return [symmetricAsTensor(field)];
    return kinds.includes("plain") ? [{ ...field, kind: "plain" }] : asScalars(field);
  };
  const changes: string[] = [];
  const split: Field[] = [];
  const rewritten = fields.flatMap((field) => {
    const forms = rewrite(mesh.dimension === 3 ? inThreeDimensions(field) : field);
    if (forms.length === 1 && forms[0] === field) return forms;
    if (forms.length > 1) split.push(field);
    else changes.push(`${quoted(field.name)} as a ${forms[0].kind} of ${forms[0].components}`);
    if (field.frequency && forms.length > 1) {
      report.lose(
        "fields.frequency",
        1,
        `${title} has no place for the frequency of ${quoted(field.name)}`,
      );
    }
    return forms;
  });
  if (split.length > 0) {
    const message = `${title} lacks their kind, so the components of these fields became ` +
      `fields of their own: ${fieldLabels(split)}`;
    report.lose("fields.split", split.length, message);
  }
  if (changes.length > 0) {
    report.note("fields.rewritten", changes.length, `to suit ${title}, wrote ${listed(changes)}`);
  }
  return rewritten;
}

function fitFieldNames(
  fields: Field[],
  { names }: FieldRules,
  { title, report }: FitContext,
): Field[] {
  if (!names) return fields;
  const fitter = new NameFitter(fields.map(({ name }) => name));
  const renamed = fields.map((field) => ({ ...field, name: fitter.fit(field.name, names) }));
  const { changes } = fitter;
  if (changes.length > 0) {
    report.lose(
      "fields.renamed",
      changes.length,
      `${counted(changes.length, "field name")} changed to suit ${title}: ${listed(changes)}`,
    );
  }
  return renamed;
}

function withoutTimes(fields: Field[], { title, report }: FitContext): Field[] {
  const timed = fields.filter(({ times }) => times.some((time) => time !== 0));
  if (timed.length > 0) {
    report.lose(
      "times.value",
      1,
      `${title} has no place for the time of the step, ${timed[0].times[0]}`,
    );
  }
  return fields.map((field) => ({ ...field, times: [] }));
}
