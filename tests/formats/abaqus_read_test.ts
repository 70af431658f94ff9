import { abaqus, decode, describe, detect, type Mesh } from "../../mod.ts";
import { listMembers } from "../../lib/mesh/members.ts";
import { assert, assertNear } from "../support/assert.ts";
import { cellsOf, partSizes, pointOf } from "../support/builder.ts";

const NODES = "*NODE\n1,0,0,0\n2,1,0,0\n3,1,1,0\n4,0,1,0\n5,0,0,1\n6,1,0,1\n7,1,1,1\n8,0,1,1\n";
const BRICK = `${NODES}*ELEMENT, TYPE=C3D8R, ELSET=solid\n1,1,2,3,4,5,6,7,8\n`;

function readDeck(text: string, beside: Record<string, string> = {}, warnings: string[] = []) {
  const files = Object.entries({ "a.inp": text, ...beside })
    .map(([name, content]) => [name, new Blob([content])]);
  return decode(abaqus, Object.fromEntries(files), { onWarning: (one) => warnings.push(one) });
}

const lossesOf = ({ extras }: Mesh) => extras.filter(({ loss }) => loss).map(({ name }) => name);

/** The numbers, from 1, of a part's nodes; or those of each of its cells, sorted and joined. */
function membersOf(mesh: Mesh, name: string) {
  const { on, members } = mesh.groups.find((group) => group.name === name)!;
  const cells = cellsOf(mesh);
  return Array.from(
    listMembers(members),
    (i) => on === "node" ? i + 1 : cells[i].nodes.map((node) => node + 1).sort().join(""),
  );
}

Deno.test("a deck as people write it reads as a clean one", async () => {
  const text = "\ufeff** note\r\n*Heading\r\n a, title\r\n\r\n* node ,\r\n nset = Every Node\r\n" +
    "1\r\n2,\t1.d0,\r\n** between\r\n3, 10.-1, +.1E+01\r\n4,,1.\r\n5,0,0,1,0,0,0\r\n" +
    "6,1,0,1\r7,1,1,1\r8,0,1,1\r\n*NODE PRINT, NSET=x\r\nU\r\n*element,type=c3d8r,\r\n" +
    " 1, 1, 2, 3,\r\n 4, 5\r\n6, 7, 8, 0,\r\n*Elset, Elset=solid, gen\r\n1,1";
  const [mesh, clean] = [await readDeck(text), await readDeck(BRICK)];
  assert.deepEqual([mesh.nodes, mesh.blocks], [clean.nodes, clean.blocks]);
  assert.deepEqual(partSizes(mesh), { "Every Node": 8, solid: 1 });
  assert.deepEqual(lossesOf(mesh), ["a.inp has more than a mesh; passed over *NODE PRINT (1)"]);
});

Deno.test("rows go on past the reader's window, and ids may have gaps", async () => {
  const count = 40_000;
  const rows = (row: (i: number) => string) => Array.from({ length: count }, (_, i) => row(i));
  const mesh = await readDeck([
    "*ELEMENT, TYPE=T3D2",
    ...rows((i) => `${7 * i + 2},\n${3 * i + 1}, ${3 * ((i + 1) % count) + 1}`),
    "*NODE",
    ...rows((i) => `${3 * i + 1}, ${i}.5, 0.0, 0.0`),
  ].join("\n"));
  const [{ nodes, ids }] = mesh.blocks;
  assert.ok(nodes.every((node, at) => node === ((at + 1) >> 1) % count));
  assert.ok(ids!.length === count && ids!.every((id, i) => id === 7 * i + 2));
  assert.ok(mesh.nodes.xyz.every((x, at) => x === (at % 3 ? 0 : at / 3 + 0.5)));
});

Deno.test("sets list ids, ranges and other sets, and a repeated name adds", async () => {
  const mesh = await readDeck(
    `*NSET, NSET=odd, GENERATE\n1, 2000000000, 2\n${BRICK}*NSET, NSET="two, words"\n2\n` +
      '*NSET, NSET=ODD\n"Two, Words", 99\n*NSET, NSET=all, ELSET=SOLID\n*ELSET, ELSET=none\n' +
      "*ELEMENT, TYPE=MASS, ELSET=masses\n5, 1\n*ELSET, ELSET=both\n1, 5, masses\n",
  );
  assert.deepEqual(membersOf(mesh, "odd"), [1, 2, 3, 5, 7]);
  assert.deepEqual(partSizes(mesh), {
    solid: 1,
    none: 0,
    both: 1,
    odd: 5,
    "two, words": 1,
    all: 8,
  });
  assert.match(lossesOf(mesh).join(), /has: 1 in "ODD",.*\*ELEMENT of the type MASS \(1\)$/);
});

Deno.test("the labels of faces are those of the manual", async () => {
  const faces = {
    "C3D8 1,2,3,4,5,6,7,8": "1234 5678 1256 2367 3478 1458",
    "C3D6 1,2,3,5,6,7": "123 567 1256 2367 1357",
    "C3D5 1,2,3,4,5": "1234 125 235 345 145",
    "C3D4 1,2,3,5": "123 125 235 135",
    "CPE4 1,2,3,4": "12 23 34 14",
    "S3 1,2,3": "123 123 12 23 13",
  };
  for (const [element, expected] of Object.entries(faces)) {
    const [type, nodes] = element.split(" ");
    const labels = expected.split(" ").map((_, i) => `S${i + 1}`);
    const mesh = await readDeck(
      `${NODES}*ELEMENT, TYPE=${type}\n9,${nodes}\n` +
        labels.map((label) => `*SURFACE, NAME=${label}\n9, ${label}\n`).join(""),
    );
    assert.equal(labels.map((label) => membersOf(mesh, label)).join(" "), expected);
  }
});

Deno.test("surfaces may be of free faces, of nodes, or of the edges of shells", async () => {
  const mesh = await readDeck(
    `${BRICK}*NODE\n9,.5,.5,2\n*ELEMENT, TYPE=C3D5\n2,5,6,7,8,9\n*ELEMENT, TYPE=S3R\n3,1,2,9\n` +
      "*ELSET, ELSET=_S1, INTERNAL\n1\n*ELSET, ELSET=_Picked, INTERNAL\n2\n" +
      "*SURFACE, NAME=free\nsolid,\n*SURFACE, NAME=base\n_S1, s1\n*SURFACE, NAME=rim\n3, E2\n" +
      "*SURFACE, NAME=tip, TYPE=NODE\n9, 1.\n*SURFACE, NAME=tool, TYPE=SEGMENTS\nSTART, 0, 0\n",
  );
  assert.deepEqual(partSizes(mesh), { solid: 1, _Picked: 1, free: 5, base: 1, rim: 1, tip: 1 });
  assert.deepEqual(membersOf(mesh, "rim"), ["29"]);
  assert.equal((await describe(mesh)).cells.quad4, 5);
  assert.match(lossesOf(mesh)[0], /\*SURFACE with TYPE=SEGMENTS/);
});

Deno.test("instances are moved and then turned, and keep their sets apart", async () => {
  const mesh = await readDeck(
    `*PART, NAME=P\n${BRICK}*SURFACE, NAME=top\n1, S2\n*END PART\n*PART, NAME=idle\n${BRICK}` +
      "*END PART\n*ASSEMBLY, NAME=A\n*INSTANCE, NAME=one, PART=P\n*NSET, NSET=own\n2\n" +
      '*END INSTANCE\n*INSTANCE, NAME="the other", PART=p\n5, 0, 0\n5, 0, 0, 5, 0, 9, 90\n' +
      "*END INSTANCE\n*NODE\n1, 7, 7, 7\n*NSET, NSET=picked, INSTANCE=one\n3\n" +
      '*NSET, NSET=picked\n1, "the other".2, A.one.own\n*END ASSEMBLY\n',
  );
  assert.deepEqual([pointOf(mesh, 9), pointOf(mesh, 14)], [[5, 1, 0], [4, 1, 1]]);
  assert.deepEqual(membersOf(mesh, "picked"), [2, 3, 10, 17]);
  assert.deepEqual(Object.keys(partSizes(mesh)).sort(), [
    ...["one", "one.solid", "one.top", "own", "picked"],
    ...["the other", "the other.solid", "the other.top"],
  ]);
  assert.deepEqual(mesh.pieces?.map(({ end, separate }) => separate && end), [8, 16, 17]);
  assert.match(lossesOf(mesh)[0], /\*PART with no instance \(1\)/);
});

Deno.test("a part with no instance stands once, and one with no end is a loss", async () => {
  const mesh = await readDeck(`*PART, NAME=P\n${BRICK}*END PART\n*NSET, NSET=tip\n8\n`);
  assert.deepEqual([partSizes(mesh), lossesOf(mesh)], [{ P: 1, solid: 1, tip: 1 }, []]);
  assert.match(lossesOf(await readDeck(`*PART, NAME=P\n${BRICK}`))[0], /no \*END PART/);
});

Deno.test("local systems place the nodes that follow them", async () => {
  const { nodes: { xyz } } = await readDeck(
    "*SYSTEM\n1,2,3\n*NODE\n1,1,1,1\n*SYSTEM\n1,0,0, 1,5,9\n*NODE\n2,1,2,3\n" +
      "*SYSTEM\n0,0,0, 0,0,1\n1,0,0\n*NODE, SYSTEM=C\n3,2,90,5\n*SYSTEM\n*NODE, SYSTEM=S\n4,2,90,30\n",
  );
  [2, 3, 4, -1, 1, 3, 2, 5, 0, 0, Math.sqrt(3), 1].forEach((x, at) => assertNear(xyz[at], x));
});

Deno.test("an include may stand anywhere, and errors name its own line", async () => {
  const beside = { "Sub Dir/n.txt": "1,0,0\n2,1,0", "e.txt": "1,1,\n2,3\n" };
  const text = '*NODE\n*INCLUDE, INPUT="Sub Dir/n.txt"\n3,0,1\n*ELEMENT, TYPE=CAX3, INPUT=e.txt\n';
  const mesh = await readDeck(text, beside);
  assert.deepEqual([mesh.dimension, [...mesh.blocks[0].nodes]], [2, [0, 1, 2]]);
  await assert.rejects(
    readDeck(text, { ...beside, "e.txt": "\n1,x" }),
    /^InputError: e.txt, line 2/,
  );
  await assert.rejects(readDeck("*INCLUDE, INPUT=a.inp"), /line 1: .*loop/);
});

Deno.test("the last line of a node counts, and nodes that orient beams are a loss", async () => {
  const warnings: string[] = [];
  const text = `${NODES}*NODE, NSET=again\n2,4,0,0\n3,1,1,0\n*ELEMENT, TYPE=B32\n1,1,3,2,8\n`;
  const mesh = await readDeck(text, {}, warnings);
  assert.deepEqual([pointOf(mesh, 1), membersOf(mesh, "again")], [[4, 0, 0], [2, 3]]);
  assert.deepEqual([...mesh.blocks[0].nodes], [0, 1, 2]);
  assert.match(warnings[0], /gives 1 node again at another place, from node 2/);
  assert.match(lossesOf(mesh)[0], /nodes that orient beams \(1\)/);
});

Deno.test("a faulty deck is an error with its line and its cause", async () => {
  const faults: [string, RegExp][] = [
    ["*NGEN\n1, 2", /line 12: \*NGEN makes or moves mesh/],
    ["*ELEMENT, TYPE=C3D7", /line 12: the element type "C3D7" is unknown/],
    [Array.from({ length: 500 }, (_, i) => `*ELEMENT, TYPE=S3R${i}\n`).join(""), /at most 500/],
    ["*ELEMENT", /line 12: expected TYPE=/],
    ["*ELEMENT, TYPE=S3\n2,1,2", /line 12: expected 3 nodes for the S3 element 2, found 2/],
    ["*ELEMENT, TYPE=S3\n2,1,2\n3,1,2,3", /line 14: expected 3 nodes for the S3 element 2/],
    ["*ELEMENT, TYPE=S3\n2,1,2,9", /line 12: .*element 2, whose node 9 is in no \*NODE/],
    ["*ELEMENT, TYPE=S3\n1,1,2,3", /line 12: .*repeats the element 1/],
    ["*NODE\n9 0 0 0", /line 13: .*parted by commas/],
    ["*NODE\n9, 0,5, 1,5, 2,5", /line 13: .*decimal commas/],
    ["*NODE\n9, <x>", /line 13: .*\*PARAMETER/],
    ["*NODE\n9999999999, 0", /line 13: .*32 bits/],
    ["*NSET, NSET=a\nb", /line 12: "a" lists "b", which is no number and no earlier node set/],
    ["*SURFACE, NAME=a\n1, S7", /line 12: "a" has the face S7, which C3D8R lacks/],
    ["*SYSTEM\n0,0,0,1,0,0\n2,0,0", /line 12: .*span no plane/],
    ["*INSTANCE, NAME=a, PART=b", /line 12: no earlier \*PART has the name "b"/],
  ];
  for (const [text, message] of faults) await assert.rejects(readDeck(BRICK + text), message);
  await assert.rejects(readDeck("*HEADING\n"), /expected a deck with nodes/);
});

Deno.test("sets that grow far past the size of the deck are refused", async () => {
  const nodes = Array.from({ length: 9000 }, (_, i) => `${i + 1}\n`).join("");
  const text = `*NODE, NSET=a\n${nodes}${"*NSET,NSET=b\na\n".repeat(9000)}`;
  await assert.rejects(readDeck(text), /past the limit of 500 times its size/);
});

Deno.test("content tells a deck from other files of its suffix, and from LS-DYNA's", async () => {
  assert.equal(await detect(new File([BRICK], "all.msh")), abaqus);
  const avs = "3 1 0 0 0\n1 0.0 0.0 0.0\n2 1.0 0.0 0.0\n3 0.0 1.0 0.0\n1 1 tri 1 2 3\n";
  await assert.rejects(detect(new File([avs], "a.inp")), /AVS/);
  await assert.rejects(detect(new File([`*KEYWORD\n${NODES}`], "a.k")), /LS-DYNA/);
});
