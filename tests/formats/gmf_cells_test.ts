// Curved cells, by where their nodes lie; polygons and polyhedra.
import { describe, type FixedCellType, type Mesh, read, write } from "../../mod.ts";
import { cellInfo, typeOfOrder } from "../../lib/mesh/cell_types.ts";
import { assert, assertNear } from "../support/assert.ts";
import { cellsOf, MeshBuilder, type Point, straightNodes } from "../support/builder.ts";
import { folderTest } from "../support/run.ts";
import { assertRefused, groupsOf, numbersOf, parse, text } from "./gmf_files.ts";

const NAMES = {
  line: "EdgesP",
  triangle: "TrianglesP",
  quad: "QuadrilateralsQ",
  tetra: "TetrahedraP",
  pyramid: "PyramidsP",
  wedge: "PrismsP",
  hexa: "HexahedraQ",
} as const;

const CURVED = Object.entries(NAMES).flatMap(([shape, name]) =>
  [2, 3, 4].map((order) => ({
    type: typeOfOrder(shape as "line", order),
    name: name + order,
    order,
  }))
);

/** The unit cell times the order, so that each node's coordinates are its place on the lattice. */
function latticeOf(type: FixedCellType) {
  const { corners, order } = cellInfo(type);
  return straightNodes(type, corners).map((point) =>
    point.map((value) => Math.round(value * order) + 0)
  );
}

function oneCell(name: string, points: readonly Point[], more = "") {
  return text(`Vertices ${points.length}|${points.map((point) => `${point.join(" ")} 0`).join("|")}
    ${name} 1 ${points.map((_, k) => k + 1).join(" ")} 0|${more}`);
}

function orderingRecord(type: FixedCellType, [x, y, z]: Point) {
  const { shape, order: p } = cellInfo(type);
  const special = {
    line: [x],
    triangle: [p - x - y, x, y],
    quad: [x, y],
    tetra: [p - x - y - z, x, y, z],
    wedge: [p - x - y, x, y, z],
  };
  return special[shape as "line"] ?? [x, y, z];
}

/** The further nodes backward, which is no program's order. */
function shuffled(type: FixedCellType) {
  const points = latticeOf(type);
  return [...points.splice(0, cellInfo(type).corners.length), ...points.reverse()];
}

function assertInGmshOrder(mesh: Mesh, type: FixedCellType) {
  assert.deepEqual(cellsOf(mesh).map((cell) => [cell.type, cell.points]), [[
    type,
    latticeOf(type),
  ]]);
}

Deno.test("GMF: an Ordering keyword places the nodes of every curved type", async () => {
  for (const { type, name } of CURVED) {
    const points = shuffled(type);
    const ordering = `${name}Ordering ${points.length} ${
      points.flatMap((at) => orderingRecord(type, at)).join(" ")
    }`;
    assertInGmshOrder(
      await parse(oneCell(name, points, ordering), { set: { order: "usual" } }),
      type,
    );
  }
});

Deno.test("GMF: an edge's ordering may count from its other end", async () => {
  assertInGmshOrder(
    await parse(oneCell("EdgesP3", shuffled("line4"), "EdgesP3Ordering 4 3 0 1 2")),
    "line4",
  );
});

Deno.test("GMF: without an Ordering, geometry places the nodes of solids, Q3 and Q4", async () => {
  for (const { type, name, order } of CURVED) {
    const { dimension, shape } = cellInfo(type);
    const isDisputed = dimension === 3 || (shape === "quad" && order > 2);
    assertInGmshOrder(
      await parse(oneCell(name, isDisputed ? shuffled(type) : latticeOf(type))),
      type,
    );
  }
});

Deno.test("GMF: an order that cannot be told is refused, or assumed on request", async () => {
  const folded = oneCell(
    "HexahedraP2",
    latticeOf("hexa27").map((point, k) => k < 8 ? point : [1, 1, 1]),
  );
  await assertRefused(parse(folded), /no HexahedraQ2Ordering.*--read-set order=usual/);
  assert.equal((await parse(folded, { set: { order: "usual" } })).blocks[0].nodes[9], 11);
  const repeated = oneCell("EdgesP2", latticeOf("line3"), "EdgesP2Ordering 3 0 2 2");
  await assertRefused(
    parse(repeated),
    /line 8: expected EdgesP2Ordering to have each of the 3 places/,
  );
});

/** Each further node of a second-order solid, by the corners that it lies between. */
const USUAL_PLACES: Record<string, string> = {
  tetra10: "01 12 02 03 13 23",
  pyramid14: "01 12 23 03 04 14 24 34 0123",
  wedge18: "01 12 02 03 14 25 34 45 35 0134 1245 0235",
  hexa27: "01 12 23 03 45 56 67 47 04 15 26 37 0123 4567 0145 1256 2367 0347 01234567",
};

folderTest(
  "GMF: each curved type is written with its nodes where its Ordering says",
  async (folder) => {
    for (const { type, name } of CURVED) {
      const corners = latticeOf(type).slice(0, cellInfo(type).corners.length);
      await write(new MeshBuilder().cell(type, corners).build(), folder.path("a.meshb"), {
        strict: true,
        set: { dimension: 3 },
      });
      const [vertices, cell, ordering] = await Promise.all(
        ["Vertices", name, `${name}Ordering`].map(async (keyword) =>
          (await numbersOf(folder, "a.meshb", keyword))!
        ),
      );
      const points = cell.slice(0, -1).map((n) =>
        vertices.slice(4 * n - 4, 4 * n - 1).map((x) => Math.round(x) + 0)
      );
      assert.deepEqual(ordering, points.flatMap((at) => orderingRecord(type, at)), name);
      USUAL_PLACES[type]?.split(" ").forEach((between, k) => {
        const mean = (axis: number) =>
          [...between].reduce((sum, c) => sum + corners[+c][axis], 0) / between.length;
        assert.deepEqual(points[corners.length + k], [0, 1, 2].map(mean), `${name} ${between}`);
      });
    }
  },
);

/** An L-shaped prism of volume 3, whose centre lies outside it, under a second one. */
function twoPrisms(inner = (_face: number) => 0) {
  const outline = [[0, 0], [2, 0], [2, 0.2], [0.2, 0.2], [0.2, 13.2], [0, 13.2]];
  const vertices = [0, 1, 2].flatMap((z) => outline.map(([x, y]) => `${x} ${y} ${z} 0`));
  const cap = (level: number) => outline.map((_, k) => 6 * level + k + 1);
  const walls = [0, 1].flatMap((level) =>
    cap(level).map((a, k, all) => [a, all[(k + 1) % 6], all[(k + 1) % 6] + 6, a + 6])
  );
  const faces = [cap(0), cap(1), cap(2), ...walls].map((face, i) =>
    i % 3 === 1 ? face.reverse() : face
  );
  let next = 1;
  const headers = faces.map((face, i) => `${(next += face.length) - face.length} ${inner(i)}`);
  return text(`Vertices 18|${vertices.join("|")}
    BoundaryPolygonHeaders 1 1 5|BoundaryPolygonVertices 6 6 5 4 3 2 1
    InnerPolygonHeaders 15|${headers.join("|")}|InnerPolygonVertices ${next - 1} ${
    faces.flat().join(" ")
  }
    PolyhedraHeaders 2|1 1|9 2|PolyhedraFaces 16 1 2 4 5 6 7 8 9 2 3 10 11 12 13 14 15`);
}

folderTest("GMF: the faces of polyhedra are flipped outward, and written once", async (folder) => {
  await write(await parse(twoPrisms()), folder.path("a.mesh"), { strict: true });
  for (const mesh of [await parse(twoPrisms()), await read(folder.path("a.mesh"))]) {
    const { cells, measure, inverted } = await describe(mesh);
    assert.deepEqual([cells, inverted, mesh.extras], [{ polygon: 1, polyhedron: 2 }, 0, []]);
    assertNear(measure[3], 6);
    assert.deepEqual(groupsOf(mesh), ["1 3: 1", "2 3: 2", "5 2: 0"]);
  }
  const headers = (await numbersOf(folder, "a.mesh", "InnerPolygonHeaders"))!;
  assert.deepEqual([headers.length, ...headers.slice(0, 4)], [30, 1, 5, 7, 0]);
});

folderTest("GMF: the references of inner polygons are written back", async (folder) => {
  await write(await parse(twoPrisms((face) => face === 1 ? 8 : 0)), folder.path("a.meshb"), {
    strict: true,
  });
  assert.deepEqual((await numbersOf(folder, "a.meshb", "InnerPolygonHeaders"))?.slice(0, 4), [
    1,
    0,
    7,
    8,
  ]);
});

Deno.test("GMF: the older Polygons and Polyhedra are read", async () => {
  const padded = (items: number[], length: number) =>
    [...items, ...Array(length - items.length).fill(0), 3].join(" ");
  const faces = [[1, 2, 3], [1, 2, 4], [1, 3, 4], [2, 3, 4]].map((face) => padded(face, 8));
  const { cells, measure, inverted } = await describe(
    await parse(text(
      `Vertices 4|0 0 0 0|1 0 0 0|0 1 0 0|0 0 6 0|Polygons 4|${faces.join("|")}|Polyhedra 1 ${
        padded([1, 2, 3, 4], 32)
      }`,
    )),
  );
  assert.deepEqual([cells, inverted], [{ polygon: 4, polyhedron: 1 }, 0]);
  assertNear(measure[3], 1);
});

Deno.test("GMF: faulty lists of polygons and polyhedra are refused", async () => {
  const changed = (from: string | RegExp, to: string) => parse(twoPrisms().replace(from, to));
  await assertRefused(changed("\n9 2", "\n17 2"), /expected a position from 1 to 16, found 17/);
  await assertRefused(
    changed("\n9 2", "\n2 2"),
    /at least 3 items for record 1 of PolyhedraHeaders/,
  );
  await assertRefused(changed("14 15\nEnd", "14 16\nEnd"), /polygon number from 1 to 15, found 16/);
  await assertRefused(changed(/PolyhedraFaces.*/, ""), /PolyhedraHeaders needs PolyhedraFaces/);
});
