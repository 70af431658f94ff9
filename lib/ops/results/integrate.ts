/** Integrals, means, fluxes and forces over groups, over time. */

import { UsageError } from "../../io/errors.ts";
import { counted, listed, quoted } from "../../io/wording.ts";
import { cellsOfDimension, topDimension } from "../../mesh/blocks.ts";
import { unionTimes } from "../../mesh/fields.ts";
import { groupLabel } from "../../mesh/groups.ts";
import { NO_MEMBERS } from "../../mesh/members.ts";
import type { Field, Group, Mesh, ScratchBuffer } from "../../mesh/model.ts";
import { checkChoices, type GroupChoice, groupMatcher } from "../core/choose_groups.ts";
import { componentNames } from "../core/field_forms.ts";
import type { Reporter } from "../core/reporter.ts";
import { CellIntegrals } from "./cell_integrals.ts";
import { type Domain, keepingLast, Timeline } from "./domain.ts";
import { isFluxPerFace, perArea } from "./face_flux.ts";
import { fieldsOf, isOnMesh, loadRows, placeOf } from "./field_values.ts";
import type { LazyTable } from "./table.ts";

export const INTEGRAL_KINDS = ["integral", "mean", "flux", "force"] as const;
type Kind = typeof INTEGRAL_KINDS[number];

/** The options of `integrate`. */
export interface IntegrateOptions {
  readonly field: string;
  /** Each group gets a row. The default is one row, `all`, for the highest cells. */
  readonly on?: GroupChoice | readonly GroupChoice[];
  /** `flux` is of a vector, and `force` of a pressure; both use the normal out of the cells. */
  readonly kind?: Kind;
}

export function integrate(mesh: Mesh, options: IntegrateOptions, reporter: Reporter): LazyTable {
  const { kind = "integral", on } = options, isDirected = kind === "flux" || kind === "force";
  const field = fieldFor(mesh, options.field, kind, reporter);
  const groups = on === undefined ? [allCells(mesh)] : groupsOf(mesh, [on].flat(), reporter);
  if (isDirected) refuseWithoutNormal(mesh, groups, kind);
  const isSum = kind === "flux" && isFluxPerFace(field);
  if (!isSum && isFluxPerFace(field)) {
    const message = `${quoted(field.name)} is already a flux through each face, and was ` +
      'weighted by area again; "kind": "flux" adds it up';
    reporter.note("fields.weighted", 1, message);
  }
  const timeline = new Timeline(mesh), times = unionTimes([timeline.times, field.times]);
  const said = new Set<string>();
  const sayOnce: Reporter["note"] = (code, count, message) => {
    if (!said.has(code)) reporter.note(code, count, message);
    said.add(code);
  };
  const integralsIn = keepingLast((domain: Domain) =>
    groups.map((group) => {
      const own = on === undefined ? allCells(domain.mesh) : groupIn(domain.mesh, group);
      const cells = domain.topology.counted(own?.members ?? NO_MEMBERS);
      return new CellIntegrals(domain, cells, placeOf(field), isDirected && !isSum);
    })
  );
  const values = valueColumns(field, kind), width = 1 + values.length, scratch: ScratchBuffer = {};
  const labels = groups.map(groupLabel);
  return {
    numberColumns: ["measure", ...values],
    groups: labels,
    times: times.length > 0 ? times : [0],
    async load(step) {
      const domain = await timeline.at(times[step]), integrals = integralsIn(domain);
      const stored = await loadRows(domain, field, times[step], scratch);
      const rows = isSum ? perArea(domain, stored) : stored;
      const totals = integrals.map((one) => one.total(rows, field.components));
      const table = new Float64Array(width * groups.length);
      totals.forEach(({ measure, missing, sums }, row) => {
        table.set([measure, ...isSum ? sums : resultOf(kind, sums, measure)], row * width);
        if (missing === integrals[row].cells.length) {
          table.fill(NaN, row * width + 1, (row + 1) * width);
        }
      });
      const say = (code: string, counts: number[], text: (cells: string) => string): void => {
        const count = counts.reduce((sum, one) => sum + one, 0);
        const names = listed(labels.filter((_, i) => counts[i] > 0).map((name) => quoted(name)));
        if (count > 0) sayOnce(code, count, text(`${counted(count, "cell")} of ${names}`));
      };
      say(
        "fields.undefined",
        totals.map(({ missing }) => missing),
        (cells) =>
          `${quoted(field.name)} has no value on ${cells}, which the measure leaves out too`,
      );
      say(
        "cells.winding",
        integrals.map(({ unattached }) => unattached),
        (cells) => `the normal follows the winding on ${cells}, with no cell to point out of`,
      );
      return table;
    },
  };
}

function resultOf(kind: Kind, sums: Float64Array, measure: number): Iterable<number> {
  if (kind === "flux") return [sums[0] + sums[4] + (sums[8] ?? 0)];
  return kind === "mean" ? sums.map((sum) => sum / measure) : sums;
}

/** A vector has three columns, in two dimensions too. */
function valueColumns(field: Field, kind: Kind): string[] {
  if (kind === "flux") return ["value"];
  const isVector = kind === "force" || field.kind === "vector";
  return componentNames({ ...isVector ? { kind: "vector", components: 3 } : field, name: "value" });
}

function fieldFor(mesh: Mesh, name: string, kind: Kind, reporter: Reporter): Field {
  const matches = fieldsOf(mesh, name);
  const exact = matches.filter((field) => field.name === name);
  const namesakes = (exact.length > 0 ? exact : matches).filter(isOnMesh);
  const field = namesakes.find(({ on }) => on === "cell") ?? namesakes[0];
  if (!field) {
    throw new UsageError(`${quoted(name)} is not on nodes or cells, so it has no integral`);
  }
  if (namesakes.some((other) => other.name !== field.name)) {
    const names = listed(namesakes.map((other) => other.name));
    throw new UsageError(`integrate takes one field, but ${quoted(name)} stands for ${names}`);
  }
  if (namesakes.length > 1) {
    const message = `of the fields named ${quoted(field.name)}, the one on ${field.on}s was used`;
    reporter.note("fields.chosen", 1, message);
  }
  const { components } = field,
    has = `${quoted(field.name)} has ${counted(components, "component")}`;
  const isVector = field.kind === "vector" ||
    (field.kind === "plain" && (components === 3 || components === mesh.dimension));
  if (kind === "flux" && !isVector && !isFluxPerFace(field)) {
    throw new UsageError(`a flux is of a vector, but ${has}`);
  }
  if (kind === "force" && components > 1) {
    throw new UsageError(`a force is of a pressure, but ${has}`);
  }
  return field;
}

function allCells(mesh: Mesh): Group {
  const dimension = topDimension(mesh), members = cellsOfDimension(mesh, dimension);
  return { name: "all", role: "part", on: "cell", dimension, members };
}

function groupsOf(mesh: Mesh, choices: readonly GroupChoice[], reporter: Reporter): Group[] {
  checkChoices(mesh, choices, reporter);
  const matching = groupMatcher(mesh);
  const groups = choices.flatMap((choice) => {
    const sized = matching(choice).filter(({ dimension }) => dimension > 0);
    if (sized.length > 0) return sized;
    throw new UsageError(`${quoted(String(choice))} has only nodes, so nothing to integrate over`);
  });
  return [...new Set(groups)];
}

/** The group as another frame has it. */
function groupIn({ groups }: Mesh, group: Group): Group | undefined {
  return groups.includes(group)
    ? group
    : groups.find((other) =>
      other.role === group.role && other.dimension === group.dimension &&
      groupLabel(other) === groupLabel(group)
    );
}

function refuseWithoutNormal(mesh: Mesh, groups: readonly Group[], kind: Kind): void {
  const top = topDimension(mesh);
  const hasNormal = ({ dimension }: Group): boolean =>
    dimension === mesh.dimension - 1 || (dimension === 1 && top === 2);
  const solid = groups.find((group) => !hasNormal(group));
  if (!solid) return;
  const boundaries = mesh.groups.filter((group) => group.role === "part" && hasNormal(group));
  const choices = boundaries.length > 0
    ? `the boundaries are ${listed(boundaries.map(groupLabel), 40)}`
    : 'the step "tag" makes one';
  throw new UsageError(
    `a ${kind} needs a boundary as "on", and ${quoted(groupLabel(solid))} is none; ${choices}`,
  );
}
