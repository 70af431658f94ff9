import type { Verdict } from "../../codec/format.ts";

/** Comments may come before the header, and may be longer than the text at hand. */
export function startsLikeMsh(text: string): Verdict {
  if (!text.trimStart().startsWith("$")) return "no";
  if (/^[ \t]*\$(?:MeshFormat|NO[DE])\s/im.test(text)) return "certain";
  return /^\s*\$Comments?\s/i.test(text) ? "likely" : "no";
}
