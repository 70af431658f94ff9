/** Times some steps alone at two sizes, and holds rcm's bandwidth against SciPy's. */

import {
  bandwidth,
  cellCount,
  extrude,
  filter,
  merge,
  type Mesh,
  periodic,
  renumber,
  simplexify,
  tag,
  weld,
} from "../mod.ts";
import { python } from "./peers.ts";
import { atMost, type Bench, Failure, heading, row } from "./process.ts";
import { cavity } from "./results.ts";
import { shuffledBox } from "./shuffled_box.ts";

/** The least of several runs, in seconds. */
function timed(runs: number, body: () => unknown): number {
  return Math.min(...Array.from({ length: runs }, () => {
    const start = performance.now();
    body();
    return (performance.now() - start) / 1000;
  }));
}

async function scipyRcm(mesh: Mesh): Promise<{ bandwidth: number; seconds: number }> {
  const [program, ...args] = python("scipy_rcm");
  const child = new Deno.Command(program, { args, stdin: "piped", stdout: "piped" }).spawn();
  const { buffer, byteOffset, byteLength } = mesh.blocks[0].nodes;
  await ReadableStream.from([new Uint8Array(buffer, byteOffset, byteLength)]).pipeTo(child.stdin);
  const { success, stdout } = await child.output();
  if (!success) throw new Failure("SciPy failed");
  return JSON.parse(new TextDecoder().decode(stdout));
}

/** Prints the row on rcm, and returns the times. */
async function measure(
  size: number,
  runs: number,
): Promise<{ cells: number; seconds: Record<string, number> }> {
  const mesh = shuffledBox(size);
  const halves = merge([0, 1].map((x) => shuffledBox(size / 2, x)));
  // Six tetrahedra come of each.
  const hexahedra = cavity(size / 6);
  const sided = tag(tag(mesh, { name: "a", plane: { x: 0 } }), { name: "b", plane: { x: 1 } });
  const face = filter(sided, { keep: "a" }), layers = Math.round(size / cellCount(face));
  const about = { axis: "z", angle: 90 } as const;
  const sector = extrude(face, { about, layers });
  const seconds = {
    "extrude along": timed(runs, () => extrude(face, { along: [1, 0, 0], layers })),
    "extrude about": timed(runs, () => extrude(face, { about, layers })),
    "periodic, translation": timed(runs, () => periodic(sided, { a: "a", b: "b" })),
    "periodic, rotation": timed(runs, () => periodic(sector, { a: "back", b: "front" })),
    "simplexify": timed(runs, () => simplexify(hexahedra)),
    "filter": timed(runs, () => filter(mesh, { keep: ["slab1", "slab2", "slab5"] })),
    "weld": timed(runs, () => weld(halves)),
    "renumber rcm": timed(runs, () => renumber(mesh, { order: "rcm" })),
    "renumber hilbert": timed(runs, () => renumber(mesh, { order: "hilbert" })),
  };
  const [ours, scipy] = [bandwidth(renumber(mesh, { order: "rcm" })), await scipyRcm(mesh)];
  const counts = [cellCount(mesh), bandwidth(mesh), ours, scipy.bandwidth].map(String);
  row(...counts, atMost(ours / scipy.bandwidth, 1.2), seconds["renumber rcm"], scipy.seconds);
  return { cells: cellCount(mesh), seconds };
}

export async function steps({ cells, runs }: Bench): Promise<void> {
  heading(
    "Cells",
    "Bandwidth before",
    "After `rcm`",
    "After SciPy's",
    "Ratio",
    "`rcm`, s",
    "SciPy with its graph, s",
  );
  const [small, large] = [await measure(cells, runs), await measure(10 * cells, runs)];
  heading("Step alone", `${cells} cells, s`, "Ten times as many, s", "Growth");
  for (const [step, first] of Object.entries(small.seconds)) {
    const second = large.seconds[step];
    row(step, first, second, atMost(second / first * 10 * small.cells / large.cells, 13));
  }
}
