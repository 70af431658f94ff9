import { convert, createMesh, describe, type Mesh, read, steadyField, write } from "../../mod.ts";
import { allTimes } from "../../lib/mesh/fields.ts";
import { assert } from "../support/assert.ts";
import { mixedDuct, partSizes } from "../support/builder.ts";
import { canonical } from "../support/canonical.ts";
import { codesOf } from "../support/edits.ts";
import { tryFile } from "../support/reading.ts";
import { folderTest } from "../support/run.ts";

const HEAD = 'VARIABLES = "X" "Y" "P"\n';
const TRIANGLE = "N=3, E=1, ZONETYPE=FETRIANGLE, DATAPACKING=BLOCK";
const CUBE = "0 1 1 0 0 1 1 0\n0 0 1 1 0 0 1 1\n0 0 0 0 1 1 1 1\n";

function parse(content: string | Uint8Array<ArrayBuffer>, set: Record<string, string> = {}) {
  return read(new File([content], "a.dat"), { set, onWarning() {} });
}

async function valuesOf({ fields }: Mesh, name: string, step = 0) {
  return [...(await fields.find((field) => field.name === name)!.load(step)).data];
}

Deno.test("one zone reads alike in each way of writing it", async () => {
  const expected = await canonical(
    await parse(`${HEAD}ZONE ${TRIANGLE}\n0 1 0\n0 0 1\n5 5 0.5\n1 2 3\n`),
  );
  assert.deepEqual(expected.cells, ["triangle3 (0,0,0) (1,0,0) (0,1,0) "]);
  for (
    const text of [
      "\ufeff# note\r\ntitle=two words\r\nvariables=x,y,P\r\nzone n = 3,e=1,et=triangle,f=fepoint\r\n0 0 5\r\n1 0 5\r\n0 1 5d-1\r\n1 2 3\r\n",
      `${HEAD}ZONE N=3 E=1 ZONETYPE=FETRIANGLE\n0 0 5\n1 0 5\n0 1 .5\n1 2 3\n`,
      `${HEAD}ZONE N=3 E=1 ZONETYPE=FETRIANGLE\n0 1 0 0 0\n1 5 5 .5\n1 2 3\n`,
      `TITLE "t"\nvariable = x y P\nZONE ${TRIANGLE}\n0 1 0 0 0 1 5 5 .5\n1.0 2.0 3.000e+00\n`,
      `${HEAD}ZONE I=3 J=1 F=FEPOINT\n0.,0.,5.\n1.0,0.0,5.0\n0, 1, 0.5,\n1,2,3,3\n`,
      `VARIABLES="x (m)"\n"Y/D"\n'P'\nZONE\n NODE=3 ELEM=1 ET=TRI\n F=FEBLOCK DT=(SINGLE, SINGLE\nDOUBLE)\n0 1 3*0 1\n# values\n2*5 .5 1 2 3\n`,
      `${HEAD}ZONE NODES=3 ELEMENTS=1 FACES=3 ZONETYPE=FEPOLYGON\n0 1 0 0 0 1 5 5 .5\n1 2 1 3 2 3\n1 0 1\n0 1 0\n`,
    ]
  ) assert.deepEqual(await canonical(await parse(text)), expected, text);
});

Deno.test("bricks that repeat nodes are their true shapes, with their values", async () => {
  const bricks = [
    "1 2 3 4 5 6 7 8",
    "1 2 3 3 5 6 7 7",
    "1 2 3 4 5 5 5 5",
    "1 2 4 4 5 5 5 5",
    "1 1 2 4 5 5 6 8",
    "5 5 5 5 1 4 3 2",
  ];
  const mesh = await parse(
    "VARIABLES=X Y Z V\nZONE N=8 E=6 ET=BRICK F=FEBLOCK VARLOCATION=([4]=CELLCENTERED)\n" +
      `${CUBE}8 6 5 4 6 5\n${bricks.join("\n")}\n`,
  );
  const { cells, inverted } = await describe(mesh);
  assert.deepEqual([cells, inverted], [{ hexa8: 1, wedge6: 2, pyramid5: 2, tetra4: 1 }, 0]);
  const sizes = mesh.blocks.flatMap(({ count, nodes }) => Array(count).fill(nodes.length / count));
  assert.deepEqual(await valuesOf(mesh, "V"), sizes);
});

Deno.test("a zone that is all inside out is flipped, and one inverted cell is not", async () => {
  const zone = (...cells: string[]) =>
    `VARIABLES=X Y Z\nZONE N=8 E=2 ET=TETRAHEDRON F=FEBLOCK\n${CUBE}${cells.join("\n")}\n`;
  const { mesh, notes } = await tryFile("a.dat", zone("2 1 4 5", "3 2 4 7"));
  assert.deepEqual([(await describe(mesh)).inverted, notes.includes("cells.mirrored")], [0, true]);
  assert.equal((await describe(await parse(zone("2 1 4 5", "2 3 4 7")))).inverted, 1);
});

Deno.test("zones share nodes, cells and values", async () => {
  const mesh = await parse(
    `${HEAD}ZONE T=face ${TRIANGLE}\n0 1 0 0 0 1 4 5 6 1 2 3\n` +
      "ZONE T=edge N=3 E=1 ZONETYPE=FELINESEG VARSHARELIST=([1-2,3]=1)\n2 3\n" +
      `ZONE T=moved ${TRIANGLE} VARSHARELIST=([2]) CONNECTIVITYSHAREZONE=1 PASSIVEVARLIST=[3]\n7 8 7\n`,
  );
  assert.deepEqual(partSizes(mesh), { face: 1, edge: 1, moved: 1 });
  assert.deepEqual(mesh.blocks.map(({ nodes }) => [...nodes]), [[0, 1, 2], [1, 2], [3, 4, 5]]);
  assert.deepEqual(await mesh.fields[0].load(0), {
    data: Float64Array.of(4, 5, 6),
    at: { start: 0, end: 3 },
  });
});

Deno.test("strands are steps, with static zones in each", async () => {
  const zone = (keys: string, x: number, p: number) =>
    `ZONE ${keys} ${TRIANGLE}\n${x} 9 0 0 0 1 3*${p} 1 2 3\n`;
  const at = (time: number, x = 0) =>
    zone(`T="t=${time}" STRANDID=1 SOLUTIONTIME=${time}`, x, time);
  const still = await parse(HEAD + at(2) + zone("T=fixed STRANDID=0", 5, 7) + at(1) + at(3));
  assert.deepEqual([allTimes(still), still.motion, still.frames], [
    [1, 2, 3],
    undefined,
    undefined,
  ]);
  for (const step of [2, 0, 1]) {
    assert.deepEqual(await valuesOf(still, "P", step), [step + 1, step + 1, step + 1, 7, 7, 7]);
  }
  assert.equal((await (await parse(HEAD + at(1) + at(2, 4))).motion!.load(1))[0], 4);

  const { frames } = await parse(
    HEAD + at(1) + at(3) + zone("T=brief STRANDID=2 SOLUTIONTIME=2", 5, 7),
  );
  assert.deepEqual(await valuesOf(await frames!.load(1), "P"), [1, 1, 1, 7, 7, 7]);
  assert.deepEqual(await valuesOf(await frames!.load(2), "P"), [3, 3, 3]);

  assert.deepEqual(
    allTimes(await parse(HEAD + zone("SOLUTIONTIME=.5", 0, 1) + zone("SOLUTIONTIME=2", 0, 2))),
    [0.5, 2],
  );
  const repeated = HEAD + zone("", 0, 1) + zone("", 0, 2);
  assert.deepEqual(allTimes(await parse(repeated)), [0, 1]);
  assert.equal((await parse(repeated, { steps: "false" })).groups.length, 2);
});

Deno.test("options name the coordinates and join vectors", async () => {
  const text =
    'VARIABLES="r" "h" "U(M/S)" "V(M/S)" "B_x" "B_y" "flux"\nZONE I=2\n0 0 1 2 3 4 5\n1 0 6 7 8 9 10\n';
  await assert.rejects(parse(text), /a table and no mesh.*coordinates=A,B,C/);
  const mesh = await parse(text, { coordinates: "R,2", vectors: "true" });
  assert.deepEqual(mesh.fields.map(({ name }) => name), ["velocity(M/S)", "B", "flux"]);
  assert.deepEqual(await valuesOf(mesh, "B"), [3, 4, 8, 9]);
  const unnamed = await parse("ZONE I=2, F=POINT\n0 0 7\n1 0 8\n", { coordinates: "1,2" });
  assert.deepEqual(await valuesOf(unnamed, "V3"), [7, 8]);
});

Deno.test("drawings, auxiliary data and face neighbours are one loss", async () => {
  const { losses, mesh } = await tryFile(
    "a.dat",
    `${HEAD}DATASETAUXDATA Re="1e6"\nTEXT X=1, Y=2, T="ZONE 1"\nGEOMETRY T=LINE\n1\n2\n0 0\n1 1\n` +
      `ZONE ${TRIANGLE} FACENEIGHBORCONNECTIONS=1\n0 1 0 0 0 1 4 5 6 1 2 3\n1 1 1\n`,
  );
  assert.deepEqual(losses, ["extras.unread"]);
  assert.match(mesh.extras[0].name, /text \(1\), geometry \(1\), .*neighbours \(1\), aux.*\(Re\)/);
});

Deno.test("a faulty text file is refused with its line and cause", async () => {
  for (
    const [text, message] of [
      [
        `ZONE ${TRIANGLE}\n0 1 0 0 0 1 4 5 6\n1 2 4\n`,
        /line 4: expected a node number from 1 to 3/,
      ],
      ["ZONE I=2\n0 0 1\n1 0 1\n2 0 1\n", /line 5: .* after all that the zone announces/],
      ["ZONE I=2\n0 0 1\n1 9*0\n", /more numbers than its header announces/],
      ["ZONE I=2\n0,5 0,0 1,0\n1,5 0,0 1,0\n", /line 3: .*decimal comma/],
      ["ZONE I=999999 J=999999\n0 0 1\n", /the file is cut short or the count is wrong/],
      ["ZONE I=2 SOLUTONTIME=1\n", /line 2: .*did you mean "SOLUTIONTIME"/],
      ["ZONE I=2 VARSHARELIST=([1]=3)\n0 1 0 1\n", /line 2: .* zone 3, which does not come before/],
      ["ZONE I=2 F=POINT VARLOCATION=([3]=CELLCENTERED)\n", /line 2: expected BLOCK/],
      ['ZONE T="open I=2\n', /line 2: .* no closing quote/],
      ["FILETYPE=SOLUTION\nZONE I=2\n", /line 2: this is a solution file/],
    ] as const
  ) await assert.rejects(parse(HEAD + text), message);
  await assert.rejects(parse("#!SZPLT 105"), /\.szplt file, whose format is closed/);
  await assert.rejects(parse("#!TDV191\x01\0\0\0"), /byte 5: expected a version from 70 to 112/);
});

/** A number is an integer, `[x]` a float, `[[x]]` a double, and a string is Tecplot's own. */
type Word = number | [number] | [[number]] | string;

function binary(version: string, little: boolean, words: Word[]) {
  const view = new DataView(new ArrayBuffer(4096));
  new Uint8Array(view.buffer).set(new TextEncoder().encode(`#!TDV${version}`));
  let at = 8;
  const codes = (text: string) => Array.from(`${text}\0`, (letter) => letter.charCodeAt(0));
  for (
    const word of [1, ...words].flatMap((one): Word[] =>
      typeof one === "string" ? codes(one) : [one]
    )
  ) {
    if (typeof word === "number") view.setInt32(at, word, little);
    else if (typeof word[0] === "number") view.setFloat32(at, word[0], little);
    else view.setFloat64((at += 4) - 4, Number(word[0][0]), little);
    at += 4;
  }
  return new Uint8Array(view.buffer, 0, at);
}

const floats = (...values: number[]) => values.map((value): Word => [value]);

Deno.test("a binary file is read in either byte order, and refused wherever it is cut", async () => {
  const header = (
    time: number,
  ): Word[] => [[299], "grid", -1, 0, [[time]], -1, 0, 1, 0, 0, 1, 0, 0, 3, 3, 1, 0];
  const ranges = (count: number) => Array<Word>(2 * count).fill([[0]]);
  const words: Word[] = [
    ...[0, "title", 3, "X", "Y", "P", ...header(1), ...header(2), ...floats(357, 299)],
    ...[
      1,
      1,
      3,
      0,
      0,
      -1,
      ...ranges(3),
      ...floats(0, 1, 2, 0, 1, 2, 0, 1, 2, 0, 0, 0, 1, 1, 1, 2, 2, 2),
    ],
    // Cell values are padded to the length of a row of nodes.
    ...[1, 2, 0, 3, 4, 0],
    ...[...floats(299), 1, 1, 1, 0, 1, 0, 0, -1, -1, ...ranges(1), ...floats(5, 6, 0, 7, 8, 0)],
  ];
  for (const little of [true, false]) {
    const mesh = await parse(binary("112", little, words));
    assert.deepEqual([allTimes(mesh), partSizes(mesh)], [[1, 2], { grid: 4 }]);
    assert.deepEqual([await valuesOf(mesh, "P"), await valuesOf(mesh, "P", 1)], [[1, 2, 3, 4], [
      5,
      6,
      7,
      8,
    ]]);
  }
  const whole = binary("112", true, words);
  for (let size = 5; size < whole.length; size += 3) {
    await assert.rejects(parse(whole.subarray(0, size)), /a\.dat, byte \d+: /);
  }
  for (let at = 8; at < whole.length; at += 4) {
    for (const byte of [2, 255]) {
      const outcome = await parse(whole.slice().fill(byte, at, at + 1 + 3 * (byte & 1))).then(
        describe,
      ).catch((error) => error);
      assert.ok(!(outcome instanceof Error) || outcome.name === "InputError", outcome.stack);
    }
  }
});

Deno.test("an old binary file has its values by point, and nodes from 1", async () => {
  const mesh = await parse(binary("102", true, [
    ...["", 2, "X", "Y", ...floats(299), "old", -1, 2, 1, 0, 0, 3, 1, 0, 0, 0, 0],
    ...[...floats(357, 299), 1, 1, 0, -1, ...floats(0, 0, 2, 0, 0, 1), 1, 2, 3],
  ]));
  assert.deepEqual((await canonical(mesh)).cells, ["triangle3 (0,0,0) (2,0,0) (0,1,0) "]);
});

folderTest("a field that a whole zone lacks comes back undefined there", async (folder) => {
  const duct = mixedDuct();
  const solids = duct.groups.find(({ dimension }) => dimension === 3)!.members;
  const count = partSizes(duct)[duct.groups.find(({ members }) => members === solids)!.name!];
  const p = steadyField({ name: "p", on: "cell" }, {
    data: new Float64Array(count).fill(3),
    at: solids,
  });
  const { losses, notes } = await write({ ...duct, fields: [p] }, folder.path("a.dat"));
  assert.deepEqual([losses, codesOf(notes).includes("fields.zeros")], [[], true]);
  assert.deepEqual(await valuesOf(await read(folder.path("a.dat")), "p"), Array(count).fill(3));

  const line = createMesh({
    nodes: { xyz: Float64Array.of(0, 0, 0, 1, 0, 0) },
    blocks: [{ type: "line2", count: 1, nodes: Int32Array.of(0, 1) }],
    fields: [steadyField({ name: "z", on: "node" }, { data: Float64Array.of(NaN, 2) })],
  });
  const report = await write(line, folder.path("b.dat"));
  assert.deepEqual(codesOf(report.losses), ["fields.renamed", "fields.undefined"]);
  assert.deepEqual(await valuesOf(await read(folder.path("b.dat")), "field z"), [0, 2]);
});

folderTest("an ordered zone stays one, whichever hand it has", async (folder) => {
  folder.put("a.dat", `${HEAD}ZONE T=a I=2 J=2\n0 0 1 -1 0 2 0 1 3 -1 1 4\n`);
  await convert(folder.path("a.dat"), folder.path("b.dat"), { strict: true });
  assert.match(
    folder.text("b.dat"),
    /ZONE T="a", I=2, J=2, K=1\n[^]*\n0 -1 0 -1\n0 0 1 1\n1 2 3 4\n$/,
  );
});

Deno.test("the place of a variable needs no brackets", async () => {
  for (const places of ["(3=CELLCENTERED)", "([1-2]=NODAL, 3 = CellCentered)"]) {
    const mesh = await parse(
      `${HEAD}ZONE ${TRIANGLE} VARLOCATION=${places}\n0 1 0 0 0 1 7 1 2 3\n`,
    );
    assert.deepEqual([mesh.fields[0].on, await valuesOf(mesh, "P")], ["cell", [7]]);
  }
});

Deno.test("a node number that is no whole number is an error", async () => {
  const text = `${HEAD}ZONE ${TRIANGLE}\n0 1 0 0 0 1 5 5 5\n1 2 2.5\n`;
  await assert.rejects(parse(text), /line 4: expected an integer.*"2.5"/);
});

Deno.test("the first variables are the coordinates if they differ in the axis alone", async () => {
  const brick = (names: string) =>
    parse(`VARIABLES=${names}\nZONE N=8 E=1 ET=BRICK F=FEBLOCK\n${CUBE}1 2 3 4 5 6 7 8\n`);
  for (const names of ["xc yc zc", "pos.x pos.y pos.z", "X1 X2 X3", "xx yy zz", "X_m Y_m Z_m"]) {
    assert.deepEqual((await describe(await brick(names))).measure, { 3: 1 }, names);
  }
  await assert.rejects(brick("CFx CFy CFz"), /a table and no mesh/);
  await assert.rejects(brick("X Y height"), /line 2: the zone has solids, but no variable is Z/);
});
