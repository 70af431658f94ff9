import { type CellBlock, cellCount, type Mesh, nodeCount } from "../../mod.ts";
import { structuredBlock } from "../../lib/mesh/structured.ts";
import { appendCells } from "../../lib/ops/core/remap.ts";
import { flipCells } from "../../lib/ops/core/flip_cells.ts";
import { check } from "../../lib/convert/check.ts";
import { assert, assertNear } from "../support/assert.ts";
import {
  boxMesh,
  cellsOf,
  MeshBuilder,
  mixedDuct,
  QUADRATIC,
  withBoundary,
} from "../support/builder.ts";
import {
  addNodes,
  changeValue,
  flipCell,
  moveNode,
  nodeNear,
  regroup,
  withSeries,
} from "./edits.ts";

const SOLIDS = ["tetra4", "pyramid5", "wedge6", "hexa8", "tetra10", "hexa20"] as const;
const closed = (builder: MeshBuilder) => withBoundary(builder.build(), () => "wall");
const block = (type: string, ...nodes: number[]) =>
  ({ type, count: 1, nodes: Int32Array.from(nodes) }) as CellBlock;

/** Asserts that these are all the faults and warnings, by code and count. */
async function assertFinds(mesh: Mesh, faults: object, warnings: object = {}) {
  const result = await check(mesh);
  const counts = (found: typeof result.faults) =>
    Object.fromEntries(found.map(({ code, count }) => [code, count]));
  assert.deepEqual([counts(result.faults), counts(result.warnings)], [faults, warnings]);
  assert.equal(result.ok, Object.keys(faults).length === 0);
  return result;
}

function squares(count: number) {
  const builder = new MeshBuilder();
  for (let x = 0; x < count; x++) {
    builder.cell("quad4", [[x, 0, 0], [x + 1, 0, 0], [x + 1, 1, 0], [x, 1, 0]]);
  }
  return closed(builder);
}

Deno.test("sound meshes have nothing to report", async () => {
  const house = closed(new MeshBuilder().cube("polyhedron", [0, 0, 0]).cube("hexa8", [1, 0, 0]));
  const boxes = SOLIDS.map((type) => boxMesh(type, [2, 2, 2]));
  for (const mesh of [mixedDuct(), mixedDuct(QUADRATIC), house, squares(3), ...boxes]) {
    await assertFinds(mesh, {});
  }
});

Deno.test("an inverted cell of each type is found, with its id, and put in a group", async () => {
  for (const type of SOLIDS) {
    const { faults, marked } = await assertFinds(flipCell(boxMesh(type, [2, 2, 2]), 5), {
      "cells.inverted": 1,
    });
    assert.deepEqual(faults[0].examples.map(({ what, id }) => [what, id]), [[type, 6]]);
    const { name, members } = marked.groups.at(-1)!;
    assert.deepEqual([name, members], ["bad_inverted", { start: 5, end: 6 }]);
  }
  await assertFinds(flipCell(closed(new MeshBuilder().cube("polyhedron", [0, 0, 0])), 0), {
    "cells.inverted": 1,
  });
});

Deno.test("in the plane, the cells that run against the others are inverted", async () => {
  await assertFinds(flipCell(squares(3), 1), { "cells.inverted": 1 });
  await assertFinds(flipCells(squares(3), { start: 0, end: 3 }), {}, { "cells.clockwise": 3 });
  const triangle = (x: number) => [[x, 0, 0], [x + 1, 0, 0], [x, 1, 0]];
  const zones = closed(
    new MeshBuilder().cell("triangle3", triangle(0)).cell("triangle3", triangle(2)),
  );
  await assertFinds(flipCell(zones, 1), {}, { "cells.clockwise": 1, "cells.disconnected": 2 });
});

Deno.test("a surface that runs clockwise as a whole is a warning, beside one that does not", async () => {
  const [left, right] = [{ start: 0, end: 4 }, { start: 4, end: 7 }];
  const strip = flipCells(squares(7), right);
  await assertFinds(strip, { "cells.inverted": 3 });
  for (const role of ["part", "entity"] as const) {
    const zones = [left, right]
      .map((members, i) => ({ tag: 10 + i, role, on: "cell", dimension: 2, members } as const));
    const edges = strip.groups.filter(({ dimension }) => dimension === 1);
    const zoned = { ...strip, groups: [...edges, ...zones] };
    await assertFinds(zoned, {}, { "cells.clockwise": 3 });
    await assertFinds(flipCell(zoned, 5), { "cells.inverted": 1 }, { "cells.clockwise": 2 });
  }
});

Deno.test("a flat cell is degenerate, far from the origin too, and a thin one is not", async () => {
  const tetra = (offset: number, height: number) =>
    withBoundary(
      new MeshBuilder().cell("tetra4", [[0, 0, 0], [1, 0, 0], [0, 1, 0], [0.3, 0.3, 1]]).build((
        [x, y, z],
      ) => [x + offset, y + offset, offset + 0.1 * x + 0.7 * y + height * z]),
      () => "wall",
    );
  await assertFinds(tetra(0, 0), { "cells.degenerate": 1 });
  await assertFinds(tetra(1e4 / 3, 0), { "cells.degenerate": 1 });
  await assertFinds(tetra(0, 1e-10), {});
});

Deno.test("a collapsed hexahedron is a fault, except in a structured grid", async () => {
  const corners = [[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1], [0, 1, 1], [
    0,
    1,
    1,
  ]];
  const loose = new MeshBuilder().cell("hexa8", corners).build();
  await assertFinds(loose, { "cells.collapsed": 1 }, { "faces.untagged": 5 });
  const grid = {
    ...loose,
    nodes: { xyz: Float64Array.from([0, 1, 3, 2, 4, 5, 7, 6].flatMap((k) => corners[k])) },
    blocks: [structuredBlock({ size: [2, 2, 2], firstNode: 0 })],
    pieces: [{ start: 0, end: 8 }],
  };
  await assertFinds(grid, {}, { "cells.collapsed": 1, "faces.untagged": 5 });
});

Deno.test("a cell with a corner folded inward is a warning", async () => {
  const cube = boxMesh("hexa8", [1, 1, 1]);
  await assertFinds(moveNode(cube, nodeNear(cube, [1, 1, 1]), [0.6, 0.6, 0.6]), {}, {
    "cells.concave": 1,
  });
});

Deno.test("a duplicate is found whichever node it starts from, and only as that", async () => {
  for (const size of [[1, 1, 1], [3, 3, 3]]) {
    const mesh = boxMesh("hexa8", size);
    const { nodes } = cellsOf(mesh, 3)[size[0] === 1 ? 0 : 13];
    const twin = block("hexa8", ...[1, 2, 3, 0, 5, 6, 7, 4].map((k) => nodes[k]));
    const { faults } = await assertFinds(appendCells(mesh, [twin]), { "cells.duplicate": 1 });
    assert.equal(faults[0].examples[0].id, cellCount(mesh) + 1);
  }
  const mesh = boxMesh("tetra4", [2, 2, 2]);
  for (const { type, nodes } of [cellsOf(mesh, 3)[7], cellsOf(mesh, 2)[3]]) {
    await assertFinds(appendCells(mesh, [block(type, ...nodes)]), { "cells.duplicate": 1 });
  }
});

Deno.test("a baffle may have a face on each side", async () => {
  const mesh = boxMesh("hexa8", [2, 1, 1]);
  const face = [[1, 0, 0], [1, 1, 0], [1, 1, 1], [1, 0, 1]].map((point) => nodeNear(mesh, point));
  await assertFinds(
    appendCells(mesh, [block("quad4", ...face), block("quad4", ...face.toReversed())]),
    {},
  );
});

Deno.test("a face of three cells is found", async () => {
  const base = [[0, 0, 0], [1, 0, 0], [0, 1, 0]];
  for (const type of ["tetra4", "tetra10"] as const) {
    const mesh = closed(
      new MeshBuilder().cell(type, [...base, [0, 0, 1]]).cell("tetra4", [...base, [0.2, 0.2, 2]])
        .cell("tetra4", [...base.toReversed(), [0, 0, -1]]),
    );
    const { faults } = await assertFinds(mesh, { "faces.overshared": 1 });
    assert.equal(faults[0].examples.length, 3);
  }
});

Deno.test("a boundary face on no cell is found", async () => {
  const mesh = boxMesh("tetra4", [2, 2, 2]);
  const face = [[0, 0, 0], [2, 0, 0], [0, 2, 2]].map((point) => nodeNear(mesh, point));
  await assertFinds(appendCells(mesh, [block("triangle3", ...face)]), { "faces.unattached": 1 });
});

Deno.test("a coordinate that is not finite is found, and blames no cell", async () => {
  for (const type of ["tetra4", "hexa8"] as const) {
    const mesh = boxMesh(type, [2, 2, 2]);
    for (const [node, value] of [[nodeNear(mesh, [1, 1, 1]), NaN], [0, Infinity], [1, -Infinity]]) {
      const { faults } = await assertFinds(moveNode(mesh, node, [1, value, 1]), {
        "nodes.nonfinite": 1,
      });
      assert.equal(faults[0].examples[0].id, node + 1);
    }
  }
});

Deno.test("an outer face that is unlisted or in no group is a warning", async () => {
  const mesh = boxMesh("wedge6", [2, 2, 2]);
  await assertFinds(regroup(mesh, cellCount(mesh) - 1, -1), {}, { "faces.untagged": 1 });
  const bare = new MeshBuilder().cube("hexa8", [0, 0, 0]).build();
  await assertFinds(bare, {}, { "faces.untagged": 6 });
  const floor = { role: "part", on: "node", dimension: 0, members: { start: 0, end: 4 } } as const;
  await assertFinds({ ...bare, groups: [floor] }, {}, { "faces.untagged": 5 });
});

Deno.test("unused nodes, cracks and separate regions are warnings", async () => {
  await assertFinds(addNodes(boxMesh("hexa8", [1, 1, 1]), [5, 5, 5]), {}, { "nodes.unused": 1 });
  const apart = closed(new MeshBuilder().cube("tetra4", [0, 0, 0]).cube("hexa8", [2, 0, 0]));
  await assertFinds(apart, {}, { "cells.disconnected": 2 });
  for (const gap of [0, 1e-9]) {
    const xyz = apart.nodes.xyz.map((value, i) =>
      i % 3 === 0 && value > 1 ? value - 1 + gap : value
    );
    const cracked = { ...apart, nodes: { xyz } };
    await assertFinds(cracked, {}, { "cells.disconnected": 2, "nodes.coincident": 4 });
  }
});

Deno.test("pieces are joined first, and nodes keep the file's numbers", async () => {
  const apart = addNodes(
    new MeshBuilder().cube("hexa8", [0, 0, 0]).cube("hexa8", [2, 0, 0]).build(),
    [0, 7, 0],
  );
  const xyz = apart.nodes.xyz.map((value, i) => i % 3 === 0 && value > 1 ? value - 1 : value);
  const pieces = [{ start: 0, end: 8 }, { start: 8, end: 17 }];
  const { warnings, marked } = await assertFinds({ ...apart, nodes: { xyz }, pieces }, {}, {
    "faces.untagged": 10,
    "nodes.unused": 1,
  });
  assert.equal(nodeCount(marked), 13);
  assert.equal(warnings[1].examples[0].id, 17);
});

Deno.test("blanked cells are passed over", async () => {
  const mesh = flipCell(boxMesh("hexa8", [2, 1, 1]), 1);
  const mark = {
    name: "blanked",
    role: "mark",
    on: "cell",
    dimension: 3,
    members: { start: 1, end: 2 },
  } as const;
  const { notes } = await assertFinds({ ...mesh, groups: [...mesh.groups, mark] }, {}, {
    "faces.untagged": 1,
  });
  assert.deepEqual(notes.map(({ code }) => code), ["cells.blanked"]);
});

Deno.test("a value that is not finite is found at a late step", async () => {
  const mesh = changeValue(withSeries(boxMesh("hexa8", [2, 2, 2])), "heat", 2, 9, Infinity);
  const { warnings } = await assertFinds(mesh, {}, { "fields.nonfinite": 1 });
  assert.match(warnings[0].message, /"heat", first at step 2/);
  assert.equal(warnings[0].examples[0].id, 10);
});

Deno.test("regular cells have a scaled Jacobian and an aspect ratio of 1", async () => {
  const triangle = [[0, 0, 0], [1, 0, 0], [0.5, Math.sqrt(0.75), 0]];
  const square = [[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0]];
  const swept = (base: number[][]) => [...base, ...base.map(([x, y]) => [x, y, 1])];
  const tetra = [...triangle, [0.5, Math.sqrt(1 / 12), Math.sqrt(2 / 3)]];
  const regular = {
    triangle3: triangle,
    quad4: square,
    tetra4: tetra,
    tetra10: tetra,
    pyramid5: [...square, [0.5, 0.5, Math.SQRT1_2]],
    wedge6: swept(triangle),
    hexa8: swept(square),
  };
  for (const [type, corners] of Object.entries(regular)) {
    const { quality } = await check(new MeshBuilder().cell(type as "hexa8", corners).build());
    assertNear(quality.scaledJacobian!.min, 1, 1e-12, type);
    assertNear(quality.aspectRatio!.max, 1, 1e-12, type);
  }
});

Deno.test("the histograms count each cell once", async () => {
  const sheared = new MeshBuilder().cube("hexa8", [0, 0, 0]).cube("hexa8", [1, 0, 0])
    .build(([x, y, z]) => [x === 2 ? 21 : x, y + z, z]);
  const { scaledJacobian, aspectRatio } = (await check(sheared)).quality;
  assertNear(scaledJacobian!.max, Math.SQRT1_2);
  assert.deepEqual(scaledJacobian!.counts, [0, 0, 0, 0, 2, 0]);
  assert.deepEqual([aspectRatio!.counts, aspectRatio!.max], [[1, 0, 0, 1, 0, 0], 20]);
});

Deno.test("`for` tells what a format would lose, in late steps of values too", async () => {
  const mesh = withSeries(mixedDuct());
  const codes = async (format: string) =>
    (await check(mesh, { for: format })).for!.losses.map(({ code }) => code);
  assert.ok((await codes("ugrid")).includes("fields.dropped"));
  assert.deepEqual(await codes("gmsh"), []);
  assert.deepEqual(await codes(".case"), ["precision.rounded"]);
  await assert.rejects(check(mesh, { for: "ugird" }), /did you mean "ugrid"/);
});
