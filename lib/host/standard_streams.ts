/** Standard input, output and error, which a parent may have left non-blocking. */

import { writeAll } from "./file_source.ts";

const NEWLINE = 10;
const RETRY_MILLISECONDS = 5;

const blocking = new Set<number>();

function wouldBlock(error: unknown): boolean {
  return error instanceof Error && error.name === "WouldBlock";
}

/**
 * Deno buffers standard output by line, and after EAGAIN does not say how much it took, so the
 * write cannot be tried again. Only Node's sockets can switch a pipe back to blocking.
 */
function makeBlocking(fd: 1 | 2): void {
  if (blocking.has(fd) || Deno.build.os === "windows") return;
  blocking.add(fd);
  try {
    const socket = new (process.getBuiltinModule("node:net").Socket)({ fd, readable: false });
    socket.unref();
    Reflect.get(socket, "_handle").setBlocking(true);
  } catch {
    // It is a file or a terminal, and no pipe.
  }
}

/** Standard output or error, ready for writes of any length. */
export function standardOutlet(fd: 1 | 2): typeof Deno.stdout {
  makeBlocking(fd);
  return fd === 1 ? Deno.stdout : Deno.stderr;
}

/** A few whole lines are first tried as they are, since loading Node's sockets slows a short run. */
export function writeStandard(fd: 1 | 2, bytes: Uint8Array): void {
  // A pipe takes up to PIPE_BUF bytes whole or not at all.
  const atomic = Deno.build.os === "linux" ? 4096 : 512;
  if (bytes.length <= atomic && bytes.at(-1) === NEWLINE) {
    try {
      return writeAll(fd === 1 ? Deno.stdout : Deno.stderr, bytes);
    } catch (error) {
      if (!wouldBlock(error)) throw error;
    }
  }
  writeAll(standardOutlet(fd), bytes);
}

export async function* standardInput(): AsyncGenerator<Uint8Array> {
  for (const buffer = new Uint8Array(1 << 18);;) {
    try {
      const count = await Deno.stdin.read(buffer);
      if (count === null) return;
      yield buffer.subarray(0, count);
    } catch (error) {
      if (!wouldBlock(error)) throw error;
      await new Promise((resolve) => setTimeout(resolve, RETRY_MILLISECONDS));
    }
  }
}
