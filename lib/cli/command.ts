/** What a command is, and how its arguments are parsed. `parseArgs` stands in for `@std/cli`. */

import { parseArgs } from "node:util";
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
  readonly operands: string[];
  readonly #values = new Map<string, string[]>();

  constructor(command: Command, args: readonly string[]) {
    const options = Object.fromEntries(
      Object.entries(command.flags).map(([name, { value }]) => [
        name,
        { type: value ? "string" as const : "boolean" as const, multiple: true },
      ]),
    );
    // Not strict, so that a value may be negative, and the messages can suggest a flag.
    const { values, positionals } = parseArgs({ args: [...args], options, strict: false });
    this.operands = positionals;
    for (const [name, uses] of Object.entries(values)) {
      const given = name.length === 1 && !args.includes(`--${name}`) ? `-${name}` : `--${name}`;
      for (const value of [uses].flat()) {
        // In `--to --strict` the value was forgotten.
        const isValue = typeof value === "string" &&
          (!value.startsWith("--") || args.includes(`${given}=${value}`));
        this.#takeFlag(command, given, isValue ? value : undefined);
      }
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

  #takeFlag({ name: command, flags }: Command, given: string, value: string | undefined): void {
    const name = given.slice(2);
    if (!given.startsWith("--") || !Object.hasOwn(flags, name)) {
      const hint = alternatives(given, Object.keys(flags).map((flag) => `--${flag}`));
      throw new UsageError(`${command} has no option ${given}; ${hint}`);
    }
    const flag = flags[name];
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
