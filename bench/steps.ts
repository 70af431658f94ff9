/**
 * Times filter, weld and renumber at two sizes, and holds rcm's bandwidth against SciPy's:
 * `MESHPIPE_PEERS=DIR deno task bench:steps [--cells 1000000] [--runs 3]`.
 */

import { bandwidth, cellCount, filter, merge, type Mesh, renumber, weld } from "../mod.ts";
import { shuffledBox } from "./shuffled_box.ts";

const MOST_GROWTH = 13;
const MOST_OVER_SCIPY = 1.2;

function numberAfter(flag: string, fallback: number): number {
  const at = Deno.args.indexOf(flag);
  const value = at < 0 ? fallback : Number(Deno.args[at + 1]);
  if (value >= 1) return value;
  throw new Error(`${flag} takes a number from 1`);
}

const [cells, runs] = [numberAfter("--cells", 1e6), numberAfter("--runs", 3)];

/** The least of several runs, in seconds. */
function timed(body: () => unknown): number {
  return Math.min(...Array.from({ length: runs }, () => {
    const start = performance.now();
    body();
    return (performance.now() - start) / 1000;
  }));
}

async function scipyRcm(mesh: Mesh): Promise<{ bandwidth: number; seconds: number }> {
  const peers = Deno.env.get("MESHPIPE_PEERS");
  const child = new Deno.Command(peers ? `${peers}/bin/python` : "python3", {
    args: [Deno.realPathSync(new URL("scipy_rcm.py", import.meta.url))],
    stdin: "piped",
    stdout: "piped",
  }).spawn();
  const { buffer, byteOffset, byteLength } = mesh.blocks[0].nodes;
  await ReadableStream.from([new Uint8Array(buffer, byteOffset, byteLength)]).pipeTo(child.stdin);
  const { success, stdout } = await child.output();
  if (!success) {
    throw new Error("Cannot run SciPy; set MESHPIPE_PEERS to an environment that has it");
  }
  return JSON.parse(new TextDecoder().decode(stdout));
}

async function measure(size: number): Promise<{ cells: number; seconds: Record<string, number> }> {
  const mesh = shuffledBox(size);
  const halves = merge([0, 1].map((x) => shuffledBox(size / 2, x)));
  const seconds = {
    "filter": timed(() => filter(mesh, { keep: ["slab1", "slab2", "slab5"] })),
    "weld": timed(() => weld(halves)),
    "renumber rcm": timed(() => renumber(mesh, { order: "rcm" })),
    "renumber hilbert": timed(() => renumber(mesh, { order: "hilbert" })),
  };
  const [ours, scipy] = [bandwidth(renumber(mesh, { order: "rcm" })), await scipyRcm(mesh)];
  const ratio = ours / scipy.bandwidth;
  console.log(
    `${cellCount(mesh)} cells: bandwidth ${bandwidth(mesh)} before, ${ours} after rcm; SciPy ` +
      `${scipy.bandwidth} in ${scipy.seconds.toFixed(2)} s with its graph; ratio ${
        ratio.toFixed(2)
      }`,
  );
  if (ratio > MOST_OVER_SCIPY) Deno.exitCode = 1;
  return { cells: cellCount(mesh), seconds };
}

const [small, large] = [await measure(cells), await measure(10 * cells)];
console.log(
  `\n| Step | ${small.cells} cells, s | ${large.cells} cells, s | Growth for 10 times the cells |`,
);
console.log("|---|---|---|---|");
for (const [step, first] of Object.entries(small.seconds)) {
  const second = large.seconds[step];
  const growth = second / first * 10 * small.cells / large.cells;
  console.log(`| ${step} | ${first.toFixed(3)} | ${second.toFixed(3)} | ${growth.toFixed(1)} |`);
  if (growth > MOST_GROWTH) Deno.exitCode = 1;
}
