/** For scripts: single keywords of a GMF file. */

import {
  type GmfKeyword,
  type GmfKeywordInfo,
  listKeywords,
  readKeyword,
} from "../../formats/gmf/walk.ts";
import type { Input } from "../../io/files.ts";
import { openInput } from "../open_input.ts";

/**
 * The keywords of a GMF mesh or solution file, in their order, with their counts.
 *
 * @example
 * ```ts
 * import { listGmfKeywords } from "../../../mod.ts";
 *
 * const file = new Blob(["MeshVersionFormatted 2 Dimension 2 Vertices 1 0.5 2 7 End"]);
 * console.log(await listGmfKeywords(file));
 * ```
 */
export async function listGmfKeywords(input: Input): Promise<GmfKeywordInfo[]> {
  return listKeywords(await openInput(input));
}

/**
 * One keyword, by its name or its code, without reading the others; undefined if the file has none.
 *
 * @example
 * ```ts
 * import { readGmfKeyword } from "../../../mod.ts";
 *
 * const file = new Blob(["MeshVersionFormatted 2 Dimension 2 Vertices 1 0.5 2 7 End"]);
 * const vertices = await readGmfKeyword(file, "Vertices");
 * console.log(vertices?.values); // 0.5, 2, 7
 * ```
 */
export async function readGmfKeyword(
  input: Input,
  keyword: string | number,
): Promise<GmfKeyword | undefined> {
  return readKeyword(await openInput(input), keyword);
}
