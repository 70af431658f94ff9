import { convert, describe, InputError, type Mesh, read, write } from "../../mod.ts";
import { detectBinaryLayout } from "../../lib/formats/ugrid/detect.ts";
import { BINARY_LAYOUTS } from "../../lib/formats/ugrid/layout.ts";
import { BinaryReader } from "../../lib/io/binary/reader.ts";
import { LONGEST_PIECE, openFortranRecords } from "../../lib/io/binary/fortran_records.ts";
import { bytesSource } from "../../lib/io/source.ts";
import { assert, assertNear } from "../support/assert.ts";
import {
  boxMesh,
  cellsOf,
  centreOf,
  MeshBuilder,
  mixedDuct,
  partSizes,
  withBoundary,
} from "../support/builder.ts";
import { canonical } from "../support/canonical.ts";
import { ductText, folderTest } from "../support/run.ts";

const readText = (text: string) => read(new File([text], "a.ugrid"));

/** The specification's example, on a cube of our own: 8 nodes, 12 triangles, 6 tetrahedra and every optional record. */
function cubeText() {
  const cube = boxMesh("tetra4", [1, 1, 1]);
  const rows = (dimension: number) =>
    cellsOf(cube, dimension).map(({ nodes }) =>
      (dimension === 2 ? nodes.reverse() : nodes).map((node) => node + 1).join(" ")
    );
  const ids = cellsOf(cube, 2).map(({ points }) => centreOf(points)).map((centre) => {
    const axis = centre.findIndex((value) => value % 1 === 0);
    return 1 + 2 * axis + centre[axis];
  });
  const coordinates = [...cube.nodes.xyz].map((value) => value.toFixed(1)).join(" ");
  return [
    "8 12 0 6 0 0 0",
    coordinates,
    ...rows(2),
    ids.join(" "),
    ...rows(3),
    "0",
    "1 ".repeat(6),
    "7 ".repeat(12),
    "1 ".repeat(12),
  ].join("\n");
}

folderTest(
  "the specification's cube is read whole, and written back number for number",
  async (folder) => {
    const text = cubeText();
    const { cells, measure, inverted, fields } = await describe(await readText(text));
    assert.deepEqual([cells, inverted], [{ triangle3: 12, tetra4: 6 }, 0]);
    assertNear(measure[3], 1);
    assert.deepEqual(fields.map(({ name, min, max }) => [name, min, max]), [[
      "reconnection_flag",
      7,
      7,
    ], ["boundary_flag", 1, 1]]);
    assert.deepEqual(partSizes(await readText(text)), {
      "2:1": 2,
      "2:2": 2,
      "2:3": 2,
      "2:4": 2,
      "2:5": 2,
      "2:6": 2,
      "3:1": 6,
    });
    await convert(folder.put("a.ugrid", text), folder.path("b.ugrid"), { strict: true });
    const numbers = (words: string) => words.trim().split(/\s+/).map(Number);
    assert.deepEqual(numbers(folder.text("b.ugrid")), numbers(text));
  },
);

Deno.test("the optional records may stop after any one of them, and not within one", async () => {
  const lines = cubeText().split("\n");
  for (const [missing, fields, groups] of [[1, 1, 7], [2, 0, 7], [3, 0, 6], [4, 0, 6]]) {
    const mesh = await readText(lines.slice(0, -missing).join("\n"));
    assert.deepEqual([mesh.fields.length, mesh.groups.length], [fields, groups]);
  }
  await assert.rejects(
    readText(cubeText().slice(0, -6)),
    /line 25: expected an integer \(boundary flag values\), found the end/,
  );
  await assert.rejects(readText(`${cubeText()} 5`), /expected the end of the file/);
});

Deno.test("list-directed text reads the same", async () => {
  const clean = await canonical(await readText(cubeText()));
  for (
    const text of [
      cubeText().replace("7 ".repeat(12), "12*7").replace("0.0 0.0 0.0", "3*0.0D+00"),
      cubeText().replaceAll(" ", ",").replaceAll(",\n", "\n"),
      cubeText().replaceAll(" ", " , "),
      `\ufeff${cubeText().replaceAll("\n", "\r\n\r\n").replaceAll(" ", "\t")}`,
    ]
  ) assert.deepEqual(await canonical(await readText(text)), clean);
  await assert.rejects(readText(cubeText().replaceAll(".", ",")), /line 2: .*decimal comma/);
});

for (const layout of ["ascii", ...Object.keys(BINARY_LAYOUTS)]) {
  folderTest(`the layout ${layout} is detected under any name`, async (folder) => {
    const name = layout === "ascii" ? "a.ugrid" : `a.${layout}.ugrid`;
    await convert(folder.put("cube.ugrid", cubeText()), folder.path(`cube/${name}`));
    await write(mixedDuct(), folder.path(`duct/${name}`));
    for (const mesh of ["cube", "duct"]) {
      const bytes = folder.bytes(`${mesh}/${name}`);
      const expected = await canonical(await read(bytes, { from: "ugrid", set: { layout } }));
      assert.equal(expected.cells.length, mesh === "cube" ? 18 : 27);
      for (const other of ["b.dat", "b.ugrid", "b.b8.ugrid", "b.lr4.ugrid", "B.LB8L.UGRID"]) {
        assert.deepEqual(await canonical(await read(folder.put(other, bytes))), expected);
      }
    }
  });
}

folderTest(
  "a Fortran file has the counts, all mandatory arrays, and each optional item as records",
  async (folder) => {
    await convert(folder.put("a.ugrid", cubeText()), folder.path("b.r8.ugrid"));
    const bytes = folder.bytes("b.r8.ugrid");
    const view = new DataView(bytes.buffer);
    const lengths = [];
    for (let at = 0; at < bytes.length; at += 8 + lengths.at(-1)!) {
      lengths.push(view.getInt32(at));
      assert.equal(view.getInt32(at + 4 + lengths.at(-1)!), lengths.at(-1));
    }
    assert.deepEqual(lengths, [28, 8 * 24 + 4 * (48 + 24), 4, 24, 48, 48]);
  },
);

folderTest("a pyramid's apex is its third node", async (folder) => {
  await write(
    new MeshBuilder().cell("pyramid5", [[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [0.5, 0.5, 1]])
      .build(),
    folder.path("a.ugrid"),
  );
  assert.equal(folder.text("a.ugrid").trim().split("\n").at(-1), "2 1 5 3 4");
});

function assertInward(mesh: Mesh) {
  const solids = cellsOf(mesh, 3);
  for (const { nodes, points: [a, b, c] } of cellsOf(mesh, 2)) {
    const owners = solids.filter((solid) => nodes.every((node) => solid.nodes.includes(node)));
    assert.equal(owners.length, 1);
    const [u, v, w] = [b, c, centreOf(owners[0].points)].map((point) =>
      point.map((value, axis) => value - a[axis])
    );
    assert.ok(
      [0, 1, 2].reduce(
        (sum, i) =>
          sum + w[i] * (u[(i + 1) % 3] * v[(i + 2) % 3] - u[(i + 2) % 3] * v[(i + 1) % 3]),
        0,
      ) > 0,
    );
  }
}

folderTest("what is written is closed and points inward", async (folder) => {
  const builder = new MeshBuilder().cube("hexa8", [0, 0, 0], "fluid").cube(
    "pyramid5",
    [1, 0, 0],
    "fluid",
  );
  builder.cell("quad4", [[0, 0, 0], [0, 1, 0], [0, 1, 1], [0, 0, 1]], "inlet").cell("quad4", [
    [0, 0, 0],
    [0, 0, 1],
    [0, 1, 1],
    [0, 1, 0],
  ], "inlet");
  builder.cell("quad4", [[1, 0, 0], [1, 1, 0], [1, 1, 1], [1, 0, 1]], "baffle").node([9, 9, 9]);
  const { losses, notes } = await write(builder.build(), folder.path("a.ugrid"));
  assert.deepEqual(losses.map(({ code, count }) => `${code} ${count}`), [
    "cells.interior 1",
    "nodes.unused 1",
    "groups.dropped 1",
  ]);
  assert.equal(notes.find(({ code }) => code === "cells.repeated")?.count, 1);
  assert.equal(notes.find(({ code }) => code === "cells.added")?.count, 9);
  const back = await read(folder.path("a.ugrid"));
  assert.deepEqual(partSizes(back), { unassigned: 9, inlet: 1, fluid: 7 });
  assertInward(back);
});

folderTest(
  "faces point inward on a mirrored mesh too, whose cells are flipped",
  async (folder) => {
    const duct = mixedDuct();
    const { notes } = await write({
      ...duct,
      nodes: { xyz: duct.nodes.xyz.map((value, i) => i % 3 ? value : -value) },
    }, folder.path("a.ugrid"));
    assertInward(await read(folder.path("a.ugrid")));
    assert.match(notes[0].message, /^flipped 10 inverted cells and 17 faces with them/);
  },
);

folderTest(
  "GAMBIT's kinds become FUN3D's codes, a guess is noted, and bc overrides",
  async (folder) => {
    const box = boxMesh("hexa8", [1, 1, 1]);
    const kinds: Record<string, number> = { xmin: 49, xmax: 37, ymin: 45, zmin: 45, ymax: 51 };
    const groups = box.groups.map((group) =>
      group.name! in kinds
        ? { ...group, code: { vocabulary: "gambit", value: kinds[group.name!] } }
        : group
    );
    const rows = () =>
      Object.fromEntries(
        folder.text("a.mapbc").trim().split("\n").slice(1).map((row) => row.split(/ +/)).map((
          [, code, name],
        ) => [name, +code]),
      );
    const { notes } = await write({ ...box, groups }, folder.path("a.lb8.ugrid"));
    assert.deepEqual(rows(), {
      xmin: 7011,
      xmax: 5051,
      ymin: 6662,
      zmin: 6663,
      ymax: 4000,
      zmax: 4000,
    });
    assert.match(
      notes.find(({ code }) => code === "groups.guessed")?.message ?? "",
      /: zmax = 4000 \(wall\)$/,
    );
    await write({ ...box, groups }, folder.path("a.lb8.ugrid"), {
      bc: { "*max": 5000, zmax: 3000 },
    });
    assert.deepEqual(rows(), {
      xmin: 7011,
      xmax: 5000,
      ymin: 6662,
      zmin: 6663,
      ymax: 5000,
      zmax: 3000,
    });
  },
);

folderTest("each dialect of .mapbc is read", async (folder) => {
  await write(
    withBoundary(new MeshBuilder().cube("hexa8", [0, 0, 0]).build(), ([x]) => x === 0 ? "a" : "b"),
    folder.path("a.ugrid"),
  );
  const labels = async (text: string) => {
    folder.put("a.mapbc", text);
    return (await read(folder.path("a.ugrid"))).groups.map(({ name, code }) =>
      `${name} ${code?.vocabulary} ${code?.value}`
    );
  };
  assert.deepEqual(await labels("  2  \r\n2\t4000\twing\r\n\r\n1 5000 far"), [
    "far fun3d 5000",
    "wing fun3d 4000",
  ]);
  assert.deepEqual(await labels("2\n1 5000\n2 4000\n"), [
    "undefined fun3d 5000",
    "undefined fun3d 4000",
  ]);
  assert.deepEqual(await labels("2\n1 3 Far field, all round\n2 5 wing\n"), [
    "Far field, all round fun3d 3",
    "wing fun3d 5",
  ]);
  assert.deepEqual(
    await labels(
      "#Mon\n#a.map\nPatch # BC Family #surf surfIDs Family\n#---\n1 3 3 0 0 box\n2 4 4 0 0 wing\n",
    ),
    ["box usm3d 3", "wing usm3d 4"],
  );
});

const TWO_FACES = "4 2 0 0 0 0 0\n0 0 0\n1 0 0\n1 1 0\n0 1 1\n1 2 3\n1 4 3\n";

folderTest("an input's .mapbc keeps its dialect and its remarks", async (folder) => {
  const [input, output] = [folder.put("a.ugrid", `${TWO_FACES}1 2`), folder.path("a.b8.ugrid")];
  const usm3d = "#Patch BC Family\n1 3 3 0 0 box\n2 4 4 0 0 wing\n";
  for (const text of ["# Run 7\n2\n1 5000 box ! all round\n2 4000 wing\n", usm3d]) {
    folder.put("a.mapbc", text);
    assert.deepEqual((await read(input)).groups.map(({ name }) => name), ["box", "wing"]);
    await convert(input, output, { strict: true });
    assert.equal(folder.text("a.mapbc"), text);
  }
  await assert.rejects(convert(input, output, { bc: { wing: 3000 } }), /would replace .*a.mapbc/);
  assert.equal(folder.text("a.mapbc"), usm3d);
});

folderTest("USM3D's further columns are a loss if they say more than the code", async (folder) => {
  const input = folder.put("a.ugrid", `${TWO_FACES}1 2\n`);
  for (const columns of ["7 0 0", "4 1 12"]) {
    folder.put("a.mapbc", `#Patch BC Family\n1 3 3 0 0 box\n2 4 ${columns} wing\n`);
    const { losses } = await convert(input, folder.path("b.ugrid"), { onWarning() {} });
    const unread = losses.find(({ code }) => code === "extras.unread");
    assert.match(unread?.message ?? "", /family and surface numbers of the patches 2$/);
  }
});

folderTest("a .mapbc row for the id 0 gives those faces its name and code", async (folder) => {
  folder.put("a.mapbc", "2\n0 5000 box\n1 4000 wing\n");
  await convert(folder.put("a.ugrid", `${TWO_FACES}0 1`), folder.path("b.ugrid"), { strict: true });
  assert.equal(folder.text("b.ugrid"), `${TWO_FACES}2\n1\n`);
  assert.match(folder.text("b.mapbc"), /^2 +5000 +box$/m);
});

folderTest("a .mapbc does not fit boundaries that have only names", async (folder) => {
  await assert.rejects(
    read(folder.put("a.neu", ductText()), { with: [folder.put("a.mapbc", "1\n1 4000 wing\n")] }),
    /a.mapbc: the mesh has no numbered boundaries/,
  );
});

folderTest("a surface grid keeps its faces' direction and its records on nodes", async (folder) => {
  const text =
    "4 2 0 0 0 0 0\n0 0 0\n1 0 0\n1 1 0\n0 1 1\n1 2 3\n1 4 3\n1\n2\n0\n7\n-1\n1\n0.5\n0.25\n0.125\n1\n2\n3\n4\n5\n";
  await convert(folder.put("a.ugrid", text), folder.path("b.lr8.ugrid"), { strict: true });
  await convert(folder.path("b.lr8.ugrid"), folder.path("c.ugrid"), { strict: true });
  assert.equal(folder.text("c.ugrid"), text);
  assert.deepEqual(
    (await describe(await readText(text))).fields.map(({ name, max }) => [name, max]),
    [
      ["reconnection_flag", 7],
      ["boundary_flag", 1],
      ["initial_spacing", 1],
      ["layer_thickness", 5],
    ],
  );
});

folderTest("the boundary edges of a 2D grid are not taken for optional records", async (folder) => {
  const text = "4 2 0 0 0 0 0\n0 0 0\n1 0 0\n1 1 0\n0 1 0\n1 2 3\n1 3 4\n1\n1\n1\n1 2 5\n";
  const mesh = await read(folder.put("a.ugrid", text));
  assert.deepEqual([mesh.dimension, mesh.fields, partSizes(mesh)], [2, [], { "2:1": 2, "1:5": 1 }]);
  await write(mesh, folder.path("b.ugrid"), { strict: true });
  assert.equal(folder.text("b.ugrid"), text);
});

folderTest("32-bit reals that make nodes coincide are the gravest loss", async (folder) => {
  const layer = new MeshBuilder().cube("hexa8", [0, 0, 0]).build((
    [x, y, z],
  ) => [x, y, 50 + z * 1e-6]);
  const { losses } = await write(layer, folder.path("a.lb4.ugrid"));
  assert.deepEqual(losses.map(({ code, count }) => [code, count]), [["precision.collapsed", 4], [
    "cells.degenerate",
    5,
  ], [
    "precision.rounded",
    4,
  ]]);
});

folderTest("a damaged binary file is an error at its byte", async (folder) => {
  await write(mixedDuct(), folder.path("a.lb8.ugrid"));
  const bytes = folder.bytes("a.lb8.ugrid");
  const patched = (at: number, value: number) => {
    const copy = bytes.slice();
    new DataView(copy.buffer).setInt32(at, value, true);
    return read(folder.put("b.lb8.ugrid", copy));
  };
  await assert.rejects(
    patched(28 + 17 * 24 + 8, 18),
    /b.lb8.ugrid, byte 444: expected a node number from 1 to 17, found 18/,
  );
  await assert.rejects(
    patched(12, 2e9),
    /byte 16: the count of tetrahedra is 2,000,000,000, but only/,
  );
  for (let length = 4; length < bytes.length - 44; length += 7) {
    await assert.rejects(
      read(folder.put("c.lb8.ugrid", bytes.subarray(0, length))),
      InputError,
      `cut at ${length}`,
    );
  }
});

Deno.test("a Fortran file past 4 GiB is detected, and its cells are found behind the pieces", async () => {
  const nodes = 180_000_000;
  const piece = LONGEST_PIECE;
  const rest = 24 * nodes + 16 - 2 * piece;
  const size = 36 + 2 * (piece + 8) + rest + 8;
  // All between these integers is zeros, which need no memory.
  const islands: [number, number[]][] = [
    [0, [28, nodes, 1, 0, 0, 0, 0, 0, 28, -piece]],
    [40 + piece, [piece, -piece]],
    [48 + 2 * piece, [-piece, rest]],
    [size - 20, [1, 2, nodes, 7, -rest]],
  ];
  const read = (buffer: Uint8Array, position: number) => {
    buffer.fill(0);
    for (const [start, values] of islands) {
      new Uint8Array(Int32Array.from(values).buffer).forEach((byte, i) => {
        buffer[start + i - position] = byte;
      });
    }
    return Promise.resolve(Math.max(0, Math.min(buffer.length, size - position)));
  };
  const source = { ...bytesSource(new Uint8Array(0), "a.ugrid"), size, read };
  assert.equal((await detectBinaryLayout(source))?.name, "lr8");
  const reader = new BinaryReader(await openFortranRecords(source, true), BINARY_LAYOUTS.lr8);
  reader.seek(28 + 24 * nodes);
  assert.deepEqual([...await reader.ints(4, "a face and its id")], [1, 2, nodes, 7]);
  assert.ok(size > 2 ** 32 && await reader.atEnd());
});

Deno.test("flags that could be a count and an edge are told from one", async () => {
  const fan =
    "5 4 0 0 0 0 0\n0 0 0\n2 0 0\n2 2 0\n0 2 0\n1 1 0\n1 2 5\n2 3 5\n3 4 5\n4 1 5\n1 1 1 1\n";
  const outcome = async (tail: string, set = {}) => {
    const warnings: string[] = [];
    const file = new File([fan + tail], "a.ugrid");
    const { blocks, fields } = await read(file, { set, onWarning: (text) => warnings.push(text) });
    return [blocks[1]?.count ?? 0, fields.length, warnings.length];
  };
  assert.deepEqual(await outcome("1 1 3 7\n"), [0, 1, 0], "1 and 3 share no side");
  assert.deepEqual(await outcome("1\n1\n2\n4\n"), [0, 1, 1], "either reading fits");
  assert.deepEqual(await outcome("1\n1\n2\n4\n", { edges: true }), [1, 0, 0]);
  assert.deepEqual(await outcome("1\n1 2 4\n"), [1, 0, 0], "in rows");
  assert.deepEqual(await outcome("1 1 2 40\n"), [1, 0, 0], "40 is no flag");
  await assert.rejects(outcome("4\n1 2 4\n"), InputError, "cut after one of four edges");
  await assert.rejects(outcome("2 2 2 2\n1 1 1"), InputError, "cut within the flags");
});
