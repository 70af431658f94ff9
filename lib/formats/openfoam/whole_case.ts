/** Chooses between a case's own data and its processors', and among its regions. */

import type { ReadContext } from "../../codec/format.ts";
import { InputError, UsageError } from "../../io/errors.ts";
import type { Source } from "../../io/source.ts";
import { counted } from "../../io/wording.ts";
import type { Mesh } from "../../mesh/model.ts";
import { isProcessorFolder, namesIn, regionFolders, shown, timeFolders } from "./case_folders.ts";
import type { Processors } from "./decomposed/processors.ts";
import type { ReconstructedCase } from "./decomposed/reconstructed.ts";
import { MESH_FOLDER } from "./layout.ts";
import { chooseRegions, type RegionReader } from "./regions/choose.ts";
import { wantsResults } from "./time_folders.ts";

/** With `region`, the user named the folder of that mesh. */
export async function readWholeCase(
  source: Source,
  context: ReadContext,
  readRegion: RegionReader,
  region?: string,
): Promise<Mesh> {
  const decomposed = await chooseProcessors(source, context);
  const root = decomposed?.joined.root ?? source;
  const regions = region === undefined ? await chooseRegions(root, context) : [region];
  let mesh: Mesh;
  if (regions.length === 1 && !wantsResults(context)) {
    mesh = await readRegion(root, context, regions[0]);
  } else {
    const { readRegions } = await import("./regions/read.ts");
    mesh = await readRegions(
      { root, regions, processors: decomposed?.processors },
      context,
      readRegion,
    );
  }
  if (!wantsResults(context) && !context.fields) {
    await noteUnreadClouds(root, regions, decomposed?.processors, context);
  }
  decomposed?.joined.release();
  return mesh;
}

/** Only the last time is looked at, which is enough to say that there are some. */
async function noteUnreadClouds(
  root: Source,
  regions: readonly string[],
  processors: Processors | undefined,
  { report }: ReadContext,
): Promise<void> {
  const last = (await timeFolders(root)).at(-1);
  const clouds: string[] = [];
  for (const region of last ? regions : []) {
    const folder = [last, region, "lagrangian"].filter(Boolean).join("/");
    clouds.push(...await (processors?.namesInAny(folder) ?? namesIn(root, folder)));
  }
  if (clouds.length === 0) return;
  const message = `the case's clouds were not read: ${shown(clouds)}; --fields '*' reads them`;
  report.note("format.clouds", clouds.length, message);
}

interface Decomposed {
  readonly processors: Processors;
  readonly joined: ReconstructedCase;
}

/** Undefined where the case's own folders are to be read. */
async function chooseProcessors(
  source: Source,
  context: ReadContext,
): Promise<Decomposed | undefined> {
  const choice = context.settings.case;
  if (choice === "reconstructed") return undefined;
  const processors = (await namesIn(source, ".")).some(isProcessorFolder) &&
    await (await import("./decomposed/processors.ts")).Processors.find(source);
  if (!processors) {
    if (choice !== "decomposed") return undefined;
    throw new InputError(source.name, undefined, "the case has no processor folders");
  }
  const { label, count } = processors;
  const hasOwn = choice === "auto" &&
    (await source.sibling(`${MESH_FOLDER}/boundary`) || (await regionFolders(source)).length > 0);
  if (hasOwn && !(wantsResults(context) && await processorsHaveMore(source, processors, context))) {
    const message = `read the case's own folders, and not ${label}; ` +
      "--read-set case=decomposed reads those";
    context.report.note("format.decomposed", count, message);
    return undefined;
  }
  processors.checkWhole();
  const rest = hasOwn
    ? ", since they have times that the case's own folders lack; " +
      "--read-set case=reconstructed reads those"
    : "";
  const message = `joined ${counted(count, "processor")} from ${label}${rest}`;
  context.report.note("format.decomposed", count, message);
  const { ReconstructedCase } = await import("./decomposed/reconstructed.ts");
  return { processors, joined: new ReconstructedCase(processors, context) };
}

/** Whether they ran further, or as far with more times, or alone have the time that was chosen. */
async function processorsHaveMore(
  source: Source,
  processors: Processors,
  { chooseTimes }: ReadContext,
): Promise<boolean> {
  const names = await processors.namesInAny(".");
  const lists = [await timeFolders(source), await timeFolders({ ...source, list: () => names })];
  const [own, theirs] = lists.map((folders) => [...new Set(folders.map(Number))]);
  const [ownLast = -Infinity, theirLast = -Infinity] = [own.at(-1), theirs.at(-1)];
  const haveMore = theirLast > ownLast || (theirLast === ownLast && theirs.length > own.length);
  const serves = (times: number[]): boolean => {
    try {
      chooseTimes?.(times);
      return times.length > 0;
    } catch (error) {
      if (error instanceof UsageError) return false;
      throw error;
    }
  };
  const [first, second] = haveMore ? [theirs, own] : [own, theirs];
  return !serves(first) && serves(second) ? !haveMore : haveMore;
}
