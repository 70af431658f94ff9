/** What the layers above need of a file system. `lib/host` provides it. */

import type { Sink } from "./sink.ts";
import type { Source } from "./source.ts";

/** A path, an `http(s)` URL, `-` for standard input, or the bytes themselves. Gzip is undone. */
export type Input = string | URL | Blob | Uint8Array | ReadableStream<Uint8Array> | Source;

/** A path, `-` for standard output, or a stream. A path that ends in `.gz` is compressed. */
export type Output = string | WritableStream<Uint8Array>;

export interface Files {
  open(input: Input): Promise<Source>;
  isFolder(path: string): boolean;
  /** Whether a path is a pipe or a device, which takes bytes and has no files beside it. */
  isStream(path: string): boolean;
  /** Whether the system usually takes names that differ only in letter case for one file. */
  readonly ignoresCase?: boolean;
  stage(): Staging;
}

/** A file on the disk. Opening one that is gzip unpacks it, so that is left until it is needed. */
export interface ExistingFile {
  readonly name: string;
  readonly identity: string;
  readonly size: number;
  open(): Promise<Source>;
}

export interface StagedFile {
  readonly name: string;
  /** Of a sibling: the relative name that its writer asked for. */
  readonly asked?: string;
  /** As `Source.identity` would be for the file that it will become. */
  readonly identity: string;
  /** The file that now has its name, if there is one. */
  readonly replaces?: ExistingFile;
  /** What has been written so far. */
  contents(): Promise<Source>;
  /** Leaves the existing file in place, and forgets this one. */
  withdraw(): void;
}

/** The outputs of one run, which appear all together at its end, or not at all. */
export interface Staging {
  /** Those with a path, siblings included, in the order of their making. */
  readonly files: readonly StagedFile[];
  create(output: Output): Sink;
  /** The file that now has a name beside an output, if there is one. */
  existingBeside(output: string, name: string): ExistingFile | undefined;
  /** The names in an output's folder, or undefined if it has more than `most` or hides them. */
  namesBeside(output: string, most: number): Promise<string[] | undefined>;
  /** Has an existing file removed when the run succeeds. */
  remove(file: ExistingFile): void;
  commit(): Promise<void>;
  discard(): void;
}
