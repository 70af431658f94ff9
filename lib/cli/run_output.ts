/** What the `run` command prints. */

import { filesLabel } from "../convert/labels.ts";
import { counted, listed } from "../io/wording.ts";
import type { Outcome } from "../pipeline/batch.ts";
import type { Plan } from "../pipeline/plan.ts";
import { inlineJson } from "../pipeline/reference.ts";
import type { RunResult } from "../pipeline/runner.ts";
import { loadSteps } from "../pipeline/steps/mod.ts";
import { table, type Terminal } from "./terminal.ts";

export async function stepsHelp(): Promise<string[]> {
  const rows = (await loadSteps()).flatMap(({ name, help, options }) => [
    [name, help],
    ...Object.entries(options).map(([key, option]) => {
      const meaning = (option.help ?? option.type.words).replaceAll("`", "");
      return [`  ${key}`, `  ${meaning}`];
    }),
  ]);
  return [
    'A pipeline is {"vars": {...}, "steps": [{"read": "a.neu"}, {"write": "a.meshb"}]}.',
    'A step takes the previous mesh, or the one that "from" names; "as" names its own.',
    "",
    "Steps and their options:",
    ...table(rows),
  ];
}

export function planLines({ steps }: Plan): string[] {
  return table(
    steps.map(({ number, step, options, isOff, from, as }) => [
      String(number),
      step.name,
      [
        isOff ? "skipped" : inlineJson(options),
        ...from === undefined ? [] : [`from ${from}`],
        ...as === undefined ? [] : [`as ${as}`],
      ].join(" "),
    ]),
    [0],
  );
}

/** A line for each step, with its own losses and notes under it. */
export function showSteps(terminal: Terminal, result: RunResult, end: "done" | "failed"): void {
  const rows = result.steps.map(({ step, verb, seconds, summary }) => {
    return [String(step), verb, `${seconds.toFixed(2)} s`, summary];
  });
  table(rows, [0, 2], "").forEach((line, i) => {
    const { step, verb, nodes, losses, notes, lines } = result.steps[i];
    // The error says where the run stopped, so that step needs a line only to head what it found.
    if (nodes === undefined && losses.length + notes.length + lines.length === 0) return;
    terminal.summary(line);
    const output = `step ${step} (${verb})`;
    for (const said of lines) {
      if (terminal.quiet && end === "failed") terminal.warn(`${output}: ${said}`);
      else terminal.summary(`  ${said}`);
    }
    const [own, ownNotes] = [losses, notes].map((all) => all.map((one) => ({ output, ...one })));
    terminal.findings({ losses: own, notes: ownNotes }, terminal.quiet);
  });
  if (end === "failed" && result.steps.length > 1) terminal.summary("no output was kept");
}

/** Notes would bury the losses of a thousand cases, so they go to the report alone. */
export function showOutcome(terminal: Terminal, outcome: Outcome): void {
  const { file, error, files, losses, warnings, steps } = outcome;
  const seconds = steps.reduce((total, step) => total + step.seconds, 0).toFixed(2);
  if (error === undefined) {
    terminal.summary(`${file}${files.length > 0 ? ` -> ${filesLabel(files)}` : ""} (${seconds} s)`);
  }
  for (const line of steps.flatMap(({ lines }) => lines)) terminal.summary(`  ${line}`);
  for (const warning of warnings) terminal.warn(`${file}: ${warning}`);
  terminal.findings({ losses, notes: [] }, true);
  if (error !== undefined) terminal.error(`${file}: ${error}`);
}

export function showTotals(
  terminal: Terminal,
  outcomes: readonly Outcome[],
  seconds: number,
): void {
  const failed = outcomes.filter(({ error }) => error !== undefined).map(({ file }) => file);
  const done = outcomes.filter(({ error }) => error === undefined);
  const [lossy, noted] = (["losses", "notes"] as const)
    .map((kind) => done.filter((outcome) => outcome[kind].length > 0).length);
  const parts = [
    `${done.length} of ${counted(outcomes.length, "case")} done in ${seconds.toFixed(1)} s`,
    ...lossy > 0 ? [`${lossy} with losses`] : [],
    ...noted > 0 ? [`${noted} with notes, which --report lists`] : [],
  ];
  terminal.summary(parts.join(", "));
  if (failed.length > 0) terminal.error(`${failed.length} failed: ${listed(failed, 20)}`);
}
