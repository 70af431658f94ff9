/**
 * Finds and makes the page's elements. The page gets a copy of this file's exports. Names reach the
 * document only through `textContent` and `title`, so they stay text.
 */

import type { PageElement } from "./dom.ts";
import type { Viewer } from "./viewer.ts";

export function element({ browser }: Viewer, id: string): PageElement {
  return browser.document.getElementById(id);
}

export function newElement(
  { browser }: Viewer,
  tag: string,
  className: string,
  text = "",
): PageElement {
  return Object.assign(browser.document.createElement(tag), { className, textContent: text });
}

/** Calls `apply` now, and whenever one of the inputs changes. */
export function follow(inputs: readonly PageElement[], apply: () => void): void {
  for (const input of inputs) input.addEventListener("input", apply);
  apply();
}

/** What was typed into a box, or NaN. */
export function typedNumber({ value }: PageElement): number {
  return value.trim() !== "" && Number.isFinite(Number(value)) ? Number(value) : NaN;
}
