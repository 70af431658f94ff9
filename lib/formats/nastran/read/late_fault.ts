/**
 * A fault that shows only once all cards are known, such as a node that has no `GRID`. No card's
 * place is kept, so the deck is read again to find its line.
 */
export class LateFault extends Error {
  /** `index` counts the cards of that role, from 0. */
  constructor(
    readonly role: "grid" | "element" | "system",
    readonly index: number,
    reason: string,
  ) {
    super(reason);
  }
}
