import {
  createMesh,
  describe,
  type Field,
  type Group,
  type Mesh,
  read,
  steadyField,
  write,
  type WriteOptions,
} from "../../mod.ts";
import { groupColumn } from "../../lib/formats/vtk/write/group_column.ts";
import { allValues } from "../../lib/formats/vtk/write/arrays.ts";
import { cellCount } from "../../lib/mesh/blocks.ts";
import { borrow, denseValues } from "../../lib/mesh/fields.ts";
import { flipCells } from "../../lib/ops/core/flip_cells.ts";
import { assert } from "../support/assert.ts";
import { boxMesh, cellsOf, MeshBuilder, mixedDuct, partSizes } from "../support/builder.ts";
import { canonical } from "../support/canonical.ts";
import { assertLaw } from "../support/law.ts";
import { type Folder, folderTest } from "../support/run.ts";
import { LEGACY_TETRA } from "./vtk_samples.ts";

const SUFFIXES = ["vtk", "vtu", "vtm", "pvd"];

/** Writes with no loss allowed, and reads back. */
async function through(folder: Folder, mesh: Mesh, name: string, options: WriteOptions = {}) {
  await write(mesh, folder.path(name), { strict: true, ...options });
  return read(folder.path(name), { onWarning: assert.fail });
}

function part(name: string, tag: number, start: number, end: number): Group {
  return { role: "part", on: "cell", dimension: 3, name, tag, members: { start, end } };
}

folderTest(
  "the defaults are legacy 4.2 in ASCII, and XML with raw appended data",
  async (folder) => {
    for (const suffix of SUFFIXES) await write(mixedDuct(), folder.path(`duct.${suffix}`));
    assert.match(folder.text("duct.vtk"), /^# vtk DataFile Version 4\.2\n.*\nASCII\n/);
    assert.match(folder.text("duct.vtu"), /<AppendedData encoding="raw">/);
    assert.deepEqual(folder.list(), ["duct", "duct.pvd", "duct.vtk", "duct.vtm", "duct.vtu"]);
    assert.deepEqual(
      folder.list("duct"),
      [0, 1, 2, 3, 4].map((i) => `block_${i}.vtu`).concat("step_0.vtu"),
    );
  },
);

folderTest("undefined values in a legacy ASCII file get a note", async (folder) => {
  const some = steadyField({ name: "p", on: "cell" }, {
    data: Float64Array.of(1),
    at: Int32Array.of(0),
  });
  const mesh = { ...new MeshBuilder().cube("wedge6", [0, 0, 0]).build(), fields: [some] };
  for (const [encoding, codes] of [["ascii", ["fields.undefined"]], ["binary", []]] as const) {
    const { notes } = await write(mesh, folder.path("m.vtk"), { set: { encoding } });
    assert.deepEqual(notes.map(({ code }) => code), codes);
  }
});

folderTest("options that contradict one another are refused", async (folder) => {
  const refused = (name: string, set: Record<string, string>, message: RegExp) =>
    assert.rejects(write(mixedDuct(), folder.path(name), { set }), message);
  await refused("a.vtk", { compression: "zlib" }, /a legacy \.vtk file has no base64, compression/);
  await refused("a.vtu", { version: "5.1" }, /only a legacy \.vtk file takes a version/);
  await refused("a.vtu", { encoding: "ascii", data: "appended" }, /ASCII arrays cannot be/);
  await assert.rejects(
    write(mixedDuct(), new WritableStream(), { to: "vtk", set: { layout: "pvd" } }),
    /needs a path/,
  );
  assert.deepEqual(folder.list(), []);
});

Deno.test("a cell has the number of its smallest group, or one for its combination", async () => {
  const groups = [part("all", 9, 0, 8), part("left", 1, 0, 4), part("middle", 2, 3, 6)];
  const { array, values } = groupColumn("group", groups, 9);
  assert.deepEqual([...await allValues(array)], [1, 1, 1, 3, 2, 2, 9, 9, 0]);
  assert.deepEqual(values, [[1, 2, 3, 9], [1, 3], [2, 3]]);
});

folderTest("names stay text, and never become paths or keywords", async (folder) => {
  const names = [
    '../<a href="x">&amp;',
    "METADATA",
    "NULL_ARRAY",
    "TimeValue",
    "meshpipe",
    "é".repeat(200),
    "a\0\n",
  ];
  const duct = mixedDuct();
  const mesh = {
    ...duct,
    groups: names.map((name, i) => part(name, i + 1, i, i + 2)),
    fields: [...names.slice(0, 5), "group", "group"].flatMap((name, i) => [
      steadyField({ name, on: "cell" }, { data: new Float64Array(cellCount(duct)).fill(i) }),
      steadyField({ name, on: "global" }, { data: Float64Array.of(i) }),
    ]),
  };
  for (const suffix of SUFFIXES) {
    assert.deepEqual(
      await canonical(await through(folder, mesh, `m.${suffix}`)),
      await canonical(mesh),
    );
  }
  assert.deepEqual(folder.list("m").filter((name) => !/^(block|step)_\d\.vtu$/.test(name)), []);
});

folderTest("wedges that really are inverted stay so, in either order", async (folder) => {
  const mesh = flipCells(new MeshBuilder().cube("wedge6", [0, 0, 0]).build(), { start: 0, end: 2 });
  for (const wedge of ["current", "mirrored"]) {
    assert.equal(
      (await describe(await through(folder, mesh, "m.vtu", { set: { wedge } }))).inverted,
      2,
    );
  }
});

folderTest("the older order of wedges is the mirror of the current", async (folder) => {
  const mesh = new MeshBuilder().cube("wedge6", [0, 0, 0]).build();
  for (const [wedge, line] of [["current", "6 0 1 2 3 4 5"], ["mirrored", "6 0 2 1 3 5 4"]]) {
    await write(mesh, folder.path("m.vtk"), { set: { wedge, encoding: "ascii" } });
    assert.ok(folder.text("m.vtk").includes(`CELLS 2 14\n${line}\n`));
  }
});

folderTest("ghosts, wide ids, integers and a frequency come back", async (folder) => {
  const box = boxMesh("hexa8", [2, 1, 1]);
  const mark = (name: string, start: number): Group => ({
    role: "mark",
    on: "cell",
    dimension: 3,
    name,
    members: { start, end: 2 },
  });
  const ids = Float64Array.from({ length: 12 }, (_, i) => 2 ** 40 + i);
  const mesh = {
    ...box,
    nodes: { ...box.nodes, ids },
    groups: [mark("ghost", 0), mark("blanked", 1)],
    fields: [
      steadyField({ name: "wide", on: "node", integer: true }, { data: ids }),
      steadyField({ name: "some", on: "cell", integer: true }, {
        data: Float64Array.of(-3),
        at: Int32Array.of(1),
      }),
      steadyField({ name: "wave", on: "global", kind: "complex", components: 2, frequency: 50 }, {
        data: Float64Array.of(1, 2),
      }),
    ],
  };
  for (const suffix of SUFFIXES) {
    const back = await through(folder, mesh, `m.${suffix}`);
    assert.deepEqual(await canonical(back), await canonical(mesh));
    assert.deepEqual(back.fields.map(({ integer, frequency }) => [integer, frequency]), [
      [true, undefined],
      [true, undefined],
      [false, 50],
    ]);
  }
  assert.match(folder.text("m.vtu"), /type="UInt8" Name="vtkGhostType"/);
});

folderTest("a table in the field data is written back", async (folder) => {
  const table = "FIELD FieldData 1\nranges 2 2 int\n1 2\n3 4\n";
  const mesh = await read(folder.put("in.vtk", LEGACY_TETRA.replace("POINTS", `${table}POINTS`)));
  await write(await through(folder, mesh, "m.vtu"), folder.path("out.vtk"), {
    set: { encoding: "ascii" },
  });
  assert.ok(folder.text("out.vtk").includes(table));
});

folderTest("a series keeps each field's own times, and moving nodes", async (folder) => {
  const duct = mixedDuct();
  const { xyz } = duct.nodes;
  const field = (name: string, times: number[]) => ({
    ...steadyField({ name, on: "global" }, { data: xyz }),
    times,
    load: (step: number) => Promise.resolve({ data: Float64Array.of(step) }),
  });
  const motion = {
    times: [1, 2, 3],
    load: (step: number) => Promise.resolve(xyz.map((value) => value + step)),
  };
  const mesh = {
    ...duct,
    motion,
    fields: [field("steady", []), field("early", [1, 2]), field("late", [3])],
  };
  const back = await through(folder, mesh, "run.pvd");
  assert.deepEqual(await canonical(back), await canonical(mesh));
  assert.deepEqual(await back.motion!.load(2), await motion.load(2));
});

folderTest("a series keeps cells that change with time", async (folder) => {
  const meshes = [mixedDuct(), boxMesh("tetra4", [1, 1, 1])];
  const frames = { times: [0, 0.1], load: (step: number) => Promise.resolve(meshes[step]) };
  const back = await through(folder, { ...meshes[0], frames }, "run.pvd");
  assert.deepEqual(back.frames!.times, frames.times);
  assert.deepEqual(await canonical(await back.frames!.load(1)), await canonical(meshes[1]));
});

folderTest(
  "blocks that another program has moved stay apart, with their groups",
  async (folder) => {
    await write(mixedDuct(), folder.path("m.vtm"), { set: { encoding: "ascii" } });
    const block = folder.text("m/block_2.vtu");
    folder.put("m/block_2.vtu", block.replace(/(Name="Points".*\n)0/, "$1-5"));
    const back = await read(folder.path("m.vtm"));
    assert.deepEqual([back.pieces?.length, partSizes(back)], [5, partSizes(mixedDuct())]);
    assert.ok(cellsOf(back).some(({ points }) => points.some(([x]) => x === -5)));
  },
);

folderTest("renaming a block renames its part", async (folder) => {
  await write(mixedDuct(), folder.path("m.vtm"));
  const swap = (name: string) => name === "inlet" ? "outlet" : name === "outlet" ? "way in" : name;
  folder.put("m.vtm", folder.text("m.vtm").replace(/(?<= name=")\w+/g, swap));
  const namesOf = ({ groups }: Mesh) => groups.map(({ name }) => name!);
  assert.deepEqual(namesOf(await read(folder.path("m.vtm"))), namesOf(mixedDuct()).map(swap));
  assert.ok(namesOf(mixedDuct()).includes("inlet"));
});

folderTest("blocks whose names VTK would confuse get a number, and read back", async (folder) => {
  const names = ["вход", "выход", "_2", "a b", "ab", "dataset"];
  const groups = names.map((name, i) => part(name, i + 1, i, i + 1));
  const { notes } = await write({ ...mixedDuct(), groups }, folder.path("m.vtm"), { strict: true });
  assert.deepEqual(
    folder.text("m.vtm").match(/(?<= name=")[^"]+/g),
    ["вход", "выход_3", "_2", "a b", "ab_2", "dataset_2", "ungrouped"],
  );
  assert.deepEqual(notes.map(({ code, count }) => [code, count]), [["groups.blocks", 3]]);
  assert.deepEqual((await read(folder.path("m.vtm"))).groups.map(({ name }) => name), names);
});

Deno.test("arrays longer than a buffer or a compressed part come back whole", async () => {
  const xyz = Float64Array.from({ length: 3 * 2 ** 17 }, (_, i) => i % 1000);
  const styles: Record<string, string>[] = [{ compression: "zlib" }, {
    compression: "zlib",
    data: "inline",
  }, {
    encoding: "base64",
  }];
  for (const set of styles) {
    const chunks: Uint8Array[] = [];
    const mesh = { ...mixedDuct(), nodes: { xyz } };
    await write(mesh, new WritableStream({ write: (chunk) => void chunks.push(chunk) }), {
      to: "vtk",
      set: { layout: "vtu", ...set },
    });
    const back = (await read(new Blob(chunks as BlobPart[]))).nodes.xyz;
    assert.ok(back.length === xyz.length && back.every((value, i) => value === xyz[i]));
  }
});

Deno.test("a mesh of nodes alone is held", async () => {
  const mesh = { ...mixedDuct(), blocks: [], groups: [] };
  for (const suffix of SUFFIXES) assert.ok(await assertLaw(mesh, `m.${suffix}`));
});

folderTest(
  "a series lends one memory to its steps, and long sparse ones stay whole",
  async (folder) => {
    const count = 70_000;
    const at = Int32Array.of(1, 21_845, 21_846, 21_847, count - 1);
    const valuesAt = (step: number) => Float64Array.from({ length: 10 }, (_, i) => i + 100 * step);
    const buffers = new Set();
    const load = (step: number, scratch?: object) => {
      buffers.add(scratch);
      return Promise.resolve({ at, data: valuesAt(step) });
    };
    const mesh = createMesh({
      dimension: 2,
      nodes: { xyz: new Float64Array(3 * count) },
      fields: [{ name: "u", kind: "vector", components: 2, on: "node", times: [0, 1, 2], load }],
    });
    const back = await through(folder, mesh, "run.pvd");
    assert.deepEqual([buffers.size, buffers.has(undefined)], [1, false]);
    const dense = denseValues(await back.fields[0].load(2), 2, count);
    assert.deepEqual(dense, denseValues({ at, data: valuesAt(2) }, 2, count));
  },
);

folderTest("fields of integers that share one buffer each keep their values", async (folder) => {
  const mesh = boxMesh("hexa8", [2, 1, 1]);
  const fields = [1, 2, 3].map((value): Field => ({
    ...{ name: `f${value}`, kind: "scalar", components: 1, on: "cell", times: [0, 1] },
    integer: value !== 2,
    load: (step, scratch) =>
      Promise.resolve({ data: borrow(cellCount(mesh), scratch).fill(value + 10 * step) }),
  }));
  for (const data of ["appended", "inline"]) {
    const back = await through(folder, { ...mesh, fields }, "a.pvd", { set: { data } });
    const firsts = [];
    for (const { load } of back.fields) {
      firsts.push((await load(0)).data[0], (await load(1)).data[0]);
    }
    assert.deepEqual(firsts, [1, 11, 2, 12, 3, 13]);
  }
});
