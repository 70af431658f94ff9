/** Runs a plan's steps within one job, and records what each did. */

import { byGravity, type Finding, Report } from "../codec/report.ts";
import type { Job } from "../convert/job.ts";
import { filesLabel, inputLabel, meshLabel } from "../convert/labels.ts";
import { unreadIn } from "../convert/unread.ts";
import {
  type Findings,
  LossError,
  type OutputFinding,
  refuseLosses,
} from "../convert/write_mesh.ts";
import { planWrite, type WriteOptions } from "../convert/write_plan.ts";
import { MeshpipeError } from "../io/errors.ts";
import { cellCount, nodeCount } from "../mesh/blocks.ts";
import { createMesh, type Mesh } from "../mesh/model.ts";
import type { LossCode } from "../ops/core/reporter.ts";
import type { Plan, PlannedStep } from "./plan.ts";
import type { StepContext } from "./step.ts";

/** What applies to every write of a run, beside its own options. */
export type Strictness = Pick<WriteOptions, "strict" | "allow">;

/** What one step did. */
export interface StepResult {
  /** From 1. */
  readonly step: number;
  readonly verb: string;
  /** The files that it read or wrote, and the size of its mesh, for a person. */
  readonly summary: string;
  /** Absent if the step failed. Boundary faces count as cells. */
  readonly nodes?: number;
  readonly cells?: number;
  /** Fields are loaded as they are written, so their time is the write's. */
  readonly seconds: number;
  readonly losses: readonly Finding[];
  readonly notes: readonly Finding[];
  /** Whatever else it had to say. */
  readonly lines: readonly string[];
}

/** What a pipeline did. A step's loss is listed for each output that it reached. */
export interface RunResult extends Findings {
  readonly steps: readonly StepResult[];
  readonly files: readonly string[];
}

/** A mesh with the reports of all the steps that made it. */
interface Made {
  readonly mesh: Mesh;
  readonly reports: readonly Report[];
}

/** A step while it runs. Its reports are read only at the end, when lazy losses have come in. */
interface Entry {
  readonly planned: PlannedStep;
  readonly reports: Report[];
  /** What fitting found, where the step wrote. */
  readonly fitted: { losses: Finding[]; notes: Finding[] };
  /** What its readers passed over. */
  readonly unread: Finding[];
  readonly files: string[];
  readonly lines: string[];
  size?: { nodes: number; cells: number; label: string };
  seconds: number;
}

const KINDS = ["losses", "notes"] as const;
type Kind = typeof KINDS[number];

export class Run {
  readonly #entries: Entry[] = [];
  readonly #named = new Map<string, Made>();
  readonly #written: Findings[] = [];
  /** The reports already listed under some output. */
  readonly #delivered = new Set<Report>();
  #files: string[] = [];

  constructor(readonly plan: Plan, readonly strictness: Strictness = {}) {}

  async perform(job: Job): Promise<void> {
    let last: Made = { mesh: createMesh({ nodes: { xyz: new Float64Array(0) } }), reports: [] };
    for (const planned of this.plan.steps) {
      const { from, as, isOff } = planned;
      if (from !== undefined) last = this.#take(from);
      if (!isOff) last = await this.#step(job, planned, last);
      if (as !== undefined) this.#named.set(as, last);
    }
    // Unread input that no write has reported is a loss of the step that read it.
    for (const { reports, unread } of this.#entries) {
      const report = new Report();
      for (const { code, count, message } of job.markReported(unread)) {
        report.lose(code as LossCode, count, message);
      }
      reports.push(report);
    }
    refuseLosses({ name: "the pipeline", options: this.strictness }, this.#undelivered());
    this.#files = job.staging.files.map(({ name }) => name);
  }

  /** As far as the run got. */
  get result(): RunResult {
    const all = [...this.#written, this.#undelivered()];
    return {
      losses: byGravity(all.flatMap(({ losses }) => losses)),
      notes: all.flatMap(({ notes }) => notes),
      steps: this.#entries.map(resultOf),
      files: this.#files,
    };
  }

  #take(name: string): Made {
    const made = this.#named.get(name);
    if (made) return made;
    throw new MeshpipeError(`no earlier step's mesh is named "${name}"`);
  }

  async #step(job: Job, planned: PlannedStep, input: Made): Promise<Made> {
    const { step, options, place } = planned;
    const entry: Entry = {
      planned,
      reports: [new Report()],
      fitted: { losses: [], notes: [] },
      unread: [],
      files: [],
      lines: [],
      seconds: 0,
    };
    this.#entries.push(entry);
    const earlier = new Set(step.standsAlone ? [] : input.reports);
    const start = performance.now();
    try {
      const mesh = await step.run(this.#context(job, entry, input.mesh, earlier), options);
      entry.size ??= sizeOf(mesh);
      return { mesh, reports: [...earlier, ...entry.reports] };
    } catch (error) {
      if (error instanceof MeshpipeError) error.message = `${place}: ${error.message}`;
      throw error;
    } finally {
      entry.seconds = Math.round(performance.now() - start) / 1000;
    }
  }

  #context(job: Job, entry: Entry, mesh: Mesh, earlier: Set<Report>): StepContext {
    return {
      mesh,
      job,
      report: entry.reports[0],
      vars: this.plan.vars,
      say: (line) => void entry.lines.push(String(line)),
      named: (name) => {
        const made = this.#take(name);
        for (const report of made.reports) earlier.add(report);
        return made.mesh;
      },
      read: async (path, options) => {
        const reading = await job.read(path, options);
        entry.reports.push(reading.report);
        entry.unread.push(...unreadIn(reading.mesh));
        entry.files.push(inputLabel(reading));
        return reading.mesh;
      },
      write: async (output, path, options = {}) => {
        const { strict, allow = [] } = this.strictness;
        const plan = await planWrite(job.files, path, {
          ...options,
          strict: strict || options.strict,
          allow: [...allow, ...options.allow ?? []],
        });
        const reports = [...earlier, ...entry.reports];
        try {
          const written = await job.write(output, plan, reports);
          this.#deliver(entry, reports, written);
          entry.files.push(filesLabel(written.files));
          if (entry.planned.step.name === "write") entry.size = sizeOf(written.mesh);
        } catch (error) {
          if (error instanceof LossError) this.#deliver(entry, reports, error);
          throw error;
        }
      },
    };
  }

  #deliver(entry: Entry, reports: readonly Report[], { losses, notes }: Findings): void {
    const found = { losses, notes };
    this.#written.push(found);
    for (const report of reports) this.#delivered.add(report);
    for (const kind of KINDS) {
      const inherited = new Set(reports.flatMap((one) => one[kind]).map(({ message }) => message));
      for (const { code, count, message } of found[kind]) {
        if (!inherited.has(message)) entry.fitted[kind].push({ code, count, message });
      }
    }
  }

  /** The findings of steps whose mesh no output got, each under the step's own name. */
  #undelivered(): Findings {
    const [losses, notes] = KINDS.map((kind) =>
      this.#entries.flatMap(({ planned, reports }) =>
        reports.filter((report) => !this.#delivered.has(report)).flatMap((report) => report[kind])
          .map((found): OutputFinding => ({ output: `step ${planned.number}`, ...found }))
      )
    );
    return { losses, notes };
  }
}

function sizeOf(mesh: Mesh): Entry["size"] {
  return { nodes: nodeCount(mesh), cells: cellCount(mesh), label: meshLabel(mesh) };
}

function resultOf({ planned, reports, fitted, files, lines, size, seconds }: Entry): StepResult {
  const all = (kind: Kind) => [...reports.flatMap((one) => one[kind]), ...fitted[kind]];
  return {
    step: planned.number,
    verb: planned.step.name,
    summary: [files.join(", "), size?.label ?? "failed"].filter(Boolean).join(": "),
    nodes: size?.nodes,
    cells: size?.cells,
    seconds,
    losses: byGravity(all("losses")),
    notes: all("notes"),
    lines,
  };
}
