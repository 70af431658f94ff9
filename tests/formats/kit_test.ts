// The pieces that readers share, at the edges that small sample files do not reach.
import { element } from "../../lib/codec/kit/elements.ts";
import { NodeCollector } from "../../lib/codec/kit/nodes.ts";
import { readRecords } from "../../lib/codec/kit/rows.ts";
import { SideCollector } from "../../lib/codec/kit/side_sets.ts";
import { BadValue } from "../../lib/io/errors.ts";
import { bytesSource } from "../../lib/io/source.ts";
import { Scanner } from "../../lib/io/text/scanner.ts";
import { blockFinder, cellCount, cellNodes, placedBlocks } from "../../lib/mesh/blocks.ts";
import { GroupSets } from "../../lib/mesh/group_sets.ts";
import type { FixedCellType } from "../../lib/mesh/model.ts";
import { sideCells } from "../../lib/mesh/reference_cell.ts";
import { assert } from "../support/assert.ts";
import { boxMesh, mixedDuct, QUADRATIC } from "../support/builder.ts";

Deno.test("nodes may outnumber their capacity, and come in rows of any layout", () => {
  const nodes = new NodeCollector(1);
  nodes.addRows(Float64Array.of(7, 1, 2, 3, 99), "irrrr");
  nodes.addRows(Float64Array.of(5, 4, 5), "irr");
  nodes.addRows(Float64Array.of(7, 6, 7, 8), "irrr");
  const { points, lookup } = nodes.finish();
  assert.deepEqual([...points.xyz], [1, 2, 3, 4, 5, 0, 6, 7, 8]);
  assert.deepEqual([lookup.indexOf(5), lookup.indexOf(1), lookup.repeated], [1, -1, 7]);
  assert.throws(() => lookup.find(6, 0), /no node has the number 6/);
});

Deno.test("an element has its order both ways, and its sides by their corners", () => {
  // Abaqus numbers the faces of a tetrahedron so.
  assert.deepEqual(element("C3D4", "tetra4", undefined, "012 031 132 230").sides, [0, 1, 3, 2]);
  assert.deepEqual([...element(0, "pyramid5", "1 0 3 4 2").fileOrder], [1, 0, 4, 2, 3]);
});

Deno.test("a pair that is listed twice is one face, and its reverse is another", () => {
  const sides = new SideCollector();
  const mentions = [sides.add(1, 0), sides.add(0, 1), sides.add(1, 0)];
  const box = boxMesh("tetra4", [1, 1, 1]), first = cellCount(box);
  const { mesh, faceOf } = sides.appendTo(box);
  assert.deepEqual(mentions.map(faceOf), [first, first + 1, first]);
  assert.equal(cellCount(mesh), first + 2);
});

Deno.test("thousands of sides of mixed cells become their faces, in any order", () => {
  const solids = mixedDuct(QUADRATIC);
  const all = placedBlocks(solids, 3).flatMap(({ block, start }) =>
    Array.from(
      { length: block.count },
      (_, i) =>
        sideCells(block.type as FixedCellType).map(({ type, nodes }, side) => ({
          cell: start + i,
          side,
          face: { type, nodes: nodes.map((k) => cellNodes(block, i)[k]) },
        })),
    ).flat()
  );
  for (const step of [1, 7, 101]) {
    const listed = Array.from({ length: 20_000 }, (_, i) => all[i * step % all.length]);
    const sides = new SideCollector();
    const mentions = listed.map(({ cell, side }) => sides.add(cell, side));
    const { mesh, faceOf } = sides.appendTo(solids), blockOf = blockFinder(mesh);
    assert.equal(cellCount(mesh) - cellCount(solids), new Set(listed).size);
    const faces = mentions.map(faceOf).map((face) => {
      const { block, start } = blockOf(face);
      return { type: block.type, nodes: [...cellNodes(block, face - start)] };
    });
    assert.deepEqual(faces, listed.map(({ face }) => face));
  }
});

Deno.test("records may span batches, and a fault in any batch has its line", async () => {
  /** Each record is a count and that many values, none of them negative. */
  async function readAll(lines: string[], left: number) {
    const records = {
      left,
      take(batch: Int32Array, end: number) {
        let at = 0;
        for (; this.left > 0 && at < end && at + batch[at] < end; at += 1 + batch[at]) {
          if (batch[at + 1] < 0) throw new BadValue(at + 1, "negative");
          this.left--;
        }
        return at;
      },
    };
    const source = bytesSource(new TextEncoder().encode(lines.join("\n")), "a");
    await readRecords(await Scanner.open(source), records, "too many");
    return records.left;
  }
  const lines: string[] = Array.from({ length: 12_000 }, (_, i) => i % 2 ? "1 5" : "2 5 5");
  assert.equal(await readAll(lines, 12_000), 0);
  assert.equal(await readAll(lines, 12_003), 3);
  await assert.rejects(readAll(lines, 11_000), /a, line 11001: too many/);
  await assert.rejects(readAll(lines.with(9_999, "1 -5"), 12_000), /a, line 10000: negative/);
});

Deno.test("members of the same groups are in one set", () => {
  const sets = new GroupSets(new Int32Array(6));
  sets.add(4, { start: 0, end: 4 });
  sets.add(2, Int32Array.of(0, 2, 4));
  assert.deepEqual([...sets.setOf].map((set) => sets.groupsOf(set).join()), [
    "4,2",
    "4",
    "4,2",
    "4",
    "2",
    "",
  ]);
  assert.equal(new Set(sets.setOf).size, 4);
});
