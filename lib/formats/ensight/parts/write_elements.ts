/** Writes the elements of one type in one part. */

import { BATCH_VALUES } from "../../../io/number_reader.ts";
import { isFixed } from "../../../mesh/blocks.ts";
import { invertOrder, isIdentity } from "../../../mesh/cell_types.ts";
import { forEachMember, isRange, memberAt, sizeOf } from "../../../mesh/members.ts";
import type { PolygonBlock, PolyhedronBlock } from "../../../mesh/model.ts";
import { IntList } from "../../../mesh/util/int_list.ts";
import type { RecordWriter } from "../../_shared/records/writer.ts";
import type { Run, SectionPlan } from "./plan.ts";

export function elementIds({ runs, cells }: SectionPlan): Int32Array | undefined {
  if (!runs[0].block.ids) return undefined;
  const ids = new IntList(sizeOf(cells));
  for (const { block, start, cells } of runs) {
    forEachMember(cells, (cell) => ids.push(block.ids?.[cell - start] ?? 0));
  }
  return ids.toArray();
}

/** Each node's number in the file, or what to add to its index where they are in order. */
export type NodeNumbers = Int32Array | number;

/** With `withIds`, each line starts with its element's id. */
export function writeFixedElements(
  out: RecordWriter,
  section: SectionPlan,
  numbers: NodeNumbers,
  withIds = false,
): Promise<void> {
  const order = Int32Array.from(invertOrder(section.element.order));
  const size = order.length;
  const width = size + +withIds;
  const isAsStored = !withIds && isIdentity(order);
  return out.record(sizeOf(section.cells) * width, async () => {
    for (const { block: { nodes, ids }, start, cells } of section.runs) {
      if (isAsStored && typeof numbers === "number" && isRange(cells)) {
        const own = nodes.subarray((cells.start - start) * size, (cells.end - start) * size);
        await out.numbers.ints(own, width, numbers);
        continue;
      }
      await out.numbers.intRows(sizeOf(cells), width, (batch, rows, first) => {
        for (let row = 0, at = 0; row < rows; row++) {
          const cell = memberAt(cells, first + row) - start;
          if (withIds && ids) batch[at++] = ids[cell];
          for (let k = 0; k < size; k++) {
            batch[at++] = numberOf(nodes[cell * size + order[k]], numbers);
          }
        }
      });
    }
  });
}

function numberOf(node: number, numbers: NodeNumbers): number {
  return typeof numbers === "number" ? node + numbers : numbers[node];
}

/** Some consecutive cells of a block, from `start` up to `end`, with their faces. */
interface Stretch {
  readonly block: PolygonBlock | PolyhedronBlock;
  readonly start: number;
  readonly end: number;
  readonly firstFace: number;
  readonly endFace: number;
}

const LONGEST_STRETCH = 256;

function* stretchesOf(runs: readonly Run[]): Generator<Stretch> {
  for (const { block, start: first, cells } of runs) {
    if (isFixed(block)) continue;
    const faceAt = (cell: number) => block.type === "polygon" ? cell : block.cellFaces[cell];
    for (let done = 0, size = 0; done < sizeOf(cells); done += size) {
      const most = Math.min(LONGEST_STRETCH, sizeOf(cells) - done);
      size = isRange(cells) ? most : 1;
      while (size < most && memberAt(cells, done + size) === memberAt(cells, done) + size) size++;
      const start = memberAt(cells, done) - first, end = start + size;
      yield { block, start, end, firstFace: faceAt(start), endFace: faceAt(end) };
    }
  }
}

/**
 * Writes `nsided` or `nfaced` elements: the counts of their faces, of those faces' nodes, and the
 * nodes.
 */
export async function writeFacedElements(
  out: RecordWriter,
  { runs, element, cells }: SectionPlan,
  numbers: NodeNumbers,
): Promise<void> {
  let [faceCount, cornerCount] = [0, 0];
  for (const { block: { offsets }, firstFace, endFace } of stretchesOf(runs)) {
    faceCount += endFace - firstFace;
    cornerCount += offsets[endFace] - offsets[firstFace];
  }
  const [values, lineLengths] = [new IntList(), new IntList()];
  const flush = async (): Promise<void> => {
    await (out.text && lineLengths.length > 0
      ? out.text.lines(values.toArray(), lineLengths.toArray())
      : out.numbers.ints(values.toArray(), 1));
    values.length = lineLengths.length = 0;
  };
  const write = (count: number, add: (stretch: Stretch) => void): Promise<void> =>
    out.record(count, async () => {
      for (const stretch of stretchesOf(runs)) {
        add(stretch);
        if (values.length >= BATCH_VALUES) await flush();
      }
      await flush();
    });
  if (element.type === "polyhedron") {
    await write(sizeOf(cells), ({ block, start, end }) => {
      addLengths(values, (block as PolyhedronBlock).cellFaces, start, end);
    });
  }
  await write(faceCount, ({ block, firstFace, endFace }) => {
    addLengths(values, block.offsets, firstFace, endFace);
  });
  await write(cornerCount, ({ block: { nodes, offsets }, firstFace, endFace }) => {
    if (out.text) addLengths(lineLengths, offsets, firstFace, endFace);
    addNumbers(values, nodes, offsets[firstFace], offsets[endFace], numbers);
  });
}

function addLengths(list: IntList, offsets: Int32Array, start: number, end: number): void {
  list.reserve(end - start);
  const { data } = list;
  for (let i = start | 0, at = list.length; i < end; i++) data[at++] = offsets[i + 1] - offsets[i];
  list.length += end - start;
}

function addNumbers(
  list: IntList,
  nodes: Int32Array,
  start: number,
  end: number,
  numbers: NodeNumbers,
): void {
  list.reserve(end - start);
  const { data } = list;
  let at = list.length | 0;
  if (typeof numbers !== "number") {
    for (let i = start | 0; i < end; i++) data[at++] = numbers[nodes[i]];
  } else for (let i = start | 0; i < end; i++) data[at++] = (nodes[i] + numbers) | 0;
  list.length = at;
}
