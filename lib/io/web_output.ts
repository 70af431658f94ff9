/** Sinks over Web Streams, which are all closed on success and all aborted on a failure. */

import { UsageError } from "./errors.ts";
import { baseName } from "./file_names.ts";
import { checkSiblingName, gzipSink, type Sink } from "./sink.ts";

type ByteStream = WritableStream<Uint8Array>;

/** A stream for a format of one file, or a function that makes one for the path of each file. */
export type CodecOutput = ByteStream | ((name: string) => ByteStream | Promise<ByteStream>);

export class StreamOutput {
  /** The files that were begun, the main one first. */
  readonly names: string[] = [];
  readonly #writers: Promise<WritableStreamDefaultWriter<Uint8Array>>[] = [];

  constructor(readonly output: CodecOutput) {
    if (typeof output !== "function" && !(output instanceof WritableStream)) {
      throw new UsageError("expected a WritableStream, or a function that makes one for each file");
    }
  }

  create(name: string): Sink {
    const { output } = this;
    const stream = typeof output === "function" ? output(name) : output;
    const writer = Promise.resolve(stream).then((made) => made.getWriter());
    // A failure to make the stream shows at the first write, or on closing.
    writer.catch(() => {});
    this.names.push(name);
    this.#writers.push(writer);
    const fileName = baseName(name);
    const sibling = (other: string): Sink => {
      checkSiblingName(other);
      return this.create(name.slice(0, -fileName.length) + other);
    };
    const sink: Sink = {
      name,
      fileName,
      write: async (bytes) => (await writer).write(bytes.slice()),
      // A closed stream cannot be aborted, and a later file may still fail.
      close: () => Promise.resolve(),
      sibling: typeof output === "function" ? sibling : undefined,
    };
    return /\.gz$/i.test(name) ? gzipSink(sink) : sink;
  }

  /** The main file last, so that whoever sees it end has all the others. */
  async close(): Promise<void> {
    const [main, ...others] = await Promise.all(this.#writers);
    await Promise.all(others.map((writer) => writer.close()));
    await main.close();
  }

  async abort(reason: unknown): Promise<void> {
    const aborts = this.#writers.map(async (writer) => (await writer).abort(reason));
    if (aborts.length === 0 && typeof this.output !== "function") {
      aborts.push(this.output.abort(reason));
    }
    await Promise.allSettled(aborts);
  }
}
