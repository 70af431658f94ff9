/**
 * The POSIX regular expressions that stand for names in a dictionary. `RegExp` backtracks, so a
 * pattern from a file could keep it busy for ever; this follows all positions in a name at once.
 */

import { LIMITS } from "../../io/limits.ts";

/** From the positions at which a part of the pattern may start, to those at which it may end. */
type Matcher = (name: string, starts: ReadonlySet<number>) => ReadonlySet<number>;

const CLASSES: Readonly<Record<string, string>> = {
  ...{ alpha: "A-Za-z", digit: "0-9", alnum: "A-Za-z0-9" },
  ...{ upper: "A-Z", lower: "a-z", space: "\\s" },
};
const PIECE = /\[\^?\]?(?:\[:\w+:\]|[^\]])*\]|\\.|\{\d+(?:,\d*)?\}|./gs;

/** A test of whole names; undefined if the pattern is malformed. */
export function namePattern(pattern: string): ((name: string) => boolean) | undefined {
  const flags = pattern.startsWith("(?i)") ? "is" : "s";
  const pieces = (pattern.replace(/^\(\?i\)/, "").match(PIECE) ?? []).reverse();
  const next = () => pieces.at(-1);

  function choice(depth: number): Matcher {
    if (depth > LIMITS.nesting) throw new SyntaxError();
    const branches: Matcher[][] = [[]];
    while (next() !== undefined && next() !== ")") {
      if (next() !== "|") branches[branches.length - 1].push(withRepeat(atom(depth)));
      else {
        pieces.pop();
        branches.push([]);
      }
    }
    return (name, starts) =>
      new Set(branches.flatMap((parts) => [...parts.reduce((at, part) => part(name, at), starts)]));
  }

  function atom(depth: number): Matcher {
    const piece = pieces.pop() ?? "";
    if (piece === "(") {
      const inner = choice(depth + 1);
      if (pieces.pop() !== ")") throw new SyntaxError();
      return remembering(inner);
    }
    if (piece === "^" || piece === "$") {
      return (name, starts) =>
        new Set([piece === "^" ? 0 : name.length].filter((at) => starts.has(at)));
    }
    const letter = new RegExp(piece.replace(/\[:(\w+):\]/g, (_, of) => CLASSES[of] ?? ""), flags);
    return (name, starts) =>
      new Set(
        [...starts].filter((at) => at < name.length && letter.test(name[at])).map((at) => at + 1),
      );
  }

  function withRepeat(part: Matcher): Matcher {
    const text = { "*": "{0,}", "+": "{1,}", "?": "{0,1}" }[next() ?? ""] ?? next() ?? "";
    const [, least, comma, most] = /^\{(\d+)(,?)(\d*)\}$/.exec(text) ?? [];
    if (least === undefined) return part;
    pieces.pop();
    return repeated(part, +least, !comma ? +least : most ? +most : Infinity);
  }

  try {
    const whole = choice(0);
    return pieces.length > 0 ? undefined : (name) => whole(name, new Set([0])).has(name.length);
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
}

/** A group is tried once at each position, however deep the repeats around it are nested. */
function remembering(part: Matcher): Matcher {
  let known = { name: "", ends: new Map<number, number[]>() };
  return (name, starts) => {
    if (known.name !== name) known = { name, ends: new Map() };
    const { ends } = known;
    for (const at of starts) if (!ends.has(at)) ends.set(at, [...part(name, new Set([at]))]);
    return new Set([...starts].flatMap((at) => ends.get(at) ?? []));
  };
}

function repeated(part: Matcher, least: number, most: number): Matcher {
  return (name, starts) => {
    for (let i = 0; i < Math.min(least, name.length + 1); i++) starts = part(name, starts);
    const ends = new Set(starts);
    for (let i = least; i < most && starts.size > 0; i++) {
      starts = new Set([...part(name, starts)].filter((at) => !ends.has(at)));
      for (const at of starts) ends.add(at);
    }
    return ends;
  };
}
