import { convert, describe, InputError, type Mesh, read, write } from "../../mod.ts";
import { assert, assertNear } from "../support/assert.ts";
import { boxMesh, cellsOf, MeshBuilder, mixedDuct, partSizes } from "../support/builder.ts";
import { canonical } from "../support/canonical.ts";
import { ductText, folderTest } from "../support/run.ts";

const HEAD = `        CONTROL INFO 2.4.6
** GAMBIT NEUTRAL FILE
/a title that is no comment
PROGRAM:                Gambit     VERSION:  2.4.6
 3 Mar 2004    10:00:00
     NUMNP     NELEM     NGRPS    NBSETS     NDFCD     NDFVL
         5         2         1         2         3         3
ENDOFSECTION
`;

const APPLICATION = `    APPLICATION DATA 2.4.6
               FIDAP     8.600
         2         1         1
         1         0
  2.500000000000e-01
k-epsilon
ENDOFSECTION
`;

/** Two tetrahedra on a common face. */
const BODY = `   NODAL COORDINATES 2.4.6
         1   0.00000000000e+00   0.00000000000e+00   0.00000000000e+00
         2   1.00000000000e+00   0.00000000000e+00   0.00000000000e+00
         3   0.00000000000e+00   1.00000000000e+00   0.00000000000e+00
         4   0.00000000000e+00   0.00000000000e+00   1.50000000000e+00
         5   0.00000000000e+00   0.00000000000e+00  -4.50000000000e+00
ENDOFSECTION
      ELEMENTS/CELLS 2.4.6
       1  6  4        1       2       3       4
       2  6  4        1       3       2       5
ENDOFSECTION
       ELEMENT GROUP 2.4.6
GROUP:          7 ELEMENTS:          2 MATERIAL:          4 NFLAGS:          2
                           steel
       3       1
       1       2
ENDOFSECTION
 BOUNDARY CONDITIONS 2.4.6
                            load       1       2       2      32       9
         1    6    3
  1.000000000000e+00  2.000000000000e+00
         2    6    3
  3.000000000000e+00  4.000000000000e+00
ENDOFSECTION
 BOUNDARY CONDITIONS 2.4.6
                          pinned       0       1       1      24
         5
 -7.000000000000e+00
ENDOFSECTION
`;

const CONNECTIVITY = `   FACE CONNECTIVITY 2.4.6
         1
         11 1        21
ENDOFSECTION
`;

const step = (number: number, time: string, value: string) =>
  `        TIMESTEPDATA 2.4.6
TIMESTEP:     ${number} TIME:   ${time} INCRMNT:   5.0000000e-01
KINETIC ENERGY          0    0    1
         2  ${value}
         4  2.000000000000e+00
VELOCITY                1    1    3
         2  1.000000000000e+00  2.000000000000e+00  ${value}
STRESS                  2    2    9
         7  1.000000000000e+00  2.000000000000e+00  3.000000000000e+00
  4.000000000000e+00  5.000000000000e+00  6.000000000000e+00  7.000000000000e+00
  8.000000000000e+00  9.000000000000e+00
ENDOFTIMESTEP
`;

const STEPS = step(1, "5.0000000e-01", "5.000000000000e+00") +
  step(2, "1.0000000e+00", "6.000000000000e+00");
const WHOLE = HEAD + APPLICATION + BODY + CONNECTIVITY + STEPS;
const readText = (text: string) => read(new File([text], "a.neu"), { onWarning: () => {} });
const codes = ({ losses }: { losses: readonly { code: string }[] }) =>
  losses.map(({ code }) => code);

Deno.test("every section of the specification is read", async () => {
  const mesh = await readText(WHOLE);
  const { cells, measure, times, extras, groups } = await describe(mesh);
  assert.deepEqual(cells, { tetra4: 2, triangle3: 2 });
  assertNear(measure[3], 1);
  assert.deepEqual(times, [0.5, 1]);
  assert.deepEqual(extras, ["application data", "face connectivity"]);
  assert.deepEqual(
    groups.map(({ name, tag, on, size, code }) => [name, tag, on, size, code?.value]),
    [
      ["steel", 7, "cell", 2, undefined],
      ["load", null, "cell", 2, 32],
      ["pinned", null, "node", 1, undefined],
    ],
  );
  const loaded = await Promise.all(mesh.fields.map(async (field) => {
    const { data, at } = await field.load(Math.max(0, field.times.length - 1));
    return [field.name, field.on, field.kind, [...data], at instanceof Int32Array ? [...at] : at];
  }));
  assert.deepEqual(loaded, [
    ["load_values", "cell", "plain", [1, 2, 3, 4], { start: 2, end: 4 }],
    ["pinned_values", "node", "scalar", [-7], { start: 4, end: 5 }],
    ["KINETIC ENERGY", "node", "scalar", [6, 2], [1, 3]],
    ["VELOCITY", "cell", "vector", [1, 2, 6], { start: 1, end: 2 }],
    ["STRESS", "group", "tensor", [1, 2, 3, 4, 5, 6, 7, 8, 9], { start: 7, end: 8 }],
  ]);
});

folderTest("every section is written back as it was", async (folder) => {
  const result = await convert(folder.put("a.neu", WHOLE), folder.path("b.neu"), { strict: true });
  assert.deepEqual(result.files, [folder.path("b.neu")]);
  assert.equal(
    folder.text("b.neu"),
    WHOLE.replace(/ {2}Gambit (.*)/, "meshpipe $1     MORE SECTIONS: 3"),
  );
});

folderTest("another format reports what only GAMBIT holds", async (folder) => {
  const { losses } = await convert(folder.put("a.neu", WHOLE), folder.path("b.ugrid"));
  const dropped = losses.find(({ code }) => code === "extras.dropped")?.message ?? "";
  for (
    const name of ["application data", "face connectivity", "material", "further boundary codes"]
  ) assert.ok(dropped.includes(name), name);
});

const VARIANTS: Record<string, (text: string) => string> = {
  "CRLF and a byte order mark": (text) => `\ufeff${text.replaceAll("\n", "\r\n")}`,
  "CR alone": (text) => text.replaceAll("\n", "\r"),
  "no last newline": (text) => text.trimEnd(),
  "blank lines and trailing blanks": (text) => text.replaceAll("\n", "  \n\n"),
  "tabs for columns": (text) => text.replace(/ {2,}/g, "\t"),
  "lower case": (text) =>
    text.replace(
      /ENDOF\w+|ELEMENT GROUP|GROUP:|NODAL COORDINATES|BOUNDARY CONDITIONS|NUMNP/g,
      (word) => word.toLowerCase(),
    ),
  "Fortran exponents": (text) => text.replace(/(\d)e\+00/g, "$1D+000"),
  "comment records": (text) =>
    text.replace(/^( +(?:2 |ELEMENT GROUP|load|steel).*)$/gm, "/ a remark 1 2 3\n$1"),
  "repeated ends and no blank before MATERIAL": (text) =>
    text.replaceAll("ENDOFSECTION\n", "ENDOFSECTION\nENDOFSECTION\n").replace(
      " MATERIAL:",
      "MATERIAL:",
    ),
  "face connectivity in free format": (text) =>
    text.replace("         11 1        21", "1 1 1 2 1"),
};

for (const [name, vary] of Object.entries(VARIANTS)) {
  Deno.test(`a file with ${name} reads the same`, async () => {
    assert.notEqual(vary(WHOLE), WHOLE);
    assert.deepEqual(
      await canonical(await readText(vary(WHOLE))),
      await canonical(await readText(WHOLE)),
    );
  });
}

Deno.test("names of sets may be edited, hold blanks and end in numbers", async () => {
  for (
    const [line, name] of [
      ["                        cfd_bc 1       1       2       2      32", "cfd_bc 1"],
      ["                             Cyl 0.5       1       2       2      32", "Cyl 0.5"],
      [" entrée d'air 1 2 2 32", "entrée d'air"],
      ["                             101       1       2       2", "101"],
    ]
  ) {
    const mesh = await readText((HEAD + BODY).replace(/ +load .*/, line));
    assert.equal(partSizes(mesh)[name], 2);
  }
});

Deno.test("a group may have no name, and no flag line", async () => {
  const mesh = await readText((HEAD + BODY).replace(/2\n +steel\n.*\n/, "0\n\n"));
  assert.equal(partSizes(mesh)["3:7"], 2);
});

folderTest(
  "numbers of eight digits that touch are told apart, and written apart",
  async (folder) => {
    const big = (id: string) => String(20_000_000 + Number(id));
    const text = (HEAD + BODY)
      .replace(/^ {9}(\d)(?= {3}0| {3}1\.|$| {4}6)/gm, (_, id) => `  ${big(id)}`)
      .replace(
        /^ {7}(\d) {2}6 {2}4 (.*)$/gm,
        (_, id, nodes) =>
          `${big(id)}  6  4 ${nodes.replace(/ +(\d)/g, (_: string, node: string) => big(node))}`,
      )
      .replace("       1       2\nEND", `${big("1")}${big("2")}\nEND`);
    assert.match(text, /^20000001 {2}6 {2}4 20000001200000022000000320000004$/m);
    const mesh = await read(folder.put("a.neu", text));
    const { cells, groups } = await canonical(mesh);
    const plain = await canonical(await readText(HEAD + BODY));
    assert.deepEqual([cells, groups], [plain.cells, plain.groups]);
    await write(mesh, folder.path("b.neu"), { strict: true });
    assert.match(
      folder.text("b.neu"),
      /^20000001 {2}6 {2}4 {2}20000001 20000002 20000003 20000004$/m,
    );
    // Each member of a group lies within eight columns that Gmsh takes for one number.
    assert.match(folder.text("b.neu"), /^ {8}20000001 {8}20000002$/m);
    assert.deepEqual(await canonical(await read(folder.path("b.neu"))), await canonical(mesh));
  },
);

const FAULTS: [string, string, string, number, RegExp][] = [
  [
    "a node that is not there",
    "       2       5\n",
    "       2       6\n",
    18,
    /node number from 1 to 5, found 6/,
  ],
  [
    "an unknown element",
    "       2  6  4",
    "       2  6  5",
    18,
    /no element of type 6 with 5 nodes/,
  ],
  [
    "a count past the file's size",
    "         5         2",
    " 900000000         2",
    10,
    /900,000,000, but only/,
  ],
  [
    "too few nodes announced",
    "         5         2",
    "         4         2",
    14,
    /expected ENDOFSECTION after the 4 nodes/,
  ],
  [
    "too few elements announced",
    "         5         2",
    "         5         1",
    18,
    /after the 1 element that NELEM/,
  ],
  [
    "too many elements announced",
    "         5         2",
    "         5         3",
    19,
    /element 3 of the 3.*"ENDOFSECTION"/,
  ],
  [
    "two nodes of one number",
    "         4   0.0",
    "         2   0.0",
    13,
    /two nodes have the number 2/,
  ],
  [
    "a group's member that is not there",
    "       1       2\nEND",
    "       1       9\nEND",
    24,
    /element number from 1 to 2, found 9/,
  ],
  [
    "a face that the element lacks",
    "         2    6    3",
    "         2    6    5",
    30,
    /face of element 2 from 1 to 4, found 5/,
  ],
  ["a decimal comma", "1.50000000000e+00", "1,50000000000e+00", 13, /decimal comma/],
];

for (const [name, good, bad, line, reason] of FAULTS) {
  Deno.test(`${name} is an error at its line`, async () => {
    await assert.rejects(readText((HEAD + BODY).replace(good, bad)), (error: InputError) => {
      assert.match(error.message, reason);
      assert.deepEqual(error.place, { line });
      return true;
    });
  });
}

Deno.test("a file cut within any section is an error, and one cut between them a warning", async () => {
  const text = HEAD + BODY;
  for (let length = HEAD.length; length < text.length - 1; length += 3) {
    const warnings: string[] = [];
    const failed = await read(new File([text.slice(0, length)], "a.neu"), {
      onWarning: (w) => warnings.push(w),
    }).then(() => false, (error) => error);
    assert.ok(
      failed instanceof InputError ? failed.place : !failed && warnings.length > 0,
      `cut at ${length}: ${failed}`,
    );
  }
});

folderTest("a mesh of tetrahedra is laid out as SeisSol computes it", async (folder) => {
  const box = boxMesh("tetra4", [2, 2, 1]);
  const ids = Int32Array.from({ length: 18 }, (_, i) => 1000 - 3 * i);
  const mesh: Mesh = {
    ...box,
    nodes: { ...box.nodes, ids },
    groups: box.groups.map((group) =>
      group.dimension === 2 ? { ...group, name: undefined, tag: group.tag! + 100 } : group
    ),
  };
  assert.deepEqual(codes(await write(mesh, folder.path("a.neu"))), ["ids.nodes"]);
  const lines = folder.text("a.neu").split("\n");
  assert.equal(lines[1], "** GAMBIT NEUTRAL FILE");
  assert.deepEqual(lines[6].trim().split(/ +/), ["18", "24", "1", "6", "3", "3"]);
  lines.slice(9, 27).forEach((line, i) =>
    assert.deepEqual([line.length, Number(line.slice(0, 10))], [70, i + 1])
  );
  lines.slice(29, 53).forEach((line, i) =>
    assert.deepEqual([line.length, Number(line.slice(0, 8))], [47, i + 1])
  );
  assert.deepEqual(lines.slice(57, 61).map((line) => line.length), [8, 80, 80, 32]);
  assert.match(lines[63], /^ +patch_101 {7}1 {7}4 {7}0 {7}6$/);

  await convert(folder.path("a.neu"), folder.path("a.ugrid"));
  assert.match(folder.text("a.mapbc"), /^101 +4000 +patch_101$/m);
});

folderTest(
  "a face between two cells keeps its side, and may be listed from both",
  async (folder) => {
    const text = (HEAD + BODY).replace(/ {4}6 {4}3/g, "    6    1");
    const mesh = await read(folder.put("a.neu", text));
    const [first, second] = cellsOf(mesh, 2).map(({ points: [a, b, c] }) =>
      (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])
    );
    assert.deepEqual([first, second], [-1, 1]);
    await write(mesh, folder.path("b.neu"), { strict: true });
    assert.match(folder.text("b.neu"), / 1 {4}6 {4}1\n.*\n +2 {4}6 {4}1\n/);
  },
);

folderTest("a face on no cell, rounding and blanks in names are losses", async (folder) => {
  const mesh = new MeshBuilder().cube("hexa8", [0, 0, 0], "the block").cell("triangle3", [
    [5, 0, 0],
    [6, 0, 0],
    [5, 1 / 3, 0],
  ], "stray").build();
  assert.deepEqual(codes(await write(mesh, folder.path("a.neu"))), [
    "cells.unattached",
    "groups.dropped",
    "groups.renamed",
    "precision.rounded",
  ]);
  await write(mesh, folder.path("b.neu"), {
    strict: true,
    set: { lower: "keep", names: "keep", digits: 17 },
  });
  assert.deepEqual(await canonical(await read(folder.path("b.neu"))), await canonical(mesh));
});

folderTest("moving nodes go to COORDINATE records and come back", async (folder) => {
  const duct = mixedDuct();
  const motion = {
    times: [0, 0.125, 1e-3 / 3 + 1],
    load: (at: number) => Promise.resolve(duct.nodes.xyz.map((value) => value * (1 + at))),
  };
  await write({ ...duct, motion }, folder.path("a.neu"), { strict: true });
  const back = await read(folder.path("a.neu"));
  assert.deepEqual([back.fields, back.motion?.times], [[], motion.times]);
  assert.deepEqual(await back.motion?.load(2), await motion.load(2));
});

folderTest("a file that is cut between two sets does not pass --strict", async (folder) => {
  folder.put("a.neu", ductText().slice(0, ductText().lastIndexOf(" BOUNDARY")));
  const { code, stderr } = await folder.cli(["convert", "a.neu", "b.ugrid", "--strict"]);
  assert.match(stderr, /announces 3 boundary sets but has 2[^]*extras.unread/);
  assert.equal(code, 3);
});

folderTest("the numbers of steps are no loss once no field is taken", async (folder) => {
  const step = "TIMESTEPDATA\nTIMESTEP: 40 TIME: 2.0 INCRMNT: 0.05\n" +
    `${"DENSITY".padEnd(20)}    2    0    1\n1 0.5\n2 0.7\nENDOFTIMESTEP\n`;
  const paths = [folder.put("a.neu", ductText() + step), folder.path("a.meshb")] as const;
  assert.deepEqual((await convert(...paths, { fields: [] })).losses, []);
  assert.deepEqual((await convert(...paths)).losses.map(({ code }) => code), ["extras.dropped"]);
});

folderTest("12 digits lose nothing of coordinates that were 32-bit floats", async (folder) => {
  const duct = mixedDuct();
  await write(
    { ...duct, nodes: { xyz: duct.nodes.xyz.map((value) => value / 7) } },
    folder.path("a.b4.ugrid"),
  );
  await convert(folder.path("a.b4.ugrid"), folder.path("b.neu"), { strict: true });
  const [floats, back] = [await read(folder.path("a.b4.ugrid")), await read(folder.path("b.neu"))];
  assert.deepEqual(back.nodes.xyz.map(Math.fround), floats.nodes.xyz);
});

folderTest(
  "long runs in columns read as they do in free format, with any line ending",
  async (folder) => {
    const builder = new MeshBuilder();
    for (let x = 0; x < 700; x++) {
      builder.cube(
        x < 100 ? "hexa8" : x < 650 ? "tetra4" : x % 2 ? "wedge6" : "hexa8",
        [x, 0, 0],
      );
    }
    await write(builder.build(), folder.path("a.neu"));
    const text = folder.text("a.neu");
    const nodesOf = async (variant: string) =>
      (await readText(variant)).blocks.map(({ nodes }) => nodes);
    const free = await nodesOf(text.replace(/ +/g, " "));
    assert.deepEqual([await nodesOf(text), await nodesOf(text.replaceAll("\n", "\r\n"))], [
      free,
      free,
    ]);
    const line = text.slice(0, text.indexOf("    3000  6  4")).split("\n").length;
    await assert.rejects(
      readText(text.replace(/(?<= 3000 {2}6 {2}4 ).{8}/, "   99999")),
      new RegExp(`line ${line}: .*found 99999`),
    );
  },
);
