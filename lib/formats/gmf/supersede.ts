/** Compares two solution files, so that an input's is never replaced by one that holds less. */

import type { Source } from "../../io/source.ts";
import { Contents } from "./contents.ts";
import { Kept } from "./extras.ts";
import { isInvented } from "./field_names.ts";
import { columnsOf } from "./solution_columns.ts";
import { openWalker } from "./walk.ts";

/** One field of one keyword, or all of another keyword. */
interface Item {
  readonly key: string;
  readonly name?: string;
  readonly values: Float64Array | Uint8Array;
}

async function itemsOf(source: Source): Promise<Item[]> {
  const contents = await Contents.of(await openWalker(source), () => Promise.resolve(false));
  const items: Item[] = [];
  for (const section of contents.take(contents.where(({ solution }) => solution !== undefined))) {
    const { keyword, solution } = section;
    (await columnsOf(section)).forEach((values, i) => {
      const label = contents.takeLabel(keyword.code, i + 1);
      const name = label && !isInvented(label) ? label : undefined;
      items.push({ key: `${keyword.name} ${solution?.kinds[i]}`, name, values });
    });
  }
  for (const { name, value } of await contents.extras(true)) {
    const data = value instanceof Kept ? value.data : { bytes: new Uint8Array(0) };
    if ("bytes" in data) items.push({ key: name, values: data.bytes });
    else items.push({ key: name, name: data.strings?.join("\n"), values: data.values });
  }
  if (typeof contents.walker.ending === "number") {
    items.push({ key: "what follows End", values: new Uint8Array(0) });
  }
  return items;
}

/** The values must be in the same order, since the input's mesh still relies on it. */
function covers(items: readonly Item[], others: readonly Item[]): boolean {
  return others.every(({ key, name, values }) =>
    items.some((item) =>
      item.key === key && (name === undefined || item.name === name) &&
      item.values.length === values.length &&
      values.every((value, i) => Object.is(value, item.values[i]))
    )
  );
}

export async function supersedeSolution(
  old: Source,
  next: Source,
): Promise<"replace" | "keep" | "refuse"> {
  const [before, after] = [await itemsOf(old), await itemsOf(next)];
  return covers(after, before) ? "replace" : covers(before, after) ? "keep" : "refuse";
}
