/** The names of the blocks in our own .vtm: block N is part N, and a last one has what is left. */

import type { ReadContext } from "../../codec/format.ts";
import { inventedName, oneLine } from "../../codec/names.ts";
import { quoted } from "../../io/wording.ts";
import { topDimension } from "../../mesh/blocks.ts";
import { freshName, partsOf } from "../../mesh/groups.ts";
import type { Group, Mesh } from "../../mesh/model.ts";

/** The names that the blocks would have, were they distinct for VTK. */
export function wantedBlockNames(mesh: Mesh): string[] {
  const top = topDimension(mesh);
  const names = partsOf(mesh).map((part) => oneLine(part.name ?? inventedName(part, top)));
  return [...names, freshName("ungrouped", new Set(names))];
}

/** What VTK makes of a block's name. It leaves out a block for which that repeats another's. */
function keyOf(name: string): string {
  return name.replace(/[^\w.-]/g, "").replace(/^(?![a-z_])/i, "_");
}

/** A name that VTK could not tell from an earlier one, or that it reserves, gets a number. */
export function distinctForVtk(names: readonly string[]): string[] {
  const taken = new Set(["dataset"]);
  const isNew = (name: string) => taken.size < taken.add(keyOf(name)).size;
  const isKept = names.map(isNew);
  const numbers = new Map<string, number>();
  return names.map((name, i) => {
    if (isKept[i]) return name;
    let number = numbers.get(keyOf(name)) ?? 2;
    while (!isNew(`${name}_${number}`)) number++;
    numbers.set(keyOf(name), number + 1);
    return `${name}_${number}`;
  });
}

/** Renames each part whose block has been renamed since it was written. */
export function withBlockNames(
  mesh: Mesh,
  blocks: readonly { readonly name?: string; readonly file?: string }[],
  unread: ReadContext["unread"],
): Mesh {
  const parts = partsOf(mesh);
  const wanted = wantedBlockNames(mesh);
  const written = distinctForVtk(wanted);
  const known = new Set([...wanted, ...written]);
  const names = new Map<Group, string>();
  for (const { name, file = "" } of blocks) {
    const index = Number(/\bblock_(\d+)\.vtu$/.exec(file)?.[1]);
    if (!name || name === written[index] || name === wanted[index]) continue;
    if (index < parts.length) names.set(parts[index], name);
    else if (!known.has(name)) {
      unread(
        `the block ${quoted(name)} is no part that meshpipe wrote, so its name was passed over`,
        "groups",
      );
    }
  }
  const groups = mesh.groups.map((one) => names.has(one) ? { ...one, name: names.get(one) } : one);
  return { ...mesh, groups };
}
