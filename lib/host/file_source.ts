/** A Source over a file on disk. */

import { InputError } from "../io/errors.ts";
import type { Source, SourceLabels } from "../io/source.ts";
import { type ActivityListener, noteActivity } from "./activity.ts";
import { attempt } from "./failures.ts";

/** Opening is slower than a short read, so while a job runs, the last file read stays open. */
const jobs = new Set<object>();
let last: { readonly reader: object; readonly file: Deno.FsFile } | undefined;

export function keepOpenFor(job: object): void {
  jobs.add(job);
}

/** Windows cannot replace a file that is open. */
export function closeAfter(job: object): void {
  jobs.delete(job);
  closeLast();
}

function closeLast(): void {
  last?.file.close();
  last = undefined;
}

function withFile<T>(reader: object, path: string, use: (file: Deno.FsFile) => T): T {
  if (last?.reader !== reader) closeLast();
  last ??= { reader, file: Deno.openSync(path) };
  try {
    return use(last.file);
  } finally {
    if (jobs.size === 0) closeLast();
  }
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
  const fill = (file: Deno.FsFile, buffer: Uint8Array, position: number): number => {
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
      const count = attempt(
        action,
        () => withFile(fill, path, (file) => fill(file, buffer, position)),
      );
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
