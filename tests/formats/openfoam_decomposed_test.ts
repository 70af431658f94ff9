// Decomposed cases, regions and clouds, on a row of cubes whose files are written here.
import { convert, describe, type Mesh, read, type ReadOptions } from "../../mod.ts";
import { allTimes } from "../../lib/mesh/fields.ts";
import { assert, assertNear } from "../support/assert.ts";
import { partSizes } from "../support/builder.ts";
import { type Folder, folderTest } from "../support/run.ts";

type Files = Record<string, string>;

const file = (className: string, body: string) =>
  `FoamFile { format ascii; class ${className}; }\n${body}\n`;
const list = (items: readonly unknown[]) => `${items.length}(${items.join(" ")})`;
const range = (count: number) => Array.from({ length: count }, (_, i) => i);

function points(first: number, count: number, height = 1) {
  const corners = (
    x: number,
  ) => [`(${x} 0 0)`, `(${x} 1 0)`, `(${x} 1 ${height})`, `(${x} 0 ${height})`];
  return file("vectorField", list(range(count + 1).flatMap((i) => corners(first + i))));
}

/** Cubes along x. An end is a patch of the whole, or else adjoins the processor with that number. */
function row(first: number, count: number, before?: number, after?: number): Files {
  const across = (i: number) => `4(${4 * i} ${4 * i + 1} ${4 * i + 2} ${4 * i + 3})`;
  const sides = range(4 * count).map((face) => {
    const next = face - face % 4 + (face + 1) % 4;
    return [`4(${face} ${next} ${next + 4} ${face + 4})`, face >> 2] as const;
  });
  const [start, end] = [[["4(0 3 2 1)", 0]], [[across(count), count - 1]]] as const;
  const seam = (other?: number) => `processor; neighbProcNo ${other}`;
  const patches = [
    ["inlet", "patch", before === undefined ? start : []],
    ["outlet", "patch", after === undefined ? end : []],
    ["wall", "wall", sides],
    ...before === undefined ? [] : [["back", seam(before), start] as const],
    ...after === undefined ? [] : [["on", seam(after), end] as const],
  ] as const;
  const faces = range(count - 1).map((i): readonly [string, number] => [across(i + 1), i]);
  const boundary = patches.map(([name, type, own]) =>
    `${name} { type ${type}; nFaces ${own.length}; startFace ${faces.push(...own) - own.length}; }`
  );
  return {
    "constant/polyMesh/points": points(first, count),
    "constant/polyMesh/faces": file("faceList", list(faces.map(([nodes]) => nodes))),
    "constant/polyMesh/owner": file("labelList", list(faces.map(([, cell]) => cell))),
    "constant/polyMesh/neighbour": file("labelList", list(range(count).slice(1))),
    "constant/polyMesh/boundary": file("polyBoundaryMesh", list(boundary)),
  };
}

function scalars(values: readonly number[], wall = "type zeroGradient;") {
  return file(
    "volScalarField",
    `internalField nonuniform List<scalar> ${list(values)};
    boundaryField { ".*let" { type zeroGradient; } wall { ${wall} } }`,
  );
}

/** Three processors with 2, 1 and 2 cubes. At time t, the cube at x has p = 10 t + x. */
function shares(): Files[] {
  return [row(0, 2, undefined, 1), row(2, 1, 0, 2), row(3, 2, 1)].map((mesh, i) => {
    const cubes = [[0, 1], [2], [3, 4]][i];
    const wall = `type fixedValue; value uniform ${i};`;
    const steps = [1, 2].map((
      time,
    ) => [`${time}/p`, scalars(cubes.map((x) => 10 * time + x), wall)]);
    return { ...mesh, ...Object.fromEntries(steps) };
  });
}

function put(folder: Folder, files: Files, prefix = "") {
  for (const [path, text] of Object.entries(files)) folder.put(prefix + path, text);
}

function putShares(folder: Folder, all: readonly (Files | undefined)[] = shares()) {
  all.forEach((files, i) => put(folder, files ?? {}, `processor${i}/`));
}

/** Only the first block has a header. `label` is what newer versions put before a block. */
function putCollated(folder: Folder, name: string, all: Files[], label = "") {
  for (const path of Object.keys(all[0])) {
    const blocks = all.map((files, i) => {
      const text = i === 0 ? files[path] : files[path].replace(/.*\n/, "");
      return `// processor${i}\n${label && `processor${i} ${label} `}${text.length}\n(${text})${
        label && ";"
      }`;
    });
    folder.put(`${name}/${path}`, file("decomposedBlockData", blocks.join("\n")));
  }
}

const results = (path: string, options: ReadOptions = {}) =>
  read(path, { fields: ["*"], onWarning() {}, ...options });

async function valuesOf({ fields }: Mesh, name: string, step = 0) {
  return [...(await fields.find((field) => field.name === name)!.load(step)).data];
}

async function assertWholeRow(mesh: Mesh) {
  const { nodes, cells, measure } = await describe(mesh);
  assert.deepEqual([nodes, cells], [24, { hexa8: 5, quad4: 22 }]);
  assertNear(measure[3]!, 5);
  assert.deepEqual(partSizes(mesh), { inlet: 1, outlet: 1, wall: 20 });
  const wall = [0, 0, 1, 2, 2].flatMap((value) => Array(4).fill(value));
  assert.deepEqual(await valuesOf(mesh, "p", 1), [20, 21, 22, 23, 24, 20, 24, ...wall]);
}

folderTest("processors are joined through their patches", async (folder) => {
  putShares(folder);
  await assertWholeRow(await results(folder.root));
  const { notes, losses } = await convert(folder.root, folder.path("a.vtu"));
  assert.deepEqual(losses, []);
  assert.match(
    notes.map(({ message }) => message).join("\n"),
    /joined 3 processors[^]*no \*ProcAddr/,
  );
});

folderTest("collated files are read, in one folder or several", async (folder) => {
  putCollated(folder, "a/processors3", shares());
  putCollated(folder, "b/processors3_0-1", shares().slice(0, 2), "List<char>");
  putCollated(folder, "b/processors3_2-2", shares().slice(2), "List<char>");
  for (const name of ["a", "b"]) await assertWholeRow(await results(folder.path(name)));

  const whole = folder.text("a/processors3/2/p");
  for (let size = whole.indexOf("//"); size < whole.length - 1; size += 19) {
    folder.put("a/processors3/2/p", whole.slice(0, size));
    await assert.rejects(
      valuesOf(await results(folder.path("a")), "p", 1),
      /processors3\/2\/p, byte \d+: /,
    );
  }
  Deno.removeSync(folder.path("b/processors3_2-2"), { recursive: true });
  await assert.rejects(read(folder.path("b")), /lacks processor 2, of the 3 processors/);
});

folderTest("addressing gives the original numbers, unless it is stale", async (folder) => {
  // The whole mesh was numbered from the far end, so its internal face points back.
  const [near, far] = [row(0, 1, undefined, 1), row(1, 1, 0)];
  const addressing = (point: number[], face: number[], cell: number[]): Files =>
    Object.fromEntries(
      Object.entries({ point, face, cell }).map(([noun, labels]) => [
        `constant/polyMesh/${noun}ProcAddressing`,
        file("labelList", list(labels)),
      ]),
    );
  const flux = (value: number) =>
    file(
      "surfaceScalarField",
      `internalField nonuniform 0(); boundaryField { ".*" { type calculated; value uniform ${value}; } }`,
    );
  const zone = (flip: number) =>
    file("regIOobject", `1(cut { faceLabels 1(5); flipMap 1(${flip}); })`);
  putShares(folder, [
    {
      ...near,
      ...addressing([8, 9, 10, 11, 4, 5, 6, 7], [2, 8, 9, 10, 11, -1], [1]),
      "1/p": scalars([7]),
      "1/phi": flux(3),
      "constant/polyMesh/faceZones": zone(0),
    },
    {
      ...far,
      ...addressing([4, 5, 6, 7, 0, 1, 2, 3], [3, 4, 5, 6, 7, 1], [0]),
      "1/p": scalars([8]),
      "1/phi": flux(-3),
      "constant/polyMesh/faceZones": zone(1),
    },
  ]);
  const mesh = await results(folder.root);
  assert.deepEqual([mesh.nodes.xyz[0], (await describe(mesh)).inverted], [2, 0]);
  assert.deepEqual((await valuesOf(mesh, "p")).slice(0, 2), [8, 7]);
  // The zone points along x, as the flux does.
  assert.equal((await valuesOf(mesh, "phi")).at(-1), 3);

  put(folder, addressing([1, 2], [1], [0]), "processor1/");
  assert.deepEqual((await valuesOf(await results(folder.root), "p")).slice(0, 2), [7, 8]);
});

folderTest("points that move and cells that change are joined at each time", async (folder) => {
  const moved = shares().map((files, i) => ({
    ...files,
    "2/polyMesh/points": points([0, 2, 3][i], i === 1 ? 1 : 2, 3),
  }));
  putShares(folder, moved);
  assertNear((await describe(await results(folder.root, { step: 1 }))).measure[3]!, 15);

  [row(0, 1, undefined, 1), row(1, 1, 0, 2), row(2, 1, 1)].forEach((files, i) => {
    for (const [path, text] of Object.entries(files)) {
      folder.put(`processor${i}/3/${path.slice(9)}`, text);
    }
    folder.put(`processor${i}/3/p`, scalars([30 + i]));
  });
  const { frames } = await results(folder.root);
  for (
    const [step, expected] of [[2, [30, 31, 32]], [0, [10, 11, 12, 13, 14]], [2, [
      30,
      31,
      32,
    ]]] as const
  ) {
    const frame = await frames!.load(step);
    assert.equal(frame.blocks[0].count, expected.length);
    assert.deepEqual((await valuesOf(frame, "p")).slice(0, expected.length), expected);
  }
});

folderTest("what a processor lacks or has wrong is a located error", async (folder) => {
  const [a, b, c] = shares();
  const { "2/p": _, ...unfinished } = c;
  const cases: [(Files | undefined)[], RegExp][] = [
    [[a, undefined, c], /lacks the folder processor1, of the 3 processors/],
    [[undefined, b, c], /lacks the folder processor0/],
    [[a, b], /lacks the folder processor2, which the patch "on" of processor 1 adjoins/],
    [
      [a, b, unfinished],
      /processor2: processor 2 lacks the file 2\/p, so the time seems half written/,
    ],
    [
      [a, { ...b, "2/p": scalars([1, 2]) }, c],
      /processor1\/2\/p, line 2: .* 2 values, but .* 1 cell/,
    ],
    [
      [a, b, { ...c, ...row(3, 2) }],
      /processor1\/constant\/polyMesh\/boundary: .* processor 2 has none/,
    ],
    [
      [a, b, { ...c, ...row(4, 2, 1) }],
      /processor1\/.*faces: face 0 of the patch "on" is not where/,
    ],
  ];
  for (const [i, [all, message]] of cases.entries()) {
    all.forEach((files, k) => put(folder, files ?? {}, `${i}/processor${k}/`));
    await assert.rejects(
      convert(folder.path(`${i}`), folder.path("out/a.pvd"), { fields: ["p"], onWarning() {} }),
      message,
    );
  }
  assert.ok(!folder.list().includes("out"));
  assert.equal((await valuesOf(await results(folder.path("3"), { step: 0 }), "p"))[4], 14);
});

folderTest(
  "the case's own folders are read, unless the processors have more results",
  async (folder) => {
    putShares(folder);
    put(folder, { ...row(0, 1), "0/p": scalars([5]) });
    const cellsRead = async (options: ReadOptions) =>
      (await read(folder.root, options)).blocks[0].count;
    assert.equal(await cellsRead({}), 1);
    assert.equal(await cellsRead({ set: { case: "decomposed" } }), 5);
    assert.equal(await cellsRead({ fields: ["p"] }), 5);
    assert.equal(await cellsRead({ fields: ["p"], set: { case: "reconstructed" } }), 1);
    assert.equal(await cellsRead({ time: 0 }), 1);
    folder.put("2/p", scalars([6]));
    assert.equal(await cellsRead({ fields: ["p"] }), 1);
    assert.equal(await cellsRead({ time: 1 }), 5);
    const { notes, losses } = await convert(folder.root, folder.path("a.vtu"));
    assert.deepEqual([losses, notes[0].code], [[], "format.decomposed"]);
  },
);

function inRegion(region: string, files: Files): Files {
  return Object.fromEntries(
    Object.entries(files).map(([path, text]) => [path.replace("/", `/${region}/`), text]),
  );
}

folderTest("regions are parts of one mesh, or are chosen by name", async (folder) => {
  put(folder, inRegion("air", { ...row(0, 2), "1/T": scalars([1, 2]), "1/p": scalars([3, 4]) }));
  put(folder, inRegion("steel", { ...row(2, 1), "1/T": scalars([9]) }));
  const mesh = await results(folder.root);
  assert.equal((await describe(mesh)).nodes, 20);
  assert.deepEqual(partSizes(mesh), {
    ...{ "air": 2, "air/inlet": 1, "air/outlet": 1, "air/wall": 8 },
    ...{ "steel": 1, "steel/inlet": 1, "steel/outlet": 1, "steel/wall": 4 },
  });
  assert.deepEqual((await valuesOf(mesh, "T")).slice(11), [2, ...Array(7).fill(9)]);
  const onlyP = await results(folder.root, { fields: ["p"] });
  assert.deepEqual((await onlyP.fields[0].load(0)).at, { start: 0, end: 12 });
  await assert.rejects(results(folder.root, { fields: ["q"] }), /choices are T, p$/);
  const steel = await results(folder.root, { set: { region: "st*" } });
  assert.deepEqual(partSizes(steel), { inlet: 1, outlet: 1, wall: 4 });
  await assert.rejects(read(folder.root, { set: { region: "iron" } }), /no region is named "iron"/);

  // The mesh that they were split from has no results, and is read only when none are asked for.
  put(folder, row(0, 3));
  assert.equal((await describe(await read(folder.root, { onWarning() {} }))).nodes, 16);
  assert.equal((await describe(await results(folder.root))).nodes, 20);
});

function cloud(path: string, positions: string[], fields: Files): Files {
  const files = { positions: file("Cloud<parcel>", list(positions)), ...fields };
  return Object.fromEntries(Object.entries(files).map(([name, text]) => [`${path}/${name}`, text]));
}

folderTest("clouds are particles, from every processor that has some", async (folder) => {
  const [a, b, c] = shares();
  const spray = (positions: string[], p: string) =>
    cloud("2/lagrangian/spray", positions, { p: file("scalarField", p) });
  putShares(folder, [
    a,
    { ...b, ...spray(["(2.5 0.25 0.5) 0", "(2.1 0.2 0.3) 0"], "2{7}") },
    {
      ...c,
      // Half way from the centre of the last cube to the second corner of the outlet.
      ...spray(["(0.5 0 0.5 0) 1 1 1"], "1(8)"),
      ...cloud("2/lagrangian/coal", ["(3 0 1) 0"], { id: file("labelField", "1(4)") }),
    },
  ]);
  const mesh = await results(folder.root);
  assert.deepEqual(allTimes(mesh), [1, 2]);
  assert.equal((await mesh.particles!.load(0)).xyz.length, 0);
  const xyz = Array.from((await mesh.particles!.load(1)).xyz, (value) => +value.toFixed(12));
  assert.deepEqual(xyz, [3, 0, 1, 2.5, 0.25, 0.5, 2.1, 0.2, 0.3, 4.75, 0.75, 0.25]);
  assert.deepEqual(await valuesOf(mesh, "lagrangian/p", 1), [NaN, 7, 7, 8]);
  assert.deepEqual(await valuesOf(mesh, "id", 1), [4, NaN, NaN, NaN]);
  assert.deepEqual(await valuesOf(mesh, "cloud", 1), [0, 1, 1, 1]);
  assert.equal((await results(folder.root, { fields: ["p"] })).particles, undefined);
  assert.equal((await results(folder.root, { fields: ["id"] })).fields.length, 1);
  const { notes } = await convert(folder.root, folder.path("a.vtu"));
  assert.match(notes.map(({ message }) => message).join("\n"), /clouds were not read: coal, spray/);

  folder.put("processor0/2/Lagrangian/mist/coordinates", "");
  assert.match((await results(folder.root)).extras[0].name, /2\/Lagrangian, which are not read/);

  folder.put("processor1/2/lagrangian/spray/p", file("scalarField", "1(7)"));
  await assert.rejects(
    valuesOf(await results(folder.root), "lagrangian/p", 1),
    /spray\/p, line 2: .* has 2 parcels/,
  );
  folder.put(
    "processor2/2/lagrangian/spray/positions",
    file("Cloud<parcel>", "1((1 0 0 0) 0 1 1)"),
  );
  await assert.rejects(
    (await results(folder.root)).particles!.load(1),
    /which the mesh does not have/,
  );
});
