/** The types of value that several steps take. */

import type { GivenSettings } from "../../codec/options.ts";
import type { Direction, Plane, PlaneOptions } from "../../ops/core/geometry_options.ts";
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
  type ValueType,
  wholeFrom,
} from "../value_types.ts";

export const TEXT_OR_NUMBER: ValueType<string | number> = either(TEXT, NUMBER, "text or a number");

const SETTING = listOf(either(TEXT_OR_NUMBER, BOOLEAN), 1);

/** A list stands for its items with commas between them, as `--read-set parts=A,B` has them. */
export const SETTINGS: ValueType<GivenSettings> = tableOf(
  { ...SETTING, read: (value, scope) => SETTING.read(value, scope)?.join(",") },
  "{option: value}",
);

export const TIME_STEP: ValueType<number | "last"> = either(wholeFrom(0), oneOf("last"));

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
