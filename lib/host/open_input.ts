/** Opens paths, URLs, standard input and streams as Sources. */

import { InputError, MeshpipeError } from "../io/errors.ts";
import type { Input } from "../io/files.ts";
import { bytesSource, type Source } from "../io/source.ts";
import { quoted } from "../io/wording.ts";
import type { ActivityListener } from "./activity.ts";
import { attempt, failure, statOrNothing } from "./failures.ts";
import { fileSource } from "./file_source.ts";
import { basename, dirname, isAbsolute, join } from "./paths.ts";
import { gunzipped, spool } from "./spool.ts";

const noSibling: Source["sibling"] = () => Promise.resolve(undefined);

export async function openInput(input: Input, listener?: ActivityListener): Promise<Source> {
  const fromStream = async (stream: ReadableStream<Uint8Array>, name: string) =>
    gunzipped(
      await spool(stream, { name, fileName: name, sibling: noSibling }, listener),
      listener,
    );
  if (input === "-") return await fromStream(Deno.stdin.readable, "standard input");
  // Deno loads its stream classes on first mention, which a path need not wait for.
  if (typeof input === "string" || input instanceof URL) return openNamed(String(input), listener);
  if ("sibling" in input) return input;
  if (input instanceof Uint8Array) return gunzipped(bytesSource(input, "bytes"), listener);
  if (input instanceof ReadableStream) return fromStream(input, "stream");
  return fromStream(input.stream(), input instanceof File ? input.name : "blob");
}

async function openNamed(name: string, listener?: ActivityListener): Promise<Source> {
  const isWeb = /^https?:\/\//i.test(name);
  const url = isWeb || /^file:\/\//i.test(name)
    ? attempt(`read ${name}`, () => new URL(name))
    : undefined;
  const source = url && isWeb
    ? await openUrl(url, listener, false)
    : await openPath(url ? attempt(`read ${name}`, () => Deno.realPathSync(url)) : name, listener);
  if (!source) throw new InputError(name, undefined, "there is no such file");
  return source;
}

/**
 * Tries the name, and then the name with `.gz`. Windows' separators are taken for what they mean.
 */
function siblings(open: (name: string) => Promise<Source | undefined>): Source["sibling"] {
  return async (name) => {
    if (name.includes("\0")) return undefined;
    const plain = name.replaceAll("\\", "/");
    return await open(plain) ?? await open(`${plain}.gz`);
  };
}

export async function openPath(
  path: string,
  listener?: ActivityListener,
): Promise<Source | undefined> {
  const info = attempt(`read ${path}`, () => statOrNothing(path));
  if (!info) return undefined;
  const folder = info.isDirectory ? path : dirname(path);
  const labels = {
    name: path,
    fileName: basename(path),
    sibling: siblings(async (name) => {
      const other = isAbsolute(name) ? name : join(folder, name);
      // A name in a mesh file must not make us wait on a pipe, or read a device without end.
      const kind = attempt(`read ${other}`, () => statOrNothing(other));
      return kind?.isFile || kind?.isDirectory ? await openPath(other, listener) : undefined;
    }),
  };
  if (!info.isFile && !info.isDirectory) {
    const pipe = await Deno.open(path).catch((error) =>
      Promise.reject(failure(`read ${path}`, error))
    );
    return gunzipped(
      await spool(pipe.readable, { ...labels, sibling: noSibling }, listener),
      listener,
    );
  }
  const identity = attempt(`read ${path}`, () => Deno.realPathSync(path));
  return gunzipped(fileSource(identity, { ...labels, identity }, listener), listener);
}

async function openUrl(
  url: URL,
  listener: ActivityListener | undefined,
  mayBeMissing: boolean,
): Promise<Source | undefined> {
  const name = `${url.origin}${url.pathname}`;
  const response = await fetch(url).catch((error) =>
    Promise.reject(failure(`fetch ${name}`, error))
  );
  if (!response.ok || !response.body) {
    await response.body?.cancel();
    // Object stores refuse a name that they do not have, or that the link was not signed for.
    if (mayBeMissing && [400, 401, 403, 404, 410].includes(response.status)) return undefined;
    throw new MeshpipeError(
      `cannot fetch ${name}: the server answered ${response.status} ${response.statusText}`.trim(),
    );
  }
  const sibling = siblings((relative) => {
    if (/^(?:\/|[a-z][a-z\d+.-]*:)/i.test(relative)) {
      throw new InputError(
        name,
        undefined,
        `a file from a URL may name only files beside it, not ${quoted(relative)}`,
      );
    }
    return openUrl(
      new URL(relative.split("/").map(encodeURIComponent).join("/"), url),
      listener,
      true,
    );
  });
  const labels = { name, fileName: lastSegment(url), identity: name, sibling };
  return gunzipped(await spool(response.body, labels, listener), listener);
}

function lastSegment({ pathname }: URL): string {
  const segment = pathname.slice(pathname.lastIndexOf("/") + 1);
  try {
    return decodeURIComponent(segment);
  } catch {
    return segment;
  }
}
