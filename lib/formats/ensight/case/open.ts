/** Opens a case file, or a geometry file that has none. */

import type { Head, ReadContext } from "../../../codec/format.ts";
import { headOf } from "../../../codec/sniff.ts";
import type { Source } from "../../../io/source.ts";
import type { Mesh } from "../../../mesh/model.ts";
import type { DialectReader } from "./dialect.ts";
import { parseCase } from "./parse.ts";
import { readCase } from "./read.ts";

/**
 * The word that follows the header of a geometry file: `coordinates` in 6 and 5, and in Gold
 * `extents` or `part`.
 */
export function wordAfterHeader({ text }: Head): string | undefined {
  const mode = String.raw`[ \t]+id[ \t]+(?:off|given|assign|ignore)`;
  const pattern = new RegExp(
    `node${mode}[^]{1,200}?element${mode}[^]{1,200}?(coordinates|extents|part)`,
    "i",
  );
  return pattern.exec(text.slice(0, 2000))?.[1].toLowerCase();
}

export function readLoneGeometry(
  source: Source,
  dialect: DialectReader,
  context: ReadContext,
): Promise<Mesh> {
  const index: Source = { ...source, sibling: () => Promise.resolve(source) };
  return readCase(
    index,
    { model: { pattern: "" }, variables: [], constants: [], unread: [] },
    dialect,
    context,
  );
}

export async function readCaseOrGeometry(
  source: Source,
  dialect: DialectReader,
  context: ReadContext,
): Promise<Mesh> {
  if (wordAfterHeader(await headOf(source))) return readLoneGeometry(source, dialect, context);
  return readCase(source, await parseCase({ source, unread: context.unread }), dialect, context);
}
