import { assert } from "./support/assert.ts";
import { ROOT } from "./support/run.ts";

const LAYERS =
  "mesh io ops codec formats inspect convert lazy_modules.ts codecs.ts pipeline host cli".split(
    " ",
  );

function* sourcesIn(folder: string): Generator<{ path: string; code: string }> {
  for (const entry of Deno.readDirSync(new URL(folder, ROOT))) {
    const path = `${folder}${entry.name}`;
    if (entry.isDirectory) yield* sourcesIn(`${path}/`);
    else if (path.endsWith(".ts")) {
      yield {
        path,
        code: Deno.readTextFileSync(new URL(path, ROOT)).replace(
          /\/\*\*[^]*?\*\/|^\s*\/\/.*/gm,
          "",
        ),
      };
    }
  }
}

const sources = [...sourcesIn("lib/")];
const imports = sources.flatMap(({ path, code }) =>
  [...code.matchAll(/(?:^(?:import|export|\})[^;"]*\bfrom |\bimport\()"([^"]+)"/gm)].map((
    [, specifier],
  ) => ({
    path,
    target: specifier.startsWith(".")
      ? new URL(specifier, new URL(path, ROOT)).href.slice(ROOT.href.length)
      : specifier,
  }))
);

Deno.test("a folder imports only from the layers above it", () => {
  assert.ok(imports.length > 100);
  const rank = (path: string) => LAYERS.indexOf(path.split("/")[1]);
  const local = imports.filter(({ target }) => !target.includes(":"));
  assert.deepEqual(
    local.filter(({ path, target }) => rank(target) < 0 || rank(target) > rank(path)),
    [],
  );
});

Deno.test("formats import one another only where one's specification names the other's files", () => {
  const folderOf = (path: string) => /^lib\/formats\/([^/]+)\//.exec(path)?.[1];
  const crossings = imports.flatMap(({ path, target }) => {
    const [from, to] = [folderOf(path), folderOf(target)];
    if (!from || !to || to === from || to === "_shared") return [];
    return `${path.includes("/sos/") ? "ensight/sos" : from} to ${to}`;
  });
  assert.deepEqual([...new Set(crossings)].sort(), ["ensight/sos to plot3d", "fast to plot3d"]);
});

Deno.test("only the host touches Deno", () => {
  const touching = sources.filter(({ path, code }) =>
    !path.startsWith("lib/host/") && /\bDeno\.\w/.test(code)
  );
  assert.deepEqual(touching.map(({ path }) => path), []);
});

Deno.test("the product imports nothing from outside but these built-in modules, each once", () => {
  assert.deepEqual(
    imports.map(({ target }) => target).filter((target) => target.includes(":")).sort(),
    ["node:path", "node:util", "node:zlib"],
  );
});
