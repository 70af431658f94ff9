/** A zone's cells, as elements or as faces. */

import type { TextWriter } from "../../../io/text/writer.ts";
import { forEachMember, isRange, sizeOf } from "../../../mesh/members.ts";
import type { FixedCellType, Members } from "../../../mesh/model.ts";
import { FaceTable } from "../../../mesh/topology/face_table.ts";
import { SideWalker } from "../../../mesh/topology/sides.ts";
import { IntList } from "../../../mesh/util/int_list.ts";
import { REPEATS } from "../collapsed.ts";
import type { ZonePlan } from "./plan.ts";

const INTS_PER_LINE = 16;

/** `numbers` has each node's number in the zone. */
export async function writeElements(
  out: TextWriter,
  { runs, type: { cell, width } }: ZonePlan,
  numbers: Int32Array,
): Promise<void> {
  for (const { block, start, cells } of runs) {
    const pattern = block.type === cell
      ? Array(width).keys()
      : REPEATS[block.type as FixedCellType]!;
    const table = { nodes: block.nodes, width: block.nodes.length / block.count, start };
    const places = Int32Array.from(pattern);
    await out.intRows(sizeOf(cells), width, (batch, rows, first) => {
      fillElements(batch, table, slice(cells, first, rows), places, numbers);
    });
  }
}

function slice(cells: Members, first: number, count: number): Members {
  return isRange(cells)
    ? { start: cells.start + first, end: cells.start + first + count }
    : cells.subarray(first, first + count);
}

function fillElements(
  batch: Int32Array,
  { nodes, width, start }: { nodes: Int32Array; width: number; start: number },
  cells: Members,
  places: Int32Array,
  numbers: Int32Array,
): void {
  const list = isRange(cells) ? undefined : cells;
  const first = isRange(cells) ? cells.start : 0;
  for (let row = 0, to = 0; to < batch.length; row++) {
    const from = ((list ? list[row] : first + row) - start) * width;
    for (let k = 0; k < places.length; k++) batch[to++] = numbers[nodes[from + places[k]]];
  }
}

/** Cells count from 1, and 0 is none. */
export interface ZoneFaces {
  readonly sizes: Int32Array;
  readonly nodes: Int32Array;
  readonly left: Int32Array;
  readonly right: Int32Array;
}

/** A face that two cells have in opposite directions is listed once. */
export function facesOf({ runs }: ZonePlan, numbers: Int32Array): ZoneFaces {
  const [sizes, nodes, left, right, rowOf] = Array.from({ length: 5 }, () => new IntList());
  const table = new FaceTable();
  let number = 0;
  for (const { block, start, cells } of runs) {
    const walker = new SideWalker(block);
    forEachMember(cells, (cell) => {
      number++;
      for (let side = 0, count = walker.count(cell - start); side < count; side++) {
        const size = walker.load(cell - start, side);
        const { corners } = walker;
        const face = table.add(corners, size);
        if (face === rowOf.length) rowOf.push(left.length);
        else if (right.data[rowOf.data[face]] === 0 && !table.runsSameWay(face, corners, size)) {
          right.data[rowOf.data[face]] = number;
          continue;
        }
        for (let k = 0; k < size; k++) nodes.push(numbers[corners[k]]);
        sizes.push(size);
        left.push(number);
        right.push(0);
      }
    });
  }
  return {
    sizes: sizes.toArray(),
    nodes: nodes.toArray(),
    left: left.toArray(),
    right: right.toArray(),
  };
}

export async function writeFaces(out: TextWriter, zone: ZonePlan, faces: ZoneFaces): Promise<void> {
  if (zone.type.dimension === 3) await out.ints(faces.sizes, INTS_PER_LINE);
  for (const list of [faces.nodes, faces.left, faces.right]) await out.ints(list, INTS_PER_LINE);
}
