/** What the time folders of a case hold, told from their listings: no file is opened. */

import type { ReadContext } from "../../codec/format.ts";
import { withoutGzip } from "../../io/file_names.ts";
import type { Source } from "../../io/source.ts";
import { namesIn, shown, timeFolders } from "./case_folders.ts";

export interface TimeFolder {
  readonly time: number;
  readonly name: string;
  /** From the case, with the region, as in `0.5/fluid`. */
  readonly path: string;
  /** The names that may be those of fields, without `.gz`. */
  readonly files: ReadonlySet<string>;
  /** The names in its `polyMesh`, without `.gz`. */
  readonly meshFiles: ReadonlySet<string>;
}

/** Folders that OpenFOAM and its tutorials make, hidden files, and the backups that it ignores. */
export const NO_FIELD =
  /^(?:uniform|polyMesh|lagrangian|include|\..*)$|(?:~|\.(?:bak|BAK|old|save|orig))$/;

export function wantsResults({ fields, wantsResults }: ReadContext): boolean {
  return wantsResults === true || (fields ?? []).length > 0;
}

export function meshPlace(instance: string, region: string): string {
  return `${instance}/${region && `${region}/`}polyMesh/`;
}

export async function listTimes(root: Source, region: string): Promise<TimeFolder[]> {
  const found: TimeFolder[] = [];
  const regions = new Set<string>();
  for (const name of region ? [] : await namesIn(root, "constant")) {
    if (await root.sibling(`constant/${name}/polyMesh`)) regions.add(name);
  }
  for (const name of await timeFolders(root)) {
    // `0` and `0.000` are one time.
    if (found.at(-1)?.time === +name || !(await root.sibling(name))?.isFolder) continue;
    const path = region ? `${name}/${region}` : name;
    const names = (await namesIn(root, path)).map(withoutGzip);
    const meshFiles = names.includes("polyMesh") ? await namesIn(root, `${path}/polyMesh`) : [];
    found.push({
      time: +name,
      name,
      path,
      files: new Set(names.filter((one) => !NO_FIELD.test(one) && !regions.has(one))),
      meshFiles: new Set(meshFiles.map(withoutGzip)),
    });
  }
  return found;
}

export function fieldNames(times: readonly TimeFolder[]): string[] {
  return [...new Set(times.flatMap(({ files }) => [...files]))].sort();
}

export function noteUnreadFields(times: readonly TimeFolder[], { report }: ReadContext): void {
  const names = fieldNames(times);
  if (names.length === 0) return;
  const message = "only the mesh of the case was read, and not the fields in its time folders: " +
    `${shown(names)}; --fields '*' reads them all`;
  report.note("fields.unread", 1, message);
}

/** Returns the path of each file of the mesh that is in force after these times. */
export function meshFilePlaces(
  times: readonly TimeFolder[],
  region: string,
): (file: string) => string {
  return (file) => {
    const wanted = /^(?:points|owner|neighbour|boundary)$/.test(file) ? file : "faces";
    const latest = times.findLast(({ meshFiles }) => meshFiles.has(wanted));
    return meshPlace(latest?.name ?? "constant", region) + file;
  };
}
