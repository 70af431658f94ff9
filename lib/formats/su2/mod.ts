/** The native mesh format of the SU2 solvers. */

import type { Format } from "../../codec/format.ts";
import { SU2_HOLDS } from "./holds.ts";
import { FORMAT } from "./layout.ts";

export const su2: Format = {
  name: FORMAT,
  title: "SU2",
  summary: "Linear cells in 2D or 3D, with named boundary markers, in one zone or several",
  extensions: [".su2"],
  sniff({ text }) {
    const first = /^[ \t]*[^%\s].*/m.exec(text)?.[0] ?? "";
    return /^\s*(?:NDIME|NZONE|IZONE)\s*=/i.test(first) ? "certain" : "no";
  },
  read: async (...given) => (await import("./read.ts")).readSu2(...given),
  holds: () => SU2_HOLDS,
  write: async (mesh, sink) => (await import("./write.ts")).writeSu2(mesh, sink),
};
