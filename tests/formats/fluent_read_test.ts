import { check, describe, InputError, type Mesh, read } from "../../mod.ts";
import { invertedTest } from "../../lib/mesh/geometry/orientation.ts";
import { findOwners } from "../../lib/mesh/topology/face_owners.ts";
import { assert, assertNear } from "../support/assert.ts";
import { partSizes, pointOf } from "../support/builder.ts";
import { tryFile } from "../support/reading.ts";
import { gzip } from "../support/run.ts";

const TETRAHEDRON = `(0 "one tetrahedron")
(2 3)
(10 (0 1 4 0 3))
(12 (0 1 1 0))
(13 (0 1 4 0))
(10 (1 1 4 1 3)(
0 0 0
1 0 0
0 1 0
0 0 1
))
(12 (2 1 1 1 2))
(13 (a 1 4 3 3)(
1 2 3 1 0
1 4 2 1 0
1 3 4 1 0
2 4 3 1 0
))
(39 (2 fluid air)())
(39 (10 wall walls)())
`;

/** Two unit squares side by side. */
const SQUARES = `(2 2)
(10 (1 1 6 1 2)(0 0 1 0 2 0 0 1 1 1 2 1))
(12 (2 1 2 1 3))
(13 (3 1 1 2 2)(2 5 1 2))
(13 (4 2 5 3 2)(1 2 1 0 2 3 2 0 6 5 2 0 4 5 0 1))
(13 (5 6 6 c 2)(4 1 1 0))
(13 (6 7 7 8 2)(3 6 2 0))
(18 (1 1 5 6)(6 7))
(45 (2 solid plate)())
(45 (3 interior default-interior)())
(45 (4 wall sides)())
(45 (5 periodic left)())
`;

function open(content: string | Uint8Array, name = "a.msh") {
  return read(new File([content as BlobPart], name), { onWarning: assert.fail });
}

async function assertTetrahedron(mesh: Mesh, label?: string) {
  const { cells, measure, inverted } = await describe(mesh);
  assert.deepEqual([cells, inverted], [{ tetra4: 1, triangle3: 4 }, 0], label);
  assertNear(measure[3]!, 1 / 6);
  assert.deepEqual(
    mesh.groups.map(({ name, tag, code }) => [name, tag, code?.value]),
    [["air", 2, undefined], ["walls", 10, "wall"]],
    label,
  );
  assert.deepEqual(mesh.extras, [], label);
}

Deno.test("a Fluent mesh is read however its writer lays it out", async () => {
  const nodes = /\(10 \(1 [^]*?\)\)\n/.exec(TETRAHEDRON)![0];
  for (
    const text of [
      TETRAHEDRON,
      `\ufeff${TETRAHEDRON.replaceAll("\n", "\r\n").replaceAll(" ", "\t")}`,
      TETRAHEDRON.replaceAll("\n", " ").replaceAll(" ))", "))").replaceAll(" (", "("),
      TETRAHEDRON.replace(nodes, "") + nodes,
      TETRAHEDRON.replace(/\(1\d \(0 .*\n/g, ""),
      TETRAHEDRON.replace("(a 1", "(A 0000000001").replace("0 0 1\n))", "0 0 1.0D+00)())"),
      TETRAHEDRON.replace("3 3)(", "3 0)\n(").replace(/^(?=\d \d \d 1 0)/gm, "3 "),
      TETRAHEDRON.replace("1 2 3 1 0", "3 2 1 0 1").replace("air", "air 1"),
      TETRAHEDRON.replace("1 4 3 3)(\n1 2 3 1 0", "1 1 3 3)(1 2 3 1 0))(13 (a 2 4 3 3)("),
      `(0 grid:\n (10 (id start end))\n)(0 "a 5" pipe")\n(1 "C:\\")\n${TETRAHEDRON}(64 ())`,
    ]
  ) await assertTetrahedron(await open(text), text);
  await assertTetrahedron(await open(await gzip(TETRAHEDRON), "a.cas.gz"));
});

Deno.test("binary sections are read in both precisions and byte orders", async () => {
  for (
    const [little, base] of [[true, 2000], [true, 3000], [false, 2000], [false, 3000]] as const
  ) {
    const packed = (list: string, isReal: boolean) => {
      const values = list.trim().split(/\s+/).map(Number);
      const size = isReal && base === 3000 ? 8 : 4;
      const view = new DataView(new ArrayBuffer(size * values.length));
      const setter = !isReal ? "setInt32" : size === 8 ? "setFloat64" : "setFloat32";
      values.forEach((value, i) => view[setter](size * i, value, little));
      return String.fromCharCode(...new Uint8Array(view.buffer));
    };
    const end = (index: number) => `\nEnd of Binary Section  ${base + index})`;
    const text = `(4 (${little ? 60 : 10} 0 0 1 2 4 4 4 8 4 4))` + TETRAHEDRON.replace(
      /\((1[03]) (\([^()]*\))\(([^()]*)\)\)/g,
      (_, index, header, list) =>
        `(${base + +index} ${header}\n(${packed(list, index === "10")})${end(+index)}`,
    ).replace("(12 (2 1 1 1 2))", `(${base + 12} (2 1 1 1 2)${end(12)}`) +
      `(${base + 41} (1 4)\n()))"(()${end(41)}`;
    await assertTetrahedron(await open(Uint8Array.from(text, (letter) => letter.charCodeAt(0))));
  }
});

Deno.test("a 2D mesh has its cells anticlockwise, its edges outward and its periodic link", async () => {
  const mesh = await open(SQUARES);
  assert.deepEqual([mesh.dimension, partSizes(mesh)], [2, {
    plate: 2,
    sides: 4,
    left: 1,
    "1:6": 1,
  }]);
  assert.deepEqual((await check(mesh)).faults, []);
  assert.deepEqual([...findOwners(mesh, 2).outward], [1, 1, 1, 1, 1, 1]);
  const [{ masters, nodes, transform }] = mesh.links;
  assert.deepEqual([[...masters], [...nodes], transform?.[3]], [[3, 0], [5, 2], 2]);
  const { written, losses } = await tryFile("a.cas", SQUARES);
  assert.match(written, /\(18 \(1 1 5 6\)[^]*\(2 solid plate\)[^]*\(6 shadow /);
  assert.deepEqual(losses, []);
});

Deno.test("an interior zone is a part if it is a surface, by its name or its place", async () => {
  const isKept = async (text: string) => (await open(text)).groups.some(({ tag }) => tag === 3);
  assert.equal(await isKept(SQUARES), false);
  assert.equal(await isKept(SQUARES.replace("default-interior", "screen")), true);
  const twoZones = SQUARES.replace(
    "(2 1 2 1 3))",
    "(2 1 1 1 3))(12 (7 2 2 1 3))(45 (7 fluid b)())",
  );
  assert.equal(await isKept(twoZones), true);
});

Deno.test("a refined case loses its parents, and a cell beside a hanging node is a polygon", async () => {
  // Cell 6, the right square, was cut in four. Face 12 is the edge that it had with cell 1.
  const { mesh, losses } = await tryFile(
    "a.cas",
    `(2 2)(10 (1 1 b 1 2)(0 0 2 0 4 0 0 2 2 2 4 2 3 0 4 1 3 2 2 1 3 1))
    (12 (2 1 5 1 3))(12 (3 6 6 20 3))(58 (6 6 3 2)(4 2 3 4 5))
    (13 (4 1 6 2 2)(2 a 1 2 a 5 1 5 7 b 2 3 b 9 5 4 a b 5 2 b 8 4 3))
    (13 (5 7 f 3 2)(1 2 1 0 5 4 1 0 4 1 1 0 2 7 2 0 7 3 3 0 3 8 3 0 8 6 4 0 6 9 4 0 9 5 5 0))
    (13 (6 10 11 1f 2)(2 3 6 0 3 6 6 0))(13 (7 12 12 2 2)(2 5 1 6))(59 (12 12 7 4)(2 1 2))`,
  );
  const { cells, measure } = await describe(mesh);
  assert.deepEqual([cells, measure[2]], [{ polygon: 1, quad4: 4, line2: 9 }, 8]);
  assert.deepEqual(losses, ["extras.unread"]);
});

Deno.test("the faces that Fluent cut from sliding interfaces are left out", async () => {
  const cut = `${SQUARES}(13 (8 8 8 2 2)(2 5 1 2))(61 (8 8)(6 7))(13 (9 9 9 3eb 2)(1 2 1 0))`;
  const { mesh, losses } = await tryFile("a.cas", cut);
  assert.deepEqual([(await describe(mesh)).cells, losses], [{ quad4: 2, line2: 6 }, [
    "extras.unread",
  ]]);
});

Deno.test("left-handed faces are turned, be it one or all", async () => {
  const allOfThem = TETRAHEDRON.replace(/^(\d) (\d) (\d) 1 0/gm, "$3 $2 $1 1 0");
  for (const text of [TETRAHEDRON.replace("1 4 2 1 0", "1 2 4 1 0"), allOfThem]) {
    const { mesh, notes } = await tryFile("a.cas", text);
    await assertTetrahedron(mesh);
    assert.deepEqual([[...findOwners(mesh, 3).outward], notes], [[1, 1, 1, 1], ["cells.turned"]]);
  }
  const mirrored = await open(SQUARES.replace("0 1 1 1 2 1", "0 -1 1 -1 2 -1"));
  assert.deepEqual([0, 1].map(invertedTest(mirrored)), [false, false]);
  assert.deepEqual([...findOwners(mirrored, 2).outward], [1, 1, 1, 1, 1, 1]);
});

Deno.test("the nodes of a periodic pair are matched wherever the shadow starts", async () => {
  // A cube with two triangles on its floor and on its ceiling, the second pair out of step.
  const mesh = await open(`(10 (1 1 8 1 3)(0 0 0 1 0 0 1 1 0 0 1 0 0 0 1 1 0 1 1 1 1 0 1 1))
    (12 (2 1 1 1 7))(13 (3 1 2 c 3)(1 2 3 1 0 1 3 4 1 0))(13 (4 3 4 8 3)(7 6 5 1 0 7 5 8 1 0))
    (13 (5 5 8 3 4)(1 5 6 2 1 0 2 6 7 3 1 0 3 7 8 4 1 0 4 8 5 1 1 0))(18 (1 2 3 4)(1 3 2 4))`);
  const [{ masters, nodes }] = mesh.links;
  assert.equal(nodes.length, 4);
  masters.forEach((master, i) =>
    assert.deepEqual(pointOf(mesh, nodes[i]), pointOf(mesh, master).with(2, 1))
  );
});

Deno.test("settings, unknown sections and missing names are losses", async () => {
  for (
    const [text, message] of [
      [`${TETRAHEDRON}(37 ((title "a \\" )") (letter #\\()))`, /the solver's settings/],
      [TETRAHEDRON.replace("walls)()", "walls)((rough? . #t))"), /the conditions of zones/],
      [`${TETRAHEDRON}(cad/entities (1))`, /section cad\/entities/],
      [TETRAHEDRON.replace("(39 (10 wall walls)())", ""), /cut short.* no name to 1 zone: 10/],
    ] as const
  ) {
    const { extras } = await read(new File([text], "a.cas"), { onWarning() {} });
    assert.match(extras.filter(({ loss }) => loss).map(({ name }) => name).join(), message);
  }
});

Deno.test("a faulty Fluent file gets its line and the cause", async () => {
  for (
    const [from, to, message] of [
      ["1 4 2 1 0", "1 1f 2 1 0", /line 15: .* from 1 to 4, found 31 \(hexadecimal 1f\)/],
      ["1 4 2 1 0", "1 4 2 2 0", /line 15: expected a cell number from 1 to 1, found 2/],
      ["1 4 2 1 0", "1 4 2 1 1", /line 15: a face has cell 1 on both sides/],
      ["1 4 2 1 0", "1 4 2 0 0", /line 12: cell 1 has 3 faces/],
      ["1 4 2 1 0", "1 4 x 1 0", /line 15: .* of face 2 of 4, found "x"/],
      ["1 4 2 1 0", "1 4 100000002 1 0", /line 15: .* found "100000002"/],
      ["(a 1 4", "(a 1 3", /line 17: the zone has more than the 3 faces declared/],
      ["(a 1 4", "(a 1 7fffffff", /line 13: the count of faces is 2,147,483,647/],
      ["(a 1 4", "(a 2 5", /line 13: no zone has face 1/],
      ["(a 1 4", "(a 1 4g", /line 13: expected \(zone first last\) in hexadecimal/],
      ["(13 (0 1 4", "(13 (0 1 5", /line 5: .* declares 5 faces, but its zones have 4/],
      ["0 1 0\n", "0 1,5 0\n", /line 9: .* decimal comma/],
      ["0 0 1\n", "0 0 1 1\n", /line 10: expected "\)" after the last node/],
      ["walls)())", "walls)(", /line 20: section "39" is not closed/],
      [/\(13 [^]*/g, "(300 (1 2 1 0 0 1 1)(0))", /declares 4 nodes/],
      [/\(13 \(0.*|\(13 \(a[^]*/g, "", /has no faces.*meshio/],
    ] as const
  ) {
    await assert.rejects(open(TETRAHEDRON.replace(from, to)), (error) => {
      assert.match(String(error), message);
      return error instanceof InputError;
    });
  }
  await assert.rejects(open('(0 "data")(300 (1 2 1 0 0 1 1)(0))', "a.dat"), /Fluent data file/);
  const hdf5 = Uint8Array.of(0x89, ...new TextEncoder().encode("HDF\r\n\x1a\n"), 0, 0, 0, 0);
  await assert.rejects(open(hdf5, "a.msh.h5"), /Fluent's HDF5 form.*legacy/);
});

Deno.test("a polygon may touch itself at a node", async () => {
  // A square with a triangular hole, which reaches its corner at node 1.
  const { mesh, written } = await tryFile(
    "a.cas",
    `(2 2)(10 (1 1 6 1 2)(0 0 4 0 4 4 0 4 1 2 2 1))(12 (2 1 1 1 7))
    (13 (3 1 7 3 2)(2 3 1 0 1 5 1 0 1 2 1 0 6 1 1 0 3 4 1 0 6 5 0 1 4 1 1 0))`,
  );
  for (const one of [mesh, await open(written)]) {
    const { cells, measure } = await describe(one);
    assert.deepEqual([cells, measure[2]], [{ polygon: 1, line2: 7 }, 14.5]);
  }
  const unclosed = `(2 2)(10 (1 1 4 1 2)(0 0 1 0 1 1 0 1))(12 (2 1 1 1 7))
    (13 (3 1 4 3 2)(1 2 1 0 2 3 1 0 3 1 1 0 2 4 1 0))`;
  await assert.rejects(open(unclosed), /do not make one ring/);
});

Deno.test("zones are named by ids in hexadecimal, where only those match", async () => {
  const { groups } = await open(TETRAHEDRON.replace("(a 1 4", "(10 1 4"));
  assert.deepEqual(groups.map(({ name, tag }) => [name, tag]), [["air", 2], ["walls", 16]]);
});
