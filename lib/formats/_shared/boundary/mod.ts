/** The EnSight boundary file, which names surfaces and lines of structured blocks. */

import type { Companion } from "../../../codec/format.ts";
import { withoutGzip } from "../../../io/file_names.ts";
import { siblingOf, type Sink, writeText } from "../../../io/sink.ts";
import type { Mesh } from "../../../mesh/model.ts";
import { onEachFrame } from "../../../ops/core/remap.ts";
import { applyBoundaries } from "./apply.ts";
import { findBoundaries } from "./sections.ts";
import { boundariesText, looksLikeBoundaries, readBoundaries } from "./syntax.ts";

/** Only the file that was written with this very grid is read unasked. */
function boundaryFileName(fileName: string): string {
  return `${withoutGzip(fileName)}.bnd`;
}

export const BOUNDARY_FILE: Companion = {
  title: "boundary file",
  names: (fileName) => [boundaryFileName(fileName)],
  sniff: looksLikeBoundaries,
  async apply(mesh, source) {
    const file = await readBoundaries(source);
    return onEachFrame(mesh, (frame) => applyBoundaries(frame, file, source.name));
  },
};

/** Writes the faces and edges of a fitted mesh beside its grid file, if it has any. */
export async function writeBoundaryFile(mesh: Mesh, grid: Sink): Promise<void> {
  const file = findBoundaries(mesh);
  if (file.names.length === 0) return;
  await writeText(siblingOf(grid, boundaryFileName(grid.fileName)), boundariesText(file));
}
