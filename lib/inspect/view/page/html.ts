/** Puts a page together: its markup, its data and its script. */

import { base64Text } from "../../../io/base64.ts";
import type { PageData } from "./data.ts";
import { MARKUP } from "./markup.ts";
import { pageScript } from "./script.ts";

/** What `parsePageData` reads. With no `<` in it, no name can end the element that holds it. */
export function pageDataText(data: PageData): string {
  const numbers = new Map<unknown, number>();
  return JSON.stringify(data, (_, value) => {
    if (!ArrayBuffer.isView(value)) return value;
    if (numbers.has(value)) return { again: numbers.get(value) };
    numbers.set(value, numbers.size);
    const bytes = new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
    return { [value.constructor.name]: base64Text(bytes) };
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
