/** The entries of a field file: its values, and the condition of each patch. */

import { counted, quoted, withThousands } from "../../io/wording.ts";
import { Dictionary, type Entry, type Item, type TypedRows } from "./dictionary.ts";
import { CONSTRAINT_TYPES, VALUE_TYPES, type ValueType } from "./field_types.ts";
import type { Patch } from "./read_files.ts";
import { textOf } from "./read_patches.ts";
import { groupNames, numberOf } from "./settings.ts";

/** What a list of values must fit. */
export interface Places {
  readonly count: number;
  /** As in "cell". */
  readonly noun: string;
  /** As in "the mesh". */
  readonly owner: string;
}

/** The rows of `uniform v` or `nonuniform list`, in the file's order. A uniform one has one row. */
export async function valuesOf(
  entry: Entry,
  type: ValueType,
  { count, noun, owner }: Places,
): Promise<Float64Array> {
  const items = entry.value instanceof Dictionary ? [] : entry.value;
  const [form, ...rest] = items;
  const what = quoted(entry.key);
  if (form !== "nonuniform") {
    const own = form === "uniform" || form === "constant" ? rest : items;
    // Where a ";" is missing, OpenFOAM takes the value and passes over the next entry.
    const next = own.findIndex((item, at) => at > 0 && /^[a-z]\w{3}/i.test(`${item}`));
    const row = numbersOf(next < 0 ? own : own.slice(0, next));
    if (row?.length === type.width) return row;
    throw await entry.error(
      `expected ${what} to be one uniform ${type.name}, or a nonuniform list`,
    );
  }
  const list = listOf(rest, type);
  if (!list || (list.count > 0 && list.type !== type.name)) {
    throw await entry.error(`expected ${what} to be a list of ${type.name}s`);
  }
  if (list.count === count) return list.data;
  throw await entry.error(
    `${what} has ${counted(list.count, "value")}, but ${owner} has ${withThousands(count)} ` +
      `${noun}${count === 1 ? "" : "s"}`,
  );
}

/** The numbers among brackets; undefined if there is anything else. */
export function numbersOf(items: readonly Item[]): Float64Array | undefined {
  const words = items.filter((item) => typeof item !== "string" || !/^[(){}]$/.test(item));
  const isNumber = (word: Item) =>
    typeof word === "string" && (/^[-+]?nan$/i.test(word) || !Number.isNaN(numberOf(word)));
  return words.every(isNumber) ? Float64Array.from(words as string[], numberOf) : undefined;
}

/** After `nonuniform`: a typed list, or `3(1 2 3)`, `3{1}` or `(1 2 3)`. */
export function listOf(items: readonly Item[], type = typeOfFirst(items)): TypedRows | undefined {
  if (typeof items[0] === "object") return items[0];
  const { name, width } = type;
  const hasCount = items[0] !== "(";
  const data = numbersOf(items.slice(+hasCount));
  if (!data) return undefined;
  const count = hasCount ? Number(items[0]) : data.length / width;
  const isWhole = data.length === (items[1] === "{" ? 1 : count) * width;
  return isWhole ? { type: name, count, width, data } : undefined;
}

function typeOfFirst(items: readonly Item[]): Pick<ValueType, "name" | "width"> {
  const open = items.findIndex((item, at) => item === "(" && /^[({]$/.test(`${items[at - 1]}`));
  const width = open < 0 ? 1 : items.indexOf(")") - open - 1;
  return [...VALUE_TYPES.values()].find((type) => type.width === width) ?? { name: "", width: 1 };
}

/** As OpenFOAM chooses: by the patch's name, then by its groups, and then by patterns. */
export function conditionFinder(boundary: Dictionary): (patch: Patch) => Entry | undefined {
  const isCondition = (entry?: Entry) => entry?.value instanceof Dictionary;
  const ranks = new Map(boundary.entries.map((entry, rank) => [entry, rank]));
  return (patch) => {
    const named = boundary.own(patch.name);
    if (isCondition(named)) return named;
    const groups = groupNames(textOf(patch, "inGroups"));
    if (CONSTRAINT_TYPES.includes(patch.type)) groups.push(patch.type);
    if (patch.type === "wall" || patch.type === "mappedWall") groups.push("wall");
    const [last] = groups.flatMap((name) => boundary.own(name) ?? []).filter(isCondition)
      .sort((a, b) => (ranks.get(b) ?? 0) - (ranks.get(a) ?? 0));
    if (last || patch.type === "empty") return last;
    const matched = boundary.find(patch.name);
    return isCondition(matched) ? matched : undefined;
  };
}
