/** Sources over what the web platform has: bytes, blobs, streams, responses, and sets of them. */

import { InputError, MeshpipeError, UsageError } from "./errors.ts";
import { baseName, fileNameOfUrl } from "./file_names.ts";
import { gunzipped, type Unpacker } from "./gzip.ts";
import {
  bytesSource,
  chunksOf,
  chunksSource,
  NO_SIBLING,
  siblingOrGzip,
  type Source,
  type SourceLabels,
  streamOf,
} from "./source.ts";

/** One file. Gzip is undone. */
export type FileInput = ReadableStream<Uint8Array> | Response | Blob | Uint8Array | ArrayBuffer;

/** One file, or several by their paths. The first is the main file. */
export type CodecInput = FileInput | Readonly<Record<string, FileInput>>;

function isFile(input: unknown): input is FileInput {
  return [Uint8Array, ArrayBuffer, Blob, ReadableStream, Response].some((kind) =>
    input instanceof kind
  );
}

function streamIn(file: unknown): ReadableStream<Uint8Array> | undefined {
  if (file instanceof Response) return file.body ?? undefined;
  return file instanceof ReadableStream ? file : undefined;
}

/** Cancels each stream that has not been read. */
export function cancelInputs(inputs: readonly CodecInput[], reason: unknown): void {
  for (
    const file of inputs.flatMap((input) => isFile(input) ? input : Object.values(input ?? {}))
  ) {
    // A branch of a teed stream is not cancelled until the other is, so this cannot be awaited.
    streamIn(file)?.cancel(reason).catch(() => {});
  }
}

/** The input in a form that leaves the original unread. */
export function copyOf(input: CodecInput): CodecInput {
  if (input instanceof ReadableStream) {
    throw new UsageError("a stream can be read only once; gather it in a Blob first");
  }
  if (isFile(input)) return input instanceof Response ? input.clone() : input;
  // Beside the main file, a stream is only known to be there.
  return Object.fromEntries(
    Object.entries(input ?? {}).map(([name, file], i) => [
      name,
      i > 0 && streamIn(file) ? new Uint8Array() : copyOf(file) as FileInput,
    ]),
  );
}

/** Opens the main file. The others are its siblings, and each is read when it is first asked for. */
export async function openWebInput(input: CodecInput, isRaw: Unpacker["isRaw"]): Promise<Source> {
  const unpacker: Unpacker = { unpack, keep: keepInMemory, isRaw };
  if (isFile(input)) {
    return gunzipped(await sourceOf(input, { ...namesOf(input), sibling: NO_SIBLING }), unpacker);
  }
  const entries = Object.entries(input ?? {});
  if (entries.length === 0 || !entries.every(([, file]) => isFile(file))) {
    throw new UsageError(
      "expected a ReadableStream, a Response, a Blob or bytes, or an object of those by file name",
    );
  }
  return await new FileSet(entries, unpacker).open(normalized(entries[0][0])) as Source;
}

class FileSet {
  readonly #files = new Map<string, FileInput>();
  readonly #folders = new Map<string, Set<string>>();
  /** A stream can be read only once, so its bytes are kept. */
  readonly #streamed = new Map<FileInput, Promise<Source>>();

  constructor(entries: readonly [string, FileInput][], readonly unpacker: Unpacker) {
    for (const [given, file] of entries) {
      const parts = normalized(given).split("/");
      this.#files.set(parts.join("/"), file);
      parts.forEach((part, depth) => {
        const folder = parts.slice(0, depth).join("/");
        this.#folders.set(folder, (this.#folders.get(folder) ?? new Set<string>()).add(part));
      });
    }
  }

  async open(path: string): Promise<Source | undefined> {
    const [file, names] = [this.#files.get(path), this.#folders.get(path)];
    const folder = file ? path.slice(0, path.lastIndexOf("/") + 1) : `${path}/`;
    const labels: SourceLabels = {
      name: path,
      fileName: baseName(path),
      identity: path,
      sibling: siblingOrGzip((name) => this.open(normalized(folder + name))),
    };
    if (!file) {
      const list = (): string[] => [...names ?? []].sort();
      return names && { ...chunksSource([], labels), isFolder: true, list };
    }
    const opened = this.#streamed.get(file) ?? sourceOf(file, labels);
    if (streamIn(file)) this.#streamed.set(file, opened);
    return gunzipped(await opened, this.unpacker);
  }
}

/** `node:path` is not there in a browser. */
function normalized(path: string): string {
  const parts: string[] = [];
  for (const part of path.split(/[/\\]/)) {
    if (part === ".." && (parts.at(-1) ?? "..") !== "..") parts.pop();
    else if (part !== "" && part !== ".") parts.push(part);
  }
  return parts.join("/");
}

/** What a file that was given alone is called. */
export function namesOf(file: FileInput): Pick<Source, "name" | "fileName"> {
  if (file instanceof Response && file.url) {
    const url = new URL(file.url);
    if (url.host) return { name: url.origin + url.pathname, fileName: fileNameOfUrl(url) };
  }
  const kind = file instanceof Blob ? "blob" : streamIn(file) ? "stream" : "bytes";
  const name = file instanceof File ? file.name : kind;
  return { name, fileName: name };
}

export function refusalOf({ status, statusText }: Response, name: string): MeshpipeError {
  return new MeshpipeError(
    `cannot fetch ${name}: the server answered ${status} ${statusText}`.trim(),
  );
}

async function sourceOf(file: FileInput, labels: SourceLabels): Promise<Source> {
  if (file instanceof Blob) return blobSource(file, labels);
  if (file instanceof Uint8Array) return { ...bytesSource(file, labels.name), ...labels };
  if (file instanceof ArrayBuffer) return sourceOf(new Uint8Array(file), labels);
  if (file instanceof Response && !file.ok) throw refusalOf(file, labels.name);
  const stream = streamIn(file);
  if (stream?.locked || (file instanceof Response && file.bodyUsed)) {
    throw new UsageError(`cannot read ${labels.name}: it has been read already`);
  }
  return stream ? await keepInMemory(chunksOf(stream), labels) : chunksSource([], labels);
}

/** A blob can be read at any position, so a file that a user picked is never held whole. */
function blobSource(blob: Blob, labels: SourceLabels): Source {
  return {
    ...labels,
    size: blob.size,
    async read(buffer, position) {
      const part = await blob.slice(position, position + buffer.length).arrayBuffer();
      buffer.set(new Uint8Array(part));
      return part.byteLength;
    },
  };
}

async function keepInMemory(
  stream: AsyncIterable<Uint8Array>,
  labels: SourceLabels,
): Promise<Source> {
  const chunks: Uint8Array[] = [];
  try {
    for await (const chunk of stream) chunks.push(chunk);
  } catch (cause) {
    if (cause instanceof MeshpipeError) throw cause;
    const bytes = chunks.reduce((total, { length }) => total + length, 0);
    const error = new InputError(labels.name, { byte: bytes }, `the stream failed: ${cause}`);
    throw Object.assign(error, { cause });
  }
  return chunksSource(chunks, labels);
}

function unpack(packed: Source): AsyncIterable<Uint8Array> {
  const gunzip = new DecompressionStream("gzip") as ReadableWritablePair<Uint8Array, Uint8Array>;
  return chunksOf(streamOf(packed).pipeThrough(gunzip));
}
