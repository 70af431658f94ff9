import { addField, filter, integrate, type Mesh, Report, steadyField } from "../../mod.ts";
import { cellInfo, FIXED_CELL_TYPES } from "../../lib/mesh/cell_types.ts";
import { cellsOfDimension, permuteRows } from "../../lib/mesh/blocks.ts";
import { mirrorOrder } from "../../lib/mesh/reference_cell.ts";
import type { FixedBlock } from "../../lib/mesh/model.ts";
import { append } from "../../lib/ops/core/append.ts";
import { assert, assertNear } from "../support/assert.ts";
import {
  boxMesh,
  cellsOf,
  LINEAR,
  MeshBuilder,
  mixedDuct,
  type Point,
  QUADRATIC,
  SERENDIPITY,
  withBoundary,
} from "../support/builder.ts";
import {
  asPolyhedra,
  assertAllNear,
  linear,
  moved,
  oneCell,
  sheet,
  skew,
  SKEW_VOLUME,
  withValues,
} from "../support/results.ts";

/** The measure and the centre of mass of each unit cell. */
const UNIT_CELLS: Record<string, [number, Point]> = {
  line: [1, [1 / 2, 0, 0]],
  triangle: [1 / 2, [1 / 3, 1 / 3, 0]],
  quad: [1, [1 / 2, 1 / 2, 0]],
  tetra: [1 / 6, [1 / 4, 1 / 4, 1 / 4]],
  pyramid: [1 / 3, [3 / 8, 3 / 8, 1 / 4]],
  wedge: [1 / 2, [1 / 3, 1 / 3, 1 / 2]],
  hexa: [1, [1 / 2, 1 / 2, 1 / 2]],
};

async function numbers(...args: Parameters<typeof integrate>) {
  return (await integrate(...args)).rows.flatMap((row) => row.slice(2));
}

function flipped(mesh: Mesh, dimension: number): Mesh {
  const blocks = (mesh.blocks as FixedBlock[]).map((block) =>
    cellInfo(block.type).dimension !== dimension
      ? block
      : { ...block, nodes: permuteRows(block.nodes.slice(), mirrorOrder(block.type)) }
  );
  return { ...mesh, blocks };
}

Deno.test("a linear field's integral is exact on every type of cell", async () => {
  for (const type of FIXED_CELL_TYPES) {
    const { shape, dimension, nodeCount } = cellInfo(type);
    if (dimension === 0 || nodeCount > 64) continue;
    const [measure, centre] = UNIT_CELLS[shape];
    const size = measure * 2 ** dimension;
    const mesh = withValues(
      moved(oneCell(type), ([x, y, z]) => [2 * z, 2 * x + 1, -2 * y]),
      "node",
    );
    const mean = linear([2 * centre[2], 2 * centre[0] + 1, -2 * centre[1]]);
    assertAllNear(await numbers(mesh, { field: "f" }), [size, size * mean], 1e-9, type);
  }
});

Deno.test("curved cells have their curved measure, and hold a quadratic field", async () => {
  for (const types of [QUADRATIC, SERENDIPITY]) {
    const duct = mixedDuct(types);
    const square = withValues(duct, "node", ([x, y, z]) => x * x + y * z);
    assertAllNear(await numbers(square, { field: "f" }), [3, 9 + 3 / 4]);
    const bent = withValues(moved(duct, ([x, y, z]) => [x + 0.1 * x * x, y + z * z, z]), "node");
    assertNear((await numbers(bent, { field: "f" }))[0] as number, 3.9);
  }
});

Deno.test("concave polygons and polyhedra have exact integrals", async () => {
  const outline = [[0, 0], [4, 0], [4, 1], [1, 1], [1, 4], [0, 4]];
  const [low, high] = [0, 2].map((z) => outline.map((point) => [...point, z]));
  const centre = (4 * 2 + 3 * 0.5) / 7;
  const face = withValues(new MeshBuilder().cell("polygon", low).build(), "node");
  assertAllNear(await numbers(face, { field: "f", kind: "mean" }), [
    7,
    linear([centre, centre, 0]),
  ]);
  const walls = low.map((_, k) => [low[k], low[(k + 1) % 6], high[(k + 1) % 6], high[k]]);
  const solid = new MeshBuilder().polyhedron([low.toReversed(), high, ...walls]).build(skew);
  assertAllNear(await numbers(withValues(solid, "node"), { field: "f", kind: "mean" }), [
    14 * SKEW_VOLUME,
    linear(skew([centre, centre, 1])),
  ]);
});

Deno.test("force and flux obey Gauss's theorem, however faces and cells are wound", async () => {
  const ducts = [LINEAR, QUADRATIC].map((types) => moved(mixedDuct(types), skew));
  const meshes = ducts.flatMap((duct) => [duct, flipped(duct, 2), flipped(duct, 3)]);
  for (const bare of [...meshes, asPolyhedra(moved(boxMesh("hexa8", [3, 1, 1]), skew))]) {
    const on = bare.groups.filter(({ dimension }) => dimension === 2).map(({ name }) => name!);
    const sum = async (mesh: Mesh, kind: "force" | "flux") =>
      (await integrate(mesh, { field: "f", on, kind })).rows.map((row) => row.slice(3) as number[])
        .reduce((total, row) => total.map((value, i) => value + row[i]));
    for (const place of ["node", "cell"] as const) {
      const volume = 3 * SKEW_VOLUME;
      assertAllNear(await sum(withValues(bare, place), "force"), [2, -3, 5].map((g) => g * volume));
      const flow = withValues(bare, place, ([x, y, z]) => [x + y, 2 * y, 4 * z - x]);
      assertAllNear(await sum(flow, "flux"), [7 * volume]);
    }
  }
});

Deno.test("in two dimensions, and on a surface, the normal of an edge points out of its cell", async () => {
  for (const type of ["triangle3", "quad4", "quad9", "polygon"] as const) {
    const plane: Mesh = { ...withBoundary(sheet(type, 2, 3), () => "rim"), dimension: 2 };
    const mirrored = moved(plane, ([x, y]) => [-x, y, 0]);
    for (const mesh of [plane, mirrored, ...type === "polygon" ? [] : [flipped(plane, 1)]]) {
      const force = await numbers(withValues(mesh, "node"), {
        field: "f",
        on: "rim",
        kind: "force",
      });
      assertAllNear(force, [10, 12, -18, 0]);
      const flow = withValues(mesh, "node", ([x, y]) => [x, 2 * y]);
      assertAllNear(await numbers(flow, { field: "f", on: "rim", kind: "flux" }), [10, 18]);
    }
    const upright = withValues({ ...moved(plane, ([x, y]) => [0, x, y]), dimension: 3 }, "node");
    const [rim, face] = await Promise.all(
      ["rim", "sheet"].map((on) => numbers(upright, { field: "f", on, kind: "force" })),
    );
    assertAllNear(rim, [10, 0, -18, 30]);
    assertAllNear(face, [6, 6 * linear([0, 1, 1.5]), 0, 0]);
  }
});

Deno.test("a face with no value takes its cell's, in a mesh of unjoined pieces too", async () => {
  const box = boxMesh("hexa8", [2, 1, 1]);
  const solids = { data: Float64Array.of(10, 20), at: cellsOfDimension(box, 3) };
  const corners = cellsOf(box, 3).flatMap(({ points }) => points.map(linear));
  const fields = [
    steadyField({ name: "cell", on: "cell" }, solids),
    steadyField({ name: "corner", on: "cell-node" }, {
      ...solids,
      data: Float64Array.from(corners),
    }),
  ];
  const volume = withValues(filter({ ...box, fields }, { dimension: 3, exposed: false }), "node");
  const apart = append([volume, flipped(filter(box, { keep: "xmax" }), 2)]);
  const pieces = [{ start: 0, end: 12 }, { start: 12, end: 16 }];
  for (const mesh of [withValues({ ...box, fields }, "node"), { ...apart, pieces }]) {
    for (const [field, value] of Object.entries({ cell: 20, corner: 6, f: 6 })) {
      assertAllNear(await numbers(mesh, { field, on: "xmax", kind: "force" }), [1, value, 0, 0]);
    }
  }
});

Deno.test("each side of a baffle has its own cell's pressure", async () => {
  const square = [[1, 0, 0], [1, 1, 0], [1, 1, 1], [1, 0, 1]];
  const builder = new MeshBuilder().cube("hexa8", [0, 0, 0]).cube("hexa8", [1, 0, 0]);
  const force = (mesh: Mesh, on: string[]) =>
    numbers(withValues(mesh, "cell", (_, cell) => [10, 4][cell] ?? NaN), {
      field: "f",
      on,
      kind: "force",
    });
  assertAllNear(await force(builder.cell("quad4", square, "a").build(), ["a"]), [1, 7, 0, 0]);
  const baffle = builder.cell("quad4", square.toReversed(), "b").build();
  assertAllNear(await force(baffle, ["a", "b"]), [1, 10, 0, 0, 1, -4, 0, 0]);
});

Deno.test("ghost cells and cells without a value are left out, the latter with a note", async () => {
  const box = withValues(
    boxMesh("hexa8", [3, 1, 1]),
    "cell",
    (_, cell) => [NaN, 5, 7][cell] ?? NaN,
  );
  const ghost = { role: "mark", name: "ghost", on: "cell", dimension: 3 } as const;
  const groups = [...box.groups, { ...ghost, members: { start: 2, end: 3 } }];
  const report = new Report();
  const on = ["fluid", "xmin"];
  assertAllNear(await numbers({ ...box, groups }, { field: "f", on }, report), [1, 5, 0, NaN]);
  assert.match(report.notes[0].message, /"f" has no value on 2 cells of "fluid", "xmin"/);
});

Deno.test("an integral follows moving nodes and changing cells", async () => {
  const [short, long] = [1, 2].map((nx) =>
    withValues(boxMesh("tetra4", [nx, 1, 1]), "node", () => 3)
  );
  const times = [0.5, 2];
  const load = (step: number) => Promise.resolve(short.nodes.xyz.map((x) => x * (1 + step)));
  const moving = await integrate({ ...short, motion: { times, load } }, { field: "f" });
  assert.deepEqual(moving.columns, ["time", "group", "measure", "value"]);
  assertAllNear(moving.rows.flat(), [0.5, "all", 1, 3, 2, "all", 8, 24]);
  const frames = { times, load: (step: number) => Promise.resolve([short, long][step]) };
  assertAllNear(await numbers({ ...short, frames }, { field: "f", on: "ymin" }), [1, 3, 2, 6]);
});

Deno.test("integrate says what is wrong with a field or a group", async () => {
  const mesh = addField(withValues(mixedDuct(), "node"), { name: "U", values: () => [1, 0, 0] });
  const refusals = [
    [{ field: "F" }, /no field is named "F"; did you mean "f"/],
    [{ field: "*" }, /takes one field, but "\*" stands for f, U/],
    [{ field: "f", on: "wal" }, /no group matches "wal"/],
    [{ field: "f", on: "wall", kind: "flux" }, /a flux is of a vector/],
    [{ field: "U", on: "wall", kind: "force" }, /a force is of a pressure/],
    [{ field: "f", kind: "force" }, /needs a boundary.*inlet, outlet, wall/],
  ] as const;
  for (const [options, message] of refusals) {
    await assert.rejects(integrate(mesh, options), message);
  }
  await assert.rejects(integrate(mixedDuct(), { field: "p" }), /the mesh has no fields/);
});
