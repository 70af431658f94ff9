/** The particle emitter file: points, each with the time at which it releases a particle. */

import type { Format } from "../../../codec/format.ts";
import { EMITTER_HOLDS } from "./holds.ts";
import { readEmitters, RELEASE_TIME, writeEmitters } from "./syntax.ts";

export const ensightEmitter: Format = {
  name: "ensight-emitter",
  title: "EnSight emitter file",
  summary: `Points, with the field ${RELEASE_TIME}`,
  extensions: [".emit"],
  sniff: ({ text }) =>
    /^\s*Version\s+\S+\s+EnSight\s+Particle\s+Emitter/i.test(text) ? "certain" : "no",
  read: readEmitters,
  holds: () => EMITTER_HOLDS,
  write: writeEmitters,
};
