import fc from "fast-check";
import {
  cellCount,
  connect,
  type Field,
  type Group,
  type Mesh,
  nodeCount,
  read,
  steadyField,
  write,
} from "../../mod.ts";
import { FLOAT32, significantDigits } from "../../lib/codec/rounding.ts";
import { diff, type DiffOptions } from "../../lib/inspect/diff/mod.ts";
import { cellNodes, cellsOfDimension, withNodes } from "../../lib/mesh/blocks.ts";
import { rotation, translation } from "../../lib/mesh/geometry/affine.ts";
import { memberAt } from "../../lib/mesh/members.ts";
import {
  asScalars,
  complexAsPair,
  inThreeDimensions,
  symmetricAsTensor,
} from "../../lib/ops/core/field_forms.ts";
import { appendCells, remap } from "../../lib/ops/core/remap.ts";
import { flipCells } from "../../lib/ops/core/flip_cells.ts";
import { meshOf, meshRecipes, RECIPE_PER_TYPE } from "../support/arbitrary.ts";
import { assert } from "../support/assert.ts";
import {
  boxMesh,
  cellsOf,
  MeshBuilder,
  mixedDuct,
  QUADRATIC,
  withBoundary,
} from "../support/builder.ts";
import { folderTest } from "../support/run.ts";
import {
  addNodes,
  changeValue,
  flipCell,
  moveNode,
  nodeNear,
  regroup,
  renumbered,
  withSeries,
} from "./edits.ts";

/** Asserts that these are all the differences, by code and count, whichever mesh comes first. */
async function assertDiffers(a: Mesh, b: Mesh, expected: string[], options?: DiffOptions) {
  const results = [await diff(a, b, options), await diff(b, a, options)];
  for (const { differences, equal } of results) {
    assert.deepEqual(differences.map(({ code, count }) => `${code} ${count}`).sort(), expected);
    assert.equal(equal, expected.length === 0);
  }
  return results[0];
}

const assertEqual = (a: Mesh, b: Mesh, options?: DiffOptions) => assertDiffers(a, b, [], options);
const withGroups = (mesh: Mesh, change: (group: Group) => Group) => ({
  ...mesh,
  groups: mesh.groups.map(change),
});
const withXyz = (mesh: Mesh, change: (value: number, i: number) => number) => ({
  ...mesh,
  nodes: { xyz: mesh.nodes.xyz.map(change) },
});
const box = withSeries(
  withXyz(boxMesh("tetra4", [3, 3, 3]), (value) => value === 1 ? 1 : value * 1.1),
);

Deno.test("any mesh equals itself renumbered, with each cell from another corner", async () => {
  const law = fc.asyncProperty(meshRecipes, async (recipe) => {
    const mesh = meshOf(recipe);
    await assertEqual(mesh, renumbered(mesh));
  });
  await fc.assert(law, { seed: 7, numRuns: 60 });
  for (const mesh of RECIPE_PER_TYPE.map(meshOf)) await assertEqual(mesh, renumbered(mesh));
});

folderTest("a mesh equals its conversions, with all that they had to make up", async (folder) => {
  const bare = new MeshBuilder().cube("hexa8", [0, 0, 0]).cube("wedge6", [1, 0, 0]).build();
  const numbered = withGroups(mixedDuct(), (group) => ({ ...group, name: undefined }));
  for (const [i, mesh] of [mixedDuct(), bare, numbered, { ...box, fields: [] }].entries()) {
    for (const suffix of ["neu", "msh", "meshb", "b4.ugrid", "case", "vtu"]) {
      await write(renumbered(mesh), folder.path(`${i}/a.${suffix}`));
      await assertEqual(mesh, await read(folder.path(`${i}/a.${suffix}`)));
    }
  }
});

Deno.test("a moved node is named, and not the cells around it", async () => {
  const node = nodeNear(box, [1, 1, 1]);
  for (const to of [[1, 1, 1 + 1e-9], [1.25, 1, 1], [40, 1, 1]]) {
    for (const other of [moveNode(box, node, to), renumbered(moveNode(box, node, to))]) {
      const { differences } = await assertDiffers(box, other, ["nodes.moved 1"]);
      assert.deepEqual(differences[0].examples.map(({ id }) => id), [node + 1]);
    }
  }
  await assertDiffers(box, withXyz(box, (value) => value + 0.01), [
    `nodes.moved ${nodeCount(box)}`,
  ]);
});

Deno.test("the tolerance follows the coarser mesh, and can be set", async () => {
  for (const { round, error } of [FLOAT32, significantDigits(6)]) {
    const fine = withXyz(box, (value) => value / 3 + 5);
    const coarse = renumbered({ ...withXyz(fine, round), precision: error });
    await assertEqual(fine, coarse);
    await assertDiffers(moveNode(fine, 0, [5 + 100 * error, 5, 5]), coarse, ["nodes.moved 1"]);
    assert.equal((await diff(fine, coarse, { tolerance: 0 })).equal, false);
  }
  const shaken = renumbered(withXyz(box, (value, i) => value + 1e-4 * Math.sin(i)));
  await assertEqual(box, shaken, { tolerance: 2e-4 });
  assert.equal((await diff(box, shaken, { tolerance: 1e-4 })).equal, false);
  await assert.rejects(diff(box, box, { tolerance: -1 }), /0 or more/);
});

Deno.test("a layer thinner than the far field's rounding is still told apart", async () => {
  const layered = withXyz(
    boxMesh("hexa8", [1, 1, 3]),
    (v, i) => i % 3 < 2 ? v / 1e3 : [0, 1e-6, 2e-6, 1e3][v],
  );
  const coarse = { ...withXyz(layered, Math.fround), precision: FLOAT32.error };
  await assertEqual(layered, renumbered(coarse));
  await assertDiffers(moveNode(layered, nodeNear(layered, [0, 0, 1e-6]), [0, 0, 1.5e-6]), coarse, [
    "nodes.moved 1",
  ]);
});

Deno.test("one inverted cell of any type is found, and outer faces may point either way", async () => {
  const house = new MeshBuilder().cube("polyhedron", [0, 0, 0]).build();
  for (const mesh of [mixedDuct(), mixedDuct(QUADRATIC), house]) {
    for (const { cell } of cellsOf(mesh, 3)) {
      await assertDiffers(mesh, renumbered(flipCell(mesh, cell)), ["cells.inverted 1"]);
    }
    await assertEqual(mesh, renumbered(flipCells(mesh, cellsOfDimension(mesh, 2))));
  }
});

Deno.test("an inner face keeps its side", async () => {
  const mesh = boxMesh("hexa8", [2, 1, 1]);
  const nodes = Int32Array.from(
    [[1, 0, 0], [1, 1, 0], [1, 1, 1], [1, 0, 1]],
    (at) => nodeNear(mesh, at),
  );
  const parted = appendCells(mesh, [{ type: "quad4", count: 1, nodes }]);
  await assertDiffers(parted, flipCell(parted, cellCount(mesh)), ["cells.flipped 1"]);
  await assertDiffers(mesh, parted, ["cells.missing 1"]);
});

Deno.test("the same nodes in a wrong order are another cell", async () => {
  for (const [type, i, j] of [["hexa8", 2, 3], ["tetra10", 8, 9], ["hexa27", 20, 21]] as const) {
    const mesh = new MeshBuilder().cube(type, [0, 0, 0]).build();
    const wrong = withNodes(mesh.blocks[0], mesh.blocks[0].nodes.slice());
    const nodes = cellNodes(wrong, 0);
    [nodes[i], nodes[j]] = [nodes[j], nodes[i]];
    await assertDiffers(mesh, { ...mesh, blocks: [wrong] }, ["cells.missing 1", "cells.missing 1"]);
  }
});

Deno.test("a missing cell or tagged face is a difference, and an unused node a note", async () => {
  for (const gone of [4, cellCount(box) - 1]) {
    const from = Int32Array.from(cellsOf(box), ({ cell }) => cell).filter((cell) => cell !== gone);
    await assertDiffers(box, remap(box, { cells: { from } }), ["cells.missing 1"]);
  }
  const { notes } = await assertEqual(mixedDuct(), addNodes(mixedDuct(), [9, 9, 9]));
  assert.deepEqual(notes.map(({ code }) => code), ["nodes.unused"]);
});

Deno.test("a face in the wrong group is found, with or without names", async () => {
  for (const mesh of [box, withGroups(box, (group) => ({ ...group, name: undefined }))]) {
    const face = memberAt(mesh.groups[1].members, 2);
    const { differences } = await assertDiffers(mesh, renumbered(regroup(mesh, face, 2)), [
      "groups.members 1",
      "groups.members 1",
    ]);
    assert.deepEqual(differences.map(({ examples }) => examples[0].what), [
      "triangle3",
      "triangle3",
    ]);
    assert.equal(differences[0].examples[0].id, face + 1);
  }
});

Deno.test("groups are known by name, and else by number", async () => {
  const duct = mixedDuct();
  const inlet = (change: Partial<Group>, mesh = duct) =>
    withGroups(
      mesh,
      (group) => group.dimension === 2 && group.tag === 1 ? { ...group, ...change } : group,
    );
  const numbered = withGroups(duct, (group) => ({ ...group, name: undefined }));
  const swapped = withGroups(
    numbered,
    (group) => ({ ...group, tag: group.dimension === 2 ? [0, 2, 1, 3][group.tag!] : group.tag }),
  );
  await assertEqual(duct, numbered);
  await assertEqual(duct, inlet({ tag: 40 }));
  await assertDiffers(duct, inlet({ name: "intake" }), ["groups.renamed 1"]);
  await assertEqual(duct, inlet({ name: "intake" }), { ignore: ["groups.ren"] });
  await assertEqual(duct, inlet({ name: "intake" }), { ignore: "groups." });
  await assertDiffers(duct, swapped, ["groups.renumbered 1", "groups.renumbered 1"]);
  assert.equal((await diff(numbered, swapped)).equal, false);
  await assertDiffers(duct, { ...duct, groups: duct.groups.slice(1) }, ["groups.missing 1"]);

  const coded = (vocabulary: string, value: number) => inlet({ code: { vocabulary, value } });
  await assertEqual(coded("gambit", 51), coded("fun3d", 4000));
  await assertDiffers(coded("gambit", 51), coded("fun3d", 5000), ["groups.codes 1"]);
  await assertDiffers(coded("fun3d", 6661), coded("fun3d", 6662), ["groups.codes 1"]);
});

Deno.test("one changed value at a late step is found, with its step and node", async () => {
  const right = (await box.fields[0].load(2)).data[11];
  const changed = renumbered(changeValue(box, "heat", 2, 11, right + 1e-6));
  const { differences: [{ message, examples }] } = await assertDiffers(box, changed, [
    "fields.values 1",
  ]);
  assert.match(message, /"heat" differs at 1 place at step 2 \(time 1\), by 1e-6/);
  assert.equal(examples[0].id, 12);
  await assertEqual(box, changed, { fieldTolerance: 1e-5 });
  for (const value of [NaN, Infinity]) {
    const odd = changeValue(box, "heat", 1, 0, value);
    await assertDiffers(box, odd, ["fields.values 1"]);
    await assertEqual(odd, renumbered(odd));
  }
  await assertDiffers(box, { ...box, fields: [] }, ["fields.missing 1", "times.count 2"]);
  await assertDiffers(box, { ...box, fields: [{ ...box.fields[0], times: [0, 0.6, 1] }] }, [
    "times.values 1",
  ]);
});

Deno.test("values on cells and on their nodes follow the cells", async () => {
  const duct = mixedDuct();
  const rows = {
    "cell": cellCount(duct),
    "cell-node": duct.blocks.reduce((sum, { nodes }) => sum + nodes.length, 0),
  };
  for (const on of ["cell", "cell-node"] as const) {
    const data = new Float64Array(rows[on]).map((_, i) => i / 7);
    const mesh = { ...duct, fields: [steadyField({ name: "p", on }, { data })] };
    await assertEqual(mesh, renumbered(mesh));
    await assertDiffers(mesh, renumbered(changeValue(mesh, "p", 0, 9, -1)), ["fields.values 1"]);
  }
});

Deno.test("a field equals the forms that formats give it", async () => {
  const duct = mixedDuct();
  const holding = (...fields: Field[]) => ({ ...duct, fields });
  const field = (kind: Field["kind"], components: number) =>
    steadyField({ name: "f", on: "node", kind, components }, {
      data: new Float64Array(components * nodeCount(duct)).map((_, i) => Math.sqrt(i)),
    });
  const [stress, wave, flow] = [field("symmetric", 6), field("complex", 6), field("vector", 2)];
  await assertEqual(holding(stress), holding(symmetricAsTensor(stress)));
  await assertEqual(holding(wave), holding(...complexAsPair(wave).flatMap(asScalars)));
  await assertEqual(holding(flow), holding(inThreeDimensions(flow)));
  await assertDiffers(holding(flow), changeValue(holding(...asScalars(flow)), "f_y", 0, 3, 0), [
    "fields.values 1",
  ]);
  await assertDiffers(holding(flow), holding(stress), ["fields.components 1"]);
});

/** Two cubes that touch and share no node, with a value of its own at each node. */
function baffled() {
  const apart = withBoundary(
    new MeshBuilder().cube("hexa8", [0, 0, 0]).cube("hexa8", [2, 0, 0]).build(),
    ([x]) => x === 1 ? "left" : x === 2 ? "right" : "wall",
  );
  const data = new Float64Array(16).map((_, node) => node);
  const touching = withXyz(apart, (value, i) => i % 3 === 0 && value > 1 ? value - 1 : value);
  return { ...touching, fields: [steadyField({ name: "p", on: "node" }, { data })] };
}

Deno.test("the two sides of a baffle are told apart, whichever way their faces point", async () => {
  const mesh = baffled();
  await assertEqual(mesh, renumbered(flipCells(mesh, cellsOfDimension(mesh, 2))));
  const swapped = withGroups(
    mesh,
    (g) => ({ ...g, name: { left: "right", right: "left" }[g.name!] ?? g.name }),
  );
  await assertDiffers(mesh, renumbered(swapped), Array(4).fill("groups.members 1"));
  await assertDiffers(mesh, renumbered(changeValue(mesh, "p", 0, 8, 1)), ["fields.values 1"]);
});

Deno.test("pieces equal the mesh that they join into, and no value of theirs is overlooked", async () => {
  const pieces = { ...baffled(), pieces: [{ start: 0, end: 8 }, { start: 8, end: 16 }] };
  await assertEqual(pieces, renumbered(connect(pieces)));
  await assertDiffers(pieces, changeValue(pieces, "p", 0, 8, -1), ["fields.values 1"]);
});

Deno.test("moving nodes, changing cells and periodic pairs are compared", async () => {
  const duct = mixedDuct();
  const moved = moveNode(duct, 0, [0, 0, -0.5]);
  const series = <T>(...steps: T[]) => ({
    times: steps.map((_, i) => i),
    load: (i: number) => Promise.resolve(steps[i]),
  });
  const moving = (last: Mesh) => ({ ...duct, motion: series(duct.nodes.xyz, last.nodes.xyz) });
  await assertEqual(moving(moved), renumbered(moving(moved)));
  await assertDiffers(moving(duct), renumbered(moving(moved)), ["nodes.motion 1"]);
  const changing = (last: Mesh) => ({ ...duct, frames: series(duct, last) });
  await assertEqual(changing(renumbered(moved)), moving(moved));
  const { differences } = await assertDiffers(changing(duct), changing(flipCell(duct, 0)), [
    "cells.inverted 1",
  ]);
  assert.match(differences[0].message, /at step 1/);
  const linked = (...nodes: number[]) => ({
    ...duct,
    links: [{ nodes: Int32Array.from(nodes), masters: Int32Array.of(0) }],
  });
  await assertEqual(linked(1), renumbered(linked(1)));
  await assertDiffers(linked(1), linked(2), ["links.missing 1", "links.missing 1"]);
});

Deno.test("under a generous tolerance each node pairs with its nearest", async () => {
  const shifted = renumbered(withXyz(box, (value, i) => value + (i % 3 === 0 ? 0.4 : 1e-9)));
  await assertEqual(box, shifted, { tolerance: 100 });
  assert.equal((await diff(box, shifted, { tolerance: 0.39 })).equal, false);
});

Deno.test("meshes in different units get a note of both boxes", async () => {
  const cube = boxMesh("hexa8", [1, 1, 1]);
  const { notes } = await diff(cube, renumbered(withXyz(cube, (value) => 1000 * value)));
  const note = notes.find(({ code }) => code === "nodes.astray");
  assert.match(note?.message ?? "", /A spans .* \(1, 1, 1\), and B spans .* \(1000, 1000, 1000\)/);
  assert.deepEqual((await diff(cube, cube)).notes, []);
});

Deno.test("the mesh that has the inverted solid is named, whichever comes first", async () => {
  const good = boxMesh("tetra4", [1, 1, 1]);
  const bad = renumbered(flipCells(good, Int32Array.of(2)));
  const messages = async (a: Mesh, b: Mesh) =>
    (await diff(a, b)).differences.map(({ message }) => message);
  assert.deepEqual(await messages(bad, good), ["A has 1 cell inside out"]);
  assert.deepEqual(await messages(good, bad), ["B has 1 cell inside out"]);
  assert.deepEqual(await messages(bad, flipCells(good, Int32Array.of(0, 1))), [
    "A has 1 cell inside out",
    "B has 2 cells inside out",
  ]);
});

Deno.test("periodic transforms are compared, from whichever side is the master", async () => {
  const mesh = new MeshBuilder().cell("line2", [[1, 0, 0], [-1, 0, 0]]).build();
  const linked = (master: number, transform?: readonly number[]): Mesh => ({
    ...mesh,
    links: [{ nodes: Int32Array.of(1 - master), masters: Int32Array.of(master), transform }],
  });
  const shifted = linked(0, translation([-2, 0, 0]));
  await assertDiffers(shifted, linked(1, translation([2, 0, 0])), []);
  await assertDiffers(shifted, linked(0), []);
  await assertDiffers(shifted, linked(0, translation([-3, 0, 0])), ["links.transform 1"]);
  await assertDiffers(shifted, linked(0, rotation([0, 0, 1], 180)), ["links.transform 1"]);
});

folderTest("no format flips an inside-out polyhedron without a word", async (folder) => {
  const house = new MeshBuilder().cube("polyhedron", [0, 0, 0], "house").build();
  const mesh = flipCells(house, Int32Array.of(0));
  for (const name of ["a.meshb", "a.case", "a.sos", "a.vtu", "a.vtk", "foam/a.foam"]) {
    const set = name === "a.sos" ? { servers: 1 } : {};
    const { losses, notes } = await write(mesh, folder.path(name), { set });
    const { differences } = await diff(mesh, await read(folder.path(name)));
    const isFlipped = differences.some(({ code }) => code === "cells.inverted");
    const isReported = [...losses, ...notes].some(({ code }) =>
      /^cells\.(turned|invert)/.test(code)
    );
    assert.deepEqual([name, isReported], [name, isFlipped]);
  }
});
