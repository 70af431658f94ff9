/**
 * A small XML reader. Text stays in the file, known by its position, since it may be gigabytes of
 * numbers. Only the five built-in entities and numbered characters are expanded.
 */

import type { ByteWindow } from "../../../io/byte_window.ts";
import type { InputError } from "../../../io/errors.ts";
import { LIMITS } from "../../../io/limits.ts";
import { decodeText } from "../../../io/source.ts";
import type { Scanner } from "../../../io/text/scanner.ts";
import { quoted, withThousands } from "../../../io/wording.ts";
import type { Range } from "../../../mesh/model.ts";

export interface XmlElement {
  readonly name: string;
  /** Of its start tag. */
  readonly offset: number;
  readonly attributes: ReadonlyMap<string, string>;
  readonly children: XmlElement[];
  /** The stretches of text between its children that are not blank. */
  readonly text: Range[];
}

const LESS = 60, GREATER = 62, QUOTE = 34, APOSTROPHE = 39;
const ATTRIBUTE = /\s*([^\s=]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/y;
const ENTITIES = new Map(Object.entries({ amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" }));

/**
 * Returns the root, and leaves the scanner after it. An element named `last` ends the reading, since
 * what it holds need not be XML; its text runs to the end of the file.
 */
export function parseXml(scanner: Scanner, last: string): Promise<XmlElement> {
  return new XmlParser(scanner).document(last);
}

function expanded(reference: string): string | undefined {
  const [, hex, decimal] = /^&#(?:x([\da-f]+)|(\d+));$/i.exec(reference) ?? [];
  const code = hex ? parseInt(hex, 16) : Number(decimal);
  if (code > 0 && code <= 0x10ffff) return String.fromCodePoint(code);
  return ENTITIES.get(reference.slice(1, -1));
}

class XmlParser {
  readonly #window: ByteWindow;
  readonly #open: XmlElement[] = [];

  constructor(readonly scanner: Scanner) {
    this.#window = scanner.window;
  }

  async document(last: string): Promise<XmlElement> {
    const open = this.#open;
    for (let root: XmlElement | undefined;;) {
      await this.#passText();
      const { offset } = this.#window;
      const tag = await this.#tag();
      if (tag === undefined) continue;
      if (tag.startsWith("/")) await this.#close(tag.slice(1).trim(), offset);
      else {
        const element = await this.#start(tag, offset);
        root ??= element;
        if (element.name === last) {
          element.text.push({ start: this.#window.offset, end: this.#window.source.size });
          return root;
        }
      }
      if (root && open.length === 0) {
        await this.#skipComments();
        return root;
      }
    }
  }

  async #skipComments(): Promise<void> {
    while (!await this.scanner.atEnd() && await this.#take("<!--")) await this.#skipPast("-->");
  }

  async #start(tag: string, offset: number): Promise<XmlElement> {
    const open = this.#open;
    const isEmpty = tag.endsWith("/");
    const name = /^[^\s/]*/.exec(tag)?.[0] ?? "";
    const attributes = await this.#attributes(
      tag.slice(name.length, isEmpty ? -1 : undefined),
      offset,
    );
    const element: XmlElement = { name, offset, attributes, children: [], text: [] };
    open.at(-1)?.children.push(element);
    if (!isEmpty && open.push(element) > LIMITS.nesting) {
      throw await this.scanner.error(
        `the XML is nested past the limit of ${LIMITS.nesting} levels`,
      );
    }
    return element;
  }

  async #close(name: string, offset: number): Promise<void> {
    const expected = this.#expected();
    if (this.#open.pop()?.name === name) return;
    throw await this.scanner.error(`expected ${expected}, found ${quoted(`</${name}>`)}`, offset);
  }

  async #attributes(text: string, offset: number): Promise<Map<string, string>> {
    const attributes = new Map<string, string>();
    const { length } = text.trimEnd();
    for (let at = 0; at < length;) {
      ATTRIBUTE.lastIndex = at;
      const [whole, key, double, single] = ATTRIBUTE.exec(text) ?? [];
      if (whole === undefined) {
        const found = quoted(text.slice(at).trim(), 40);
        throw await this.scanner.error(
          `expected an attribute as name="value", found ${found}`,
          offset,
        );
      }
      at += whole.length;
      // An & that starts no reference is no XML, but VTK writes it so.
      let unknown: string | undefined;
      const value = (double ?? single).replace(/\r\n|[\t\n\r]/g, " ").replace(
        /&#?\w+;/g,
        (reference) => expanded(reference) ?? (unknown = reference),
      );
      if (unknown !== undefined) {
        const reason = `found ${quoted(unknown)}, which is no built-in entity; write & as &amp;`;
        throw await this.scanner.error(reason, offset);
      }
      attributes.set(key, value);
    }
    return attributes;
  }

  /** Goes to the next `<`. */
  async #passText(): Promise<void> {
    if (await this.scanner.atEnd()) throw await this.#ended();
    const start = this.#window.offset;
    await this.#skipTo(LESS);
    const end = this.#window.offset;
    if (end === start) return;
    if (this.#open.length === 0) {
      this.scanner.seek(start);
      throw await this.scanner.unexpected("an XML tag");
    }
    this.#open.at(-1)?.text.push({ start, end });
  }

  /** What stands between `<` and `>`; undefined for markup that is no tag. */
  async #tag(): Promise<string | undefined> {
    const window = this.#window;
    if (await this.#take("<!--")) return void await this.#skipPast("-->");
    if (await this.#take("<?")) return void await this.#skipPast("?>");
    if (await this.#take("<![CDATA[")) {
      const start = window.offset;
      await this.#skipPast("]]>");
      return void this.#open.at(-1)?.text.push({ start, end: window.offset - 3 });
    }
    const length = await this.#tagLength();
    const tag = decodeText(window.bytes.subarray(window.at + 1, window.at + length));
    if (tag.startsWith("!") && tag.includes("[")) {
      throw await this.scanner.error(
        "found a DOCTYPE with declarations, which meshpipe does not read",
      );
    }
    window.at += length + 1;
    return tag.startsWith("!") ? undefined : tag;
  }

  /** Brings the tag that starts here into the window, and finds its `>`. */
  async #tagLength(): Promise<number> {
    const window = this.#window;
    for (let length = 1, quote = 0;;) {
      for (; window.at + length < window.filled; length++) {
        const byte = window.bytes[window.at + length];
        if (quote) quote = byte === quote ? 0 : quote;
        else if (byte === QUOTE || byte === APOSTROPHE) quote = byte;
        else if (byte === GREATER) return length;
      }
      if (await window.refill()) continue;
      throw await this.scanner.error(
        window.isLast
          ? "the tag that starts here is not closed"
          : `found a tag past the limit of ${withThousands(LIMITS.lineBytes)} bytes`,
      );
    }
  }

  async #take(text: string): Promise<boolean> {
    const window = this.#window;
    await window.ensure(text.length);
    const isHere = [...text].every((letter, i) =>
      window.bytes[window.at + i] === letter.charCodeAt(0)
    );
    if (isHere) window.at += text.length;
    return isHere;
  }

  async #skipTo(byte: number): Promise<void> {
    const window = this.#window;
    for (;;) {
      const found = window.bytes.subarray(0, window.filled).indexOf(byte, window.at);
      window.at = found < 0 ? window.filled : found;
      if (found >= 0) return;
      if (!await window.refill()) throw await this.#ended();
    }
  }

  async #skipPast(text: string): Promise<void> {
    for (;; this.#window.at++) {
      await this.#skipTo(text.charCodeAt(0));
      if (await this.#take(text)) return;
    }
  }

  #expected(): string {
    const innermost = this.#open.at(-1);
    return innermost ? quoted(`</${innermost.name}>`) : "an XML element";
  }

  #ended(): Promise<InputError> {
    return this.scanner.error(`expected ${this.#expected()}, found the end of the file`);
  }
}
