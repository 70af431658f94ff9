// What is a fault in a fluid's mesh may be meant in a structure.
import { check, describe, type Mesh, read, write } from "../../mod.ts";
import { assert } from "../support/assert.ts";
import { cellsOf } from "../support/builder.ts";
import { type Folder, folderTest } from "../support/run.ts";

const POINTS = "0,0,0 1,0,0 1,1,0 0,1,0 0,0,1 1,0,1 1,1,1 0,1,1 2,0,0 2,1,0".split(" ");
const CARDS: Record<string, string> = { B31: "CROD", S4: "CQUAD4", C3D8: "CHEXA" };

/** Each element as its type in Abaqus, and its nodes. */
const STRUCTURES: Record<string, string[]> = {
  "stacked shells": ["S4 1,2,6,5", "S4 1,2,6,5", "S4 2,3,7,6"],
  "stacked beams": ["B31 1,2", "B31 2,1", "B31 2,3"],
  "a T-junction": ["S4 1,2,3,4", "S4 2,9,10,3", "S4 2,3,7,6", "B31 7,8", "B31 7,8"],
  "a flat plate of mixed normals": ["S4 1,2,3,4", "S4 2,3,10,9"],
  "a solid with two skins and a fin": [
    "C3D8 1,2,3,4,5,6,7,8",
    ...["S4 5,6,7,8", "S4 5,6,7,8", "S4 2,9,10,3", "B31 1,2", "B31 1,2"],
  ],
};

function deckOf(elements: string[], suffix: string): Promise<Mesh> {
  const isFlat = elements.every((one) => !/[ ,][5-8]/.test(one));
  const points = POINTS.map((point) => isFlat ? point.replace(/1$/, "0") : point);
  const rows = elements.map((one, i) => [...one.split(" "), i + 1]);
  const lines = suffix === "inp"
    ? [
      "*NODE",
      ...points.map((point, i) => `${i + 1},${point}`),
      ...rows.map(([type, nodes, id]) => `*ELEMENT,TYPE=${type},ELSET=E${id}\n${id},${nodes}`),
    ]
    : [
      ...points.map((point, i) => `GRID,${i + 1},,${point}`),
      ...rows.map(([type, nodes, id]) => `${CARDS[type]},${id},${id},${nodes}`),
    ];
  return read(new File([`${lines.join("\n")}\n`], `a.${suffix}`));
}

async function through(mesh: Mesh, folder: Folder, suffix: string) {
  const [path, warnings] = [folder.path(`out.${suffix}`), [] as string[]];
  const { losses } = await write(mesh, path, { onWarning: (one) => warnings.push(one) });
  return { warnings, losses: losses.map(({ code }) => code), back: await read(path) };
}

const elementsOf = (mesh: Mesh) => cellsOf(mesh).map(({ nodes }) => nodes.join()).sort();

for (const [name, elements] of Object.entries(STRUCTURES)) {
  folderTest(`${name}: a deck keeps them as they are, with no alarm`, async (folder) => {
    for (const [from, to] of [["inp", "inp"], ["bdf", "bdf"], ["inp", "bdf"]]) {
      const mesh = await deckOf(elements, from);
      const { warnings, losses, back } = await through(mesh, folder, to);
      assert.deepEqual([warnings, from === to ? losses : []], [[], []], `${from} to ${to}`);
      assert.deepEqual(elementsOf(back), elementsOf(mesh), `${from} to ${to}`);
    }
  });
}

Deno.test("check only warns of stacked, branching and free shells and beams", async () => {
  const mesh = await deckOf([...STRUCTURES["a T-junction"], "S4 1,2,3,4"], "bdf");
  const codes = ["cells.duplicate", "faces.overshared", "faces.unattached"];
  const { faults, warnings } = await check(mesh);
  assert.deepEqual([faults, warnings.slice(0, 3).map(({ code }) => code)], [[], codes]);
  const ofFluid = await check({ ...mesh, isStructure: false });
  assert.deepEqual(ofFluid.faults.map(({ code }) => code), codes);
});

folderTest("stacked solids stay in a deck, with a warning", async (folder) => {
  const mesh = await deckOf(Array(2).fill("C3D8 1,2,3,4,5,6,7,8"), "inp");
  const { warnings, losses, back } = await through(mesh, folder, "inp");
  assert.deepEqual([losses, elementsOf(back)], [[], elementsOf(mesh)]);
  assert.deepEqual(warnings.map((one) => one.split(" ").at(-1)), ["[cells.duplicate]"]);
});

folderTest(
  "stacked shells stay in Exodus, and are a loss where they are joined",
  async (folder) => {
    const { back } = await through(await deckOf(STRUCTURES["stacked shells"], "bdf"), folder, "e");
    assert.deepEqual((await describe((await through(back, folder, "exo")).back)).cells, {
      quad4: 3,
    });
    assert.ok((await through(back, folder, "msh")).losses.includes("cells.overlaid"));
  },
);

folderTest("a flat plate of Nastran is shells in Abaqus and Exodus", async (folder) => {
  await through(await deckOf(["S4 1,2,3,4"], "bdf"), folder, "inp");
  assert.match(folder.text("out.inp"), /TYPE=S4\n/);
  const { back } = await through(await deckOf(["S4 1,4,3,2"], "bdf"), folder, "e");
  assert.deepEqual([back.dimension, elementsOf(back)], [3, ["0,3,2,1"]]);
});
