/** Which meshes of a case to read. The case's own is the region with no name. */

import type { ReadContext } from "../../../codec/format.ts";
import { UsageError } from "../../../io/errors.ts";
import type { Source } from "../../../io/source.ts";
import { alternatives, quoted } from "../../../io/wording.ts";
import { matchesPattern } from "../../../mesh/groups.ts";
import type { Mesh } from "../../../mesh/model.ts";
import { namesIn, regionFolders, shown } from "../case_folders.ts";
import { DEFAULT_REGION, MESH_FOLDER } from "../layout.ts";
import { listTimes, meshPlace, wantsResults } from "../time_folders.ts";

export type RegionReader = (root: Source, context: ReadContext, region: string) => Promise<Mesh>;

export async function chooseRegions(root: Source, context: ReadContext): Promise<string[]> {
  const folders = await regionFolders(root);
  const named = folders.map((folder) => folder.slice("constant/".length));
  const { region: choices } = context.settings;
  if (named.length === 0 && choices === undefined) return [""];
  const hasOwn = (await namesIn(root, MESH_FOLDER)).some((name) =>
    /^boundary(?:\.gz)?$/.test(name)
  );
  if (choices !== undefined) return chosen(choices, named, hasOwn, await areSplit(root, named));
  if (!hasOwn) return named;
  if (wantsResults(context) && await haveResults(root, named)) {
    const message = `read the regions ${shown(named)}, which have the results, and not ` +
      `${MESH_FOLDER}; --read-set region=${DEFAULT_REGION} reads that`;
    context.report.note("format.regions", named.length, message);
    return named;
  }
  context.unread(
    `${root.name} has other regions, which were not read: ${shown(folders)}; ` +
      "--read-set region=NAME reads one, and region='*' all",
  );
  return [""];
}

/** A pattern leaves out a mesh that the regions were split from, which would lie over them. */
function chosen(choices: string, named: string[], hasOwn: boolean, isSplit: boolean): string[] {
  const all = hasOwn ? [DEFAULT_REGION, ...named] : named;
  const found = choices.split(",").map((choice) => choice.trim()).flatMap((choice) => {
    const matches = all.includes(choice)
      ? [choice]
      : (isSplit ? named : all).filter((name) => matchesPattern(name, choice));
    if (matches.length > 0) return matches;
    throw new UsageError(`no region is named ${quoted(choice)}; ${alternatives(choice, all)}`);
  });
  return Array.from(new Set(found), (name) => name === DEFAULT_REGION ? "" : name);
}

/** splitMeshRegions leaves the whole mesh in the case, and a map to it in each region. */
async function areSplit(root: Source, regions: readonly string[]): Promise<boolean> {
  for (const region of regions) {
    if (await root.sibling(`${meshPlace("constant", region)}cellRegionAddressing`)) return true;
  }
  return false;
}

async function haveResults(root: Source, regions: readonly string[]): Promise<boolean> {
  const lastTime = async (region: string): Promise<number> =>
    (await listTimes(root, region)).findLast(({ files }) => files.size > 0)?.time ?? -Infinity;
  const own = await areSplit(root, regions) ? -Infinity : await lastTime("");
  for (const region of regions) if (await lastTime(region) > own) return true;
  return false;
}
