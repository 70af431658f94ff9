/** Carries a solution to a finer mesh beside OpenFOAM's mapFields, and times each step at two sizes. */

import {
  addField,
  average,
  createMesh,
  integrate,
  interpolate,
  type Mesh,
  probe,
  tag,
  write,
} from "../mod.ts";
import { structuredBlock } from "../lib/mesh/structured.ts";
import { contest } from "./contest.ts";
import { atMost, type Bench, heading, meshpipe, row } from "./process.ts";
import { shuffledBox } from "./shuffled_box.ts";

/** The source has this many cells for each of the target's. */
const COARSER = 0.5;

/** A unit cube of hexahedra, bent inside so that no two are alike. */
export function cavity(cells: number): Mesh {
  const n = Math.round(Math.cbrt(cells)), xyz = new Float64Array(3 * (n + 1) ** 3);
  for (let at = 0; at < xyz.length; at++) {
    const along = (axis: number) => Math.floor(at / 3 / (n + 1) ** (axis % 3)) % (n + 1) / n;
    const x = along(at);
    xyz[at] = x + 0.2 * x * (1 - x) * Math.sin(3 * along(at + 1) + 2 * along(at + 2));
  }
  const blocks = [structuredBlock({ size: [n + 1, n + 1, n + 1], firstNode: 0 })];
  const lidded = tag(createMesh({ nodes: { xyz }, blocks }), { name: "lid", plane: { y: 1 } });
  return tag(lidded, { name: "walls", where: ({ centre }) => centre[1] < 1 - 1e-9 });
}

function solved(mesh: Mesh): Mesh {
  const values = ([x, y, z]: number[]) => [y * y * Math.sin(3 * x), x * Math.cos(4 * y), x * z];
  const withSpeed = addField(mesh, { name: "U", on: "cell", values });
  return addField(withSpeed, { name: "p", on: "cell", values: ([x, y, z]) => Math.exp(x * y - z) });
}

async function loadAll({ fields }: Mesh): Promise<void> {
  for (const field of fields) await field.load(0);
}

/** The least seconds of each step alone, with every value worked out. */
async function stepTimes(cells: number, runs: number): Promise<Record<string, number>> {
  const [source, target] = [solved(cavity(COARSER * cells)), cavity(cells)];
  const flow = solved(target), line = { from: [0, 0, 0], to: [1, 1, 1], count: 1000 };
  const steps = {
    interpolate: () => loadAll(interpolate(target, { source })),
    integrate: () => integrate(flow, { field: "U" }),
    probe: () => probe(flow, { line }),
    average: () => loadAll(average(flow, { to: "node" })),
  };
  const seconds: Record<string, number> = {};
  for (const [name, step] of Object.entries(steps)) {
    for (let run = 0; run < runs; run++) {
      const start = performance.now();
      await step();
      seconds[name] = Math.min(seconds[name] ?? Infinity, (performance.now() - start) / 1000);
    }
  }
  return seconds;
}

/** mapFields walks from each cell to the next, so the order of the cells decides its time. */
const MESHES = { "hexahedra in order": cavity, "tetrahedra in no order": shuffledBox };

/** Both read two binary cases, and write U and p in binary into the finer one. */
async function race(bench: Bench, title: string, make: (cells: number) => Mesh): Promise<void> {
  const set = { encoding: "binary", fields: true };
  for (const name of ["coarse", "fine"]) bench.remove(name);
  await write(solved(make(COARSER * bench.cells)), bench.path("coarse/"), { set });
  await write(make(bench.cells), bench.path("fine/"), { set: { encoding: "binary" } });
  const controls = bench.path("fine/system/controlDict");
  Deno.writeTextFileSync(controls, "writeFormat binary;\n", { append: true });
  const steps = [
    { read: { path: "coarse", fields: ["U", "p"] }, as: "coarse" },
    { read: { path: "fine", fields: "none" } },
    { interpolate: "coarse" },
    { write: { path: "fine/", set: { ...set, mesh: "keep" } } },
  ];
  Deno.writeTextFileSync(bench.path("carry.json"), JSON.stringify({ steps }));
  const thenRemove = (
    ...command: string[]
  ) => ["sh", "-c", '"$@" && rm fine/0/U fine/0/p', "sh", ...command];
  const mapFields = "mapFields coarse -case fine -consistent -sourceTime 0".split(" ");
  contest(bench, {
    job: `\`interpolate\` on ${title}`,
    target: 3,
    ours: thenRemove(...meshpipe("run", "carry.json")),
    peers: { mapFields: thenRemove(...mapFields) },
  });
}

export async function results(bench: Bench): Promise<void> {
  for (const [title, make] of Object.entries(MESHES)) await race(bench, title, make);
  const { cells, runs } = bench;
  const [small, large] = [await stepTimes(cells / 10, runs), await stepTimes(cells, runs)];
  heading("Step alone", "A tenth of the cells, s", `${cells} cells, s`, "Growth");
  for (const [step, seconds] of Object.entries(large)) {
    row(step, small[step], seconds, atMost(seconds / small[step], 13));
  }
}
