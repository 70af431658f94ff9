/** The file system of the machine that Deno runs on. */

import type { Files } from "../io/files.ts";
import type { ActivityListener } from "./activity.ts";
import { attempt, statOrNothing } from "./failures.ts";
import { openInput } from "./open_input.ts";
import { DiskStaging } from "./staging.ts";

export function hostFiles(listener?: ActivityListener): Files {
  const stat = (path: string) => attempt(`write ${path}`, () => statOrNothing(path));
  return {
    open: (input) => openInput(input, listener),
    isFolder: (path) => stat(path)?.isDirectory === true,
    isStream: (path) => stat(path)?.isFile === false && !stat(path)?.isDirectory,
    stage: () => new DiskStaging(listener),
  };
}
