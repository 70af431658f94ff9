/** Takes finished temporary files to where they belong: a path, a stream or a device. */

import type { Sink } from "../io/sink.ts";
import { readBytes } from "../io/source.ts";
import { attempt, statOrNothing } from "./failures.ts";
import { fileSource, writeAllAside } from "./file_source.ts";
import { basename, dirname, join } from "./paths.ts";
import { removeNow } from "./temporaries.ts";

export type Outlet = Pick<Sink, "write" | "close">;

interface Move {
  /** What to call the file in a message. */
  readonly name: string;
  readonly temporary: string;
  readonly destination: string;
}

export function temporaryBeside(path: string, purpose: string): string {
  const random = Math.random().toString(36).slice(2, 10);
  return join(dirname(path), `.${basename(path).slice(0, 48)}.${random}.${purpose}`);
}

/** Old files are set aside first, so that a failure partway can put them all back. */
export function moveIntoPlace(moves: readonly Move[], removals: readonly string[]): void {
  const done: [from: string, to: string][] = [];
  const setAside: string[] = [];
  const rename = (from: string, to: string) => {
    Deno.renameSync(from, to);
    done.push([from, to]);
  };
  const stepAside = (path: string) => {
    const aside = temporaryBeside(path, "old");
    setAside.push(aside);
    rename(path, aside);
  };
  try {
    for (const path of removals) {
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

/** A pipe may keep us waiting, so these writes leave the event loop free to hear an interrupt. */
export function directSink(
  file: { write(bytes: Uint8Array): Promise<number> },
  close: () => void,
): Outlet {
  return {
    write: (bytes) => writeAllAside(file, bytes),
    close: () => Promise.resolve(close()),
  };
}

/** Copies a temporary file to an outlet, and closes that. */
export async function copyTo(
  temporary: string,
  open: () => Outlet | Promise<Outlet>,
): Promise<void> {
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
