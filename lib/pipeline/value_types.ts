/**
 * The types of steps' options. Each checks a value, and describes itself in words and as a schema.
 */

import { UsageError } from "../io/errors.ts";
import { alternatives, printable, quoted } from "../io/wording.ts";
import type { Mesh } from "../mesh/model.ts";

export type JsonSchema = Readonly<Record<string, unknown>>;

/** What checking a step may consult, and what it finds out. */
export interface Scope {
  /** The names that earlier steps gave their meshes. */
  readonly meshes: ReadonlySet<string>;
  readonly inputs: string[];
  readonly outputs: string[];
}

export interface ValueType<T> {
  /** Completes "takes …". */
  readonly words: string;
  /** Absent for what JSON cannot say. */
  readonly schema?: JsonSchema;
  /** It is an object whose keys the user chooses. */
  readonly isTable?: boolean;
  /** Undefined for a value of another type. Throws where it can say more closely what is wrong. */
  read(value: unknown, scope: Scope): T | undefined;
}

export interface Member<T> {
  readonly type: ValueType<T>;
  readonly required?: boolean;
  readonly help?: string;
}

/** A declaration for each key of `T`, so that the two cannot drift apart. */
export type MembersOf<T> = { readonly [K in keyof T]-?: Member<T[K]> };
export type MemberTable = Readonly<Record<string, Member<unknown>>>;

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function isMesh(value: unknown): value is Mesh {
  return isObject(value) && isObject(value.nodes) && value.nodes.xyz instanceof Float64Array &&
    ["blocks", "groups", "fields", "links", "extras"].every((key) => Array.isArray(value[key]));
}

/** A value as a message shows it. */
export function shown(value: unknown): string {
  if (typeof value === "function") return "a function";
  const text = typeof value === "object" || typeof value === "string"
    ? JSON.stringify(value)
    : String(value);
  return printable(text.length > 60 ? `${text.slice(0, 60)}…` : text);
}

/** `what` names the value for a message. */
export function readValue<T>(type: ValueType<T>, value: unknown, what: string, scope: Scope): T {
  const read = type.read(value, scope);
  if (read !== undefined) return read;
  throw new UsageError(`${what} takes ${type.words}, not ${shown(value)}`);
}

export function readMembers(
  members: MemberTable,
  given: Record<string, unknown>,
  scope: Scope,
): Record<string, unknown> {
  const keys = Object.keys(members);
  const unknown = Object.keys(given).find((key) => !keys.includes(key));
  if (unknown !== undefined) {
    throw new UsageError(`there is no option ${quoted(unknown)}; ${alternatives(unknown, keys)}`);
  }
  return Object.fromEntries(keys.flatMap((key) => {
    const { type, required } = members[key];
    if (given[key] !== undefined) return [[key, readValue(type, given[key], quoted(key), scope)]];
    if (required) throw new UsageError(`the option ${quoted(key)} is missing: ${type.words}`);
    return [];
  }));
}

/** Any value may be given as a variable. */
function orVariable({ schema }: ValueType<unknown>): JsonSchema {
  return schema?.type === "string" ? schema : { anyOf: [schema, { $ref: "#/$defs/variable" }] };
}

export function membersSchema(members: MemberTable): JsonSchema {
  const entries = Object.entries(members).filter(([, { type }]) => type.schema);
  const required = entries.filter(([, member]) => member.required).map(([key]) => key);
  return {
    type: "object",
    properties: Object.fromEntries(
      entries.map(([key, { type, help }]) => [key, { description: help, ...orVariable(type) }]),
    ),
    required: required.length > 0 ? required : undefined,
    additionalProperties: false,
  };
}

function passing<T>(
  words: string,
  schema: JsonSchema | undefined,
  test: (value: unknown) => boolean,
): ValueType<T> {
  return { words, schema, read: (value) => test(value) ? value as T : undefined };
}

export const BOOLEAN: ValueType<boolean> = passing(
  "true or false",
  { type: "boolean" },
  (value) => typeof value === "boolean",
);

export const NUMBER: ValueType<number> = passing("a number", { type: "number" }, Number.isFinite);

export const TEXT: ValueType<string> = passing(
  "text",
  { type: "string", minLength: 1 },
  (value) => typeof value === "string" && value !== "",
);

export function textLike<T extends string>(pattern: RegExp, words: string): ValueType<T> {
  return passing(
    words,
    { type: "string", pattern: pattern.source },
    (value) => typeof value === "string" && pattern.test(value),
  );
}

export function numberFrom(minimum: number, maximum: number): ValueType<number> {
  return passing(
    `a number from ${minimum} to ${maximum}`,
    { type: "number", minimum, maximum },
    (value) => typeof value === "number" && value >= minimum && value <= maximum,
  );
}

export function wholeFrom(minimum: number): ValueType<number> {
  return passing(
    `a whole number from ${minimum}`,
    { type: "integer", minimum },
    (value) => typeof value === "number" && (value | 0) === value && value >= minimum,
  );
}

export function functionType<T>(): ValueType<T> {
  return passing("a function (TypeScript only)", undefined, (value) => typeof value === "function");
}

export function oneOf<const T extends string | number | boolean>(...choices: T[]): ValueType<T> {
  return {
    words: choices.map(shown).join(", ").replace(/, (?!.*, )/, " or "),
    schema: { enum: choices },
    read: (value) => choices.find((choice) => choice === value),
  };
}

/** As `oneOf`, with the nearest right word for a wrong one. `noun` says what the words are. */
export function wordOf<const T extends string>(noun: string, words: readonly T[]): ValueType<T> {
  return {
    ...oneOf(...words),
    read(value) {
      if (typeof value !== "string") return undefined;
      if (words.includes(value as T)) return value as T;
      throw new UsageError(`there is no ${noun} ${quoted(value)}; ${alternatives(value, words)}`);
    },
  };
}

export function either<A, B>(a: ValueType<A>, b: ValueType<B>, words?: string): ValueType<A | B> {
  return {
    words: words ?? `${a.words}, or ${b.words}`,
    schema: { anyOf: [a, b].flatMap(({ schema }) => schema?.anyOf ?? schema) },
    read: (value, scope) => a.read(value, scope) ?? b.read(value, scope),
  };
}

export function arrayOf<T>(
  item: ValueType<T>,
  words: string,
  minItems = 0,
  maxItems?: number,
): ValueType<T[]> {
  return {
    words,
    schema: { type: "array", items: orVariable(item), minItems: minItems || undefined, maxItems },
    read(value, scope) {
      if (!Array.isArray(value)) return undefined;
      if (value.length < minItems || value.length > (maxItems ?? Infinity)) return undefined;
      const items = value.map((one) => item.read(one, scope));
      return items.includes(undefined) ? undefined : items as T[];
    },
  };
}

/** A list, for which one item may stand. */
export function listOf<T>(item: ValueType<T>, minItems = 0): ValueType<T[]> {
  const list = arrayOf(item, "a list of them", minItems);
  return {
    ...either(item, list),
    read: (value, scope) => list.read(Array.isArray(value) ? value : [value], scope),
  };
}

/** An object with keys of the user's choosing. */
export function tableOf<T>(item: ValueType<T>, words: string): ValueType<Record<string, T>> {
  return {
    words,
    isTable: true,
    schema: { type: "object", additionalProperties: orVariable(item) },
    read(value, scope) {
      if (!isObject(value)) return undefined;
      return Object.fromEntries(
        Object.entries(value).map(([key, one]) => [key, readValue(item, one, quoted(key), scope)]),
      );
    },
  };
}

/** An object with these keys. */
export function objectOf<T>(members: MembersOf<T>): ValueType<T> {
  const table = members as MemberTable;
  return {
    words: `{${Object.keys(table).join(", ")}}`,
    schema: membersSchema(table),
    read: (value, scope) => isObject(value) ? readMembers(table, value, scope) as T : undefined,
  };
}

function textThat(words: string, onRead: (text: string, scope: Scope) => void): ValueType<string> {
  return {
    ...TEXT,
    words,
    read(value, scope) {
      const text = TEXT.read(value, scope);
      if (text !== undefined) onRead(text, scope);
      return text;
    },
  };
}

export const INPUT_PATH: ValueType<string> = textThat(
  "a path or URL",
  (path, { inputs }) => inputs.push(path),
);

/** The validator sees to it that no two steps, and no two cases of a batch, write one path. */
export const OUTPUT_PATH: ValueType<string> = textThat(
  "a path",
  (path, { outputs }) => outputs.push(path),
);

/** What an earlier step's `as` said. */
export const MESH_NAME: ValueType<string> = textThat("a mesh's name", (name, { meshes }) => {
  if (meshes.has(name)) return;
  const choices = meshes.size > 0 ? alternatives(name, [...meshes]) : 'name one with "as"';
  throw new UsageError(`no earlier step's mesh is named ${quoted(name)}; ${choices}`);
});
