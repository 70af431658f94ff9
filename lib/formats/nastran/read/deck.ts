/** Goes through a deck and its includes, and joins lines into cards. */

import type { ReadContext } from "../../../codec/format.ts";
import { IncludeStack } from "../../../codec/kit/includes.ts";
import { PassedOver } from "../../../codec/kit/passed_over.ts";
import { LIMITS } from "../../../io/limits.ts";
import { decodeText, type Source } from "../../../io/source.ts";
import type { Cursor } from "../../../io/text/parse_numbers.ts";
import type { Scanner } from "../../../io/text/scanner.ts";
import { quoted, withThousands } from "../../../io/wording.ts";
import type { BulkData } from "./bulk_data.ts";
import { Card, CardFault, INTEGER, MOST_FIELDS } from "./card.ts";
import { type CardType, CardTypes } from "./card_types.ts";
import { Line } from "./line.ts";
import { PlainCards } from "./plain_cards.ts";
import { takePlainGrids } from "./plain_grids.ts";

const LINE_FEED = 10, RETURN = 13, DOLLAR = 36;

const LONGEST_PATH = 4096;
const ORPHANS = "continuations of no card";

export class Deck {
  /** Bulk data starts at `BEGIN BULK`, or else at the first card of the mesh. */
  #section: "start" | "control" | "bulk" | "end" = "start";
  /** The first fields of the lines before the bulk data, which may yet prove to be cards. */
  readonly #early = new PassedOver();
  #earlyLines = 0;
  #hasBegin = false;
  #hasLateMesh = false;
  readonly #line = new Line();
  readonly #types = new CardTypes();
  readonly #card = new Card();
  readonly #plain = new PlainCards();
  /** Of the card that is being read, unless that is passed over. */
  #type: CardType | undefined;
  #isSkipping = false;
  #cardScanner: Scanner;
  #cardOffset = 0;

  private constructor(readonly files: IncludeStack, readonly data: BulkData) {
    this.#cardScanner = files.scanner;
  }

  static async read(source: Source, data: BulkData, context: ReadContext): Promise<void> {
    const deck = new Deck(await IncludeStack.open(source, context), data);
    try {
      await deck.#readFiles();
    } catch (error) {
      if (!(error instanceof CardFault)) throw error;
      throw await deck.#cardScanner.error(error.message, deck.#cardOffset);
    }
    if (deck.#hasBegin && deck.#section !== "end") {
      context.unread(`${source.name} seems cut short: it has BEGIN BULK and no ENDDATA`);
    }
    if (deck.#hasLateMesh) {
      const message = `${source.name} has mesh or an INCLUDE after ENDDATA, which ends the deck ` +
        "even in an included file";
      context.unread(message, "cells");
    }
  }

  async #readFiles(): Promise<void> {
    for (;;) {
      const { scanner } = this.files, { window } = scanner;
      let end = window.filled;
      while (!window.isLast && end > window.at && !isLineEnd(window.bytes[end - 1])) end--;
      if (this.#takeLines(scanner, end)) await this.#takeStatement(scanner);
      else if (await window.refill()) continue;
      else if (window.at < window.filled) {
        const most = withThousands(LIMITS.lineBytes);
        throw await scanner.error(`found a line past the limit of ${most} bytes`);
      } else if (!this.files.leave()) return this.#endCard();
    }
  }

  /** Reads up to `end`, and returns true if it stopped at the start of a statement. */
  #takeLines(scanner: Scanner, end: number): boolean {
    const { window } = scanner, { bytes } = window;
    const base = window.offset - window.at;
    let at = window.at;
    while (at < end) {
      if (isLineEnd(bytes[at])) {
        at++;
        continue;
      }
      let next = this.#takePlainCards(window, at, end);
      if (next === at) next = this.#takeLine(scanner, at, end, base);
      if (next < 0) break;
      at = next;
    }
    window.at = at;
    return at < end;
  }

  /** Takes a run of nodes or elements that are nothing more, and returns where it stopped. */
  #takePlainCards(text: Cursor, at: number, end: number): number {
    if (this.#section !== "bulk" || this.data.sought) return at;
    const { view } = text;
    const type = this.#types.known(view.getInt32(at, true), view.getInt32(at + 4, true));
    if (type?.role === "grid") {
      this.#endCard();
      this.data.comments.startCard();
      return takePlainGrids(text, at, end, this.data.grids);
    }
    if (!type?.plainWidths) return at;
    const next = this.#plain.take(view, at, end, type.plainWidths);
    if (next === at) return at;
    this.#endCard();
    this.data.comments.startCard();
    this.data.takePlain(type, this.#plain);
    return next;
  }

  /** Takes any line, and returns its end, or -1 for a statement. */
  #takeLine(scanner: Scanner, at: number, limit: number, base: number): number {
    const line = this.#line, { bytes } = scanner.window;
    const end = line.take(scanner.window, at, limit);
    if (line.end === line.start) {
      if (bytes[at] === DOLLAR) this.data.comments.take(decodeText(bytes.subarray(at + 1, end)));
      return end;
    }
    const type = line.isContinuation
      ? undefined
      : this.#types.of(line.text.bytes, line.nameStart, line.nameEnd);
    if (this.#section === "end") this.#takeLate(type);
    else if (type?.role === "statement") return -1;
    else if (this.#section !== "bulk" && !this.#startsBulk(type)) this.#takeEarly(type);
    else if (type) this.#takeFirstLine(type, scanner, base + at);
    else if (this.#type) this.#addLine();
    else if (!this.#isSkipping) this.data.passedOver.add(ORPHANS);
    return end;
  }

  #takeFirstLine(type: CardType, scanner: Scanner, offset: number): void {
    const isOfSkipped = type.name === "=" && this.#isSkipping;
    this.#endCard();
    this.#startCard(type, scanner, offset);
    if (type.role === "other" || isOfSkipped) {
      this.data.passedOver.add(type.name);
      this.#type = undefined;
      this.#isSkipping = true;
    } else if (type.fault) throw new CardFault(type.fault);
    else this.#addLine();
  }

  #addLine(): void {
    const card = this.#card;
    // Only the id of a property counts, and its card may be of any length.
    if (this.#type?.role === "property" && card.length > 0) return;
    if (card.length >= MOST_FIELDS) throw new CardFault(`this ${card.name} has too many fields`);
    this.#line.addTo(card);
  }

  #startCard(type: CardType, scanner: Scanner, offset: number): void {
    this.#type = type;
    this.#cardScanner = scanner;
    this.#cardOffset = offset;
    this.#card.name = type.name;
    this.data.comments.startCard();
  }

  #endCard(): void {
    if (this.#type) this.data.take(this.#type, this.#card);
    this.#type = undefined;
    this.#card.length = 0;
    this.#isSkipping = false;
  }

  /** Case control may have lists of the names of cards, but with no id after them. */
  #startsBulk(type: CardType | undefined): boolean {
    if (!type || type.role === "other" || type.name === "=") return false;
    if (this.#section === "control" && type.role !== "defaults") {
      const probe = new Card();
      if (!type.fault) this.#line.addTo(probe);
      if (probe.kindOf(0) !== INTEGER) return false;
    }
    this.#enterBulk(this.#section === "control");
    return true;
  }

  #takeEarly(type: CardType | undefined): void {
    this.#earlyLines++;
    if (type) this.#early.add(type.name);
    else if (this.#earlyLines === 1) this.#early.add(ORPHANS);
  }

  #enterBulk(followsControl: boolean): void {
    if (this.#section === "bulk") return;
    this.#section = "bulk";
    const { passedOver } = this.data;
    if (!followsControl) passedOver.addAll(this.#early);
    else if (this.#earlyLines > 0) passedOver.add("lines of control", this.#earlyLines);
  }

  #takeLate(type: CardType | undefined): void {
    this.data.passedOver.add("lines after ENDDATA");
    this.#hasLateMesh ||= type?.role === "grid" || type?.role === "element" ||
      type?.name === "INCLUDE";
  }

  async #takeStatement(scanner: Scanner): Promise<void> {
    const { offset } = scanner;
    const text = (await scanner.line() ?? "").trim();
    const words = text.replace(/\$.*/s, "").replace(/[\s,]+/g, " ").trim().toUpperCase();
    if (words.startsWith("INCLUDE")) {
      return this.files.enter(await includedName(scanner, text, offset), offset);
    }
    if (/^[#/]/.test(words)) return;
    this.#endCard();
    if (words.startsWith("CEND")) {
      if (this.#section === "start") this.#section = "control";
      this.#earlyLines++;
    } else if (words.startsWith("END")) {
      this.#enterBulk(this.#section === "control");
      this.#section = "end";
    } else if (/^BEGIN(?: BULK(?: DATA)?)?(?: SUPER ?=? ?0)?$/.test(words)) {
      this.#enterBulk(true);
      this.#hasBegin = true;
    } else if (words.startsWith("BEGIN HYPRBEAM")) this.data.passedOver.add("BEGIN HYPRBEAM");
    else {
      const reason = `${quoted(words)} starts a model with ids of its own, which meshpipe does ` +
        "not read; put each model in a file of its own";
      throw await scanner.error(reason, offset);
    }
  }
}

function isLineEnd(byte: number): boolean {
  return byte === LINE_FEED || byte === RETURN;
}

/** A name in quotes may run over several lines. */
async function includedName(scanner: Scanner, line: string, offset: number): Promise<string> {
  let text = line.replace(/^include[\s,]*/i, "");
  const quote = text[0];
  if (quote !== "'" && quote !== '"') return text.replace(/\$.*/s, "").trim();
  while (!text.includes(quote, 1)) {
    const more = text.length < LONGEST_PATH ? await scanner.line() : undefined;
    if (more === undefined) throw await scanner.error("this INCLUDE has no closing quote", offset);
    text += more.trim();
  }
  return text.slice(1, text.indexOf(quote, 1)).trim();
}
