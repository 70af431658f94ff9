/** A format for small files that hold no mesh: curves, an index of files, a companion alone. */

import type { Source } from "../io/source.ts";
import type { Head } from "./format.ts";

/** What such a file holds. Formats of one kind convert to one another. */
export interface DataOf<Kind extends string, Content> {
  readonly kind: Kind;
  readonly content: Content;
}

export type Fact = string | number | null;

/** As `info --json` prints it: single facts, lists of them, and tables. */
export type DataDescription = Readonly<
  Record<string, Fact | readonly Fact[] | readonly Readonly<Record<string, Fact>>[]>
>;

export interface DataFormat<Data extends DataOf<string, unknown>> {
  /** As `--from` and `--to` take it. */
  readonly name: string;
  /** What to call it in a message. */
  readonly title: string;
  /** One line on what it holds, for `formats`. */
  readonly summary: string;
  /** In lower case. */
  readonly extensions: readonly string[];
  readonly kind: Data["kind"];
  /** It is asked before any mesh format is, so it must be sure. */
  sniff(head: Head): boolean;
  read(source: Source): Promise<Data["content"]>;
  /** The whole file. It loses nothing, and throws `MeshpipeError` for what it cannot hold. */
  text(content: Data["content"]): string;
  describe(content: Data["content"]): DataDescription;
}
