/** Checks a mesh, and tells what a format would lose of it without writing anything. */

import { fitMesh } from "../codec/fit/mod.ts";
import type { Format } from "../codec/format.ts";
import type { FitContext } from "../codec/holds.ts";
import type { GivenSettings } from "../codec/options.ts";
import { type Finding, Report } from "../codec/report.ts";
import { formatBySuffix, formatNamed } from "../codec/sniff.ts";
import { checkLimits, type QualityLimits } from "../inspect/check/limits.ts";
import { type Checked, checkMesh } from "../inspect/check/mod.ts";
import { Spotter } from "../inspect/spots.ts";
import { MeshpipeError } from "../io/errors.ts";
import type { Mesh } from "../mesh/model.ts";
import { loadAll } from "./load_all.ts";
import { fitContextOf, planAmong, type WritePlan } from "./write_plan.ts";

export interface CheckOptions {
  /** A format's name or a suffix, such as `su2` or `.b4.ugrid`: adds its solver's tests, and its losses. */
  readonly for?: string;
  /** The options of that format's writer. */
  readonly set?: GivenSettings;
  /** What lies past one of these is a fault. */
  readonly limit?: QualityLimits;
}

/** What writing the mesh in a format would lose, and what else it would change. */
export interface Forecast {
  readonly format: string;
  readonly losses: readonly Finding[];
  readonly notes: readonly Finding[];
}

export interface CheckResult extends Checked {
  readonly for?: Forecast;
}

/** The write that `for` asks about. It throws on a format or an option that does not exist. */
export function planForecast(
  formats: readonly Format[],
  { for: wanted, set }: CheckOptions,
): WritePlan | undefined {
  if (wanted === undefined) return undefined;
  const files = { isFolder: () => false };
  const isName = formats.some(({ name }) => name === wanted);
  const fileName = `mesh.${wanted.replace(/^\./, "")}`;
  if (!isName && formatBySuffix(formats, fileName)) {
    return planAmong(formats, files, fileName, { set });
  }
  const { name, extensions } = formatNamed(formats, wanted);
  return planAmong(formats, files, `mesh${extensions[0] ?? ""}`, { to: name, set });
}

/**
 * Finds what a solver would refuse, and what it might: inverted, degenerate and duplicate cells,
 * faces that do not fit, an untagged boundary, loose nodes. Pieces are joined first.
 *
 * @example
 * ```ts
 * import { check, createMesh } from "../../mod.ts";
 *
 * const insideOut = createMesh({
 *   nodes: { xyz: new Float64Array([0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1]) },
 *   blocks: [{ type: "tetra4", count: 1, nodes: new Int32Array([0, 2, 1, 3]) }],
 * });
 * const { ok, faults } = await check(insideOut, { for: "ugrid" });
 * console.log(ok, faults[0].message); // false "1 inverted cell"
 * ```
 */
export async function check(mesh: Mesh, options: CheckOptions = {}): Promise<CheckResult> {
  const plan = options.for === undefined
    ? undefined
    : planForecast((await import("../formats/all.ts")).FORMATS, options);
  checkLimits(options.limit ?? {});
  const checked = await checkMesh(mesh, options.limit, plan?.holds.finiteVolume);
  if (!plan) return checked;
  const [faults, warnings] = [[...checked.faults], [...checked.warnings]];
  const foreseen = await forecast(mesh, plan, ({ code, isFault, message, mesh, cells }) => {
    const examples = new Spotter(mesh).examples("cell", cells);
    if (cells.length > 0) {
      (isFault ? faults : warnings).push({ code, count: cells.length, message, examples });
    }
  });
  return { ...checked, ok: faults.length === 0, faults, warnings, for: foreseen };
}

async function forecast(
  mesh: Mesh,
  plan: WritePlan,
  verdict: FitContext["verdict"],
): Promise<Forecast> {
  const report = new Report();
  let fitted: Mesh | undefined;
  try {
    const warn = (text: string): void => report.note("format.warning", 1, text);
    fitted = await fitMesh(mesh, { ...fitContextOf(plan, report, warn), verdict });
  } catch (error) {
    if (!(error instanceof MeshpipeError) || error.constructor !== MeshpipeError) throw error;
    report.lose("cells.refused", 1, `it would not be written: ${error.message}`);
  }
  // What is lost of values shows only as they are loaded.
  if (fitted) await loadAll(fitted);
  return { format: plan.format.name, losses: report.losses, notes: report.notes };
}
