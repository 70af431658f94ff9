/** FAST unstructured: tetrahedra and tagged triangles, with results in PLOT3D's files. */

import type { Format, Head, Verdict } from "../../codec/format.ts";
import { ENCODING_OPTIONS, withDefaults } from "../../codec/kit/encoding.ts";
import { isText } from "../../codec/kit/stray_text.ts";
import { leadingNumbers } from "../../codec/kit/text_numbers.ts";
import { InputError } from "../../io/errors.ts";
import { suffixOf } from "../../io/file_names.ts";
import { orMeasuredResults } from "../_shared/measured/mod.ts";
import { resultsCompanion } from "../_shared/results/companion.ts";
import { SOLUTION_RESULTS, solutionCompanion } from "../plot3d/solution_fields.ts";
import { fastHolds } from "./holds.ts";
import { detectEncoding, EXTENSIONS } from "./layout.ts";
import { readFast } from "./read.ts";
import { writeFast } from "./write.ts";

/** Only a tiny text can also have the size of a PLOT3D grid, so only that is counted through. */
async function sniff({ bytes, text, source }: Head): Promise<Verdict> {
  const fits = () =>
    detectEncoding(source, {}).then(Boolean, (error) => {
      if (error instanceof InputError) return false;
      throw error;
    });
  if (!isText(bytes)) return await fits() ? "likely" : "no";
  const { values: [nodes, triangles, tets], breaks } = leadingNumbers(text);
  if (!(nodes >= 3 && triangles >= 0 && tets >= 0 && triangles + tets > 0)) return "no";
  const standsAlone = breaks.has(3) && !breaks.has(1);
  const isNamedSo = suffixOf(source.fileName, EXTENSIONS) !== undefined;
  if (bytes.length === source.size && (standsAlone || isNamedSo) && await fits()) {
    return isNamedSo ? "certain" : "possible";
  }
  const hasRoom = 2 * (3 * nodes + 4 * (triangles + tets)) <= source.size;
  return isNamedSo || (standsAlone && hasRoom && bytes.length < source.size) ? "likely" : "no";
}

export const fast: Format = {
  name: "fast",
  title: "FAST",
  summary: "Tetrahedra with a closed, numbered boundary; fields on nodes go to .q, .f and .res",
  extensions: EXTENSIONS,
  rawSuffixes: [...EXTENSIONS, ".q"],
  readOptions: ENCODING_OPTIONS,
  writeOptions: withDefaults(ENCODING_OPTIONS, {
    encoding: "ascii",
    endian: "little",
    precision: "double",
  }),
  companions: [
    orMeasuredResults(
      resultsCompanion({ extensions: EXTENSIONS, readGeometry: readFast, ...SOLUTION_RESULTS }),
    ),
    solutionCompanion(EXTENSIONS),
  ],
  sniff,
  read: readFast,
  holds: fastHolds,
  write: writeFast,
};
