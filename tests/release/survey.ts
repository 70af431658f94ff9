// Lists what a checkout offers to programs, a fact a line. It goes through the command line and
// mod.ts alone, so it serves any release: deno run -A tests/release/survey.ts CHECKOUT
import { inFolder, runProgram } from "../support/run.ts";

const COMMANDS = ["convert", "info", "run", "check", "diff", "view", "formats"];
const STORED = new URL("f1b318d/meshes/", import.meta.url).pathname;
const CODE =
  /["'`]((?:nodes|cells|groups|fields|times|ids|links|precision|extras|format)\.[a-z]+)["'`]/g;

/** Each key with the type of its value. */
function* keysOf(value: unknown, path: string): Generator<string> {
  if (value === null) return;
  yield `${path}: ${Array.isArray(value) ? "array" : typeof value}`;
  if (typeof value !== "object") return;
  for (const [key, item] of Object.entries(value)) {
    yield* keysOf(item, Array.isArray(value) ? `${path}[]` : `${path}.${key}`);
  }
}

/** The keys that a JSON Schema allows, and the words that each takes. */
function* optionsOf(schema: unknown, path: string): Generator<string> {
  if (typeof schema !== "object" || schema === null) return;
  for (const [key, item] of Object.entries(schema)) {
    if (key === "enum") yield* item.map((word: unknown) => `${path} = ${word}`);
    else if (key === "properties") {
      for (const [name, inner] of Object.entries(item)) {
        yield `${path}.${name}`;
        yield* optionsOf(inner, `${path}.${name}`);
      }
    } else yield* optionsOf(item, path);
  }
}

function* codesIn(folder: URL): Generator<string> {
  for (const { name, isDirectory } of Deno.readDirSync(folder)) {
    if (isDirectory) yield* codesIn(new URL(`${name}/`, folder));
    else {
      const source = Deno.readTextFileSync(new URL(name, folder)).replace(/\/\*\*[^]*?\*\//g, "");
      for (const [, code] of source.matchAll(CODE)) yield `code ${code}`;
    }
  }
}

export function survey(root: URL) {
  return inFolder(async (folder) => {
    const cli = async (line: string) => {
      const args = ["run", "--no-config", "-RW", new URL("cli.ts", root).href, ...line.split(" ")];
      const named = args.map((word) => word.replace(/^@/, STORED));
      return (await runProgram(Deno.execPath(), named, { cwd: folder.root })).stdout;
    };
    const facts = Object.entries(await import(new URL("mod.ts", root).href))
      .map(([name, value]) => `export ${name}: ${typeof value}`);

    for (const command of COMMANDS) {
      const help = await cli(`${command} --help`);
      for (const [, flag, value] of help.matchAll(/^ +(--[a-z-]+)( \S+)? {2}/gm)) {
        facts.push(`flag ${command} ${flag}${value ? " VALUE" : ""}`);
      }
    }
    for (const format of JSON.parse(await cli("formats --json"))) {
      for (const suffix of format.extensions) facts.push(`format ${format.name} ${suffix}`);
      for (const way of ["readOptions", "writeOptions"]) {
        for (const [key, { values }] of Object.entries<{ values: string[] }>(format[way])) {
          facts.push(
            ...[values].flat().map((word) => `format ${format.name} ${way} ${key}=${word}`),
          );
        }
      }
      facts.push(...keysOf({ ...format, readOptions: {}, writeOptions: {} }, "json formats[]"));
    }
    const schema = Deno.readTextFileSync(new URL("docs/pipeline.schema.json", root));
    facts.push(...optionsOf(JSON.parse(schema), "pipeline"), ...codesIn(new URL("lib/", root)));

    folder.put("p.json", '{ "steps": [{ "read": "${file}" }, { "write": "p.ugrid" }] }');
    folder.put("lift.csv", "time,lift\n0,1.5\n1,2.5\n");
    const outputs = {
      "info": "info @gambit.neu --json",
      "info of a series": "info @gold.case --json",
      "info of curves": "info lift.csv --json",
      "check": "check @gmsh.msh --json --for su2",
      "check with faults": "check @inverted.vtk --json",
      "diff": "diff @gmsh.msh @inverted.vtk --json",
      "convert": "convert @gambit.neu b.ugrid --report -",
      "run": "run p.json --var file=" + STORED + "gambit.neu --report -",
      "run each": "run p.json --each @gambit.neu --report -",
    };
    for (const [name, line] of Object.entries(outputs)) {
      facts.push(...keysOf(JSON.parse(await cli(line)), `json ${name}`));
    }
    return [...new Set(facts)].sort();
  });
}

if (import.meta.main) {
  console.log((await survey(new URL(`file://${Deno.realPathSync(Deno.args[0])}/`))).join("\n"));
}
