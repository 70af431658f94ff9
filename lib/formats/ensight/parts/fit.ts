/** What Gold, EnSight6 and EnSight5 hold alike. */

import { leaveOutBlanked } from "../../../codec/fit/cells.ts";
import { fieldLabels } from "../../../codec/fit/fields.ts";
import type {
  FieldRules,
  FitContext,
  FitStep,
  Holds,
  NameRules,
  PartRules,
} from "../../../codec/holds.ts";
import type { Settings } from "../../../codec/options.ts";
import { FLOAT32, type Rounding, significantDigits } from "../../../codec/rounding.ts";
import { cellCount, isFixed, topDimension, withNodes } from "../../../mesh/blocks.ts";
import { marksOf } from "../../../mesh/groups.ts";
import { clipMembers, maskOf, sizeOf, unionOf } from "../../../mesh/members.ts";
import type { Extra, Field, FieldKind, Group, Mesh } from "../../../mesh/model.ts";
import { connect } from "../../../ops/connect/mod.ts";
import { asScalars, complexAsPair } from "../../../ops/core/field_forms.ts";
import { IBLANK_CODES } from "../../_shared/iblank.ts";
import { ASCII_DIGITS } from "../../_shared/records/encoding.ts";
import { asDescription } from "./header.ts";
import type { PartPlan } from "./plan.ts";

/**
 * At most 19 characters, with no operator or bracket among them and no digit first. VTK also needs
 * ASCII.
 */
const VARIABLE_NAMES: NameRules = {
  clean: (name) =>
    name.trim().normalize("NFKD").replace(/\p{M}/gu, "").replace(/[^\w.]/gu, "_").replace(
      /^(?![a-z_])/i,
      "_",
    ).slice(0, 19),
  unique: true,
};

/** Whatever the text says, EnSight keeps a 32-bit float. */
export function roundingOf({ encoding, columns }: Settings): Rounding {
  if (encoding !== "ascii" || columns === "free") return FLOAT32;
  const digits = significantDigits(ASCII_DIGITS, "--set encoding=binary keeps 7");
  const round = (value: number): number => {
    const float = Math.fround(value);
    return float === 0 || !Number.isFinite(float) ? float : digits.round(value);
  };
  return { ...digits, round };
}

export const NAMED_PARTS: PartRules = {
  tags: { greatest: 65_535, oneAcrossDimensions: true },
  names: { clean: asDescription, required: true },
};

export function cellParts(overlap: boolean): Holds["parts"] {
  return (dimension, mesh) => ({
    ...NAMED_PARTS,
    overlap,
    cover: true,
    empty: dimension === topDimension(mesh),
  });
}

export function variableRules(kinds: readonly FieldKind[], rounding: Rounding): FieldRules {
  return {
    on: ["node", "cell", "particle", "global"],
    kinds,
    names: VARIABLE_NAMES,
    rounding,
    exactGlobals: true,
    accepts: ({ on }, { particles }) => on !== "particle" || particles !== undefined,
  };
}

/** A constant is a scalar, and a particle's variable a scalar or a vector. */
export const splitWideFields: FitStep = (mesh, { title, report }) => {
  const isWide = ({ on, kind }: Field) =>
    kind !== "scalar" && (on === "global" || (on === "particle" && kind !== "vector"));
  const split = (field: Field): Field[] =>
    !isWide(field)
      ? [field]
      : field.kind === "complex"
      ? complexAsPair(field).flatMap(split)
      : asScalars(field);
  const wide = mesh.fields.filter(isWide);
  if (wide.length === 0) return mesh;
  report.lose(
    "fields.split",
    wide.length,
    `to suit ${title}, wrote ${fieldLabels(wide)} component by component`,
  );
  const tuned = wide.filter(({ frequency }) => frequency);
  if (tuned.length > 0) {
    report.lose(
      "fields.frequency",
      tuned.length,
      `${title} has no place for the frequency of ${fieldLabels(tuned)}`,
    );
  }
  return { ...mesh, fields: mesh.fields.flatMap(split) };
};

export function isCellMark({ on, name }: Group, names: readonly string[]): boolean {
  return on === "cell" && names.includes(name ?? "");
}

/**
 * Whether the cells are of held types and each in exactly one part, so that fitting leaves the
 * parts as they are.
 */
export function partsAreFinal(
  mesh: Mesh,
  parts: readonly PartPlan[],
  { holds }: FitContext,
): boolean {
  const cells = parts.flatMap(({ runs }) => runs.map((run) => run.cells));
  return mesh.blocks.every(({ type }) => holds.cells.includes(type)) &&
    cells.reduce((total, set) => total + sizeOf(set), 0) === cellCount(mesh) &&
    !maskOf(cells, cellCount(mesh)).includes(0);
}

/** Only a structured part can say that a cell is blanked. */
export function blankingIsOnGrids(mesh: Mesh, parts: readonly PartPlan[]): boolean {
  const blanked = unionOf(
    marksOf(mesh, "blanked").flatMap(({ on, members }) => on === "cell" ? [members] : []),
  );
  const onGrids = parts.reduce(
    (total, { grid }) => total + (grid?.grid.iblank ? sizeOf(clipMembers(blanked, grid.cells)) : 0),
    0,
  );
  return onGrids === sizeOf(blanked);
}

/** Gives up the mesh's pieces and structured blocks, and so its blanked cells. */
export const joinAndFlatten: FitStep = (mesh, context) => {
  const { holds, report } = context;
  const marks = (mark: Group) => mark.name !== "blanked" && holds.marks?.(mark) === true;
  const joined = connect(leaveOutBlanked(mesh, { ...context, holds: { ...holds, marks } }), report);
  return {
    ...joined,
    blocks: joined.blocks.map((block) =>
      isFixed(block) && block.grid ? withNodes(block, block.nodes) : block
    ),
    groups: joined.groups.map((group) => ({
      ...group,
      extras: group.extras?.map((extra) => ({ ...extra, stale: extra.indexed })),
    })),
  };
};

/** Makes some extras the target's own, for what a related format read and this one writes too. */
export function adopting(isHeld: (extra: Extra) => boolean): FitStep {
  return (mesh, { format }) => ({
    ...mesh,
    extras: mesh.extras.map((extra) => isHeld(extra) ? { ...extra, format } : extra),
  });
}

/** For a mesh whose structured blocks stay so. */
export const keepIblankCodes: FitStep = adopting(({ name }) => name === IBLANK_CODES.name);
