/** Writes the mesh of the pictures here, a duct with three tubes across it, to the path given. */

import { createMesh, type Group, steadyField, write } from "../../mod.ts";

const [AROUND, RINGS, LAYERS, TUBES, RADIUS, HEIGHT] = [40, 8, 6, 3, 0.42, 1.2];
const xyz: number[] = [];
const known = new Map<string, number>();

/** Each tube has an O-grid that grows from its circle to a square of side 2. */
function node(tube: number, around: number, ring: number, layer: number): number {
  const angle = 2 * Math.PI * around / AROUND;
  const [x, y] = [Math.cos(angle), Math.sin(angle)];
  const square = 1 / Math.max(Math.abs(x), Math.abs(y));
  const radius = RADIUS * (square / RADIUS) ** (ring / RINGS);
  const point = [2 * tube + radius * x, radius * y, HEIGHT * layer / LAYERS];
  const key = point.map((value) => Math.round(1e6 * value)).join();
  if (!known.has(key)) known.set(key, xyz.push(...point) / 3 - 1);
  return known.get(key)!;
}

const hexahedra: number[] = [];
const patches: Record<string, number[]> = Object.fromEntries(
  ["inlet", "outlet", "tubes", "floor", "back", "front", "lid"].map((name) => [name, []]),
);
for (let cell = 0; cell < TUBES * AROUND * RINGS * LAYERS; cell++) {
  const [i, j] = [cell % AROUND, Math.floor(cell / AROUND) % RINGS];
  const k = Math.floor(cell / AROUND / RINGS) % LAYERS;
  const tube = Math.floor(cell / AROUND / RINGS / LAYERS);
  const corners = [k, k + 1].flatMap((layer) =>
    [[i, j], [i, j + 1], [i + 1, j + 1], [i + 1, j]].map(([a, r]) => node(tube, a, r, layer))
  );
  hexahedra.push(...corners);
  const add = (name: string, face: number[]) => patches[name]?.push(...face.map((c) => corners[c]));
  const sides = [tube === TUBES - 1 ? "outlet" : "", "back", tube === 0 ? "inlet" : "", "front"];
  if (j === 0) add("tubes", [0, 4, 7, 3]);
  if (j === RINGS - 1) add(sides[Math.floor(4 * i / AROUND + 0.5) % 4], [1, 2, 6, 5]);
  if (k === 0) add("floor", [0, 3, 2, 1]);
  if (k === LAYERS - 1) add("lid", [4, 5, 6, 7]);
}

let end = 0;
function part(name: string, dimension: 2 | 3, count: number): Group {
  return { name, role: "part", on: "cell", dimension, members: { start: end, end: end += count } };
}

/** A uniform flow, and a doublet for each tube. */
function velocity(at: number): number[] {
  let [u, v] = [1, 0];
  for (let tube = 0; tube < TUBES; tube++) {
    const [x, y] = [xyz[3 * at] - 2 * tube, xyz[3 * at + 1]];
    const strength = (RADIUS / (x * x + y * y)) ** 2;
    [u, v] = [u - strength * (x * x - y * y), v - strength * 2 * x * y];
  }
  return [u, v, 0];
}

const quads = Int32Array.from(Object.values(patches).flat());
const flow = Float64Array.from([...known.values()].flatMap(velocity));
await write(
  createMesh({
    nodes: { xyz: Float64Array.from(xyz) },
    blocks: [
      { type: "hexa8", count: hexahedra.length / 8, nodes: Int32Array.from(hexahedra) },
      { type: "quad4", count: quads.length / 4, nodes: quads },
    ],
    groups: [
      part("fluid", 3, hexahedra.length / 8),
      ...Object.entries(patches).map(([name, nodes]) => part(name, 2, nodes.length / 4)),
    ],
    fields: [
      steadyField({ name: "velocity", on: "node", kind: "vector", components: 3 }, { data: flow }),
    ],
  }),
  Deno.args[0],
);
