// The generated meshes of the other formats are not structured, so these are made here.
import { type Field, fit, type Mesh, read } from "../../mod.ts";
import { Dice } from "../support/arbitrary.ts";
import { assert } from "../support/assert.ts";
import { withBoundary } from "../support/builder.ts";
import { ENCODINGS } from "../support/encodings.ts";
import { assertLaw } from "../support/law.ts";
import { block, box, gridFile, TEXT } from "../support/plot3d.ts";

const RUNS = Number(Deno.env.get("MESHPIPE_LAW_RUNS") ?? 40);
const FLOW = ["density", "momentum", "energy"];
const NAMES = ["wall", "two words", "# 1", "BOUNDARIES", "x".repeat(90), undefined];

function fieldOf(mesh: Mesh, name: string, times: number[], dice: Dice): Field {
  const isVector = name === "momentum" || (!FLOW.includes(name) && dice.chance(0.4));
  const components = isVector ? mesh.dimension : 1;
  const load = (step: number) =>
    Promise.resolve({
      data: new Float64Array(mesh.nodes.xyz.length / 3 * components).map((_, at) =>
        mesh.nodes.xyz[3 * Math.floor(at / components)] + at % components + 10 * step + name.length
      ),
    });
  return { name, kind: isVector ? "vector" : "scalar", components, on: "node", times, load };
}

async function structuredMesh(dice: Dice): Promise<Mesh> {
  const dimension = dice.pick([2, 3, 3]);
  const blocks = Array.from({ length: 1 + dice.below(3) }, (_, b) => {
    const size = [2 + dice.below(3), 2 + dice.below(2), dimension === 2 ? 1 : 1 + dice.below(3)];
    const hand = dice.pick([1, -1]);
    const one = block(size, (i, j, k) => [10 * b + hand * i + j / 4, j + i * i / 8, k]);
    return { ...one, iblank: one.points.map(() => dice.pick([0, 1, 1, 1, 1, 1, 2, -1])) };
  });
  let mesh = await read(gridFile(blocks, { ...TEXT, dimension, iblank: dice.chance(0.3) }));
  if (dice.chance(0.6)) mesh = withBoundary(mesh, () => dice.pick(NAMES));
  const groups = mesh.groups.map((group, i) =>
    group.role !== "part" ? group : {
      ...group,
      name: group.name ?? dice.pick(NAMES),
      tag: dice.chance(0.5) ? 100 + i : 200 - i,
    }
  );
  const times = dice.pick([[], [0.5], [0, 0.5, 2]]);
  const names = [...dice.chance(0.5) ? FLOW : [], ...["p", "2nd-order/p"].slice(dice.below(3))];
  return { ...mesh, groups, fields: names.map((name) => fieldOf(mesh, name, times, dice)) };
}

for (const [fileName, set] of ENCODINGS.plot3d) {
  Deno.test(`the law of fit holds for plot3d ${fileName} ${JSON.stringify(set ?? {})}`, async () => {
    for (let seed = 0; seed < RUNS; seed++) {
      const mesh = await structuredMesh(new Dice(seed));
      assert.ok(await assertLaw(mesh, fileName, { set }), `seed ${seed} was refused`);
      const lost = fit(mesh, fileName, { set }).report.losses.map(({ code }) => code);
      assert.deepEqual(lost.filter((code) => code !== "fields.renamed"), [], `seed ${seed}`);
    }
  });
}

Deno.test("the law of fit holds for structured zones of CGNS", async () => {
  for (let seed = 0; seed < RUNS; seed++) {
    assert.ok(await assertLaw(await structuredMesh(new Dice(seed)), "a.cgns"), `seed ${seed}`);
  }
});

Deno.test("what lies beside the blocks is reported, and the blocks stay", async () => {
  const grid = await read(gridFile([box([3, 2, 2])]));
  const mesh: Mesh = {
    ...grid,
    nodes: { xyz: Float64Array.of(...grid.nodes.xyz, 9, 9, 9) },
    blocks: [...grid.blocks, { type: "triangle3", count: 1, nodes: Int32Array.of(0, 1, 12) }],
    groups: [{
      role: "part",
      on: "cell",
      dimension: 3,
      name: "half",
      members: { start: 0, end: 1 },
    }],
  };
  const codes = fit(mesh, "grid.xyz").report.losses.map(({ code }) => code);
  assert.deepEqual(codes, ["cells.unattached", "nodes.unused", "groups.dropped"]);
  assert.ok(await assertLaw(mesh, "grid.xyz"));
});
