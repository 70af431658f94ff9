/** All that the program prints. Data goes to standard output, and the rest to standard error. */

import { Job } from "../convert/job.ts";
import type { Findings } from "../convert/write_mesh.ts";
import type { Activity } from "../host/activity.ts";
import { hostFiles } from "../host/files.ts";
import { colourIsWanted, printError, printOut, terminalWidth } from "../host/process.ts";
import { printable } from "../io/wording.ts";

const COLOURS = { error: 31, loss: 33, warning: 33, note: 36 };
const PROGRESS_DELAY = 500;
const PROGRESS_INTERVAL = 100;

export class Terminal {
  readonly #colour = colourIsWanted();
  readonly #width = terminalWidth();
  #nextProgress = Date.now() + PROGRESS_DELAY;
  #progressShows = false;
  quiet = false;

  /** Runs a job on this machine's files, with its progress and warnings shown here. */
  job<T>(body: (job: Job) => Promise<T>): Promise<T> {
    return Job.run(
      hostFiles((activity) => this.progress(activity)),
      (message) => this.warn(message),
      body,
    );
  }

  /** Lines for a person, on standard output. */
  lines(lines: readonly string[]): void {
    this.#clearProgress();
    printOut(lines.map((line) => `${printable(line)}\n`).join(""));
  }

  json(value: unknown): void {
    this.#clearProgress();
    printOut(jsonText(value));
  }

  summary(message: string): void {
    if (!this.quiet) this.#say(printable(message));
  }

  warn(message: string): void {
    this.#labelled("warning", message);
  }

  error(message: string): void {
    this.#labelled("error", message);
  }

  /** With `named`, each line says which output it concerns. */
  findings({ losses, notes }: Findings, named = false): void {
    for (const [label, list] of [["loss", losses], ["note", this.quiet ? [] : notes]] as const) {
      for (const { output, code, message } of list) {
        this.#labelled(label, `${named ? `${output}: ` : ""}${message} [${code}]`);
      }
    }
  }

  progress({ verb, name, bytes, total }: Activity): void {
    if (this.quiet || this.#width === undefined || Date.now() < this.#nextProgress) return;
    this.#nextProgress = Date.now() + PROGRESS_INTERVAL;
    const amount = total ? `${Math.floor(100 * bytes / total)}%` : `${Math.round(bytes / 1e6)} MB`;
    printError(
      `\r\x1b[K${verb} ${printable(name).slice(-Math.max(10, this.#width - 20))} ${amount}`,
    );
    this.#progressShows = true;
  }

  #labelled(label: keyof typeof COLOURS, message: string): void {
    const shown = this.#colour ? `\x1b[${COLOURS[label]}m${label}\x1b[0m` : label;
    this.#say(`${shown}: ${printable(message)}`);
  }

  #say(line: string): void {
    this.#clearProgress();
    printError(`${line}\n`);
  }

  #clearProgress(): void {
    if (this.#progressShows) printError("\r\x1b[K");
    this.#progressShows = false;
  }
}

/** JSON that is safe to show: the control characters that JSON allows raw are escaped too. */
export function jsonText(value: unknown): string {
  return `${JSON.stringify(value, null, 2).split("\n").map(printable).join("\n")}\n`;
}

/** Rows with their columns lined up. Those named in `right` hold numbers. */
export function table(
  rows: readonly (readonly string[])[],
  right: readonly number[] = [],
  indent = "  ",
): string[] {
  const cells = rows.map((row) => row.map(printable));
  const widths: number[] = [];
  for (const row of cells) {
    row.forEach((cell, i) => widths[i] = Math.max(widths[i] ?? 0, cell.length));
  }
  return cells.map((row) =>
    indent +
    row.map((cell, i) => right.includes(i) ? cell.padStart(widths[i]) : cell.padEnd(widths[i]))
      .join("  ").trimEnd()
  );
}
