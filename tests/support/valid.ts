// What must be true of every mesh, whatever file it came from.
import type { Members, Mesh } from "../../mod.ts";
import { blockFinder, cellCount, cellNodes, isFixed, nodeCount } from "../../lib/mesh/blocks.ts";
import { cellInfo, dimensionOf } from "../../lib/mesh/cell_types.ts";
import { coverage, stepCount } from "../../lib/mesh/fields.ts";
import { listMembers, sizeOf } from "../../lib/mesh/members.ts";
import { assert } from "./assert.ts";

function assertWithin(indices: Int32Array, size: number, what: string) {
  assert.ok(
    indices.every((index) => index >= 0 && index < size),
    `${what}: an index is outside its table`,
  );
}

function assertSet(members: Members, size: number, what: string) {
  const list = listMembers(members);
  assertWithin(list, size, what);
  assert.ok(list.every((member, i) => i === 0 || list[i - 1] < member), `${what}: not ascending`);
}

function assertRuns(offsets: Int32Array, runs: number, total: number, least: number) {
  assert.deepEqual([offsets.length, offsets[0], offsets[runs]], [runs + 1, 0, total], "offsets");
  assert.ok(
    offsets.every((offset, i) => i === 0 || offset - offsets[i - 1] >= least),
    "a face or a cell is too short",
  );
}

/** Loads every step, so a fault in lazy values is thrown from here. */
export async function assertValid(mesh: Mesh) {
  const [nodes, cells] = [nodeCount(mesh), cellCount(mesh)];
  assert.ok(Number.isInteger(nodes) && (mesh.nodes.ids?.length ?? nodes) === nodes, "nodes");
  for (const block of mesh.blocks) {
    assertWithin(block.nodes, nodes, block.type);
    assert.equal(block.ids?.length ?? block.count, block.count, "cell ids");
    if (isFixed(block)) {
      assert.equal(block.nodes.length, block.count * cellInfo(block.type).nodeCount, block.type);
    } else if (block.type === "polygon") {
      assertRuns(block.offsets, block.count, block.nodes.length, 3);
    } else {
      assertRuns(block.cellFaces, block.count, block.offsets.length - 1, 1);
      assertRuns(block.offsets, block.offsets.length - 1, block.nodes.length, 3);
    }
  }
  const blockOf = blockFinder(mesh);
  for (const { on, members, dimension } of mesh.groups) {
    assertSet(members, on === "node" ? nodes : cells, "a group");
    const isOfDimension = (cell: number) => dimensionOf(blockOf(cell).block.type) === dimension;
    assert.ok(
      on === "node" || listMembers(members).every(isOfDimension),
      "a group has cells of another dimension",
    );
  }
  for (const link of mesh.links) {
    assert.equal(link.nodes.length, link.masters.length, "a link");
    for (const side of [link.nodes, link.masters]) assertWithin(side, nodes, "a link");
  }
  for (const { start, end } of mesh.pieces ?? []) {
    assert.ok(start >= 0 && start <= end && end <= nodes, "a piece");
  }
  await assertSeries(mesh);
}

async function assertSeries(mesh: Mesh) {
  const blockOf = blockFinder(mesh);
  for (const series of [...mesh.fields, mesh.motion, mesh.frames, mesh.particles]) {
    const times = series?.times ?? [];
    assert.ok(
      times.every((time, i) => Number.isFinite(time) && (i === 0 || times[i - 1] < time)),
      `times ${times}`,
    );
  }
  for (const field of mesh.fields) {
    assert.ok(Number.isInteger(field.components) && field.components > 0, "components");
    for (let step = 0; step < stepCount(field); step++) {
      const values = await field.load(step);
      if (field.on !== "node" && field.on !== "cell" && field.on !== "cell-node") continue;
      const size = field.on === "node" ? nodeCount(mesh) : cellCount(mesh);
      const places = coverage(values, size);
      assertSet(places, size, "a field");
      const rows = field.on !== "cell-node" ? sizeOf(places) : listMembers(places).reduce(
        (sum, cell) => sum + cellNodes(blockOf(cell).block, cell - blockOf(cell).start).length,
        0,
      );
      assert.equal(values.data.length, rows * field.components, "the values of a field");
    }
  }
  const { motion, particles, frames } = mesh;
  for (let step = 0; motion && step < stepCount(motion); step++) {
    assert.equal((await motion.load(step)).length, mesh.nodes.xyz.length, "motion");
  }
  for (let step = 0; particles && step < stepCount(particles); step++) {
    assert.equal((await particles.load(step)).xyz.length % 3, 0);
  }
  for (let step = 1; frames && step < stepCount(frames); step++) {
    await assertValid(await frames.load(step));
  }
}
