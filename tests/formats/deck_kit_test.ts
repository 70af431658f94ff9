// What the readers of decks share: includes, and the count of what is no mesh.
import { IncludeStack } from "../../lib/codec/kit/includes.ts";
import { PassedOver } from "../../lib/codec/kit/passed_over.ts";
import { openWebInput } from "../../lib/io/web_input.ts";
import { assert } from "../support/assert.ts";

/** The lines of a deck in which `<name` is an include, and then the warnings. */
async function linesOf(files: Record<string, string>): Promise<string[]> {
  const bytes = Object.entries(files).map(([name, text]) => [name, new Blob([text])]);
  const source = await openWebInput(Object.fromEntries(bytes), () => false);
  const lines: string[] = [], warnings: string[] = [];
  const stack = await IncludeStack.open(source, { warn: (message) => warnings.push(message) });
  for (;;) {
    const { offset } = stack.scanner;
    const line = await stack.scanner.line();
    if (line === undefined) {
      if (!stack.leave()) return [...lines, ...warnings];
    } else if (line.startsWith("<")) await stack.enter(line.slice(1), offset);
    else lines.push(line);
  }
}

Deno.test("an include is looked for beside the deck, and then beside the file that names it", async () => {
  const files = { deck: "1\n<in\\a\n4", "in/a": "<b\n<c", b: "2", "in/b": "no", "in/c": "\ufeff3" };
  assert.deepEqual(await linesOf(files), ["1", "2", "3", "4"]);
  assert.deepEqual(await linesOf({ deck: "<a\n<a", a: "1" }), ["1", "1"]);
});

Deno.test("a full path from another machine falls back on the deck's folder, with a warning", async () => {
  const [line, warning] = await linesOf({ deck: "<C:\\Temp\\a", a: "1" });
  assert.equal(line, "1");
  assert.match(warning, /Temp.*so a was read instead/);
});

Deno.test("an include that is missing, a loop, or past a limit is an error at its line", async () => {
  await assert.rejects(linesOf({ deck: "1\n<a" }), /deck, line 2: cannot include "a": there is no/);
  await assert.rejects(linesOf({ deck: "<in", "in/a": "" }), /there is no such file/);
  await assert.rejects(
    linesOf({ deck: "<a", a: "<b", b: "\n<./a" }),
    /b, line 2: .*loop, "a" to "b" to "a"/,
  );
  const chain = (length: number, times: number): Record<string, string> =>
    Object.fromEntries(
      Array.from(
        { length },
        (_, i) => [`f${i}`, i + 1 < length ? `<f${i + 1}\n`.repeat(times) : ""],
      ),
    );
  await assert.rejects(linesOf(chain(70, 1)), /nest at most 64 deep/);
  await assert.rejects(linesOf(chain(30, 2)), /at most 10,000 includes/);
});

Deno.test("the keywords that were passed over are one loss", () => {
  const passed = new PassedOver();
  const losses: string[] = [];
  passed.report("a.inp", { unread: (message) => losses.push(message) });
  for (const keyword of ["*STEP", "*CLOAD", "*STEP"]) passed.add(keyword);
  passed.report("a.inp", { unread: (message) => losses.push(message) });
  assert.deepEqual(losses, ["a.inp has more than a mesh; passed over *STEP (2), *CLOAD (1)"]);
});
