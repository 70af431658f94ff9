/** What a deck has besides its mesh: materials, loads and steps. */

import { listed, printable, withThousands } from "../../io/wording.ts";
import type { ReadContext } from "../format.ts";

const MOST_SHOWN = 40;
const LONGEST_KEYWORD = 60;

/** Counts keywords, and reports them all as one loss. */
export class PassedOver {
  readonly #counts = new Map<string, number>();

  add(keyword: string, count = 1): void {
    this.#counts.set(keyword, (this.#counts.get(keyword) ?? 0) + count);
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
