/** The one import of a path library. It is slow to load, so only Windows gets it. */

import * as posix from "./posix_paths.ts";

export const { basename, dirname, isAbsolute, join, resolve }: typeof posix =
  Deno.build.os === "windows" ? await import("node:path") : posix;
