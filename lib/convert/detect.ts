/** Tells the format of an input, loading no more formats than that takes. */

import type { Format } from "../codec/format.ts";
import { detectFormat, headOf } from "../codec/sniff.ts";
import { loadAllFormats, loadFormat } from "../formats/mod.ts";
import type { Source } from "../io/source.ts";

/** The format that the file's suffix announces, if its content is sure to be that too. */
export async function announcedFormat(source: Source): Promise<Format | undefined> {
  // Only a case of OpenFOAM is a folder.
  const format = await loadFormat(source.isFolder ? "openfoam" : undefined, source.fileName);
  return await format?.sniff(await headOf(source)) === "certain" ? format : undefined;
}

export async function formatOf(source: Source): Promise<Format> {
  const announced = await announcedFormat(source);
  if (announced) return announced;
  await (await import("./data_files.ts")).refuseData(source);
  return detectFormat(await loadAllFormats(), source);
}
