/** The temporary file that will stand in for an output, as if `cp` had written over it. */

import { type Move, temporaryBeside } from "./delivery.ts";
import { removeAtExit } from "./temporaries.ts";

export interface Replacement extends Omit<Move, "name"> {
  readonly handle: Deno.FsFile;
}

/**
 * The old file keeps its mode, its owner and its other names, and one that may not be written is
 * refused, which a rename alone would not notice.
 */
export function openReplacement(destination: string, old: Deno.FileInfo | undefined): Replacement {
  if (old) Deno.openSync(destination, { write: true }).close();
  let temporary = temporaryBeside(destination, "tmp");
  let handle: Deno.FsFile;
  let inPlace = (old?.nlink ?? 1) > 1;
  try {
    handle = Deno.openSync(temporary, { write: true, createNew: true, mode: old && 0o600 });
  } catch (error) {
    // A file may be writable in a folder that is not.
    if (!old || !(error instanceof Deno.errors.PermissionDenied)) throw error;
    temporary = Deno.makeTempFileSync({ prefix: "meshpipe-" });
    handle = Deno.openSync(temporary, { write: true });
    inPlace = true;
  }
  removeAtExit(temporary);
  if (old && !inPlace && Deno.build.os !== "windows") inPlace = !copyRights(old, temporary);
  return { temporary, destination, handle, inPlace };
}

/** The mode is set apart from making the file, where the umask would narrow it. */
function copyRights({ uid, gid, mode }: Deno.FileInfo, path: string): boolean {
  try {
    const made = Deno.statSync(path);
    if (made.uid !== uid || made.gid !== gid) Deno.chownSync(path, uid, gid);
    if (mode !== null && made.mode !== mode) Deno.chmodSync(path, mode & 0o777);
    return true;
  } catch {
    return false;
  }
}
