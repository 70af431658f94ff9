/** Takes what a run has finished to where it belongs: a path, a stream or a device. */

import type { Sink } from "../io/sink.ts";
import { readBytes, type Source } from "../io/source.ts";
import { attempt } from "./failures.ts";
import { writeAll, writeAllAside } from "./file_source.ts";
import { statOrNothing } from "./links.ts";
import { basename, dirname, join } from "./paths.ts";
import { removeNow } from "./temporaries.ts";

const CHUNK_BYTES = 1 << 20;

export type Outlet = Pick<Sink, "write" | "close">;

export interface Move {
  /** What to call the file in a message. */
  readonly name: string;
  readonly temporary: string;
  readonly destination: string;
  /** A new file could not stand for the old one, so the bytes are copied into that. */
  readonly inPlace: boolean;
  /** This run made its folder, so there is no old file to look for. */
  readonly isInNewFolder?: boolean;
}

export function temporaryBeside(path: string, purpose: string): string {
  const random = Math.random().toString(36).slice(2, 10);
  return join(dirname(path), `.${basename(path).slice(0, 48)}.${random}.${purpose}`);
}

/** Old files are set aside first, so that a failure partway can put them all back. */
export function moveIntoPlace(moves: readonly Move[], removals: readonly string[]): void {
  const undo: (() => void)[] = [];
  const setAside: string[] = [];
  const rename = (from: string, to: string): void => {
    Deno.renameSync(from, to);
    undo.push(() => Deno.renameSync(to, from));
  };
  const stepAside = (path: string): void => {
    const aside = temporaryBeside(path, "old");
    setAside.push(aside);
    rename(path, aside);
  };
  const copyInPlace = (from: string, to: string): void => {
    const aside = temporaryBeside(from, "old");
    setAside.push(aside);
    overwrite(to, aside, { createNew: true, mode: 0o600 });
    undo.push(() => overwrite(aside, to));
    overwrite(from, to);
  };
  try {
    for (const path of removals) {
      attempt(`remove ${path}`, () => statOrNothing(path) && stepAside(path));
    }
    for (const [i, { name, temporary, destination, inPlace, isInNewFolder }] of moves.entries()) {
      attempt(`write ${name}`, () => {
        if (inPlace) return copyInPlace(temporary, destination);
        const needsWayBack = i < moves.length - 1 && !isInNewFolder;
        if (needsWayBack && statOrNothing(destination)) stepAside(destination);
        rename(temporary, destination);
      });
    }
  } catch (error) {
    // If this fails too, what was set aside stays on the disk.
    for (const step of undo.reverse()) step();
    setAside.forEach(removeNow);
    throw error;
  }
  setAside.forEach(removeNow);
}

/** `Deno.copyFile` would also set the mode, which only the file's owner may do. */
function overwrite(from: string, to: string, options: Deno.OpenOptions = { truncate: true }): void {
  const source = Deno.openSync(from);
  try {
    const target = Deno.openSync(to, { write: true, ...options });
    try {
      const buffer = new Uint8Array(CHUNK_BYTES);
      for (let count; (count = source.readSync(buffer));) {
        writeAll(target, buffer.subarray(0, count));
      }
    } finally {
      target.close();
    }
  } finally {
    source.close();
  }
}

/** A pipe may keep us waiting, so these writes leave the event loop free to hear an interrupt. */
export function directSink(
  file: { write(bytes: Uint8Array): Promise<number> },
  close: () => void = () => {},
): Outlet {
  return {
    write: (bytes) => writeAllAside(file, bytes),
    close: () => Promise.resolve(close()),
  };
}

/** Copies a Source to an outlet, and closes that. */
export async function copyTo(source: Source, outlet: Outlet): Promise<void> {
  for (let position = 0; position < source.size; position += CHUNK_BYTES) {
    await outlet.write(await readBytes(source, position, CHUNK_BYTES));
  }
  await outlet.close();
}
