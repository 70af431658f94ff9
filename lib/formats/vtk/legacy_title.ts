/** A legacy file has no end mark, so our title names the last section, and a cut before it shows. */

export type LastSection = "CELL_TYPES" | "FIELD" | "CELL_DATA" | "POINT_DATA";

const START = "Written by meshpipe; the last section is ";

export function titleFor(last: LastSection): string {
  return START + last;
}

/** Undefined for the title of another program. */
export function lastSectionIn(title: string): string | undefined {
  return title.startsWith(START) ? /^[A-Z_]+/.exec(title.slice(START.length))?.[0] : undefined;
}
