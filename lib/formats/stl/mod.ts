/** STL: a surface of triangles, each with its own corners. */

import type { Format, Head, Verdict } from "../../codec/format.ts";
import { stlHolds } from "./holds.ts";
import { binarySize, HEADER_BYTES } from "./layout.ts";
import { readStl } from "./read.ts";
import { writeStl } from "./write.ts";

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
  holds: stlHolds,
  write: writeStl,
};
