// What a release offered, and what users stored with it, works in every later one. The folder that
// is named after the release's commit was written by that commit, and is never changed.
import { connect, describe, read, run } from "../../mod.ts";
import { assert } from "../support/assert.ts";
import { folderTest, ROOT, runProgram } from "../support/run.ts";
import { survey } from "./survey.ts";

const RELEASE = new URL("f1b318d/", import.meta.url);

const pathOf = (name: string) => new URL(name, RELEASE).pathname;
const linesOf = (name: string) => Deno.readTextFileSync(pathOf(name)).trim().split("\n");

/** Later releases may add keys. Sums depend on the order of the cells, in their last digits. */
function assertCovers(actual: unknown, expected: unknown, path: string) {
  if (typeof expected === "number" && typeof actual === "number") {
    return assert.ok(Math.abs(actual - expected) < 1e-12, `${path}: ${actual} for ${expected}`);
  }
  if (typeof expected !== "object" || !expected) return assert.equal(actual, expected, path);
  const found = actual as Record<string, unknown>;
  if (Array.isArray(expected)) assert.equal(found.length, expected.length, `${path}.length`);
  for (const [key, item] of Object.entries(expected)) {
    assertCovers(found?.[key], item, `${path}.${key}`);
  }
}

Deno.test("every export, flag, option, JSON key and loss code of the release is offered", async () => {
  const offered = new Set(await survey(ROOT));
  assert.deepEqual(linesOf("offers.txt").filter((fact) => !offered.has(fact)), []);
});

Deno.test("a program written against the release's types compiles", async () => {
  const program = new URL("types.ts", import.meta.url).href;
  const { code, stderr } = await runProgram(Deno.execPath(), ["check", "--no-config", program]);
  assert.equal(code, 0, stderr);
});

for (const [name, expected] of linesOf("meshes.jsonl").map((line) => JSON.parse(line))) {
  Deno.test(`the stored mesh ${name} opens whole, with its names`, async () => {
    const mesh = await read(pathOf(`meshes/${name}`), { onWarning: assert.fail });
    assertCovers(await describe(mesh), expected, name);
    assert.deepEqual(mesh.extras.filter(({ format, incidental }) => !format && !incidental), []);
  });
}

for (const [name, outputs] of linesOf("pipelines.jsonl").map((line) => JSON.parse(line))) {
  folderTest(`the stored pipeline ${name} makes the same meshes and id maps`, async (folder) => {
    const duct = pathOf("meshes/duct.neu");
    const inputs = name.startsWith("join") ? { fluid: duct, solid: duct } : { file: duct };
    await run(pathOf(`pipelines/${name}`), { vars: { ...inputs, out: folder.root } });
    for (const [file, expected] of Object.entries(outputs)) {
      const actual = file.endsWith(".csv")
        ? folder.text(file)
        : await describe(connect(await read(folder.path(file))));
      assertCovers(actual, expected, file);
    }
  });
}
