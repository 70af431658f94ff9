/** Finds formats in the list, and loads only those that a run needs. */

import { type Codec, inListOrder, loadCodec, usuallyStartsAs } from "../codec/codec.ts";
import type { Format } from "../codec/format.ts";
import { suffixOf } from "../io/file_names.ts";
import * as list from "./list.ts";

/** The name by which a folder finds its format, since only a case of OpenFOAM is one. */
export const FOLDER_AS_FILE = "case.foam";

export function allCodecs(): Codec[] {
  return inListOrder(Object.values(list));
}

export function loadAllFormats(): Promise<Format[]> {
  return Promise.all(allCodecs().map(loadCodec));
}

/** The formats with the file's suffix, and then those that start so, each loaded when its turn comes. */
export async function* loadCandidates(
  fileName: string,
  start: string,
): AsyncGenerator<Format> {
  const codecs = allCodecs();
  const bySuffix = codecs.filter(({ extensions }) => suffixOf(fileName, extensions));
  for (const codec of bySuffix) yield await loadCodec(codec);
  for (const codec of codecs) {
    if (!bySuffix.includes(codec) && usuallyStartsAs(codec, start)) yield await loadCodec(codec);
  }
}

/** The format of a name if one is given, and otherwise the first with the file's suffix. */
export async function loadFormat(
  name: string | undefined,
  fileName: string,
): Promise<Format | undefined> {
  const found = allCodecs().find((one) =>
    name === undefined ? suffixOf(fileName, one.extensions) : one.name === name.toLowerCase()
  );
  return found && await loadCodec(found);
}
