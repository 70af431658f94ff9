/** Tells a text file that was cut from a whole one with no `End`, which many real files are. */

import type { ReadContext } from "../../codec/format.ts";
import { decodeText, readBytes } from "../../io/source.ts";
import { counted } from "../../io/wording.ts";
import { nodeCount, usedNodes } from "../../mesh/blocks.ts";
import { dimensionOf } from "../../mesh/cell_types.ts";
import type { Mesh } from "../../mesh/model.ts";
import type { SectionWalker } from "./section.ts";

const HEAD_BYTES = 256;

/** Has no word that Mmg could take for a keyword. */
export function countComment(keywords: number): string {
  return `# meshpipe wrote ${counted(keywords, "keyword")} below`;
}

/** `mesh` is what the file holds, unless it is a solution. */
export async function reportEnding(
  walker: SectionWalker,
  context: ReadContext,
  mesh?: Mesh,
): Promise<void> {
  const { ending, reader: { window: { source } } } = walker;
  if (typeof ending === "number") {
    return (await import("../../codec/kit/stray_text.ts")).reportStrayText(source, ending, context);
  }
  if (ending !== "none") return;
  const sign = await signOfCut(walker, mesh);
  if (sign) {
    context.unread(
      `${source.name} seems cut short: it has no End, and ${sign}`,
      mesh ? "cells" : "fields",
    );
  } else {
    const message = `${source.name} has no End, so check that it was not cut short`;
    context.report.note("format.end", 1, message);
  }
}

async function signOfCut(
  { keywords, reader: { window: { source } } }: SectionWalker,
  mesh: Mesh | undefined,
): Promise<string | undefined> {
  const head = decodeText(await readBytes(source, 0, HEAD_BYTES));
  const stated = /#\s*meshpipe\s+wrote\s+([\d,]+)\s+keywords?\s+below/i.exec(head)?.[1];
  if (stated !== undefined) {
    if (keywords < Number(stated.replaceAll(",", ""))) {
      return `only ${keywords} of the ${stated} keywords that it announces`;
    }
    const [last] = await readBytes(source, source.size - 1, 1);
    return last === 10 || last === 13 ? undefined : "stops within a line";
  }
  return mesh && signOfMissingCells(mesh);
}

/** Beside cells that fill the space, a vertex that nothing uses is too common to be a sign. */
function signOfMissingCells(mesh: Mesh): string | undefined {
  const used = usedNodes(mesh.blocks, nodeCount(mesh));
  const full = mesh.blocks.filter(({ type }) => dimensionOf(type) === mesh.dimension);
  if (full.length === 0) return used.includes(0) ? "some vertices are in no cell" : undefined;
  const covered = usedNodes(full, nodeCount(mesh));
  return used.some((isUsed, node) => isUsed > covered[node])
    ? "some of its boundary is on no cell"
    : undefined;
}
