// The kit for formats that store faces, each with the cell on either side.
import { createMesh, describe, listMembers, type Mesh } from "../../mod.ts";
import { CellAssembler } from "../../lib/codec/kit/face_mesh/cell_assembler.ts";
import type { FaceList } from "../../lib/codec/kit/face_mesh/face_list.ts";
import { FaceTally } from "../../lib/codec/kit/face_mesh/face_tally.ts";
import { FaceOrder } from "../../lib/codec/kit/face_mesh/face_order.ts";
import { cellNodes, cellsOfDimension } from "../../lib/mesh/blocks.ts";
import type { CollectedCells } from "../../lib/mesh/cell_collector.ts";
import { cellInfo, LINEAR_SOLIDS } from "../../lib/mesh/cell_types.ts";
import { CellFaces, recognizeSolid } from "../../lib/mesh/topology/solids.ts";
import { mix } from "../../lib/mesh/util/hash.ts";
import { assert, assertNear } from "../support/assert.ts";
import { boxMesh, mixedDuct, withBoundary } from "../support/builder.ts";

type Given = [faces: FaceList, cells: Int32Array, normals: "outward" | "inward"];

function assemble(cellCount: number, given: readonly Given[], dimension?: 2 | 3) {
  const tally = new FaceTally(cellCount);
  for (const [{ offsets }, cells] of given) tally.add(offsets, cells);
  const cells = new CellAssembler(tally, cellCount, (cell) => new Error(`cell ${cell}`), dimension);
  for (const one of given) cells.add(...one);
  return cells.finish();
}

Deno.test("cells are assembled from faces in any order and sense, with -1 for no cell", async () => {
  const duct = mixedDuct();
  const order = new FaceOrder(duct, [{ cells: listMembers(cellsOfDimension(duct, 2)) }]);
  const rows = [];
  for (const { faces: { offsets, nodes }, owner, neighbour } of order.batches()) {
    for (let i = 0; i < owner.length; i++) {
      const face = nodes.slice(offsets[i], offsets[i + 1]);
      const sides = [owner.data[i], i < neighbour.length ? neighbour.data[i] : -1];
      rows.unshift(i % 2 ? { face: face.reverse(), sides: sides.reverse() } : { face, sides });
    }
  }
  assert.deepEqual([rows.length, order.internalCount], [33, 16]);
  const given = rows.flatMap(({ face, sides }): Given[] => {
    const faces = { offsets: Int32Array.of(0, face.length), nodes: face };
    return [[faces, Int32Array.of(sides[0]), "outward"], [
      faces,
      Int32Array.of(sides[1]),
      "inward",
    ]];
  });
  const made = await describe(
    createMesh({ nodes: duct.nodes, blocks: assemble(10, given).blocks }),
  );
  assert.deepEqual(made.cells, { hexa8: 1, wedge6: 2, pyramid5: 5, tetra4: 2 });
  assert.equal(made.inverted, 0);
  assertNear(made.measure[3]!, 3);
});

/** Each row is an edge, the cell on its left and the one on its right. */
function cellsOfEdges(cellCount: number, rows: number[][]) {
  const edges = {
    offsets: Int32Array.from({ length: rows.length + 1 }, (_, i) => 2 * i),
    nodes: Int32Array.from(rows.flatMap((row) => row.slice(0, 2))),
  };
  return assemble(cellCount, [
    [edges, Int32Array.from(rows, (row) => row[2]), "outward"],
    [edges, Int32Array.from(rows, (row) => row[3]), "inward"],
  ], 2).blocks.map(({ type, nodes }) => {
    const start = nodes.indexOf(Math.min(...nodes));
    return [type, ...nodes.subarray(start), ...nodes.subarray(0, start)].join(" ");
  });
}

Deno.test("2D cells are assembled from edges, and run as most of their edges do", () => {
  // deno-fmt-ignore
  const rows = [
    [2, 3, 0, -1], [1, 2, 0, 1], [0, 3, -1, 0], [0, 1, 0, -1], [2, 4, 2, 1], [1, 4, 1, -1],
    [6, 7, 2, -1], [4, 5, 2, -1], [2, 7, -1, 2], [6, 5, 2, -1],
  ];
  assert.deepEqual(cellsOfEdges(3, rows), [
    "quad4 0 1 2 3",
    "triangle3 1 4 2",
    "polygon 2 4 5 6 7",
  ]);
  const withoutPolygon = rows.slice(0, 6).map((row) => row.with(2, row[2] === 2 ? -1 : row[2]));
  assert.deepEqual(cellsOfEdges(2, withoutPolygon), ["quad4 0 1 2 3", "triangle3 1 4 2"]);
  assert.throws(() => cellsOfEdges(2, withoutPolygon.with(0, [2, 5, 0, -1])), /cell 0/);
  assert.throws(() => cellsOfEdges(3, rows.slice(1)), /cell 0/);
  const twoRings = [[0, 1], [1, 2], [2, 0], [3, 4], [4, 5], [5, 3]].map((edge) => [...edge, 0, -1]);
  assert.throws(() => cellsOfEdges(1, twoRings), /cell 0/);
});

Deno.test("six quadrangles make a hexahedron in any order, and not with one corner wrong", () => {
  const { sides } = cellInfo("hexa8");
  const asSet = (faces: readonly (readonly number[])[]) =>
    faces.map((face) => face.map((node, k) => `${node}-${face[(k + 1) % 4]}`).sort().join()).sort();
  for (let turn = 0; turn < 24; turn++) {
    const faces = sides.map((_, i) => sides[(i + turn) % 6])
      .map((side, i) => side.map((_, k) => side[(k + i * (turn >> 2) + turn) % 4]));
    const { nodes } = recognizeSolid(faces)!;
    assert.deepEqual(asSet(sides.map((side) => side.map((k) => nodes[k]))), asSet(faces));
    for (let wrong = 1; wrong < 9; wrong++) {
      const broken = faces.map((face) => [...face]);
      broken[turn >> 2][turn % 4] = (broken[turn >> 2][turn % 4] + wrong) % 9;
      assert.equal(recognizeSolid(broken), undefined);
    }
  }
});

Deno.test("six quads make no hexahedron where any two of its corners are one node", () => {
  const { sides } = cellInfo("hexa8");
  for (let kept = 0; kept < 8; kept++) {
    for (let merged = 0; merged < 8; merged++) {
      const faces = sides.map((side) => side.map((node) => node === merged ? kept : node));
      assert.equal(recognizeSolid(faces)?.type, kept === merged ? "hexa8" : undefined);
    }
  }
});

Deno.test("six quads make a hexahedron from any corner, and a polyhedron if any node is wrong", () => {
  const { sides } = cellInfo("hexa8");
  const typeOf = (quads: number[][]) => {
    const offsets = Int32Array.of(0, 4, 8, 12, 16, 20, 24);
    const faces = { offsets, nodes: Int32Array.from(quads.flat()) };
    return assemble(1, [[faces, new Int32Array(6), "outward"]]).blocks[0].type;
  };
  for (let turn = 0; turn < 4; turn++) {
    const quads = sides.map((side, i) => side.map((_, k) => side[(k + turn * i) % 4]));
    assert.equal(typeOf(quads), "hexa8");
    quads.forEach((quad, i) =>
      quad.forEach((own, k) => {
        for (let node = 0; node < 9; node++) {
          if (node !== own) assert.equal(typeOf(quads.with(i, quad.with(k, node))), "polyhedron");
        }
      })
    );
  }
});

Deno.test("hexahedra that span several batches keep their nodes and neighbours", () => {
  const [nx, ny, nz] = [21, 20, 11];
  const box = withBoundary(boxMesh("hexa8", [nx, ny, nz]), () => "walls");
  const order = new FaceOrder(box, [{ cells: listMembers(cellsOfDimension(box, 2)) }]);
  assert.equal(order.internalCount, 3 * nx * ny * nz - nx * ny - ny * nz - nz * nx);
  const given: Given[] = [];
  for (const { faces: { offsets, nodes }, owner, neighbour } of order.batches()) {
    const faces = { offsets: offsets.slice(), nodes: nodes.slice() };
    given.push([faces, owner.toArray().slice(), "outward"]);
    given.push([faces, neighbour.toArray().slice(), "inward"]);
  }
  const cornerSets = ({ blocks }: Pick<Mesh, "blocks">) =>
    blocks.filter(({ type }) => type === "hexa8").flatMap(({ nodes, count }) =>
      Array.from({ length: count }, (_, i) => nodes.slice(8 * i, 8 * i + 8).sort().join())
    );
  assert.deepEqual(cornerSets(assemble(nx * ny * nz, given)), cornerSets(box));
});

/** Each cell as its type and either its nodes or its faces, each from its least node. */
function cellTexts({ blocks, cellOf }: CollectedCells): string[] {
  const texts = blocks.flatMap((block) =>
    Array.from(
      { length: block.count },
      (_, i) =>
        block.type === "polyhedron"
          ? polyhedronText([...new CellFaces().loadAll(block, i)].map((face) => [...face]))
          : `${block.type} ${cellNodes(block, i).join()}`,
    )
  );
  return cellOf ? Array.from(cellOf, (cell) => texts[cell]) : texts;
}

function polyhedronText(faces: readonly number[][]): string {
  const fromLeast = (face: number[], start = face.indexOf(Math.min(...face))) =>
    [...face.slice(start), ...face.slice(0, start)].join();
  return `polyhedron ${faces.map((face) => fromLeast(face)).sort().join(" ")}`;
}

Deno.test("cells of every kind, with faces in no order, are what their faces alone make", () => {
  const prism = [[4, 3, 2, 1, 0], [5, 6, 7, 8, 9]]
    .concat([0, 1, 2, 3, 4].map((k) => [k, (k + 1) % 5, 5 + (k + 1) % 5, 5 + k]));
  const shapes = [...LINEAR_SOLIDS.map((type) => cellInfo(type).sides), prism];
  for (const [cellCount, isSpoilt] of [[40, false], [1500, false], [1500, true]] as const) {
    const rows = Array.from({ length: cellCount }, (_, cell) =>
      shapes[cell % 5].map((side, i) => {
        const face = side.map((_, k) => 10 * cell + side[(k + cell + i) % side.length]);
        const fault = isSpoilt && i === (cell >> 2) % 4 ? cell % 7 : -1;
        if (fault === 0) face.reverse();
        else if (fault === 1) face[1] = 10 * cellCount;
        else if (fault === 2) face[1] = face[0];
        return { cell, face, key: mix(8 * cell + i) };
      })).flat().sort((a, b) => a.key - b.key);
    const listOf = (some: typeof rows, normals: Given[2]): Given => {
      const faces = new CellFaces();
      for (const { face } of some) faces.add(face, 0, face.length, normals === "inward");
      const list = { offsets: faces.offsets.toArray(), nodes: faces.nodes.toArray() };
      return [list, Int32Array.from(some, ({ cell }) => cell), normals];
    };
    const half = rows.length >> 1;
    const given = [listOf(rows.slice(0, half), "outward"), listOf(rows.slice(half), "inward")];
    const facesOf = Map.groupBy(rows.toReversed(), ({ cell }) => cell);
    const expected = Array.from({ length: cellCount }, (_, cell) => {
      const faces = facesOf.get(cell)!.map(({ face }) => face), solid = recognizeSolid(faces);
      return solid ? `${solid.type} ${solid.nodes.join()}` : polyhedronText(faces);
    });
    const polyhedra = expected.filter((text) => text.startsWith("polyhedron")).length;
    assert.equal(polyhedra > cellCount / 5, isSpoilt);
    assert.deepEqual(cellTexts(assemble(cellCount, given)), expected);
  }
});
