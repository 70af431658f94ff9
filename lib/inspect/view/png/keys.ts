/** What explains a picture: the legend of groups, or the colour bar of a field. */

import { withThousands } from "../../../io/wording.ts";
import { barColour, rangeTicks, type themeOf } from "../draw/colours.ts";
import type { SceneGroup } from "../scene.ts";
import { type Sheet, shortened, textWidth } from "./sheet.ts";

/** Where a key goes, and how it looks. `size` is the font's, and all spacing follows it. */
export interface Panel {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
  readonly size: number;
  readonly theme: ReturnType<typeof themeOf>;
}

const [ROW, SWATCH, DETAIL] = [1.65, 1.5, 0.85];

export function legendWidth(groups: readonly SceneGroup[], size: number): number {
  const widths = groups.slice(0, 100).map(({ label, detail }) =>
    textWidth(label.slice(0, 80), size) + textWidth(detail, DETAIL * size)
  );
  return Math.max(8 * size, ...widths) + (SWATCH + 1.2) * size;
}

/** The groups that are out of sight come last, under a heading that says so. */
export function drawLegend(
  sheet: Sheet,
  { left, top, width, height, size, theme }: Panel,
  inSight: readonly SceneGroup[],
  outOfSight: readonly SceneGroup[],
): void {
  const all = [...inSight, ...outOfSight.length > 0 ? ["Out of sight"] : [], ...outOfSight];
  const room = Math.max(1, Math.floor(height / (ROW * size)));
  const rows = all.length > room ? all.slice(0, room - 1) : all;
  const rest = all.slice(rows.length).filter((row) => typeof row !== "string").length;
  const faint = { size: DETAIL * size, colour: theme.faint };
  [...rows, ...rest > 0 ? [`and ${withThousands(rest)} more`] : []].forEach((row, i) => {
    const y = top + (i + 0.5) * ROW * size;
    if (typeof row === "string") return sheet.text(row, left, y + 0.2 * size, faint);
    const room = width - (SWATCH + 1) * size - textWidth(row.detail, faint.size);
    sheet.box(left, y - size / 2, size, size, row.colour);
    sheet.text(shortened(row.label, size, room), left + SWATCH * size, y, {
      size,
      colour: theme.ink,
    });
    sheet.text(row.detail, left + width, y, { ...faint, anchor: 1 });
  });
}

export function colourBarWidth(title: string, size: number): number {
  return Math.max(8 * size, textWidth(title.slice(0, 80), size) + 1);
}

export function drawColourBar(
  sheet: Sheet,
  { left, top, width, height, size, theme }: Panel,
  title: string,
  range: readonly number[],
  isDiverging: boolean,
): void {
  const style = { size, colour: theme.ink };
  sheet.text(shortened(title, size, width), left, top + 0.8 * size, style);
  const [first, length] = [top + 2.6 * size, Math.min(22 * size, height - 4 * size)].map(
    Math.round,
  );
  for (let y = 0; y <= length; y++) {
    sheet.box(left, first + y, 1.4 * size, 1, barColour(1 - y / length, range, isDiverging));
  }
  for (const { fraction, label } of rangeTicks(range)) {
    const y = first + Math.round((1 - fraction) * length);
    sheet.box(left + 1.4 * size, y, 0.35 * size, 1, theme.faint);
    sheet.text(label, left + 2.1 * size, y, { ...style, size: 0.92 * size });
  }
}
