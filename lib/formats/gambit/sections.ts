/** What all sections have in common: their last line, comments and columns. */

import type { IdLookup } from "../../codec/kit/nodes.ts";
import type { Scanner } from "../../io/text/scanner.ts";

export const END_OF_SECTION = /^END\s*OF\s*SECTION/i;

export async function expectEnd(scanner: Scanner, after: string): Promise<void> {
  if (!END_OF_SECTION.test(await scanner.peekWord() ?? "")) {
    throw await scanner.unexpected(`ENDOFSECTION after ${after}`);
  }
  await scanner.line();
}

export interface TextRecord {
  /** With its leading blanks, which fixed columns count. */
  readonly text: string;
  readonly offset: number;
  readonly followsBlank: boolean;
}

/** The next line that is not blank. Only a slash in the first column makes it a comment. */
export async function nextRecord(scanner: Scanner, what: string): Promise<TextRecord> {
  for (let followsBlank = false;;) {
    const { offset } = scanner;
    const text = (await scanner.line())?.trimEnd();
    if (text === undefined) throw await scanner.unexpected(what);
    if (text === "") followsBlank = true;
    else if (!text.startsWith("/")) return { text, offset, followsBlank };
  }
}

/** The lines up to the end of a section, as they are. */
export async function rawLines(scanner: Scanner, heading: string): Promise<string[]> {
  const lines: string[] = [];
  for (;;) {
    const line = await scanner.line();
    if (line === undefined) {
      throw await scanner.unexpected(`ENDOFSECTION after the section ${heading}`);
    }
    if (END_OF_SECTION.test(line.trim())) return lines;
    lines.push(line.trimEnd());
  }
}

/** Numbers of eight digits fill their columns and touch. Longer ones mean wider columns. */
export function mayTouch({ index: { largest } }: IdLookup): boolean {
  return largest >= 1e7 && largest < 1e8;
}
