import { createMesh, type Mesh } from "../../mod.ts";
import { cellCount, topDimension } from "../../lib/mesh/blocks.ts";
import { sideBatches } from "../../lib/mesh/topology/side_batches.ts";
import { matchSides } from "../../lib/mesh/topology/side_matches.ts";
import { SideSweep } from "../../lib/mesh/topology/side_sweep.ts";
import { Dice } from "../support/arbitrary.ts";
import { assert } from "../support/assert.ts";
import { boxMesh } from "../support/builder.ts";
import { blockOf, faultyMeshes } from "../support/faults.ts";
import { asPolyhedra } from "../support/results.ts";

function bySweep(mesh: Mesh, skipped: Uint8Array) {
  const [top, pairs, outer] = [topDimension(mesh), [] as string[], [] as string[]];
  const sweep = new SideSweep(mesh, top, skipped);
  for (const batch of sideBatches(mesh, top)) {
    const { count, earlier, later, windings } = sweep.match(batch);
    for (let i = 0; i < count; i++) if (windings[i]) pairs.push(`${earlier[i]} ${later[i]}`);
  }
  const { data, length } = sweep.outer;
  for (let at = 0; at < length; at += 2) outer.push(`${data[at]} ${data[at + 1]}`);
  return { pairs: pairs.sort(), outer: outer.sort(), isOvershared: sweep.isOvershared };
}

function bySorting(mesh: Mesh, skipped: Uint8Array) {
  const [pairs, outer] = [[] as string[], [] as string[]];
  let isOvershared = false;
  matchSides(mesh, topDimension(mesh), skipped, {
    outer: (cell, hash) => outer.push(`${cell} ${hash}`),
    shared: (cell, other) => pairs.push(`${cell} ${other}`),
    overshared: () => isOvershared = true,
  });
  return { pairs: pairs.sort(), outer: outer.sort(), isOvershared };
}

/** The same cells on shuffled nodes, so that any corner of a side may be its lowest. */
function scrambled(mesh: Mesh, dice: Dice): Mesh {
  const order = dice.shuffled([...Array(mesh.nodes.xyz.length / 3).keys()]);
  const blocks = mesh.blocks.map((block) => ({
    ...block,
    nodes: block.nodes.map((n) => order[n]),
  }));
  return { ...mesh, blocks };
}

Deno.test("a sweep matches the sides that sorting does, in faulty meshes too", () => {
  const dice = new Dice(3);
  const boxes = [boxMesh("hexa8", [9, 8, 7]), boxMesh("tetra4", [6, 5, 4])];
  // `matchSides` keeps the sides of no size that a null tetrahedron has.
  const faulty = faultyMeshes(3, 20).filter(({ label }) => !label.includes("nullCells"));
  for (const given of [...boxes, ...faulty.map(({ mesh }) => mesh)]) {
    for (const mesh of [given, scrambled(given, dice), asPolyhedra(scrambled(given, dice))]) {
      const share = dice.pick([0, 0.2]);
      const skipped = new Uint8Array(cellCount(mesh)).map(() => +dice.chance(share));
      assert.deepEqual(bySweep(mesh, skipped), bySorting(mesh, skipped));
    }
  }
});

Deno.test("a sweep matches the thousands of sides around a pole", () => {
  const count = 3000;
  const ring = Array.from({ length: count }, (_, i) => [0, 1, 2 + i, 2 + (i + 1) % count]);
  const mesh = createMesh({
    nodes: { xyz: new Float64Array(3 * (count + 2)) },
    blocks: [blockOf("tetra4", ring.flat())],
  });
  const { pairs, outer, isOvershared } = bySweep(mesh, new Uint8Array(count));
  assert.deepEqual([pairs.length, outer.length, isOvershared], [count, 2 * count, false]);
});

Deno.test("a side runs opposite ways in two sound cells, whichever corner is lowest", () => {
  const dice = new Dice(4);
  for (const { sound } of faultyMeshes(4, 0)) {
    const [mesh, top] = [scrambled(sound, dice), topDimension(sound)];
    const sweep = new SideSweep(mesh, top, new Uint8Array(cellCount(mesh)));
    const found = new Set<number>();
    for (const batch of sideBatches(mesh, top)) {
      const { count, windings } = sweep.match(batch);
      for (const winding of windings.subarray(0, count)) found.add(winding);
    }
    assert.deepEqual([...found], [-1]);
  }
});
