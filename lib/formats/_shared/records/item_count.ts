/**
 * A geometry or a variable file may end after any part, so a cut there would not show. Ours state
 * in a description how many items follow: parts, and lists of nodes, elements or values.
 */

/** A description that is too long loses the end of the last word. */
const STATED = /written by meshpipe.*; (\d+) it/i;

export function itemCountText(items: number): string {
  return `; ${items} item${items === 1 ? "" : "s"}`;
}

/** The description of a file that is no model's geometry. */
export function signedDescription(title: string, items: number): string {
  return `${title}, written by meshpipe${itemCountText(items)}`;
}

export function statedItems(description: string): number | undefined {
  const digits = STATED.exec(description)?.[1];
  return digits === undefined ? undefined : Number(digits);
}
