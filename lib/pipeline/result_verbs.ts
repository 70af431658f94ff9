/** The verbs that work on results, as scripts call them. See `verbs.ts`. */

import { UsageError } from "../io/errors.ts";
import type { Mesh } from "../mesh/model.ts";
import { consoleReporter, type Reporter } from "../ops/core/reporter.ts";
import { average as averageUnchecked, type AverageOptions } from "../ops/results/average.ts";
import { integrate as integrateLazily, type IntegrateOptions } from "../ops/results/integrate.ts";
import {
  interpolate as interpolateUnchecked,
  type InterpolateOptions,
} from "../ops/results/interpolate.ts";
import { probe as probeLazily, type ProbeOptions } from "../ops/results/probe.ts";
import { type Table, wholeTable } from "../ops/results/table.ts";
import type { Step, StepContext } from "./step.ts";
import { averageStep } from "./steps/average.ts";
import { integralChart, integrateStep, type IntegrateStepOptions } from "./steps/integrate.ts";
import { interpolateStep } from "./steps/interpolate.ts";
import { checkPlaces, probeChart, probeStep, type ProbeStepOptions } from "./steps/probe.ts";
import { checkTableFiles, TABLE_FILES, writeTable } from "./table_files.ts";
import { isMesh, shown } from "./value_types.ts";
import { checked } from "./verbs.ts";

/** A function returns its table, so it needs no path. */
const INTEGRATE: Step = { ...integrateStep, check: undefined };
const PROBE: Step = { ...probeStep, check: checkPlaces };

/**
 * A field's integral, mean, flux or force on each group, at each time.
 *
 * @example
 * ```ts
 * import { integrate, read } from "../../mod.ts";
 *
 * const flow = await read("docs/examples/duct_flow.msh");
 * const { columns, rows } = await integrate(flow, { field: "U", on: "*let", kind: "flux" });
 * ```
 */
export async function integrate(
  mesh: Mesh,
  options: IntegrateOptions,
  reporter: Reporter = consoleReporter(),
): Promise<Table> {
  const own = checked(INTEGRATE, options, ...Object.keys(TABLE_FILES));
  return await wholeTable(integrateLazily(mesh, own, reporter));
}

/**
 * The fields' values at points or along a line, at each time. They are NaN outside the mesh.
 *
 * @example
 * ```ts
 * import { probe, read } from "../../mod.ts";
 *
 * const flow = await read("docs/examples/duct_flow.msh");
 * const { columns, rows } = await probe(flow, { points: [[1.5, 0.5, 0.5]], fields: "p" });
 * ```
 */
export async function probe(
  mesh: Mesh,
  options: ProbeOptions,
  reporter: Reporter = consoleReporter(),
): Promise<Table> {
  const own = checked(PROBE, options, ...Object.keys(TABLE_FILES));
  return await wholeTable(probeLazily(mesh, own, reporter));
}

/**
 * Gives a mesh the fields of another. Each step is worked out when it is loaded.
 *
 * @example
 * ```ts
 * import { interpolate, read } from "../../mod.ts";
 *
 * const source = await read("docs/examples/duct_flow.msh");
 * interpolate(await read("docs/examples/duct.neu"), { source, outside: "error" });
 * ```
 */
export function interpolate(
  mesh: Mesh,
  options: InterpolateOptions,
  reporter: Reporter = consoleReporter(),
): Mesh {
  const { source, ...others } = options ?? {};
  if (!isMesh(source)) throw new UsageError(`"source" takes a mesh, not ${shown(source)}`);
  const own = checked(interpolateStep, others, "source");
  return interpolateUnchecked(mesh, { ...own, source }, reporter);
}

/**
 * Moves fields to the nodes or to the cells.
 *
 * @example
 * ```ts
 * import { average, read } from "../../mod.ts";
 *
 * average(await read("docs/examples/duct_flow.msh"), { to: "cell", fields: "p" });
 * ```
 */
export function average(
  mesh: Mesh,
  options: AverageOptions,
  reporter: Reporter = consoleReporter(),
): Mesh {
  return averageUnchecked(mesh, checked(averageStep, options), reporter);
}

/** The verbs on results in `tools`. A table with a `path` or a `chart` is also an output of the run. */
export interface ResultTools {
  integrate(mesh: Mesh, options: IntegrateStepOptions): Promise<Table>;
  probe(mesh: Mesh, options: ProbeStepOptions): Promise<Table>;
  /** The source is a mesh, or the name that `as` gave one. */
  interpolate(
    mesh: Mesh,
    options: Omit<InterpolateOptions, "source"> & { readonly source: Mesh | string },
  ): Mesh;
  average(mesh: Mesh, options: AverageOptions): Mesh;
}

export function resultTools(context: StepContext): ResultTools {
  const { report, named } = context;
  return {
    async integrate(mesh, given) {
      const options = checked(INTEGRATE, given);
      checkTableFiles(options, false);
      const table = integrateLazily(mesh, options, report);
      return await writeTable(
        context,
        table,
        { ...options, ...integralChart(options) },
        wholeTable,
      );
    },
    async probe(mesh, given) {
      const options = checked(PROBE, given);
      checkTableFiles(options, false);
      const table = probeLazily(mesh, options, report);
      return await writeTable(context, table, { ...options, ...probeChart(options) }, wholeTable);
    },
    interpolate(mesh, options) {
      const source = typeof options?.source === "string" ? named(options.source) : options?.source;
      return interpolate(mesh, { ...options, source }, report);
    },
    average: (mesh, options) => average(mesh, options, report),
  };
}
