import {
  connect,
  describe,
  type FixedBlock,
  nodeCount,
  read,
  steadyField,
  write,
} from "../../mod.ts";
import { assert, assertNear } from "../support/assert.ts";
import { partSizes } from "../support/builder.ts";
import { canonical } from "../support/canonical.ts";
import {
  type Encoding,
  ENCODINGS,
  header,
  inSteps,
  ints,
  type Item,
  numberedNodes,
  putCase,
  reals,
  rewritten,
  TETRA,
  valuesOf,
} from "../support/ensight.ts";
import { folderTest } from "../support/run.ts";

const SIX = { to: "ensight6" };

/** In ASCII an element's id starts its line; in binary all ids come first. */
function elements(encoding: Encoding, keyword: string, ...rows: number[][]): Item[] {
  const lists = encoding === "ascii"
    ? rows
    : [rows.map((row) => row[0]), rows.flatMap((row) => row.slice(1))];
  return [keyword, ints(rows.length), ...lists.map((list) => ints(...list))];
}

const BLOCK = [
  "part 3",
  "sheet",
  "block iblanked",
  ints(3, 2, 1),
  reals(0, -1, -2, 0, -1, -2, 0, 0, 0, 1, 1, 1, 0, 0, 0, 0, 0, 0),
  ints(1, 1, 1, 1, 1, 0),
];

for (const encoding of ENCODINGS) {
  folderTest(
    `EnSight6 in ${encoding}: nodes by id, two parts and a block, with variables`,
    async (folder) => {
      const path = putCase(
        folder,
        `model: a.geo
      VARIABLE
      constant per case: mach .5
      vector per node: u a.u
      tensor symm per element: stress a.s
      vector per element: flux a.f
      complex scalar per node: wave a.re a.im 4.`,
        {
          "a.geo": [
            ...header("given"),
            "coordinates",
            ...numberedNodes(encoding, [50, 7, 31, 12], TETRA.map(([x, y, z]) => [x, y, -z])),
            "part 1",
            "body",
            ...elements(encoding, "tetra4", [9, 50, 31, 7, 12]),
            ...elements(encoding, "tria3", [4, 50, 7, 31], [5, 50, 7, 12]),
            "part 2",
            "wire",
            ...elements(encoding, "bar2", [2, 7, 12]),
            ...BLOCK,
          ],
          "a.u": [
            "u",
            reals(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12),
            "part 3",
            "block",
            reals(...[1, 2, 3].flatMap((c) => Array(6).fill(20 + c))),
          ],
          "a.s": ["s", "part 1", "tetra4", reals(11, 22, 33, 12, 13, 23)],
          "a.f": [
            "f",
            "part 1",
            "tria3",
            reals(1, 2, 3, 4, 5, 6),
            "part 3",
            "block",
            reals(1, 4, 2, 5, 3, 6),
          ],
          "a.re": ["re", reals(1, 2, 3, 4)],
          "a.im": ["im", reals(5, 6, 7, 8)],
        },
        encoding,
        "ensight",
      );
      // The stresses end within their part, which gets a warning.
      const mesh = await read(path, { onWarning() {} });
      const { measure, inverted } = await describe(mesh);
      assert.deepEqual([partSizes(mesh), inverted, measure[2]], [
        { body: 3, wire: 1, sheet: 2 },
        0,
        3,
      ]);
      assertNear(measure[3], 1 / 6);
      assert.deepEqual([...mesh.nodes.ids!.slice(0, 4), ...mesh.blocks[1].ids!], [
        50,
        7,
        31,
        12,
        4,
        5,
      ]);
      assert.deepEqual((await valuesOf(mesh, "u")).slice(9, 15), [10, 11, 12, 21, 22, 23]);
      assert.deepEqual((await valuesOf(mesh, "stress")).slice(0, 6), [11, 22, 33, 12, 13, 23]);
      assert.deepEqual((await valuesOf(mesh, "flux")).filter(Boolean), [
        1,
        2,
        3,
        4,
        5,
        6,
        1,
        2,
        3,
        4,
        5,
        6,
      ]);
      assert.deepEqual((await valuesOf(mesh, "wave")).slice(0, 4), [1, 5, 2, 6]);
      assert.equal(nodeCount(connect(mesh)), 8);
      const wire = await read(path, { set: { parts: "wire" } });
      assert.deepEqual(await valuesOf(wire, "u"), [4, 5, 6, 10, 11, 12]);
    },
  );
}

folderTest("EnSight6 writes a block as a block, with its blanking and values", async (folder) => {
  const mesh = await read(
    putCase(
      folder,
      "model: a.geo\nVARIABLE\nvector per element: f a.f\nscalar per node: p a.p",
      {
        "a.geo": [
          ...header(),
          "coordinates",
          ints(2),
          reals(5, 5, 5, 6, 5, 5),
          "part 1",
          "wire",
          "bar2",
          ints(1),
          ints(1, 2),
          "part 2",
          "idle",
          ...BLOCK,
        ],
        "a.f": ["f", "part 3", "block", reals(1, 4, 2, 5, 3, 6)],
        "a.p": ["p", reals(8, 9), "part 3", "block", reals(1, 2, 3, 4, 5, 6)],
      },
      "c-big",
      "ensight",
    ),
  );
  for (const encoding of ["ascii", "binary", "fortran"]) {
    const again = await rewritten(folder, mesh, { ...SIX, set: { encoding } });
    assert.deepEqual(await canonical(again), await canonical(mesh));
    assert.deepEqual((again.blocks[1] as FixedBlock).grid, (mesh.blocks[1] as FixedBlock).grid);
  }
});

const tetra = (height: number, ...parts: string[]) => [
  ...header(),
  "coordinates",
  ints(4),
  reals(...TETRA.flat().map((value) => value * height)),
  ...parts.flatMap((name, i) => [`part ${i + 1}`, name, "tetra4", ints(1), ints(1, 2, 3, 4)]),
];

folderTest(
  "an element that two parts list is one cell, and values that differ are told",
  async (folder) => {
    const warnings: string[] = [];
    const mesh = await read(
      putCase(
        folder,
        "model: a.geo\nVARIABLE\nscalar per element: T a.T",
        {
          "a.geo": tetra(1, "all", "fluid"),
          "a.T": ["T", "part 1", "tetra4", reals(1), "part 2", "tetra4", reals(2)],
        },
        "ascii",
        "ensight",
      ),
      { onWarning: (message) => warnings.push(message) },
    );
    assert.deepEqual([(await describe(mesh)).cells, partSizes(mesh)], [{ tetra4: 1 }, {
      all: 1,
      fluid: 1,
    }]);
    assert.equal(warnings.length, 1);
    assert.match(warnings[0], /1 value of "T" differed/);
  },
);

folderTest(
  "EnSight6 has file sets, changing geometry and particles as Gold does",
  async (folder) => {
    const drops = (
      x: number,
    ) => ["drops", "particle coordinates", ...numberedNodes("fortran-big", [3], [[x, 0, 0]])];
    const mesh = await read(putCase(
      folder,
      `model: 1 1 a.geo
    measured: 1 1 a.mgeo
    VARIABLE
    scalar per measured node: 1 1 size a.d
    TIME
    time set: 1
    number of steps: 2
    time values: .25 .5
    FILE
    file set: 1
    number of steps: 2`,
      {
        "a.geo": inSteps(tetra(1, "a"), tetra(2, "b")),
        "a.mgeo": inSteps(drops(4), drops(5)),
        "a.d": inSteps(["d", reals(6)], ["d", reals(7)]),
      },
      "fortran-big",
      "ensight",
    ));
    const last = await (await rewritten(folder, mesh, SIX)).frames!.load(1);
    assertNear((await describe(last)).measure[3], 8 / 6);
    assert.deepEqual([
      partSizes(last),
      (await last.particles!.load(0)).xyz[0],
      await valuesOf(last, "size"),
    ], [{ b: 1 }, 5, [7]]);
  },
);

folderTest("EnSight6 locates an unknown id and a repeated one", async (folder) => {
  const geometry = (ids: number[]) => ({
    "a.geo": [
      ...header("given", "off"),
      "coordinates",
      ...numberedNodes("ascii", ids, TETRA),
      "part 1",
      "a",
      "bar2",
      ints(1),
      ints(1, 9),
    ],
  });
  putCase(folder, "model: a.geo", geometry([1, 2, 3, 4]), "ascii", "ensight");
  await folder.assertRefused(
    ["convert", "a.case", "b.case"],
    /a\.geo, line 15: no node has the id 9/,
  );
  await assert.rejects(
    read(putCase(folder, "model: a.geo", geometry([1, 9, 9, 4]), "ascii", "ensight")),
    /line 5: two of these nodes have the id 9/,
  );
});

folderTest(
  "binary elements may name positions, as VTK takes them; so ids are kept on request",
  async (folder) => {
    const nodes = numberedNodes("c-little", [40, 30, 20, 10], TETRA);
    const items = [
      ...header("given", "off"),
      "coordinates",
      ...nodes,
      "part 7",
      "a",
      "tetra4",
      ints(1),
      ints(1, 2, 3, 4),
    ];
    const mesh = await read(
      putCase(
        folder,
        "model: a.geo\nVARIABLE\nscalar per element: T a.T",
        { "a.geo": items, "a.T": ["T", "part 7", "tetra4", reals(1)] },
        "c-little",
        "ensight",
      ),
    );
    assert.deepEqual([...mesh.blocks[0].nodes], [0, 1, 2, 3]);
    const { losses, notes } = await write(mesh, folder.path("b.case"), SIX);
    assert.deepEqual(losses.map(({ code }) => code), ["ids.nodes"]);
    assert.match(notes[0].message, /a = 1 \(was 7\)/);
    assert.deepEqual(
      (await rewritten(folder, mesh, { ...SIX, set: { ids: true } })).nodes.ids,
      mesh.nodes.ids,
    );
  },
);

folderTest(
  "EnSight6 in ASCII keeps an undefined value apart from a negative one",
  async (folder) => {
    const mesh = await read(
      putCase(folder, "model: a.geo", { "a.geo": tetra(1, "a") }, "ascii", "ensight"),
    );
    const data = Float64Array.of(NaN, -1, -Infinity, -2);
    const fields = [steadyField({ name: "p", on: "node" }, { data })];
    const again = await rewritten(folder, { ...mesh, fields }, {
      ...SIX,
      set: { encoding: "ascii" },
    });
    assert.deepEqual(await valuesOf(again, "p"), [...data]);
  },
);
