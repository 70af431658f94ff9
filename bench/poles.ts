/** Meshes with many nodes at one place, and the same with those nodes apart. */

import { createMesh, type Mesh, nodeCount } from "../mod.ts";
import { structuredBlock } from "../lib/mesh/structured.ts";
import { mix } from "../lib/mesh/util/hash.ts";

/** The nodes of a pole: equal, equal up to round-off, or on a circle with the same round-off. */
export type Pole = "equal" | "round-off" | "apart";

/** The x, y and z of the inner node of a spoke. `seed` chooses the round-off. */
function innerNode(pole: Pole, spoke: number, spokes: number, seed: number): number[] {
  if (pole === "equal") return [0, 0, 1];
  const noise = (axis: number) => mix(3 * spoke + axis + mix(seed)) / 2 ** 31 * 1e-15;
  const [x, y, z] = onCircle(pole === "apart" ? 0.5 : 0, spoke, spokes);
  return [x + noise(0), y + noise(1), z];
}

function onCircle(radius: number, spoke: number, spokes: number): number[] {
  const angle = 2 * Math.PI * (spoke % spokes) / spokes;
  return [radius * Math.cos(angle), radius * Math.sin(angle), 1];
}

/** A disc of triangles that share no node, in a number of pieces that are each a block. */
export function triangleFan(count: number, pole: Pole, pieces = 1, seed = 0): Mesh {
  const xyz = new Float64Array(9 * count);
  for (let i = 0; i < count; i++) {
    const rim = [...onCircle(1, i, count), ...onCircle(1, i + 1, count)];
    xyz.set([...innerNode(pole, i, count, seed), ...rim], 9 * i);
  }
  const firstNode = (piece: number) => 3 * Math.floor(piece * count / pieces);
  const ranges = Array.from({ length: pieces }, (_, i) => ({
    start: firstNode(i),
    end: firstNode(i + 1),
  }));
  return createMesh({
    nodes: { xyz },
    blocks: ranges.map(({ start, end }) => ({
      type: "triangle3",
      count: (end - start) / 3,
      nodes: new Int32Array(end - start).map((_, i) => start + i),
    })),
    groups: ranges.map(({ start, end }, i) => ({
      tag: i + 1,
      role: "part",
      on: "cell",
      dimension: 2,
      members: { start: start / 3, end: end / 3 },
    })),
    pieces: pieces > 1 ? ranges : undefined,
  });
}

/** A structured O-grid of one ring of cells. */
export function polarGrid(count: number, pole: Pole): Mesh {
  const xyz = new Float64Array(6 * (count + 1));
  for (let i = 0; i <= count; i++) {
    xyz.set(innerNode(pole, i, count, 0), 3 * i);
    xyz.set(onCircle(1, i, count), 3 * (count + 1 + i));
  }
  const blocks = [structuredBlock({ size: [count + 1, 2, 1], firstNode: 0 })];
  const mesh = createMesh({ nodes: { xyz }, blocks });
  return { ...mesh, pieces: [{ start: 0, end: nodeCount(mesh) }] };
}
