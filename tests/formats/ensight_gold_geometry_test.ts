import { connect, describe, type FixedBlock, read, write } from "../../mod.ts";
import { assert, assertNear } from "../support/assert.ts";
import { cellsOf, partSizes, straightNodes } from "../support/builder.ts";
import { canonical } from "../support/canonical.ts";
import {
  columns,
  encode,
  ENCODINGS,
  header,
  ints,
  type Item,
  part,
  putCase,
  reals,
  rewritten,
  TETRA,
  tetraPart,
  valuesOf,
} from "../support/ensight.ts";
import { type Folder, folderTest } from "../support/run.ts";

const readGeometry = (
  folder: Folder,
  items: Item[],
  encoding = ENCODINGS[0] as typeof ENCODINGS[number],
) => read(putCase(folder, "model: a.geo", { "a.geo": items }, encoding));

const CUBE = [[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1], [1, 1, 1], [
  0,
  1,
  1,
]];
const PYRAMID = [...CUBE.slice(0, 4), [0, 0, 1]];
const WEDGE = [0, 1, 3, 4, 5, 7].map((k) => CUBE[k]);

/** Each element by its corners, and the edges that its further nodes halve. */
const ELEMENTS: [string, number[][], string][] = [
  ["point", [[0, 0, 0]], ""],
  ["bar2", CUBE.slice(0, 2), ""],
  ["tria3", TETRA.slice(0, 3), ""],
  ["tria6", TETRA.slice(0, 3), "01 12 20"],
  ["quad4", CUBE.slice(0, 4), ""],
  ["quad8", CUBE.slice(0, 4), "01 12 23 30"],
  ["tetra4", TETRA, ""],
  ["tetra10", TETRA, "01 12 20 03 13 23"],
  ["pyramid5", PYRAMID, ""],
  ["pyramid13", PYRAMID, "01 12 23 30 04 14 24 34"],
  ["penta6", WEDGE, ""],
  ["penta15", WEDGE, "01 12 20 34 45 53 03 14 25"],
  ["hexa8", CUBE, ""],
  ["hexa20", CUBE, "01 12 23 30 45 56 67 74 04 15 26 37"],
  ["bar3", [[0, 0, 0], [0.5, 0, 0], [1, 0, 0]], ""],
];

for (const encoding of ENCODINGS) {
  folderTest(
    `Gold in ${encoding}: every element and its ghost has its nodes in place`,
    async (folder) => {
      const parts = ELEMENTS.flatMap(([keyword, corners, edges], i) => {
        const middles = (edges.match(/\d\d/g) ?? []).map(([a, b]) =>
          corners[+a].map((value, axis) => (value + corners[+b][axis]) / 2)
        );
        const points = [...corners, ...middles];
        const element = [ints(1), ints(...points.map((_, k) => k + 1))];
        return part(
          i + 1,
          keyword,
          "coordinates",
          ints(points.length),
          ...columns(points),
          keyword,
          ...element,
          `g_${keyword}`,
          ...element,
        );
      });
      const mesh = await readGeometry(folder, [
        ...header(),
        "extents",
        reals(0, 9, 0, 9, 0, 9),
        ...parts,
      ], encoding);
      assert.equal(cellsOf(mesh).length, 30);
      for (const { type, points } of cellsOf(mesh)) {
        const straight = straightNodes(type as FixedBlock["type"], points);
        straight.flat().forEach((value, i) => assertNear(points.flat()[i], value, 1e-9, type));
      }
      const { inverted, measure, groups } = await describe(mesh);
      assert.equal(inverted, 0);
      assertNear(measure[3], 4 * (1 / 6 + 1 / 3 + 1 / 2 + 1));
      assert.deepEqual(groups.filter(({ name }) => name === "ghost").map(({ size }) => size), [
        8,
        4,
        2,
        1,
      ]);
      assert.deepEqual(await canonical(await rewritten(folder, mesh)), await canonical(mesh));
    },
  );

  folderTest(
    `Gold in ${encoding}: blocks of each shape, with blanking, ghosts, ranges and ids`,
    async (folder) => {
      const points = [0, 1].flatMap((k) =>
        [0, 1].flatMap((j) => [0, 1, 2].map((i) => [i + j / 2, j, k + 8]))
      );
      const mesh = await readGeometry(folder, [
        ...header("given"),
        ...part(
          1,
          "curved",
          "block iblanked",
          ints(3, 2, 2),
          ...columns(points),
          ints(0, 1, 2, 1, 1, 1, 1, 1, 1, 1, 1, -1),
        ),
        ...part(
          2,
          "graded",
          "block rectilinear with_ghost",
          ints(3, 2, 2),
          reals(0, 1, 3),
          reals(0, 2),
          reals(4, 5),
          "ghost_flags",
          ints(0, 1),
        ),
        ...part(
          3,
          "even",
          "block uniform range",
          ints(9, 9, 1),
          ints(4, 6, 2, 3, 1, 1),
          reals(0, 0, -1, 0.5, 0.25, 0),
        ),
        "node_ids",
        ints(11, 12, 13, 14, 15, 16),
        "element_ids",
        ints(70, 80),
        ...part(4, "nothing", "block", ints(0, 0, 0)),
      ], encoding);
      const { cells, measure, groups } = await describe(mesh);
      assert.deepEqual(cells, { hexa8: 4, quad4: 2 });
      assert.deepEqual(measure, { 3: 8, 2: 0.25 });
      assert.deepEqual(groups.map(({ name, size }) => `${name} ${size}`), [
        "curved 2",
        "graded 2",
        "even 2",
        "nothing 0",
        "ghost 1",
        "blanked 1",
      ]);
      assert.deepEqual([...mesh.nodes.ids!.slice(-6)], [11, 12, 13, 14, 15, 16]);
      assert.deepEqual([...mesh.blocks[2].ids!], [70, 80]);

      const again = await rewritten(folder, mesh, { set: { encoding: "ascii" } });
      assert.deepEqual(await canonical(again), await canonical(mesh));
      assert.deepEqual((again.blocks[0] as FixedBlock).grid, (mesh.blocks[0] as FixedBlock).grid);
      assert.deepEqual(folder.text("b.case.geo").match(/^block.*/gm), [
        "block iblanked",
        "block rectilinear with_ghost",
        "block uniform range",
      ]);
      const { losses } = await write(mesh, folder.path("b.neu"));
      assert.equal(losses.find(({ code }) => code === "cells.blanked")?.count, 2);
      assert.match(losses.find(({ code }) => code === "extras.dropped")!.message, /iblank values/);
    },
  );

  folderTest(
    `Gold in ${encoding}: polygons, and polyhedra whose faces point any way`,
    async (folder) => {
      const outward = [[1, 3, 2], [1, 2, 4], [1, 4, 3], [2, 3, 4]];
      const faces = [
        ...outward,
        ...outward.map((face) => face.toReversed()),
        ...outward.map((face, i) => i % 2 ? face : face.toReversed()),
      ];
      const mesh = await readGeometry(folder, [
        ...header("off", "given"),
        ...tetraPart(1).slice(0, -3),
        "nsided",
        ints(1),
        ints(9),
        ints(3),
        ints(1, 2, 3),
        "nfaced",
        ints(3),
        ints(5, 6, 7),
        ints(4, 4, 4),
        ints(...faces.map(() => 3)),
        ints(...faces.flat()),
      ], encoding);
      const { cells, measure, inverted } = await describe(mesh);
      assert.deepEqual([cells, inverted, measure[2]], [{ polygon: 1, polyhedron: 3 }, 0, 0.5]);
      assert.equal(new Set((await canonical(mesh)).cells).size, 2);
      assertNear(measure[3], 0.5);
    },
  );
}

folderTest("Gold keeps given ids and passes over ignored ones", async (folder) => {
  for (const mode of ["off", "assign", "given", "ignore"]) {
    const listed = (...ids: number[]) => /given|ignore/.test(mode) ? [ints(...ids)] : [];
    const items = part(
      1,
      "solid",
      "coordinates",
      ints(4),
      ...listed(0, 9, 5, 7),
      ...columns(TETRA),
      "tetra4",
      ints(1),
      ...listed(42),
      ints(1, 2, 3, 4),
    );
    const mesh = await readGeometry(folder, [...header(mode), ...items], "c-big");
    const ids = [mesh.nodes.ids, mesh.blocks[0].ids].map((list) => list && [...list]);
    assert.deepEqual(ids, mode === "given" ? [[0, 9, 5, 7], [42]] : [undefined, undefined]);
    assertNear((await describe(mesh)).measure[3], 1 / 6);
  }
});

folderTest("Gold in ASCII may declare ids and have none, and have blank lines", async (folder) => {
  const mesh = await readGeometry(folder, [
    "",
    ...header("given"),
    "",
    "Part",
    "1",
    "",
    ...tetraPart().slice(2),
  ]);
  assertNear((await describe(mesh)).measure[3], 1 / 6);
  assert.deepEqual(partSizes(mesh), { solid: 1 });
});

folderTest(
  "Gold parts may be empty, unnamed, only nodes, or have their elements first",
  async (folder) => {
    const mesh = await readGeometry(folder, [
      ...header(),
      ...part(3, "three lines"),
      ...part(9, "no nodes", "coordinates", ints(0)),
      ...part(
        2,
        "",
        "tetra4",
        ints(1),
        ints(1, 2, 3, 4),
        "coordinates",
        ints(4),
        ...columns(TETRA),
      ),
      ...part(5, "probes", "coordinates", ints(1), ...columns([[0, 0, 1]])),
    ]);
    const summary = async (one: typeof mesh) =>
      (await describe(one)).groups.map(({ tag, on, size }) => `${tag} ${on} ${size}`);
    assert.deepEqual(await summary(mesh), ["3 cell 0", "9 cell 0", "2 cell 1", "5 node 1"]);
    assert.deepEqual(await summary(await rewritten(folder, mesh)), await summary(mesh));
    assert.deepEqual(connect(mesh).groups[3].members, { start: 3, end: 4 });
  },
);

folderTest("a left-handed block has positive cells", async (folder) => {
  const mesh = await readGeometry(folder, [
    ...header(),
    ...part(1, "b", "block uniform", ints(3, 2, 2), reals(0, 0, 0, -1, 1, 1)),
  ]);
  assert.equal((await describe(mesh)).inverted, 0);
});

folderTest("a Gold geometry file is read without its case", async (folder) => {
  const mesh = await read(
    folder.put("lone.geo", encode([...header(), ...tetraPart()], "fortran-big", true)),
  );
  assert.deepEqual(partSizes(mesh), { solid: 1 });
});

for (const encoding of ["ascii", "c-little"] as const) {
  folderTest(`chosen parts load without the others, in ${encoding}`, async (folder) => {
    const broken = part(
      2,
      "broken",
      "coordinates",
      ints(1),
      ...columns([[0, 0, 0]]),
      "nsided",
      ints(1),
      ints(3),
      ints(7, 8, 9),
    );
    const path = putCase(folder, "model: a.geo\nVARIABLE\nscalar per node: p a.p", {
      "a.geo": [
        ...header(),
        ...tetraPart(1, "left, low"),
        ...broken,
        ...part(3, "grid", "block uniform", ints(2, 1, 1), reals(0, 0, 0, 1, 1, 1)),
        ...tetraPart(7, "right", 2),
      ],
      "a.p": [
        "p",
        ...part(1, "coordinates", reals(1, 2, 3, 4)),
        ...part(2, "coordinates", reals(0)),
        ...part(3, "block", reals(0, 0)),
        ...part(7, "coordinates", reals(5, 6, 7, 8)),
      ],
    }, encoding);
    const chosen = (parts: string) => read(path, { set: { parts } });
    assert.deepEqual(await valuesOf(await chosen("right"), "p"), [5, 6, 7, 8]);
    assert.deepEqual(partSizes(await chosen("left, low")), { "left, low": 1 });
    assert.deepEqual(partSizes(await chosen("l*,7")), { "left, low": 1, right: 1 });
    await assert.rejects(chosen("rigt"), /no part is named "rigt"; did you mean "right"/);
    await assert.rejects(
      read(path),
      /a\.geo, (line 27|byte \d+): expected a node number from 1 to 1, found 7/,
    );
  });
}

folderTest("a case's matchfile and boundary file are read and written", async (folder) => {
  folder.put("a.match", "translate\n2 0 0\nblocks 1 1 i\n");
  folder.put("a.bnd", "ENSBND 1.00\nfloor\nBOUNDARIES\n1 1 1 $ 1 $ 1 1\n");
  const mesh = await read(putCase(folder, "model: a.geo\nmatch: a.match\nboundary: a.bnd", {
    "a.geo": [
      ...header(),
      ...part(1, "box", "block uniform", ints(3, 2, 2), reals(0, 0, 0, 1, 1, 1)),
    ],
  }));
  assert.deepEqual(partSizes(mesh), { box: 2, floor: 2 });
  assert.equal(mesh.links[0].nodes.length, 4);
  for (const boundaries of ["parts", "file"]) {
    const [again, expected] = [
      await canonical(connect(await rewritten(folder, mesh, { set: { boundaries } }))),
      await canonical(mesh),
    ];
    assert.deepEqual([again.cells, again.links], [expected.cells, expected.links]);
    assert.deepEqual(again.groups.map(({ name }) => name), ["floor", "box"]);
    assert.equal(folder.text("b.case").includes("boundary:"), boundaries === "file");
  }
});
