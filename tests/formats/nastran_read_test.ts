import { InputError, type Mesh, read } from "../../mod.ts";
import { cellNodes, placedBlocks } from "../../lib/mesh/blocks.ts";
import { listMembers } from "../../lib/mesh/members.ts";
import { assert, assertNear } from "../support/assert.ts";
import { folderTest } from "../support/run.ts";

function deck(text: string, name = "a.bdf") {
  return read(new File([text], name), { onWarning() {} });
}

/** A line of small fields, each at the right of its columns. */
function small(name: string, ...fields: (string | number)[]) {
  return `${name.padEnd(8)}${fields.map((field) => String(field).padStart(8)).join("")}\n`;
}

function grids(count: number) {
  return Array.from({ length: count }, (_, i) => `GRID,${i + 1},,${i}.,${i * i}.,${i % 3}.\n`)
    .join("");
}

/** As "triangle3 1 2 3", with the nodes counted from 1. */
function cellsOf(mesh: Mesh) {
  return placedBlocks(mesh).flatMap(({ block }) =>
    Array.from(
      { length: block.count },
      (_, i) => `${block.type} ${cellNodes(block, i).map((node) => node + 1).join(" ")}`,
    )
  );
}

function partsOf({ groups }: Mesh) {
  return groups.map(({ tag, name, members }) => [tag, name, ...listMembers(members)]);
}

function lossesOf({ extras }: Mesh) {
  return extras.map(({ loss, name }) => `${loss}: ${name}`).join("\n");
}

async function assertRefused(text: string, line: number, reason: RegExp) {
  await assert.rejects(deck(text), (error) => {
    assert.ok(error instanceof InputError);
    assert.match(error.reason, reason);
    assert.deepEqual([error.file, error.place], ["a.bdf", { line }]);
    return true;
  });
}

Deno.test("a GRID is the same in every form of field", async () => {
  const large = (...fields: string[]) => fields.map((field) => field.padStart(16)).join("");
  const forms = [
    small("GRID", 7, "", "-1879.27", "229.818", ".0015"),
    "GRID    7       0       -1879.27229.818 1.5-3\n",
    "grid\t7\t\t-1879.27229.818\t1.5E-3 $ a comment, with a comma\n",
    " GRID   7               -1879.27229.818 1.5D-3\r\n",
    `GRID*   ${large("7", "", "-1.8792700000+03", "229.818")}*A1\n$\n*A1     ${large("15.-4")}\n`,
    `GRID   *${large("7", "", "-1879.27", "229.818")}\r*       ${large(".0015")}`,
    "\ufeffGRID, 7 ,,\t-1879.270000000000000000,+229.818,1.5-3,\n",
    "GRID,7,,-1879.27,229.818,.0015,+\n",
    "GRID*,7,,-1879.27,229.818,+A\n*A,.0015\n",
    "GRID*,7,,-1879.27,229.818,+.0015\n",
    "GRID*,7,,-1879.27,229.818\n*,.0015\n",
  ];
  for (const form of forms) {
    const mesh = await deck(form);
    const found = [[...mesh.nodes.ids!], [...mesh.nodes.xyz], lossesOf(mesh)];
    assert.deepEqual(found, [[7], [-1879.27, 229.818, 0.0015], ""], form);
    // Cards in a row take another way through the reader than one alone.
    const line = `${form.replace("\ufeff", "").trimEnd()}\n`;
    const many = await deck([1, 2, 3, 4].map((id) => line.replace("7", String(id))).join(""));
    assert.deepEqual([...many.nodes.xyz], Array(4).fill(found[1]).flat(), form);
  }
});

Deno.test("an element is the same however it is continued", async () => {
  const first = small("CHEXA", 1, 4, 1, 2, 3, 4, 5, 6).trimEnd();
  const left = (text: string) => text.replace(/ +(\d+)/g, (all, id) => id.padEnd(all.length));
  const forms = [
    `${first}+\n${small("+", 7, 8)}`,
    `${first}\n\n        \n$ between\n${small("", 7, 8)}`,
    `${first}+0000001\r\n+00000017       8       \r\n`,
    `CHEXA   ${left(first.slice(8))}\n        7       8\n`,
    `${first}\n${small("", 7, 8, 0, 0)}`,
    "CHEXA\t1\t4\t1\t2\t3\t4\t5\t6\n\t7\t8\n",
    "CHEXA,1,4,1,2,3,4,5,6,+E1\n+E1,7,8\n",
    "CHEXA,1,4,1,2,3,4,5,6,+1\n+1,7,8\n",
    "CHEXA,1,4,1,2,3,4,5,6,\n,7,8\n",
    "chexa,1,4,1,2,3,4,5,6,7,8\n",
    "CHEXA*,1,4,1,2\n*,3,4,5,6\n*,7,8\n",
  ];
  for (const form of forms) {
    // Cards in a row take another way through the reader than one alone.
    const cards = [1, 2, 3, 4].map((id) => form.replace("1", String(id))).join("");
    const mesh = await deck(cards + grids(8));
    assert.deepEqual(cellsOf(mesh), Array(4).fill("hexa8 1 2 3 4 5 6 7 8"), form);
    assert.deepEqual([partsOf(mesh), lossesOf(mesh)], [[[4, undefined, 0, 1, 2, 3]], ""], form);
  }
});

Deno.test("a long deck of mixed cards with sparse ids keeps each cell with its id and part", async () => {
  const idOf = (i: number) => 99_999_999 - 3001 * i;
  const cards = Array.from({ length: 30_000 }, (_, i) => {
    const nodes = [1, 2, 3, 4].map((k) => 1 + (i + k) % 50);
    const isQuad = i % 100 < 90;
    return small(isQuad ? "CQUAD4" : "CTRIA3", idOf(i), 1 + i % 7, ...nodes.slice(0, 3 + +isQuad));
  });
  const mesh = await deck(grids(50) + cards.join(""));
  const order = mesh.blocks.flatMap(({ ids }) => [...ids!].map((id) => (idOf(0) - id) / 3001));
  assert.equal(new Set(order).size, cards.length);
  cellsOf(mesh).forEach((cell, at) => {
    assert.equal(cell.replace(/^\w+/, ""), cards[order[at]].slice(24, -1).replace(/ +/g, " "));
  });
  for (const { tag, members } of mesh.groups) {
    assert.ok(listMembers(members).every((cell) => 1 + order[cell] % 7 === tag));
  }
});

Deno.test("the nodes that an element has choose its type", async () => {
  const mesh = await deck(`${grids(10)}
CTETRA,1,1,1,2,3,4,5,6,7,8,9,10
CTETRA,2,1,1,2,3,4,5,,7,8,9,10
CTETRA,3,1,1,2,3,4\n,CORDM,5
CQUAD8,4,2,1,2,3,4,5,6\n,7,8,,,,,30.
CQUAD,5,2,1,2,3,4,5,6,7,8,9
CQUAD,6,2,1,2,3,4,5,,7,8,9
CTRIAX6,7,9,1,2,3,4,5,6
CTRIAX6,8,9,1,,3,,5
CBAR,9,3,1,2,3
CONROD,10,4,5,1,2.
`);
  assert.deepEqual(cellsOf(mesh), [
    "tetra10 1 2 3 4 5 6 7 8 10 9",
    "tetra4 1 2 3 4",
    "tetra4 1 2 3 4",
    "quad8 1 2 3 4 5 6 7 8",
    "quad9 1 2 3 4 5 6 7 8 9",
    "quad4 1 2 3 4",
    "triangle6 1 3 5 2 4 6",
    "triangle3 1 3 5",
    "line2 1 2",
    "line2 4 5",
  ]);
  assert.deepEqual(mesh.groups.map(({ tag }) => tag), [1, 2, 3]);
  assert.match(
    lossesOf(mesh),
    /cells\.unread: a\.bdf has 2 elements with only some mid-side nodes.*quadratic neighbours/,
  );
  assert.match(lossesOf(mesh), /after the nodes of CQUAD8 \(1\).*element type CBAR \(1\)/);
});

Deno.test("a blank property is the element's id only where that property has a card", async () => {
  const cards = [1, 2, 3, 4].map((id) => small("CTRIA3", id, "", 1, 2, 3)).join("");
  assert.deepEqual(partsOf(await deck(`${grids(3)}${cards}PSHELL,3,1,.1\n`)), [[3, undefined, 2]]);
});

Deno.test("systems may be nested, curved, given by nodes, and defined after their use", async () => {
  const mesh = await deck(`GRID,1,2,2.,90.,3.
GRID,2,,1.,90.,90.
GRID,3,0,5.,5.,5.
GRID,4,0,5.,6.,5.
GRID,5,0,5.,5.,6.
GRID,6,5,1.,2.,3.
GRID,7,6,1.,0.,0.
GRDSET,,3
CORD2C,2,1,0.,0.,0.,0.,0.,1.\n,1.,0.,0.
CORD2R,1,,10.,0.,0.,11.,0.,0.\n,10.,1.,0.
CORD2S,3,2,2.,90.,0.,2.,90.,1.\n,3.,90.,0.
CORD1R,4,3,3,3,5,3,4,5
CORD1R,6,2,1,3
`);
  const expected = [13, 0, 2, 10, -1, 2, 5, 5, 5, 5, 6, 5, 5, 5, 6, 7, 8, 6];
  expected.forEach((value, i) => assertNear(mesh.nodes.xyz[i], value));
  // The last is one step along the part of (-5, 6, 3) that is square to (3, 1, 0).
  const x = [-2.3, 6.9, 3], length = Math.hypot(...x);
  [10, -1, 2].forEach((origin, k) => assertNear(mesh.nodes.xyz[18 + k], origin + x[k] / length));
});

Deno.test("each mesher's comment names its property", async () => {
  const [shell, property] = ["CTRIA3,1,12,1,2,3\n", "PSHELL,12,1,.1\n"];
  const decks = [
    `$ Femap Property 12 : skin top\n${shell}`,
    `$ Femap\u00a0Property 12 : skin top\n${shell}`,
    `${shell}$ Femap with NX Nastran Property 12 : skin top\n`,
    `${shell}$HMNAME PROP                  12"skin top" 4\n`,
    `${shell}$HMNAME COMP                   5"skin top"       12 "" 4\n`,
    `${shell}$HMNAME COMP                  12"skin top"\n`,
    `${shell}$*  NX Property: skin top\n${property}`,
    `$ Elements and Element Properties for region : skin top\n${property}${shell}`,
    `$       Shell element data for family    skin top\n${shell}`,
    `${shell}$ANSA_NAME_COMMENT;12;PSHELL;skin top;;NO;NO;\n`,
    `${shell}$ANSA_NAME;12;PSHELL;~\n$skin top\n`,
    `${shell}$ Name: steel\nMAT1,1,1.\n$ Name: skin top\n$\n${property}`,
  ];
  for (const text of decks) {
    assert.deepEqual(partsOf(await deck(grids(3) + text)), [[12, "skin top", 0]], text);
  }
});

Deno.test("a component of HyperMesh that is not one property is a part of its own", async () => {
  const shells = (pid: number, ...ids: number[]) =>
    ids.map((id) => small("CTRIA3", id, pid, 1, 2, 3)).join("");
  const names = '$HMNAME COMP 1"inlet"\n$HMNAME COMP 2"wall"\n';
  const moves = `$HMMOVE        2\n$             10THRU    \n$             30\n$\n` +
    "$HMMOVE        1\n$             4010000000\n";
  assert.deepEqual(
    partsOf(await deck(grids(3) + shells(1, 10, 20, 30, 40, 10_000_000) + moves + names)),
    [[1, undefined, 0, 1, 2, 3, 4], [undefined, "inlet", 3, 4], [undefined, "wall", 0, 1, 2]],
  );
  const current = `$HMCOMP ID 2\n${shells(0, 1, 2, 3)}$HMCOMP ID 1\n${shells(0, 4, 5)}`;
  assert.deepEqual(
    partsOf(await deck(grids(3) + current + names)),
    [[1, "inlet", 3, 4], [2, "wall", 0, 1, 2]],
  );
});

Deno.test("all that is no mesh is one loss, which counts cards by name", async () => {
  const mesh = await deck(`SOL 101
CEND
SET 1 INCLUDE CROD,
CQUAD4, CTRIA3
     BEGIN BULK
MAT1,1,1000.
# OptiStruct's comment
FORCE,1,1,,1.
=,=,*1
FORCE   1       2
+       3
GRID,1,,0.,0.,0.,,123
RBE2,1,1,123,2
ENDDATA 1f2e
GRID,2,,0.,0.,0.
`);
  assert.equal(
    lossesOf(mesh),
    "cells.unread: a.bdf has mesh or an INCLUDE after ENDDATA, which ends the deck even in an " +
      "included file\nextras.unread: a.bdf has more than a mesh; passed over lines of control (4), MAT1 (1), " +
      "FORCE (2), = (1), CD, PS or SEID of GRID (1), RBE2 (1), lines after ENDDATA (1)",
  );
  assert.match(lossesOf(await deck(`MAT1,1\nMAT1,2\n${grids(1)}`)), /passed over MAT1 \(2\)$/);
  assert.match(lossesOf(await deck(`BEGIN BULK\n${grids(1)}`)), /cut short/);
  const wedges = [1, 2, 3, 4].map((id) =>
    small("CPENTA", id, 1, 1, 2, 3, 4, 5, 6).replace("\n", `+W${id}\n`)
  );
  assert.match(lossesOf(await deck(grids(6) + wedges.join(""))), /follow their CPENTA \(4\)/);
});

Deno.test("a GRID may come twice, and elements that share an id lose their ids", async () => {
  const mesh = await deck(`${grids(2)}${grids(3)}CTRIA3,5,1,1,2,3\nCROD,5,2,1,3\n`);
  assert.deepEqual([mesh.nodes.xyz.length, cellsOf(mesh)], [9, ["triangle3 1 2 3", "line2 1 3"]]);
  assert.match(lossesOf(mesh), /^ids\.unread: a\.bdf has the element 5 twice/);
});

Deno.test("a faulty deck is refused, with the line of the card and the cause", async () => {
  const rods = [1, 2, 3, 4].map((id) => small("CROD", id, 1, 1, id === 3 ? 9 : 2)).join("");
  const cases: [string, number, RegExp][] = [
    [rods, 3, /the node 9, which has no GRID/],
    ["CQUAD4,1,1,1,2,3\n", 1, /a node\) in this CQUAD4, found a blank/],
    ["CTETRA,1,1,1,2,3,1,x\n", 1, /found "x"/],
    ["CROD,1,1,1,2.\n", 1, /expected an integer.*found "2\."/],
    ["CROD,3000000000,1,1,2\n", 1, /of 32 bits/],
    ["CROD    1 1 1 2\n", 1, /found "1 1 1 2"; fields stand in columns/],
    ["GRID 4 0 1. 2. 3.\n", 1, /only the card's name/],
    ["GRID;4;;1.;2.;3.\n", 1, /only the card's name/],
    ["GRID    4               1,5     2,5\n", 1, /only the card's name/],
    ["GRID\t4\t\t0.123456789\t1.\n", 1, /"0.123456789" is too long for its field/],
    ["GRID*,4,,1.,2.,*A\nGRID,5\n*A,3.\n", 1, /its continuation does not follow/],
    ["GRID    4               1.      2.      3.000000-05\n", 1, /after the z.*found -5/],
    ["GRID,4,,1.,two\n", 1, /expected a number \(y\)/],
    ["\nGRID,2,,5.,5.,5.\n", 2, /node 2 has another GRID/],
    ["GRID,4,7,1.\n", 1, /system 7, which no CORD1 or CORD2/],
    ["GRID,4,7\nCORD2R,7,8\nCORD2R,8,7\n", 2, /system 7 is defined by way of itself/],
    ["GRID,4,7\nCORD1R,7,1,2,4\n", 2, /by way of itself/],
    ["GRID,4,7\nCORD1R,7,1,2,5\n", 2, /rests on the node 5/],
    ["GRID,4,7\nCORD1R,7,1,2,3\nCORD1C,7,1,2,3\n", 3, /another definition/],
    ["GRID,4,7\nCORD2R,7,,0.,0.,0.,0.,0.,1.\n", 2, /on a line/],
    ["=,*1,,*1.\n", 1, /repeats the card before it/],
    ["GRID,4,,=,=,*1.\n", 1, /found "="/],
    ["CIHEX1,1,1,1,2,3\n", 1, /"CIHEX1" makes nodes or cells/],
    ["BEGIN SUPER=2\n", 1, /ids of its own/],
    ["INCLUDE 'open\n", 1, /no closing quote/],
    [`CHEXA${",1".repeat(50)}\n,1\n`, 1, /too many fields/],
    [`$${"x".repeat(2 ** 20)}\n`, 1, /past the limit/],
  ];
  for (const [text, line, reason] of cases) await assertRefused(grids(3) + text, 3 + line, reason);
  await assertRefused("SOL 101\nCEND\n", 1, /found no GRID/);
});

folderTest(
  "includes are read in place, and a fault in one has its file and line",
  async (folder) => {
    const main = folder.put(
      "job.dat",
      "SOL 101\nCEND\nBEGIN BULK\n          include 'sub/\n   no$des.inc' $ x\nINCLUDE cells.inc\nENDDATA\n",
    );
    folder.put("sub/no$des.inc", `BEGIN BULK\n${grids(3).trimEnd()}`);
    folder.put("cells.inc", "CTRIA3,1,1,1,2,3");
    assert.deepEqual(cellsOf(await read(main, { onWarning() {} })), ["triangle3 1 2 3"]);
    folder.put("cells.inc", "\nCTRIA3,1,1,1,2,4\n");
    await assert.rejects(read(main), /cells\.inc, line 2: this element has the node 4/);
    folder.put("cells.inc", 'INCLUDE "job.dat"\n');
    await assert.rejects(read(main), /cells\.inc, line 1: .*form a loop/);
    folder.put("cells.inc", "INCLUDE 'absent'\n");
    await assert.rejects(read(main), /cannot include "absent"/);
  },
);

Deno.test("a deck is told by its content, under any name and after pages of comments", async () => {
  const mesh = `${grids(3)}CTRIA3,1,1,1,2,3\n`;
  for (
    const start of ["", "$ comment\n".repeat(3000), "SPC1,1,123,1\n", "TITLE = a\nBEGIN BULK\n"]
  ) {
    for (const name of ["a.dat", "a.blk", "a.inp", "a"]) {
      assert.deepEqual(cellsOf(await deck(start + mesh, name)), ["triangle3 1 2 3"]);
    }
  }
});
