/** The section of control information, and whether the file has all that it announces. */

import type { ReadContext } from "../../codec/format.ts";
import type { Scanner } from "../../io/text/scanner.ts";
import { counted } from "../../io/wording.ts";
import { expectEnd } from "./sections.ts";

/** The only line that every real file has. */
export const COUNTS_HEADING = /^\s*NUMNP\s+NELEM\b/im;

/** Lines of free text that may come before it. */
const MOST_HEADER_LINES = 40;

/** The sections after the elements. Only meshpipe counts the `further` ones, after the sets. */
export interface SectionCounts {
  readonly groups: number;
  readonly sets: number;
  readonly further: number;
}

export interface Header extends SectionCounts {
  readonly title: string;
  readonly date: string;
  /** In lower case. */
  readonly program: string;
  readonly nodes: number;
  readonly elements: number;
  readonly axes: number;
  readonly velocityComponents: number;
}

export async function readHeader(scanner: Scanner): Promise<Header> {
  const lines = await readFreeText(scanner);
  const [nodes, elements, groups, sets, axes, velocityComponents] = await scanner
    .ints(6, "the counts under NUMNP");
  await expectEnd(scanner, "the six counts");
  const last = (pattern: RegExp): string =>
    pattern.exec(lines.findLast((line) => pattern.test(line)) ?? "")?.[1] ?? "";
  const banner = lines.findIndex((line) => /GAMBIT NEUTRAL FILE/i.test(line));
  return {
    title: lines[banner < 0 ? 0 : banner + 1] ?? "",
    date: last(/^(\s*\d{1,2} [A-Z][a-z]{2} \d{4} +\d\d:\d\d:\d\d)$/),
    program: last(/^\s*PROGRAM:\s*(\S+)/i).toLowerCase(),
    further: Number(last(/^\s*PROGRAM:.*MORE\s+SECTIONS:\s*(\d+)$/i)),
    nodes,
    elements,
    groups,
    sets,
    axes,
    velocityComponents,
  };
}

/** In the lines before the counts a slash starts no comment. */
async function readFreeText(scanner: Scanner): Promise<string[]> {
  const lines: string[] = [];
  for (;;) {
    const line = await scanner.line();
    if (COUNTS_HEADING.test(line ?? "")) return lines;
    if (line === undefined || lines.length === MOST_HEADER_LINES) {
      throw await scanner.error(
        "expected the heading NUMNP NELEM NGRPS NBSETS NDFCD NDFVL in the first lines, found none",
      );
    }
    lines.push(line.trimEnd());
  }
}

/** Whole files from other programs may overcount their groups, so a cut needs a second sign. */
export function reportMissingSections(
  name: string,
  header: Header,
  found: SectionCounts,
  groupsCoverAll: () => boolean,
  { warn, unread }: ReadContext,
): void {
  const lack = (kind: keyof SectionCounts, noun: string): string =>
    `${name} announces ${counted(header[kind], noun)} but has ${found[kind]}; is it cut short?`;
  if (found.groups < header.groups) {
    const isCut = found.sets + found.further === 0 &&
      (header.program === "meshpipe" || !groupsCoverAll());
    if (isCut) unread(lack("groups", "element group"), "groups");
    else warn(lack("groups", "element group"));
  }
  if (found.sets < header.sets) unread(lack("sets", "boundary set"));
  if (found.further < header.further) unread(lack("further", "further section"));
}
