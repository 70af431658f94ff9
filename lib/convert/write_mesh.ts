/** Fits a mesh, writes it with its name table, and holds the losses against `strict`. */

import { tableEntries } from "../codec/fit/frame_names.ts";
import { fitMesh } from "../codec/fit/mod.ts";
import { nameTableName, nameTableText } from "../codec/name_table.ts";
import { byGravity, type Finding, Report } from "../codec/report.ts";
import { MeshpipeError } from "../io/errors.ts";
import { type Sink, writeText } from "../io/sink.ts";
import { counted } from "../io/wording.ts";
import type { Mesh } from "../mesh/model.ts";
import { fitContextOf, type WritePlan } from "./write_plan.ts";

export interface WarningOptions {
  /** Hears of a companion that was left out, and the like. The default is `console.warn`. */
  readonly onWarning?: (message: string) => void;
}

/** A loss or a note, with the output that it concerns. */
export interface OutputFinding extends Finding {
  readonly output: string;
}

export interface Findings {
  readonly losses: readonly OutputFinding[];
  readonly notes: readonly OutputFinding[];
}

/** What a write lost, what else it changed, and the files that it made. */
export interface WriteResult extends Findings {
  readonly files: readonly string[];
}

/**
 * A write that `strict` refused. Nothing was written.
 *
 * @example
 * ```ts
 * import { LossError } from "../../mod.ts";
 *
 * function explain(error: unknown): string[] {
 *   return error instanceof LossError ? error.losses.map((loss) => loss.message) : [];
 * }
 * ```
 */
export class LossError extends MeshpipeError implements Findings {
  override name = "LossError";

  constructor(
    message: string,
    readonly losses: Findings["losses"],
    readonly notes: Findings["notes"],
  ) {
    super(message);
  }
}

/** `earlier` has the reports of the steps that made the mesh; their losses count as its own. */
export async function writeMesh(
  mesh: Mesh,
  plan: WritePlan,
  open: () => Sink,
  earlier: readonly Report[],
  warn: (message: string) => void,
): Promise<{ fitted: Mesh; report: Report; findings(): Findings }> {
  const report = new Report();
  const fitted = await namingOutput(plan.name, fitMesh(mesh, fitContextOf(plan, report, warn)));
  const all = (kind: keyof Findings): OutputFinding[] =>
    [...earlier, report].flatMap((one) => one[kind]).map((one) => ({ output: plan.name, ...one }));
  const findings = (): Findings => ({ losses: byGravity(all("losses")), notes: all("notes") });
  // With nothing lazy, all losses are known before a byte is written.
  if (fitted.fields.length === 0 && !fitted.motion && !fitted.frames) {
    refuseLosses(plan, findings());
  }
  const sink = open();
  await plan.format.write(fitted, sink, { ...plan.target, report });
  if (!plan.holds.keepsMesh) await writeNameTable(fitted, plan, sink);
  refuseLosses(plan, findings());
  return { fitted, report, findings };
}

async function writeNameTable(
  mesh: Mesh,
  { holds, target }: WritePlan,
  sink: Sink,
): Promise<void> {
  const entries = tableEntries(mesh, holds);
  if (entries.length > 0 && sink.sibling) {
    await writeText(sink.sibling(nameTableName(target.fileName)), nameTableText(entries));
  }
}

/** `fit` does not know the output, so its refusals get the name here. */
async function namingOutput(name: string, fitting: Promise<Mesh>): Promise<Mesh> {
  try {
    return await fitting;
  } catch (error) {
    if (error instanceof MeshpipeError && error.constructor === MeshpipeError) {
      error.message = `cannot write ${name}: ${error.message}`;
    }
    throw error;
  }
}

export function refuseLosses(
  { name, options }: Pick<WritePlan, "name" | "options">,
  { losses, notes }: Findings,
): void {
  const refused = losses.filter(({ code }) =>
    !options.allow?.some((prefix) => code.startsWith(prefix))
  );
  if (!options.strict || refused.length === 0) return;
  const codes = [...new Set(refused.map(({ code }) => code))].join(", ");
  const lossCount = counted(refused.length, "loss", "losses");
  const message =
    `nothing was written: ${name} would have ${lossCount} (${codes}); --allow CODE accepts one`;
  throw new LossError(message, losses, notes);
}
