/** Atomic output: each file is written under a temporary name, and all are renamed at the end. */

import { MeshpipeError } from "../io/errors.ts";
import type { Output, StagedFile, Staging } from "../io/files.ts";
import { checkSiblingName, gzipSink, type Sink, streamSink } from "../io/sink.ts";
import type { Source } from "../io/source.ts";
import { type ActivityListener, noteActivity } from "./activity.ts";
import { copyTo, directSink, moveIntoPlace, type Outlet, temporaryBeside } from "./delivery.ts";
import { attempt, failure, statOrNothing } from "./failures.ts";
import { writeAll, writeAllAside } from "./file_source.ts";
import { openPath } from "./open_input.ts";
import { basename, dirname, join, resolve } from "./paths.ts";
import { keepAtExit, removeAtExit, removeNow } from "./temporaries.ts";

/** From this many bytes, a write is worth handing to another thread. */
const LONG_WRITE = 1 << 18;

/** A file that takes its name at the end, or whose bytes go to a stream or a device then. */
interface Pending {
  readonly name: string;
  readonly temporary: string;
  readonly destination: string | (() => Outlet | Promise<Outlet>);
  handle?: Deno.FsFile;
}

export class DiskStaging implements Staging {
  files: StagedFile[] = [];
  #pending: Pending[] = [];
  #removals: string[] = [];
  #madeFolders: string[] = [];
  readonly #destinations = new Set<string>();

  constructor(readonly listener?: ActivityListener) {}

  create(output: Output): Sink {
    if (output === "-") {
      return this.#spooled("standard output", () => directSink(Deno.stdout, () => {}));
    }
    if (typeof output !== "string") {
      return this.#spooled("stream", () => streamSink(output, "stream"));
    }
    return this.#create(output, "output");
  }

  async existingBeside(output: string, name: string): Promise<Source | undefined> {
    const path = join(dirname(output), name);
    return attempt(`read ${path}`, () => statOrNothing(path))?.isFile
      ? await openPath(path)
      : undefined;
  }

  remove(file: Source): void {
    this.#removals.push(file.name);
  }

  async commit(): Promise<void> {
    for (const { name, temporary, destination, handle } of this.#pending) {
      if (handle) throw new Error(`The writer left ${name} open`);
      if (typeof destination === "string") continue;
      try {
        await copyTo(temporary, destination);
      } catch (error) {
        throw failure(`write ${name}`, error);
      }
    }
    const moves = this.#pending.flatMap(({ name, temporary, destination }) =>
      typeof destination === "string" ? [{ name, temporary, destination }] : []
    );
    moveIntoPlace(moves, this.#removals);
    for (const folder of this.#madeFolders.splice(0)) keepAtExit(folder);
    this.discard();
  }

  discard(): void {
    for (const pending of this.#pending.splice(0)) {
      pending.handle?.close();
      removeNow(pending.temporary);
    }
    for (const folder of this.#madeFolders.splice(0).reverse()) removeNow(folder);
    this.files = [];
    this.#removals = [];
  }

  #create(path: string, role: "output" | "sibling"): Sink {
    const sink = attempt(`write ${path}`, () => this.#file(path, role));
    return /\.gz$/i.test(path) ? gzipSink(sink) : sink;
  }

  /** Two outputs may make one sibling; the job then keeps one, if they agree. */
  #file(path: string, role: "output" | "sibling"): Sink {
    const old = statOrNothing(path);
    if (old?.isDirectory) throw new MeshpipeError(`cannot write ${path}: it is a folder`);
    if (old && !old.isFile) {
      return this.#spooled(path, async () => {
        const device = await Deno.open(path, { write: true });
        return directSink(device, () => device.close());
      });
    }
    this.#makeFolder(resolve(dirname(path)));
    // Through a symbolic link, it is the file behind the link that is replaced.
    const destination = old
      ? Deno.realPathSync(path)
      : join(Deno.realPathSync(dirname(path)), basename(path));
    if (role === "output" && this.#destinations.has(destination)) {
      throw new MeshpipeError(`cannot write ${path} twice in one run`);
    }
    this.#destinations.add(destination);
    const pending: Pending = {
      name: path,
      temporary: temporaryBeside(destination, "tmp"),
      destination,
    };
    const sink = this.#open(pending, { createNew: true, mode: old?.mode ?? undefined });
    const staged: StagedFile = {
      name: path,
      identity: destination,
      contents: async () => ({ ...await openPath(pending.temporary) as Source, name: path }),
      withdraw: () => {
        removeNow(pending.temporary);
        this.#pending = this.#pending.filter((other) => other !== pending);
        this.files = this.files.filter((other) => other !== staged);
        if (!this.files.some(({ identity }) => identity === destination)) {
          this.#destinations.delete(destination);
        }
      },
    };
    this.files.push(staged);
    const sibling: Sink["sibling"] = (name, options) => {
      checkSiblingName(name);
      const beside = join(dirname(path), name);
      if (!options?.ifAbsent || !attempt(`write ${beside}`, () => statOrNothing(beside))) {
        return this.#create(beside, "sibling");
      }
      return {
        name: beside,
        fileName: basename(beside),
        write: () => Promise.resolve(),
        close: () => Promise.resolve(),
      };
    };
    return { ...sink, sibling };
  }

  /** Even a stream gets its bytes only at the end, so that a failed run sends none. */
  #spooled(name: string, destination: Pending["destination"]): Sink {
    return attempt(`write ${name}`, () => {
      const temporary = Deno.makeTempFileSync({ prefix: "meshpipe-" });
      return this.#open({ name, temporary, destination }, {});
    });
  }

  #open(pending: Pending, options: Deno.OpenOptions): Sink {
    const { name, temporary } = pending;
    const handle = Deno.openSync(temporary, { write: true, ...options });
    pending.handle = handle;
    removeAtExit(temporary);
    this.#pending.push(pending);
    let bytes = 0;
    return {
      name,
      fileName: basename(name),
      write: async (chunk) => {
        try {
          if (chunk.length < LONG_WRITE) writeAll(handle, chunk);
          else await writeAllAside(handle, chunk);
        } catch (error) {
          throw failure(`write ${name}`, error);
        }
        bytes += chunk.length;
        await noteActivity(this.listener, { verb: "writing", name, bytes });
      },
      close: () => {
        pending.handle = undefined;
        return Promise.resolve(attempt(`write ${name}`, () => handle.close()));
      },
    };
  }

  #makeFolder(folder: string): void {
    if (statOrNothing(folder)) return;
    this.#makeFolder(dirname(folder));
    Deno.mkdirSync(folder, { recursive: true });
    removeAtExit(folder);
    this.#madeFolders.push(folder);
  }
}
