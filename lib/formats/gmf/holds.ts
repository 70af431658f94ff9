import { fieldLabels } from "../../codec/fit/fields.ts";
import { chooseDimension } from "../../codec/fit/plane.ts";
import type { Target } from "../../codec/format.ts";
import type { FitStep, Holds, PartRules } from "../../codec/holds.ts";
import { flipInvertedPolyhedra } from "../../codec/kit/outward_polyhedra.ts";
import { oneLine, withinBytes } from "../../codec/names.ts";
import { FLOAT32 } from "../../codec/rounding.ts";
import { counted, listed, quoted } from "../../io/wording.ts";
import { isFixed } from "../../mesh/blocks.ts";
import { typeOfOrder } from "../../mesh/cell_types.ts";
import { mapSeries } from "../../mesh/fields.ts";
import type { CellBlock, CellType, Field, Shape, Values } from "../../mesh/model.ts";
import { asScalars } from "../../ops/core/field_forms.ts";
import { directionKeywords, isDirection, solutionFields } from "./directions.ts";
import { isSurfaceIn3d } from "./extras.ts";
import { LONGEST_NAME } from "./field_names.ts";
import { valuesByBlock } from "./field_rows.ts";
import { fitKept } from "./fit_extras.ts";
import { keywordsWithRole } from "./keywords.ts";
import { fitLinkDetails, fitMarks, holdsMark } from "./marks.ts";
import { SOLUTION_KINDS, widthOf } from "./section.ts";
import { isBinary, solutionPlace } from "./target.ts";

/**
 * Mmg gives the faces that it adds the reference of their cell. A boundary with that number would
 * gain them, so new numbers are kept apart.
 */
const REFERENCES: PartRules = { tags: { least: -(2 ** 31) + 1, inventUnique: true } };

export function gmfHolds(target: Target): Holds {
  const binary = isBinary(target);
  const rounding = binary && target.settings.version === "1"
    ? { ...FLOAT32, advice: "version 2 keeps them" }
    : undefined;
  const hasSolution = solutionPlace(target) !== undefined;
  return {
    cells: keywordsWithRole("cells").flatMap(({ subject }) =>
      subject === "vertex" ? [] : [subject as CellType]
    ),
    cellsOptional: true,
    sound: {},
    flat: target.settings.dimension !== "3",
    beforeCellTypes: [chooseDimension(target.settings.dimension, isSurfaceIn3d)],
    parts: () => REFERENCES,
    nodeParts: REFERENCES,
    marks: (mark) => holdsMark(mark, binary),
    links: true,
    fields: {
      on: ["node", "cell", "cell-node"],
      kinds: SOLUTION_KINDS,
      names: { clean: (name) => withinBytes(oneLine(name), LONGEST_NAME) },
      rounding,
      accepts: (field, mesh) => hasSolution || isDirection(field, mesh),
    },
    times: "one",
    rounding,
    last: [
      flipInvertedPolyhedra,
      fitMarks,
      fitLinkDetails,
      fitKept(target),
      splitSpatialFields,
      fitNodalValues,
      shareTime(rounding),
    ],
  };
}

/** The widths of fields follow the dimension, so a 2D file has no vector of three components. */
const splitSpatialFields: FitStep = (mesh, { report }) => {
  const wide = mesh.fields.filter(({ kind, components }) =>
    components !== widthOf(kind, mesh.dimension)
  );
  if (wide.length === 0) return mesh;
  const message = `the mesh is 2D, so GMF has a scalar for each component of ${fieldLabels(wide)}`;
  report.lose("fields.split", wide.length, message);
  return {
    ...mesh,
    fields: mesh.fields.flatMap((one) => wide.includes(one) ? asScalars(one) : [one]),
  };
};

function describeNodalLoss(total: number, names: string[]): string {
  const fields = listed(names.map((name) => quoted(name)));
  return `GMF has no keyword for ${fields} at the nodes of some types of cell, ` +
    `so ${counted(total, "value")} had to be left out`;
}

/** Values at each cell's own nodes need a type of cell that has a keyword for them. */
const fitNodalValues: FitStep = (mesh, { report }) => {
  const restrict = (field: Field): Field => {
    const types = directionKeywords(field, mesh).map(({ subject }) =>
      typeOfOrder(subject as Shape, 1)
    );
    const isHeld = (block: CellBlock): boolean =>
      isFixed(block) && (types.length === 0 || types.includes(block.type));
    if (mesh.blocks.every(isHeld)) return field;
    return mapSeries(field, ({ data, at }: Values, step) => {
      const values = { data: data.slice(), at };
      let count = 0;
      for (const part of valuesByBlock(mesh, field, values)) {
        if (isHeld(part.block)) continue;
        count += part.data.reduce((defined, value) => defined + +!Number.isNaN(value), 0);
        part.data.fill(NaN);
      }
      if (count > 0) {
        report.loseLazily("fields.nodal", { name: field.name, step, count }, describeNodalLoss);
      }
      return values;
    });
  };
  return {
    ...mesh,
    fields: mesh.fields.map((one) => one.on === "cell-node" ? restrict(one) : one),
  };
};

/** A solution has one time for all its fields. */
function shareTime(rounding: Holds["rounding"]): FitStep {
  return (mesh, { report }) => {
    const fields = new Set(solutionFields(mesh));
    const first = [...fields].find(({ times }) => times.length > 0)?.times[0];
    if (first === undefined) return mesh;
    const time = rounding?.round(first) ?? first;
    const moved = [...fields].filter(({ times }) => times.length > 0 && times[0] !== time);
    const timeless = [...fields].filter(({ times }) => times.length === 0);
    const message = (changed: Field[]): string =>
      `GMF has one time for all fields, so ${fieldLabels(changed)} got the time ${time}`;
    if (moved.length > 0) report.lose("times.value", moved.length, message(moved));
    if (timeless.length > 0) report.note("fields.timed", timeless.length, message(timeless));
    return {
      ...mesh,
      fields: mesh.fields.map((one) => fields.has(one) ? { ...one, times: [time] } : one),
    };
  };
}
