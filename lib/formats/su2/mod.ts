/** The native mesh format of the SU2 solvers. */

import type { Companion, Format, Target } from "../../codec/format.ts";
import { SU2_HOLDS } from "./holds.ts";
import { FORMAT } from "./layout.ts";
import { withRestartFile } from "./restart/holds.ts";
import { isRestart } from "./restart/layout.ts";

/** SU2's configuration names it, so it is never looked for. */
const RESTART: Companion = {
  title: "restart file",
  names: () => [],
  sniff: isRestart,
  apply: async (...given) => (await import("./restart/read.ts")).withRestart(...given),
};

function hasRestart({ settings, companions }: Target): boolean {
  return companions && settings.restart !== undefined;
}

export const su2: Format = {
  name: FORMAT,
  title: "SU2",
  summary:
    "Linear cells in 2D or 3D, with named boundary markers, in one zone or several; restart files",
  extensions: [".su2"],
  readOptions: {
    coordinates: {
      help: "Whose coordinates to take where a restart file's differ from the mesh's",
      values: ["mesh", "restart"],
    },
  },
  writeOptions: {
    restart: {
      help: "Write the fields on nodes as a restart file, <stem>.csv or <stem>.dat",
      values: ["csv", "binary"],
    },
  },
  companions: [RESTART],
  sniff({ text }) {
    const first = /^[ \t]*[^%\s].*/m.exec(text)?.[0] ?? "";
    return /^\s*(?:NDIME|NZONE|IZONE)\s*=/i.test(first) ? "certain" : "no";
  },
  read: async (...given) => (await import("./read.ts")).readSu2(...given),
  holds: (target) => hasRestart(target) ? withRestartFile(SU2_HOLDS) : SU2_HOLDS,
  async write(mesh, sink, context) {
    await (await import("./write.ts")).writeSu2(mesh, sink);
    if (!hasRestart(context)) return;
    await (await import("./restart/write.ts")).writeRestarts(mesh, sink, context);
  },
};
