// probe, interpolate and average, against arithmetic.
import {
  average,
  createMesh,
  type Field,
  filter,
  integrate,
  interpolate,
  type Mesh,
  probe,
  Report,
  steadyField,
} from "../../mod.ts";
import { cellInfo, FIXED_CELL_TYPES, LINEAR_SOLIDS } from "../../lib/mesh/cell_types.ts";
import { mix } from "../../lib/mesh/util/hash.ts";
import { append } from "../../lib/ops/core/append.ts";
import { assert, assertNear } from "../support/assert.ts";
import { boxMesh, cellsOf, MeshBuilder, type Point, withBoundary } from "../support/builder.ts";
import {
  asPolyhedra,
  assertAllNear,
  linear,
  moved,
  oneCell,
  placesOf,
  rowsOf,
  sheet,
  skew,
  withValues,
} from "../support/results.ts";

const PLACES = ["node", "cell"] as const;
const random = (seed: number) => (mix(seed + 1) >>> 0) / 2 ** 32;

function scattered(count: number, sizes: Point): Point[] {
  return Array.from(
    { length: count },
    (_, i) => sizes.map((size, axis) => size * random(3 * i + axis)),
  );
}

/** Bends the inside of the box from 0 to 3, and leaves its sides in their planes. */
function warp(point: Point): Point {
  return point.map((value, axis) => {
    const phase = point[(axis + 1) % 3] + 2 * point[(axis + 2) % 3];
    return value + 0.08 * value * (3 - value) * Math.sin(phase);
  });
}

async function valuesAt(mesh: Mesh, points: readonly Point[], options = {}) {
  return (await probe(mesh, { points, ...options })).rows.map((row) => row[4] as number);
}

const hexahedra = boxMesh("hexa8", [3, 3, 3]);
const BOXES = {
  ...Object.fromEntries(
    [...LINEAR_SOLIDS, "tetra10", "hexa20"].map((
      type,
    ) => [type, boxMesh(type as "hexa8", [3, 3, 3])]),
  ),
  polyhedron: asPolyhedra(hexahedra),
} as Record<string, Mesh>;

Deno.test("a probe in any type of cell is exact for what the cell can hold, and empty outside", async () => {
  for (const type of FIXED_CELL_TYPES) {
    const { dimension, nodeCount, order, corners } = cellInfo(type);
    if (dimension === 0 || nodeCount > 64) continue;
    const valueAt = (point: Point) => linear(point) + (order > 1 ? point[0] * point[1] : 0);
    const mesh = withValues(moved(oneCell(type), skew), "node", valueAt);
    const inCell = (point: Point) => skew(point.map((value, axis) => axis < dimension ? value : 0));
    const points = [[0.2, 0.3, 0.1], [0.01, 0.02, 0.96], [0.5, 0, 0], ...corners].map(inCell);
    const values = await valuesAt(mesh, [
      ...points,
      inCell([-0.01, 0.2, 0.2]),
      skew([0.2, 0.2, -0.01]),
    ]);
    assertAllNear(values, [...points.map(valueAt), NaN, NaN], 1e-9, type);
  }
});

Deno.test("linear fields on nodes and on cells are exact in warped and in thin cells", async () => {
  const thin = ([x, y, z]: Point) => skew([x, y, 1e-4 * z]);
  const points = [...scattered(60, [3, 3, 3]), [0, 0, 0], [3, 3, 3], [3, 1, 1.5]];
  for (const [type, box] of Object.entries(BOXES)) {
    for (const [inside, whole] of [[warp, skew], [(point: Point) => point, thin]]) {
      const mesh = moved(box, (point) => whole(inside(point))), at = points.map(whole);
      for (const on of PLACES) {
        const source = withValues(mesh, on), other = on === "node" ? "cell" : "node";
        assertAllNear(await valuesAt(source, at), at.map(linear), 1e-8, `${type} ${on}`);
        const averaged = await rowsOf(average(source, { to: other }));
        assertAllNear(averaged, placesOf(mesh, other).map(linear), 1e-8, `${type} to ${other}`);
      }
    }
  }
});

Deno.test("no point falls between a warped hexahedron and the polyhedron beside it", async () => {
  const twist = ([x, y, z]: Point) => [x === 1 ? x + 0.4 * y * z : x, y, z];
  const [left, right] = [0, 1].map((x) => new MeshBuilder().cube("hexa8", [x, 0, 0]).build(twist));
  const points = scattered(400, [0.4, 1, 1]).map((
    [x, y, z],
  ) => [1 + 0.4 * y * z + (x - 0.2) / 8, y, z]);
  const mesh = withValues(append([left, asPolyhedra(right)]), "node");
  assertAllNear(await valuesAt(mesh, points), points.map(linear));
});

Deno.test("the notch of a concave cell is outside it", async () => {
  const outline = [[0, 0], [4, 0], [4, 1], [1, 1], [1, 4], [0, 4]];
  const [low, high] = [0, 2].map((z) => outline.map((point) => [...point, z]));
  const walls = low.map((_, k) => [low[k], low[(k + 1) % 6], high[(k + 1) % 6], high[k]]);
  const cells = [
    [new MeshBuilder().cell("polygon", low), 0],
    [new MeshBuilder().polyhedron([low.toReversed(), high, ...walls]), 0.7],
  ] as const;
  for (const [builder, z] of cells) {
    const points = scattered(200, [4, 4]).map((point) => [...point, z]);
    assertAllNear(
      await valuesAt(withValues(builder.build(), "node"), points),
      points.map((point) => Math.min(point[0], point[1]) > 1 ? NaN : linear(point)),
    );
  }
});

Deno.test("planes, folded surfaces and layers one cell thick are exact too", async () => {
  const fold = ([x, y]: Point) => skew([x, y, Math.abs(x - 2)]);
  const points = scattered(40, [4, 3, 0]);
  for (const type of ["triangle3", "quad4", "triangle6", "polygon"] as const) {
    const flat: Mesh = { ...withBoundary(sheet(type, 4, 3), () => "rim"), dimension: 2 };
    for (const on of PLACES) {
      assertAllNear(await valuesAt(withValues(flat, on), points), points.map(linear), 1e-11, type);
      const [surface, at] = [moved(sheet(type, 4, 3), fold), points.map(fold)];
      assertAllNear(await valuesAt(withValues(surface, on), at), at.map(linear), 1e-10, type);
    }
  }
  const layer = withValues(filter(boxMesh("wedge6", [4, 3, 1]), { dimension: 3 }), "cell");
  assertAllNear(await valuesAt(layer, points), points.map(([x, y]) => linear([x, y, 0.5])));
});

Deno.test("a jump on cells stays within its values, and a cell's centre has the cell's value", async () => {
  for (const [type, box] of Object.entries(BOXES)) {
    const mesh = moved(filter(box, { dimension: 3 }), warp);
    const jump = withValues(mesh, "cell", ([x, y, z]) => +(x + y + 0.7 * z > 3.6));
    const values = [
      ...await valuesAt(jump, scattered(300, [3, 3, 3])),
      ...await rowsOf(average(jump, { to: "node" })),
    ];
    assert.deepEqual(
      new Set(values.map((value) => Math.abs(value - 0.5) <= 0.5)),
      new Set([true]),
      type,
    );
    const rough = withValues(mesh, "cell", (_, cell) => random(cell));
    assertAllNear(await valuesAt(rough, placesOf(mesh, "cell")), await rowsOf(rough));
  }
});

Deno.test("the error in a smooth field on cells falls with the square of the spacing", async () => {
  const smooth = ([x, y]: Point) => Math.exp(x) * Math.cos(y);
  const points = scattered(300, [1, 1, 0]);
  const [coarse, fine] = await Promise.all([8, 32].map(async (n) => {
    const mesh = moved(sheet("quad4", n, n), ([x, y]) => [x / n, y / n, 0]);
    const values = await valuesAt(withValues({ ...mesh, dimension: 2 }, "cell", smooth), points);
    return Math.max(...values.map((value, i) => Math.abs(value - smooth(points[i]))));
  }));
  assert.ok(fine < coarse / 10, `${coarse} and ${fine}`);
});

Deno.test("flags, and fields without their gradient, have the values of their cells", async () => {
  const mesh = withValues(filter(hexahedra, { dimension: 3 }), "cell", ([x]) => 2 * x);
  const flags = { ...mesh, fields: [{ ...mesh.fields[0], integer: true }] };
  assertAllNear(await valuesAt(mesh, [[1.1, 1, 1]]), [2.2]);
  assertAllNear(await valuesAt(mesh, [[1.1, 1, 1]], { gradient: false }), [3]);
  assertAllNear(await valuesAt(flags, [[1.1, 1, 1]]), [3]);
});

Deno.test("a field that covers some cells is exact up to its edge, and empty beyond", async () => {
  const part = (point: Point) => point[0] > 2 ? NaN : linear(point);
  const points = [[1.99, 0.1, 2.9], [0.2, 1.4, 1.6], [2.5, 1, 1]];
  for (const on of PLACES) {
    const mesh = withValues(filter(BOXES.tetra4, { dimension: 3 }), on, part);
    assertAllNear(await valuesAt(mesh, points), points.map(part));
  }
});

Deno.test("on a wall, a probe and a node have the wall's own value", async () => {
  const mesh = withValues(
    hexahedra,
    "cell",
    ([, y], cell) => cell < 27 ? 1 + y : y === 0 ? 0 : NaN,
  );
  assertAllNear(await valuesAt(mesh, [[1.2, 0, 0.3], [1.2, 3, 0.3]]), [0, 4]);
  const nodes = await rowsOf(average(mesh, { to: "node" }));
  assertAllNear(nodes, placesOf(mesh, "node").map(([, y]) => y === 0 ? 0 : 1 + y));
});

Deno.test("interpolate carries linear fields between meshes of any cells, boundaries included", async () => {
  const finer = (type: "tetra4" | "hexa8") =>
    moved(boxMesh(type, [4, 4, 4]), (point) => skew(point.map((value) => 0.75 * value)));
  const targets = [finer("tetra4"), asPolyhedra(finer("hexa8"))];
  for (const [i, [type, box]] of Object.entries(BOXES).entries()) {
    for (const on of PLACES) {
      const source = withValues(moved(box, (point) => skew(warp(point))), on),
        target = targets[i % 2];
      const result = interpolate(target, { source, outside: "error" });
      assert.equal(result.fields[0].on, on);
      assertAllNear(await rowsOf(result), placesOf(target, on).map(linear), 1e-9, `${type} ${on}`);
    }
  }
});

Deno.test("outside the source is the nearest value, none, or an error", async () => {
  const target = moved(hexahedra, ([x, y, z]) => [1.5 * x - 0.25, y, z]);
  for (const box of [BOXES.tetra4, BOXES.hexa20, BOXES.polyhedron]) {
    const [source, report] = [withValues(box, "node"), new Report()];
    const places = placesOf(target, "node");
    const nearest = places.map(([x, y, z]) => linear([Math.max(0, Math.min(3, x)), y, z]));
    assertAllNear(await rowsOf(interpolate(target, { source }, report)), nearest);
    assert.match(report.notes[0].message, /^32 nodes outside the source, by up to 1.25, took/);
    assertAllNear(
      await rowsOf(interpolate(target, { source, outside: "undefined" })),
      places.map((point) => Math.abs(point[0] - 1.5) > 1.5 ? NaN : linear(point)),
    );
    assert.throws(
      () => interpolate(target, { source, outside: "error" }),
      /32 nodes outside the source, the first at \(-0.25, 0, 0\)/,
    );
    interpolate(target, { source, outside: "error", tolerance: 1.3 });
  }
});

Deno.test("a patch takes the values of its namesake, where the two are not in one place", async () => {
  const marked = { extras: [{ name: "conditions", format: "openfoam" }] };
  const walls = withValues(hexahedra, "cell", ([, y], cell) => cell < 27 ? 5 : y === 3 ? 1 : 0);
  const source = { ...walls, fields: [{ ...walls.fields[0], ...marked }] };
  const target = moved(boxMesh("tetra4", [5, 5, 5]), (point) => point.map((x) => 0.61 * x - 0.02));
  const result = interpolate(target, { source, outside: "error" });
  assert.equal(result.fields[0].extras, marked.extras);
  const { rows } = await integrate(result, {
    field: "f",
    on: ["fluid", "ymax", "xmin"],
    kind: "mean",
  });
  assert.deepEqual(rows.map((row) => Number((row[3] as number).toFixed(12))), [5, 1, 0]);
});

Deno.test("a curved surface lies within itself, though its cells' centres of mass do not", async () => {
  const dome = moved(sheet("quad9", 3, 3), ([x, y]) => [x, y, (x * x + x * y) / 5]);
  const source = withValues(dome, "cell", (_, cell) => random(cell));
  assertAllNear(
    await rowsOf(interpolate(dome, { source, outside: "error" })),
    await rowsOf(source),
  );
});

Deno.test("many points in no order are all found", async () => {
  const points = scattered(11_000, [3, 3, 3]);
  const cloud = createMesh({ nodes: { xyz: Float64Array.from(points.flat()) } });
  const result = interpolate(cloud, { source: withValues(BOXES.tetra4, "node"), outside: "error" });
  assertAllNear(await rowsOf(result), points.map(linear));
});

Deno.test("a hexahedron has one centre of mass, however it is found", async () => {
  const mesh = withValues(
    moved(hexahedra, (point) => warp(warp(warp(point)))),
    "node",
    (at) => [...at],
  );
  assertAllNear(await rowsOf(average(mesh, { to: "cell" })), placesOf(mesh, "cell").flat(), 1e-14);
});

Deno.test("a warped quadrangle has one centre of mass, however it is found", async () => {
  const bent = moved(sheet("quad4", 3, 3), ([x, y]) => warp([x, y, 1 + x * y / 9]));
  const mesh = withValues(bent, "node", (at) => [...at]);
  assertAllNear(await rowsOf(average(mesh, { to: "cell" })), placesOf(mesh, "cell").flat(), 1e-14);
});

Deno.test("cells in rows give what they give in no order, where nothing can be guessed", async () => {
  const box = (n: number) =>
    moved(boxMesh("hexa8", [n, n, n]), (point) => warp(point.map((value) => 3 * value / n)));
  const flat = (n: number): Mesh => ({
    ...moved(sheet("quad4", n, n), ([x, y]) => warp([3 * x / n, 3 * y / n, 0])),
    dimension: 2,
  });
  const shuffled = (mesh: Mesh): Mesh => {
    const [{ count, nodes }] = mesh.blocks, width = nodes.length / count;
    const order = Array.from({ length: count }, (_, i) => i).sort((a, b) => random(a) - random(b));
    const mixed = order.flatMap((cell) => [...nodes.subarray(cell * width, (cell + 1) * width)]);
    return {
      ...mesh,
      blocks: mesh.blocks.with(0, { ...mesh.blocks[0], nodes: Int32Array.from(mixed) }),
    };
  };
  const rough = ([x, y, z]: Point) => Math.sin(2 * x) * y + z * z + +(x + y > 3);
  for (const make of [box, flat]) {
    const [source, target] = [make(9), make(13)], points = placesOf(target, "cell");
    const carried = (valueAt: typeof linear) =>
      rowsOf(interpolate(target, { source: withValues(source, "cell", valueAt) }));
    assertAllNear(await carried(linear), points.map(linear));
    const probed = await valuesAt(withValues(shuffled(source), "cell", rough), points);
    const [{ count }] = target.blocks;
    assertAllNear((await carried(rough)).slice(0, count), probed.slice(0, count));
  }
});

Deno.test("values on cell-nodes keep their jumps, and average to nodes and cells", async () => {
  const box = filter(boxMesh("hexa8", [2, 1, 1]), { dimension: 3 });
  const valuesOn = (mesh: Mesh) =>
    cellsOf(mesh).flatMap(({ points }) =>
      points.map((point) => linear(point) + (points.some(([x]) => x > 1) ? 10 : 0))
    );
  const field = steadyField({ name: "f", on: "cell-node" }, {
    data: Float64Array.from(valuesOn(box)),
  });
  const [source, target] = [
    { ...box, fields: [field] },
    filter(boxMesh("tetra4", [2, 1, 1]), { dimension: 3 }),
  ];
  assertAllNear(
    [...(await interpolate(target, { source }).fields[0].load(0)).data],
    valuesOn(target),
  );
  assertAllNear(await rowsOf(average(source, { to: "cell" })), [3, 15]);
  const atNodes = placesOf(box, "node").map((point) => linear(point) + 5 * point[0]);
  assertAllNear(await rowsOf(average(source, { to: "node" })), atNodes);
});

Deno.test("cells of unjoined pieces are neighbours", async () => {
  const layers = [0, 1].map((z) =>
    filter(boxMesh("hexa8", [2, 2, 1], [0, 0, z]), { dimension: 3 })
  );
  const pieces = [{ start: 0, end: 18 }, { start: 18, end: 36 }];
  const mesh = withValues({ ...append(layers), pieces }, "cell");
  assertAllNear(await rowsOf(average(mesh, { to: "node" })), placesOf(mesh, "node").map(linear));
});

Deno.test("steps are loaded only when they are asked for, and follow a mesh that moves", async () => {
  const times = [1, 2, 4], loaded: number[] = [];
  const placesAt = (step: number) => moved(hexahedra, ([x, y, z]) => [x - step, y, z]);
  const frameAt = (step: number) =>
    withValues(placesAt(step), "node", (point) => linear(point) + step);
  const field: Field = {
    ...frameAt(0).fields[0],
    times,
    load: (step) => (loaded.push(step), frameAt(step).fields[0].load(0)),
  };
  const motion = { times, load: (step: number) => Promise.resolve(placesAt(step).nodes.xyz) };
  const frames = { times, load: (step: number) => Promise.resolve(frameAt(step)) };
  const target = boxMesh("tetra4", [1, 1, 1]), expected = placesOf(target, "node").map(linear);
  for (const source of [{ ...hexahedra, fields: [field], motion }, { ...frameAt(0), frames }]) {
    const result = interpolate(target, { source });
    assert.deepEqual([result.fields[0].times, loaded], [times, []]);
    assertAllNear(await rowsOf(result, "f", 2), expected.map((value) => value + 2));
    assertAllNear(await valuesAt(source, [[1.5, 0, 0]]), [4, 5, NaN]);
    loaded.length = 0;
  }
  const large = withValues(moved(hexahedra, ([x, y, z]) => [2 * x - 3, y, z]), "node");
  const changing = interpolate({ ...frameAt(0), frames }, { source: large });
  const last = await changing.frames!.load(2);
  assertAllNear(await rowsOf(last), placesOf(last, "node").map(linear));
});

Deno.test("averaging to cells keeps the integral", async () => {
  const mesh = withValues(moved(BOXES.pyramid5, warp), "node", (_, node) => random(node));
  const [before, after] = await Promise.all(
    [mesh, average(mesh, { to: "cell" })].map((one) => integrate(one, { field: "f" })),
  );
  assertNear(after.rows[0][3] as number, before.rows[0][3] as number);
});

Deno.test("points along the rows of a grid are each found in their own cell, or in none", async () => {
  const size = [9, 8, 7], number = ([x, y, z]: Point) => x + 10 * y + 100 * z;
  const grid = withValues(boxMesh("hexa8", size), "cell", (point) => number(point.map(Math.floor)));
  for (const axis of [0, 1, 2]) {
    for (const step of [0.37, -0.83, 1.9]) {
      const points = scattered(6, size).flatMap((start) =>
        Array.from({ length: 30 }, (_, i) => start.with(axis, start[axis] + step * (i - 15)))
      );
      const found = await valuesAt(grid, points, { gradient: false });
      points.forEach((point, i) => {
        if (point[axis] < 0 || point[axis] > size[axis]) assert.ok(!Number.isFinite(found[i]));
        else assert.equal(found[i], number(point.map(Math.floor)));
      });
    }
  }
});
