/** What a format is. */

import { suffixOf, withoutGzip } from "../io/file_names.ts";
import type { Sink } from "../io/sink.ts";
import type { Source } from "../io/source.ts";
import type { Group, Mesh } from "../mesh/model.ts";
import type { LossTopic, Reporter } from "../ops/core/reporter.ts";
import type { Holds } from "./holds.ts";
import type { OptionTable, Settings } from "./options.ts";

/**
 * `likely` is for formats with no signature; a file's name then breaks a tie. A file that is only
 * `possible` is read on trial.
 */
export type Verdict = "certain" | "likely" | "possible" | "no";

/** The start of a file, for telling its format. */
export interface Head {
  readonly bytes: Uint8Array;
  /** The same bytes as text, without a byte order mark. */
  readonly text: string;
  readonly source: Source;
}

export interface ReadContext {
  readonly settings: Settings;
  /** For what was detected or assumed. */
  readonly report: Pick<Reporter, "note">;
  /** For something doubtful that the user should see even with `--quiet`. */
  readonly warn: (message: string) => void;
  /**
   * For input that was passed over, or that seems cut short: one sentence that names the file. Each
   * write of the mesh reports it as the loss `<topic>.unread`, which `--strict` refuses. What
   * a lazy step finds is an error for a script, or a warning if the step's values are still usable.
   */
  readonly unread: (message: string, topic?: LossTopic, how?: { isUsable: boolean }) => void;
  /** The names or patterns of the only fields that will be kept, where the user chose some. */
  readonly fields?: readonly string[];
  /**
   * Where the user chose steps or a time: gives the only ones of the file's times that will be kept.
   * A reader that calls it need open no other step, and may leave those out.
   */
  readonly chooseTimes?: (times: readonly number[]) => readonly number[];
  /**
   * Where the user chose parts: gives the only ones of the file's groups that the choice needs, or
   * undefined for all. Their members are not looked at. A reader may leave out the others if it
   * has checked them, and joining the pieces would join no node anywhere in the file.
   */
  readonly chooseParts?: (groups: readonly Group[]) => readonly Group[] | undefined;
  /** The user chose a time, and so asks for results that a reader would leave alone unasked. */
  readonly wantsResults?: boolean;
}

/** What the holding and the writing of a mesh depend on. */
export interface Target {
  /** The last part of the output's path, whose suffix may choose an encoding. */
  readonly fileName: string;
  readonly settings: Settings;
  /** Whether files can be written beside the output; not so on a stream. */
  readonly companions: boolean;
  /** For a write that `keepsMesh`: the output's folder, if there is one already. */
  readonly folder?: Source;
}

export interface WriteContext extends Target {
  /** For notes on the file itself. Writers drop nothing: `fit` has done that. */
  readonly report: Pick<Reporter, "note">;
}

/** A file that adds to a mesh: names, results, boundaries. */
export interface Companion {
  /** What to call it in a message, as in ".mapbc". */
  readonly title: string;
  /** What is lost if it cannot be read; fields unless given. */
  readonly holds?: LossTopic;
  /** The names to look for beside a mesh file, best first. Only one is read. */
  names(fileName: string): string[];
  sniff(head: Head): boolean;
  /** Its `sniff` is surer than those of files of bare numbers, so it is asked first. */
  readonly hasSignature?: boolean;
  /** Throws `MisfitError` if the file belongs to another mesh, and `InputError` if it is faulty. */
  apply(mesh: Mesh, source: Source, context: ReadContext): Promise<Mesh>;
  /**
   * Decides when an output's companion has the path of an input's, and other bytes: `replace` if it
   * holds no less, or `keep` if the old one serves the output too. Without this, the run is
   * refused.
   */
  supersede?(old: Source, next: Source): Promise<"replace" | "keep" | "refuse">;
}

export interface Format {
  /** As `--from` and `--to` take it. */
  readonly name: string;
  /** What to call it in a message. */
  readonly title: string;
  /** One line on what it holds, for `formats`. */
  readonly summary: string;
  /** In lower case. Of two formats with one suffix, the first in the list gets it on writing. */
  readonly extensions: readonly string[];
  /** The suffixes of its files that are numbers with no header, and may start like anything. */
  readonly rawSuffixes?: readonly string[];
  readonly readOptions?: OptionTable;
  readonly writeOptions?: OptionTable;
  readonly companions?: readonly Companion[];
  /** For a format that is a folder: the file to write in it, when the output names the folder. */
  readonly fileInFolder?: (path: string, has: (subfolder: string) => boolean) => string;
  /**
   * Files beside an output that belong to the mesh it replaces. A write removes those it does not
   * make. `written` has the paths of those that it made.
   */
  readonly supersedes?: (fileName: string, written?: readonly string[]) => readonly string[];
  /**
   * For a format that is a folder, and a path from there: the owner, in words, of a file that is
   * the user's own, so that a write must not change it.
   */
  readonly protects?: (path: string, target: Target) => string | undefined;
  /** A warning about what else is in the output's folder, and may not fit the new mesh. */
  readonly warnAboutFolder?: (folder: Source, target?: Target) => Promise<string | undefined>;
  /**
   * Without frames, what it loads lazily never looks at the cells, nor at nodes that do not move, so
   * `convert` may reuse their arrays.
   */
  readonly cellsAreReusable?: boolean;
  sniff(head: Head): Verdict | Promise<Verdict>;
  read(source: Source, context: ReadContext): Promise<Mesh>;
  /** With `onDemand`, a run that only reads the format does not load it. */
  readonly holds: ((target: Target) => Holds) & { readonly load?: () => Promise<void> };
  /** Writes a mesh that `fit` returned, and closes the sink and each sibling that it made. */
  write(mesh: Mesh, sink: Sink, context: WriteContext): Promise<void>;
}

export function isRawFile(formats: readonly Format[], fileName: string): boolean {
  const isRaw = ({ rawSuffixes = [] }: Format) => suffixOf(fileName, rawSuffixes) !== undefined;
  return withoutGzip(fileName) === fileName && formats.some(isRaw);
}
