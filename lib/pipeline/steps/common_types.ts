/** The types of value that several steps take. */

import type { GivenSettings } from "../../codec/options.ts";
import { UsageError } from "../../io/errors.ts";
import type { Direction, Plane, PlaneOptions } from "../../ops/core/geometry_options.ts";
import { STEP_RANGE, type StepRange, type TimeStep } from "../../ops/time_choice.ts";
import {
  arrayOf,
  BOOLEAN,
  either,
  listOf,
  type Member,
  NUMBER,
  objectOf,
  oneOf,
  tableOf,
  TEXT,
  textLike,
  type ValueType,
  wholeFrom,
} from "../value_types.ts";

export const TEXT_OR_NUMBER: ValueType<string | number> = either(TEXT, NUMBER, "text or a number");

export const GROUP: ValueType<string | number> = { ...TEXT_OR_NUMBER, words: "a group" };

const SETTING = listOf(either(TEXT_OR_NUMBER, BOOLEAN), 1);

/** A list stands for its items with commas between them, as `--read-set parts=A,B` has them. */
export const SETTINGS: ValueType<GivenSettings> = tableOf(
  { ...SETTING, read: (value, scope) => SETTING.read(value, scope)?.join(",") },
  "{option: value}",
);

export const TIME_STEP: ValueType<TimeStep | StepRange> = either(
  either(wholeFrom(0), oneOf("last")),
  textLike<StepRange>(STEP_RANGE, 'a range "A:B:S"'),
);

export const TIME: ValueType<number | "last"> = either(NUMBER, oneOf("last"));

/** Refuses two ways of choosing time in one step. */
export function checkTimeChoice(choice: { step?: unknown; steps?: unknown; time?: unknown }): void {
  const given = (["step", "steps", "time"] as const).filter((key) => choice[key] !== undefined);
  if (given.length > 1) throw new UsageError(`give "${given[0]}" or "${given[1]}", not both`);
}

const NAMES = listOf(TEXT);

export const FIELD_CHOICE: Member<string[]> = {
  type: { ...NAMES, read: (value, scope) => value === "none" ? [] : NAMES.read(value, scope) },
  help: 'Take only these fields, by name or `*` pattern; `[]` or `"none"` takes none',
};

export const VECTOR: ValueType<number[]> = arrayOf(NUMBER, "[x, y, z]", 2, 3);

export const DIRECTION: ValueType<Direction> = either(
  oneOf("x", "y", "z", "+x", "+y", "+z", "-x", "-y", "-z"),
  VECTOR,
  'an axis such as "x" or "-z", or [x, y, z]',
);

export const PLANE: ValueType<Plane> = either(
  DIRECTION,
  objectOf<PlaneOptions>({
    x: { type: NUMBER },
    y: { type: NUMBER },
    z: { type: NUMBER },
    normal: { type: DIRECTION },
    origin: { type: VECTOR },
  }),
  'a plane: "x", {"x": 2} or {normal, origin}',
);
