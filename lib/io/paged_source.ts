/** Serves the many small reads of a container's structure from a few large ones. */

import { InputError } from "./errors.ts";
import { readBytes, type Source } from "./source.ts";

const PAGE_BYTES = 1 << 16;
const MOST_PAGES = 16;
const AHEAD_BYTES = 1 << 19;

export class PagedSource {
  /** By number, with the one last used at the end. */
  readonly #pages = new Map<number, Uint8Array>();
  #last: Uint8Array = new Uint8Array();
  #lastStart = 0;
  /** Where the last array of middling length ended, and the bytes that were read beyond one. */
  #lastEnd = -Infinity;
  #ahead:
    | { readonly start: number; readonly length: number; readonly bytes: Uint8Array }
    | undefined;

  constructor(readonly source: Source) {}

  /** The page that was used last, which most reads can have with no wait. */
  get lastPage(): Uint8Array {
    return this.#last;
  }

  get lastStart(): number {
    return this.#lastStart;
  }

  /** Bytes that the file is known to have. The caller must not change them. */
  async bytes(position: number, length: number): Promise<Uint8Array> {
    const at = position % PAGE_BYTES;
    if (at + length <= PAGE_BYTES) return (await this.#page(position)).subarray(at, at + length);
    const bytes = new Uint8Array(length);
    await this.fill(bytes, position);
    return bytes;
  }

  /** A long run goes straight from the file to `out`. */
  async fill(out: Uint8Array, position: number): Promise<void> {
    if (out.length >= PAGE_BYTES / 2) {
      if (out.length <= AHEAD_BYTES / 4) return this.#fillAhead(out, position);
      if (await this.source.read(out, position) < out.length) throw this.#ended();
      return;
    }
    for (let done = 0; done < out.length;) {
      const at = (position + done) % PAGE_BYTES;
      const part = (await this.#page(position + done)).subarray(at, at + out.length - done);
      if (part.length === 0) throw this.#ended();
      out.set(part, done);
      done += part.length;
    }
  }

  /** The arrays of many small zones follow one another, and one read serves several. */
  async #fillAhead(out: Uint8Array, position: number): Promise<void> {
    const follows = position >= this.#lastEnd && position - this.#lastEnd < PAGE_BYTES;
    const end = this.#lastEnd = position + out.length;
    let ahead = this.#ahead;
    if (!ahead || position < ahead.start || end > ahead.start + ahead.length) {
      const bytes = follows ? ahead?.bytes ?? new Uint8Array(AHEAD_BYTES) : out;
      // No other caller may see the buffer while it is being filled.
      if (follows) this.#ahead = undefined;
      const length = await this.source.read(bytes, position);
      if (length < out.length) throw this.#ended();
      if (!follows) return;
      this.#ahead = ahead = { start: position, length, bytes };
    }
    out.set(ahead.bytes.subarray(position - ahead.start, end - ahead.start));
  }

  async #page(position: number): Promise<Uint8Array> {
    const pages = this.#pages;
    const number = Math.floor(position / PAGE_BYTES);
    if (number * PAGE_BYTES === this.#lastStart && this.#last.length > 0) return this.#last;
    const page = pages.get(number) ?? await readBytes(this.source, number * PAGE_BYTES, PAGE_BYTES);
    pages.delete(number);
    pages.set(number, page);
    if (pages.size > MOST_PAGES) pages.delete(pages.keys().next().value!);
    this.#lastStart = number * PAGE_BYTES;
    return this.#last = page;
  }

  #ended(): InputError {
    return new InputError(this.source.name, { byte: this.source.size }, "the file is cut short");
  }
}
