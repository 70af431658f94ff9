/** Makes `lib/lazy_modules.ts`, from the dynamic imports of what the codecs and `mod.ts` can reach. */

const LIB = new URL("../lib/", import.meta.url);

function* targetsIn(folder: URL): Generator<string> {
  for (const { name, isDirectory } of Deno.readDirSync(folder)) {
    if (isDirectory) yield* targetsIn(new URL(`${name}/`, folder));
    else {
      const source = Deno.readTextFileSync(new URL(name, folder));
      for (const [, path] of source.matchAll(/\bimport\(\s*"(\.[^"]+)"/g)) {
        yield new URL(path, folder).href.slice(LIB.href.length);
      }
    }
  }
}

export function lazyModulesSource(): string {
  const targets = ["codec/", "formats/", "convert/"].flatMap((folder) => [
    ...targetsIn(new URL(folder, LIB)),
  ]);
  const paths = [...new Set(targets)].sort();
  return `// Made by \`deno task generate\`.
//
// In a clone, deno.json has modules fetched only when they are imported, and Deno then asks for
// read permission. Naming them here fetches them at the start, so that the codecs need none. As
// only their types are used, none is run or bundled; \`import type\` would not fetch them.
// deno-lint-ignore-file verbatim-module-syntax

${paths.map((path, i) => `import * as m${i} from "./${path}";`).join("\n")}

export type LazyModules = [${paths.map((_, i) => `typeof m${i}`).join(", ")}];
`;
}
