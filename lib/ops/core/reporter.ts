/** How an operation reports what it lost, and what else it changed. */

export type LossTopic =
  | "nodes"
  | "cells"
  | "groups"
  | "fields"
  | "times"
  | "ids"
  | "links"
  | "precision"
  | "extras";

export type LossCode = `${LossTopic}.${string}`;

/** A message is one sentence, with what to do about it where something can be done. */
export interface Reporter {
  lose(code: LossCode, count: number, message: string): void;
  /** A change that loses nothing. */
  note(code: string, count: number, message: string): void;
  /**
   * A loss found in one step of something lazy. All that share a code and a `describe` function
   * make one line, and a step that is loaded twice counts once.
   */
  loseLazily(
    code: LossCode,
    found: LazyLoss,
    describe: (total: number, names: string[]) => string,
  ): void;
}

export interface LazyLoss {
  readonly name: string;
  readonly step: number;
  readonly count: number;
}

export const SILENT: Reporter = { lose() {}, note() {}, loseLazily() {} };

/** For a verb that a script calls with no reporter: each loss is a warning on the console, once. */
export function consoleReporter(): Reporter {
  const reported = new Set<string>();
  const warn = (code: LossCode, key: string, message: string): void => {
    if (reported.has(`${code} ${key}`)) return;
    reported.add(`${code} ${key}`);
    console.warn(`loss: ${message} [${code}]`);
  };
  return {
    lose: (code, _count, message) => warn(code, message, message),
    note() {},
    loseLazily: (code, { name, count }, describe) => warn(code, name, describe(count, [name])),
  };
}
