/** Opens paths, URLs, standard input and streams as Sources. */

import { InputError } from "../io/errors.ts";
import type { Input } from "../io/files.ts";
import { bytesSource, chunksOf, NO_SIBLING, siblingOrGzip, type Source } from "../io/source.ts";
import type { ActivityListener } from "./activity.ts";
import { attempt, failure } from "./failures.ts";
import { fileSource } from "./file_source.ts";
import { unpacked } from "./gunzip.ts";
import { descriptorOf, inFolder, realPath, statOrNothing, withoutDotDot } from "./links.ts";
import { basename, dirname } from "./paths.ts";
import { spool } from "./spool.ts";
import { standardInput } from "./standard_streams.ts";

export async function openInput(input: Input, listener?: ActivityListener): Promise<Source> {
  if (input === "-" || (typeof input === "string" && descriptorOf(input) === 0)) {
    return await openStream(standardInput(), "standard input", listener);
  }
  // Deno loads its stream classes on first mention, which a path need not wait for.
  if (typeof input === "string" || input instanceof URL) return openNamed(String(input), listener);
  if ("sibling" in input) return input;
  if (input instanceof Uint8Array) return unpacked(bytesSource(input, "bytes"), listener);
  if (input instanceof ReadableStream) return openStream(chunksOf(input), "stream", listener);
  const name = input instanceof File ? input.name : "blob";
  return openStream(chunksOf(input.stream()), name, listener);
}

async function openStream(
  chunks: AsyncIterable<Uint8Array>,
  name: string,
  listener?: ActivityListener,
): Promise<Source> {
  const labels = { name, fileName: basename(name), sibling: NO_SIBLING };
  return unpacked(await spool(chunks, labels, listener), listener);
}

async function openNamed(name: string, listener?: ActivityListener): Promise<Source> {
  const isWeb = /^https?:\/\//i.test(name);
  const url = isWeb || /^file:\/\//i.test(name)
    ? attempt(`read ${name}`, () => new URL(name))
    : undefined;
  const source = url && isWeb
    ? await (await import("./open_url.ts")).openUrl(url, { listener })
    : await openPath(url ? attempt(`read ${name}`, () => Deno.realPathSync(url)) : name, listener);
  if (!source) throw new InputError(name, undefined, "there is no such file");
  return source;
}

export async function openPath(
  path: string,
  listener?: ActivityListener,
  info: Deno.FileInfo | undefined = attempt(`read ${path}`, () => statOrNothing(path)),
): Promise<Source | undefined> {
  if (!info) return undefined;
  if (!info.isFile && !info.isDirectory) {
    const pipe = await Deno.open(withoutDotDot(path))
      .catch((error) => Promise.reject(failure(`read ${path}`, error)));
    return openStream(chunksOf(pipe.readable), path, listener);
  }
  const folder = info.isDirectory ? path : dirname(path);
  const sibling = siblingOrGzip(async (name) => {
    const other = inFolder(folder, name);
    // A name in a mesh file must not make us wait on a pipe, or read a device without end.
    const kind = attempt(`read ${other}`, () => statOrNothing(other));
    return kind?.isFile || kind?.isDirectory ? await openPath(other, listener, kind) : undefined;
  });
  const real = attempt(`read ${path}`, () => realPath(path));
  const labels = {
    name: path,
    fileName: basename(path),
    identity: identityOf(real, info),
    sibling,
  };
  return unpacked(fileSource(real, labels, listener, info), listener);
}

/** The names of a hard link share no path, only their place on the disk. */
export function identityOf(real: string, info: Deno.FileInfo | undefined): string {
  return info?.isFile && (info.nlink ?? 1) > 1 && info.ino ? `${info.dev}:${info.ino}` : real;
}
