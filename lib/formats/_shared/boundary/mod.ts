/** The EnSight boundary file, which names surfaces and lines of structured blocks. */

import type { Companion } from "../../../codec/format.ts";
import { withoutGzip } from "../../../io/file_names.ts";
import { siblingOf, type Sink, writeText } from "../../../io/sink.ts";
import { readText } from "../../../io/source.ts";
import type { Mesh } from "../../../mesh/model.ts";
import { onEachFrame } from "../../../ops/core/remap.ts";
import { missingEndMark } from "../end_mark.ts";
import { boundariesText, looksLikeBoundaries, readBoundaries } from "./syntax.ts";

/** Only the file that was written with this very grid is read unasked. */
function boundaryFileName(fileName: string): string {
  return `${withoutGzip(fileName)}.bnd`;
}

export const BOUNDARY_FILE: Companion = {
  title: "boundary file",
  holds: "groups",
  names: (fileName) => [boundaryFileName(fileName)],
  sniff: looksLikeBoundaries,
  async apply(mesh, source, { unread }) {
    const { applyBoundaries } = await import("./apply.ts");
    const { numberedGrids } = await import("../block_numbers.ts");
    const file = await readBoundaries(source);
    const cut = missingEndMark(source.name, await readText(source));
    if (cut) unread(cut, "groups");
    else if (file.names.length > 0 && file.sections.length === 0) {
      unread(`${source.name} seems cut short: it has names and no sections`, "groups");
    }
    return onEachFrame(
      mesh,
      (frame) => applyBoundaries(frame, file, source.name, numberedGrids(frame)),
    );
  },
};

/** Writes the faces and edges of a fitted mesh beside its grid file, if it has any. */
export async function writeBoundaryFile(mesh: Mesh, grid: Sink): Promise<void> {
  const file = (await import("./sections.ts")).findBoundaries(mesh);
  if (file.names.length === 0) return;
  await writeText(siblingOf(grid, boundaryFileName(grid.fileName)), boundariesText(file));
}
