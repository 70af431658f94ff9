/** Temporary files and folders, which are removed however the program ends. */

const paths = new Set<string>();

type Observer = (path: string, isTemporary: boolean) => void;
let observer: Observer | undefined;

/** A worker hears no interrupt, so it tells the main thread what would have to be removed. */
export function observeTemporaries(listener: Observer): void {
  observer = listener;
}

export function removeAtExit(path: string): void {
  if (paths.size === 0) addEventListener("unload", removeTemporaries);
  paths.add(path);
  observer?.(path, true);
}

/** For a temporary that has been renamed, or is to stay. */
export function keepAtExit(path: string): void {
  paths.delete(path);
  observer?.(path, false);
}

/** Removes a file, or a folder if it is empty. */
export function removeNow(path: string): void {
  keepAtExit(path);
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
