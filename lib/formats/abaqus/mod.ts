/** The input decks of Abaqus and CalculiX, and CalculiX's results. */

import type { Format, Head } from "../../codec/format.ts";
import { headOf } from "../../codec/sniff.ts";
import { suffixOf } from "../../io/file_names.ts";
import { decodeText, readBytes } from "../../io/source.ts";
import { abaqusHolds, WRITE_OPTIONS } from "./holds.ts";
import { FORMAT } from "./layout.ts";

const MESH_KEYWORD = /^[ \t]*\*[ \t]*(?:heading|node|element|part|include)[ \t]*(?:,|$)/im;

/** LS-DYNA has `*NODE` too, but opens with `*KEYWORD` and joins the words of its others. */
const DYNA_KEYWORD = /^\*(?:keyword\b|[a-z]+_)/im;

function isDeck({ text }: Head): boolean {
  const first = /^[ \t]*(?!\*\*)(\S)/m.exec(text)?.[1];
  return first === "*" && MESH_KEYWORD.test(text) && !DYNA_KEYWORD.test(text);
}

/** Pages of comments or materials may come before the mesh. */
async function isLongDeck(head: Head): Promise<boolean> {
  if (!/^\s*\*/.test(head.text) || head.bytes.includes(0)) return false;
  return isDeck({ ...head, text: decodeText(await readBytes(head.source, 0, 1 << 20)) });
}

function isResults({ text }: Head): boolean {
  return /^\s*(?:1C|1U|2C {20})/.test(text) && /^ {4}2C/m.test(text);
}

export const abaqus: Format = {
  name: FORMAT,
  title: "Abaqus",
  summary: "The mesh of an Abaqus or CalculiX deck, with sets and surfaces; .frd results are read",
  extensions: [".inp", ".frd"],
  writeOptions: WRITE_OPTIONS,
  sniff: async (head) =>
    isDeck(head) || isResults(head) || await isLongDeck(head) ? "certain" : "no",
  async read(source, context) {
    const head = await headOf(source);
    return isResults(head) || (suffixOf(source.fileName, [".frd"]) && !isDeck(head))
      ? (await import("./frd/mod.ts")).readResults(source, context)
      : (await import("./read/mod.ts")).readDeck(source, context);
  },
  holds: abaqusHolds,
  write: async (...given) => (await import("./write.ts")).writeDeck(...given),
};
