/** Where bytes go. */

import { MeshpipeError } from "./errors.ts";
import { quoted } from "./wording.ts";

export interface Sink {
  /** What to call it in a message. */
  readonly name: string;
  /** The last part of its path. */
  readonly fileName: string;
  /** It is a file on disk, so it does not matter whether another is written at the same time. */
  readonly isOnDisk?: boolean;
  /** The caller may reuse the bytes once this resolves. */
  write(bytes: Uint8Array): Promise<void>;
  /** Ends the file. It takes its name only when the whole run has succeeded. */
  close(): Promise<void>;
  /**
   * A new file beside this one, or in a folder beside it. With `ifAbsent`, an existing file of that
   * name is left as it is. Absent on a stream, which is one file alone.
   */
  readonly sibling?: (name: string, options?: { ifAbsent?: boolean }) => Sink;
}

/** `sink.sibling`, for a format that cannot do without it. */
export function siblingOf(sink: Sink, name: string, options?: { ifAbsent?: boolean }): Sink {
  if (sink.sibling) return sink.sibling(name, options);
  throw new MeshpipeError(`${sink.name}: this format is several files, so it needs a path`);
}

/** Refuses a sibling's name that would lead out of the output's folder. */
export function checkSiblingName(name: string): void {
  if (
    /[\\\p{Cc}]|^[a-z]:/iu.test(name) || name.split("/").some((part) => /^\.{0,2}$/.test(part))
  ) {
    throw new MeshpipeError(
      `cannot write ${quoted(name)}: it is not a name in the output's folder`,
    );
  }
}

/** A Sink over a Web Stream. */
export function streamSink(stream: WritableStream<Uint8Array>, name: string): Sink {
  const writer = stream.getWriter();
  return {
    name,
    fileName: name,
    write: (bytes) => writer.write(bytes.slice()),
    close: () => writer.close(),
  };
}

/** Compresses what is written. Siblings stay as they are. */
export function gzipSink(target: Sink): Sink {
  const { readable, writable } = new CompressionStream("gzip");
  const drained = readable.pipeTo(new WritableStream({ write: (chunk) => target.write(chunk) }));
  // A failure reaches the writer through its next write, or through close.
  drained.catch(() => {});
  const compressor = streamSink(writable as WritableStream<Uint8Array>, target.name);
  return {
    ...target,
    write: compressor.write,
    async close() {
      await compressor.close();
      await drained;
      await target.close();
    },
  };
}

/** Writes a whole small file. */
export async function writeText(sink: Sink, text: string): Promise<void> {
  await sink.write(new TextEncoder().encode(text));
  await sink.close();
}
