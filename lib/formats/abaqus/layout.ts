/** What the reader and the writer of decks agree on. */

import type { Extra, Group } from "../../mesh/model.ts";

export const FORMAT = "abaqus";

export const ENTRIES_PER_LINE = 16;

/** Comments, which solvers pass over and our reader heeds. */
export const REMARKS = {
  /** A deck has no count and no last line that would show a cut. */
  start: "** meshpipe: a closing comment follows the mesh",
  end: "** meshpipe: end of the mesh",
  derived: "** meshpipe: the next set is derived from the mesh",
  pyramids: "** meshpipe: the next elements are pyramids, with the apex repeated",
} as const;

/** In place of a face's label, for a surface of nodes. */
export const NODE_SURFACE = "NODE";

/**
 * For a part of whole elements, or of nodes, that is a surface too. `labels` are its sides, such as
 * `SPOS`; an empty one stands for both.
 */
export function surfaceExtra(labels: readonly string[]): Extra {
  const incidental = labels[0] === NODE_SURFACE;
  return { format: FORMAT, name: "the sides of surfaces on shells", value: { labels }, incidental };
}

export function surfaceLabels({ extras = [] }: Group): readonly string[] {
  const extra = extras.find(({ format }) => format === FORMAT);
  return (extra?.value as { labels: string[] } | undefined)?.labels ?? [];
}
