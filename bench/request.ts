/** The benchmark's command line. */

import { parseArgs } from "node:util";
import { table } from "../lib/cli/terminal.ts";
import { alternatives, quoted } from "../lib/io/wording.ts";
import { LARGE, USUAL } from "./figures.ts";
import { CASES } from "./list.ts";
import type { Need } from "./needs.ts";
import { Failure } from "./process.ts";

/** Below it, some of the meshes would have no cells. */
const FEWEST_CELLS = 1000;

const OPTIONS = {
  only: { type: "string" },
  cells: { type: "string", default: String(USUAL) },
  runs: { type: "string", default: "3" },
  data: { type: "string" },
  save: { type: "boolean" },
  draw: { type: "boolean" },
  help: { type: "boolean", short: "h" },
} as const;

export interface Request {
  readonly cases: readonly string[];
  readonly needs: readonly Need[];
  readonly only?: readonly string[];
  readonly cells: number;
  readonly runs: number;
  readonly data?: string;
  readonly save?: boolean;
  readonly draw?: boolean;
  readonly help?: boolean;
}

function jobsOf(name: string): string[] {
  return [...CASES[name].jobs?.keys() ?? []];
}

export function helpText(): string {
  const names = Object.keys(CASES);
  return [
    "Usage: deno task bench [CASE...] [FLAG...]",
    "",
    "Cases, of which all run unless some are named, and the peers that they need:",
    ...table(names.map((name) => [name, CASES[name].summary, needsOf(name).join(", ")])),
    "",
    "Flags:",
    ...table([
      ["--only JOB,...", "Runs only these jobs of the workloads and the race"],
      ["--cells N", `The size of the meshes; the default is ${USUAL}`],
      ["--runs N", "How often each program runs, for its best time; the default is 3"],
      ["--data DIR", "Keeps the inputs of the workloads and the race there, for later runs"],
      ["--save", "Merges the comparisons into bench/figures.jsonl, and then does as --draw"],
      [
        "--draw",
        "Makes the chart and the tables of docs/speed.md from that file, and runs no case",
      ],
    ]),
    ...names.filter((name) => CASES[name].jobs).flatMap((name) => [
      "",
      `Jobs of ${name}:`,
      ...jobsOf(name).join(" ").match(/\S.{0,90}(?= |$)/g)!.map((line) => `  ${line}`),
    ]),
    "",
    "Exits with 1 if a figure misses its target, and with 2 if a job fails or an output is wrong.",
  ].join("\n");
}

function needsOf(name: string, only?: readonly string[]): Need[] {
  const { needs = [], jobs } = CASES[name];
  return [...new Set([...needs, ...(only ?? jobsOf(name)).flatMap((job) => jobs?.get(job) ?? [])])];
}

function parseFlags(args: string[]) {
  try {
    return parseArgs({ args, allowPositionals: true, options: OPTIONS });
  } catch (error) {
    const [reason] = (error as Error).message.split(/\.\s/);
    throw new Failure(`${reason}; see deno task bench --help`);
  }
}

function wholeNumber(flag: string, text: string, least: number): number {
  const value = Number(text);
  if (Number.isSafeInteger(value) && value >= least) return value;
  throw new Failure(`${flag} takes a whole number of at least ${least}, not ${quoted(text)}`);
}

function requireKnown(noun: string, words: readonly string[], choices: readonly string[]): void {
  const word = words.find((word) => !choices.includes(word));
  if (word === undefined) return;
  throw new Failure(`There is no ${noun} ${quoted(word)}; ${alternatives(word, choices)}`);
}

export function parseRequest(args: string[]): Request {
  const { values, positionals } = parseFlags(args);
  const all = Object.keys(CASES), only = values.only?.split(",");
  requireKnown("case", positionals, all);
  const named = all.filter((name) => positionals.length === 0 || positionals.includes(name));
  requireKnown("job", only ?? [], named.flatMap(jobsOf));
  const cases = named.filter((name) => !only || jobsOf(name).some((job) => only.includes(job)));
  const idle = positionals.find((name) => !cases.includes(name));
  if (idle) throw new Failure(`--only names no job of the case ${idle}`);
  const cells = wholeNumber("--cells", values.cells, FEWEST_CELLS);
  if (values.save && cells !== USUAL && !(cells === LARGE && cases.join() === "race")) {
    throw new Failure(`--save takes the figures at ${USUAL} cells, or those of race at ${LARGE}`);
  }
  const needs: Need[] = ["GNU time", ...cases.flatMap((name) => needsOf(name, only))];
  return { ...values, cases, needs, only, cells, runs: wholeNumber("--runs", values.runs, 1) };
}
