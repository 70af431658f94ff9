import { MOST_EXAMPLES } from "../spots.ts";

/** Keeps the few items with the widest gaps, widest first. Of equals, the earlier stays. */
export class Worst<T> {
  readonly items: { gap: number; item: T }[] = [];

  /** Whether a gap would be kept, so that no item need be made for one that would not. */
  takes(gap: number): boolean {
    return this.items.length < MOST_EXAMPLES || gap > this.items[MOST_EXAMPLES - 1].gap;
  }

  add(gap: number, item: T): void {
    const at = this.items.findIndex((other) => other.gap < gap);
    this.items.splice(at < 0 ? this.items.length : at, 0, { gap, item });
    this.items.splice(MOST_EXAMPLES);
  }
}
