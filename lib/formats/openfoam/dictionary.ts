/** A dictionary once its macros and directives are resolved. */

import type { InputError } from "../../io/errors.ts";
import type { Rows } from "./list_reader.ts";

/** A list that its file announced as `List<type>`. */
export interface TypedRows extends Rows {
  readonly type: string;
}

/** A token, or a whole list of numbers. */
export type Item = string | TypedRows;

export interface Entry {
  /** Without quotes. */
  readonly key: string;
  /** Of a key in quotes, which is a pattern. */
  readonly matches?: (name: string) => boolean;
  readonly value: readonly Item[] | Dictionary;
  /** An error at the place where the entry stands. */
  error(reason: string): Promise<InputError>;
}

/** What an entry does to an earlier one with its key. */
export type InputMode = "merge" | "overwrite" | "protect";

export class Dictionary {
  readonly #entries = new Map<string, Entry>();
  readonly #patterns = new Map<string, Entry>();

  constructor(readonly parent?: Dictionary) {}

  get entries(): Entry[] {
    return [...this.#entries.values()];
  }

  get top(): Dictionary {
    return this.parent?.top ?? this;
  }

  /** The entry with exactly this key. */
  own(key: string): Entry | undefined {
    return this.#entries.get(key);
  }

  /** That, or else the last whose pattern matches. */
  find(key: string): Entry | undefined {
    return this.own(key) ?? [...this.#patterns.values()].findLast((one) => one.matches?.(key));
  }

  /** The tokens and lists of an entry that is no dictionary. */
  items(key: string): readonly Item[] | undefined {
    const value = this.own(key)?.value;
    return value instanceof Dictionary ? undefined : value;
  }

  /** The first token of an entry. */
  word(key: string): string | undefined {
    const first = this.items(key)?.[0];
    return typeof first === "string" ? first : undefined;
  }

  add(entry: Entry, mode: InputMode = "merge"): void {
    const old = this.own(entry.key)?.value;
    if (old && mode === "protect") return;
    if (mode === "merge" && old instanceof Dictionary && entry.value instanceof Dictionary) {
      return entry.value.entries.forEach((inner) => old.add(inner));
    }
    this.#entries.set(entry.key, entry);
    if (entry.matches) this.#patterns.set(entry.key, entry);
  }

  remove(key: string): void {
    this.#entries.delete(key);
    this.#patterns.delete(key);
  }

  /**
   * What `$name` stands for here: `a`, `a.b`, `:a.b`, `..a`, or `/a/b`, `!a/b` and `../a`. No
   * pattern counts, or `".*"` would hide `$internalField` from each patch.
   */
  resolve(name: string): Entry | undefined {
    if (/^[:^!/]/.test(name)) return this.top.#descend(name.slice(1));
    const [ups] = /^(?:\.\.\/)+|^\.+/.exec(name) ?? [];
    if (ups === undefined) return this.#descend(name) ?? this.parent?.resolve(name);
    const levels = ups.includes("/") ? ups.length / 3 : ups.length - 1;
    return this.#above(levels)?.resolve(name.slice(ups.length).replace(/^\//, ""));
  }

  #above(levels: number): Dictionary | undefined {
    return levels === 0 ? this : this.parent && this.parent.#above(levels - 1);
  }

  /** A key may itself have dots, as `alpha.water` does. */
  #descend(path: string): Entry | undefined {
    const whole = this.own(path);
    if (whole) return whole;
    for (const { index } of path.matchAll(/[./]/g)) {
      const inner = this.own(path.slice(0, index))?.value;
      if (inner instanceof Dictionary) return inner.#descend(path.slice(index + 1));
    }
    return undefined;
  }
}
