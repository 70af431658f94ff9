import { describe, InputError, type Mesh, read, write } from "../../mod.ts";
import { assert, assertNear } from "../support/assert.ts";
import { boxMesh, cellsOf, partSizes, withBoundary } from "../support/builder.ts";
import { canonical } from "../support/canonical.ts";
import { type Folder, folderTest, gzip } from "../support/run.ts";

const head = (name: string, more = "format ascii;") =>
  `/* a banner */\nFoamFile { ${more} note "a;b"; meta { names 1(a); } object ${name}; }\n// * //\n`;

/** A unit cube, cell 0, under a pyramid half as high, cell 1. */
const HOUSE: Record<string, string> = {
  points: "9\n(\n(0 0 0)\n(1 0 0)\n(1 1 0)\n(0 1 0)\n(0 0 1)\n(1 0 1)\n(1 1 1)\n(0 1 1)\n" +
    "(0.5 0.5 1.5)\n)\n",
  faces: "10\n(\n4(4 5 6 7)\n4(0 3 2 1)\n4(0 1 5 4)\n4(1 2 6 5)\n4(2 3 7 6)\n4(3 0 4 7)\n" +
    "3(4 5 8)\n3(5 6 8)\n3(6 7 8)\n3(7 4 8)\n)\n",
  owner: "10\n(\n0\n0\n0\n0\n0\n0\n1\n1\n1\n1\n)\n",
  neighbour: "1(1)\n",
  boundary: "2\n(\nwalls { type wall; inGroups 1(wall); nFaces 5; startFace 1; }\n" +
    "roof { startFace 6; nFaces 4; type patch; }\n)\n",
};

function putCase(folder: Folder, changes: Record<string, string> = {}, edit = (t: string) => t) {
  for (const [name, body] of Object.entries({ ...HOUSE, ...changes })) {
    folder.put(`constant/polyMesh/${name}`, edit(head(name) + body));
  }
  return folder.put("house.foam", "");
}

async function assertIsHouse(mesh: Mesh) {
  const { cells, measure, inverted } = await describe(mesh);
  assert.deepEqual(cells, { hexa8: 1, pyramid5: 1, quad4: 5, triangle3: 4 });
  assertNear(measure[3]!, 1 + 1 / 6);
  assert.equal(inverted, 0);
  assert.deepEqual(partSizes(mesh), { walls: 5, roof: 4 });
  assert.deepEqual(mesh.groups.map(({ code }) => code?.value), ["wall", "patch"]);
}

folderTest("a case is read by its .foam file, its folder or the mesh's folder", async (folder) => {
  putCase(folder);
  for (
    const path of ["house.foam", ".", "constant", "constant/polyMesh", "constant/polyMesh/faces"]
  ) {
    await assertIsHouse(await read(folder.path(path)));
  }
});

folderTest("free spacing, comments and other forms of lists read the same", async (folder) => {
  const plain = await canonical(await read(putCase(folder)));
  const edits = [
    (text: string) => `\ufeff${text.replaceAll("\n", "\r\n")}`,
    (text: string) => text.replace(/[()]/g, " $& ").replaceAll(" ", "\t").trimEnd(),
    (text: string) => text.replace(/(\d)\n/g, "$1// why\n").replaceAll(")\n", ")/* ) */"),
    (text: string) => text.replace(/^\d+\s*\(/gm, "("),
    (text: string) => text.replaceAll("0.5", "5.00000000000000000000000D-01"),
  ];
  for (const edit of edits) {
    assert.deepEqual(await canonical(await read(putCase(folder, {}, edit))), plain);
  }
  const padded = putCase(folder, { neighbour: `10(1${" -1".repeat(9)})` });
  assert.deepEqual(await canonical(await read(padded)), plain);
});

folderTest("compressed files are read", async (folder) => {
  for (const [name, body] of Object.entries(HOUSE)) {
    folder.put(`constant/polyMesh/${name}.gz`, await gzip(head(name) + body));
  }
  await assertIsHouse(await read(folder.root));
});

folderTest("binary lists follow the byte order and widths of arch", async (folder) => {
  const numbers = (text: string) => text.match(/[\d.]+/g)!.map(Number).slice(1);
  const faces = [...HOUSE.faces.matchAll(/\d\((.*)\)/g)].map(([, list]) =>
    list.split(" ").map(Number)
  );
  const offsets = faces.reduce((all, face) => [...all, all.at(-1)! + face.length], [0]);
  for (
    const [order, label, scalar] of [["MSB", 64, 32], ["LSB", 64, 64], ["MSB", 32, 64], [
      "LSB",
      32,
      32,
    ]] as const
  ) {
    const list = (values: number[], isReal = false) => {
      const size = (isReal ? scalar : label) / 8;
      const view = new DataView(new ArrayBuffer(size * values.length));
      values.forEach((value, i) => {
        if (isReal) view[`setFloat${scalar}`](size * i, value, order === "LSB");
        else if (label === 64) view.setBigInt64(size * i, BigInt(value), order === "LSB");
        else view.setInt32(size * i, value, order === "LSB");
      });
      return [`\n${values.length / (isReal ? 3 : 1)}\n(`, view, ")"];
    };
    const put = async (name: string, className: string, parts: BlobPart[]) => {
      const more =
        `format binary; class ${className}; arch "${order};label=${label};scalar=${scalar}";`;
      folder.put(`constant/polyMesh/${name}`, await new Blob([head(name, more), ...parts]).bytes());
    };
    putCase(folder);
    await put("points", "vectorField", list(numbers(HOUSE.points), true));
    await put("owner", "labelList", list(numbers(HOUSE.owner)));
    await put("faces", "faceCompactList", [...list(offsets), ...list(faces.flat())]);
    await assertIsHouse(await read(folder.root));
    await put("faces", "faceList", ["10(", ...faces.flatMap((face) => list(face)), ")"]);
    await assertIsHouse(await read(folder.root));
  }
});

folderTest("zones become groups, and a flipped face points the other way", async (folder) => {
  const mesh = await read(putCase(folder, {
    cellZones: "1(attic { type cellZone; cellLabels List<label> 1{1}; })",
    faceZones:
      "2(up { faceLabels 2(0 1); flipMap 2{0}; } down { faceLabels (0); flipMap (true); })",
    pointZones: "2(tip { pointLabels 1(8); } none { pointLabels 0(); })",
  }));
  assert.deepEqual(partSizes(mesh), {
    attic: 1,
    walls: 5,
    roof: 4,
    up: 2,
    down: 1,
    tip: 1,
    none: 0,
  });
  const last = (name: string) => {
    const { members } = mesh.groups.find((group) => group.name === name)!;
    return cellsOf(mesh)[members instanceof Int32Array ? members.at(-1)! : members.end - 1];
  };
  assert.equal(last("attic").type, "pyramid5");
  assert.deepEqual([last("up").nodes, last("down").nodes], [[4, 5, 6, 7], [4, 7, 6, 5]]);
});

folderTest("what is not read, and the settings of patches, are reported", async (folder) => {
  const boundary = HOUSE.boundary.replace("1(wall)", "2(wall hot); coeffs { a 1; }");
  const mesh = await read(putCase(folder, { boundary, cellLevel: "2{0}" }), { onWarning() {} });
  const { losses } = await write(mesh, folder.path("a.su2"));
  assert.match(
    losses.map(({ message }) => message).join(),
    /cellLevel.*inGroups, OpenFOAM's coeffs/,
  );
  await write(mesh, folder.path("copy/"));
  const copy = folder.text("copy/constant/polyMesh/boundary");
  assert.match(copy, /inGroups +2\(wall hot\);[^}]*coeffs +\{ a 1; \}\n/);
});

folderTest("lists longer than the reader's window are whole", async (folder) => {
  const box = boxMesh("hexa8", [12, 12, 12], [Math.PI, 0, 0]);
  await write(box, folder.path("box.foam"));
  const mesh = await read(folder.path("box.foam"));
  assert.deepEqual(mesh.nodes.xyz, box.nodes.xyz);
  assert.deepEqual((await canonical(mesh)).cells, (await canonical(box)).cells);
});

const FAULTS: [file: string, old: string, next: string, message: RegExp][] = [
  ["points", "9\n", "9000000000\n", /points, line 4: the count of points .* cut short/],
  ["points", "9\n", "8\n", /points, line 14: expected "\)" after 8 points, found "\("/],
  ["points", "(1 0 1)", "(1 0)", /points, line 11: expected a coordinate, found "\)"/],
  ["points", "0.5 0.5", "0,5 0,5", /line 14: .* decimal comma/],
  ["faces", "3(5 6 8)", "3(5 6 9)", /faces, line 13: expected a point label from 0 to 8, found 9/],
  ["faces", "3(5 6 8)", "2(5 6)", /faces, line 13: expected at least 3 points on face 7/],
  ["faces", "3(7 4 8)\n)\n", "3(7 4", /faces, line 15: .*(end of the file|cut short)/],
  ["owner", "0\n1\n", "0\n-1\n", /owner, line 12: expected a cell label from 0 to 9, found -1/],
  ["owner", "10\n(\n0\n", "9\n(\n", /owner, line \d+: expected an owner for each of 10 faces/],
  ["owner", "1\n)", "3\n)", /give cell 2 0 faces/],
  ["neighbour", "1(1)", "2000000000{1}", /neighbour, line 4: expected at most 10 labels/],
  ["neighbour", "1(1)", "1(0)", /neighbour, line 4: expected another cell than its owner/],
  ["neighbour", "1(1)", "1(1) /* more", /neighbour, line 4: the comment .* has no end/],
  ["boundary", "startFace 6", "startFace 5", /boundary, line 7: .*"roof" to start at face 6/],
  ["boundary", "nFaces 4; ", "", /boundary, line 7: the patch "roof" has no nFaces/],
  ["boundary", "type patch;", '#include "x"', /line 7: .* does not expand directives/],
  ["boundary", "2\n(", "3\n(", /boundary, line 8: the count of patches is 3, but the list has 2/],
];

folderTest("each fault gets its file, line and cause", async (folder) => {
  for (const [file, old, next, message] of FAULTS) {
    await assert.rejects(
      read(putCase(folder, { [file]: HOUSE[file].replace(old, next) })),
      message,
    );
  }
  const zone = putCase(folder, { cellZones: "1(a { cellLabels 1(2); })" });
  await assert.rejects(read(zone), /cellZones, line 4: expected a cell label from 0 to 1, found 2/);
  Deno.removeSync(folder.path("constant/polyMesh/owner"));
  await assert.rejects(read(zone), /lacks its file constant\/polyMesh\/owner/);
});

folderTest("a case with no mesh says what to run", async (folder) => {
  folder.put("system/controlDict", "");
  folder.put("system/blockMeshDict", "");
  await assert.rejects(read(folder.root), /has no constant\/polyMesh\/boundary; run blockMesh/);
});

folderTest("a binary file that is cut anywhere is refused", async (folder) => {
  await write(await read(putCase(folder)), folder.path("b/"), { set: { encoding: "binary" } });
  const path = "b/constant/polyMesh/faces";
  const whole = folder.bytes(path);
  for (let size = 0; size < whole.length - 1; size += 5) {
    folder.put(path, whole.subarray(0, size));
    await assert.rejects(read(folder.path("b")), InputError);
  }
});

folderTest(
  "cells come out whole, in whatever order a long list has their faces",
  async (folder) => {
    const box = boxMesh("hexa8", [22, 21, 20]);
    const solidsOf = (mesh: Mesh) =>
      cellsOf(mesh, 3).map(({ type, nodes }) => `${type} ${[...nodes].sort()}`);
    const assertIsBox = async (mesh: Mesh) => {
      assert.deepEqual(solidsOf(mesh), solidsOf(box));
      assert.deepEqual(partSizes(mesh), partSizes(box));
      assertNear((await describe(mesh)).measure[3]!, 22 * 21 * 20);
    };
    for (const encoding of ["binary", "ascii"]) {
      await write(box, folder.path("box.foam"), { set: { encoding } });
      await assertIsBox(await read(folder.root));
    }
    const internal = Number(
      /nInternalFaces:(\d+)/.exec(folder.text("constant/polyMesh/owner"))![1],
    );
    for (const name of ["faces", "owner", "neighbour"]) {
      const lines = folder.text(`constant/polyMesh/${name}`).split("\n");
      const first = lines.indexOf("(") + 1;
      const reversed = lines.slice(first, first + internal).reverse();
      const text = [...lines.slice(0, first), ...reversed, ...lines.slice(first + internal)];
      folder.put(`constant/polyMesh/${name}`, text.join("\n"));
    }
    await assertIsBox(await read(folder.root));
  },
);

folderTest("a count past all limits is refused as such", async (folder) => {
  const path = putCase(folder, { points: "1000000000000000((0 0 0))" });
  await assert.rejects(read(path), /points, line 4: the count of points is 1,000,000,000,000,000/);
});

folderTest("faces far from the boundary's are read and checked like the others", async (folder) => {
  const box = withBoundary(boxMesh("hexa8", [19, 19, 19]), () => "walls");
  await write(box, folder.path("binary/box.foam"), { set: { encoding: "binary" } });
  await write(box, folder.path("box.foam"));
  const cellsIn = async (name: string) => {
    const [{ type, nodes }] = (await read(folder.path(name))).blocks;
    return { type, nodes };
  };
  const plain = await cellsIn("box.foam");
  const corners = (nodes: Int32Array) =>
    Array.from({ length: 19 ** 3 }, (_, i) => nodes.slice(8 * i, 8 * i + 8).sort().join());
  assert.deepEqual(corners(plain.nodes), corners(box.blocks[0].nodes));
  assert.deepEqual(await cellsIn("binary/box.foam"), plain);

  const name = "constant/polyMesh/faces", text = folder.text(name);
  for (const form of ["4($1 /* ) 3( */ $2)", "4\n(\n$1\t$2\r\n)", "($1 $2)", "4(+$1 $2) // )"]) {
    folder.put(name, text.replace(/^4\((\d*7) (.*)\)/gm, form));
    assert.deepEqual(await cellsIn("box.foam"), plain);
  }
  const faults = [["4(8000 $2)", /point label.*8000/], ["4($2)", /label/], ["4($1 $1 $2)", /"\)"/]];
  for (const [form, message] of faults as [string, RegExp][]) {
    folder.put(name, text.replace(/^4\((\d*7) (.*)\)/m, form));
    await assert.rejects(read(folder.path("box.foam")), { name: InputError.name, message });
  }
});
