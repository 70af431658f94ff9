/**
 * Joins the chunks of `deno bundle --code-splitting --minify` into one module, each as a function
 * that runs when it is first imported. Left to make one file, the bundler puts every declaration at
 * the top level, where V8 sets up all of them at each start, and turns constants into variables.
 */

const IMPORT = /\bimport(?:\{([^}]*)\}from)?"(\.\/[^"]+\.js|node:\w+)";/g;
const EXPORT = /export\{([^}]*)\};\s*$/;
const LAZY_IMPORT = /\bimport\("(\.\/[^"]+)"\)/g;

/** The worker's program, and the folder that tells our frames in a stack from the user's. */
const OWN_FILE = /new URL\("\.[^"]*",import\.meta\.url\)/g;

/** The chunks of `cli/main.ts` and `cli/convert.ts`, which with their imports most runs need. */
const USUAL = /^\.\/(?:entry|main|convert)\b/;

/** Deno saves the compiled code at a turn of the event loop, which a short run has no other of. */
const TURN = `await import("data:text/javascript,");`;

/** `chunks` has the text of each by its specifier, such as `./entry.js`. */
export function link(chunks: ReadonlyMap<string, string>, entry: string): string {
  const names = [...chunks.keys()];
  const load = (name: string): string =>
    chunks.has(name) ? `$load(${names.indexOf(name)})` : `import("${name}")`;
  const usual = new Set(names.filter((name) => USUAL.test(name)));
  for (const name of usual) {
    for (const [, , imported] of chunks.get(name)?.matchAll(IMPORT) ?? []) usual.add(imported);
  }
  const functions = [...chunks].map(([name, text]) => {
    const code = `async function(){${asBody(text, load)}}`;
    // V8 compiles a function in brackets at once, and so it is among the code that is saved.
    return usual.has(name) ? `(${code})` : code;
  });
  return [
    `const $chunks=[\n${functions.join(",\n")}\n];`,
    "const $loaded=[],$load=(i)=>$loaded[i]??=$chunks[i]();",
    TURN,
    `await ${load(entry)};\n`,
  ].join("\n");
}

/** Imports become constants, so no module may export a variable that it changes. */
function asBody(chunk: string, load: (name: string) => string): string {
  return chunk
    .replace(IMPORT, (_, list: string | undefined, name: string) => {
      const imported = `await ${load(name)};`;
      return list ? `const{${list.replaceAll(" as ", ":")}}=${imported}` : imported;
    })
    .replace(EXPORT, (_, list: string) => `return{${list.replace(/([^,]+) as ([^,]+)/g, "$2:$1")}}`)
    .replace(LAZY_IMPORT, (_, name: string) => load(name))
    .replace(OWN_FILE, "new URL(import.meta.url)");
}
