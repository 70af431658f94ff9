/** XY plot data as CSV: a row for each point. A plain table of columns is read too. */

import type { DataFormat } from "../../../codec/data_format.ts";
import { InputError } from "../../../io/errors.ts";
import { suffixOf } from "../../../io/file_names.ts";
import type { Source } from "../../../io/source.ts";
import { textCell } from "../../../io/text/csv.ts";
import { realText } from "../../../io/text/print_numbers.ts";
import { counted } from "../../../io/wording.ts";
import { readRows, type Row } from "./csv_table.ts";
import { type Curve, describeCurves, namesOf, type XyData } from "./plot.ts";

const COLUMNS = ["curve", "name", "x_axis", "y_axis", "segment", "x", "y"];

/** A curve without segments, or a segment without points, has one row with empty cells. */
function text(curves: readonly Curve[]): string {
  const lines = [COLUMNS.join()];
  curves.forEach((curve, i) => {
    const start = [i + 1, ...namesOf(curve).map(textCell)].join();
    if (curve.segments.length === 0) lines.push(`${start},,,`);
    curve.segments.forEach((xy, segment) => {
      if (xy.length === 0) lines.push(`${start},${segment + 1},,`);
      for (let at = 0; at < xy.length; at += 2) {
        lines.push(`${start},${segment + 1},${realText(xy[at])},${realText(xy[at + 1])}`);
      }
    });
  });
  return `${lines.join("\n")}\n`;
}

async function read(source: Source): Promise<Curve[]> {
  const rows = await readRows(source);
  if (rows.length === 0) throw new InputError(source.name, { line: 1 }, "the file has no rows");
  const [heading, ...body] = rows;
  const width = heading.cells.findLastIndex(Boolean) + 1;
  if (width < 2) {
    throw heading.error("expected a heading for x and one for each curve, found one cell");
  }
  const long = body.find(({ cells }) => cells.slice(width).some(Boolean));
  if (long) {
    throw long.error(
      `expected ${counted(width, "cell")} as in the first row, found more; ` +
        "is a comma a decimal comma?",
    );
  }
  const columns = COLUMNS.map((name) =>
    heading.cells.findIndex((cell) => cell.toLowerCase() === name)
  );
  if (!columns.includes(-1)) return curvesOfPoints(body, columns);
  const isNamed = heading.numberIfAny(0) === undefined;
  const names = Array.from(
    { length: width },
    (_, column) => isNamed ? heading.text(column) : column > 0 ? `y${column}` : "x",
  );
  return names.slice(1).map((name, i) => ({
    name,
    xAxis: names[0],
    yAxis: name,
    segments: segmentsOfColumn(isNamed ? body : rows, i + 1),
  }));
}

/** Rows may have been sorted, so they are gathered by curve and by segment. */
function curvesOfPoints(rows: readonly Row[], columns: readonly number[]): Curve[] {
  const [curve, name, xAxis, yAxis, segment, x, y] = columns;
  const curves = new Map<string, { first: Row; segments: Map<string, number[]> }>();
  for (const row of rows) {
    const key = [curve, name, xAxis, yAxis].map((column) => row.text(column)).join("\n");
    const own = curves.get(key) ?? { first: row, segments: new Map<string, number[]>() };
    curves.set(key, own);
    const hasPoint = row.cells[x] || row.cells[y];
    if (!hasPoint && !row.cells[segment]) continue;
    const points = own.segments.get(row.text(segment)) ?? [];
    own.segments.set(row.text(segment), points);
    if (hasPoint) points.push(row.number(x), row.number(y));
  }
  return [...curves.values()].map(({ first, segments }) => ({
    name: first.text(name),
    xAxis: first.text(xAxis),
    yAxis: first.text(yAxis),
    segments: [...segments.values()].map((points) => Float64Array.from(points)),
  }));
}

/** An empty cell ends a segment. */
function segmentsOfColumn(rows: readonly Row[], column: number): Float64Array[] {
  const segments: number[][] = [[]];
  for (const row of rows) {
    if (row.cells[column]) segments[segments.length - 1].push(row.number(0), row.number(column));
    else segments.push([]);
  }
  return segments.filter((points) => points.length > 0).map((points) => Float64Array.from(points));
}

export const xyCsv: DataFormat<XyData> = {
  name: "csv",
  title: "XY plot data as CSV",
  summary: "A row for each point of the curves, or on reading a column for x and for each curve",
  extensions: [".csv"],
  kind: "xy",
  sniff: ({ text, source }) =>
    suffixOf(source.fileName, [".csv"]) !== undefined || text.startsWith(COLUMNS.join()),
  read,
  text,
  describe: describeCurves,
};
