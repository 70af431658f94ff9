/** UGRID, the grid format of AFLR3 and FUN3D. */

import { onDemand } from "../../codec/fit/on_demand.ts";
import type { Format, Head, Verdict } from "../../codec/format.ts";
import { TRUE_OR_FALSE } from "../../codec/options.ts";
import { suffixOf } from "../../io/file_names.ts";
import { detectBinaryLayout, looksLikeText } from "./detect.ts";
import { Counts, EXTENSIONS, LAYOUT_NAMES } from "./layout.ts";
import { MAPBC } from "./mapbc.ts";

/** Text starts with seven counts, which the file must be long enough for, and then a number. */
async function sniff({ bytes, text, source }: Head): Promise<Verdict> {
  const fits = suffixOf(source.fileName, EXTENSIONS) ? "certain" : "likely";
  if (!looksLikeText(bytes)) return (await detectBinaryLayout(source))?.exact ? fits : "no";
  const words = text.trim().split(/[\s,]+/, 8);
  if (!words.slice(0, 7).every((word) => /^\d+$/.test(word)) || !/^[-+.\d]/.test(words[7] ?? "")) {
    return "no";
  }
  const { nodes, integers } = new Counts(words.slice(0, 7).map(Number));
  if (!(nodes >= 3 && integers > 0 && 2 * (3 * nodes + integers) <= source.size)) return "no";
  const countsStandAlone = /^\s*(?:\d+[ \t,]+){6}\d+[ \t,]*[\r\n]/.test(text);
  return fits === "certain" || countsStandAlone ? fits : "possible";
}

export const ugrid: Format = {
  name: "ugrid",
  title: "UGRID",
  summary: "Linear cells with a closed, numbered boundary; names and FUN3D's codes go to .mapbc",
  extensions: EXTENSIONS,
  rawSuffixes: EXTENSIONS,
  readOptions: {
    layout: { help: "The encoding, in place of the detected one", values: LAYOUT_NAMES },
    edges: {
      help: "Whether a surface grid ends with boundary edges, and not with flags",
      values: TRUE_OR_FALSE,
    },
  },
  writeOptions: {
    layout: { help: "The encoding, in place of the one in the suffix", values: LAYOUT_NAMES },
    edges: {
      help: "Write a 2D grid's boundary edges, which few programs read",
      values: TRUE_OR_FALSE,
    },
  },
  companions: [MAPBC],
  sniff,
  read: async (...given) => (await import("./read.ts")).readUgrid(...given),
  holds: onDemand(async () => (await import("./holds.ts")).ugridHolds),
  write: async (...given) => (await import("./write.ts")).writeUgrid(...given),
};
