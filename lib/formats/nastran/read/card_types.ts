/** What each card is to a mesh, by its name. */

import { decodeText } from "../../../io/source.ts";
import { quoted } from "../../../io/wording.ts";
import { ELEMENT_CARDS, type ElementCard } from "../elements.ts";
import { LAYOUT_HINT } from "./card.ts";

export type Role =
  | "grid"
  | "element"
  | "system"
  | "defaults"
  | "property"
  /** A line that is no card: `INCLUDE`, `BEGIN`, `CEND`, `ENDDATA`, or OptiStruct's comments. */
  | "statement"
  | "refused"
  | "other";

export interface CardType {
  readonly name: string;
  readonly role: Role;
  readonly element: ElementCard | undefined;
  /** A bit for each number of fields that it has in small fields, with a property and its nodes. */
  readonly plainWidths: number;
  /** Why it is refused. */
  readonly fault: string | undefined;
}

const ROLES: readonly (readonly [RegExp, Role])[] = [
  [/^GRID$/, "grid"],
  [/^CORD[12][RCS]$/, "system"],
  [/^GRDSET$/, "defaults"],
  [
    /^P(?:SHELL|SHEAR|L?SOLID|SOLCZ|COMP|BAR|BEAM|BCOMP|BEND|B[MR]SECT|ROD|TUBE|L?PLANE)/,
    "property",
  ],
  [/^(?:INCLUDE|BEGIN|CEND|ENDDATA|ENDATA|#|\/\/)$/, "statement"],
];

/** Nodes, and elements with a shape, that are not read. */
const MAKES_MESH = new RegExp(
  "^(?:C(?:TRI|TR[ABMPS]|TAXI|TPSTN|QUA|QD|QAXI|QPSTN|TET|PYR|PEN|WEDGE|HEX|IHEX|IF[HPQ]|IS2D|" +
    "HAC|RAC[23]D|GASK|AXISYM|CONEAX|PLST|GEN$)|(?:GRID[BGU]|EGRID|RINGAX|INSTANCE)$)",
);

function describe(field: string): CardType {
  const [, name, rest] = /^(#|\/\/|=|\w*)\s*\*?(.*)$/s.exec(field.toUpperCase()) ?? [];
  const element = ELEMENT_CARDS.get(name);
  const role = element ? "element" : ROLES.find(([names]) => names.test(name))?.[1] ?? "other";
  const fault = name === "="
    ? "a line that starts with = repeats the card before it; write the cards out in full"
    : role === "other" && MAKES_MESH.test(name)
    ? `${quoted(name)} makes nodes or cells, and meshpipe does not read it`
    : rest && (role === "grid" || role === "element" || role === "system" || role === "defaults")
    ? `expected only the card's name in the first field, found ${quoted(field)}; ${LAYOUT_HINT}`
    : undefined;
  const plainWidths = element?.hasProperty && name === field.toUpperCase()
    ? element.forms.reduce((bits, { order }) => bits | 1 << 2 + order.length, 0)
    : 0;
  return {
    name: name || field,
    role: fault ? "refused" : role,
    element,
    plainWidths,
    fault,
  };
}

const SLOTS = 64;

/** Keeps the latest types by the eight bytes of their first field, so that a card makes no string. */
export class CardTypes {
  readonly #types = new Array<CardType | undefined>(SLOTS).fill(undefined);
  readonly #words = new Int32Array(2 * SLOTS);

  known(head: number, tail: number): CardType | undefined {
    const slot = slotOf(head, tail);
    const isSame = this.#words[2 * slot] === head && this.#words[2 * slot + 1] === tail;
    return isSame ? this.#types[slot] : undefined;
  }

  of(bytes: Uint8Array, start: number, end: number): CardType {
    if (end - start > 8) return describe(decodeText(bytes.subarray(start, end)));
    const head = paddedWord(bytes, start, end), tail = paddedWord(bytes, start + 4, end);
    const known = this.known(head, tail);
    if (known) return known;
    const slot = slotOf(head, tail);
    this.#words.set([head, tail], 2 * slot);
    return this.#types[slot] = describe(decodeText(bytes.subarray(start, end)));
  }
}

function slotOf(head: number, tail: number): number {
  return Math.imul(head + Math.imul(tail, 31), 0x7feb352d) >>> 26;
}

function paddedWord(bytes: Uint8Array, start: number, end: number): number {
  let word = 0;
  for (let at = start + 3; at >= start; at--) word = word << 8 | (at < end ? bytes[at] : 32);
  return word;
}
