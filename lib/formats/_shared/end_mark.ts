/**
 * Case, boundary and emitter files have no count and no last line that would show a cut, so ours
 * close with a comment, which another near the start announces.
 */

export const END_NOTICE = "# meshpipe: a closing comment follows the data";
export const END_MARK = "# end of data";

/** The sentence for a report, if the text announces the closing comment and lacks it. */
export function missingEndMark(fileName: string, text: string): string | undefined {
  return text.includes(END_NOTICE) && !text.includes(END_MARK)
    ? `${fileName} seems cut short: it lacks the closing comment "${END_MARK}"`
    : undefined;
}
