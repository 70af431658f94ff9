/** A Source over a file on disk. */

import { InputError } from "../io/errors.ts";
import type { Source, SourceLabels } from "../io/source.ts";
import { type ActivityListener, noteActivity } from "./activity.ts";
import { attempt, failure } from "./failures.ts";

const LONGEST_CALL = 2 ** 30;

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

type Stamp = Pick<Deno.FileInfo, "size" | "mtime">;

/** Each read fills its buffer as far as the file goes, and refuses a file that has changed. */
class FileReader {
  readonly #action: string;

  constructor(readonly path: string, readonly name: string, readonly stamp: Stamp) {
    this.#action = `read ${name}`;
  }

  read(buffer: Uint8Array, position: number): number {
    return attempt(this.#action, () =>
      withFile(this, this.path, (file) => {
        this.#seek(file, position);
        let filled = 0;
        for (let count: number | null = 0; count !== null && (filled += count) < buffer.length;) {
          count = file.readSync(buffer.subarray(filled, filled + LONGEST_CALL));
        }
        return filled;
      }));
  }

  /** Reads on another thread, through a handle of its own. */
  async #readAside(buffer: Uint8Array, position: number): Promise<number> {
    let file: Deno.FsFile | undefined, filled = 0;
    try {
      this.#seek(file = Deno.openSync(this.path), position);
      for (let count: number | null = 0; count !== null && (filled += count) < buffer.length;) {
        count = await file.read(buffer.subarray(filled, filled + LONGEST_CALL));
      }
      return filled;
    } catch (error) {
      throw failure(this.#action, error);
    } finally {
      file?.close();
    }
  }

  async readInHalves(buffer: Uint8Array, position: number): Promise<number> {
    const half = Math.floor(buffer.length / 2);
    const second = this.#readAside(buffer.subarray(half), position + half);
    try {
      const count = this.read(buffer.subarray(0, half), position);
      return count < half ? count : half + await second;
    } finally {
      // After a failure too, the buffer is the caller's again only when nothing writes to it.
      await second;
    }
  }

  #seek(file: Deno.FsFile, position: number): void {
    const { size, mtime } = file.statSync();
    if (size !== this.stamp.size || mtime?.getTime() !== this.stamp.mtime?.getTime()) {
      throw new InputError(this.name, undefined, "the file changed while it was being read");
    }
    file.seekSync(position, Deno.SeekMode.Start);
  }
}

/** Above this many bytes, a read is mostly the wait for fresh pages, which two cores halve. */
const LONG_READ = 1 << 20;

/** The caller has nothing to close, however many files a series has. */
export function fileSource(
  path: string,
  labels: SourceLabels,
  listener?: ActivityListener,
  info?: Deno.FileInfo,
): Source {
  const action = `read ${labels.name}`;
  const { size, mtime, ino, isDirectory } = info ?? attempt(action, () => Deno.statSync(path));
  const file = new FileReader(path, labels.name, { size, mtime });
  return {
    ...labels,
    ...mtime && { version: `${labels.identity ?? path} ${ino} ${size} ${mtime.getTime()}` },
    size: isDirectory ? 0 : size,
    isFolder: isDirectory,
    ...isDirectory && { list: () => attempt(action, () => namesIn(path)) },
    async read(buffer, position) {
      if (isDirectory || buffer.length === 0 || position >= size) return 0;
      const wanted = buffer.subarray(0, size - position);
      const count = wanted.length > LONG_READ
        ? await file.readInHalves(wanted, position)
        : file.read(wanted, position);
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
    done += file.writeSync(bytes.subarray(done, done + LONGEST_CALL));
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
