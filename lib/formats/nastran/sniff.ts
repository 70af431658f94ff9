import type { Head, Verdict } from "../../codec/format.ts";
import { decodeText, readBytes } from "../../io/source.ts";

/** Pages of comments, case control or materials may come before the mesh. */
const SEARCHED_BYTES = 1 << 20;

const MESH_CARD = "GRID|CORD[12][RCS]|C(?:TRIA[36R]|QUAD[48R]|TETRA|PYRAM|PENTA|HEXA|BAR|BEAM|ROD)";

const SIGN = new RegExp(
  String.raw`^[ \t]{0,80}(?:BEGIN[ \t]+BULK\b|CEND[ \t]*$|(?:${MESH_CARD})\*?[ \t,]+\d+[ \t,.\d])`,
  "im",
);

/** A comment, a control statement or a card. */
const START = new RegExp(
  String.raw`^\s*(?:\$|(?:NASTRAN|ASSIGN|INIT|ID|SOL|TIME|DIAG|CEND|SUBCASE|BEGIN|` +
    String.raw`INCLUDE|PARAM|GRDSET|MAT\d+|P(?:SHELL|SOLID|COMP|BAR|BEAM|ROD)L?|${MESH_CARD})\b)`,
  "i",
);

export async function sniffNastran({ bytes, text, source }: Head): Promise<Verdict> {
  if (bytes.includes(0)) return "no";
  // Another format's title may say anything, so a sign alone is not certain.
  if (!START.test(text)) return SIGN.test(text) ? "possible" : "no";
  const isDeck = SIGN.test(text) ||
    SIGN.test(decodeText(await readBytes(source, 0, SEARCHED_BYTES)));
  return isDeck ? "certain" : /^INCLUDE[ \t]*'/im.test(text) ? "possible" : "no";
}
