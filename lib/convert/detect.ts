/** Tells the format of an input, loading no more formats than that takes. */

import type { Format } from "../codec/format.ts";
import { detectFormat, headOf } from "../codec/sniff.ts";
import { FOLDER_AS_FILE, loadAllFormats, loadCandidates } from "../formats/mod.ts";
import { suffixOf } from "../io/file_names.ts";
import type { Source } from "../io/source.ts";

/** A format that the file's suffix or start announces, if its content is sure to be that too. */
export async function announcedFormat(source: Source): Promise<Format | undefined> {
  const head = await headOf(source);
  // What is named .csv is read as curves, however it starts.
  const start = suffixOf(source.fileName, [".csv"]) ? "" : head.text;
  const name = source.isFolder ? FOLDER_AS_FILE : source.fileName;
  for await (const format of loadCandidates(name, start)) {
    if (await format.sniff(head) === "certain") return format;
  }
}

export async function formatOf(source: Source): Promise<Format> {
  const announced = await announcedFormat(source);
  if (announced) return announced;
  await (await import("./data_files.ts")).refuseData(source);
  return detectFormat(await loadAllFormats(), source);
}
