import { describe, type Group, type Mesh, read, steadyField, write } from "../../mod.ts";
import { joinComponents } from "../../lib/formats/exodus/components.ts";
import { Database, UNWRITTEN } from "../../lib/formats/exodus/database.ts";
import { openPath } from "../../lib/host/open_input.ts";
import { leastVersionFor } from "../../lib/io/netcdf/write.ts";
import { nodeCount } from "../../lib/mesh/blocks.ts";
import { cellInfo } from "../../lib/mesh/cell_types.ts";
import { listMembers } from "../../lib/mesh/members.ts";
import { assert } from "../support/assert.ts";
import { cellsOf, mixedDuct, partSizes } from "../support/builder.ts";
import { canonical } from "../support/canonical.ts";
import { type Folder, folderTest } from "../support/run.ts";
import { storedSamples } from "../support/samples.ts";
import {
  exodusFile,
  meshParts,
  nodalVariables,
  type Parts,
  readFiles,
  readParts,
  reals,
  sideSets,
} from "./exodus_files.ts";

const CUBE = cellInfo("hexa8").corners as number[][];
const HEX = meshParts(CUBE, ["hex", [1, 2, 3, 4, 5, 6, 7, 8]]);
const upTo = (count: number) => Array.from({ length: count }, (_, i) => i + 1);

/** The nodes of each cell of a part, counted from 0, like "0154 1265". */
function nodesOf(mesh: Mesh, { members }: Group) {
  const cells = cellsOf(mesh);
  return Array.from(listMembers(members), (cell) => cells[cell].nodes.join("")).join(" ");
}

async function written(mesh: Mesh, folder: Folder) {
  const report = await write(mesh, folder.path("out.e"), { onWarning() {} });
  const file = await Database.open((await openPath(folder.path("out.e")))!);
  const values = async (name: string) => [...await file.reals(name, file.array(name).length)];
  return { ...report, file, values };
}

async function valuesOf(mesh: Mesh, name: string, step = 0) {
  return [...(await mesh.fields.find((field) => field.name === name)!.load(step)).data];
}

folderTest("sides are numbered as the Exodus library numbers them", async (folder) => {
  const square = [[0, 0], [1, 0], [1, 1], [0, 1]];
  const raised = square.map(([x, y]) => [x, y, x]);
  const cases: [string, readonly (readonly number[])[], string][] = [
    ["TETRA", cellInfo("tetra4").corners, "013 123 032 021"],
    ["PYRAMID5", cellInfo("pyramid5").corners, "014 124 234 043 0321"],
    ["WEDGE6", cellInfo("wedge6").corners, "0143 1254 0352 021 345"],
    ["HEXAHEDRON", CUBE, "0154 1265 2376 0473 0321 4567"],
    ["QUAD", square, "01 12 23 30"],
    ["QUAD4", raised, "01 12 23 30"],
    ["SHELL4", raised, "0123 0123 01 12 23 30"],
    ["SHELL", square, "0123 0123 01 12 23 30"],
    ["TRI3", square.slice(0, 3), "01 12 20"],
    ["TRI", raised.slice(0, 3), "012 012 01 12 20"],
    ["BAR2", [[0], [1]], "0 1"],
    ["BEAM", raised.slice(0, 2), "01 01"],
  ];
  const fromLeast = (word: string) => {
    const at = word.length > 2 ? word.indexOf([...word].sort()[0]) : 0;
    return word.slice(at) + word.slice(0, at);
  };
  for (const [spelling, points, expected] of cases) {
    const sides = upTo(expected.split(" ").length);
    const { mesh, unread } = await readParts(
      meshParts(points as number[][], [spelling, upTo(points.length)]),
      sideSets(Object.fromEntries(sides.map((side) => [10 + side, [[1, side]]]))),
    );
    const found = mesh.groups.slice(1).map((set) => fromLeast(nodesOf(mesh, set)));
    assert.deepEqual([found.join(" "), unread], [expected, ""], spelling);
    const { values, losses, file } = await written(mesh, folder);
    assert.deepEqual([losses, file.size("num_dim")], [[], points[0].length], spelling);
    assert.equal(file.label("connect1", "elem_type"), spelling.replace(/^TRI$/, "TRISHELL3"));
    for (const side of sides) assert.deepEqual(await values(`side_ss${side}`), [side], spelling);
  }
});

Deno.test("sides 1 to 3 of MOOSE's triangles in 3D are their edges", async () => {
  const flat = meshParts(CUBE.slice(0, 3), ["TRI3", [1, 2, 3]]);
  const bytes = await exodusFile(flat, sideSets({ 5: [[1, 1]] }));
  for (const [set, nodes] of [[{}, "01"], [{ triangles: "shell" }, "012"]] as const) {
    const { mesh } = await readFiles({ "a.e": bytes }, { set });
    assert.equal(nodesOf(mesh, mesh.groups[1]), nodes);
  }
});

folderTest("the id 0, and an id that a block and a set share, are written back", async (folder) => {
  const shell = meshParts(CUBE.slice(2, 6), ["SHELL4", [1, 2, 3, 4]]);
  const { mesh } = await readParts(shell, sideSets({ 0: [[1, 3]], 1: [[1, 2]], 4: [] }));
  assert.deepEqual(partSizes(mesh), { "2:1": 1, "1:0": 1, sideset_1: 1, "1:4": 0 });
  const { values, files } = await written(mesh, folder);
  assert.deepEqual([await values("ss_prop1"), await values("ss_status")], [[0, 1, 4], [1, 1, 0]]);
  assert.deepEqual([await values("eb_prop1"), files.length], [[1], 1]);
  const { losses } = await write(mesh, folder.path("a.vtu"));
  assert.match(losses[0].message, /no place for which side of a shell/);
});

Deno.test("only a full set of components is joined", () => {
  const joined = (names: string, dimension = 3) =>
    joinComponents(names.split(" "), dimension)
      .map(({ name, kind, columns }) => `${name} ${kind} ${columns.join("")}`).join(", ");
  assert.equal(joined("DISPLX DISPLY DISPLZ DENSITY"), "DISPL vector 012, DENSITY scalar 3");
  assert.equal(joined("s_xx s_yy s_zz s_xy s_yz s_zx"), "s symmetric 012354");
  assert.equal(joined("s_xx s_xy s_xz s_yy s_yz s_zz"), "s symmetric 035124");
  assert.equal(joined("f_xx f_yy f_zz f_xy f_yz f_zx f_yx f_zy f_xz"), "f tensor 038614572");
  assert.equal(joined("v_y v_x", 2), "v vector 10");
  assert.equal(joined("v_x v_y v_z", 2), "v vector 012");
  assert.equal(joined("s_xx s_yy s_xy", 2), "s symmetric 012");
  for (
    const [names, dimension] of [["v_x v_y", 3], ["s_xx s_xy s_xz", 3], ["x y z", 3], [
      "s_xx s_yy s_zz s_xy",
      2,
    ], ["v v_x v_y", 2]] as const
  ) {
    assert.doesNotMatch(joined(names, dimension), /vector|symmetric/, names);
  }
});

folderTest("variables and attributes keep their names, places and times", async (folder) => {
  const points = [[0, 0], [1, 0], [1, 1], [0, 1]];
  const { mesh, unread } = await readParts(
    meshParts(points, ["TRI3", [1, 2, 3]], ["TRI3", [1, 3, 4]]),
    nodalVariables([0, 2], { DISPLX: upTo(8), DISPLY: upTo(8).map((v) => -v) }),
    sideSets({ 7: [[2, 3], [1, 1]] }),
    {
      sizes: { num_elem_var: 1, num_sset_var: 1, num_glo_var: 2, num_att_in_blk2: 2 },
      arrays: {
        name_elem_var: ["num_elem_var len_name", ["p"]],
        vals_elem_var1eb2: ["time_step num_el_in_blk2", reals(5, 6)],
        name_sset_var: ["num_sset_var len_name", ["p"]],
        vals_sset_var1ss1: ["time_step num_side_ss1", reals(1, 2, 3, 4)],
        name_glo_var: ["num_glo_var len_name", ["energy", "dt"]],
        vals_glo_var: ["time_step num_glo_var", reals(10, 11, 12, 13)],
        attrib2: ["num_el_in_blk2 num_att_in_blk2", reals(0.25, 9)],
        attrib_name2: ["num_att_in_blk2 len_name", ["thickness", ""]],
      },
    },
  );
  assert.deepEqual([unread, mesh.fields[0].times], ["", [0, 2]]);
  assert.deepEqual(await valuesOf(mesh, "DISPL", 1), [5, -5, 6, -6, 7, -7, 8, -8]);
  assert.deepEqual(await mesh.fields[1].load(1), {
    data: reals(6, 3, 4),
    at: { start: 1, end: 4 },
  });
  assert.deepEqual([await valuesOf(mesh, "dt", 1), await valuesOf(mesh, "attribute_2")], [[13], [
    9,
  ]]);
  const { file, values, losses } = await written(mesh, folder);
  assert.deepEqual([losses, await file.texts("name_nod_var")], [[], ["DISPLX", "DISPLY"]]);
  assert.deepEqual([await values("elem_var_tab"), await values("attrib2")], [[0, 1], [0.25, 9]]);
  assert.deepEqual(await canonical(await read(folder.path("out.e"))), await canonical(mesh));
});

folderTest("scalars that are named like components stay scalars", async (folder) => {
  const duct = mixedDuct();
  const data = new Float64Array(nodeCount(duct));
  const fields = ["a_x", "a_y", "a_z"].map((name) => steadyField({ name, on: "node" }, { data }));
  await written({ ...duct, fields }, folder);
  const back = await read(folder.path("out.e"));
  assert.deepEqual(back.fields.map(({ name }) => name), ["a_x", "a_y", "a_z"]);
});

folderTest(
  "a part of several types is several blocks, and an overlap an element set",
  async (folder) => {
    const duct = mixedDuct();
    const all: Group = {
      role: "part",
      on: "cell",
      dimension: 3,
      name: "all",
      members: { start: 0, end: 10 },
    };
    const { file, notes, losses } = await written(
      { ...duct, groups: [all, ...duct.groups] },
      folder,
    );
    assert.deepEqual((await file.texts("eb_names")).sort(), [
      "core_pyramid5",
      "core_tetra4",
      "layer_hexa8",
      "layer_wedge6",
    ]);
    assert.deepEqual([await file.texts("els_names"), file.size("num_elem"), losses], [
      ["all"],
      10,
      [],
    ]);
    assert.ok(
      ["groups.sets", "groups.split"].every((code) => notes.some((note) => note.code === code)),
    );
    assert.deepEqual(partSizes(await read(folder.path("out.e"))), { all: 10, ...partSizes(duct) });
  },
);

Deno.test("times that do not rise become step numbers, and are kept as a field", async () => {
  const { mesh, warnings } = await readParts(HEX, nodalVariables([3, 3], { mode: upTo(16) }));
  assert.match(warnings, /the times do not rise/);
  assert.deepEqual([mesh.fields[0].times, await valuesOf(mesh, "time_whole", 1)], [[1, 2], [3]]);
});

Deno.test("what netCDF filled in is no value and no step", async () => {
  const u = [...upTo(7), UNWRITTEN, ...upTo(8)];
  const { mesh, unread } = await readParts(HEX, nodalVariables([1, UNWRITTEN], { u }));
  assert.deepEqual([mesh.fields[0].times, await valuesOf(mesh, "u")], [[1], [...upTo(7), NaN]]);
  assert.match(unread, /^times.unread: .* unfinished/);
});

Deno.test("a run that was cut off keeps its whole steps, and the rest is a loss", async () => {
  const bytes = await exodusFile(HEX, nodalVariables([1, 2, 3], { u: upTo(24) }));
  const { mesh, unread } = await readFiles({ "a.e": bytes.subarray(0, -9) });
  assert.deepEqual(mesh.fields[0].times, [1, 2]);
  assert.match(unread, /^times.unread: a.e is cut short .* the last 1 step/);
});

Deno.test("the pieces of a parallel run are one mesh", async () => {
  const piece = (x: number, nodeIds: number[], sides: number[][]) =>
    exodusFile(
      meshParts([[x, 0], [x + 1, 0], [x + 1, 1], [x, 1]], ["QUAD4", [1, 2, 3, 4]]),
      sideSets({ 3: sides }),
      nodalVariables([1], { u: [x, x + 1, x + 1, x] }),
      {
        sizes: { num_glo_var: 1, one: 1 },
        arrays: {
          node_num_map: ["num_nodes", nodeIds],
          elem_num_map: ["num_elem", [1 + 6 * x]],
          vals_glo_var: ["time_step num_glo_var", reals(8)],
          n_comm_nids: ["one", [2]],
        },
      },
    );
  const files = {
    "a.e.2.1": await piece(1, [2, 50, 60, 3], [[1, 2]]),
    "a.e.2.0": await piece(0, [1, 2, 3, 4], []),
  };
  const { mesh, unread } = await readFiles(files);
  assert.deepEqual([unread, partSizes(mesh)], ["", { "2:1": 2, "1:3": 1 }]);
  assert.deepEqual([...mesh.nodes.ids!], [1, 2, 3, 4, 50, 60]);
  assert.deepEqual(mesh.blocks.flatMap(({ ids }) => [...ids ?? []]), [1, 7]);
  assert.deepEqual([await valuesOf(mesh, "u"), mesh.fields.length], [[0, 1, 1, 0, 2, 2], 2]);

  const one = await readFiles(files, { set: { pieces: "one" } });
  assert.deepEqual([one.unread, nodeCount(one.mesh)], ["", 4]);
  const alone = await readFiles({ "a.e.2.1": files["a.e.2.1"] });
  assert.match(alone.unread, /^cells.unread: .* since a.e.2.0 is missing/);
});

Deno.test("polyhedra are oriented, over a face block of any type", async () => {
  const { arrays: { connect1: _, ...arrays }, sizes } = HEX;
  const faces = [[1, 2, 3, 4], [5, 6, 7, 8], [1, 2, 6, 5], [4, 3, 7, 8], [1, 4, 8, 5], [
    2,
    3,
    7,
    6,
  ]];
  const { mesh, unread } = await readParts({ sizes, arrays }, sideSets({ 2: [[1, 2], [1, 7]] }), {
    sizes: { num_fa_blk: 1, num_fa_in_blk1: 6, num_nod_per_fa1: 4, num_fac_per_el1: 6 },
    arrays: {
      fbconn1: ["num_fa_in_blk1 num_nod_per_fa1", faces.flat(), "QUAD4"],
      facconn1: ["num_fac_per_el1", upTo(6), "NFACED"],
      ebepecnt1: ["num_el_in_blk1", [6]],
    },
  });
  const { measure, inverted } = await describe(mesh);
  assert.deepEqual([measure, inverted, nodesOf(mesh, mesh.groups[1])], [{ 2: 1, 3: 1 }, 0, "4567"]);
  assert.match(
    unread,
    /^groups.unread: a.e: side set 2 lists 1 side that the elements do not have$/,
  );
});

Deno.test("what is passed over is a loss", async () => {
  const points = upTo(14).map((i) => CUBE[i % 8]);
  const { mesh, unread } = await readParts(
    meshParts(points, ["TETRA14", upTo(14)]),
    sideSets({ 2: [[1, 1]], 3: [[1, 2]] }),
    {
      sizes: { three: 3, num_elem: 2 },
      arrays: {
        dist_fact_ss1: ["three", reals(1, 1, 1)],
        dist_fact_ss2: ["three", reals(1, 2, 1)],
        ebconn1: ["three", [1, 2, 3]],
        mine7: ["three", [1, 2, 3]],
      },
    },
  );
  assert.equal(mesh.blocks[0].type, "tetra10");
  assert.match(unread, /cells.unread: a.e: num_elem is 2, and its blocks have 1/);
  assert.match(
    unread,
    /cells.unread: .*"TETRA14" elements of 14 nodes, which were read as tetra10/,
  );
  assert.match(unread, /not read: distribution factors, edge blocks, the variable mine#$/);
});

Deno.test("an element of one node or two needs no known spelling", async () => {
  const parts = meshParts(CUBE, ["SPRING", [1, 2]], ["POINTMASS", [3]], ["PRISM6", [
    1,
    2,
    3,
    5,
    6,
    7,
  ]]);
  const { mesh: { blocks } } = await readParts(parts);
  assert.deepEqual(blocks.map(({ type }) => type), ["line2", "point1", "wedge6"]);
});

Deno.test("a faulty file gets an error with the byte, the array and the cause", async () => {
  const faults: [Partial<Parts>, RegExp][] = [
    [
      meshParts(CUBE, ["HEX8", [1, 2, 3, 4, 5, 6, 7, 9]]),
      /a.e, byte \d+: connect1: value 8: expected a node number from 1 to 8, found 9/,
    ],
    [meshParts(CUBE, ["BEX_HEX", upTo(8)]), /connect1: "BEX_HEX" is a spline/],
    [meshParts(CUBE, ["HEX", upTo(7)]), /no element type is known as "HEX" with 7 nodes/],
    [sideSets({ 1: [[2, 1]] }), /elem_ss1: value 1: expected an element number from 1 to 1/],

    [
      { sizes: { num_dim: 0 } },
      /expected Exodus II's num_dim, .* found a netCDF or HDF5 file without it/,
    ],
  ];
  for (const [fault, message] of faults) await assert.rejects(readParts(HEX, fault), message);
  const bytes = await exodusFile(HEX);
  await assert.rejects(
    readFiles({ "a.e": bytes.subarray(0, -4) }),
    /connect1: the file is cut short/,
  );
});

Deno.test("content tells Exodus, under any name and in either container", async () => {
  const samples = await storedSamples("exodus");
  assert.equal(samples.length, 3);
  const duct = await canonical(mixedDuct());
  for (const { main, files } of samples) {
    const { mesh, unread } = await readFiles({ "mesh.g": files.get(main)! });
    assert.deepEqual([(await canonical(mesh)).cells, unread], [duct.cells, ""]);
    assert.deepEqual(await valuesOf(mesh, "u", 2), [...mesh.nodes.xyz].map((x) => 3 * x));
  }
  assert.equal(nodeCount((await readFiles({ "mesh.g": await exodusFile(HEX) })).mesh), 8);
});

Deno.test("an array over 4 GiB calls for CDF-5", () => {
  const versionFor = (size: number) =>
    leastVersionFor({
      dimensions: new Map([["n", size]]),
      attributes: {},
      variables: [{ name: "x", type: "double", dimensions: ["n"], write: () => Promise.resolve() }],
      records: 0,
    });
  assert.deepEqual([2 ** 29 - 1, 2 ** 29].map(versionFor), [2, 5]);
});
