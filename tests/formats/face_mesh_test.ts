// The kit for formats that store faces, each with the cell on either side.
import { createMesh, describe, listMembers } from "../../mod.ts";
import { CellAssembler } from "../../lib/codec/kit/face_mesh/cell_assembler.ts";
import { FaceOrder } from "../../lib/codec/kit/face_mesh/face_order.ts";
import { cellsOfDimension } from "../../lib/mesh/blocks.ts";
import { assert, assertNear } from "../support/assert.ts";
import { mixedDuct } from "../support/builder.ts";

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
  const cells = new CellAssembler(10, (cell) => new Error(`cell ${cell}`));
  for (const { face, sides } of rows) {
    const faces = { offsets: Int32Array.of(0, face.length), nodes: face };
    cells.add(faces, Int32Array.of(sides[0]), "outward");
    cells.add(faces, Int32Array.of(sides[1]), "inward");
  }
  const made = await describe(createMesh({ nodes: duct.nodes, blocks: cells.finish().blocks }));
  assert.deepEqual(made.cells, { hexa8: 1, wedge6: 2, pyramid5: 5, tetra4: 2 });
  assert.equal(made.inverted, 0);
  assertNear(made.measure[3]!, 3);
});
