import {
  connect,
  convert,
  createMesh,
  InputError,
  type Mesh,
  nodeCount,
  read,
  steadyField,
  write,
} from "../../mod.ts";
import { assert } from "../support/assert.ts";
import { boxMesh, mixedDuct, partSizes } from "../support/builder.ts";
import { canonical } from "../support/canonical.ts";
import {
  encode,
  ENCODINGS,
  header,
  inSteps,
  ints,
  type Item,
  part,
  putCase,
  reals,
  rewritten,
  TETRA,
  tetraPart,
} from "../support/ensight.ts";
import { type Folder, folderTest } from "../support/run.ts";

folderTest(".neu to Gold to .neu gives the same mesh, in the same order", async (folder) => {
  await write(mixedDuct(), folder.path("a.neu"));
  await convert(folder.path("a.neu"), folder.path("a.case"), { strict: true, allow: ["extras."] });
  await convert(folder.path("a.case"), folder.path("b.neu"), { strict: true });
  const [before, after] = [await read(folder.path("a.neu")), await read(folder.path("b.neu"))];
  assert.deepEqual(after.nodes, before.nodes);
  assert.deepEqual((await canonical(after)).cells, (await canonical(before)).cells);
  assert.deepEqual(partSizes(after), { layer: 3, core: 7, inlet: 1, outlet: 2, wall: 14 });
  const members = async (mesh: Mesh) =>
    Object.fromEntries((await canonical(mesh)).groups.map(({ name, members }) => [name, members]));
  assert.deepEqual(await members(after), await members(before));
});

/** Two tetrahedra on either side of the plane z = 0, each a part, with `shared` nodes in common. */
function touchingParts(shared: number): Mesh {
  const second = [0, 2, 1].map((node) => node < shared ? node : node + 5 - shared);
  return createMesh({
    nodes: { xyz: Float64Array.from([...TETRA, [0, 0, -1], ...TETRA.slice(shared, 3)].flat()) },
    blocks: [{ type: "tetra4", count: 2, nodes: Int32Array.of(0, 1, 2, 3, ...second, 4) }],
    groups: ["upper", "lower"].map((name, i) => ({
      name,
      role: "part",
      on: "cell",
      dimension: 3,
      members: { start: i, end: i + 1 },
    })),
  });
}

folderTest("nodes that coincide and are distinct stay so", async (folder) => {
  for (const [to, name] of [["ensight-gold", "b.case"], ["ensight6", "c.case"]]) {
    for (const shared of [0, 1, 3]) {
      const once = await rewritten(folder, touchingParts(shared), { to }, name);
      assert.equal(nodeCount(connect(once)), 8 - shared);
      assert.equal(nodeCount(connect(await rewritten(folder, once, {}, "d.case"))), 8 - shared);
    }
  }
});

folderTest(
  "rounding that flattens a wall layer or changes an integer is said plainly",
  async (folder) => {
    const box = boxMesh("hexa8", [1, 1, 1]);
    const xyz = box.nodes.xyz.map((value, i) => i % 3 === 2 ? 50 + value * 1e-6 : value);
    const fields = [
      steadyField({ name: "rank", on: "node" }, { data: new Float64Array(8).fill(2 ** 24 + 1) }),
    ];
    const { losses } = await write({ ...box, nodes: { xyz }, fields }, folder.path("a.case"));
    assert.deepEqual(losses.map(({ code }) => code), [
      "precision.collapsed",
      "precision.rounded",
      "precision.rounded",
    ]);
    assert.match(losses[0].message, /made 4 nodes coincide/);
    assert.match(losses[2].message, /changed 8 integers of "rank"/);
    assert.equal(nodeCount(connect(await read(folder.path("a.case")))), 8);
  },
);

folderTest(
  "ASCII has the prescribed columns, or on request every digit of a float",
  async (folder) => {
    const mesh = touchingParts(3);
    mesh.nodes.xyz[0] = Math.fround(-1 / 3);
    await write(mesh, folder.path("a.case"), { set: { encoding: "ascii" } });
    assert.match(
      folder.text("a.case.geo"),
      /\n-3\.33333e-01\n 1\.00000e\+00\n[^]*\ntetra4\n {9}1\n( {9}\d){4}\n/,
    );
    const exact = await rewritten(folder, mesh, { set: { encoding: "ascii", columns: "free" } });
    assert.equal(exact.nodes.xyz[0], Math.fround(-1 / 3));
  },
);

folderTest("no name of a part or a variable steers a file", async (folder) => {
  const names = [
    "../../up",
    "/tmp/abs",
    "a\\b",
    "*",
    "P",
    "p",
    "1st (mean) pressure on the wall",
    "é",
  ];
  const mesh = touchingParts(3);
  const { files, losses } = await write({
    ...mesh,
    groups: mesh.groups.map((group, i) => ({ ...group, name: names[i] })),
    fields: names.map((name) => steadyField({ name, on: "cell" }, { data: new Float64Array(2) })),
  }, folder.path("out/2 flows.case"));
  assert.deepEqual(folder.list(), ["out"]);
  assert.equal(new Set(folder.list("out").map((name) => name.toLowerCase())).size, files.length);
  assert.deepEqual(folder.list("out").filter((name) => !/^_2_flows\.case\.[\w.]+$/.test(name)), [
    "2 flows.case",
  ]);
  const again = await read(folder.path("out/2 flows.case"));
  assert.deepEqual(again.fields.map(({ name }) => name), [
    "_.._.._up",
    "_tmp_abs",
    "a_b",
    "_",
    "P",
    "p",
    "_1st__mean__pressur",
    "e",
  ]);
  assert.deepEqual([Object.keys(partSizes(again)), losses.map(({ code }) => code)], [
    names.slice(0, 2),
    ["fields.renamed"],
  ]);
});

const GEOMETRY = [...header(), ...tetraPart()];
const values = (...numbers: number[]) => ["p", ...part(1, "coordinates", reals(...numbers))];
const series = (line: string, more = "filename start number: 1") =>
  `model: a.geo\nVARIABLE\n${line}\nTIME\ntime set: 1\nnumber of steps: 2\ntime values: 0 1\n${more}`;

folderTest(
  "a missing step, a short variable and a wrong wildcard leave no output",
  async (folder) => {
    const convertIt = ["convert", "a.case", "out/b.case"];
    const files = { "a.geo": GEOMETRY, "p01": values(1, 2, 3, 4) };
    putCase(folder, series("scalar per node: 1 p p**"), files);
    await folder.assertRefused(
      convertIt,
      /a\.case, line 6: there is no file "p02", which "p\*\*" stands for at step 1/,
    );
    putCase(folder, series("scalar per node: 1 p p***"), files);
    await folder.assertRefused(
      convertIt,
      /a\.case, line 6: there is no file "p001", which "p\*\*\*" stands for at step 0/,
    );
    putCase(folder, series("scalar per node: 1 p p**"), { ...files, p02: values(1, 2, 3) });
    await folder.assertRefused(
      convertIt,
      /p02, line 5: expected a number \(the values for the nodes of part 1\), found the end of the file/,
    );
  },
);

folderTest(
  "a missing later step is an error for one step too, unless a choice avoids it",
  async (folder) => {
    const files = { "a.geo": GEOMETRY, "p01": values(1, 2, 3, 4) };
    const path = putCase(folder, series("scalar per node: 1 p p**"), files);
    const message = /a\.case, line 6: there is no file "p02"/;
    await folder.assertRefused(["convert", "a.case", "b.vtu"], message);
    await folder.assertRefused(["info", "a.case"], message);
    assert.equal((await read(path, { step: 0 })).fields.length, 1);
    assert.equal((await read(path, { fields: [] })).fields.length, 0);
  },
);

folderTest("a constant keeps every digit, since the case file is text", async (folder) => {
  const path = putCase(folder, "model: a.geo\nVARIABLE\nconstant per case: Mach 0.8", {
    "a.geo": GEOMETRY,
  });
  await convert(path, folder.path("b.case"), { strict: true });
  const [mach] = (await read(folder.path("b.case"))).fields;
  assert.deepEqual([...(await mach.load(0)).data], [0.8]);
});

async function assertFault(folder: Folder, path: string, message: RegExp) {
  await assert.rejects(convert(path, folder.path("out.case")), (error) => {
    assert.ok(error instanceof InputError && error.place, String(error));
    assert.match(error.message, message);
    return true;
  });
}

const FAULTS: [string, Record<string, Item[]>, RegExp][] = [
  ["", {}, /expected a GEOMETRY section with a "model:" line/],
  ["model: b.geo", {}, /line 4: there is no file "b.geo"/],
  ["model: a.geo**", {}, /has wildcards, but no time set/],
  [series("scalar per node: 2 p p*"), {}, /line 6: there is no time set 2/],
  [series("scalar per node: 1 p p*", ""), {}, /its time set gives no file numbers/],
  [series("scalar per node: p"), {}, /expected a name and a file/],
  [series("", "filename numbers: 4"), {}, /gives 1 value for 2 steps/],
  [series("").replace("0 1", "0,5 1,5"), {}, /has a decimal comma/],
  [series("").replace("steps: 2", "steps: 2000000000"), {}, /from 0 to 1,000,000/],
  [series("scalar per node: 1 1 p p", "FILE\nfile set: 1\nnumber of steps: 2"), {
    p: inSteps(values(1, 2, 3, 4)),
  }, /expected at least 2 time steps in this file, found 1/],
  [
    series("scalar per node: p p"),
    { p: values(1, 2, 3, 4, 5) },
    /may not be as many as the geometry needs/,
  ],
  [series("scalar per node: p p"), { p: ["p", ...part(2)] }, /the geometry has no part 2/],
  [series("scalar per node: p p"), { p: [] }, /expected a description/],
  [series("scalar per node: p p"), {
    p: ["p", ...part(1, "coordinates partial", ints(1), ints(5), reals(1))],
  }, /from 1 to 4, found 5/],
  [
    series("scalar per element: p p"),
    { p: ["p", ...part(1, "hexa8", reals(1))] },
    /expected "part" or "tetra4"/,
  ],
  ["model: a.geo", { "a.geo": [...GEOMETRY, ...tetraPart()] }, /part 1 is given twice/],
  [
    "model: a.geo",
    { "a.geo": [...GEOMETRY, "hexa27", ints(0)] },
    /expected "part" or an element type, found "hexa27"/,
  ],
  [
    "model: a.geo",
    { "a.geo": [...GEOMETRY, "bar2", ints(9_999_999)] },
    /the file is cut short or the count is wrong/,
  ],
  [
    "model: a.geo",
    { "a.geo": [...GEOMETRY, "nsided", ints(1), ints(-3)] },
    /expected 1 or more, found -3/,
  ],
  ["model: a.geo", {
    "a.geo": [...GEOMETRY, ...part(2, "b", "block uniform", ints(1e5, 1e5, 1e5))],
  }, /found 100000 by 100000 by 100000/],
];

folderTest("each fault of a case is located, in every encoding", async (folder) => {
  for (const encoding of ENCODINGS) {
    for (const [text, files, message] of FAULTS) {
      await assertFault(
        folder,
        putCase(folder, text, { "a.geo": GEOMETRY, ...files }, encoding),
        message,
      );
    }
  }
});

folderTest("a binary geometry that is cut within a record is refused", async (folder) => {
  for (const encoding of ["c-little", "c-big"] as const) {
    const bytes = encode(GEOMETRY, encoding, true);
    for (const length of [90, 482, 650, bytes.length - 60, bytes.length - 1]) {
      const path = putCase(folder, "model: a.geo", {});
      folder.put("a.geo", bytes.subarray(0, length));
      await assertFault(folder, path, /a\.geo, byte \d+/);
    }
  }
});

folderTest("a global vector becomes constants, which is a loss", async (folder) => {
  const about = { name: "momentum", on: "global", kind: "vector", components: 3 } as const;
  const fields = [steadyField(about, { data: Float64Array.of(1, 2, 3) })];
  const { losses } = await write({ ...mixedDuct(), fields }, folder.path("a.case"));
  assert.deepEqual(losses.map(({ code }) => code), ["fields.split"]);
});
