/**
 * What VTK has no words for: which arrays are groups and ids, and what each field means. It is JSON
 * in a field data array of bytes, since other programs keep those and meshio refuses strings.
 */

import { InputError } from "../../io/errors.ts";
import { parseJson } from "../../io/text/json.ts";
import type { Field, Group } from "../../mesh/model.ts";
import type { WedgeOrder } from "./wedges.ts";

export const MANIFEST_ARRAY = "meshpipe";
export const TIME_ARRAY = "TimeValue";
export const GHOST_ARRAY = "vtkGhostType";

/** The bit of `vtkGhostType` for each mark. */
export const GHOST_BITS = {
  cell: { ghost: 1, blanked: 32 },
  node: { ghost: 1, blanked: 2 },
} as const;

const MANIFEST_VERSION = 1;

export interface GroupEntry extends Pick<Group, "dimension" | "name" | "tag"> {
  /** The members are those of its dimension that have one of these values. */
  readonly values: readonly number[];
}

/** An array that holds all the groups of one role and place. */
export interface ColumnEntry extends Pick<Group, "role" | "on"> {
  readonly array: string;
  readonly groups: readonly GroupEntry[];
}

/** The ways in which a field differs from what its array would be taken for. */
export interface FieldEntry
  extends Partial<Pick<Field, "name" | "kind" | "components" | "integer" | "frequency" | "times">> {
  readonly array: string;
  readonly on: Field["on"];
}

/** The names of an array on nodes and of one on cells. */
export interface ArrayPair {
  readonly node?: string;
  readonly cell?: string;
}

export interface Manifest {
  readonly dimension?: 2;
  /** Stated only where the signs of the volumes could mislead. */
  readonly wedges?: WedgeOrder;
  readonly columns?: readonly ColumnEntry[];
  /** The field data arrays that name the groups for other programs. */
  readonly labels?: readonly string[];
  readonly fields?: readonly FieldEntry[];
  readonly ids?: ArrayPair;
  /** In the blocks of a .vtm: the index that each node and cell has in the whole mesh. */
  readonly origins?: ArrayPair;
}

type Test = (value: unknown) => boolean;

const isText: Test = (value) => typeof value === "string";
const oneOf = (...choices: unknown[]): Test => (value) => choices.includes(value);
const maybe = (test: Test): Test => (value) => value === undefined || test(value);
const listOf = (test: Test): Test => (value) => Array.isArray(value) && value.every(test);
const recordOf = (tests: Readonly<Record<string, Test>>): Test => (value) =>
  typeof value === "object" && value !== null &&
  Object.entries(tests).every(([key, test]) => test((value as Record<string, unknown>)[key]));

const isPair = recordOf({ node: maybe(isText), cell: maybe(isText) });

const isManifest = recordOf({
  dimension: oneOf(undefined, 2),
  wedges: oneOf(undefined, "current", "mirrored"),
  columns: maybe(listOf(recordOf({
    array: isText,
    role: oneOf("part", "entity", "mark"),
    on: oneOf("cell", "node"),
    groups: listOf(recordOf({
      dimension: oneOf(0, 1, 2, 3),
      name: maybe(isText),
      tag: maybe(Number.isSafeInteger),
      values: listOf(Number.isSafeInteger),
    })),
  }))),
  labels: maybe(listOf(isText)),
  fields: maybe(listOf(recordOf({
    array: isText,
    on: oneOf("node", "cell", "global"),
    name: maybe(isText),
    kind: oneOf(undefined, "scalar", "vector", "symmetric", "tensor", "complex", "plain"),
    components: maybe(Number.isSafeInteger),
    integer: oneOf(undefined, true, false),
    frequency: maybe(Number.isFinite),
    times: maybe((times) => listOf(Number.isFinite)(times) && (times as number[]).length <= 1),
  }))),
  ids: maybe(isPair),
  origins: maybe(isPair),
});

/** Undefined for a manifest that says nothing. */
export function manifestBytes(manifest: Manifest): Uint8Array | undefined {
  const said = Object.entries(manifest)
    .filter(([, value]) => !["{}", "[]", undefined].includes(JSON.stringify(value)));
  if (said.length === 0) return undefined;
  const text = JSON.stringify({ version: MANIFEST_VERSION, ...Object.fromEntries(said) });
  return new TextEncoder().encode(text);
}

export function parseManifest(bytes: Uint8Array, file: string): Manifest {
  const where = `${file} (the field data "${MANIFEST_ARRAY}")`;
  const manifest = parseJson(new TextDecoder().decode(bytes), where);
  if (Object(manifest).version > MANIFEST_VERSION) {
    throw new InputError(where, undefined, "it needs a newer meshpipe");
  }
  if (!isManifest(manifest)) {
    throw new InputError(where, undefined, "it is damaged; delete it to read the rest of the file");
  }
  return manifest as Manifest;
}
