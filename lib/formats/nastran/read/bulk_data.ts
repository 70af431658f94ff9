/** Takes each card to what collects it. */

import { PassedOver } from "../../../codec/kit/passed_over.ts";
import { TagCollector } from "../../../mesh/tags.ts";
import { type Card, CardFault, INTEGER } from "./card.ts";
import type { CardType } from "./card_types.ts";
import { Elements } from "./cells.ts";
import { Comments } from "./comments.ts";
import { DISPLACEMENT_SYSTEM, Grids } from "./grids.ts";
import type { LateFault } from "./late_fault.ts";
import type { PlainCards } from "./plain_cards.ts";
import { Systems } from "./systems.ts";

/** About the shortest that cards are. Room that is never written takes no memory. */
const CARD_BYTES = 40;
const MOST_EXPECTED = 1 << 24;

export class BulkData {
  readonly passedOver = new PassedOver();
  readonly comments = new Comments();
  readonly systems = new Systems();
  readonly grids: Grids;
  readonly elements: Elements;
  /** The ids of the properties that have cards. */
  readonly properties = new Set<number>();
  /** The component that `$HMCOMP` gave each element. */
  readonly components = new TagCollector();

  /** With `sought`, it fails at the card that has that fault. */
  constructor(bytes: number, readonly sought?: LateFault) {
    const capacity = Math.min(MOST_EXPECTED, Math.ceil(bytes / CARD_BYTES));
    this.grids = new Grids(capacity);
    this.elements = new Elements(capacity, this.passedOver);
  }

  takePlain({ name, element }: CardType, cards: PlainCards): void {
    const { comments, elements } = this;
    if (comments.component !== 0) {
      this.components.add(elements.count, comments.component, cards.rows);
    }
    if (comments.name !== undefined) comments.nameProperty(cards.values[1], comments.name);
    elements.takePlain(name, element?.forms ?? [], cards);
  }

  take({ role, element }: CardType, card: Card): void {
    const { comments, passedOver, sought } = this;
    if (sought?.role === role) {
      const { count } = { grid: this.grids, element: this.elements, system: this.systems }[role];
      if (count === sought.index) throw new CardFault(sought.message);
    }
    if (element) {
      if (comments.component !== 0) this.components.add(this.elements.count, comments.component);
      const property = this.elements.take(card, element);
      if (comments.name !== undefined) comments.nameProperty(property, comments.name);
    } else if (role === "grid" || role === "defaults") {
      if (role === "grid") this.grids.take(card);
      else this.grids.defaultSystem = card.integer(1, "the coordinate system", 0);
      if (!card.isEmptyFrom(DISPLACEMENT_SYSTEM)) passedOver.add(`CD, PS or SEID of ${card.name}`);
    } else {
      passedOver.add(card.name);
      if (role === "system") this.systems.take(card);
      else if (card.kindOf(0) === INTEGER) {
        this.properties.add(card.values[0]);
        comments.nameProperty(card.values[0], comments.name ?? "");
      }
    }
  }
}
