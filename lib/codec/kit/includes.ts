/** The files of a deck, which reads as if each include stood in the place of its line. */

import { baseName } from "../../io/file_names.ts";
import { LIMITS } from "../../io/limits.ts";
import type { Source } from "../../io/source.ts";
import { Scanner } from "../../io/text/scanner.ts";
import { quoted, withThousands } from "../../io/wording.ts";
import type { ReadContext } from "../format.ts";

/** Files that each include the next several times would otherwise take without end to read. */
const MOST_INCLUDES = 10_000;

const identityOf = ({ identity, name }: Source): string => identity ?? name;

export class IncludeStack {
  readonly #open: Scanner[];
  readonly #seen = new Set<string>();
  readonly #warn: ReadContext["warn"];
  #includes = 0;
  #repeatedBytes = 0;

  private constructor(deck: Scanner, warn: ReadContext["warn"]) {
    this.#open = [deck];
    this.#warn = warn;
  }

  static async open(deck: Source, { warn }: Pick<ReadContext, "warn">): Promise<IncludeStack> {
    return new IncludeStack(await Scanner.open(deck), warn);
  }

  /** Of the file that is being read. */
  get scanner(): Scanner {
    return this.#open[this.#open.length - 1];
  }

  /**
   * Goes into the file that the line at `offset` of the present one names. A format with its own
   * rule for finding that gives it as `found`.
   */
  async enter(name: string, offset: number, found?: Source): Promise<void> {
    const refuse = (reason: string): Promise<Error> =>
      this.scanner.error(`cannot include ${quoted(name, 200)}: ${reason}`, offset);
    if (++this.#includes > MOST_INCLUDES) {
      throw await refuse(`a deck may have at most ${withThousands(MOST_INCLUDES)} includes`);
    }
    if (this.#open.length > LIMITS.nesting) {
      throw await refuse(`includes may nest at most ${LIMITS.nesting} deep`);
    }
    const file = found ?? await this.#find(name);
    if (!file) throw await refuse("there is no such file beside the deck");
    const chain = this.#open.map(({ window }) => window.source);
    const first = chain.map(identityOf).indexOf(identityOf(file));
    if (first >= 0) {
      const loop = [...chain.slice(first), file].map(({ fileName }) => quoted(fileName));
      throw await refuse(`the includes form a loop, ${loop.join(" to ")}`);
    }
    if (this.#seen.has(identityOf(file))) this.#repeatedBytes += file.size;
    if (this.#repeatedBytes > LIMITS.smallFileBytes) {
      const most = withThousands(LIMITS.smallFileBytes);
      throw await refuse(`at most ${most} bytes may be included more than once`);
    }
    this.#seen.add(identityOf(file));
    this.#open.push(await Scanner.open(file));
  }

  /** Goes back to the file that included the present one. False in the deck itself. */
  leave(): boolean {
    return this.#open.length > 1 && this.#open.pop() !== undefined;
  }

  /** Solvers start from the deck's folder, and some from that of the file that has the line. */
  async #find(name: string): Promise<Source | undefined> {
    const deck = this.#open[0].window.source;
    const beside = async (source: Source, path: string): Promise<Source | undefined> => {
      const file = path ? await source.sibling(path) : undefined;
      return file?.isFolder ? undefined : file;
    };
    for (const source of new Set([deck, this.scanner.window.source])) {
      const file = await beside(source, name);
      if (file) return file;
    }
    // A full path is often that of the machine on which the deck was made.
    const moved = /^(?:[a-z]:)?[/\\]/i.test(name) ? await beside(deck, baseName(name)) : undefined;
    if (moved) this.#warn(`there is no ${quoted(name, 200)}, so ${moved.name} was read instead`);
    return moved;
  }
}
