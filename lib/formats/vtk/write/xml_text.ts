/** The text of XML tags. */

import { HOST_IS_LITTLE_ENDIAN } from "../../../io/binary/layout.ts";

export type Attributes = Readonly<Record<string, string | number | undefined>>;

const ESCAPES: Readonly<Record<string, string>> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
};

/** What XML cannot hold at all becomes a replacement character. */
function escaped(text: string): string {
  return text.replace(/[&<>"\p{Cc}\ufffe\uffff]/gu, (character) => ESCAPES[character] ?? "\ufffd");
}

/** A tag on a line of its own. Attributes with no value are left out. */
export function tag(depth: number, name: string, attributes: Attributes = {}, end = ">"): string {
  let text = `${"  ".repeat(depth)}<${name}`;
  for (const key in attributes) {
    const value = attributes[key];
    if (value !== undefined) {
      text += ` ${key}="${typeof value === "number" ? value : escaped(value)}"`;
    }
  }
  return `${text}${end}\n`;
}

export function emptyTag(depth: number, name: string, attributes: Attributes): string {
  return tag(depth, name, attributes, "/>");
}

export function endTag(depth: number, name: string): string {
  return tag(depth, `/${name}`);
}

/** The start of a file, up to and with the element that is named like its type, which gets `own`. */
export function opening(type: string, attributes: Attributes = {}, own?: Attributes): string {
  const byteOrder = HOST_IS_LITTLE_ENDIAN ? "LittleEndian" : "BigEndian";
  const file = { type, version: "1.0", byte_order: byteOrder, ...attributes };
  return `<?xml version="1.0"?>\n${tag(0, "VTKFile", file)}${tag(1, type, own)}`;
}
