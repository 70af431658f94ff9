/** Sorts the cells of an unstructured zone into sections, one for each part where it can. */

import { elementFinder } from "../../../codec/kit/elements.ts";
import type { BinaryWriter } from "../../../io/binary/writer.ts";
import { returnScratch, takeScratch } from "../../../io/scratch.ts";
import { cellCount, isFixed, type PlacedBlock, placedBlocks } from "../../../mesh/blocks.ts";
import { cellInfo, dimensionOf, isIdentity } from "../../../mesh/cell_types.ts";
import { areApart, partsOf } from "../../../mesh/groups.ts";
import { isRange, memberAt, sizeOf } from "../../../mesh/members.ts";
import type { CellBlock, Group, Members, Mesh } from "../../../mesh/model.ts";
import { ELEMENTS, MIXED, NFACE, NGON } from "../elements.ts";
import { slicePlaces, splitterOver, takeFree } from "../places.ts";
import { array, type Data, type Node, node, numbers, streamed } from "./nodes.ts";

/** Some of a block's cells. */
export type Run = readonly [PlacedBlock, Members];

export interface Section {
  readonly part: Group;
  readonly code: number;
  readonly runs: readonly Run[];
  readonly count: number;
}

export interface Connectivity {
  readonly values: Data;
  /** Where each element starts, and the last one ends. */
  readonly offsets?: Data;
}

/**
 * VTK reads the boundaries of polyhedra only in the layout of version 4, which has offsets. Other
 * meshes do without, since the libraries before 4.0 refuse that version.
 */
export function needsOffsets({ blocks }: Mesh): boolean {
  return !blocks.every(isFixed);
}

const elementOf = elementFinder(ELEMENTS);
const BATCH_CELLS = 1 << 12;

/** The highest dimension first. A cell of several parts is in the section of the smallest. */
export function planSections(mesh: Mesh): Section[] {
  const parts = partsOf(mesh).filter(({ members }) => sizeOf(members) > 0)
    .sort((a, b) => b.dimension - a.dimension);
  const rivals = areApart(parts) ? [] : parts;
  const isTaken = new Uint8Array(rivals.length > 0 ? cellCount(mesh) : 0);
  const own = new Map(
    rivals.toSorted((a, b) => sizeOf(a.members) - sizeOf(b.members))
      .map((part) => [part, takeFree(part.members, isTaken)]),
  );
  const [split, formOf] = [splitterOver(placedBlocks(mesh)), formFinder(mesh)];
  return parts.flatMap((part) => {
    const byForm = Map.groupBy(
      split(own.get(part) ?? part.members),
      ([{ block }]) => formOf(block),
    );
    return Array.from(byForm, ([form, runs]): Section => {
      const types = new Set(runs.map(([{ block }]) => block.type));
      const code = form === MIXED && types.size === 1
        ? elementOf(runs[0][0].block.type).code
        : form;
      return { part, code, runs, count: runs.reduce((sum, [, cells]) => sum + sizeOf(cells), 0) };
    });
  });
}

/** Most readers take a zone of polyhedra only if all its cells and faces are stored as such. */
function formFinder({ blocks }: Mesh): (block: CellBlock) => number {
  const hasPolyhedra = blocks.some(({ type }) => type === "polyhedron");
  const hasPolygons = !blocks.every(isFixed);
  return (block) => {
    if (isFixed(block) && cellInfo(block.type).order > 1) return MIXED;
    const dimension = dimensionOf(block.type);
    return dimension === 3 && hasPolyhedra ? NFACE : dimension === 2 && hasPolygons ? NGON : MIXED;
  };
}

export function sectionNode(
  name: string,
  code: number,
  first: number,
  count: number,
  { values, offsets }: Connectivity,
): Node {
  return node(name, "Elements_t", numbers("I4", [code, 0]), [
    node("ElementRange", "IndexRange_t", numbers("I4", [first, first + count - 1])),
    ...offsets ? [array("ElementStartOffset", offsets)] : [],
    array("ElementConnectivity", values),
  ]);
}

/** Of a section of standard elements. */
export function connectivityOf({ code, runs, count }: Section, withOffsets: boolean): Connectivity {
  const widthOf = ({ block }: PlacedBlock) =>
    elementOf(block.type).order.length + +(code === MIXED);
  const length = runs.reduce((sum, [placed, cells]) => sum + widthOf(placed) * sizeOf(cells), 0);
  const values = streamed("I4", [length], async (writer: BinaryWriter) => {
    for (const [placed, cells] of runs) {
      const { block: { nodes, type }, start } = placed;
      const [{ fileOrder, code: own }, width] = [elementOf(type), widthOf(placed)];
      if (code !== MIXED && isRange(cells) && isIdentity(fileOrder)) {
        const rows = nodes.subarray((cells.start - start) * width, (cells.end - start) * width);
        await writer.ints(rows, 0, 1);
        continue;
      }
      // One is added to all, so the code is one short.
      const most = Math.min(sizeOf(cells), BATCH_CELLS);
      const scratch = takeScratch(4 * most * width);
      const batch = new Int32Array(scratch, 0, most * width).fill(own - 1);
      for (let done = 0; done < sizeOf(cells); done += most) {
        const some = slicePlaces(cells, done, Math.min(sizeOf(cells), done + most));
        fillRows(batch, width, nodes, fileOrder, some, start);
        await writer.ints(batch.subarray(0, sizeOf(some) * width), 0, 1);
      }
      returnScratch(scratch);
    }
  });
  if (code !== MIXED || !withOffsets) return { values };
  const offsets = streamed("I4", [count + 1], (writer) => {
    const all = new Int32Array(count + 1);
    let at = 0;
    for (const [placed, cells] of runs) {
      for (const end = at + sizeOf(cells), width = widthOf(placed); at < end; at++) {
        all[at + 1] = all[at] + width;
      }
    }
    return writer.ints(all);
  });
  return { values, offsets };
}

/** Puts each cell's nodes at the end of its row. */
function fillRows(
  rows: Int32Array,
  width: number,
  nodes: Int32Array,
  order: Int32Array,
  cells: Members,
  firstCell: number,
): void {
  const size = order.length, count = sizeOf(cells);
  for (let i = 0; i < count; i++) {
    const from = (memberAt(cells, i) - firstCell) * size, to = (i + 1) * width - size;
    for (let k = 0; k < size; k++) rows[to + k] = nodes[from + order[k]];
  }
}
