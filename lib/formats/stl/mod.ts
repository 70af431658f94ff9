/** STL: a surface of triangles, each with its own corners. */

import { onDemand } from "../../codec/fit/on_demand.ts";
import type { Format, Head, Verdict } from "../../codec/format.ts";
import { binarySize, HEADER_BYTES } from "./layout.ts";
import { readStl } from "./read.ts";

const TEXT_START = /^\s*(?:solid\b.*[\r\n]\s*){1,2}(?:colou?r\s[-+.\de\s]+)?(?:facet|endsolid)\b/i;

function sniff({ bytes, text, source }: Head): Verdict {
  if (source.size > HEADER_BYTES && binarySize(bytes) === source.size) return "certain";
  return TEXT_START.test(text) ? "certain" : "no";
}

export const stl: Format = {
  name: "stl",
  title: "STL",
  summary: "A surface, or the boundary of solids, as triangles; a named solid for each group",
  extensions: [".stl"],
  writeOptions: {
    encoding: {
      help: "Binary has 32-bit coordinates, and numbers in place of names",
      values: ["ascii", "binary"],
      default: "ascii",
    },
  },
  sniff,
  read: readStl,
  holds: onDemand(async () => (await import("./holds.ts")).stlHolds),
  write: async (...given) => (await import("./write.ts")).writeStl(...given),
};
