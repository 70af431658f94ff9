/** Draws the figures as an SVG chart: bars from the line at 1, on a logarithmic axis. */

import type { Figure } from "./figures.ts";
import { ratioText } from "./tables.ts";

const [WIDTH, MARGIN, TOP, ROW] = [950, 16, 84, 19];

/** Where the axis starts and ends, and where the columns after it stand. */
const [LEFT, RIGHT, RATIOS, PEERS] = [380, 715, 765, 777];

const STYLE = [
  "text{font:13px sans-serif;fill:#1e232b}",
  ".heading{font-weight:bold}.faint{fill:#59616d}.end{text-anchor:end}.middle{text-anchor:middle}",
  ".met{fill:#56a0d3}.missed{fill:#e69f00}.target{fill:#1e232b}.band{fill:#f3f5f7}",
  ".grid{stroke:#d8dce1}.level{stroke:#1e232b}",
].join("");

function text(x: number, y: number, words: string, style = ""): string {
  const plain = words.replaceAll("`", "").replace(/[&<>]/g, (mark) => `&#${mark.charCodeAt(0)};`);
  return `<text x="${x}" y="${y}"${style && ` class="${style}"`}>${plain}</text>`;
}

function rectangle(style: string, x: number, y: number, width: number, height: number): string {
  return `<rect class="${style}" x="${x}" y="${y}" width="${width}" height="${height}"/>`;
}

function targetMark(x: number, y: number): string {
  return rectangle("target", x - 1, y + 1, 3, ROW - 2);
}

function legend(y: number): string[] {
  const swatch = (style: string, x: number): string => rectangle(style, x, y + 4, 22, ROW - 8);
  return [
    swatch("met", MARGIN) + text(MARGIN + 28, y + 14, "Reaches its target"),
    swatch("missed", MARGIN + 165) + text(MARGIN + 193, y + 14, "Misses it"),
    targetMark(MARGIN + 275, y) + text(MARGIN + 284, y + 14, "The target"),
    text(MARGIN + 380, y + 14, "Right of the line at 1, meshpipe is faster.", "faint"),
  ];
}

export function chart(figures: readonly Figure[]): string {
  const powers = figures.flatMap(({ ratio, target }) => [ratio, target]).map(Math.log2);
  const low = Math.floor(Math.min(-1, ...powers)), high = Math.ceil(Math.max(1, ...powers));
  const xOf = (ratio: number): number =>
    Math.round(LEFT + (Math.log2(ratio) - low) / (high - low) * (RIGHT - LEFT));
  const bands: string[] = [], rows: string[] = [];
  let y = TOP;
  for (const [group, members] of Map.groupBy(figures, ({ group }) => group)) {
    rows.push(text(MARGIN, y + 20, group, "heading"));
    y += ROW + 8;
    for (const [i, { job, peer, ratio, target }] of members.entries()) {
      const [start, end] = [xOf(Math.min(1, ratio)), xOf(Math.max(1, ratio))];
      if (i % 2 === 0) bands.push(rectangle("band", MARGIN, y, WIDTH - 2 * MARGIN, ROW));
      rows.push(
        text(MARGIN + 10, y + 14, job) +
          rectangle(ratio < target ? "missed" : "met", start, y + 4, end - start, ROW - 8) +
          targetMark(xOf(target), y) +
          text(RATIOS, y + 14, ratioText(ratio), "end") + text(PEERS, y + 14, peer, "faint"),
      );
      y += ROW;
    }
  }
  const ticks = Array.from({ length: high - low + 1 }, (_, i) => 2 ** (low + i)).map((tick) => {
    const x = xOf(tick), style = tick === 1 ? "level" : "grid";
    return `<line class="${style}" x1="${x}" x2="${x}" y1="${TOP}" y2="${y + 4}"/>` +
      text(x, TOP - 6, `${tick}×`, "middle") + text(x, y + 18, `${tick}×`, "middle");
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${y + 30}">`,
    `<style>${STYLE}</style><rect width="100%" height="100%" fill="#fff"/>`,
    text(MARGIN, 24, "The fastest peer's wall time over meshpipe's, at a million cells", "heading"),
    ...legend(32),
    text(PEERS, TOP - 6, "Fastest peer", "faint"),
    ...bands,
    ...ticks,
    ...rows,
    "</svg>\n",
  ].join("\n");
}
