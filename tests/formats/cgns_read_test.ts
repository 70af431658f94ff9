import { connect, describe, fit, InputError, type Mesh, nodeCount, read } from "../../mod.ts";
import { cellInfo } from "../../lib/mesh/cell_types.ts";
import { ELEMENTS } from "../../lib/formats/cgns/elements.ts";
import { assert, assertNear } from "../support/assert.ts";
import { cellsOf, centreOf, partSizes, pointOf } from "../support/builder.ts";
import { block, box, valuesOf } from "../support/plot3d.ts";
import {
  adf,
  at,
  base,
  donor,
  folder,
  grid,
  groupsOf,
  ints,
  link,
  list,
  names,
  type Node,
  range,
  readTree,
  reals,
  section,
  structured,
  text,
  unreadIn,
  unstructured,
  word,
} from "./cgns_files.ts";

/** Two cubes along x. Node (i, j, k) has the number 1 + i + 3 j + 6 k. */
const POINTS = box([3, 2, 2]).points;
const CUBES = [1, 2, 5, 4, 7, 8, 11, 10, 2, 3, 6, 5, 8, 9, 12, 11];
const [LEFT, RIGHT] = [[1, 7, 10, 4], [3, 6, 12, 9]];
const HEXA = section("Hexa", 17, [1, 2], CUBES);
const ENDS = section("QuadElements", 7, [3, 4], [...LEFT, ...RIGHT]);

const bare = (...children: Node[]) => unstructured("duct", 12, grid(POINTS), ...children);
const duct = (...children: Node[]) => base([3, 3], bare(HEXA, ENDS, ...children));
const boundaries = (...all: Node[]) => folder("ZoneBC", "ZoneBC", ...all);
const bc = (name: string, type: string, ...children: Node[]) => text(name, "BC", type, ...children);
const joins = (...all: Node[]) => folder("Joins", "ZoneGridConnectivity", ...all);
const solution = (name: string, ...children: Node[]) => folder(name, "FlowSolution", ...children);
const steps = (...lists: Node[]) => ints("Steps", "BaseIterativeData", [2], ...lists);
const pointers = (...lists: Node[]) => folder("ZoneIterativeData", "ZoneIterativeData", ...lists);
const brick = (...children: Node[]) =>
  structured("brick", [4, 3, 3], grid(box([4, 3, 3]).points), ...children);

async function assertSolids(mesh: Mesh, cells: Record<string, number>, volume: number) {
  const found = await describe(mesh);
  assert.deepEqual([found.cells, found.inverted], [cells, 0]);
  assertNear(found.measure[3]!, volume);
}

Deno.test("ADF is read in both versions and byte orders, in chunks, and with wide numbers", async () => {
  const wide = (node: Node): Node => ({
    ...node,
    type: node.type === "I4" ? "I8" : node.type === "R8" ? "R4" : node.type,
    children: node.children?.map(wide),
  });
  for (let bits = 0; bits < 16; bits++) {
    const [isOld, bigEndian, isSplit] = [1, 2, 4].map((bit) => (bits & bit) > 0);
    const mesh = await readTree(bits & 8 ? wide(duct()) : duct(), { isOld, bigEndian, isSplit });
    assert.deepEqual([...mesh.nodes.xyz], POINTS.flat());
    assert.deepEqual([...mesh.blocks[0].nodes], CUBES.map((node) => node - 1));
    assert.equal(mesh.precision, bits & 8 ? 2 ** -24 : undefined);
  }
});

Deno.test("each element's order is a permutation, with the edges as measured in other programs", () => {
  const orders = new Map(ELEMENTS.map(({ type, order }) => [type, order.join(" ")]));
  for (const { type, order } of ELEMENTS) {
    assert.deepEqual(order.toSorted((a, b) => a - b), [...Array(cellInfo(type).nodeCount).keys()]);
  }
  assert.match(orders.get("pyramid14")!, / 5 8 9 6 10 7 11 12 13$/);
  assert.match(orders.get("wedge18")!, / 6 8 9 7 10 11 12 14 13 15 17 16$/);
  assert.match(orders.get("tetra22")!, / 12 15 14 13 21 20 19 18 17 16$/);
  assert.match(
    orders.get("hexa32")!,
    / 9 15 14 16 17 10 11 18 19 12 13 20 .* 25 31 30 26 27 28 29$/,
  );
  assert.match(orders.get("pyramid30")!, / 6 12 11 13 14 7 8 15 16 9 10 17 18 19 20 25 28 /);
});

Deno.test("MIXED sections are read in any order of types, and with version 3.0's codes", async () => {
  const pair = [17, ...CUBES.slice(0, 8), 7, ...LEFT];
  for (const count of [1, 200]) {
    const mixed = section("all", 20, [1, 2 * count], Array(count).fill(pair).flat());
    const values = solution("S", at("CellCenter"), reals("p", [...Array(count).keys()]));
    const ends = boundaries(bc("end", "BCWall", at("FaceCenter"), list(2 * count)));
    const mesh = await readTree(base([3, 3], bare(mixed, values, ends)));
    await assertSolids(mesh, { hexa8: count, quad4: count }, count);
    assert.deepEqual(groupsOf(mesh)["2 end BCWall"], [2 * count - 1]);
    assert.deepEqual(await valuesOf(mesh, "p"), [...Array(count).keys()]);
  }
  const old = await readTree(base([3, 3], bare(section("S", 18, [1, 2], CUBES))), { version: 3 });
  await assertSolids(old, { hexa8: 2 }, 2);
});

Deno.test("the runs of a long MIXED section are whole, and a wrong count is refused", async () => {
  const count = 8000;
  const values = [[17, ...CUBES.slice(0, 8)], [7, ...LEFT]]
    .flatMap((element) => Array(count).fill(element).flat());
  const read = (last: number) =>
    readTree(base([3, 3], bare(section("all", 20, [1, last], values))));
  const { blocks } = await read(2 * count);
  assert.deepEqual(
    blocks.map(({ nodes }) => Array.from(nodes, (node) => node + 1)),
    [CUBES.slice(0, 8), LEFT].map((nodes) => Array(count).fill(nodes).flat()),
  );
  await assert.rejects(read(2 * count + 1), /expected element 16,001, found the end/);
  await assert.rejects(read(2 * count - 1), /expected 111,995 values, found 112,000/);
});

const FACES = [LEFT, [2, 5, 11, 8], RIGHT].concat(
  ...[0, 1].map((i) =>
    [[1, 2, 8, 7], [4, 10, 11, 5], [1, 4, 5, 2], [7, 8, 11, 10]].map((face) =>
      face.map((n) => n + i)
    )
  ),
);
const withCounts = (lists: number[][]) => lists.flatMap((one) => [one.length, ...one]);

Deno.test("polyhedra are read with counts, offsets or parents, whatever their signs", async () => {
  const cells = [[1, 2, 4, 5, 6, 7], [2, -3, 8, 9, 10, 11]];
  const offsets = (count: number, size: number) =>
    ints("ElementStartOffset", "DataArray", Array.from({ length: count + 1 }, (_, i) => i * size));
  const parents = [12, 12, 13, 12, 12, 12, 12, 13, 13, 13, 13, 0, 13, ...Array(9).fill(0)];
  const outlet = boundaries(bc("outlet", "BCOutflow", at("FaceCenter"), list(3)));
  for (
    const sections of [
      [
        section("NGon", 22, [1, 11], withCounts(FACES)),
        section("NFace", 23, [12, 13], withCounts(cells)),
      ],
      [
        section("NFace", 23, [12, 13], cells.flat(), offsets(2, 6)),
        section("NGon", 22, [1, 11], FACES.flat(), offsets(11, 4)),
      ],
      [section(
        "NGon",
        22,
        [1, 11],
        withCounts(FACES),
        ints("ParentElements", "DataArray", parents),
      )],
    ]
  ) {
    const mesh = await readTree(base([3, 3], bare(...sections, outlet)));
    await assertSolids(mesh, { hexa8: 2, quad4: 1 }, 2);
    assert.deepEqual(groupsOf(mesh), { "3 duct": [1, 2], "2 outlet BCOutflow": [0] });
  }
});

Deno.test("in 2D, NFACE_n may list edges", async () => {
  const edges = section("E", 22, [1, 4], withCounts([[1, 2], [3, 4], [4, 2], [1, 3]]));
  const cells = section("F", 23, [5, 5], [4, 1, 2, 3, 4]);
  const zone = unstructured("z", 4, grid([[0, 0], [1, 0], [0, 1], [1, 1]]), edges, cells);
  const mesh = await readTree(base([2, 2], zone));
  assert.deepEqual([mesh.dimension, [...mesh.blocks.at(-1)!.nodes]], [2, [0, 1, 3, 2]]);
});

Deno.test("a boundary takes its family's name and type, unless the family has several types", async () => {
  const family = folder("ends", "Family", word("FamilyBC", "BCFarfield"));
  const ends = (type: string) =>
    boundaries(
      bc(
        "a",
        "FamilySpecified",
        { ...range(3, 3), name: "ElementRange" },
        word("FamilyName", "/Base/ends"),
      ),
      bc("b", type, at("FaceCenter"), list(4), word("FamilyName", "ends")),
    );
  const tree = (type: string) => base([3, 3], family, bare(HEXA, ENDS, ends(type)));
  const groups = async (type: string, set = {}) => groupsOf(await readTree(tree(type), { set }));
  assert.deepEqual(await groups("Null"), { "3 duct": [0, 1], "2 ends BCFarfield": [2, 3] });
  assert.deepEqual(await groups("BCWall"), {
    "3 duct": [0, 1],
    "2 a BCFarfield": [2],
    "2 b BCWall": [3],
  });
  assert.deepEqual(Object.keys(await groups("Null", { families: false })), [
    "3 duct",
    "2 a BCFarfield",
    "2 b BCFarfield",
  ]);
  const mapped = fit(await readTree(tree("BCWall")), "a.foam").mesh;
  assert.equal(mapped.groups.find(({ name }) => name === "b")?.code?.value, "wall");
});

Deno.test("a boundary of nodes gets its faces, and keeps the nodes that those miss", async () => {
  const mesh = await readTree(duct(boundaries(
    bc("left", "BCInflow", list(...LEFT)),
    bc("floor", "BCWall", range(1, 6)),
    bc("corner", "BCDirichlet", at("Vertex"), list(12)),
  )));
  assert.deepEqual(groupsOf(mesh), {
    "3 duct": [0, 1],
    "2 left BCInflow": [2],
    "2 floor BCWall": [4, 5],
    "nodes corner BCDirichlet": [11],
  });
});

Deno.test("sections name cells where they tell them apart, and zones otherwise", async () => {
  const [first, second] = [0, 1].map((i) =>
    section(["air", "steel"][i], 17, [i + 1, i + 1], CUBES.slice(8 * i, 8 * i + 8))
  );
  const family = word("FamilyName", "all");
  assert.deepEqual(partSizes(await readTree(base([3, 3], bare(second, first, family)))), {
    air: 1,
    steel: 1,
    all: 2,
  });
  const other = { ...base([3, 3], bare(first, family)), name: "Other" };
  assert.deepEqual(partSizes(await readTree([duct(), other])), { duct: 2, all: 1 });
});

Deno.test("each form of a structured boundary gives the same faces", async () => {
  for (
    const form of [
      [range(4, 1, 1, 4, 3, 3)],
      [range(4, 3, 3, 4, 1, 1), at("FaceCenter")],
      [range(4, 1, 1, 4, 2, 2), at("FaceCenter")],
      [range(4, 1, 1, 4, 2, 2), at("IFaceCenter")],
      [range(3, 1, 1, 3, 2, 2), at("CellCenter")],
      [list(4, 1, 1, 4, 2, 1, 4, 1, 2, 4, 2, 2), at("IFaceCenter")],
      [list(...box([1, 3, 3], [4, 1, 1]).points.flat())],
    ]
  ) {
    const mesh = await readTree(base([3, 3], brick(boundaries(bc("out", "BCOutflow", ...form)))));
    assert.deepEqual(partSizes(mesh), { brick: 12, out: 4 });
    const centres = cellsOf(mesh, 2).map(({ points }) => centreOf(points).join()).sort();
    assert.deepEqual(centres, ["3,0.5,0.5", "3,0.5,1.5", "3,1.5,0.5", "3,1.5,1.5"]);
  }
});

Deno.test("ghost layers are left out and reported, and cylindrical coordinates converted", async () => {
  const rind = ints("Rind", "Rind", [1, 0, 0, 1]);
  const polar = block([3, 3, 1], (i, j) => [i, 90 * j]).points;
  const coordinates = folder(
    "GridCoordinates",
    "GridCoordinates",
    rind,
    ...["R", "Theta"].map((axis, c) => reals(`Coordinate${axis}`, polar.map((point) => point[c]))),
  );
  const units = { ...names("U", "", "", "", "", "Degree"), label: "DimensionalUnits_t" };
  const values = solution("S", at("CellCenter"), rind, reals("p", [0, 7, 0, 0]));
  const mesh = await readTree(base([2, 2], units, structured("z", [2, 2], coordinates, values)));
  assert.deepEqual([...mesh.nodes.xyz].map(Math.round), [1, 0, 0, 2, 0, 0, 0, 1, 0, 0, 2, 0]);
  assert.deepEqual(await valuesOf(mesh, "p"), [7]);
  assert.deepEqual(unreadIn(mesh), ["Rind in GridCoordinates", "Rind in FlowSolution"]);
});

function periodic(shift: number[], angles = [0, 0, 0]) {
  const arrays = [
    reals("RotationCenter", [0, 0, 0]),
    reals("RotationAngle", angles),
    reals("Translation", shift),
  ];
  return folder("P", "GridConnectivityProperty", folder("Periodic", "Periodic", ...arrays));
}

function assertPairs({ links, ...rest }: Mesh, count: number, move: (point: number[]) => number[]) {
  assert.deepEqual(links.map(({ nodes }) => nodes.length), [count]);
  const mesh = { ...rest, links }, [{ masters, nodes, transform = [] }] = links;
  masters.forEach((master, pair) => {
    const [from, to] = [pointOf(mesh, master), pointOf(mesh, nodes[pair])];
    const mapped = [0, 4, 8].map((row) =>
      [...from, 1].reduce((sum, x, k) => sum + x * transform[row + k], 0)
    );
    for (const found of [move([...from]), mapped]) {
      assert.ok(found.every((x, k) => Math.abs(x - to[k]) < 1e-12));
    }
  });
}

Deno.test("a periodic join of faces is one link, though both sides list it", async () => {
  const side = (name: string, own: number, other: number, shift: number) =>
    text(
      name,
      "GridConnectivity",
      "duct",
      word("GridConnectivityType", "Abutting1to1"),
      at("FaceCenter"),
      list(own),
      donor(list(other)),
      periodic([shift, 0, 0]),
    );
  const mesh = await readTree(duct(joins(side("in", 3, 4, 2), side("out", 4, 3, -2))));
  assertPairs(mesh, 4, ([x, y, z]) => [x + 2, y, z]);
  assert.deepEqual(groupsOf(mesh), {
    "3 duct": [0, 1],
    "2 in Periodic": [2],
    "2 out Periodic": [3],
  });
  assert.deepEqual(
    fit(mesh, "a.foam").mesh.groups.filter(({ code }) => code?.value === "cyclic").length,
    2,
  );
});

Deno.test("a periodic range follows its transform, with an angle in radians or degrees", async () => {
  for (const angle of [Math.fround(Math.PI / 2), 90]) {
    // The side j = 1 turns about z onto the side i = 1.
    const join = text(
      "J",
      "GridConnectivity1to1",
      "Base/z",
      range(3, 1, 1, 1, 1, 2),
      donor(range(1, 3, 1, 1, 1, 2)),
      ints("Transform", "", [2, -1, 3]),
      periodic([0, 0, 0], [0, 0, angle]),
    );
    const mesh = await readTree(
      base([3, 3], structured("z", [3, 3, 2], grid(box([3, 3, 2]).points), joins(join))),
    );
    assertPairs(mesh, 6, ([x, y, z]) => [-y, x, z]);
  }
});

Deno.test("zones join unless they are overset, whose holes are blanked cells", async () => {
  const zone = (name: string, x: number, ...more: Node[]) =>
    structured(name, [3, 2, 2], grid(box([3, 2, 2], [x, 0, 0]).points), ...more);
  assert.equal(nodeCount(connect(await readTree(base([3, 3], zone("a", 0), zone("b", 2))))), 20);
  const overset = joins(
    text("O", "GridConnectivity", "a"),
    folder("H", "OversetHoles", list(1, 1, 1)),
  );
  const mesh = await readTree(base([3, 3], zone("a", 0), zone("b", 1, overset)));
  assert.deepEqual([nodeCount(connect(mesh)), groupsOf(mesh)["3 blanked"]], [24, [2]]);
  assert.deepEqual(unreadIn(mesh), ["GridConnectivity in ZoneGridConnectivity"]);
});

Deno.test("arrays make vectors and tensors, on all places or on those listed", async () => {
  const arrays = (stem: string, suffixes: string) =>
    suffixes.split(" ").map((suffix, c) => reals(stem + suffix, [c, c + 10]));
  const mesh = await readTree(duct(
    solution(
      "A",
      at("CellCenter"),
      ...arrays("U_", "Z Y X"),
      ...arrays("S", "XX XY XZ YY YZ ZZ"),
      ...arrays("MaX", ""),
    ),
    solution("B", at("CellCenter"), reals("MaX", [5, 6]), reals("short", [1])),
    solution("C", at("FaceCenter"), list(4, 3), reals("flux", [40, 30])),
  ));
  assert.deepEqual(mesh.fields.map(({ name, kind }) => `${name} ${kind}`), [
    "U vector",
    "S symmetric",
    "MaX scalar",
    "MaX_B scalar",
    "flux scalar",
  ]);
  assert.deepEqual(await valuesOf(mesh, "U"), [2, 1, 0, 12, 11, 10]);
  assert.deepEqual((await valuesOf(mesh, "S")).slice(0, 6), [0, 3, 5, 1, 2, 4]);
  assert.deepEqual(await mesh.fields[4].load(0), {
    data: Float64Array.of(30, 40),
    at: { start: 2, end: 4 },
  });
  assert.deepEqual(unreadIn(mesh), [
    "a.cgns: /Base/duct/B/short: left out 1 value, where 2 belong",
  ]);
});

Deno.test("steps follow the pointers, or else the numbers in the names, and nodes may move", async () => {
  const step = (name: string, value: number) =>
    solution(name, at("CellCenter"), reals("p", [value, value]));
  const moved = grid(POINTS.map(([x, y, z]) => [2 * x, y, z]), "Later");
  const lists = pointers(
    names("FlowSolutionPointers", "S10", "S2"),
    names("GridCoordinatesPointers", "GridCoordinates", "Later"),
  );
  for (const more of [[moved, lists], []]) {
    const zone = bare(HEXA, step("S10", 10), step("S2", 2), ...more);
    const mesh = await readTree(base([3, 3], zone, steps(reals("TimeValues", [0.5, 1]))));
    assert.deepEqual(mesh.fields.map(({ times }) => times), [[0.5, 1]]);
    assert.deepEqual(await valuesOf(mesh, "p", 1), more.length ? [2, 2] : [10, 10]);
    assert.equal((await mesh.motion?.load(1))?.[3], more.length ? 2 : undefined);
    assert.deepEqual(unreadIn(mesh), []);
  }
});

Deno.test("zones that change with time are frames", async () => {
  const zones = { ...names("ZonePointers", "brick", "duct"), sizes: [32, 1, 2] };
  const mesh = await readTree(
    base([3, 3], bare(HEXA), brick(), steps(ints("IterationValues", "DataArray", [5, 9]), zones)),
  );
  assert.deepEqual([mesh.frames?.times, partSizes(mesh)], [[5, 9], { brick: 12 }]);
  assert.deepEqual(partSizes(await mesh.frames!.load(1)), { duct: 2 });
});

Deno.test("links lead into other files, and one that leads nowhere is a loss or an error", async () => {
  const zone = (to: string, ...more: Node[]) =>
    base([3, 3], unstructured("z", 12, link("GridCoordinates", to), HEXA, ...more));
  const beside = { "grid.cgns": duct() };
  const there = "/far/away/grid.cgns>/Base/duct/GridCoordinates";
  const mesh = await readTree(zone(there, link("S", "gone.cgns|/Base/z/S")), { beside });
  await assertSolids(mesh, { hexa8: 2 }, 2);
  assert.match(unreadIn(mesh).join(), /\/Base\/z\/S: left out a link, since the file "gone.cgns"/);
  await assert.rejects(readTree(zone(there)), /GridCoordinates: it is a link, and the file/);
  await assert.rejects(readTree(zone(">/Base/z/GridCoordinates")), /leads in a circle/);
  await assert.rejects(readTree(zone(">/Base")), /links lead in a circle/);
});

Deno.test("a fault names the file, the node and the cause", async () => {
  const only = (...children: Node[]) => base([3, 3], bare(...children));
  const faults: [Node, RegExp][] = [
    [base([3, 3]), /^a.cgns: \/: expected a CGNS base with a zone/],
    [
      base([3, 3], unstructured("z", 2e9, grid(POINTS))),
      /CoordinateX: expected 2,000,000,000 values, found 12/,
    ],
    [
      base([3, 3], unstructured("z", 1, grid([[0, 0]]))),
      /GridCoordinates: expected 3 Cartesian or cyl/,
    ],
    [
      only(section("S", 17, [1, 2], CUBES.with(3, 13))),
      /duct\/S\/ElementConnectivity: expected an index from 1 to 12, found 13/,
    ],
    [only(section("S", 17, [1, 3], CUBES)), /ElementConnectivity: expected 24 values, found 16/],
    [
      only(section("S", 99, [1, 2], CUBES)),
      /duct\/S: expected a type of element, found the code 99/,
    ],
    [only(section("S", 20, [1, 2], [7, ...LEFT, 7, 1])), /expected element 2, found the end/],
    [only(HEXA, section("S", 7, [2, 2], LEFT)), /duct\/S: element 2 is in \/Base\/duct\/Hexa too/],
    [only(section("S", 23, [1, 1], [4, 1, 2, 3, 4])), /no NGON_n section/],
    [
      duct(boundaries(bc("b", "BCWall", at("FaceCenter"), range(3, 2e9)))),
      /b\/PointRange: no section has the element 5/,
    ],
    [
      base([3, 3], brick(boundaries(bc("b", "BCWall", range(1, 1, 1, 1, 4, 3))))),
      /from 1 to 3, found 4/,
    ],
    [
      only({ ...HEXA, sizes: [1e6, 1e6] }),
      /byte \d+: \/Base\/duct\/Hexa: .* more than the file can hold/,
    ],
  ];
  for (const [tree, message] of faults) {
    await assert.rejects(
      readTree(tree),
      (error) => error instanceof InputError && message.test(error.message),
    );
  }
});

Deno.test("an ADF node that holds itself is an error, and so is each cut", async () => {
  const bytes = adf([duct()]);
  const rootPointer = bytes.slice(134, 146);
  const lastEntry = new TextDecoder("latin1").decode(bytes).lastIndexOf("Base ");
  const circular = bytes.slice();
  circular.set(rootPointer, lastEntry + 32);
  await assert.rejects(read(new Blob([circular])), /\/Base: the node is in the tree twice/);
  for (let length = 20; length < bytes.length; length += 97) {
    await assert.rejects(read(new Blob([bytes.slice(0, length)])), /the file ends/);
  }
});

Deno.test("a boundary whose range is a section's is of elements, whatever its name", async () => {
  const unstated = await readTree(duct(boundaries(bc("ends", "BCWall", range(3, 4)))));
  const late = section("QuadElements", 7, [13, 14], [...LEFT, ...RIGHT]);
  const misstated = await readTree(
    base([3, 3], bare(HEXA, late, boundaries(bc("ends", "BCWall", range(13, 14), at("Vertex"))))),
  );
  for (const mesh of [unstated, misstated]) {
    assert.deepEqual(groupsOf(mesh), { "3 duct": [0, 1], "2 ends BCWall": [2, 3] });
  }
});

Deno.test("a boundary with an empty range of elements has no faces", async () => {
  for (const empty of [range(4, 3), range(5, 4), range(0, 0)]) {
    const mesh = await readTree(duct(boundaries(
      bc("ends", "BCWall", range(3, 4), at("FaceCenter")),
      bc("none", "BCInflow", empty, at("FaceCenter")),
    )));
    const filled = Object.entries(groupsOf(mesh)).filter(([, members]) => members.length > 0);
    assert.deepEqual(Object.fromEntries(filled), { "3 duct": [0, 1], "2 ends BCWall": [2, 3] });
  }
});

Deno.test("a type with no match becomes the nearest one, whatever the boundary's name says", async () => {
  const mesh = await readTree(duct(boundaries(
    bc("wall_jet", "BCInflow", range(3, 3), at("FaceCenter")),
    bc("inlet_lip", "BCWallInviscid", range(4, 4), at("FaceCenter")),
  )));
  for (const [target, inflow] of [["a.cas", "velocity-inlet"], ["a.foam", "patch"]]) {
    const { mesh: { groups }, report: { losses } } = fit(mesh, target);
    const types = Object.fromEntries(groups.map(({ name, code }) => [name, code?.value]));
    assert.deepEqual([types.wall_jet, types.inlet_lip], [inflow, "wall"]);
    assert.ok(losses.some(({ code }) => code === "groups.codes"));
  }
});

Deno.test("a section that is named for its type, in full or short, names no part", async () => {
  for (const name of ["Hexahedra", "Tetrahedra", "PyramidElements", "Pentahedral cells", "Tets"]) {
    const mesh = await readTree(base([3, 3], bare({ ...HEXA, name })));
    assert.deepEqual(groupsOf(mesh), { "3 duct": [0, 1] }, name);
  }
});
