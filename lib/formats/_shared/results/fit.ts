/** Fits time series to a results file, which has one list of times for all that it names. */

import { fieldLabels } from "../../../codec/fit/fields.ts";
import type { FitStep } from "../../../codec/holds.ts";
import { allTimes, stepAt } from "../../../mesh/fields.ts";
import type { Series } from "../../../mesh/model.ts";

/** Gives each series a step at every time. A lone step at time 0 is one that has no time. */
export const onCommonTimes: FitStep = (mesh, { title, report }) => {
  const all = allTimes({ ...mesh, particles: undefined });
  const times = all.length === 1 && all[0] === 0 ? [] : all;
  const resampled = <T, S extends Series<T>>(series: S & Series<T>): S => ({
    ...series,
    times,
    load: (step: number) => series.load(stepAt(series, times[step] ?? 0)),
  });
  const sparse = mesh.fields.filter((field) => field.times.length < times.length);
  if (sparse.length > 0) {
    report.note(
      "fields.repeated",
      sparse.length,
      `${title} has one list of times, so each step has the values then in force of ` +
        fieldLabels(sparse),
    );
  }
  return {
    ...mesh,
    fields: mesh.fields.map(resampled),
    motion: mesh.motion && resampled(mesh.motion),
  };
};
