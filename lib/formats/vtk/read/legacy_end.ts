/** Tells whether a legacy file ends too early, though between two sections. */

import { lastSectionIn } from "../legacy_title.ts";
import type { LegacySections } from "./legacy_sections.ts";

export interface Heading {
  readonly version: number;
  readonly title: string;
}

/** What a whole file would have next, if this one seems cut short. */
export function missingSection(
  { version, title }: Heading,
  dataset: string,
  { keywords, last, input }: LegacySections,
): string | undefined {
  const promised = lastSectionIn(title);
  if (promised && !keywords.has(promised)) return `the ${promised} that its title announces`;
  if (input.endsInMetadata) return "the end of its METADATA";
  // Old writers give these headings whether or not arrays follow.
  if (last === "POINT_DATA" || last === "CELL_DATA") {
    return version >= 4 ? `the arrays of its ${last}` : undefined;
  }
  // Values on points would have come after the whole geometry.
  if (keywords.has("POINT_DATA") || keywords.has("CELL_DATA")) return undefined;
  if (dataset === "UNSTRUCTURED_GRID") return keywords.has("CELL_TYPES") ? undefined : "CELLS";
  if (dataset !== "STRUCTURED_POINTS") return undefined;
  if (!keywords.has("ORIGIN")) return "ORIGIN";
  return keywords.has("SPACING") || keywords.has("ASPECT_RATIO") ? undefined : "SPACING";
}
