/** Every zone has every variable at every time, and Tecplot reads only finite numbers. */

import { fieldLabels } from "../../../codec/fit/fields.ts";
import type { FitStep } from "../../../codec/holds.ts";
import { counted, listed, quoted } from "../../../io/wording.ts";
import { allTimes, denseValues, mapSeries, placeCount, stepAt } from "../../../mesh/fields.ts";
import { firstNotFinite } from "../../../mesh/geometry/measure.ts";
import { forEachMember, sizeOf } from "../../../mesh/members.ts";
import type { Field, Members, Values } from "../../../mesh/model.ts";
import { nodeFinder, planZones } from "./plan.ts";

export const repeatAtAllTimes: FitStep = (mesh, { title, report }) => {
  const times = allTimes(mesh);
  const sparse = mesh.fields.filter((field) => field.times.length < times.length);
  if (sparse.length === 0) return mesh;
  const message = `${title} has all variables at each time, so steps of these were repeated: `;
  report.note("fields.repeated", sparse.length, message + fieldLabels(sparse));
  const repeated = (field: Field): Field => ({
    ...field,
    times,
    load: (step, scratch) => field.load(stepAt(field, times[step]), scratch),
  });
  return { ...mesh, fields: mesh.fields.map((one) => sparse.includes(one) ? repeated(one) : one) };
};

function describeFilled(total: number, names: string[]): string {
  return `Tecplot takes only finite numbers, so ${counted(total, "undefined or infinite value")} ` +
    `of ${listed(names.map((name) => quoted(name)))} became 0`;
}

/** A variable may be undefined in a whole zone, and not in a part of one. */
export const fillUndefined: FitStep = (mesh, { report }) => {
  let places: Record<string, Members[]> | undefined;
  const placesOn = (on: Field["on"]): Members[] => {
    const zones = places ? [] : planZones(mesh);
    places ??= { cell: zones.map(({ part }) => part.members), node: zones.map(nodeFinder(mesh)) };
    return places[on];
  };
  const fill = (field: Field) => (values: Values, step: number): Values => {
    const size = placeCount(mesh, field);
    if (values.data.length === size && firstNotFinite(values.data) < 0) return values;
    const dense = denseValues(values, 1, size);
    const patchy = placesOn(field.on).filter((zone) => isPatchy(dense, zone));
    if (patchy.length === 0) return values;
    const data = dense.slice();
    let count = 0;
    // Zones have nodes in common, so a node that is filled in one would leave another patchy.
    for (const zone of field.on === "node" ? [{ start: 0, end: size }] : patchy) {
      forEachMember(zone, (index) => {
        if (Number.isFinite(data[index])) return;
        data[index] = 0;
        count++;
      });
    }
    report.loseLazily("fields.undefined", { name: field.name, step, count }, describeFilled);
    return { data };
  };
  return { ...mesh, fields: mesh.fields.map((field) => mapSeries(field, fill(field))) };
};

function isPatchy(data: Float64Array, zone: Members): boolean {
  let [finite, missing] = [0, 0];
  forEachMember(zone, (index) => {
    if (Number.isFinite(data[index])) finite++;
    else if (Number.isNaN(data[index])) missing++;
  });
  return finite < sizeOf(zone) && missing < sizeOf(zone);
}
