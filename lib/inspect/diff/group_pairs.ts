/** Decides which part of one mesh is which of the other, seeing through what a format made up. */

import { inventedName, numberInName } from "../../codec/names.ts";
import type { Group } from "../../mesh/model.ts";
import { addToList } from "../../mesh/util/list_map.ts";

/** What a part's author called it. */
export interface Identity {
  readonly name?: string;
  readonly number?: number;
}

/** `patch_3` is how a format with names stores the number 3. */
export function identityOf(group: Group): Identity {
  const { name, tag, dimension } = group;
  const number = numberInName(name);
  if (number !== undefined) return { number };
  const isMadeUp = [0, 1, 2].some((above) =>
    name === inventedName({ ...group, tag: undefined }, dimension + above)
  );
  return { name: isMadeUp ? undefined : name, number: tag };
}

/** Whether it has a name that `fit` gives to the cells or nodes that were in no part. */
export function isCatchAll({ name = "", on }: Group): boolean {
  if (on === "node") return name === "nodes";
  return /^(?:domain|interior|defaultFaces|unassigned(?:_\dd)?)(?:_\d+)?$/.test(name);
}

export interface Pairing<T> {
  readonly pairs: readonly (readonly [T, T])[];
  readonly onlyA: readonly T[];
  readonly onlyB: readonly T[];
}

/** Pairs what is left by a key, in order. What has no key stays unpaired. */
export function pairBy<T>(
  { pairs, onlyA, onlyB }: Pairing<T>,
  keyOf: (item: T, side: "a" | "b") => string | undefined,
): Pairing<T> {
  const waiting = new Map<string | undefined, T[]>();
  for (const item of [...onlyB].reverse()) {
    const key = keyOf(item, "b");
    if (key !== undefined) addToList(waiting, key, item);
  }
  const found = new Map<T, T>();
  for (const item of onlyA) {
    const partner = waiting.get(keyOf(item, "a"))?.pop();
    if (partner) found.set(item, partner);
  }
  const taken = new Set(found.values());
  return {
    pairs: [...pairs, ...found],
    onlyA: onlyA.filter((item) => !found.has(item)),
    onlyB: onlyB.filter((item) => !taken.has(item)),
  };
}

/** By name and number, then by name, then by what `contentOf` gives, and last by number. */
export function pairParts(
  a: readonly Group[],
  b: readonly Group[],
  contentOf: (group: Group, side: "a" | "b") => string | undefined,
): Pairing<Group> {
  const keys: (typeof contentOf)[] = [
    (group) => JSON.stringify(identityOf(group)),
    (group) => identityOf(group).name,
    contentOf,
    // A catch-all has a number only because the format needs one.
    (group) => isCatchAll(group) ? undefined : identityOf(group).number?.toString(),
  ];
  return keys.reduce((pairing: Pairing<Group>, keyOf) =>
    pairBy(pairing, (group, side) => {
      const key = keyOf(group, side);
      return key && `${group.on} ${group.dimension} ${key}`;
    }), { pairs: [], onlyA: a, onlyB: b });
}
