/** Finds the time steps in a file that holds several. */

import { getInt64, viewOf } from "../../../io/binary/layout.ts";
import { LIMITS } from "../../../io/limits.ts";
import { decodeText, readBytes, type Source } from "../../../io/source.ts";
import { BEGIN_STEP, type Encoding, FILE_INDEX, TEXT_BYTES } from "./encoding.ts";

const CHUNK = 1 << 18;
const SPACE = 32;

/** How far comments may go before the first step of a file that no file set names. */
const COMMENT_BYTES = 1 << 16;

/** The characters of each line of an ASCII index, with room for either line ending. */
const INDEX_LINE = 22;

const OPENING = Uint8Array.from(BEGIN_STEP, (letter) => letter.charCodeAt(0));

export class StepOffsets {
  readonly #found: number[] = [];
  #searched = 0;
  #index: Promise<number[]> | undefined;
  #lastSearch: Promise<unknown> = Promise.resolve();

  constructor(readonly source: Source, readonly encoding: Encoding) {}

  /** How many steps a search has passed. After a miss, that is all of them. */
  get count(): number {
    return this.#found.length;
  }

  /**
   * Where a step's opening line starts. The file's index is trusted only if that line is there.
   */
  async find(step: number): Promise<number | undefined> {
    const listed = (await (this.#index ??= this.#readIndex()))[step];
    if (listed > 0) {
      const start = Math.max(0, listed - TEXT_BYTES);
      const found = findOpenings(await readBytes(this.source, start, listed - start)).at(-1);
      if (found !== undefined) return start + found;
    }
    // Two loads of one field may be under way at once.
    await (this.#lastSearch = this.#lastSearch.then(() => this.#searchUpTo(step)));
    return this.#found[step];
  }

  async #searchUpTo(step: number): Promise<void> {
    const buffer = new Uint8Array(Math.min(CHUNK + OPENING.length - 1, this.source.size));
    for (
      ;
      this.#found.length <= step && this.#searched < this.source.size;
      this.#searched += CHUNK
    ) {
      const length = await this.source.read(buffer, this.#searched);
      for (const at of findOpenings(buffer.subarray(0, length))) {
        this.#found.push(this.#searched + at);
      }
    }
  }

  /**
   * A Fortran file's offsets count its record markers, which the source hides, so it is searched.
   */
  async #readIndex(): Promise<number[]> {
    const { source, encoding: { name, littleEndian } } = this;
    const tail = await readBytes(source, Math.max(0, source.size - TEXT_BYTES - 8), TEXT_BYTES + 8);
    const text = decodeText(tail);
    if (name === "fortran" || !text.includes(FILE_INDEX) || tail.length < TEXT_BYTES + 8) return [];
    const start = name === "ascii"
      ? Number(/(\d+)\s+FILE_INDEX\s*$/.exec(text)?.[1])
      : getInt64(viewOf(tail), 0, littleEndian);
    if (
      !(start > 0 && source.size - start >= 4 &&
        source.size - start <= INDEX_LINE * (LIMITS.steps + 4))
    ) return [];
    const table = await readBytes(source, start, source.size - start);
    if (name === "ascii") return decodeText(table).trim().split(/\s+/).slice(1, -3).map(Number);
    const view = viewOf(table);
    const count = Math.min(view.getInt32(0, littleEndian), (table.length - 4) >> 3);
    return Array.from({ length: count }, (_, step) => getInt64(view, 4 + 8 * step, littleEndian));
  }
}

/** Where the first step's opening line starts, if the file has one near its start. */
export async function firstOpening(source: Source): Promise<number | undefined> {
  const head = await readBytes(source, 0, COMMENT_BYTES);
  return findOpenings(head).find((at) => standsAlone(head, at));
}

/** Whether a step opens at or after an offset. */
export async function hasOpening(source: Source, from: number): Promise<boolean> {
  for (let start = from; start < source.size; start += CHUNK) {
    const bytes = await readBytes(source, start, CHUNK + TEXT_BYTES);
    if (findOpenings(bytes).some((at) => at < CHUNK && standsAlone(bytes, at))) return true;
  }
  return false;
}

/** A description or a comment may have the same words in it. */
function standsAlone(bytes: Uint8Array, at: number): boolean {
  const after = decodeText(bytes.subarray(at + OPENING.length, at + TEXT_BYTES));
  return !(bytes[at - 1] === SPACE && bytes[at - 2] > SPACE) && /^[ \t]*(?:[\0\r\n]|$)/.test(after);
}

function findOpenings(bytes: Uint8Array): number[] {
  const found: number[] = [];
  for (let at = bytes.indexOf(OPENING[0]); at >= 0; at = bytes.indexOf(OPENING[0], at + 1)) {
    if (bytes[at + 1] === OPENING[1] && OPENING.every((byte, i) => bytes[at + i] === byte)) {
      found.push(at);
    }
  }
  return found;
}
