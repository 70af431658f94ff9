import { convert, describe, fit, type Mesh, read, write } from "../../mod.ts";
import { allKeywords } from "../../lib/formats/gmf/keywords.ts";
import { listKeywords, readKeyword } from "../../lib/formats/gmf/walk.ts";
import { numberOutput, versionFor } from "../../lib/formats/gmf/write_sections.ts";
import { bytesSource, joinBytes } from "../../lib/io/source.ts";
import { remap } from "../../lib/ops/core/remap.ts";
import { assert, assertNear } from "../support/assert.ts";
import { boxMesh, cellsOf, mixedDuct, partSizes } from "../support/builder.ts";
import { canonical } from "../support/canonical.ts";
import { ductText, folderTest, ROOT, runProgram } from "../support/run.ts";
import {
  assertRefused,
  binary,
  codesOf,
  groupsOf,
  numbersOf,
  PAIR,
  parse,
  records,
  TETRAHEDRON,
  text,
  valuesOf,
  VERTICES,
} from "./gmf_files.ts";

const PAIR_GROUPS = ["-2 2: 3", "1 2: 2", "1 3: 4", "2 3: 5", "4 1: 0", "7 node: 2"];

function reversed(mesh: Mesh) {
  const backward = (count: number) => ({
    from: new Int32Array(count).map((_, i) => count - 1 - i),
  });
  return remap(mesh, {
    nodes: backward(mesh.nodes.xyz.length / 3),
    cells: backward(cellsOf(mesh).length),
  });
}

Deno.test("GMF: references are parts of each dimension, and 0 is none", async () => {
  const mesh = await parse(text(PAIR));
  assert.deepEqual(groupsOf(mesh), PAIR_GROUPS);
  assert.deepEqual([...mesh.blocks[2].nodes], [0, 1, 2, 3, 1, 2, 3, 4]);
});

Deno.test("GMF: text reads the same however it was saved", async () => {
  const clean = text(`${PAIR}|Corners|1|2`);
  const expected = await canonical(await parse(clean));
  for (
    const variant of [
      `\ufeff${clean.replaceAll("\n", "\r\n")}`,
      clean.replaceAll("\n", " ").trim(),
      clean.replaceAll(" ", "\t").replaceAll("\n", " \n\n"),
      `# Vertices\n${clean.replaceAll("\n", " # Edges 3\n")}`,
      clean.toUpperCase(),
      clean.replace("1 1 1 0", "1.0D+00 +.1e1 10.E-1 0"),
      clean.replace("End\n", ""),
      text(`Corners 1 2|${PAIR.replace(`${VERTICES}|`, "")}|${VERTICES}|Ridges 0|Hexaedra 0`),
      text(`${PAIR.replace("2|1 2 3 4 1|", "1|1 2 3 4 1|Tetrahedra 1|")}|Corners|2|2|2`),
    ]
  ) assert.deepEqual(await canonical(await parse(variant)), expected, variant);
});

folderTest("GMF: each version and byte order is read, and written to the byte", async (folder) => {
  for (const version of [1, 2, 3, 4]) {
    for (const endian of ["little", "big"]) {
      const bytes = binary(TETRAHEDRON, version, endian === "little");
      const mesh = await parse(bytes);
      assert.deepEqual([...mesh.nodes.xyz], [0, 0, 0, 0.5, 0, 0, 0, 1, 0, 0, 0, -1.25]);
      assert.deepEqual(groupsOf(mesh), ["7 node: 2", "9 3: 0"]);
      assert.equal(mesh.precision, version === 1 ? 2 ** -24 : undefined);
      await write(mesh, folder.path("out.meshb"), { set: { version, endian }, strict: true });
      assert.deepEqual(folder.bytes("out.meshb"), bytes);
    }
  }
});

Deno.test("GMF: FloatingPointPrecision overrides the version", async () => {
  const mesh = await parse(binary([[155, "i", [32]], records(4, "fffi", [[1, 2, 0.5, 0]])], 3));
  assert.deepEqual([...mesh.nodes.xyz], [1, 2, 0.5]);
});

Deno.test("GMF: a file past 2 GiB gets version 3, unless another was asked for", () => {
  const large = [{ ...numberOutput(allKeywords()[0], new Float64Array(0), "rrri"), count: 8e7 }];
  const form = {
    binary: true,
    version: 2,
    littleEndian: true,
    dimension: 3,
    isVersionFixed: false,
  };
  assert.equal(versionFor({ name: "a" }, [{ ...large[0], count: 7e7 }], form), 2);
  assert.equal(versionFor({ name: "a" }, large, form), 3);
  assert.throws(
    () => versionFor({ name: "a" }, large, { ...form, isVersionFixed: true }),
    /version=3/,
  );
});

Deno.test("GMF: the table has every code from 3 to 240 but the unused 51", () => {
  const codes = new Set(allKeywords().map(({ code }) => code));
  assert.deepEqual(
    Array.from({ length: 238 }, (_, i) => i + 3).filter((code) => !codes.has(code)),
    [51],
  );
});

folderTest("GMF: every keyword that is only kept passes through both encodings", async (folder) => {
  const understood =
    /^(?:Dimension|End|Float|Poly|BoundaryPoly|Required|Parallel|Corners|Ridges|PeriodicV|NormalAt|TangentAt|Bezier|BoundingBox)/;
  const rows = allKeywords().filter(({ name, code, record, role }) =>
    code && !role && !understood.test(name) && /^[ird]+$/.test(record)
  );
  assert.ok(rows.length > 60);
  const numbers = (record: string) =>
    [...record.replaceAll("d", "rrr")].map((item, i) => item === "i" ? i + 1 : i + 0.5);
  const body = rows.map(({ name, record, single }) =>
    `${name}|${single ? "" : "1|"}${numbers(record).join(" ")}`
  );
  folder.put("a.mesh", text([VERTICES, ...body].join("|")));
  await convert(folder.path("a.mesh"), folder.path("b.meshb"), {
    strict: true,
    set: { version: 4 },
  });
  await convert(folder.path("b.meshb"), folder.path("c.mesh"), { strict: true });
  for (const section of body) {
    assert.ok(folder.text("c.mesh").includes(`\n${section.replaceAll("|", "\n")}\n`), section);
  }
});

const DECORATED = `${PAIR}|Corners|2|1|4|Ridges|1|2|RequiredVertices|1|5|RequiredEdges|1|1
  RequiredTriangles|1|2|RequiredTetrahedra|1|1|PeriodicVertices|1|1 5
  Normals|2|0 0 -1|0 -1 0|NormalAtVertices|2|3 1|4 2|NormalAtTriangleVertices|2|1 1 1|2 0 1
  Tangents|2|1 0 0|0 1 0|TangentAtVertices|1|2 1|TangentAtEdgeVertices|1|2 1 2`;

Deno.test("GMF: lists of entities are marks, links and fields", async () => {
  const mesh = await parse(text(DECORATED));
  const marks = [
    "corner node: 0,3",
    "required 1: 0",
    "required 2: 3",
    "required 3: 4",
    "required node: 4",
    "ridge 1: 1",
  ];
  assert.deepEqual(groupsOf(mesh), [...PAIR_GROUPS, ...marks]);
  assert.deepEqual(mesh.links, [{ masters: Int32Array.of(0), nodes: Int32Array.of(4) }]);
  const none = [NaN, NaN, NaN];
  const [down, front] = [[0, 0, -1], [0, -1, 0]];
  assert.deepEqual(await valuesOf(mesh, "normal"), [none, none, down, front, none].flat());
  assert.deepEqual(
    await valuesOf(mesh, "corner_normal"),
    [down, down, down, front, none, down].flat(),
  );
  assert.deepEqual(await valuesOf(mesh, "tangent"), [none, 1, 0, 0, none, none, none].flat());
  assert.deepEqual(await valuesOf(mesh, "end_tangent"), [none, none, 1, 0, 0, 0, 1, 0].flat());
  assert.deepEqual(mesh.extras, []);
});

folderTest(
  "GMF: marks, links, normals and tangents outlast renumbering, in one file",
  async (folder) => {
    const mesh = await parse(text(DECORATED));
    for (const name of ["out.mesh", "out.meshb"]) {
      await write(reversed(mesh), folder.path(name), { strict: true });
      const { groups, fields, links } = await canonical(await read(folder.path(name)));
      const before = await canonical(mesh);
      assert.deepEqual([groups, fields, links], [before.groups, before.fields, before.links]);
      assert.deepEqual(await numbersOf(folder, name, "Corners"), [2, 5]);
      assert.deepEqual(await numbersOf(folder, name, "NormalAtVertices"), [2, 1, 3, 2]);
    }
    assert.deepEqual(folder.list(), ["out.mesh", "out.meshb"]);
  },
);

Deno.test("GMF: tangents are found where Mmg misnumbers them", async () => {
  for (const [first, second] of [[1, 2], [4, 5], [3, 3]]) {
    const mesh = await parse(text(`${VERTICES}|Normals 3 0 0 1 0 0 1 0 0 1|Tangents 2 1 0 0 0 1 0
      TangentAtVertices 2 1 ${first} 2 ${second}`));
    assert.deepEqual((await valuesOf(mesh, "tangent")).slice(0, 6), [1, 0, 0, 0, 1, 0]);
  }
});

folderTest("GMF: a vertex with two normals keeps both", async (folder) => {
  const mesh = await parse(text(`${PAIR}|Normals 2 0 0 1 0 1 0|NormalAtVertices 2 1 1 1 2`));
  await write(mesh, folder.path("out.meshb"), { strict: true });
  assert.deepEqual(await numbersOf(folder, "out.meshb", "NormalAtVertices"), [1, 1, 1, 2]);
});

Deno.test("GMF: marks and transforms that have no keyword are losses", async () => {
  const duct = mixedDuct();
  const required = { ...duct.groups[0], role: "mark", name: "required", tag: undefined } as const;
  const link = { nodes: Int32Array.of(1), masters: Int32Array.of(0), transform: Array(16).fill(0) };
  const { losses } = fit({ ...duct, groups: [required], links: [link] }, "a.mesh").report;
  assert.deepEqual(losses.map(({ code, count }) => [code, count]), [["groups.marks", 3], [
    "links.transform",
    1,
  ]]);
  const parallel = await parse(text(`${PAIR}|ParallelEdges 1 1`));
  assert.deepEqual(fit(parallel, "a.mesh").report.losses, []);
  assert.deepEqual(codesOf(fit(parallel, "a.meshb").report.losses), ["groups.marks"]);
});

folderTest("GMF: ReferenceStrings name parts, which go to the name table", async (folder) => {
  folder.put("a.mesh", text(`${PAIR}|ReferenceStrings 2|6 1 lower wall|8 2 End`));
  await convert(folder.path("a.mesh"), folder.path("b.mesh"), { strict: true });
  assert.doesNotMatch(folder.text("b.mesh"), /ReferenceStrings/);
  const names = groupsOf(await read(folder.path("b.mesh"))).filter((line) => line.includes("#"));
  assert.deepEqual(names, ["End#2 3: 5", "lower wall#1 2: 2"]);
});

folderTest("GMF: strings and unknown keywords of text are written back", async (folder) => {
  const unknown = 'Mystery\n2\n1.50 nan\n"Edges in quotes"\n';
  const body =
    `${PAIR}|${unknown}Comments|2|made by hand|# 2|SubDomainFromGeom|1|2 1 1 0|VerticesOnGeometricVertices 1 1 1`;
  const mesh = await parse(text(body));
  await write(mesh, folder.path("out.mesh"), { strict: true });
  const written = folder.text("out.mesh");
  for (
    const part of [unknown, "Comments\n2\nmade by hand\n# 2\n", "SubDomainFromGeom\n1\n2 1 1 0\n"]
  ) {
    assert.ok(written.includes(part), part);
  }
  assert.ok(written.indexOf("VerticesOnGeometric") < written.indexOf("\nVertices\n"));
  const { losses } = await write(mesh, folder.path("out.meshb"));
  assert.match(losses[0].message, /only a .mesh can hold.*: Mystery, SubDomainFromGeom$/);
  const comments = await readKeyword(bytesSource(folder.bytes("out.meshb"), ""), "Comments");
  assert.deepEqual(comments?.strings, ["made by hand", "# 2"]);
  const [stale] = fit(reversed(mesh), "a.mesh").report.losses;
  assert.match(stale.message, /out: Mystery, SubDomainFromGeom, VerticesOnGeometricVertices$/);
});

folderTest(
  "GMF: an unknown code is copied in its own version and byte order alone",
  async (folder) => {
    const bytes = binary([...TETRAHEDRON, [900, "ib", [5, 6]]], 4, false);
    await write(await parse(bytes), folder.path("out.meshb"), { strict: true });
    assert.deepEqual(folder.bytes("out.meshb"), bytes);
    const { losses } = fit(await parse(bytes), "a.meshb", { set: { version: 2 } }).report;
    assert.match(losses[0].message, /version=4 --set endian=big: keyword 900/);
  },
);

folderTest("GMF: a ByteFlow that counts bytes keeps them", async (folder) => {
  const flow = records(126, "b", [[1], [2], [0], [0], [5]]);
  const mesh = await parse(binary([...TETRAHEDRON, flow]));
  await write(mesh, folder.path("out.meshb"), { strict: true, set: { version: 4 } });
  assert.deepEqual(folder.bytes("out.meshb"), binary([...TETRAHEDRON, flow], 4));
  await write(mesh, folder.path("out.mesh"), { strict: true });
  assert.deepEqual(await numbersOf(folder, "out.mesh", "ByteFlow"), [5, 513, 5]);
});

Deno.test("GMF: the length of a section tells the meanings of one code apart", async () => {
  const mesh = await parse(binary([...TETRAHEDRON, records(12, "i", [[1]]), [12, "r", [0.1]]]));
  assert.ok(groupsOf(mesh).includes("required 3: 0"));
  assert.deepEqual(mesh.extras.map(({ name }) => name), ["TimesAll"]);
});

folderTest("GMF: a bounding box is kept while it bounds the mesh", async (folder) => {
  for (
    const [given, written] of [["-1 2 0 1 0 3", "-1 2 0 1 0 3"], ["5 6 0 1 0 1", "0 1 0 1 0 1"]]
  ) {
    await write(await parse(text(`${PAIR}|BoundingBox ${given}`)), folder.path("out.mesh"));
    assert.equal((await numbersOf(folder, "out.mesh", "BoundingBox"))?.join(" "), written);
  }
});

Deno.test("GMF: one keyword is read without the records of the others", async () => {
  const whole = bytesSource(await boxWithCorner(), "box.meshb");
  let total = 0;
  const source = {
    ...whole,
    read: (buffer: Uint8Array, at: number) => (total += buffer.length, whole.read(buffer, at)),
  };
  const corners = await readKeyword(source, "corners");
  assert.deepEqual(corners, { name: "Corners", count: 1, layout: "i", values: Float64Array.of(3) });
  assert.ok(total < whole.size / 3, `${total} of ${whole.size} bytes were read`);
  assert.equal(await readKeyword(source, "Ridges"), undefined);
  const names = (await listKeywords(source)).map(({ name, count }) => `${name} ${count}`);
  assert.deepEqual(names, ["Vertices 4851", "Hexahedra 4000", "Corners 1"]);
});

async function boxWithCorner() {
  const box = boxMesh("hexa8", [20, 20, 10]);
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  await write(
    {
      ...box,
      blocks: box.blocks.slice(0, 1),
      groups: [{
        role: "mark",
        name: "corner",
        on: "node",
        dimension: 0,
        members: Int32Array.of(2),
      }],
    },
    new WritableStream({ write: (chunk) => void chunks.push(chunk.slice()) }),
    { to: "gmf", set: { encoding: "binary" } },
  );
  return joinBytes(chunks);
}

Deno.test("GMF: a keyword is found past 4 GiB", async () => {
  const small = binary([[900, "", []], records(13, "i", [[7]])], 3);
  // The unknown keyword's data, which starts at byte 36, is a gap of zeros.
  const [start, gap] = [36, 5 * 2 ** 30];
  const view = new DataView(small.buffer);
  for (const at of [28, 40]) view.setBigInt64(at, view.getBigInt64(at, true) + BigInt(gap), true);
  const read = (buffer: Uint8Array, position: number) => {
    const count = Math.min(buffer.length, small.length + gap - position);
    for (let i = 0, at = position; i < count; i++, at++) {
      buffer[i] = at < start ? small[at] : at < start + gap ? 0 : small[at - gap];
    }
    return Promise.resolve(count);
  };
  const source = { ...bytesSource(small, "a.meshb"), size: small.length + gap, read };
  assert.deepEqual((await readKeyword(source, 13))?.values, Float64Array.of(7));
});

folderTest("GMF: integers of more than 32 bits are never cut short", async (folder) => {
  const withId = (id: number) =>
    parse(binary([...TETRAHEDRON, records(210, "iii", [[1, id, 1]])], 4));
  const mesh = await withId(2 ** 40);
  assert.match(fit(mesh, "a.meshb").report.losses[0].message, /version=4.*VerticesGID/);
  await write(mesh, folder.path("a.mesh"), { strict: true });
  assert.deepEqual(await numbersOf(folder, "a.mesh", "VerticesGID"), [1, 2 ** 40, 1]);
  await assertRefused(withId(2 ** 60), /byte 260: expected an integer that fits in 53 bits/);
});

Deno.test("GMF: faulty text is refused with its line and cause", async () => {
  const faults: [string, RegExp][] = [
    [
      text(PAIR).replace("2 3 4 5 2", "2 3 4 6 2"),
      /line 21: expected a vertex number from 1 to 5, found 6/,
    ],
    [
      text(PAIR).replace("1 3 2 1", "1 0 2 1"),
      /line 16: expected a vertex number from 1 to 5, found 0/,
    ],
    [
      text(PAIR).replace("Vertices\n5", "Vertices\n999999999"),
      /line 4: the count of Vertices is 999,999,999/,
    ],
    [text(PAIR).replace("Edges\n2", "Edges\n-2"), /line 11: the count of Edges is -2/],
    [
      text(PAIR).replace("Edges\n2", "Edges\n1"),
      /line 13: expected a keyword after the 1 record of Edges/,
    ],
    [
      text(PAIR).replace("Edges\n2", "Edges\n3"),
      /line 14: expected an integer \(Edges\), found "Triangles"/,
    ],
    [text(PAIR).replace("1 1 1 0", "1 1,5 1 0"), /line 9: .*decimal comma/],
    [text(PAIR).replace(/hedra[^]*/, ""), /line 18: the file ends with the word "Tetra"/],
    [
      text("Vertices|2|0 0 0 1|1 1 1").replace("Dimension 3", ""),
      /line 3: expected Dimension before Vertices/,
    ],
    [text(PAIR, 4), /line 2: expected a dimension of 2 or 3, found 4/],
    [text(`${PAIR}|Ridges|1|3`), /line 24: expected a line number from 1 to 2, found 3/],
    [
      text(`${PAIR}|Normals 1 0 0 1|NormalAtVertices 1 1 2`),
      /line 23: expected a record of Normals from 1 to 1/,
    ],
    [text(`${PAIR}|${VERTICES}`), /line 22: found Vertices for a second time/],
    [text("Edges 0"), /expected Vertices/],
  ];
  for (const [content, message] of faults) await assertRefused(parse(content), message);
});

Deno.test("GMF: a faulty binary file is refused with its byte and cause", async () => {
  const changed = (at: number, value: number) => {
    const bytes = binary(TETRAHEDRON);
    new DataView(bytes.buffer).setInt32(at, value, true);
    return parse(bytes, { from: "gmf" });
  };
  await assertRefused(changed(4, 5), /byte 4: expected a version from 1 to 4, found 5/);
  await assertRefused(changed(24, 8), /byte 24: Vertices should end at byte 8, which is before/);
  await assertRefused(changed(28, 2e9), /byte 28: the count of Vertices is 2,000,000,000/);
  await assertRefused(changed(28, 3), /byte 28: the count of Vertices is 3, which takes 84 bytes/);
  await assertRefused(changed(160, 5), /byte 160: expected a vertex number from 1 to 4, found 5/);
  const whole = binary(TETRAHEDRON);
  for (let length = 4; length < whole.length - 4; length++) {
    await assertRefused(parse(whole.slice(0, length), { from: "gmf" }), /, byte \d+: /);
  }
});

folderTest("GMF: the specification's program makes triangles of quadrilaterals", async (folder) => {
  folder.put(
    "quad.mesh",
    text(`Vertices 6|0 0 0 1|1 0 0 0|3 0 0 0|0 1 0 0|1 1 0 0|3 1 0 2
    Edges 1 1 2 9|Quadrilaterals 2|1 2 5 4 10|2 3 6 5 20`),
  );
  const script = new URL("docs/examples/quads_to_triangles.ts", ROOT).href;
  const { code, stderr } = await runProgram(Deno.execPath(), ["run", "--no-lock", "-RW", script], {
    cwd: folder.root,
  });
  assert.equal(code, 0, stderr);
  assert.match(folder.text("tri.mesh"), /Triangles\n4\n1 2 5 10\n1 5 4 10\n2 3 6 20\n2 6 5 20\n/);
  const mesh = await read(folder.path("tri.mesh"));
  assertNear((await describe(mesh)).measure[2], 3);
  assert.deepEqual(partSizes(mesh), { "2:10": 2, "2:20": 2, "node:1": 1, "node:2": 1 });
});

folderTest("GMF: a boundary's new number is one that no volume has", async (folder) => {
  await convert(folder.put("a.neu", ductText()), folder.path("a.mesh"));
  const { groups } = await read(folder.path("a.mesh"));
  const numbers = Object.fromEntries(groups.map(({ name, tag }) => [name, tag]));
  assert.deepEqual(numbers, { layer: 1, core: 2, inlet: 3, outlet: 4, wall: 5 });
});
