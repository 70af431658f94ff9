/**
 * Parses the long lists of a text file. Each function takes whole, plain items for as long as it
 * can, from item `from` toward `to`, and returns how far it got; the rest is left to `Tokens`.
 */

import type { ByteWindow } from "../../io/byte_window.ts";
import * as digitWords from "../../io/text/digit_words.ts";
import { parseInts, parseReals } from "../../io/text/parse_numbers.ts";
import type { IntList } from "../../mesh/util/int_list.ts";
import { type Bounds, firstOutside } from "../../mesh/util/number_lists.ts";

const { asDigits, joinDigits, lowZeroBytes, notDigits } = digitWords;

const SPACE = 32, OPEN = 40, CLOSE = 41, ZERO = 48;

const LABELS_A_CALL = 256;

/** Stops at the zero that follows the window's bytes. */
function skipBlanks(bytes: Uint8Array, at: number): number {
  while (bytes[at] <= SPACE && bytes[at] > 0) at++;
  return at;
}

export function parseLabels(
  window: ByteWindow,
  out: Int32Array,
  from: number,
  bounds: Bounds,
): number {
  const start = window.at;
  let end = window.filled;
  while (end > start && window.bytes[end - 1] > SPACE) end--;
  let next = from;
  for (let stop = from; next === stop && next < out.length;) {
    stop = Math.min(out.length, next + LABELS_A_CALL);
    next = parseInts(window, end, out, parseEvenLabels(window, end, out, next, stop), stop);
  }
  const good = firstOutside(out, from, next, bounds);
  if (good === next) return next;
  window.at = start;
  return parseInts(window, end, out, from, good);
}

/**
 * In an ordered mesh, a label mostly has as many digits as the one before. Assuming so lets the
 * processor start on the next before it has parsed this one. It stops where that does not hold.
 */
function parseEvenLabels(
  window: ByteWindow,
  end: number,
  out: Int32Array,
  from: number,
  to: number,
): number {
  const { bytes, view } = window, first = skipBlanks(bytes, window.at);
  let after = first;
  while ((bytes[after] - ZERO) >>> 0 < 10) after++;
  const digits = after - first, gap = skipBlanks(bytes, after) - after, step = digits + gap;
  // The eight bytes that end with a label are loaded, and those before it count as zeros.
  if (digits === 0 || digits > 8 || gap === 0 || gap > 2 || after < 8) return from;
  const headMask = digits > 4 ? -1 << 64 - 8 * digits : 0;
  const tailMask = digits < 4 ? -1 << 32 - 8 * digits : -1;
  for (from |= 0; from < to && after + gap <= end; from++, after = (after + step) | 0) {
    const head = asDigits(view.getInt32(after - 8, true)) & headMask;
    const tail = asDigits(view.getInt32(after - 4, true)) & tailMask;
    if ((notDigits(head) | notDigits(tail)) !== 0) break;
    if (bytes[after] > SPACE || bytes[after + gap - 1] > SPACE) break;
    out[from] = Math.imul(joinDigits(head), 10_000) + joinDigits(tail);
  }
  window.at = after - digits;
  return from;
}

export function parseScalars(window: ByteWindow, out: Float64Array, from: number): number {
  let end = window.filled;
  while (end > window.at && window.bytes[end - 1] > SPACE) end--;
  return parseReals(window, end, out, from, out.length);
}

/** Items are `(x y z)`, or as many numbers in brackets as `width` says. */
export function parseTuples(
  window: ByteWindow,
  out: Float64Array,
  width: number,
  from: number,
): number {
  const { bytes } = window;
  const cursor = { bytes, view: window.view, at: 0 };
  for (; width * from < out.length; from++) {
    const open = skipBlanks(bytes, window.at);
    if (bytes[open] !== OPEN) break;
    cursor.at = open + 1;
    const end = width * (from + 1);
    // A number that the window cuts short is followed by no bracket, and so is parsed again.
    if (parseReals(cursor, window.filled, out, end - width, end, CLOSE) < end) break;
    const close = skipBlanks(bytes, cursor.at);
    if (close >= window.filled || bytes[close] !== CLOSE) break;
    window.at = close + 1;
  }
  return from;
}

/** The size of the face that starts at the cursor, which moves past its bracket; or 0. */
function openFace(bytes: Uint8Array, cursor: { at: number }): number {
  let at = skipBlanks(bytes, cursor.at);
  let size = bytes[at++] - ZERO;
  if (size >>> 0 >= 10) return 0;
  if ((bytes[at] - ZERO) >>> 0 < 10) size = 10 * size + bytes[at++] - ZERO;
  at = skipBlanks(bytes, at);
  cursor.at = at + 1;
  return size >= 3 && bytes[at] === OPEN ? size : 0;
}

/** Items are `4(a b c d)`. It adds to `nodes` only as far as there is room. */
export function parseFaces(
  window: ByteWindow,
  offsets: Int32Array,
  nodes: IntList,
  from: number,
  nodeCount: number,
): number {
  const { bytes, view } = window, { data } = nodes, cursor = { at: window.at };
  faces: for (from |= 0; from + 1 < offsets.length; from++) {
    const size = openFace(bytes, cursor), end = nodes.length + size;
    if (size === 0 || end > data.length) break;
    let at = cursor.at | 0;
    for (let k = nodes.length; k < end; k++) {
      at = skipBlanks(bytes, at);
      const first = at, head = asDigits(view.getInt32(at, true));
      let node = 0;
      if (notDigits(head) === 0) node = joinDigits(head), at = (at + 4) | 0;
      for (let digit = bytes[at] - ZERO; digit >>> 0 < 10; digit = bytes[++at] - ZERO) {
        node = (Math.imul(node, 10) + digit) | 0;
      }
      if (at === first || at - first > 9 || node >= nodeCount) break faces;
      data[k] = node;
    }
    at = skipBlanks(bytes, at);
    if (bytes[at] !== CLOSE) break;
    window.at = cursor.at = at + 1;
    offsets[from + 1] = nodes.length = end;
  }
  return from;
}

/** Takes only the sizes of such items, and leaves what is between their brackets unchecked. */
export function skimFaces(window: ByteWindow, offsets: Int32Array, from: number): number {
  const { bytes, view, filled } = window, cursor = { at: window.at };
  for (from |= 0; from + 1 < offsets.length; from++) {
    const size = openFace(bytes, cursor);
    if (size === 0) break;
    let at = cursor.at | 0;
    while (at < filled) {
      // Brackets, slashes and line ends have the bit of 8 without that of 16, unlike any digit.
      const word = view.getInt32(at, true), marks = word & ~(word >> 1) & 0x08080808;
      if (marks === 0) at = (at + 4) | 0;
      else if (bytes[at = (at + lowZeroBytes(marks)) | 0] < SPACE) at++;
      else break;
    }
    if (at >= filled || bytes[at] !== CLOSE) break;
    window.at = cursor.at = at + 1;
    offsets[from + 1] = offsets[from] + size;
  }
  return from;
}
