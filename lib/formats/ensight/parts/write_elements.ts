/** Writes the elements of one type in one part. */

import { isFixed } from "../../../mesh/blocks.ts";
import { invertOrder } from "../../../mesh/cell_types.ts";
import { forEachMember, memberAt, sizeOf } from "../../../mesh/members.ts";
import { IntList } from "../../../mesh/util/int_list.ts";
import type { RecordWriter } from "../../_shared/records/writer.ts";
import { type SectionPlan, visitNodeSpans } from "./plan.ts";

export function elementIds({ runs, cells }: SectionPlan): Int32Array | undefined {
  if (!runs[0].block.ids) return undefined;
  const ids = new IntList(sizeOf(cells));
  for (const { block, start, cells } of runs) {
    forEachMember(cells, (cell) => ids.push(block.ids?.[cell - start] ?? 0));
  }
  return ids.toArray();
}

/**
 * `numberOf` has each node's number in the file. With `withIds`, each line starts with its
 * element's id.
 */
export function writeFixedElements(
  out: RecordWriter,
  section: SectionPlan,
  numberOf: Int32Array,
  withIds = false,
): Promise<void> {
  const order = Int32Array.from(invertOrder(section.element.order));
  const size = order.length;
  const width = size + +withIds;
  return out.record(sizeOf(section.cells) * width, async () => {
    for (const { block: { nodes, ids }, start, cells } of section.runs) {
      await out.numbers.intRows(sizeOf(cells), width, (batch, rows, first) => {
        for (let row = 0, at = 0; row < rows; row++) {
          const cell = memberAt(cells, first + row) - start;
          if (withIds && ids) batch[at++] = ids[cell];
          for (let k = 0; k < size; k++) batch[at++] = numberOf[nodes[cell * size + order[k]]];
        }
      });
    }
  });
}

/**
 * Writes `nsided` or `nfaced` elements: the counts of their faces, of those faces' nodes, and the
 * nodes.
 */
export async function writeFacedElements(
  out: RecordWriter,
  { runs, element }: SectionPlan,
  numberOf: Int32Array,
): Promise<void> {
  const [faceCounts, nodeCounts, numbers] = [new IntList(), new IntList(), new IntList()];
  for (const run of runs) {
    const { block, start } = run;
    if (isFixed(block)) continue;
    forEachMember(run.cells, (cell) => {
      const [first, end] = block.type === "polygon"
        ? [cell - start, cell - start + 1]
        : [block.cellFaces[cell - start], block.cellFaces[cell - start + 1]];
      faceCounts.push(end - first);
      for (let face = first; face < end; face++) {
        nodeCounts.push(block.offsets[face + 1] - block.offsets[face]);
      }
    });
    visitNodeSpans(run, (from, to) => {
      for (let at = from; at < to; at++) numbers.push(numberOf[block.nodes[at]]);
    });
  }
  if (element.type === "polyhedron") await out.ints(faceCounts.toArray());
  await out.ints(nodeCounts.toArray());
  await (out.text
    ? out.text.lines(numbers.toArray(), nodeCounts.toArray())
    : out.ints(numbers.toArray()));
}
