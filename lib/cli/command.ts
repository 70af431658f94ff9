/** What a command is, and how its words are parsed. */

import { UsageError } from "../io/errors.ts";
import { alternatives, quoted } from "../io/wording.ts";
import type { Terminal } from "./terminal.ts";

export interface Flag {
  /** What to call its value in the help; absent for a switch. */
  readonly value?: string;
  readonly help: string;
  readonly repeatable?: boolean;
}

export type FlagTable = Readonly<Record<string, Flag>>;

export interface Command {
  readonly name: string;
  /** What it takes besides flags, as in `["IN", "OUT"]`. */
  readonly operands: readonly string[];
  readonly summary: string;
  readonly flags: FlagTable;
  /** Command lines, without the program's name. */
  readonly examples: readonly string[];
  /** Text for the end of its help. */
  readonly more?: () => string | Promise<string>;
  /** Returns the exit code. */
  run(parsed: ParsedArgs, terminal: Terminal): Promise<number>;
}

/** A command line, checked against the command's flags. */
export class ParsedArgs {
  readonly operands: string[] = [];
  readonly #values = new Map<string, string[]>();

  constructor(command: Command, args: readonly string[]) {
    const rest = [...args];
    for (let word; (word = rest.shift()) !== undefined;) {
      if (word === "--") this.operands.push(...rest.splice(0));
      else if (word === "-" || !word.startsWith("-")) this.operands.push(word);
      else this.#takeFlag(command, word, rest);
    }
    const { name, operands } = command;
    if (this.operands.length !== operands.length) {
      const found = this.operands.length > 0
        ? this.operands.map((word) => quoted(word)).join(" ")
        : "nothing";
      const expected = operands.join(" and ") || "no file";
      throw new UsageError(
        `${name} takes ${expected}, but got ${found}; see meshpipe ${name} --help`,
      );
    }
  }

  has(flag: string): boolean {
    return this.#values.has(flag);
  }

  one(flag: string): string | undefined {
    return this.#values.get(flag)?.[0];
  }

  all(flag: string): string[] {
    return this.#values.get(flag) ?? [];
  }

  /** The items of a flag that takes `A,B`, over all its uses; undefined if it is not given. */
  list(flag: string): string[] | undefined {
    return this.#values.get(flag)?.flatMap((value) => value.split(",")).map((item) => item.trim())
      .filter(Boolean);
  }

  /**
   * The pairs of a flag that takes `KEY=VALUE`. Names of groups may hold a `=`, so they split at
   * the last.
   */
  pairs(flag: string, splitAt: "first" | "last" = "first"): [string, string][] {
    return this.all(flag).map((pair) => {
      const at = splitAt === "first" ? pair.indexOf("=") : pair.lastIndexOf("=");
      if (at < 1) {
        throw new UsageError(
          `--${flag} takes a name, an equals sign and a value, not ${quoted(pair)}`,
        );
      }
      return [pair.slice(0, at), pair.slice(at + 1)];
    });
  }

  /** The value follows an equals sign, or is the first of the `rest`. */
  #takeFlag({ name: command, flags }: Command, word: string, rest: string[]): void {
    const [, given, inline] = /^(--.[^=]*)=(.*)$/s.exec(word) ?? [word, word];
    const name = given.slice(2);
    if (!given.startsWith("--") || !Object.hasOwn(flags, name)) {
      const hint = alternatives(given, Object.keys(flags).map((flag) => `--${flag}`));
      throw new UsageError(`${command} has no option ${given}; ${hint}`);
    }
    const flag = flags[name];
    const value = inline ?? (flag.value && !rest[0]?.startsWith("--") ? rest.shift() : undefined);
    if (flag.value && value === undefined) {
      throw new UsageError(`${given} needs a value: ${given} ${flag.value}`);
    }
    if (!flag.value && value !== undefined) throw new UsageError(`${given} takes no value`);
    if (flag.value && !flag.repeatable && this.has(name)) {
      throw new UsageError(`${given} may be given only once`);
    }
    this.#values.set(name, [...this.all(name), value ?? ""]);
  }
}
