/** The types of value that several steps take. */

import type { GivenSettings } from "../../codec/options.ts";
import {
  BOOLEAN,
  either,
  listOf,
  type Member,
  NUMBER,
  oneOf,
  tableOf,
  TEXT,
  type ValueType,
  wholeFrom,
} from "../value_types.ts";

export const TEXT_OR_NUMBER: ValueType<string | number> = either(TEXT, NUMBER, "text or a number");

export const SETTINGS: ValueType<GivenSettings> = tableOf(
  either(TEXT_OR_NUMBER, BOOLEAN),
  "{option: value}",
);

export const TIME_STEP: ValueType<number | "last"> = either(wholeFrom(0), oneOf("last"));

const NAMES = listOf(TEXT);

export const FIELD_CHOICE: Member<string[]> = {
  type: { ...NAMES, read: (value, scope) => value === "none" ? [] : NAMES.read(value, scope) },
  help: 'Take only these fields, by name or `*` pattern; `[]` or `"none"` takes none',
};
