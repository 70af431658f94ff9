/** Times whole processes, and holds figures against their bounds. */

import { rmSync } from "node:fs";
import type { Figure } from "./figures.ts";

/** What stops a job or the run, and is told without a stack. */
export class Failure extends Error {}

export interface Timing {
  readonly seconds: number;
  readonly megabytes: number;
  /** The standard output of its last run. */
  readonly printed: string;
}

export const MESHPIPE: readonly string[] = [
  Deno.execPath(),
  "run",
  "-RW",
  Deno.realPathSync(new URL("../cli.ts", import.meta.url)),
];

export const GNU_TIME = "/usr/bin/time";

/** Runs a program to its end, and gives what it printed. */
export function execute(
  [program, ...args]: readonly string[],
  cwd: string,
): { stdout: string; stderr: string } {
  const env = {
    WM_PROJECT_DIR: Deno.env.get("WM_PROJECT_DIR") ?? "/usr/share/openfoam",
    PWD: cwd,
    // Idle threads would slow the import of NumPy.
    OPENBLAS_NUM_THREADS: "1",
  };
  const output = new Deno.Command(program, { args, cwd, env }).outputSync();
  const [stdout, stderr] = [output.stdout, output.stderr].map((bytes) =>
    new TextDecoder().decode(bytes).trim()
  );
  if (output.success) return { stdout, stderr };
  throw new Failure(`${[program, ...args].join(" ")} failed:\n${stderr}`, { cause: stderr });
}

/** Peak memory comes from GNU time. */
function timeOnce(command: readonly string[], cwd: string): Timing {
  const start = performance.now();
  const { stdout, stderr } = execute([GNU_TIME, "-f", "%M", ...command], cwd);
  const seconds = (performance.now() - start) / 1000;
  return { seconds, megabytes: Number(stderr.split("\n").at(-1)) / 1024, printed: stdout };
}

export interface Settings {
  readonly cells: number;
  readonly runs: number;
  /** The folder that keeps the inputs of the race and the workloads. */
  readonly data: string;
  /** The jobs to run. Without it, all. */
  readonly only?: readonly string[];
}

/** What a case works in and prints to. */
export class Bench implements Settings {
  readonly cells: number;
  readonly runs: number;
  readonly data: string;
  readonly only?: readonly string[];
  /** The comparisons with peers so far. */
  readonly figures: Figure[] = [];

  constructor(readonly name: string, readonly folder: string, settings: Settings) {
    ({ cells: this.cells, runs: this.runs, data: this.data, only: this.only } = settings);
  }

  path(name: string): string {
    return `${this.folder}/${name}`;
  }

  /**
   * The commands take turns, since a shared machine drifts; each gets its best run. Each finds the
   * folder `out` empty, and `afterEach` can look at what the command of that index left there.
   */
  time(
    commands: readonly (readonly string[])[],
    runs: number = this.runs,
    afterEach?: (index: number) => void,
  ): Timing[] {
    const rounds = Array.from({ length: runs }, () =>
      commands.map((command, i) => {
        this.remove("out");
        Deno.mkdirSync(this.path("out"));
        const timing = timeOnce(command, this.folder);
        afterEach?.(i);
        return timing;
      }));
    return rounds[runs - 1].map(({ printed }, i) => ({
      seconds: Math.min(...rounds.map((round) => round[i].seconds)),
      megabytes: Math.min(...rounds.map((round) => round[i].megabytes)),
      printed,
    }));
  }

  /** Runs the chosen jobs. One that fails does not stop the others. */
  eachJob<Job>(jobs: Readonly<Record<string, Job>>, run: (name: string, job: Job) => void): void {
    for (const [name, job] of Object.entries(jobs)) {
      if (this.only && !this.only.includes(name)) continue;
      try {
        run(name, job);
      } catch (error) {
        reportFailure(error, name);
      }
    }
  }

  remove(name: string): void {
    rmSync(this.path(name), { recursive: true, force: true });
  }

  bytesIn(name: string): number {
    const info = Deno.statSync(this.path(name));
    if (info.isFile) return info.size;
    return [...Deno.readDirSync(this.path(name))].reduce(
      (sum, entry) => sum + this.bytesIn(`${name}/${entry.name}`),
      0,
    );
  }
}

export function meshpipe(...args: string[]): string[] {
  return [...MESHPIPE, ...args];
}

export function heading(...titles: string[]): void {
  console.log(`\n| ${titles.join(" | ")} |\n|${"---|".repeat(titles.length)}`);
}

export function row(...cells: (string | number)[]): void {
  console.log(
    `| ${cells.map((cell) => typeof cell === "number" ? cell.toPrecision(3) : cell).join(" | ")} |`,
  );
}

function marked(ratio: number, miss: string | false): string {
  if (!miss) return ratio.toFixed(2);
  Deno.exitCode ||= 1;
  return `${ratio.toFixed(2)} (${miss})`;
}

/** The ratio as text. One above its bound is marked, and the run exits with 1. */
export function atMost(ratio: number, bound: number): string {
  return marked(ratio, !(ratio <= bound) && `above ${bound}`);
}

export function atLeast(ratio: number, bound: number): string {
  return marked(ratio, !(ratio >= bound) && `below ${bound}`);
}

/** Prints a `Failure`, after which the run exits with 2. Any other error is thrown on. */
export function reportFailure(error: unknown, subject?: string): void {
  if (!(error instanceof Failure)) throw error;
  console.error(`error: ${subject ? `${subject}: ` : ""}${error.message}`);
  Deno.exitCode = 2;
}
