// Writers take polyhedra a batch at a time, so these meshes have several batches.
import { createMesh, type Group, type Mesh, read, write } from "../../mod.ts";
import { blockFinder } from "../../lib/mesh/blocks.ts";
import { CellCollector } from "../../lib/mesh/cell_collector.ts";
import { filterMembers, listMembers } from "../../lib/mesh/members.ts";
import type { PolyhedronBlock } from "../../lib/mesh/model.ts";
import { CellFaces } from "../../lib/mesh/topology/solids.ts";
import { assert } from "../support/assert.ts";
import { pointOf } from "../support/builder.ts";
import { folderTest } from "../support/run.ts";

const COUNT = 1200;

/** A stack of prisms on a polygon of seven corners, in two parts. */
function tower(isInFirst: (cell: number) => boolean): Mesh {
  const ring = [[0, 0], [2, 0], [3, 1], [3, 2], [2, 3], [1, 3], [0, 2]];
  const xyz = Array.from({ length: COUNT + 1 }, (_, z) => ring.flatMap(([x, y]) => [x, y, z]));
  const cells = new CellCollector();
  for (let cell = 0; cell < COUNT; cell++) {
    const base = ring.map((_, k) => 7 * cell + k), top = base.map((node) => node + 7);
    const walls = base.map((node, k) => [node, base[(k + 1) % 7], top[(k + 1) % 7], top[k]]);
    cells.addPolyhedron([base.toReversed(), top, ...walls]);
  }
  const groups = [true, false].map((isFirst, i): Group => ({
    role: "part",
    on: "cell",
    dimension: 3,
    name: isFirst ? "first" : "second",
    tag: i + 1,
    members: filterMembers({ start: 0, end: COUNT }, (cell) => isInFirst(cell) === isFirst),
  }));
  const nodes = { xyz: Float64Array.from(xyz.flat()) };
  return createMesh({ nodes, blocks: cells.finish().blocks, groups });
}

/** Each face of each cell of each part, by its coordinates. */
function facesByPart(mesh: Mesh): string[][] {
  const blockOf = blockFinder(mesh);
  return mesh.groups.map(({ members }) =>
    Array.from(listMembers(members), (cell) => {
      const { block, start } = blockOf(cell);
      const faces = [...new CellFaces().loadAll(block as PolyhedronBlock, cell - start)];
      return faces.map((face) => Array.from(face, (node) => pointOf(mesh, node)).join(" ")).join(
        ";",
      );
    })
  );
}

folderTest("many polyhedra come back from VTK and Gold, in parts of any order", async (folder) => {
  const targets = [
    ["a.vtu", {}],
    ["a.vtk", { version: "4.2" }],
    ["b.vtk", { version: "5.1", encoding: "binary" }],
    ["a.case", {}],
    ["b.case", { encoding: "ascii" }],
    ["c.case", { encoding: "fortran" }],
  ] as const;
  for (const isInFirst of [(cell: number) => cell < 100, (cell: number) => cell % 500 < 3]) {
    const mesh = tower(isInFirst);
    for (const [name, set] of targets) {
      await write(mesh, folder.path(name), { set, strict: true });
      const back = await read(folder.path(name));
      assert.deepEqual(facesByPart(back), facesByPart(mesh), name);
    }
  }
});
