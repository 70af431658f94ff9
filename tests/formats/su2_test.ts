import { convert, describe, fit, nodeCount, read, write } from "../../mod.ts";
import { assert, assertNear } from "../support/assert.ts";
import { boxMesh, MeshBuilder, mixedDuct, partSizes } from "../support/builder.ts";
import { canonical } from "../support/canonical.ts";
import { folderTest } from "../support/run.ts";

const readText = (text: string) => read(new File([text], "a.su2"));

/** In SU2's order, a wedge's first triangle points away from its second. */
const SIGNATURE = "% Written by meshpipe\n";
const WEDGE = `% One wedge
NDIME= 3
NELEM= 1
13 0 2 1 3 5 4 0
NPOIN= 6
0 0 0 0
1.0 0 0 1
0 1.0 0 2
0 0 2.5 3
1.0 0 2.5 4
0 1.0 2.5 5
NMARK= 3
MARKER_TAG= floor
MARKER_ELEMS= 1
5 0 1 2
MARKER_TAG= nothing
MARKER_ELEMS= 0
MARKER_TAG= rest
MARKER_ELEMS= 4
5 3 5 4
9 0 3 4 1
9 0 2 5 3
9 1 4 5 2
`;

/** A unit square from `x`, with its left edge in a marker of its own. */
const square = (x: number, marker: string) =>
  `NDIME= 2\nNELEM= 1\n9 0 1 2 3 0\nNPOIN= 4\n${x} 0 0\n${x + 1} 0 1\n${x + 1} 1 2\n${x} 1 3\n` +
  `NMARK= 2\nMARKER_TAG= ${marker}\nMARKER_ELEMS= 1\n3 3 0\n` +
  "MARKER_TAG= rest\nMARKER_ELEMS= 3\n3 0 1\n3 1 2\n3 2 3\n";

folderTest("the wedge is mirrored on reading and on writing", async (folder) => {
  const mesh = await readText(WEDGE);
  const { measure, inverted } = await describe(mesh);
  assertNear(measure[3]!, 1.25);
  assert.equal(inverted, 0);
  assert.deepEqual(partSizes(mesh), { floor: 1, nothing: 0, rest: 4 });
  await write(mesh, folder.path("b.su2"), { strict: true });
  assert.equal(folder.text("b.su2"), SIGNATURE + WEDGE.replace(/%.*\n/, "").replaceAll("1.0", "1"));
});

Deno.test("files as people save them read the same", async () => {
  const plain = await canonical(await readText(WEDGE));
  const [start, cells, nodes, markers] = WEDGE.split(/(?=NELEM|NPOIN|NMARK)/);
  const variants = [
    `\ufeff${WEDGE.replaceAll("\n", "\r\n")}`,
    WEDGE.replaceAll("\n", "\r"),
    WEDGE.replaceAll(" ", "\t").replaceAll("\n", "  \n\n").trimEnd(),
    WEDGE.replaceAll("= ", "=").toLowerCase(),
    WEDGE.replaceAll("= ", " = ").replace("0 0 0 0\n", "% nodes\n0 0 0 0 % first\n"),
    WEDGE.replaceAll("2.5", "0.25D+01").replaceAll("1.0", "1.000000000000000000000000"),
    start + nodes.replace(/(?<!=) \d\n/g, "\n") + markers + cells.replace(" 0\n", ""),
  ];
  for (const text of variants) assert.deepEqual(await canonical(await readText(text)), plain);
});

folderTest("zones stay apart, and are written back", async (folder) => {
  const text = `NZONE= 2\nIZONE= 1\n${square(0, "left")}IZONE= 2\n${square(1, "left")}`;
  const path = folder.put("a.su2", text);
  assert.deepEqual(partSizes(await read(path)), { "2:1": 1, "2:2": 1, left: 2, rest: 6 });
  await convert(path, folder.path("b.su2"), { strict: true });
  assert.equal(folder.text("b.su2"), SIGNATURE + text);
  assert.equal(nodeCount(fit(await read(path), "c.neu").mesh), 8);
});

folderTest("deformation boxes are written back until the nodes change", async (folder) => {
  const boxes = "FFD_NBOX= 1\nFFD_SURFACE_POINTS= 1\nleft 3 0.5 0.5 0.5\n";
  const text = square(0, "left").replace("\n", "\nAOA_OFFSET= 1.5\n") + boxes;
  await write(await readText(text.replace("3 3 0", "3 0 3")), folder.path("b.su2"), {
    strict: true,
  });
  assert.equal(folder.text("b.su2"), SIGNATURE + text);
  const { report: { losses } } = fit(
    await readText(text.replace("NPOIN= 4", "NPOIN= 5").replace("NMARK", "9 9\nNMARK")),
    "b.su2",
  );
  assert.deepEqual(losses.map(({ code }) => code), ["nodes.unused", "extras.stale"]);
});

Deno.test("the halo markers of an old periodic file become a link", async () => {
  const halo = (way: number, [a, b]: number[]) =>
    `MARKER_TAG= SEND_RECEIVE\nMARKER_ELEMS= 2\nSEND_TO= ${way}\n1 ${a} 1\n1 ${b} 1\n`;
  const mesh = await readText(
    square(0, "left").replace("NMARK= 2", "NMARK= 4") + halo(1, [0, 3]) + halo(-1, [1, 2]) +
      "NPERIODIC= 1\nPERIODIC_INDEX= 0\n0 0 0\n0 0 0\n0 0 0\nNOVELTY= 1\n",
  );
  const [{ masters, nodes, transform }] = mesh.links;
  assert.deepEqual([[...masters], [...nodes], transform?.[3]], [[0, 3], [1, 2], 1]);
  assert.deepEqual(mesh.extras.filter(({ incidental }) => !incidental), [{
    name: "SU2's NOVELTY",
  }]);
});

folderTest("markers are written pointing inward, and volume names are a loss", async (folder) => {
  const { losses, notes } = await write(mixedDuct(), folder.path("a.su2"));
  assert.deepEqual(losses.map(({ message }) => message), [
    "SU2 has no place for 2 groups: layer, core",
  ]);
  assert.match(notes[0].message, /flipped 17 faces to point inward/);
  assert.deepEqual(partSizes(await read(folder.path("a.su2"))), { inlet: 1, outlet: 2, wall: 14 });
});

folderTest("lists longer than the reader's window are whole", async (folder) => {
  const box = boxMesh("tetra4", [8, 8, 8], [Math.PI, 0, 0]);
  await write(box, folder.path("a.su2"));
  const mesh = await read(folder.path("a.su2"));
  assert.deepEqual([mesh.nodes.xyz, mesh.blocks[0].nodes], [box.nodes.xyz, box.blocks[0].nodes]);
});

Deno.test("a surface in space is refused", () => {
  const slope = new MeshBuilder().cell("triangle3", [[0, 0, 0], [1, 0, 0], [0, 1, 1]]).build();
  assert.throws(() => fit(slope, "a.su2"), /SU2 needs solids, or a 2D mesh in the plane z = 0/);
});

const FAULTS: [old: string, next: string, message: RegExp][] = [
  ["NDIME= 3", "NDIME= 4", /line 2: expected 2 or 3 dimensions, found 4/],
  ["NDIME= 3\n", "", /line 2: expected NDIME= before NELEM=/],
  ["NELEM= 1", "NELEM= 9000000000", /line \d: the count of cells .* cut short/],
  ["NELEM= 1", "NELEM= 2", /line 5: expected cell 2 of 2, found "NPOIN= 6"/],
  ["NELEM= 1", "NELEM= x", /line 3: expected a count after NELEM=/],
  ["13 0 2 1 3 5 4 0", "13 0 2 1 3 5", /line 4: expected the 6 nodes of a wedge6, found 5/],
  ["13 0 2 1 3 5", "13 0 2 1 3 6", /line 4: expected a node index from 0 to 5, found 6/],
  ["13 0 2", "13 -1 2", /line 4: expected a node index from 0, found -1/],
  ["13 0", "212 0", /line 4: type 212 is a curved cell/],
  ["5 0 1 2", "10 0 1 2 3", /line 15: .* cell of 2 dimensions \(5, 9\), found 10/],
  ["NPOIN= 6", "NPOIN= 5", /line 11: expected a keyword/],
  ["0 0 2.5 3", "0 0", /line 9: expected 3 coordinates, found 2/],
  ["0 0 2.5", "0 0 2,5", /line 9: .* decimal comma/],
  ["NMARK= 3", "NMARK= 1", /line 16: found MARKER_TAG= past the markers/],
  ["NMARK= 3", "NMARK= 4", /expected MARKER_TAG= \(marker 4 of 4\), found the end of the file/],
  ["NDIME= 3", "NZONE= 2\nNDIME= 3", /line 2: NZONE= is 2, but the file has 1 zone/],
];

Deno.test("each fault gets its line and cause", async () => {
  for (const [old, next, message] of FAULTS) {
    await assert.rejects(readText(WEDGE.replace(old, next)), message);
  }
  await assert.rejects(readText(WEDGE.split("NPOIN")[0]), /ends with no NPOIN= section/);
  const warnings: string[] = [];
  await read(new File([WEDGE.split("NMARK")[0]], "a.su2"), {
    onWarning: (one) => warnings.push(one),
  });
  assert.match(warnings.join(), /no NMARK= section.*cut short/);
});
