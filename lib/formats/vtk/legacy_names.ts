/** In a legacy file a name is one word of ASCII, with any other byte as `%XX`. */

import { oneLine } from "../../codec/names.ts";
import { decodeText } from "../../io/source.ts";

/** VTK reads a word into 256 bytes. This leaves room for a number that tells two names apart. */
const LONGEST_WORD = 240;

/** Any character that is not plain, and the first letter of what would pass for a keyword. */
const TO_ESCAPE = /[^!#$&-~]|^(?:[mM](?=[eE][tT][aA][dD])|N(?=ULL_ARRAY))/gu;

export function encodeName(name: string): string {
  return name.replace(TO_ESCAPE, (character) =>
    Array.from(
      new TextEncoder().encode(character),
      (byte) => `%${byte.toString(16).toUpperCase().padStart(2, "0")}`,
    ).join(""));
}

export function decodeName(word: string): string {
  return word.replace(
    /(?:%[\da-f]{2})+/gi,
    (run) => decodeText(Uint8Array.from(run.slice(1).split("%"), (hex) => parseInt(hex, 16))),
  );
}

/** On one line, and short enough for VTK once it is encoded. */
export function legacyName(name: string): string {
  const characters = [...oneLine(name)].slice(0, LONGEST_WORD);
  while (encodeName(characters.join("")).length > LONGEST_WORD) characters.pop();
  return characters.join("").trimEnd();
}
