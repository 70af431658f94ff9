/** The saved comparisons with peers, from which the chart and the tables of the docs are made. */

import { chart } from "./chart.ts";
import { withTables } from "./tables.ts";

/** The sizes at which figures are saved, in cells. */
export const [USUAL, LARGE] = [1_000_000, 10_000_000];

export interface Figure {
  readonly case: string;
  readonly cells: number;
  /** The heading that it stands under. */
  readonly group: string;
  /** What `--only` calls it. */
  readonly name?: string;
  /** In words, with code in backticks. */
  readonly job: string;
  /** The fastest one. */
  readonly peer: string;
  /** The peer's wall time over ours. */
  readonly ratio: number;
  readonly target: number;
  readonly megabytes: number;
  /** An estimated peer has none. */
  readonly peerMegabytes?: number;
}

const FILE = new URL("figures.jsonl", import.meta.url);
const PAGE = new URL("../docs/speed.md", import.meta.url);
const CHART = new URL("../docs/images/speed.svg", import.meta.url);

function savedFigures(): Figure[] {
  return Deno.readTextFileSync(FILE).split("\n").filter(Boolean).map((line) => JSON.parse(line));
}

/** A fresh figure takes the place of the same job's at that size, or else goes last. */
export function merged(saved: readonly Figure[], fresh: readonly Figure[]): Figure[] {
  const keyOf = (figure: Figure): string =>
    `${figure.case} ${figure.cells} ${figure.name ?? figure.job}`;
  return [...new Map([...saved, ...fresh].map((figure) => [keyOf(figure), figure])).values()];
}

/** The page and the chart, as the saved figures make them. */
export function documents(): [URL, string][] {
  const sizes = Map.groupBy(savedFigures(), ({ cells }) => cells);
  const usual = sizes.get(USUAL) ?? [];
  const { workloads = [], race = [], formats = [] } = Object.groupBy(
    usual,
    (figure) => figure.case === "workloads" || figure.case === "race" ? figure.case : "formats",
  );
  const tables = { workloads, race, "race-large": sizes.get(LARGE) ?? [], formats };
  return [
    [PAGE, withTables(Deno.readTextFileSync(PAGE), tables)],
    [CHART, chart([...workloads, ...race, ...formats])],
  ];
}

export function drawFigures(): void {
  for (const [url, text] of documents()) Deno.writeTextFileSync(url, text);
}

export function saveFigures(fresh: readonly Figure[]): void {
  const lines = merged(savedFigures(), fresh).map((figure) => `${JSON.stringify(figure)}\n`);
  Deno.writeTextFileSync(FILE, lines.join(""));
  drawFigures();
}
