/** What a deck has besides its mesh: materials, loads and steps. */

import { listed, printable, withThousands } from "../../io/wording.ts";
import type { ReadContext } from "../format.ts";

const MOST_SHOWN = 40;
const LONGEST_KEYWORD = 60;
/** A file that is no deck may have a new word on every line. */
const MOST_KEYWORDS = 10_000;

/** Counts keywords, and reports them all as one loss. */
export class PassedOver {
  readonly #counts = new Map<string, number>();

  add(keyword: string, count = 1): void {
    if (this.#counts.size >= MOST_KEYWORDS && !this.#counts.has(keyword)) keyword = "others";
    this.#counts.set(keyword, (this.#counts.get(keyword) ?? 0) + count);
  }

  addAll(other: PassedOver): void {
    other.#counts.forEach((count, keyword) => this.add(keyword, count));
  }

  /** In the order in which the deck first has them. */
  report(deck: string, { unread }: Pick<ReadContext, "unread">): void {
    if (this.#counts.size === 0) return;
    const items = Array.from(
      this.#counts,
      ([keyword, count]) =>
        `${printable(keyword.slice(0, LONGEST_KEYWORD))} (${withThousands(count)})`,
    );
    unread(`${deck} has more than a mesh; passed over ${listed(items, MOST_SHOWN)}`, "extras");
  }
}
