import { convert, describe, read, write } from "../../mod.ts";
import { assert, assertNear } from "../support/assert.ts";
import { canonical } from "../support/canonical.ts";
import {
  columns,
  ENCODINGS,
  header,
  ints,
  numberedNodes,
  part,
  putCase,
  reals,
  rewritten,
  TETRA,
  tetraPart,
  valuesOf,
} from "../support/ensight.ts";
import { folderTest } from "../support/run.ts";

const GEOMETRY = [
  ...header(),
  ...tetraPart(1),
  "tria3",
  ints(2),
  ints(1, 2, 3, 1, 2, 4),
  ...part(2, "rod", "block uniform", ints(2, 1, 1), reals(5, 0, 0, 1, 1, 1)),
];

const NONE = NaN;

for (const encoding of ENCODINGS) {
  folderTest(
    `Gold in ${encoding}: each kind of variable, whole, undefined and partial`,
    async (folder) => {
      const ofTetra = (...values: number[]) => [
        "v",
        ...part(
          1,
          "tetra4",
          ...values.map((value) => reals(value)),
        ),
      ];
      folder.put("gamma.txt", "1.5\n");
      const mesh = await read(
        putCase(
          folder,
          `model: a.geo
      VARIABLE
      constant per case: Density .25
      constant per case file: Gamma gamma.txt
      scalar per node: p a.p
      vector per node: u a.u
      scalar per element T a.T
      tensor symm per element: stress a.s
      tensor asym per element: gradient a.g
      complex scalar per element: wave a.re a.im 2.5
      complex vector per element: field a.vre a.vim UNDEFINED`,
          {
            "a.geo": GEOMETRY,
            "a.p": [
              "p",
              ...part(2, "block partial", ints(1), ints(2), reals(6)),
              ...part(1, "coordinates undef", reals(-9), reals(1, -9, 3, 4)),
            ],
            "a.u": [
              "u",
              ...part(2, "block undef", reals(-1), reals(-1, 1), reals(7, -1), reals(7, 3)),
            ],
            "a.T": [
              "T",
              ...part(1, "tria3 partial", ints(1), ints(2), reals(30), "tetra4", reals(10)),
              ...part(2, "block", reals(40)),
            ],
            "a.s": ofTetra(11, 22, 33, 12, 13, 23),
            "a.g": ofTetra(11, 12, 13, 21, 22, 23, 31, 32, 33),
            "a.re": ofTetra(1),
            "a.im": ofTetra(2),
            "a.vre": ofTetra(1, 2, 3),
            "a.vim": ofTetra(4, 5, 6),
          },
          encoding,
        ),
        { onWarning() {} },
      );
      const first = async (name: string, count: number) =>
        (await valuesOf(mesh, name)).slice(0, count);
      assert.deepEqual([await first("Density", 9), await first("Gamma", 9)], [[0.25], [1.5]]);
      assert.deepEqual(await valuesOf(mesh, "p"), [1, NONE, 3, 4, NONE, 6]);
      assert.deepEqual((await valuesOf(mesh, "u")).slice(9), [
        NONE,
        NONE,
        NONE,
        NONE,
        NONE,
        NONE,
        1,
        -1,
        3,
      ]);
      assert.deepEqual(await valuesOf(mesh, "T"), [10, NONE, 30, 40]);
      assert.deepEqual(await first("stress", 7), [11, 22, 33, 12, 13, 23, NONE]);
      assert.deepEqual(await first("gradient", 9), [11, 12, 13, 21, 22, 23, 31, 32, 33]);
      assert.deepEqual([await first("wave", 2), await first("field", 6)], [[1, 2], [
        1,
        2,
        3,
        4,
        5,
        6,
      ]]);
      for (const form of ["undef", "partial"]) {
        const again = await rewritten(folder, mesh, {
          set: { undefined: form, encoding: "ascii" },
        });
        assert.deepEqual(await canonical(again), await canonical(mesh));
        assert.match(folder.text("b.case.p.scl"), new RegExp(`^coordinates ${form}$`, "m"));
        assert.deepEqual(
          again.fields.filter(({ kind }) => kind === "complex").map(({ frequency }) => frequency),
          [2.5, undefined],
        );
      }
    },
  );

  folderTest(
    `Gold in ${encoding}: materials are fractions of each cell, and become materials again`,
    async (folder) => {
      const mesh = await read(putCase(
        folder,
        `model: a.geo
      MATERIAL
      material set number: 1 Mix
      material id count: 2
      material id numbers: 4 8
      material id names: oil water
      material id per element: a.mati
      material mixed ids: a.mixi
      material mixed values: a.mixv`,
        {
          "a.geo": GEOMETRY,
          "a.mati": [
            "ids",
            ...part(1, "tetra4", ints(8), "tria3", ints(-5, -1)),
            ...part(2, "block", ints(0)),
          ],
          "a.mixi": ["mixed", ...part(1, "mixed ids", ints(8), ints(2, 4, 8, -3, 2, 8, 4, -1))],
          "a.mixv": ["mixed", ...part(1, "mixed values", ints(4), reals(0.75, 0.25, 0.125, 0.875))],
        },
        encoding,
      ));
      for (const one of [mesh, await rewritten(folder, mesh, { set: { encoding: "fortran" } })]) {
        const byType = async (name: string) => (await valuesOf(one, name)).toSorted();
        assert.deepEqual([await byType("oil"), await byType("water")], [[0, 0, 0.125, 0.25], [
          0,
          0.75,
          0.875,
          1,
        ]]);
      }
      assert.deepEqual(await valuesOf(mesh, "water"), [1, 0.75, 0.875, 0]);
      assert.match(
        folder.text("b.case"),
        /material id numbers: 4 8\nmaterial id names: oil water\n/,
      );
      assert.doesNotMatch(folder.text("b.case"), /VARIABLE/);
      const shared = await rewritten(folder, mesh, {}, "d.sos");
      assert.deepEqual((await valuesOf(shared, "oil")).toSorted(), [0, 0, 0.125, 0.25]);
      assert.match(folder.text("d.1.case"), /MATERIAL/);
      const { losses } = await write(
        { ...mesh, fields: mesh.fields.slice(1) },
        folder.path("c.case"),
      );
      assert.deepEqual(losses.map(({ code }) => code), ["extras.materials"]);
    },
  );

  folderTest(`Gold in ${encoding}: measured particles, whose number changes`, async (folder) => {
    const particles = (ids: number[], xyz: number[][]) => [
      "drops",
      "particle coordinates",
      ...numberedNodes(encoding, ids, xyz),
    ];
    const mesh = await read(putCase(
      folder,
      `model: a.geo
      measured: 1 a.mgeo*
      VARIABLE
      vector per measured node: 1 v a.v*
      TIME
      time set: 1
      number of steps: 2
      filename numbers: 3 7
      time values: 1 2`,
      {
        "a.geo": GEOMETRY,
        "a.mgeo3": particles([101], [[-1, 2, -3]]),
        "a.mgeo7": particles([101, 12345678], [[-2, 2, -3], [-4, -5, 6]]),
        "a.v3": ["v", reals(1, 2, 3)],
        "a.v7": ["v", reals(1, 2, 3, -4, -5, 6)],
      },
      encoding,
    ));
    for (
      const one of [
        mesh,
        await rewritten(folder, mesh, {
          set: { encoding: encoding === "ascii" ? "ascii" : "fortran" },
        }),
      ]
    ) {
      const { xyz, ids } = await one.particles!.load(1);
      assert.deepEqual([[...xyz], [...ids!]], [[-2, 2, -3, -4, -5, 6], [101, 12345678]]);
      assert.deepEqual(await valuesOf(one, "v", 1), [1, 2, 3, -4, -5, 6]);
      assert.equal((await describe(one)).particles, 1);
    }
  });
}

folderTest("a vendor's case opens, and what is not read is reported", async (folder) => {
  putCase(folder, "", {
    "my data/a.geo": [...header(), ...tetraPart()],
    "my data/p 01": ["p", ...part(1, "coordinates", reals(1, 2, 3, 4))],
  });
  const lines = [
    "\ufeff# made elsewhere",
    "TIME",
    "time set:\t1 Model",
    "number  of steps: 1",
    "filename start number: 1",
    "filename increment: 1",
    "time values:",
    " 5.0D-01",
    "FORMAT",
    "type:  ENSIGHT  Gold",
    "GEOMETRY",
    'model: "my data\\a.geo" # the mesh',
    "VARIABLES",
    'scalar per node: 1 "static pressure" "my data/p **"',
    "constant per part: area a.cpp",
    "SCRIPTS",
    'metadata: "a.xml"',
  ];
  const path = folder.put("A.ENCAS", lines.join("\r\n"));
  const mesh = await read(path);
  assert.deepEqual([await valuesOf(mesh, "static pressure"), mesh.fields[0].times], [[1, 2, 3, 4], [
    0.5,
  ]]);
  const { losses } = await convert(path, folder.path("b.case"));
  assert.deepEqual(losses.map(({ code }) => code), ["fields.renamed", "extras.unread"]);
  assert.match(losses[0].message, /"static pressure" to "static_pressure"/);
  assert.match(losses[1].message, /constant per part: area a.cpp", the SCRIPTS section/);
});

folderTest(
  "a value that looks like the undefined one, and half a vector, arrive",
  async (folder) => {
    const mesh = await read(
      putCase(folder, "model: a.geo", { "a.geo": [...header(), ...tetraPart()] }),
    );
    const field = (name: string, data: number[]) => ({
      name,
      on: "node",
      kind: data.length > 4 ? "vector" : "scalar",
      components: data.length / 4,
      times: [],
      load: () => Promise.resolve({ data: Float64Array.from(data) }),
    } as const);
    const [p, u] = [[Math.fround(-1e30), NONE, 1, 2], [
      NONE,
      1,
      2,
      NONE,
      NONE,
      NONE,
      3,
      4,
      5,
      6,
      7,
      8,
    ]];
    const again = await rewritten(folder, { ...mesh, fields: [field("p", p), field("u", u)] });
    assert.deepEqual([await valuesOf(again, "p"), await valuesOf(again, "u")], [p, u]);
  },
);

folderTest("a symmetric tensor lands in GMF's order", async (folder) => {
  const path = putCase(folder, "model: a.geo\nVARIABLE\ntensor symm per element: stress a.s", {
    "a.geo": [
      ...header(),
      ...part(
        1,
        "s",
        "coordinates",
        ints(4),
        ...columns(TETRA),
        "tetra4",
        ints(1),
        ints(1, 2, 3, 4),
      ),
    ],
    "a.s": ["s", ...part(1, "tetra4", reals(11, 22, 33, 12, 13, 23))],
  });
  await convert(path, folder.path("b.mesh"));
  assert.match(folder.text("b.sol"), /\b11 12 22 13 23 33\b/);
  assertNear((await describe(await read(folder.path("b.mesh")))).measure[3], 1 / 6);
});
