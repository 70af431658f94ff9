/** The folders of a case that hold its fields, each named by a time. */

import type { Source } from "../../io/source.ts";
import { listed } from "../../io/wording.ts";
import { MeshFolder } from "./read_files.ts";

export function timeFolders(folder: Source): string[] {
  return folder.list?.().filter((name) => /^\d[\d.]*(?:e[-+]\d+)?$/.test(name)) ?? [];
}

/** Fields go by the order of cells and faces, so those of the mesh that is replaced go stale. */
export async function staleFields(folder: Source): Promise<string | undefined> {
  if (!await MeshFolder.find(folder)) return undefined;
  const filled: string[] = [];
  for (const name of timeFolders(folder)) {
    if ((await folder.sibling(name))?.list?.().length) filled.push(name);
  }
  if (filled.length === 0) return undefined;
  return `the case has fields of the mesh that this one replaces, in ${listed(filled)}; ` +
    "those that are not uniform may no longer fit it";
}
