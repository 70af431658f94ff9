/** The bytes of a binary array: raw, in base64, or in zlib streams. */

import { Base64Decoder } from "../../../io/base64.ts";
import { ByteWindow } from "../../../io/byte_window.ts";
import { InputError } from "../../../io/errors.ts";
import { GREATEST_DEFLATION, inflateInto } from "../../../io/inflate.ts";
import { LIMITS } from "../../../io/limits.ts";
import type { Source } from "../../../io/source.ts";
import { lineAt } from "../../../io/text/line_number.ts";
import { quoted, withThousands } from "../../../io/wording.ts";
import type { Range } from "../../../mesh/model.ts";
import { sameNumbers } from "../../../mesh/util/number_lists.ts";
import { type ByteFeed, fillNumbers, type NumberType } from "./number_types.ts";

export type Fail = (reason: string) => Promise<InputError>;

/** The same file, ending sooner. Positions and lines stay as they are. */
export function cutSource(source: Source, end: number): Source {
  const read: Source["read"] = (buffer, position) =>
    source.read(buffer.subarray(0, Math.max(0, end - position)), position);
  return { ...source, size: end, read };
}

/** The most bytes that a file may stand for, by compression or by describing a grid. */
export function mostExpanded({ size }: Source): number {
  return Math.max(LIMITS.smallFileBytes, LIMITS.expansion * size);
}

export function rawFeed(source: Source, position: number, what: string): ByteFeed {
  return {
    get most(): number {
      return Math.max(0, source.size - position);
    },
    async fill(out) {
      if (await source.read(out, position) < out.length) {
        const reason = `expected ${what}, found the end of the file`;
        throw new InputError(source.name, { byte: source.size }, reason);
      }
      position += out.length;
    },
  };
}

export function base64Feed(source: Source, { start, end }: Range, what: string): ByteFeed {
  const window = new ByteWindow(cutSource(source, end));
  window.seek(start);
  const decoder = new Base64Decoder(window);
  return {
    get most(): number {
      return Math.max(0, Math.ceil(window.remaining * 3 / 4) + 1);
    },
    async fill(out) {
      if (await decoder.fill(out)) return;
      const byte = window.remaining > 0 ? String.fromCharCode(window.bytes[window.at]) : "<";
      const found = byte === "<" ? "the end of the data" : quoted(byte);
      const line = await lineAt(source, window.offset);
      throw new InputError(source.name, { line }, `expected base64 (${what}), found ${found}`);
    },
  };
}

export interface BlockLayout {
  readonly headerType: NumberType;
  readonly littleEndian: boolean;
}

async function headerWords(
  feed: ByteFeed,
  count: number,
  { headerType, littleEndian }: BlockLayout,
): Promise<Float64Array> {
  const words = new Float64Array(count);
  await fillNumbers(words, feed, headerType, littleEndian);
  return words;
}

/** The data of a block that starts with its length. `most` is that length, if the file has it. */
export async function plainBlock(feed: ByteFeed, layout: BlockLayout): Promise<ByteFeed> {
  const [length] = await headerWords(feed, 1, layout);
  return { most: Math.min(length, feed.most), fill: feed.fill };
}

/** The data of a block of zlib streams, each of which is inflated when its bytes are asked for. */
export async function zlibBlock(
  feed: ByteFeed,
  layout: BlockLayout,
  fail: Fail,
): Promise<ByteFeed> {
  const [count, partSize, lastSize] = await headerWords(feed, 3, layout);
  const refuse = (what: string, size: number) =>
    fail(`its header counts ${withThousands(size)} ${what}: the file is cut short or damaged`);
  if (4 * count > feed.most) throw await refuse("compressed parts", count);
  const packedSizes = await headerWords(feed, count, layout);
  const packed = packedSizes.reduce((total, size) => total + size, 0);
  if (packed > feed.most) throw await refuse("compressed bytes", packed);
  const most = count === 0 ? 0 : (count - 1) * partSize + (lastSize || partSize);
  if (most > GREATEST_DEFLATION * packed) throw await refuse("bytes of data", most);

  let part = 0;
  let stream = new Uint8Array(0);
  let unread = stream;
  const buffers = [stream, stream];
  const nextSize = (): number => part === count - 1 && lastSize ? lastSize : partSize;
  // Cell types and tags have long runs, where one part after another is the same.
  const inflateNext = async (out: Uint8Array, previous?: Uint8Array): Promise<void> => {
    const before = stream;
    const length = packedSizes[part], turn = part++ % 2;
    if (buffers[turn].length < length) buffers[turn] = new Uint8Array(length + (length >>> 3));
    await feed.fill(stream = buffers[turn].subarray(0, length));
    if (previous?.length === out.length && sameNumbers(stream, before)) return out.set(previous);
    if (await inflateInto(out, stream, count)) return;
    throw await fail(`part ${part} is no zlib stream of ${withThousands(out.length)} bytes`);
  };
  return {
    most,
    async fill(out) {
      for (let at = 0, previous: Uint8Array | undefined; at < out.length;) {
        if (unread.length > 0) {
          const taken = unread.subarray(0, out.length - at);
          out.set(taken, at);
          at += taken.length;
          unread = unread.subarray(taken.length);
        } else if (nextSize() > out.length - at) {
          await inflateNext(unread = new Uint8Array(nextSize()));
        } else {
          const whole = out.subarray(at, at += nextSize());
          await inflateNext(whole, previous);
          previous = whole;
        }
      }
    },
  };
}
