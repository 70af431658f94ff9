/** Finds files by `*`, `?`, `[a-z]`, `{a,b}` and `**`, in the same order on every machine. */

import { UsageError } from "../io/errors.ts";
import { quoted } from "../io/wording.ts";
import { attempt } from "./failures.ts";
import { statOrNothing, withoutDotDot } from "./links.ts";

const WILDCARD = /\[!?[^\]]+\]|[*?]/;
/** Windows' `//server/share/` is one root, as are `//?/C:/` and `//?/UNC/server/share/`. */
const ROOT = /^\/\/(?:\?\/UNC\/[^/]+|\?|[^/*?[]+)\/[^/*?[]+\/|^\//i;

/** Sorted by code unit, which no locale changes. */
export function expandGlobs(patterns: readonly string[]): string[] {
  const matches = patterns.flatMap((pattern) => {
    const plain = Deno.build.os === "windows" ? pattern.replaceAll("\\", "/") : pattern;
    const found = attempt(`list ${pattern}`, () =>
      expandBraces(plain).flatMap((one) => {
        const [root] = ROOT.exec(one) ?? [""];
        const names = one.slice(root.length).split("/").filter(Boolean);
        return names.length === 0 ? [] : matchesUnder(root, names);
      }));
    if (found.length === 0) throw new UsageError(`no file matches ${quoted(pattern, 200)}`);
    return found;
  });
  return [...new Set(matches)].sort();
}

function expandBraces(pattern: string): string[] {
  const found = /\{([^{}]*,[^{}]*)\}/.exec(pattern);
  if (!found) return [pattern];
  const before = pattern.slice(0, found.index);
  const after = pattern.slice(found.index + found[0].length);
  return found[1].split(",").flatMap((choice) => expandBraces(before + choice + after));
}

/** `folder` is empty, or ends in a slash. */
function matchesUnder(folder: string, [name, ...rest]: readonly string[]): string[] {
  const descend = (entry: string): string[] =>
    rest.length === 0 ? [folder + entry] : matchesUnder(`${folder}${entry}/`, rest);
  // A file that has the very name is meant, though its name holds a bracket.
  if (!/[*?]/.test(name) && statOrNothing(folder + name)) return descend(name);
  if (!WILDCARD.test(name) || !statOrNothing(folder || ".")?.isDirectory) return [];
  const entries = [...Deno.readDirSync(withoutDotDot(folder || "."))]
    .filter((entry) => name.startsWith(".") || !entry.name.startsWith("."));
  if (name !== "**") {
    const pattern = patternOf(name);
    return entries.filter((entry) => pattern.test(entry.name)).flatMap((entry) =>
      descend(entry.name)
    );
  }
  // Links to folders are not followed, so that a circle of them cannot hold us.
  const deeper = entries.filter(({ isDirectory }) => isDirectory)
    .flatMap((entry) => matchesUnder(`${folder}${entry.name}/`, [name, ...rest]));
  const here = rest.length > 0
    ? matchesUnder(folder, rest)
    : entries.filter(({ isDirectory }) => !isDirectory).map((entry) => folder + entry.name);
  return [...here, ...deeper];
}

function patternOf(name: string): RegExp {
  const source = name.replace(/\[!?[^\]]+\]|\*+|[?.+^$(){}|[\]\\]/g, (token) => {
    if (token.startsWith("*")) return ".*";
    if (token.length === 1) return token === "?" ? "." : `\\${token}`;
    return token.replaceAll("\\", "\\\\").replace(/^\[!/, "[^");
  });
  return new RegExp(`^${source}$`, "su");
}
