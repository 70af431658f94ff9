import { abaqus, createMesh, decode, encode, filter, merge, type Mesh } from "../../mod.ts";
import { printCoordinate, TO_FIELD_WIDTH } from "../../lib/formats/abaqus/coordinates.ts";
import { lowerOrder } from "../../lib/ops/core/lower_order.ts";
import { assert, assertNear } from "../support/assert.ts";
import { boxMesh, MeshBuilder, mixedDuct, partSizes } from "../support/builder.ts";
import { tryFile } from "../support/reading.ts";

const NODES = "*NODE\n1,0,0,0\n2,1,0,0\n3,1,1,0\n4,0,1,0\n5,0,0,1\n6,1,0,1\n7,1,1,1\n8,0,1,1\n";
const TWO_TYPES = `${NODES}*ELEMENT, TYPE=C3D6H, ELSET=a\n10,1,2,3,5,6,7\n` +
  "*ELEMENT, TYPE=C3D6T, ELSET=b\n20,1,3,4,5,7,8\n";

const readDeck = (text: string) => decode(abaqus, new Blob([text]));

async function written(mesh: Mesh, set: Record<string, string> = {}, name = "a.inp") {
  const chunks: Uint8Array[] = [];
  const stream = (file: string) =>
    new WritableStream({ write: (chunk) => void (file === name && chunks.push(chunk.slice())) });
  const { losses } = await encode(abaqus, mesh, stream, { name, set, onWarning() {} });
  const text = await new Blob(chunks as BlobPart[]).text();
  const types = Array.from(text.matchAll(/^\*ELEMENT, TYPE=(.*)/gm), ([, type]) => type);
  return { text, types, losses: losses.map(({ code }) => code) };
}

Deno.test("boundaries are surfaces with node sets, which do not read back as parts", async () => {
  const { text, types } = await written(mixedDuct());
  assert.deepEqual(new Set(types), new Set(["C3D8", "C3D6", "C3D4"]));
  assert.match(text, /\*SURFACE, NAME=inlet, TYPE=ELEMENT\n1, S6\n.*\n\*NSET, NSET=inlet\n/);
  assert.deepEqual(partSizes(await readDeck(text)), partSizes(mixedDuct()));
  const used = await readDeck(`${text}*NSET, NSET=held\ninlet\n`);
  assert.equal(partSizes(used).held, 4);
  assert.ok((await written(mixedDuct(), { solver: "abaqus" })).types.includes("C3D5"));
});

Deno.test("no line has more than 16 entries", async () => {
  const { text } = await written(boxMesh("hexa20", [2, 2, 2]));
  assert.equal(Math.max(...text.split("\n").map((line) => line.match(/\d+/g)?.length ?? 0)), 16);
});

Deno.test("element types, ids, skins and the sides of shells come back", async () => {
  const { written: text, losses } = await tryFile(
    "a.inp",
    `${TWO_TYPES}*ELEMENT, TYPE=S3R, ELSET=skin\n30,5,6,7\n*ELEMENT, TYPE=T3D2, ELSET=bar\n40,1,2\n` +
      "*SURFACE, NAME=top\n10, S2\n*SURFACE, NAME=under\nskin, SNEG\n*SURFACE, NAME=n, TYPE=NODE\n8\n",
  );
  assert.deepEqual(losses, []);
  for (
    const lines of ["C3D6H\n10,", "C3D6T\n20,", "S3R\n30,", "T3D2\n40,", "\n10, S2", "30, SNEG"]
  ) {
    assert.ok(text.includes(lines), lines);
  }
  assert.match(text, /NAME=n, TYPE=NODE/);
  const again = await written(await readDeck(text));
  assert.deepEqual(again.text.split("\n").sort(), text.split("\n").sort());
});

Deno.test("types outlast a filter, and their loss is reported", async () => {
  const mesh = await readDeck(TWO_TYPES);
  for (const [keep, type] of [["a", "C3D6H"], ["b", "C3D6T"]]) {
    const { types, losses } = await written(filter(mesh, { keep: [keep] }));
    assert.deepEqual([types, losses], [[type], []]);
  }
  const chosen = await written(mesh, { types: "dc3d6" });
  assert.deepEqual([new Set(chosen.types), chosen.losses], [new Set(["DC3D6"]), []]);

  const deckOf = async (types: string, x: number) =>
    readDeck((await written(boxMesh("hexa20", [1, 1, 1], [x, 0, 0]), { types })).text);
  const reduced = await deckOf("C3D20R", 0);
  assert.deepEqual(
    (await written(lowerOrder(reduced, ({ type }) => type === "hexa20" ? "hexa8" : "quad4")))
      .losses,
    ["extras.types"],
  );
  assert.ok(
    (await written(merge([reduced, await deckOf("C3D20H", 5)]))).losses.includes("extras.types"),
  );
});

Deno.test("cells that only bound others are no elements, unless that is asked for", async () => {
  const builder = new MeshBuilder().cube("hexa8", [0, 0, 0], "solid")
    .cell("line2", [[0, 0, 0], [1, 0, 0]], "edge").cell("line2", [[1, 1, 1], [3, 3, 3]], "strut")
    .cell("triangle3", [[0, 0, 0], [1, 0, 0], [0, -1, 0]], "fin");
  const { text, types, losses } = await written(builder.build());
  assert.deepEqual(types, ["C3D8", "B31", "S3"]);
  assert.ok(losses.includes("cells.edges"));
  assert.match(text, /\*NSET, NSET=edge\n1, 2\n/);
  assert.match((await written(builder.build(), { lower: "elements" })).text, /ELSET=edge/);

  const byGmsh = await readDeck(`${TWO_TYPES}*ELEMENT, TYPE=CPS3, ELSET=top\n30,5,6,7\n`);
  assert.match((await written(byGmsh)).text, /NAME=top, TYPE=ELEMENT\n10, S2\n/);
});

Deno.test("a flat mesh is of plane elements, unless it was or is to be of shells", async () => {
  const flat = new MeshBuilder().cell("triangle3", [[0, 0, 0], [0, 1, 0], [1, 0, 0]]).build();
  assert.match((await written(flat)).text, /CPS3\n1, 1, 3, 2\n/);
  const shell = await written(flat, { dimension: "3" });
  assert.deepEqual((await written(await readDeck(shell.text))).types, ["S3"]);
  const tilted = createMesh({ ...flat, nodes: { xyz: flat.nodes.xyz.with(2, 1) } });
  await assert.rejects(written(tilted, { types: "CPE3" }), /CPE3 is for cells in the plane/);
  await assert.rejects(written(flat, { types: "brick" }), /such as C3D8R, not "BRICK"/);
  await assert.rejects(written(flat, {}, "a.frd"), /only read/);
});

Deno.test("names cannot be taken for numbers, keywords, or one another", async () => {
  const builder = new MeshBuilder();
  ["wall", "Wall", "1st", "a.b,\n*STEP"].forEach((name, x) =>
    builder.cube("hexa8", [x, 0, 0], name)
  );
  const { text, losses } = await written(builder.build());
  const names = Object.keys(partSizes(await readDeck(text)));
  assert.deepEqual(names, ["wall", "Wall_2", "_1st", "a_b___STEP"]);
  assert.ok(losses.includes("groups.renamed"));
});

Deno.test("a coordinate takes at most 20 characters, and is rounded only if it must be", () => {
  const view = new DataView(new ArrayBuffer(64));
  for (let exponent = -320; exponent <= 300; exponent++) {
    for (
      const digits of ["1.2345678901234567", "-9.8765432109876543", "-9.999999999999999", "-1.5"]
    ) {
      const value = Number(`${digits}e${exponent}`);
      const rounded = TO_FIELD_WIDTH.round(value);
      const text = new TextDecoder().decode(
        view.buffer.slice(0, printCoordinate(view, 0, rounded)),
      );
      assert.ok(text.length <= 20, text);
      assert.equal(Number(text), rounded);
      const isExact = digits === "-1.5" || (exponent >= -2 && exponent < 15);
      assertNear(rounded / value, 1, isExact ? 0 : TO_FIELD_WIDTH.error, text);
    }
  }
});
