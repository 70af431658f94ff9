/** Draws a chart as SVG: panels one below the other, which share their series. */

import { printable } from "../../io/wording.ts";
import { shortNumber } from "../spots.ts";
import { type Axis, axisOver } from "./axis.ts";

export interface Chart {
  readonly title: string;
  /** What was left out, or anything else to say under the title. */
  readonly remark: string;
  readonly series: readonly string[];
  /** Without it each series has one value, which is drawn as a bar. */
  readonly x?: { readonly label: string; readonly values: ArrayLike<number> & Iterable<number> };
  readonly panels: readonly Panel[];
}

export interface Panel {
  readonly label: string;
  /** For each series. NaN leaves a gap. */
  readonly values: readonly Float64Array[];
}

/** They stay apart for the colour-blind too. */
const COLOURS = "#0072b2 #d55e00 #009e73 #cc79a7 #e69f00 #56b4e9 #332288 #777777".split(" ");
export const MOST_SERIES: number = COLOURS.length;

const [WIDTH, MARGIN, LINE_HEIGHT, LETTER_WIDTH] = [720, 20, 20, 7];
const [INK, FAINT, GRID] = ["#1e232b", "#69717d", "#e3e6ea"];

/** Up to this many points, each has a dot. */
const MOST_DOTS = 30;

function asText(name: string): string {
  return printable(name.toWellFormed())
    .replace(/[&<>"]/g, (letter) => `&#${letter.charCodeAt(0)};`).replace(/[\ufffe\uffff]/g, "?");
}

function clipped(name: string, letters: number): string {
  return name.length > letters ? `${name.slice(0, letters - 1)}…` : name;
}

const px = (value: number): number => Math.round(value * 10) / 10;

class Drawing {
  readonly parts: string[] = [];
  /** How far down the page is filled. */
  y = 0;

  text(x: number, y: number, words: string, style = `fill="${FAINT}"`): void {
    this.parts.push(`<text x="${px(x)}" y="${px(y)}" ${style}>${asText(words)}</text>`);
  }

  path(commands: string, colour: string, width: number): void {
    if (commands) {
      this.parts.push(
        `<path d="${commands}" stroke="${colour}" stroke-width="${width}" fill="none"/>`,
      );
    }
  }

  heading(words: string, size: number): void {
    const style = `fill="${INK}" font-size="${size}" font-weight="600"`;
    this.text(MARGIN, this.y += size + 16, clipped(words, Math.floor(1150 / size)), style);
  }

  legend(series: readonly string[]): void {
    let x = WIDTH;
    series.forEach((name, i) => {
      const label = clipped(name, 40), width = 36 + LETTER_WIDTH * label.length;
      if (x + width > WIDTH) x = MARGIN, this.y += LINE_HEIGHT;
      this.path(`M${x} ${this.y - 4}h14`, COLOURS[i], 3);
      this.text(x + 21, this.y, label, `fill="${INK}"`);
      x += width;
    });
  }

  curves(
    { values }: Panel,
    xs: ArrayLike<number>,
    [across, up]: readonly Axis[],
    left: number,
    height: number,
  ): void {
    const right = WIDTH - 2 * MARGIN, bottom = this.y += 14 + height;
    const xOf = (value: number) => px(left + (right - left) * across.fraction(value));
    const yOf = (value: number) => px(bottom - height * up.fraction(value));
    for (const { value, label } of up.ticks) {
      this.path(`M${left} ${yOf(value)}H${right}`, value === 0 ? FAINT : GRID, 1);
      this.text(left - 8, yOf(value) + 4, label, `fill="${FAINT}" text-anchor="end"`);
    }
    for (const { value, label } of across.ticks) {
      this.path(`M${xOf(value)} ${bottom}v-${height}`, GRID, 1);
      this.text(xOf(value), bottom + 18, label, `fill="${FAINT}" text-anchor="middle"`);
    }
    values.forEach((ys, series) => {
      let [line, dots, last] = ["", "", ""];
      ys.forEach((y, i) => {
        const point = Number.isFinite(y) ? `${xOf(xs[i])} ${yOf(y)}` : "";
        if (point && point !== last) line += `${last ? "L" : "M"}${point}`;
        const isAlone = !last && !Number.isFinite(ys[i + 1]);
        if (point && (isAlone || ys.length <= MOST_DOTS)) dots += `M${point}h0`;
        last = point;
      });
      this.path(line, COLOURS[series], 1.8);
      this.path(dots, COLOURS[series], 5);
    });
    this.y += 18;
  }

  bars({ values }: Panel, series: readonly string[]): void {
    const labels = series.map((name) => clipped(name, 30));
    const left = 2 * MARGIN + LETTER_WIDTH * Math.max(...labels.map(({ length }) => length));
    const right = WIDTH - MARGIN - 14 * LETTER_WIDTH, top = this.y += 8;
    const axis = axisOver([[0], ...values], false);
    const xOf = (value: number) => px(left + (right - left) * axis.fraction(value));
    values.forEach(([value], i) => {
      this.y += LINE_HEIGHT;
      this.text(MARGIN, this.y - 6, labels[i]);
      const number = Number.isNaN(value) ? "no value" : shortNumber(value);
      this.text(WIDTH - MARGIN, this.y - 6, number, `fill="${INK}" text-anchor="end"`);
      if (!Number.isFinite(value)) return;
      const [x, width] = [Math.min(xOf(0), xOf(value)), px(Math.abs(xOf(value) - xOf(0)))];
      this.parts.push(
        `<rect x="${x}" y="${this.y - 17}" width="${width}" height="14" fill="${COLOURS[0]}"/>`,
      );
    });
    this.path(`M${xOf(0)} ${top}V${this.y}`, FAINT, 1);
  }
}

export function chartSvg({ title, remark, series, x, panels }: Chart): string {
  const drawing = new Drawing();
  drawing.heading(title, 16);
  if (remark) drawing.text(MARGIN, drawing.y += LINE_HEIGHT, remark);
  if (x) drawing.legend(series);
  const across = axisOver([x?.values ?? []], false);
  const ups = panels.map(({ values }) => axisOver(values, true));
  const letters = Math.max(...ups.flatMap(({ ticks }) => ticks.map(({ label }) => label.length)));
  const left = MARGIN + 8 + LETTER_WIDTH * letters;
  panels.forEach((panel, i) => {
    drawing.heading(panel.label, 13);
    if (x) drawing.curves(panel, x.values, [across, ups[i]], left, panels.length > 1 ? 150 : 300);
    else drawing.bars(panel, series);
  });
  if (x) {
    const middle = (left + WIDTH - 2 * MARGIN) / 2;
    drawing.text(middle, drawing.y += LINE_HEIGHT, x.label, `fill="${INK}" text-anchor="middle"`);
  }
  const height = drawing.y + MARGIN;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" ` +
    `viewBox="0 0 ${WIDTH} ${height}" role="img" font-family="system-ui, sans-serif" ` +
    'font-size="12" stroke-linecap="round" stroke-linejoin="round">',
    `<title>${asText(title)}</title>`,
    '<rect width="100%" height="100%" fill="#fff"/>',
    ...drawing.parts,
    "</svg>\n",
  ].join("\n");
}
