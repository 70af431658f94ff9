/** Puts the figures into a page of Markdown. */

import type { Figure } from "./figures.ts";
import { Failure } from "./process.ts";

const TITLES = ["Job", "Name", "Fastest peer", "Ratio", "Target", "Our MB", "Its MB"];

/** To three digits at most, and never rounded up. */
export function ratioText(ratio: number): string {
  return ratio.toFixed(2).slice(0, 4).replace(/\.$/, "");
}

function cellsOf(figure: Figure): string[] {
  const { job, name, peer, ratio, target, megabytes, peerMegabytes = "" } = figure;
  const verdict = ratio < target ? `${target}, missed` : target;
  return [
    job,
    `\`${name ?? figure.case}\``,
    peer,
    ratioText(ratio),
    verdict,
    megabytes,
    peerMegabytes,
  ]
    .map(String);
}

/** Padded as `deno fmt` would. Where there are several groups, each has a row for its heading. */
function table(figures: readonly Figure[]): string {
  if (figures.length === 0) return "";
  const groups = Map.groupBy(figures, ({ group }) => group);
  const rows = [...groups].flatMap(([group, members]) => [
    ...groups.size > 1 ? [[`**${group}**`]] : [],
    ...members.map(cellsOf),
  ]);
  const widths = TITLES.map((_, i) =>
    Math.max(...[TITLES, ...rows].map((row) => row[i]?.length ?? 0))
  );
  const lines = [TITLES, widths.map((width) => "-".repeat(width)), ...rows].map((row) =>
    `| ${widths.map((width, i) => (row[i] ?? "").padEnd(width)).join(" | ")} |\n`
  );
  return `\n${lines.join("")}\n`;
}

/** Each table replaces what stands between `<!-- figures: NAME -->` and `<!-- end -->`. */
export function withTables(
  page: string,
  tables: Readonly<Record<string, readonly Figure[]>>,
): string {
  for (const [name, figures] of Object.entries(tables)) {
    const opening = `<!-- figures: ${name} -->\n`, closing = "<!-- end -->";
    const between = new RegExp(`(?<=${opening})(?:(?!<!--)[^])*(?=${closing})`);
    if (!between.test(page)) {
      throw new Failure(`The page lacks ${opening.trim()}, or the ${closing} after it`);
    }
    page = page.replace(between, () => table(figures));
  }
  return page;
}
