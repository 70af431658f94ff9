import { steadyField, write } from "../../mod.ts";
import { assert } from "../support/assert.ts";
import { tryFile } from "../support/reading.ts";
import { folderTest } from "../support/run.ts";
import { PAIR, parse, parseWith, text, valuesOf, VERTICES } from "./gmf_files.ts";

const withoutDimension = (body: string) => text(body).replace("Dimension 3\n", "");
const withoutEnd = (whole: string) => whole.replace(/End\n$/, "");
const SOLUTION = "SolAtVertices|5|1 1|1|2|3|4|5";

Deno.test("GMF: with no Dimension, the count of numbers tells it", async () => {
  assert.deepEqual(await parse(withoutDimension(PAIR)), await parse(text(PAIR)));
  const flat = "Vertices|3|0 0 1|2 0 1|0 3 1|Triangles|1|1 2 3 8";
  assert.deepEqual(await parse(withoutDimension(flat)), await parse(text(flat, 2)));
  const vectors = withoutDimension("SolAtVertices|3|1 2|1 2|3 4|5 6");
  const solved = await parseWith(text(flat, 2), vectors);
  assert.deepEqual(await valuesOf(solved, "vector_1"), [1, 2, 3, 4, 5, 6]);
});

Deno.test("GMF: text with no End is whole unless something else is missing", async () => {
  const { written } = await tryFile("a.mesh", text(PAIR));
  for (
    const [content, expected] of [
      [withoutEnd(text(PAIR)), []],
      [withoutEnd(written), []],
      [text(VERTICES), []],
      [withoutEnd(text(VERTICES)), ["cells.unread"]],
      [text(PAIR).split("Tetrahedra")[0], ["cells.unread"]],
      [withoutEnd(text(`${VERTICES}|Tetrahedra|1|1 2 3 4 1`)), []],
      [withoutEnd(text(`${VERTICES}|Triangles|1|2 3 5 1|Tetrahedra|1|1 2 3 4 1`)), [
        "cells.unread",
      ]],
      [withoutEnd(written).trimEnd(), ["cells.unread"]],
    ] as const
  ) assert.deepEqual((await tryFile("a.mesh", content)).losses, expected, content);
});

Deno.test("GMF: a remark after End is a warning, and records there a loss", async () => {
  const { warnings, losses } = await tryFile("a.mesh", `${text(PAIR)}End\nmade by hand\n`);
  assert.match(warnings, /passed over text after the last section/);
  assert.deepEqual(losses, []);
  const more = await tryFile("a.mesh", `${text(PAIR)}Corners\n1\n2\n`);
  assert.deepEqual(more.losses, ["extras.unread"]);
});

Deno.test("GMF: a cut solution is a loss, and that of another mesh or program is not", async () => {
  for (
    const [solution, isLoss] of [
      ["", true],
      ["# comment\nMeshVers", true],
      [text(SOLUTION).slice(0, -8), true],
      [text("SolAtVertices|2|1 1|1|2"), false],
      ["Optimal - objective value 12\n0 x 3\n", false],
    ] as const
  ) {
    const { losses, warnings } = await tryFile("a.mesh", text(PAIR), { "a.sol": solution });
    assert.deepEqual(losses, isLoss ? ["fields.unread"] : [], solution);
    assert.equal(/does not fit/.test(warnings), !isLoss);
  }
});

folderTest("GMF: more fields than libMeshb takes are refused", async (folder) => {
  const mesh = await parse(text(PAIR));
  const fields = Array.from(
    { length: 1001 },
    (_, i) =>
      steadyField({ name: `f${i}`, on: "node", components: 1 }, { data: new Float64Array(5) }),
  );
  await assert.rejects(write({ ...mesh, fields }, folder.path("a.mesh")), /at most 1,000 fields/);
  assert.deepEqual(folder.list(), []);
  await write({ ...mesh, fields: fields.slice(1) }, folder.path("a.mesh"), { strict: true });
});
