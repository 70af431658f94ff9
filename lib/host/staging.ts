/** Atomic output: each file is written under a temporary name, and all are renamed at the end. */

import { MeshpipeError } from "../io/errors.ts";
import type { Output, StagedFile, Staging } from "../io/files.ts";
import { checkSiblingName, gzipSink, type Sink, streamSink } from "../io/sink.ts";
import { readBytes, type Source } from "../io/source.ts";
import { type ActivityListener, noteActivity } from "./activity.ts";
import { attempt, failure, statOrNothing } from "./failures.ts";
import { fileSource, writeAll } from "./file_source.ts";
import { openPath } from "./open_input.ts";
import { basename, dirname, join, resolve } from "./paths.ts";
import { keepAtExit, removeAtExit, removeNow } from "./temporaries.ts";

type Outlet = Pick<Sink, "write" | "close">;

/** A file that takes its name at the end, or whose bytes go to a stream or a device then. */
interface Pending {
  readonly name: string;
  readonly temporary: string;
  readonly destination: string | (() => Outlet | Promise<Outlet>);
  handle?: Deno.FsFile;
}

function temporaryBeside(path: string, purpose: string): string {
  return join(
    dirname(path),
    `.${basename(path).slice(0, 48)}.${Math.random().toString(36).slice(2, 10)}.${purpose}`,
  );
}

/** A pipe may keep us waiting, so these writes leave the event loop free to hear an interrupt. */
function directSink(
  file: { write(bytes: Uint8Array): Promise<number> },
  close: () => void,
): Outlet {
  return {
    async write(bytes) {
      for (let done = 0; done < bytes.length;) done += await file.write(bytes.subarray(done));
    },
    close: () => Promise.resolve(close()),
  };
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
      if (typeof destination !== "string") {
        await pour(temporary, destination).catch((error) =>
          Promise.reject(failure(`write ${name}`, error))
        );
      }
    }
    this.#renameAll();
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

  /** Old files are set aside first, so that a failure partway can put them all back. */
  #renameAll(): void {
    const moves = this.#pending.flatMap(({ name, temporary, destination }) =>
      typeof destination === "string" ? [{ name, temporary, destination }] : []
    );
    const done: [from: string, to: string][] = [];
    const setAside: string[] = [];
    const rename = (from: string, to: string) => done.push([from, (Deno.renameSync(from, to), to)]);
    const stepAside = (path: string) =>
      rename(path, setAside[setAside.push(temporaryBeside(path, "old")) - 1]);
    try {
      for (const path of this.#removals) {
        attempt(`remove ${path}`, () => statOrNothing(path) && stepAside(path));
      }
      for (const [i, { name, temporary, destination }] of moves.entries()) {
        attempt(`write ${name}`, () => {
          if (i < moves.length - 1 && statOrNothing(destination)) stepAside(destination);
          rename(temporary, destination);
        });
      }
    } catch (error) {
      for (const [from, to] of done.reverse()) Deno.renameSync(to, from);
      throw error;
    }
    setAside.forEach(removeNow);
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
    return attempt(
      `write ${name}`,
      () =>
        this.#open(
          { name, temporary: Deno.makeTempFileSync({ prefix: "meshpipe-" }), destination },
          {},
        ),
    );
  }

  #open(pending: Pending, options: Deno.OpenOptions): Sink {
    const { name, temporary } = pending;
    const handle = pending.handle = Deno.openSync(temporary, { write: true, ...options });
    removeAtExit(temporary);
    this.#pending.push(pending);
    let bytes = 0;
    return {
      name,
      fileName: basename(name),
      write: async (chunk) => {
        attempt(`write ${name}`, () => writeAll(handle, chunk));
        await noteActivity(this.listener, { verb: "writing", name, bytes: bytes += chunk.length });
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

async function pour(temporary: string, open: () => Outlet | Promise<Outlet>): Promise<void> {
  const source = fileSource(temporary, {
    name: temporary,
    fileName: "",
    sibling: () => Promise.resolve(undefined),
  });
  const sink = await open();
  for (let position = 0; position < source.size; position += 1 << 20) {
    await sink.write(await readBytes(source, position, 1 << 20));
  }
  await sink.close();
}
