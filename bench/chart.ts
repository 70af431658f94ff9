/** Draws the results of the race as an SVG bar chart. */

interface Result {
  readonly tools: Readonly<Record<string, { readonly wall?: number }>>;
  readonly ratios: { readonly wall?: number };
}

const [WIDTH, LEFT, RIGHT, TOP, ROW] = [760, 130, 60, 62, 22];
const STYLE =
  "text{font:13px sans-serif;fill:#24292f}.bar{fill:#2f6fb3}.grid{stroke:#d0d7de}.level{stroke:#c9372c}";

/** `race` is what race.py writes with --json. */
export function raceChart(race: Readonly<Record<string, Result>>, title: string): string {
  const bars = Object.entries(race).flatMap(([route, { ratios }]) =>
    ratios.wall ? [{ route, ratio: ratios.wall }] : []
  );
  const longest = Math.ceil(Math.max(...bars.map(({ ratio }) => ratio)));
  const x = (ratio: number) => (LEFT + ratio / longest * (WIDTH - LEFT - RIGHT)).toFixed(1);
  const bottom = TOP + ROW * bars.length;
  const ticks = Array.from({ length: longest + 1 }, (_, tick) => tick).filter((tick) =>
    tick === 1 || tick % Math.ceil(longest / 10) === 0
  );
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${
      bottom + 12
    }"><style>${STYLE}</style>`,
    `<rect width="100%" height="100%" fill="#fff"/><text x="${LEFT}" y="22" font-weight="bold">${title}</text>`,
    ...ticks.map((tick) =>
      `<line class="${tick === 1 ? "level" : "grid"}" x1="${x(tick)}" x2="${x(tick)}" y1="${
        TOP - 6
      }" y2="${bottom}"/>` +
      `<text x="${x(tick)}" y="${TOP - 12}" text-anchor="middle">${tick}×</text>`
    ),
    ...bars.map(({ route, ratio }, i) =>
      `<text x="${LEFT - 8}" y="${TOP + ROW * i + 13}" text-anchor="end">${route}</text>` +
      `<rect class="bar" x="${LEFT}" y="${TOP + ROW * i + 1}" width="${
        (Number(x(ratio)) - LEFT).toFixed(1)
      }" height="${ROW - 7}"/>` +
      `<text x="${x(ratio)}" dx="6" y="${TOP + ROW * i + 13}">${ratio.toFixed(1)}</text>`
    ),
    "</svg>\n",
  ].join("\n");
}
