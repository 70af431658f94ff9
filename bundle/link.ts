/**
 * Joins the chunks of `deno bundle --code-splitting --minify` into one module, each as a function
 * that runs when it is first imported. Left to make one file, the bundler puts every declaration at
 * the top level, where V8 sets up all of them at each start, and turns constants into variables.
 */

import type { Range } from "../lib/mesh/model.ts";
import { withEagerFunctions } from "./eager.ts";

const IMPORT = /\bimport(?:\{([^}]*)\}from)?"(\.\/[^"]+\.js|node:\w+)";/g;
const EXPORT = /export\{([^}]*)\};\s*$/;
const LAZY_IMPORT = /\bimport\("(\.\/[^"]+)"\)/g;

/** The worker's program, and the folder that tells our frames in a stack from the user's. */
const OWN_FILE = /new URL\("\.[^"]*",import\.meta\.url\)/g;

/** Deno saves the compiled code at a turn of the event loop, which a short run has no other of. */
const TURN = `await import("data:text/javascript,");`;

/** `chunks` has the text of each by its specifier, such as `./entry.js`. */
export function link(
  chunks: ReadonlyMap<string, string>,
  entry: string,
  usual: ReadonlyMap<string, readonly Range[]>,
): string {
  const names = [...chunks.keys()];
  const functions = new Map<string, string>();
  const functionOf = (name: string): string => {
    if (!functions.has(name)) {
      const text = withEagerFunctions(chunks.get(name)!, usual.get(name) ?? []);
      const body = asBody(text, loadNow, (lazy) => `$import(${names.indexOf(lazy)})`);
      functions.set(name, `${isPlain(body) ? "" : "async "}function(){${body}}`);
    }
    return functions.get(name)!;
  };
  const loadNow = (name: string): string =>
    chunks.has(name)
      ? `${functionOf(name).startsWith("async") ? "await " : ""}$load(${names.indexOf(name)})`
      : `await import("${name}")`;
  const list = names.map((name) => usual.has(name) ? `(${functionOf(name)})` : functionOf(name));
  return [
    `const $chunks=[\n${list.join(",\n")}\n];`,
    "const $loaded=[],$load=(i)=>$loaded[i]??=$chunks[i]()??{},$import=async(i)=>$load(i);",
    TURN,
    `${loadNow(entry)};\n`,
  ].join("\n");
}

/** Whether it can be the body of a function that does not wait. It is only parsed. */
function isPlain(body: string): boolean {
  try {
    new Function(body);
    return true;
  } catch {
    return false;
  }
}

/** Imports become constants, so no module may export a variable that it changes. */
function asBody(
  chunk: string,
  loadNow: (name: string) => string,
  loadLater: (name: string) => string,
): string {
  return chunk
    .replace(IMPORT, (_, list: string | undefined, name: string) => {
      const imported = `${loadNow(name)};`;
      return list ? `const{${list.replaceAll(" as ", ":")}}=${imported}` : imported;
    })
    .replace(EXPORT, (_, list: string) => `return{${list.replace(/([^,]+) as ([^,]+)/g, "$2:$1")}}`)
    .replace(LAZY_IMPORT, (_, name: string) => loadLater(name))
    .replace(OWN_FILE, "new URL(import.meta.url)");
}
