/**
 * V8 compiles a function when it is first called, which is after Deno has saved the compiled code
 * for later runs. One in brackets it compiles at once, and so that one is among what is saved.
 */

import type { Range } from "../lib/mesh/model.ts";

const DECLARATION = /^(?:async )?function\*? ?([\w$]+)\(/;

/** Brackets do nothing for an async one, nor can a method have any. */
const ARROW = /^(?:[\w$]+=>|\()/;

/** Puts brackets around functions of a minified chunk. The longest range is the chunk's own. */
export function withEagerFunctions(chunk: string, functions: readonly Range[]): string {
  const [, ...waiting] = functions.toSorted((a, b) => a.start - b.start || b.end - a.end);
  const hoisted: string[] = [];
  const rewrite = ({ start, end }: Range, isTop = false): string => {
    let text = "";
    while (waiting[0]?.start < end) {
      const inner = waiting.shift()!, code = rewrite(inner);
      const isStatement = isTop && /^[;}]?$/.test(chunk.charAt(inner.start - 1));
      const name = isStatement && DECLARATION.exec(code)?.[1];
      if (name) hoisted.push(`var ${name}=(${code});`);
      text += chunk.slice(start, inner.start) +
        (name ? ";" : ARROW.test(code) ? `(${code})` : code);
      start = inner.end;
    }
    return text + chunk.slice(start, end);
  };
  const rest = rewrite({ start: 0, end: chunk.length }, true);
  return hoisted.join("") + rest;
}
