/** Scales the fields that are known to be lengths, and names those that might be. */

import { listed, quoted } from "../../io/wording.ts";
import { mapSeries } from "../../mesh/fields.ts";
import type { Field, Mesh, Values } from "../../mesh/model.ts";
import type { Reporter } from "../core/reporter.ts";

/** `factors` has one for each axis. Where they differ, a length has no factor of its own. */
export function scaleFields(mesh: Mesh, factors: readonly number[], reporter: Reporter): Mesh {
  const sizes = factors.slice(0, mesh.dimension).map(Math.abs);
  if (sizes.every((size) => size === 1)) return mesh;
  const isEven = sizes.every((size) => size === sizes[0]);
  const follows = ({ isLength }: Field): boolean => isEven && isLength === true;
  const unscaled = mesh.fields.filter((field) => !follows(field) && !field.integer);
  if (unscaled.length > 0) {
    const message = "these fields were not scaled with the mesh, so a length or a metric among " +
      `them keeps its old unit: ${listed(unscaled.map(({ name }) => quoted(name)))}`;
    reporter.note("fields.unscaled", unscaled.length, message);
  }
  const scale = ({ data, at }: Values): Values => ({ data: data.map((x) => x * sizes[0]), at });
  return {
    ...mesh,
    fields: mesh.fields.map((field) => follows(field) ? mapSeries(field, scale) : field),
  };
}
