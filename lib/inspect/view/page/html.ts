/** Puts a page together: its markup, its data and its script. */

import type { PageData } from "./controls.ts";
import { MARKUP } from "./markup.ts";
import { pageScript } from "./script.ts";

const DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

/** Without padding, which `atob` does not need. */
function base64({ buffer, byteOffset, byteLength }: Int32Array | Float32Array): string {
  const bytes = new Uint8Array(buffer, byteOffset, byteLength);
  const digits = new TextEncoder().encode(DIGITS);
  const out = new Uint8Array(4 * Math.ceil(bytes.length / 3));
  for (let at = 0, to = 0; at < bytes.length; at += 3) {
    const bits = bytes[at] << 16 | (bytes[at + 1] ?? 0) << 8 | (bytes[at + 2] ?? 0);
    for (let shift = 18; shift >= 0; shift -= 6) out[to++] = digits[bits >> shift & 63];
  }
  return new TextDecoder().decode(out.subarray(0, Math.ceil(4 * bytes.length / 3)));
}

/** What `parsePageData` reads. With no `<` in it, no name can end the element that holds it. */
export function pageDataText(data: PageData): string {
  const numbers = new Map<unknown, number>();
  return JSON.stringify(data, (_, value) => {
    if (!(value instanceof Int32Array || value instanceof Float32Array)) return value;
    if (numbers.has(value)) return { again: numbers.get(value) };
    numbers.set(value, numbers.size);
    return { [value.constructor.name]: base64(value) };
  }).replaceAll("<", "\\u003c");
}

/** Returns the HTML file, in parts. */
export function drawPage(data: PageData): Uint8Array[] {
  return [
    `${MARKUP}<script id="data" type="application/json">`,
    pageDataText(data),
    `</script>\n<script>\n"use strict";\n\n${pageScript()}\n\nstartPage(window);\n</script>\n</html>\n`,
  ].map((text) => new TextEncoder().encode(text));
}
