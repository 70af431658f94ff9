/** Checks a mesh, and tells what a format would lose of it without writing anything. */

import { fitMesh } from "../codec/fit/mod.ts";
import type { Format } from "../codec/format.ts";
import type { GivenSettings } from "../codec/options.ts";
import { type Finding, Report } from "../codec/report.ts";
import { formatBySuffix, formatNamed } from "../codec/sniff.ts";
import { loadAllFormats } from "../formats/mod.ts";
import { type Checked, checkMesh } from "../inspect/check/mod.ts";
import { MeshpipeError } from "../io/errors.ts";
import type { Mesh } from "../mesh/model.ts";
import { loadAll } from "./load_all.ts";
import { fitContextOf, planAmong, type WritePlan } from "./write_plan.ts";

export interface CheckOptions {
  /** A format's name or a suffix, such as `su2` or `.b4.ugrid`: adds what it would lose. */
  readonly for?: string;
  /** The options of that format's writer. */
  readonly set?: GivenSettings;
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
    : planForecast(await loadAllFormats(), options);
  const checked = await checkMesh(mesh);
  return plan ? { ...checked, for: await forecast(mesh, plan) } : checked;
}

async function forecast(mesh: Mesh, plan: WritePlan): Promise<Forecast> {
  const report = new Report();
  let fitted: Mesh | undefined;
  try {
    const warn = (text: string): void => report.note("format.warning", 1, text);
    fitted = await fitMesh(mesh, fitContextOf(plan, report, warn));
  } catch (error) {
    if (!(error instanceof MeshpipeError) || error.constructor !== MeshpipeError) throw error;
    report.lose("cells.refused", 1, `it would not be written: ${error.message}`);
  }
  // What is lost of values shows only as they are loaded.
  if (fitted) await loadAll(fitted);
  return { format: plan.format.name, losses: report.losses, notes: report.notes };
}
