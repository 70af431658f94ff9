/** What a path means to the system, where that is more than its text says. */

import { MeshpipeError } from "../io/errors.ts";
import { basename, dirname, isAbsolute, join } from "./paths.ts";

/** As many as Linux follows. */
const MOST_LINKS = 40;

/** Not a folder, a name too long (Linux, macOS, Windows), and a name that Windows forbids. */
const NO_SUCH_NAME = /os error (?:20|36|63|206|123)\b/;

/** The result of a look at a path, or undefined if nothing is there. */
function unlessAbsent<T>(look: () => T): T | undefined {
  // An error's stack makes Deno load source maps, which takes longer than converting a small mesh.
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 0;
  try {
    return look();
  } catch (error) {
    if (error instanceof Deno.errors.NotFound || NO_SUCH_NAME.test(String(error))) return undefined;
    throw error;
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
  }
}

/**
 * Deno cancels `link/..` as text when it checks permissions, where POSIX goes to the parent of the
 * link's target. Windows does cancel it.
 */
export function withoutDotDot(path: string): string {
  const [, folder, rest] = /^(.*[^/])\/+\.\.(\/.*|)$/s.exec(path) ?? [];
  if (!folder || /^[./]*$/.test(folder) || Deno.build.os === "windows") return path;
  const plain = withoutDotDot(folder);
  return join(unlessAbsent(() => Deno.realPathSync(plain)) ?? plain, "..", `.${rest}`);
}

export function statOrNothing(path: string): Deno.FileInfo | undefined {
  return unlessAbsent(() => Deno.statSync(withoutDotDot(path)));
}

/** Whether nothing at all has that name, not even a link that leads nowhere. */
export function isVacant(path: string): boolean {
  const plain = withoutDotDot(path);
  return descriptorOf(plain) === undefined && !unlessAbsent(() => Deno.lstatSync(plain));
}

export function realPath(path: string): string {
  return Deno.realPathSync(withoutDotDot(path));
}

/** As `join`, which would cancel `..` as text. That is right only on Windows. */
export function inFolder(folder: string, name: string): string {
  if (isAbsolute(name)) return name;
  return Deno.build.os !== "windows" && `${folder}/${name}`.split("/").includes("..")
    ? `${folder}/${name}`.replace(/^\.\//, "").replace(/\/{2,}/g, "/")
    : join(folder, name);
}

/** The number of the open file that a path such as `/dev/stdout` names. */
export function descriptorOf(path: string): number | undefined {
  const standard = ["/dev/stdin", "/dev/stdout", "/dev/stderr"].indexOf(path);
  const numbered = /^\/(?:dev|proc\/self)\/fd\/(\d+)$/.exec(path);
  return standard >= 0 ? standard : numbered ? Number(numbered[1]) : undefined;
}

/** Where a chain of symbolic links ends, though nothing be there yet. It stops at a descriptor. */
export function behindLinks(given: string): string {
  let path = withoutDotDot(given);
  for (let count = 0; count < MOST_LINKS; count++) {
    if (descriptorOf(path) !== undefined) return path;
    if (!unlessAbsent(() => Deno.lstatSync(path))?.isSymlink) return path;
    path = withoutDotDot(inFolder(dirname(path), Deno.readLinkSync(path)));
  }
  throw new MeshpipeError(`cannot write ${given}: its symbolic links go in a circle`);
}

/** What `realPath` will give once the file is made in its folder. */
export function futurePath(path: string): string {
  return join(realPath(dirname(path)), basename(path));
}
