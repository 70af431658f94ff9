/** Pieces from which formats build their rules for names. */

import type { Group } from "../mesh/model.ts";

const encoder = new TextEncoder();

/** On one line, with no control characters and no blanks at its ends. */
export function oneLine(name: string): string {
  return name.replace(/[\p{Cc}\u2028\u2029]/gu, " ").trim() || "_";
}

export function oneWord(name: string): string {
  return oneLine(name).replace(/\s+/g, "_");
}

/** Cut to a number of bytes of UTF-8, between characters. */
export function withinBytes(name: string, bytes: number): string {
  if (name.length <= bytes && isAscii(name)) return name.trimEnd();
  return name.slice(0, encoder.encodeInto(name, new Uint8Array(bytes)).read).trimEnd();
}

export function byteLength(text: string): number {
  return isAscii(text) ? text.length : encoder.encode(text).length;
}

function isAscii(text: string): boolean {
  return /^[ -~]*$/.test(text);
}

/** One word, which starts with a letter for OpenFOAM and ends in the number for SeisSol. */
export function inventedName({ on, dimension, tag }: Group, top: number): string {
  const noun = on === "node"
    ? "nodes"
    : dimension === top
    ? "zone"
    : ["points", "edges", "patch"][dimension === top - 1 ? 2 : dimension];
  return tag === undefined ? noun : `${noun}_${tag}`;
}

/**
 * The number in a name that is only digits or that we invented, which a format with numbers takes.
 */
export function numberInName(name: string | undefined): number | undefined {
  const digits = /^(?:(?:zone|patch|edges|points|nodes)_)?(-?[1-9]\d{0,9})$/.exec(name ?? "")?.[1];
  return digits === undefined ? undefined : Number(digits);
}
