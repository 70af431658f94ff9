/** EnSight's XY plot data file. */

import type { DataFormat } from "../../../codec/data_format.ts";
import type { Head } from "../../../codec/format.ts";
import { hasOnlyNumbers } from "../../../codec/kit/text_numbers.ts";
import { suffixOf } from "../../../io/file_names.ts";
import type { Source } from "../../../io/source.ts";
import { realText } from "../../../io/text/print_numbers.ts";
import { Scanner } from "../../../io/text/scanner.ts";
import { type Curve, describeCurves, namesOf, type XyData } from "./plot.ts";

const COUNT = /^\d+$/;

/** Some name a 2D PLOT3D grid `.xy`, so the suffix is not enough. */
function sniff({ text, source }: Head): boolean {
  const [count = "", ...lines] = text.split(/[\r\n]+/, 16).map((line) => line.trim()).filter(
    Boolean,
  );
  if (!COUNT.test(count)) return false;
  if (suffixOf(source.fileName, [".xy"])) return +count === 0 || !hasOnlyNumbers(`${text} 0`);
  return lines.length > 5 && lines.slice(3, 5).every((line) => COUNT.test(line)) &&
    !lines.slice(0, 3).some((line) => hasOnlyNumbers(`${line} 0`));
}

async function read(source: Source): Promise<Curve[]> {
  const scanner = await Scanner.open(source, { listDirected: true });
  const curves: Curve[] = [];
  for (let left = await scanner.count("i", "curves"); left > 0; left--) {
    const [name, xAxis, yAxis] = await readNames(scanner);
    const segments: Float64Array[] = [];
    for (let count = await scanner.count("i", "segments"); count > 0; count--) {
      segments.push(await scanner.reals(2 * await scanner.count("rr", "points"), "x and y values"));
    }
    curves.push({ name, xAxis, yAxis, segments });
  }
  if (await scanner.atEnd()) return curves;
  throw await scanner.unexpected("the end of the file after the curves that line 1 counts");
}

/** A blank line is an empty name if a count follows the three lines, and else it is passed over. */
async function readNames(scanner: Scanner): Promise<string[]> {
  const before = scanner.offset;
  if ((await scanner.line())?.trim()) {
    scanner.seek(before);
    throw await scanner.unexpected("the name of a curve on a new line");
  }
  const start = scanner.offset;
  const names: string[] = [];
  while (names.length < 3) names.push((await scanner.line() ?? "").trim());
  if (COUNT.test(await scanner.peekWord() ?? "")) return names;
  scanner.seek(start);
  for (let i = 0; i < 3; i++) names[i] = await scanner.nextLine() ?? "";
  return names;
}

function text(curves: readonly Curve[]): string {
  const lines = [String(curves.length)];
  for (const curve of curves) {
    lines.push(...namesOf(curve), String(curve.segments.length));
    for (const xy of curve.segments) {
      lines.push(String(xy.length / 2));
      for (let at = 0; at < xy.length; at += 2) {
        lines.push(`${realText(xy[at])} ${realText(xy[at + 1])}`);
      }
    }
  }
  return `${lines.join("\n")}\n`;
}

export const xyPlot: DataFormat<XyData> = {
  name: "ensight-xy",
  title: "XY plot data",
  summary: "Named curves in segments; converts to and from csv",
  extensions: [".xy"],
  kind: "xy",
  sniff,
  read,
  text,
  describe: describeCurves,
};
