/** Movie.BYU: a surface of polygons in parts, with variables that a results file lists. */

import type { Format, Head, Verdict } from "../../codec/format.ts";
import { LIMITS } from "../../io/limits.ts";
import { resultsCompanion } from "../_shared/results/companion.ts";
import { byuHolds } from "./holds.ts";
import { countsInLine, readByu } from "./read.ts";
import { addVariables, VARIABLE_FILE } from "./variables.ts";
import { EXTENSIONS, writeByu } from "./write.ts";

/** Four counts that agree with one another and with the size, then a part that starts at 1. */
function sniff({ text, source }: Head): Verdict {
  const [first = "", second = ""] = text.match(/^.*\S.*$/gm) ?? [];
  const [parts, nodes, polygons, indices] = countsInLine(first) ?? [0];
  const isPlausible = parts > 0 && nodes > 0 && polygons > 0 && indices >= polygons &&
    3 * nodes + indices <= source.size * LIMITS.repeatsPerByte;
  return isPlausible && /^\s*1(?:[\s,]+\d+|\d{5})(?![.\d]*\.)/.test(second) ? "likely" : "no";
}

export const byu: Format = {
  name: "byu",
  title: "Movie.BYU",
  summary: "A surface of polygons in numbered parts; fields on nodes go to files that .res lists",
  extensions: EXTENSIONS,
  companions: [
    resultsCompanion({ extensions: EXTENSIONS, readGeometry: readByu, addVariables }),
    VARIABLE_FILE,
  ],
  sniff,
  read: readByu,
  holds: byuHolds,
  write: writeByu,
};
