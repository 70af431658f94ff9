/** Downloads a file as a Source, whose siblings are the files beside it on the server. */

import { InputError } from "../io/errors.ts";
import { fileNameOfUrl, stemOf, suffixOf } from "../io/file_names.ts";
import { LIMITS } from "../io/limits.ts";
import { chunksOf, readBytes, siblingOrGzip, type Source } from "../io/source.ts";
import { refusalOf } from "../io/web_input.ts";
import { quoted } from "../io/wording.ts";
import { allCodecs } from "../formats/mod.ts";
import type { ActivityListener } from "./activity.ts";
import { failure } from "./failures.ts";
import { unpacked } from "./gunzip.ts";
import { spool } from "./spool.ts";

/** Object stores refuse a name that they do not have, or that the link was not signed for. */
const MISSING = [400, 401, 403, 404, 410];

export interface UrlOptions {
  readonly listener?: ActivityListener;
  readonly mayBeMissing?: boolean;
  /** How long the server may send nothing. */
  readonly stallSeconds?: number;
}

export async function openUrl(url: URL, options: UrlOptions): Promise<Source | undefined> {
  const { listener, mayBeMissing, stallSeconds = LIMITS.stallSeconds } = options;
  const name = `${url.origin}${url.pathname}`;
  const stall = new AbortController();
  const unlessStalled = async <T>(answer: Promise<T>): Promise<T> => {
    const giveUp = () => stall.abort(new Error(`the server sent nothing for ${stallSeconds} s`));
    const timer = setTimeout(giveUp, 1000 * stallSeconds);
    return await answer.finally(() => clearTimeout(timer));
  };
  const response = await unlessStalled(fetch(url, { signal: stall.signal }))
    .catch((error) => Promise.reject(failure(`fetch ${name}`, error)));
  if (!response.ok || !response.body) {
    await response.body?.cancel();
    if (mayBeMissing && MISSING.includes(response.status)) return undefined;
    throw refusalOf(response, name);
  }
  const chunks = chunksOf(response.body);
  const body: AsyncIterable<Uint8Array> = {
    [Symbol.asyncIterator]: () => ({
      next: () => unlessStalled(chunks.next()),
      return: () => chunks.return(undefined),
    }),
  };
  const { fileName, placesOf } = afterRedirect(url, new URL(response.url));
  const sibling = siblingOrGzip(async (relative) => {
    if (/^(?:\/|[a-z][a-z\d+.-]*:)/i.test(relative)) {
      const reason = `a file from a URL may name only files beside it, not ${quoted(relative)}`;
      throw new InputError(name, undefined, reason);
    }
    for (const place of placesOf(relative)) {
      const file = await openUrl(new URL(place), { ...options, mayBeMissing: true });
      if (file) return file;
    }
  });
  const source = await spool(body, { name, fileName, identity: name, sibling }, listener);
  return mayBeMissing && await isWebPage(source) ? undefined : unpacked(source, listener);
}

/** Some servers answer a name that they do not have with their home page, or a login form. */
async function isWebPage(source: Source): Promise<boolean> {
  const start = new TextDecoder().decode(await readBytes(source, 0, 1024));
  return /^\s*(?:<[?!][^>]*>\s*)*<(?:!doctype html|html|head|body)\b/i.test(start);
}

/**
 * Relative names go by the last URL (RFC 3986, 5.1.3). But a store that redirects each file to a
 * signed or hashed address has its companions under the first, so that is tried too.
 */
function afterRedirect(asked: URL, served: URL): {
  fileName: string;
  placesOf(relative: string): Set<string>;
} {
  const suffixes = allCodecs().flatMap(({ extensions }) => extensions);
  const [first, last] = [fileNameOfUrl(asked), fileNameOfUrl(served)];
  const fileName = suffixOf(last, suffixes) ? last : first;
  const [firstStem, stem] = [stemOf(first, suffixes), stemOf(fileName, suffixes)];
  const beside = (base: URL, relative: string): string =>
    new URL(relative.split("/").map(encodeURIComponent).join("/"), base).href;
  const placesOf = (relative: string): Set<string> => {
    const renamed = relative.startsWith(`${stem}.`)
      ? firstStem + relative.slice(stem.length)
      : relative;
    // The first folder may have another mesh of the served file's name, so that is tried last.
    return new Set([beside(served, relative), beside(asked, renamed), beside(asked, relative)]);
  };
  return { fileName, placesOf };
}
