/** The options of readers and writers, as `--read-set` and `--set` give them. */

import { UsageError } from "../io/errors.ts";
import { alternatives, quoted } from "../io/wording.ts";

export interface Option {
  readonly help: string;
  /** The words that it takes, in lower case, or else the kind of value. */
  readonly values: readonly string[] | "integer" | "text";
  readonly default?: string;
}

export type OptionTable = Readonly<Record<string, Option>>;

/** Checked values, with the defaults filled in. */
export type Settings = Readonly<Record<string, string | undefined>>;

export type GivenSettings = Readonly<Record<string, string | number | boolean>>;

export const TRUE_OR_FALSE: readonly string[] = ["true", "false"];

/** For the readers that give pieces. It is applied for them. */
export const CONNECT_OPTION: OptionTable = {
  connect: {
    help: "Join the pieces that the file stores apart",
    values: TRUE_OR_FALSE,
    default: "true",
  },
};

/** `owner` names the reader or writer for a message. */
export function resolveSettings(
  table: OptionTable = {},
  given: GivenSettings = {},
  owner: string,
): Settings {
  const settings = Object.fromEntries(
    Object.entries(table).map(([key, option]) => [key, option.default]),
  );
  for (const [key, raw] of Object.entries(given)) {
    if (!Object.hasOwn(table, key)) {
      throw new UsageError(
        `${owner} has no option ${quoted(key)}; ${alternatives(key, Object.keys(table))}`,
      );
    }
    const { values } = table[key];
    const value = values === "text" ? String(raw) : String(raw).toLowerCase();
    if (values === "integer" && !/^\d{1,9}$/.test(value)) {
      throw new UsageError(
        `the option ${key} of ${owner} takes a whole number, not ${quoted(value)}`,
      );
    }
    if (typeof values !== "string" && !values.includes(value)) {
      throw new UsageError(
        `the option ${key} of ${owner} cannot be ${quoted(value)}; ${alternatives(value, values)}`,
      );
    }
    settings[key] = value;
  }
  return settings;
}
