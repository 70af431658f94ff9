/** A Source over a file on disk. */

import { InputError } from "../io/errors.ts";
import type { Source, SourceLabels } from "../io/source.ts";
import { type ActivityListener, noteActivity } from "./activity.ts";
import { attempt } from "./failures.ts";

/** Opening is slower than a short read, so the last file stays open until the event loop turns. */
let last: { readonly reader: object; readonly file: Deno.FsFile } | undefined;
let closing: ReturnType<typeof setTimeout> | undefined;

function openForRead(reader: object, path: string): Deno.FsFile {
  if (last?.reader === reader) return last.file;
  const file = Deno.openSync(path);
  last?.file.close();
  last = { reader, file };
  closing ??= setTimeout(closeLastRead, 0);
  return file;
}

/** Windows cannot replace a file that is open. */
export function closeLastRead(): void {
  clearTimeout(closing);
  last?.file.close();
  last = closing = undefined;
}

/** The caller has nothing to close, however many files a series has. */
export function fileSource(
  path: string,
  labels: SourceLabels,
  listener?: ActivityListener,
  info?: Deno.FileInfo,
): Source {
  const action = `read ${labels.name}`;
  const { size, mtime, ino, isDirectory } = info ?? attempt(action, () => Deno.statSync(path));
  const fill = (buffer: Uint8Array, position: number): number => {
    const file = openForRead(fill, path);
    const now = file.statSync();
    if (now.size !== size || now.mtime?.getTime() !== mtime?.getTime()) {
      throw new InputError(labels.name, undefined, "the file changed while it was being read");
    }
    file.seekSync(position, Deno.SeekMode.Start);
    const wanted = Math.min(buffer.length, size - position);
    let filled = 0;
    for (let count: number | null = 0; count !== null && (filled += count) < wanted;) {
      count = file.readSync(buffer.subarray(filled, Math.min(wanted, filled + 2 ** 30)));
    }
    return filled;
  };
  return {
    ...labels,
    ...mtime && { version: `${labels.identity ?? path} ${ino} ${size} ${mtime.getTime()}` },
    size: isDirectory ? 0 : size,
    isFolder: isDirectory,
    ...isDirectory && { list: () => attempt(action, () => namesIn(path)) },
    async read(buffer, position) {
      if (isDirectory || buffer.length === 0 || position >= size) return 0;
      const count = attempt(action, () => fill(buffer, position));
      await noteActivity(listener, {
        verb: "reading",
        name: labels.name,
        bytes: position + count,
        total: size,
      });
      return count;
    },
  };
}

function namesIn(folder: string): string[] {
  return Array.from(Deno.readDirSync(folder), ({ name }) => name).sort();
}

export function writeAll(file: { writeSync(bytes: Uint8Array): number }, bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length;) {
    done += file.writeSync(bytes.subarray(done, done + 2 ** 30));
  }
}

/** In writes of many megabytes, Linux took over three times as long for each byte. */
const LONGEST_WRITE = 1 << 19;

/** Writes on another thread, which leaves this one free to work, and to hear an interrupt. */
export async function writeAllAside(
  file: { write(bytes: Uint8Array): Promise<number> },
  bytes: Uint8Array,
): Promise<void> {
  for (let done = 0; done < bytes.length;) {
    done += await file.write(bytes.subarray(done, done + LONGEST_WRITE));
  }
}
