/** JSON as people write it, with comments and trailing commas, and errors that name the line. */

import { InputError } from "../errors.ts";
import { LIMITS } from "../limits.ts";
import { quoted } from "../wording.ts";

const GAP = /(?:\s+|\/\/[^\r\n]*|\/\*[^]*?\*\/)*/y;
const STRING = /"[^"\\\r\n]*(?:\\.[^"\\\r\n]*)*"/y;
const LITERAL = /(?:true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?)(?![\w.])/y;

/** `lines`, if given, receives the line on which each object and array starts. */
export function parseJson(text: string, file: string, lines?: WeakMap<object, number>): unknown {
  return new JsonParser(text, file, lines).document();
}

class JsonParser {
  #at = 0;
  #line = 1;

  constructor(
    readonly text: string,
    readonly file: string,
    readonly lines?: WeakMap<object, number>,
  ) {}

  document(): unknown {
    const value = this.#value(0);
    if (this.#peek() !== undefined) throw this.#unexpected("the end of the file");
    return value;
  }

  #value(depth: number): unknown {
    if (depth > LIMITS.nesting) {
      throw this.#error(`the JSON is nested past the limit of ${LIMITS.nesting} levels`);
    }
    const first = this.#peek();
    if (first === "[") {
      return this.#items([] as unknown[], "]", (list) => list.push(this.#value(depth + 1)));
    }
    if (first === "{") return this.#items({}, "}", (object) => this.#member(object, depth));
    if (first === '"') return this.#string();
    const literal = this.#match(LITERAL);
    if (literal === undefined) throw this.#unexpected("a value");
    return JSON.parse(literal);
  }

  #items<T extends object>(holder: T, closer: string, readItem: (holder: T) => void): T {
    this.lines?.set(holder, this.#line);
    for (this.#at++; this.#peek() !== closer;) {
      readItem(holder);
      if (this.#peek() === ",") this.#at++;
      else if (this.#peek() !== closer) throw this.#unexpected(`a comma or ${closer}`);
    }
    this.#at++;
    return holder;
  }

  #member(object: object, depth: number): void {
    if (this.#peek() !== '"') throw this.#unexpected("a key in double quotes");
    const key = this.#string();
    if (Object.hasOwn(object, key)) throw this.#error(`the key ${quoted(key)} stands twice`);
    if (this.#peek() !== ":") throw this.#unexpected("a colon");
    this.#at++;
    // Defined and not assigned, so that a key named __proto__ is only a key.
    Object.defineProperty(object, key, {
      value: this.#value(depth + 1),
      enumerable: true,
      writable: true,
      configurable: true,
    });
  }

  #string(): string {
    const literal = this.#match(STRING);
    if (literal === undefined) throw this.#error("a string is not closed on its line");
    try {
      return JSON.parse(literal.replaceAll("\t", "\\t"));
    } catch {
      throw this.#error(
        `${quoted(literal.slice(1, -1))} has a bad escape; in a path, write / or \\\\`,
      );
    }
  }

  #peek(): string | undefined {
    this.#line += this.#match(GAP)?.match(/\r\n?|\n/g)?.length ?? 0;
    return this.text[this.#at];
  }

  #match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.#at;
    const found = pattern.exec(this.text)?.[0];
    this.#at += found?.length ?? 0;
    return found;
  }

  #unexpected(expected: string): InputError {
    const word = /^\S+/.exec(this.text.slice(this.#at, this.#at + 30))?.[0];
    const hint = /^['\u2018\u2019\u201c\u201d]/.test(word ?? "")
      ? '; JSON needs straight double quotes (")'
      : "";
    return this.#error(
      `expected ${expected}, found ${word ? quoted(word) : "the end of the file"}${hint}`,
    );
  }

  #error(reason: string): InputError {
    return new InputError(this.file, { line: this.#line }, reason);
  }
}
