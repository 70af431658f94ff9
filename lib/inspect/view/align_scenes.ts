/** Gives the scenes of a series the same groups and fields, so that one look serves them all. */

import { joinRanges } from "./field_range.ts";
import type { Scene, SceneField, SceneGroup } from "./scene.ts";

/** For each list, the place of each of its keys among all keys. Repeats in a list stay apart. */
export function commonPlaces(lists: readonly (readonly string[])[]): number[][] {
  const places = new Map<string, number>();
  return lists.map((keys) => {
    const repeats = new Map<string, number>();
    return keys.map((key) => {
      repeats.set(key, (repeats.get(key) ?? 0) + 1);
      const full = `${repeats.get(key)} ${key}`;
      if (!places.has(full)) places.set(full, places.size);
      return places.get(full) as number;
    });
  });
}

/** `groupPlaces` has the common place of each group of each scene. */
export function alignScenes(scenes: readonly Scene[], groupPlaces: readonly number[][]): Scene[] {
  const fieldPlaces = commonPlaces(
    scenes.map(({ fields }) =>
      fields.map(({ name, on, components }) => `${on} ${components} ${name}`)
    ),
  );
  const groups: SceneGroup[] = [];
  const fields: SceneField[] = [];
  scenes.forEach((scene, s) => {
    scene.groups.forEach((group, i) => groups[groupPlaces[s][i]] ??= { ...group, detail: "" });
    scene.fields.forEach((field, i) => {
      const known = fields[fieldPlaces[s][i]] ?? field;
      const ranges = field.ranges.map((range, c) => joinRanges(range, known.ranges[c]));
      fields[fieldPlaces[s][i]] = { ...field, ranges, steps: [new Float32Array(0)] };
    });
  });
  return scenes.map((scene, s) => {
    const placeOf = (group: number): number => groupPlaces[s][group] ?? -1;
    const [ownGroups, ownFields] = [[...groups], [...fields]];
    scene.groups.forEach(({ detail }, i) =>
      ownGroups[placeOf(i)] = { ...groups[placeOf(i)], detail }
    );
    scene.fields.forEach(({ steps }, i) =>
      ownFields[fieldPlaces[s][i]] = { ...fields[fieldPlaces[s][i]], steps }
    );
    return {
      ...scene,
      groups: ownGroups,
      fields: ownFields,
      cellGroups: scene.cellGroups.map(placeOf),
      particleGroup: placeOf(scene.particleGroup),
      overlaps: scene.overlaps.map((one) => ({ ...one, group: placeOf(one.group) })),
      slices: scene.slices.map((one) => ({ ...one, group: placeOf(one.group) })),
    };
  });
}
