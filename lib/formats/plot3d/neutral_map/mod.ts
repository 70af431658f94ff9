/** NASA's neutral map file, which gives a type to each boundary of a grid's blocks. */

import type { Companion } from "../../../codec/format.ts";
import { stemOf } from "../../../io/file_names.ts";
import { EXTENSIONS } from "../sniff.ts";

export const NEUTRAL_MAP: Companion = {
  title: "neutral map file",
  holds: "groups",
  names: (fileName) => [`${stemOf(fileName, EXTENSIONS)}.nmf`],
  hasSignature: true,
  sniff: ({ text, source }) =>
    /\.nmf(?:\.gz)?$/i.test(source.fileName) || /^\s*#.*neutral map file/i.test(text),
  apply: async (...given) => (await import("./apply.ts")).applyNeutralMap(...given),
};
