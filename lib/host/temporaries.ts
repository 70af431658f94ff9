/** Temporary files and folders, which are removed however the program ends. */

const paths = new Set<string>();

export function removeAtExit(path: string): void {
  if (paths.size === 0) addEventListener("unload", removeTemporaries);
  paths.add(path);
}

/** For a temporary that has been renamed, or is to stay. */
export function keepAtExit(path: string): void {
  paths.delete(path);
}

/** Removes a file, or a folder if it is empty. */
export function removeNow(path: string): void {
  paths.delete(path);
  try {
    Deno.removeSync(path);
  } catch {
    // It is gone already, or it is a folder that something else has come to use.
  }
}

/** The newest first, so that files go before the folders made for them. */
export function removeTemporaries(): void {
  for (const path of [...paths].reverse()) removeNow(path);
}
