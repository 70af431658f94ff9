/** Base64 between buffers. */

import type { ByteWindow } from "./byte_window.ts";
import type { OutputBuffer } from "./output_buffer.ts";
import { joinBytes } from "./source.ts";

const DIGITS = new TextEncoder()
  .encode("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/");
const PADDING = 61, SPACE = 32;

/** For each byte its six bits, or -1. */
const BITS = new Int8Array(256).fill(-1);
DIGITS.forEach((digit, bits) => BITS[digit] = bits);

/** Whole groups of three, few enough to fit the output's buffer once encoded. */
const BYTES_AT_ONCE = 3 << 16;

/** Digits decoded at a time: as a string, few enough for the young generation. */
const DIGITS_AT_ONCE = 1 << 16;

const textDecoder = new TextDecoder("utf-8", { ignoreBOM: true });

export function base64Length(bytes: number): number {
  return 4 * Math.ceil(bytes / 3);
}

export function base64Text(bytes: Uint8Array): string {
  const out = new Uint8Array(base64Length(bytes.length));
  encodeInto(bytes, out, 0);
  return textDecoder.decode(out);
}

/** Returns the position after the last digit or padding. */
function encodeInto(bytes: Uint8Array, out: Uint8Array, at: number): number {
  const rest = bytes.length % 3;
  const whole = bytes.length - rest;
  for (let i = 0; i < whole; i += 3) {
    const bits = bytes[i] << 16 | bytes[i + 1] << 8 | bytes[i + 2];
    out[at++] = DIGITS[bits >> 18];
    out[at++] = DIGITS[bits >> 12 & 63];
    out[at++] = DIGITS[bits >> 6 & 63];
    out[at++] = DIGITS[bits & 63];
  }
  if (rest === 0) return at;
  const end = encodeInto(joinBytes([bytes.subarray(whole), new Uint8Array(3 - rest)]), out, at);
  out.fill(PADDING, end - 3 + rest, end);
  return end;
}

export class Base64Encoder {
  /** Less than a group of three. */
  #rest: Uint8Array = new Uint8Array(0);

  constructor(readonly out: OutputBuffer) {}

  async write(bytes: Uint8Array): Promise<void> {
    for (let start = 0; start < bytes.length; start += BYTES_AT_ONCE) {
      const all = joinBytes([this.#rest, bytes.subarray(start, start + BYTES_AT_ONCE)]);
      const whole = all.length - all.length % 3;
      await this.#encode(all.subarray(0, whole));
      this.#rest = all.slice(whole);
    }
  }

  async finish(): Promise<void> {
    await this.#encode(this.#rest);
  }

  async #encode(bytes: Uint8Array): Promise<void> {
    const { out } = this;
    await out.reserve(base64Length(bytes.length));
    out.at = encodeInto(bytes, out.bytes, out.at);
  }
}

/**
 * Passes over white space, and starts afresh after padding, since writers pad in several places.
 */
export class Base64Decoder {
  #bits = 0;
  #bitCount = 0;

  constructor(readonly window: ByteWindow) {}

  /** Says whether `out` was filled. If not, the window is at its end or at a stray byte. */
  async fill(out: Uint8Array): Promise<boolean> {
    const { window } = this;
    for (let next = 0; next < out.length;) {
      if (window.at === window.filled && !await window.refill()) return false;
      const end = Math.min(window.filled, window.at + DIGITS_AT_ONCE);
      // A group that was begun has a byte to come for each two bits that are left over.
      next = this.#decode(out, next, Math.min(out.length, next + (this.#bitCount >> 1)), end);
      if (this.#bitCount === 0) next += this.#decodeGroups(out.subarray(next), end);
      next = this.#decode(out, next, out.length, end);
      if (next < out.length && window.at < end) return false;
    }
    return true;
  }

  /** Has the platform decode whole groups of four digits, and returns the count of bytes. */
  #decodeGroups(out: Uint8Array, end: number): number {
    const { window } = this;
    const stop = Math.min(end, window.at + 4 * Math.floor(out.length / 3));
    const text = textDecoder.decode(window.bytes.subarray(window.at, stop));
    try {
      const { read, written } = out.setFromBase64(text, {
        lastChunkHandling: "stop-before-partial",
      });
      window.at += read;
      return written;
    } catch {
      // There is padding in mid-text or a stray byte, or the platform is too old for this.
      return 0;
    }
  }

  #decode(out: Uint8Array, next: number, last: number, end: number): number {
    const { bytes } = this.window;
    let { at } = this.window;
    let bits = this.#bits, bitCount = this.#bitCount;
    for (; next < last && at < end; at++) {
      const byte = bytes[at];
      if (BITS[byte] >= 0) {
        bits = (bits << 6 | BITS[byte]) & 0xffff;
        if ((bitCount += 6) >= 8) out[next++] = bits >> (bitCount -= 8);
      } else if (byte === PADDING) bitCount = 0;
      else if (byte > SPACE) break;
    }
    [this.window.at, this.#bits, this.#bitCount] = [at, bits, bitCount];
    return next;
  }
}
