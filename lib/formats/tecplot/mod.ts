/** Tecplot's data files. Their suffixes say nothing of the encoding. */

import { onDemand } from "../../codec/fit/on_demand.ts";
import type { Format, Head, Verdict } from "../../codec/format.ts";
import { CONNECT_OPTION, TRUE_OR_FALSE } from "../../codec/options.ts";
import { FORMAT } from "./zone.ts";

const FIRST_RECORD =
  /^\s*(?:(?:TITLE|VARIABLES?|FILETYPE)\s*=|(?:TITLE|VARIABLES)\s+"|(?:ZONE|TEXT|GEOMETRY)[\s,]+\w+\s*=|ZONE\s*$|DATASETAUXDATA\s)/i;

function sniff({ text }: Head): Verdict {
  if (/^#!(?:TDV|SZPLT)/.test(text)) return "certain";
  const first = /^[ \t]*[^#\s].*/m.exec(text)?.[0] ?? "";
  // Other programs' input starts with a title too.
  const hasMore = /\bVARIABLES\s*[="]|^[ \t]*ZONE\b/im.test(text);
  return hasMore && FIRST_RECORD.test(first) ? "certain" : "no";
}

export const tecplot: Format = {
  name: FORMAT,
  title: "Tecplot",
  summary: "Named zones of linear cells, polyhedra or structured blocks, with scalars in time",
  extensions: [".dat", ".tec", ".plt"],
  readOptions: {
    ...CONNECT_OPTION,
    coordinates: {
      help: "The two or three variables that are the coordinates, by name or number: R,Z",
      values: "text",
    },
    vectors: {
      help: "Join variables such as U, V, W or B_x, B_y, B_z into vectors",
      values: TRUE_OR_FALSE,
      default: "false",
    },
    steps: {
      help: "Take zones with no time that repeat one mesh for steps",
      values: TRUE_OR_FALSE,
      default: "true",
    },
  },
  writeOptions: {
    doubles: {
      help: "Have Tecplot load the values as doubles. meshio cannot read that",
      values: TRUE_OR_FALSE,
      default: "true",
    },
    share: {
      help: "Store a mesh that stands still only at its first step. VTK cannot read that",
      values: TRUE_OR_FALSE,
      default: "false",
    },
  },
  sniff,
  read: async (...given) => (await import("./read.ts")).readTecplot(...given),
  holds: onDemand(async () => {
    const { TECPLOT_HOLDS } = await import("./write/holds.ts");
    return () => TECPLOT_HOLDS;
  }),
  write: async (...given) => (await import("./write/mod.ts")).writeTecplot(...given),
};
