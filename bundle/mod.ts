/** Makes the command line as one file: `deno task bundle [FILE]`. */

import { dirname } from "node:path";
import { pageScript } from "../lib/inspect/view/page/script.ts";
import { link } from "./link.ts";
import { usualFunctions } from "./profile.ts";

const [output = "dist/meshpipe.js"] = Deno.args;
const folder = Deno.makeTempDirSync({ prefix: "meshpipe-bundle-" });
try {
  const chunks = makeChunks(folder);
  const usual = usualFunctions(`${folder}/chunks/entry.js`, folder);
  Deno.mkdirSync(dirname(output), { recursive: true });
  Deno.writeTextFileSync(output, link(chunks, "./entry.js", usual));
} finally {
  Deno.removeSync(folder, { recursive: true });
}

/** The page's script is the text of functions, which the bundler renames, so it is taken first. */
function writeImportMap(folder: string): string {
  const script = `export const pageScript = () => ${JSON.stringify(pageScript())};`;
  Deno.writeTextFileSync(`${folder}/script.js`, script);
  const imports = { [import.meta.resolve("../lib/inspect/view/page/script.ts")]: "./script.js" };
  Deno.writeTextFileSync(`${folder}/imports.json`, JSON.stringify({ imports }));
  return `${folder}/imports.json`;
}

function makeChunks(folder: string): Map<string, string> {
  const outdir = `${folder}/chunks`;
  const args = [
    ...["bundle", "--quiet", "--no-config", "--minify", "--code-splitting"],
    ...["--import-map", writeImportMap(folder), "--outdir", outdir],
    `${import.meta.dirname}/entry.ts`,
  ];
  const { success } = new Deno.Command(Deno.execPath(), { args, stderr: "inherit" }).outputSync();
  if (!success) throw new Error("deno bundle failed");
  const names = [...Deno.readDirSync(outdir)].map(({ name }) => name).sort();
  return new Map(names.map((name) => [`./${name}`, Deno.readTextFileSync(`${outdir}/${name}`)]));
}
