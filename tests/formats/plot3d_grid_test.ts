import { connect, convert, describe, nodeCount, read, write } from "../../mod.ts";
import { pointsInside } from "../../lib/formats/plot3d/containment.ts";
import { assert, assertNear } from "../support/assert.ts";
import { boxMesh } from "../support/builder.ts";
import {
  assertUnreadable,
  type Block,
  block,
  box,
  encode,
  FORTRAN,
  gridFile,
  header,
  ints,
  LAYOUTS,
  qFile,
  TEXT,
  valuesOf,
} from "../support/plot3d.ts";
import { folderTest } from "../support/run.ts";

const coordinates = (blocks: Block[]) => blocks.flatMap(({ points }) => points.flat());

folderTest(
  "all 72 layouts are detected with no hint, printed, and written back",
  async (folder) => {
    assert.equal(LAYOUTS.length, 72);
    for (const layout of LAYOUTS) {
      const nk = layout.dimension === 3 ? 2 : 1;
      const blocks = [box([4, 3, nk], [1, 0.5, 0]), box([2, 5, nk], [9, 0.5, 0])]
        .slice(0, layout.blocks === "multi" ? 2 : 1);
      const bytes = gridFile(blocks, layout);
      const path = folder.put("grid.dat", bytes);
      const mesh = await read(path, { onWarning: assert.fail });
      assert.deepEqual([...mesh.nodes.xyz], coordinates(blocks), JSON.stringify(layout));
      assert.equal(mesh.dimension, layout.dimension);

      const { dimension: _, ...set } = layout;
      const { notes, losses } = await convert(path, folder.path("out.xyz"), { set });
      const options = Object.entries(layout).map((entry) => entry.join("=")).join(" ");
      assert.equal(notes[0].message, `${path} has the layout ${options}`);
      assert.deepEqual(losses, []);
      if (layout.encoding !== "ascii") assert.deepEqual(folder.bytes("out.xyz"), bytes);
      else assert.deepEqual((await read(folder.path("out.xyz"))).nodes, mesh.nodes);
    }
  },
);

Deno.test("headers that read alike are told apart by lines, records and iblank", async () => {
  const sheet = block([1, 3, 2], (_, j, k) => [j + 1, k + 1, 1]);
  const flat = box([3, 2, 1], [1, 1, 0]);
  const single = { endian: "big", precision: "single" };
  for (const encoding of ["ascii", "binary", "fortran"]) {
    const cases = [
      [sheet, { ...TEXT, ...single, encoding, blocks: "single" }],
      [flat, { ...TEXT, ...single, encoding, dimension: 2, iblank: true }],
    ] as const;
    for (const [one, layout] of cases) {
      const mesh = await read(gridFile([one], layout), { onWarning: assert.fail });
      assert.deepEqual([...mesh.nodes.xyz], coordinates([one]), JSON.stringify(layout));
    }
  }
});

Deno.test("of two binary layouts of one size, that with likely coordinates is taken", async () => {
  // Two 2D blocks of 2 x 3 and 1 x 2, in double precision, have the same header and size.
  const blocks = [box([2, 3, 1], [1, 1, 1]), box([2, 2, 1], [5, 1, 1])];
  const bytes = gridFile(blocks, {
    ...TEXT,
    encoding: "binary",
    endian: "little",
    precision: "single",
  });
  assert.equal(bytes.length, 4 * 5 + 16 * (2 * 3 + 1 * 2));
  assert.deepEqual(
    [...(await read(bytes, { onWarning: assert.fail })).nodes.xyz],
    coordinates(blocks),
  );
});

Deno.test("a reader's option overrides the detected layout", async () => {
  const bytes = gridFile([box([3, 2, 1])], { ...TEXT, dimension: 2, iblank: true });
  const mesh = await read(bytes, { set: { dimension: 3, blocks: "single" } });
  assert.deepEqual((await describe(mesh)).bbox, [[0, 0, 1], [2, 1, 1]]);
});

Deno.test("a C binary block of 4 x 1 x 4 is not taken for a Fortran record", async () => {
  const sheet = box([4, 1, 4], [1, 1, 1]);
  const bytes = gridFile([sheet], { ...FORTRAN, encoding: "binary", blocks: "single" });
  assert.deepEqual([...(await read(bytes)).nodes.xyz], coordinates([sheet]));
});

Deno.test("padding, a record for each array, and planes read as the plain file does", async () => {
  const one = box([3, 2, 4], [0.5, 1, 2]);
  const axesOf = (points: number[][]) =>
    [0, 1, 2].map((axis) => points.map((point) => point[axis]));
  const planes = [0, 1, 2, 3].map((k) => axesOf(one.points.slice(6 * k, 6 * k + 6)).flat());
  const plain = { ...FORTRAN, encoding: "binary" };
  const padded = new Uint8Array(1024);
  padded.set(gridFile([one], plain));
  const files = [
    [padded, {}],
    [encode([...header([one], FORTRAN), ...axesOf(one.points)], FORTRAN), {}],
    [encode([...header([one], FORTRAN), ...planes], FORTRAN), {}],
    [encode([...header([one], plain), ...planes], plain), { order: "planes" }],
  ] as const;
  for (const [bytes, set] of files) {
    assert.deepEqual([...(await read(bytes, { set })).nodes.xyz], coordinates([one]));
  }
});

folderTest("list-directed text, with any line breaks, reads as plain text does", async (folder) => {
  const texts = [
    "\ufeff 1\r\n 3*2\r\n 0., 1.D0, 0., 1., 0., 1., 0., 1.,\r\n 2*0.E+0, 2*1., 2*0., 2*1., 4*0., 4*1.",
    "1 2 2 2 0 1 0 1 0 1 0 1 0 0 1 1 0 0 1 1 0 0 0 0 1 1 1 1",
  ];
  for (const text of texts) {
    const mesh = await read(folder.put("grid.XYZ", text));
    assert.deepEqual([...mesh.nodes.xyz], coordinates([box([2, 2, 2])]));
  }
});

Deno.test("a comma between two extents is no decimal comma", async () => {
  const mesh = await read(new Blob(["1\n2,2\n0.,1.,0.,1.\n0.,0.,1.,1.\n"]));
  assert.deepEqual([...mesh.nodes.xyz], coordinates([box([2, 2, 1])]));
});

Deno.test("a left-handed block is flipped, and its nodes stay in place", async () => {
  const blocks = [box([3, 2, 2]), block([3, 2, 2], (i, j, k) => [4 - i, j, k])];
  const mesh = await read(gridFile(blocks));
  assert.deepEqual([...mesh.nodes.xyz], coordinates(blocks));
  const { inverted, nodes, measure } = await describe(connect(mesh));
  assert.deepEqual({ inverted, nodes }, { inverted: 0, nodes: 20 });
  assertNear(measure[3], 4);

  const clockwise = block([2, 2, 1], (i, j) => [1 - i, j, 0]);
  const flat = await read(gridFile([clockwise], { ...TEXT, dimension: 2 }));
  assert.deepEqual([...flat.blocks[0].nodes], [0, 2, 3, 1]);
});

function ring(from: number, to: number, cells: number, radius = (j: number) => 1 + j) {
  return block([cells + 1, 3, 2], (i, j, k) => {
    const angle = 2 * Math.PI * (from + (to - from) * i / cells);
    return [radius(j) * Math.cos(angle), radius(j) * Math.sin(angle), k];
  });
}

Deno.test("a cut joins though its two sides differ by rounding", async () => {
  assert.equal(nodeCount(connect(await read(gridFile([ring(0, 1, 12)])))), 12 * 3 * 2);
});

Deno.test("thin warped cells at an interface are not taken for an overlap", async () => {
  const side = (sign: number) =>
    block(
      [6, 6, 3],
      (i, j, k) => [sign * k * 1e-6 + Math.sin(i) * Math.cos(2 * j), i + j * j / 9, j],
    );
  const mesh = await read(gridFile([side(1), side(-1)], FORTRAN));
  assert.equal(nodeCount(connect(mesh)), 6 * 6 * 5);
});

folderTest("overset blocks stay apart, while the blocks of one body still join", async (folder) => {
  const background = box([9, 9, 2], [-4, -4, 0]);
  const body = [ring(0, 0.5, 4), ring(0.5, 1, 4)];
  for (
    const blocks of [[background, ...body], [...body, background], [body[0], background, body[1]]]
  ) {
    const path = folder.put("grid.xyz", gridFile(blocks));
    assert.equal(nodeCount(connect(await read(path))), 162 + 8 * 3 * 2);
    const { notes } = await convert(path, folder.path("grid.ugrid"));
    assert.match(
      notes.find(({ code }) => code === "nodes.overset")!.message,
      /blocks 1, 2, 3 overlap/,
    );
  }
  const flat = gridFile([box([9, 4, 1]), box([9, 4, 1], [7, 0, 0])], { ...TEXT, dimension: 2 });
  assert.equal(nodeCount(connect(await read(flat))), 72);
  assert.equal(nodeCount(connect(await read(flat, { set: { overset: false } }))), 64);
});

folderTest(
  "a cell with a blanked corner is marked, kept in PLOT3D, and else a loss",
  async (folder) => {
    const one = box([4, 2, 2]);
    one.iblank = one.points.map(([x, y, z]) => x + y + z === 0 ? 0 : x === 3 ? -1 : 1);
    const layout = { ...FORTRAN, iblank: true };
    const path = folder.put("grid.xyz", gridFile([one], layout));
    const mark = (await read(path)).groups.find(({ name }) => name === "blanked");
    assert.deepEqual(mark?.members, { start: 0, end: 1 });
    const { losses } = await convert(path, folder.path("grid.ugrid"));
    assert.deepEqual(losses.map(({ code }) => code), ["cells.blanked", "extras.dropped"]);
    await convert(path, folder.path("copy.x"), { strict: true, set: { endian: "big" } });
    assert.deepEqual(folder.bytes("copy.x"), folder.bytes("grid.xyz"));
  },
);

folderTest("a faulty grid gets its place and its cause", async (folder) => {
  const one = [box([3, 2, 2])];
  const faults: [string | Uint8Array, RegExp][] = [
    ["1\n2 2 2\n0 1 0 1\n0 1\n", /line 4: .*block of 2 x 2 x 2.*needs 28 numbers, but it has 10/],
    ["1\n2 2 2\n0 1 0 1 0 1 0\n", /line 3: .*block of 2 x 2 x 2/],
    ["1\n2 2 2\n0 1\n0 x\n", /line 4: expected a number, found "x"/],
    ["1\n2 2 2\n0,5 1,5\n", /line 3: .*decimal comma/],
    ["1\n100000 100000 100000\n0\n", /line 3: .*100000 x 100000 x 100000/],
    ["1\n2 2 2\n2000000000*0.\n", /line 3: repeat counts/],
    ["0 -2 2\n", /line 1: expected a PLOT3D header/],
    [gridFile(one, FORTRAN).slice(0, -9), /byte 32: a Fortran record of 288 bytes runs past/],
    [
      gridFile(one, { ...FORTRAN, encoding: "binary" }).slice(0, -9),
      /byte 295: .*3 x 2 x 2.*304 bytes/,
    ],
    [encode([ints(2 ** 30, 1, 1, 1)], { encoding: "binary" }), /byte \d+: /],
  ];
  for (const [content, message] of faults) {
    await assertUnreadable(folder.put("bad.xyz", content), message);
  }
  await folder.assertRefused(["convert", "bad.xyz", "out.ugrid"], /bad\.xyz, byte/);
});

folderTest("a mesh that is not structured is refused, and nothing is written", async (folder) => {
  await assert.rejects(
    write(boxMesh("hexa8", [2, 1, 1]), folder.path("box.xyz")),
    /PLOT3D holds only structured blocks, and the mesh has 2 cells in none/,
  );
  const two = await read(gridFile([box([2, 2, 2]), box([2, 2, 2], [5, 0, 0])]));
  await assert.rejects(write(two, folder.path("two.xyz"), { set: { blocks: "single" } }), /has 2/);
  assert.deepEqual(folder.list(), []);
});

folderTest(
  "a 1D grid and its solution are read in each layout, and through SOS",
  async (folder) => {
    const pipe = (from: number) => block([5, 1, 1], (i) => [from + i * i / 4 + 0.5, 0, 0]);
    for (const flat of LAYOUTS.filter(({ dimension }) => dimension === 2)) {
      const layout = { ...flat, dimension: 1 };
      const blocks = [pipe(0), pipe(4)].slice(0, layout.blocks === "multi" ? 2 : 1);
      folder.put("pipe.q", qFile(blocks, layout));
      const path = folder.put("pipe.xyz", gridFile(blocks, layout));
      const mesh = await read(path, { onWarning: assert.fail });
      assert.deepEqual([...mesh.nodes.xyz], coordinates(blocks), JSON.stringify(layout));
      assert.deepEqual((await describe(mesh)).cells, { line2: 4 * blocks.length });
      assert.deepEqual((await valuesOf(mesh, "momentum")).slice(0, 2), [200.5, 0]);
      assert.equal((await valuesOf(mesh, "energy"))[0], 300.5);
    }
    const whole = folder.put("whole.dat", "3\n1 2 4\n");
    await assertUnreadable(whole, /cut short|expected a PLOT3D header/, { from: "plot3d" });
    const forced = await read(whole, { from: "plot3d", set: { dimension: 1 } });
    assert.deepEqual([...forced.nodes.xyz], [1, 0, 0, 2, 0, 0, 4, 0, 0]);
    const sos = "FORMAT\ntype: master_server plot3d\nplot3d_dimension: 1d\n" +
      "SERVERS\nnumber of servers: 1\nmachine id: a\ncasefile: whole.dat\n";
    assert.deepEqual((await read(folder.put("a.sos", sos))).nodes.xyz, forced.nodes.xyz);
  },
);

Deno.test("points inside a curved block are told from those in its hole and beyond it", () => {
  const { size, points } = block(
    [3, 25, 4],
    (i, j, k) => [(2 + i) * Math.cos(j / 4), (2 + i) * Math.sin(j / 4), k + 0.1 * i],
  );
  const grid = { size: size as [number, number, number], firstNode: 0 };
  const tried = [1, 2.3, 3.7, 4.5].flatMap((radius) =>
    [0.3, 1.7, 3.2, 4.4, 5.9, 6.15].flatMap((angle) =>
      [-1, 0.6, 2.7, 4].map((z) => ({
        x: radius * Math.cos(angle),
        y: radius * Math.sin(angle),
        z,
        isInside: radius > 2 && radius < 4 && angle < 6 && z > 0 && z < 3,
      }))
    )
  );
  assert.deepEqual(
    new Set(pointsInside(Float64Array.from(points.flat()), grid, tried)),
    new Set(tried.filter(({ isInside }) => isInside)),
  );
});
