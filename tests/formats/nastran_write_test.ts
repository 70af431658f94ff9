import { createMesh, read, write } from "../../mod.ts";
import { printLargeReal, TO_LARGE_FIELD } from "../../lib/formats/nastran/reals.ts";
import { Dice } from "../support/arbitrary.ts";
import { assert } from "../support/assert.ts";
import { folderTest } from "../support/run.ts";

function printed(value: number) {
  const bytes = new Uint8Array(32);
  const end = printLargeReal(new DataView(bytes.buffer), 0, TO_LARGE_FIELD.round(value));
  return new TextDecoder().decode(bytes.subarray(0, end));
}

Deno.test("a real has a point, and as many digits as 16 characters hold", () => {
  const cases: [number, string][] = [
    [0, "0."],
    [1200, "1200."],
    [-0.05, "-.05"],
    [Math.PI, "3.14159265358979"],
    [-Math.PI, "-3.1415926535898"],
    [Math.PI / 1000, ".00314159265359"],
    [Math.PI / 1e4, "3.14159265359-4"],
    [-Math.E * 1e-120, "-2.718281828-120"],
    [1e13, "1.+13"],
    [0.9999999999999999, "1."],
    [1.25e300, "1.25+300"],
    [5e-324, "4.9406564584-324"],
  ];
  for (const [value, text] of cases) assert.equal(printed(value), text.padEnd(16));
});

folderTest("reals of any size read back as they were rounded", async (folder) => {
  const dice = new Dice(16);
  const exponents = Array.from({ length: 600 }, (_, i) => i % 2 ? i - 300 : i % 40 / 2 - 6);
  const xyz = Float64Array.from(
    exponents.flatMap((exponent) =>
      [1, 1 - 2 ** -52, dice.pick([Math.SQRT2, Math.E, Math.PI, 9.87654321987654])]
        .flatMap((size) => [size * 10 ** exponent, -size * 10 ** exponent])
    ),
  );
  const { losses } = await write(createMesh({ nodes: { xyz } }), folder.path("a.bdf"));
  assert.ok(losses.some(({ code }) => code === "precision.rounded"));
  const back = (await read(folder.path("a.bdf"))).nodes.xyz;
  assert.deepEqual(back, xyz.map(TO_LARGE_FIELD.round));
  assert.ok(back.every((value, i) => Math.abs(value / xyz[i] - 1) <= TO_LARGE_FIELD.error));
});

const cube = createMesh({
  nodes: {
    xyz: Float64Array.from("000100110010001101111011", Number),
    ids: Int32Array.of(11, 12, 13, 14, 15, 16, 17, 99_999_999),
  },
  blocks: [
    { type: "hexa8", count: 1, nodes: Int32Array.of(0, 1, 2, 3, 4, 5, 6, 7) },
    { type: "quad4", count: 1, nodes: Int32Array.of(4, 5, 6, 7) },
  ],
  groups: ([3, 2] as const).map((dimension, start) => ({
    role: "part",
    on: "cell",
    dimension,
    tag: 4,
    name: "steel block",
    members: { start, end: start + 1 },
  })),
});

folderTest("nodes are in large fields, and no property serves two dimensions", async (folder) => {
  const { losses, notes } = await write(cube, folder.path("a.bdf"));
  assert.deepEqual(losses, []);
  assert.deepEqual(notes.map(({ code }) => code), ["cells.lower", "groups.numbered"]);
  const lines = folder.text("a.bdf").split("\n").map((line) => line.trimEnd());
  assert.ok(lines.includes('$HMNAME PROP                   4"steel block"'));
  assert.deepEqual(lines.slice(-7), [
    "GRID*           99999999                0.              1.              *",
    "*       1.",
    "CHEXA          1       4      11      12      13      14      15      16+",
    "+             1799999999",
    "CQUAD4         2       1      15      16      1799999999",
    "ENDDATA",
    "",
  ]);
});

folderTest("a file to include has no delimiters, and may have no boundary", async (folder) => {
  const set = { delimiters: false, lower: "drop" };
  const { losses } = await write(cube, folder.path("a.bdf"), { set });
  assert.deepEqual(losses.map(({ code }) => code), ["cells.dropped", "groups.dropped"]);
  assert.doesNotMatch(folder.text("a.bdf"), /BEGIN|ENDDATA|CQUAD4/);
  const back = await read(folder.path("a.bdf"));
  assert.deepEqual([back.blocks.map(({ type }) => type), back.extras], [["hexa8"], []]);
});
