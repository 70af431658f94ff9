/** Bulk data has no names, so each mesher puts them in comments of its own form. */

import { IntList } from "../../../mesh/util/int_list.ts";

/** These have the id of a property, and then its name. */
const OF_PROPERTY: readonly RegExp[] = [
  /^HMNAME\s+PROPS?\s+(\d+)\s*"([^"]*)"/i,
  /^\s*Femap(?: with [\w ]{1,30})? Property\s+(\d+)\s*:(.*)/i,
  /^ANSA_NAME_COMMENT;(\d+);P(?!ARAM|LOAD|LY|ART|OINT|LOTEL)\w+;([^;]*)/i,
];

/** These come before a property's card or its elements: NX, Patran and Apex, ICEM CFD, Cubit. */
const OF_NEXT_CARD: readonly RegExp[] = [
  /^\*\s+(?:NX )?Property:(.*)/i,
  /^\s*Elements and Element Properties for (?:region|Body)\s*:(.*)/i,
  /^\s*\w+ element data for family(.*)/i,
  /^ Name:(.*)/i,
];

/** HyperMesh's group of elements. Its id is no property's, though the two often agree. */
export interface Component {
  readonly name: string;
  readonly property: number | undefined;
}

export class Comments {
  readonly propertyNames = new Map<number, string>();
  readonly components = new Map<number, Component>();
  /** The first and last id of each run of elements that `$HMMOVE` lists, and their component. */
  readonly moves = new IntList();
  /** What the comments before the card that is being read say of it. */
  name: string | undefined;
  component = 0;
  #nextName: string | undefined;
  #nextComponent = 0;
  /** Takes the next comment, if that goes on with the last. */
  #continued: ((text: string) => boolean) | undefined;

  startCard(): void {
    this.name = this.#nextName;
    this.component = this.#nextComponent;
    this.#nextName = this.#continued = undefined;
  }

  nameProperty(id: number, name: string): void {
    if (name.trim() && !this.propertyNames.has(id)) this.propertyNames.set(id, name.trim());
  }

  /** `text` is what follows the `$`. */
  take(text: string): void {
    text = text.replaceAll("\u00a0", " ");
    if (this.#continued?.(text)) return;
    this.#continued = undefined;
    for (const pattern of OF_PROPERTY) {
      const match = pattern.exec(text);
      if (match) return this.nameProperty(Number(match[1]), match[2]);
    }
    for (const pattern of OF_NEXT_CARD) this.#nextName = pattern.exec(text)?.[1] ?? this.#nextName;
    if (/^(?:HM|ANSA)/i.test(text)) this.#takeOther(text);
  }

  #takeOther(text: string): void {
    const [, keyword = "", digits, rest] =
      /^(HMNAME\s+COMP|HMCOMP\s+ID|HMMOVE|ANSA_NAME;)S?\s*(\d{1,9})(.*)/i.exec(text) ?? [];
    const id = Number(digits);
    if (/^HMCOMP/i.test(keyword)) this.#nextComponent = id;
    else if (/^HMMOVE/i.test(keyword)) this.#continued = this.#moveTo(id);
    else if (/^HMNAME/i.test(keyword)) {
      const [, name, property] = /^\s*"([^"]*)"(?:\s*(\d+)\s*")?/.exec(rest) ?? [];
      if (!name?.trim()) return;
      this.components.set(id, { name: name.trim(), property: Number(property) || undefined });
    } else if (/^;P\w+;/i.test(rest ?? "")) {
      // Older versions of ANSA have the name on the next line.
      this.#continued = (name) => {
        this.nameProperty(id, name);
        this.#continued = undefined;
        return true;
      };
    }
  }

  /** The lines below have ids in small fields, with `THRU` between the ends of a run. */
  #moveTo(component: number): (text: string) => boolean {
    const { moves } = this;
    const first = moves.length;
    let isRun = false;
    return (text) => {
      if (!/^\s[\s\dTHRU]*$/i.test(text)) return false;
      for (const [word] of text.matchAll(/THRU|\d{1,8}(?=(?:\d{8}){0,8}(?!\d))/gi)) {
        if (!/\d/.test(word)) isRun = moves.length > first;
        else if (isRun) [moves.data[moves.length - 2], isRun] = [Number(word), false];
        else moves.pushAll([Number(word), Number(word), component]);
      }
      return true;
    };
  }
}
