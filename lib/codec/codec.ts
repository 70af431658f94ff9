/** A format as a value that costs nothing until it is used. */

import { UsageError } from "../io/errors.ts";
import type { Format } from "./format.ts";

/**
 * A format, for `decode` and `encode`. Its code is loaded on first use.
 *
 * @example
 * ```ts
 * import { type Codec, gambit, ugrid } from "../codecs.ts";
 *
 * const offered: Codec[] = [gambit, ugrid];
 * console.log(offered.flatMap(({ extensions }) => extensions).join(","));
 * ```
 */
export interface Codec {
  /** As `meshpipe formats` lists it. */
  readonly name: string;
  /** What to call it in a message. */
  readonly title: string;
  /** In lower case, the usual one first. */
  readonly extensions: readonly string[];
}

const loaders = new Map<Codec, () => Promise<Format>>();
const usualStarts = new Map<Codec, RegExp>();

/**
 * Mark the call as pure, so that a bundler drops the formats that a program never names.
 * `usualStart` only says that the format is worth asking before all others are loaded.
 */
export function codec(
  name: string,
  title: string,
  suffixes: string,
  load: () => Promise<Format>,
  usualStart?: RegExp,
): Codec {
  const made = Object.freeze({ name, title, extensions: Object.freeze(suffixes.split(" ")) });
  loaders.set(made, load);
  if (usualStart) usualStarts.set(made, usualStart);
  return made;
}

export function usuallyStartsAs(codec: Codec, text: string): boolean {
  return usualStarts.get(codec)?.test(text) ?? false;
}

/** The codecs in the order of their listing. */
export function inListOrder(codecs: readonly Codec[]): Codec[] {
  return [...loaders.keys()].filter((one) => codecs.includes(one));
}

export async function loadCodec(given: Codec): Promise<Format> {
  const load = loaders.get(given);
  if (!load) throw new UsageError("expected a format that meshpipe exports, such as gambit");
  return await load();
}
