/** The names of the blocks in our own .vtm: block N is part N, and a last one has what is left. */

import { inventedName, oneLine } from "../../codec/names.ts";
import { quoted } from "../../io/wording.ts";
import { topDimension } from "../../mesh/blocks.ts";
import { freshName, partsOf } from "../../mesh/groups.ts";
import type { Group, Mesh } from "../../mesh/model.ts";

export function blockNames(mesh: Mesh): string[] {
  const top = topDimension(mesh);
  const names = partsOf(mesh).map((part) => oneLine(part.name ?? inventedName(part, top)));
  return [...names, freshName("ungrouped", new Set(names))];
}

/** Renames each part whose block has been renamed since it was written. */
export function withBlockNames(
  mesh: Mesh,
  blocks: readonly { readonly name?: string; readonly file?: string }[],
  warn: (message: string) => void,
): Mesh {
  const parts = partsOf(mesh);
  const written = blockNames(mesh);
  const known = new Set(written);
  const names = new Map<Group, string>();
  for (const { name, file = "" } of blocks) {
    const index = Number(/\bblock_(\d+)\.vtu$/.exec(file)?.[1]);
    if (!name || name === written[index]) continue;
    if (index < parts.length) names.set(parts[index], name);
    else if (!known.has(name)) {
      warn(`the block ${quoted(name)} is no part that meshpipe wrote, so its name was passed over`);
    }
  }
  const groups = mesh.groups.map((one) => names.has(one) ? { ...one, name: names.get(one) } : one);
  return { ...mesh, groups };
}
