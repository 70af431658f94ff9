/** Fits fields to a restart file, whose columns SU2 takes by position. */

import { fieldLabels } from "../../../codec/fit/fields.ts";
import type { FitStep, Holds } from "../../../codec/holds.ts";
import { withinBytes } from "../../../codec/names.ts";
import { MeshpipeError } from "../../../io/errors.ts";
import { counted, listed } from "../../../io/wording.ts";
import { nodeCount } from "../../../mesh/blocks.ts";
import { denseValues, mapSeries, pickComponents } from "../../../mesh/fields.ts";
import type { Field, Values } from "../../../mesh/model.ts";
import { NAME_BYTES } from "./layout.ts";

const TURBULENCE = ["Nu_Tilde", "Turb_Kin_Energy", "Omega"];

/** The unknowns of the compressible and the incompressible solver. The first two tell which. */
const SOLUTIONS = [
  ["Density", "Momentum", "Energy", ...TURBULENCE],
  ["Pressure", "Velocity", "Enthalpy", ...TURBULENCE],
];

/** How the restart files of the other solvers begin. */
const OTHER_STARTS = /^(?:Density_0|Displacement|Temperature|Adjoint_|Conservative_1)/;

/** It must leave room for `_x`, and start with nothing that a spreadsheet would run. */
function cleanName(name: string): string {
  return withinBytes(name.replace(/[\s",\p{Cc}]|^[=+@-]/gu, "_"), NAME_BYTES - 3) || "_";
}

const requireFields: FitStep = (mesh) => {
  if (mesh.fields.some(({ on }) => on === "node")) return mesh;
  const advice = mesh.fields.length > 0 ? "; the step average brings those on cells there" : "";
  throw new MeshpipeError(`a restart file needs fields on nodes, and the mesh has none${advice}`);
};

const solutionFirst: FitStep = (mesh, { warn, report }) => {
  const find = (name: string): Field[] => mesh.fields.filter((field) => field.name === name);
  const solution = SOLUTIONS.find((names) => names.slice(0, 2).every((name) => find(name).length));
  const first = solution?.flatMap(find) ?? [];
  if (!solution && !OTHER_STARTS.test(mesh.fields[0].name)) {
    warn(
      "SU2 takes its unknowns by position, such as Density, Momentum, Energy or Pressure, " +
        `Velocity, and this restart file has ${fieldLabels(mesh.fields)}`,
    );
  }
  // In SU2's own order, a field such as Temperature may be an unknown or only derived from them.
  if (first.slice(0, 2).every((field, i) => field === mesh.fields[i])) return mesh;
  const message = `SU2 takes its unknowns by position, so these went first: ${fieldLabels(first)}`;
  report.note("fields.reordered", first.length, message);
  return { ...mesh, fields: [...new Set([...first, ...mesh.fields])] };
};

function describeUndefined(total: number, names: string[]): string {
  return `SU2 needs a value at each node, so 0 stands for ${counted(total, "undefined one")} of ${
    listed(names)
  }`;
}

function describeFlattened(total: number, names: string[]): string {
  return `SU2 has no z in 2D, and it was not 0 at ${counted(total, "node")} of ${listed(names)}`;
}

const fitValues: FitStep = (mesh, { report }) => {
  const fitted = (field: Field): Field => {
    const { name, kind } = field;
    const components = kind === "vector" ? mesh.dimension : 1;
    return mapSeries({ ...field, components }, (values: Values, step) => {
      const dense = denseValues(values, field.components, nodeCount(mesh));
      let [missing, offPlane] = [0, 0];
      const defined = dense.map((value, i) => {
        if (i % field.components >= components) offPlane += value ? 1 : 0;
        else missing += Number.isNaN(value) ? 1 : 0;
        return Number.isNaN(value) ? 0 : value;
      });
      if (missing > 0) {
        report.loseLazily("fields.undefined", { name, step, count: missing }, describeUndefined);
      }
      if (offPlane > 0) {
        report.loseLazily("fields.flattened", { name, step, count: offPlane }, describeFlattened);
      }
      const isWider = field.components > components;
      return { data: isWider ? pickComponents(defined, field.components, [0, 1]) : defined };
    });
  };
  return { ...mesh, fields: mesh.fields.map(fitted) };
};

export function withRestartFile(holds: Holds): Holds {
  return {
    ...holds,
    fields: {
      on: ["node"],
      kinds: ["scalar", "vector"],
      names: { clean: cleanName, unique: true },
    },
    last: [requireFields, solutionFirst, fitValues],
  };
}
