/** Atomic output: each file is written under a temporary name, and all are renamed at the end. */

import { MeshpipeError } from "../io/errors.ts";
import type { ExistingFile, Output, StagedFile, Staging } from "../io/files.ts";
import { checkSiblingName, gzipSink, type Sink, streamSink } from "../io/sink.ts";
import { NO_SIBLING, type Source } from "../io/source.ts";
import { type ActivityListener, noteActivity } from "./activity.ts";
import { copyTo, directSink, type Move, moveIntoPlace, type Outlet } from "./delivery.ts";
import { attempt, failure } from "./failures.ts";
import { closeAfter, keepOpenFor, writeAll, writeAllAside } from "./file_source.ts";
import {
  behindLinks,
  descriptorOf,
  futurePath,
  inFolder,
  isVacant,
  realPath,
  statOrNothing,
  withoutDotDot,
} from "./links.ts";
import { identityOf, openPath } from "./open_input.ts";
import { basename, dirname, join } from "./paths.ts";
import { openReplacement } from "./replacement.ts";
import { Spool } from "./spool.ts";
import { standardOutlet } from "./standard_streams.ts";
import { keepAtExit, removeAtExit, removeNow } from "./temporaries.ts";

/** From this many bytes, a write is worth handing to another thread. */
const LONG_WRITE = 1 << 18;

interface PendingFile extends Move {
  readonly staged: StagedFile;
  handle?: Deno.FsFile;
}

/** Even a stream gets its bytes only at the end, so that a failed run sends none. */
interface PendingStream {
  readonly name: string;
  readonly spool: Spool;
  readonly open: () => Outlet | Promise<Outlet>;
}

/** Whether a path is a pipe, a device or an open file's name, which has no files beside it. */
export function isStream(path: string): boolean {
  const target = behindLinks(path);
  if (descriptorOf(target) !== undefined) return true;
  const info = statOrNothing(target);
  return info !== undefined && !info.isFile && !info.isDirectory;
}

export class DiskStaging implements Staging {
  readonly #pending = new Set<PendingFile>();
  #streams: PendingStream[] = [];
  #removals: string[] = [];
  #madeFolders: string[] = [];
  /** The real paths of the folders that have been written to, by the names that they were given. */
  readonly #realFolders = new Map<string, string>();
  /** The real paths of those that this run made, and which hold only its temporary files. */
  readonly #bareFolders = new Set<string>();
  /** By its identity in lower case, the first that was staged. */
  readonly #claims = new Map<string, PendingFile>();

  constructor(readonly listener?: ActivityListener) {
    keepOpenFor(this);
  }

  get files(): StagedFile[] {
    return Array.from(this.#pending, ({ staged }) => staged);
  }

  create(output: Output): Sink {
    if (output === "-") return this.#stream("standard output", () => directSink(standardOutlet(1)));
    if (typeof output === "string") return this.#create(output, "output");
    return this.#stream("stream", () => streamSink(output, "stream"));
  }

  existingBeside(output: string, name: string): ExistingFile | undefined {
    const path = inFolder(dirname(output), name);
    const info = attempt(`read ${path}`, () => statOrNothing(path));
    return info?.isFile ? existingFile(path, info) : undefined;
  }

  async namesBeside(output: string, most: number): Promise<string[] | undefined> {
    const names: string[] = [];
    try {
      for await (const { name } of Deno.readDir(withoutDotDot(dirname(output)))) {
        if (names.push(name) > most) return undefined;
      }
      return names;
    } catch {
      return undefined;
    }
  }

  remove(file: ExistingFile): void {
    this.#removals.push(withoutDotDot(file.name));
  }

  async commit(): Promise<void> {
    const open = [...this.#pending].find(({ handle }) => handle);
    if (open) throw new Error(`The writer left ${open.name} open`);
    for (const { name, spool, open } of this.#streams) {
      try {
        await copyTo(spool.finish({ name, fileName: name, sibling: NO_SIBLING }), await open());
      } catch (error) {
        throw failure(`write ${name}`, error);
      }
    }
    closeAfter(this);
    moveIntoPlace([...this.#pending], this.#removals);
    for (const { temporary, inPlace } of this.#pending) {
      (inPlace ? removeNow : keepAtExit)(temporary);
    }
    this.#pending.clear();
    this.#claims.clear();
    for (const folder of this.#madeFolders.splice(0)) keepAtExit(folder);
    this.discard();
  }

  discard(): void {
    closeAfter(this);
    for (const pending of this.#pending) this.#withdraw(pending);
    for (const { spool } of this.#streams.splice(0)) spool.discard();
    for (const folder of this.#madeFolders.splice(0).reverse()) removeNow(folder);
    this.#realFolders.clear();
    this.#bareFolders.clear();
    this.#removals = [];
  }

  #withdraw(pending: PendingFile): void {
    pending.handle?.close();
    removeNow(pending.temporary);
    this.#pending.delete(pending);
    const key = pending.staged.identity.toLowerCase();
    if (this.#claims.get(key) === pending) this.#claims.delete(key);
  }

  #create(path: string, role: "output" | "sibling", asked?: string): Sink {
    const sink = attempt(`write ${path}`, () => {
      // Each look at a missing file costs an exception, and an output may be thousands of files.
      const folder = role === "sibling" && this.#realFolders.get(dirname(path));
      const isNew = folder && this.#bareFolders.has(folder) || isVacant(path);
      return !isNew && isStream(path)
        ? this.#stream(path, () => openDevice(path))
        : this.#file(path, isNew, role, asked);
    });
    return /\.gz$/i.test(path) ? gzipSink(sink) : sink;
  }

  #file(path: string, isNew: boolean, role: "output" | "sibling", asked?: string): Sink {
    const old = isNew ? undefined : statOrNothing(path);
    if (old?.isDirectory) throw new MeshpipeError(`cannot write ${path}: it is a folder`);
    const folder = this.#realFolder(dirname(path));
    // Through a symbolic link, it is the file behind the link that is written.
    const destination = old
      ? realPath(path)
      : isNew
      ? join(folder, basename(path))
      : futurePath(behindLinks(path));
    const identity = identityOf(destination, old);
    this.#refuseClash(path, identity, role);
    const pending: PendingFile = {
      ...openReplacement(destination, old),
      name: path,
      isInNewFolder: isNew && this.#bareFolders.has(folder),
      staged: {
        name: path,
        asked,
        identity,
        replaces: old && existingFile(path, old),
        contents: async () => ({ ...await openPath(pending.temporary) as Source, name: path }),
        withdraw: () => this.#withdraw(pending),
      },
    };
    this.#pending.add(pending);
    const key = identity.toLowerCase();
    if (!this.#claims.has(key)) this.#claims.set(key, pending);
    const handle = pending.handle as Deno.FsFile;
    const sink = this.#sink(path, {
      write: async (chunk) =>
        chunk.length < LONG_WRITE ? writeAll(handle, chunk) : await writeAllAside(handle, chunk),
      close: () => {
        pending.handle = undefined;
        return Promise.resolve(attempt(`write ${path}`, () => handle.close()));
      },
    });
    return {
      ...sink,
      isOnDisk: true,
      sibling: (name, options) => this.#sibling(path, name, options?.ifAbsent),
    };
  }

  /** Two outputs may make one sibling; the job then keeps one, if they agree. */
  #refuseClash(path: string, identity: string, role: "output" | "sibling"): void {
    const first = this.#claims.get(identity.toLowerCase());
    if (!first) return;
    const isTwice = (other: PendingFile): boolean => other.staged.identity === identity;
    if (isTwice(first) || [...this.#pending].some(isTwice)) {
      if (role === "output") throw new MeshpipeError(`cannot write ${path} twice in one run`);
    } else if (
      statOrNothing(join(dirname(first.temporary), basename(first.temporary).toUpperCase()))
    ) {
      throw new MeshpipeError(
        `cannot write both ${first.name} and ${path}: this disk takes them for one file`,
      );
    }
  }

  #sibling(path: string, name: string, ifAbsent = false): Sink {
    checkSiblingName(name);
    const beside = inFolder(dirname(path), name);
    if (!ifAbsent || !attempt(`write ${beside}`, () => statOrNothing(beside))) {
      return this.#create(beside, "sibling", name);
    }
    return this.#sink(beside, { write: () => Promise.resolve(), close: () => Promise.resolve() });
  }

  #stream(name: string, open: PendingStream["open"]): Sink {
    const spool = new Spool();
    this.#streams.push({ name, spool, open });
    return this.#sink(name, {
      write: (chunk) => Promise.resolve(spool.add(chunk)),
      close: () => Promise.resolve(),
    });
  }

  #sink(name: string, { write, close }: Outlet): Sink {
    let bytes = 0;
    return {
      name,
      fileName: basename(name),
      write: async (chunk) => {
        try {
          await write(chunk);
        } catch (error) {
          throw failure(`write ${name}`, error);
        }
        bytes += chunk.length;
        await noteActivity(this.listener, { verb: "writing", name, bytes });
      },
      close,
    };
  }

  /** Makes the folder if need be. */
  #realFolder(folder: string): string {
    let real = this.#realFolders.get(folder);
    if (real !== undefined) return real;
    this.#makeFolder(withoutDotDot(folder));
    this.#realFolders.set(folder, real = realPath(folder));
    return real;
  }

  #makeFolder(folder: string): void {
    if (statOrNothing(folder)) return;
    // A drive that is missing is its own parent.
    if (dirname(folder) !== folder) this.#makeFolder(dirname(folder));
    Deno.mkdirSync(folder, { recursive: true });
    const made = realPath(folder);
    removeAtExit(made);
    this.#madeFolders.push(made);
    this.#bareFolders.add(made).delete(dirname(made));
  }
}

function existingFile(path: string, info: Deno.FileInfo): ExistingFile {
  const identity = identityOf(attempt(`read ${path}`, () => realPath(path)), info);
  return {
    name: path,
    identity,
    size: info.size,
    open: async () => await openPath(path) as Source,
  };
}

/** What a shell has opened with `>>` is appended to, and never replaced. */
async function openDevice(path: string): Promise<Outlet> {
  const target = behindLinks(path);
  const fd = descriptorOf(target);
  if (fd === 1 || fd === 2) return directSink(standardOutlet(fd));
  const device = await Deno.open(target, { write: true, append: fd !== undefined });
  return directSink(device, () => device.close());
}
