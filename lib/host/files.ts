/** The file system of the machine that Deno runs on. */

import type { Files } from "../io/files.ts";
import type { ActivityListener } from "./activity.ts";
import { attempt } from "./failures.ts";
import { statOrNothing } from "./links.ts";
import { openInput } from "./open_input.ts";
import { DiskStaging, isStream } from "./staging.ts";

export function hostFiles(listener?: ActivityListener): Files {
  return {
    open: (input) => openInput(input, listener),
    isFolder: (path) =>
      attempt(`write ${path}`, () => !isStream(path) && statOrNothing(path)?.isDirectory === true),
    isStream: (path) => attempt(`write ${path}`, () => isStream(path)),
    ignoresCase: ["windows", "darwin"].includes(Deno.build.os),
    stage: () => new DiskStaging(listener),
  };
}
