/** The faces of a polyhedral zone, which text and binary files list alike. */

import { type NumberReader, outOfRange } from "../../io/number_reader.ts";
import { withThousands } from "../../io/wording.ts";
import type { Faces, Shape } from "./zone.ts";

export interface FaceCounts extends Shape {
  readonly faceCount: number;
  readonly faceNodeCount?: number;
}

/** Text counts from 1 and gives each face's size. Binary counts from 0, and gives offsets. */
export async function readFaces(
  reader: NumberReader,
  zone: FaceCounts,
  base: 0 | 1,
): Promise<Faces> {
  const { faceCount, nodeCount, cellCount } = zone;
  await reader.checkCount(faceCount, "iiii", "faces");
  const offsets = zone.type.cell === "polygon"
    ? Int32Array.from({ length: faceCount + 1 }, (_, face) => 2 * face)
    : await readOffsets(reader, zone, base);
  const nodes = await reader.nodeIndices(offsets[faceCount], nodeCount, "nodes of faces", base);
  const readCells = async (what: string): Promise<Int32Array> => {
    const start = reader.offset;
    const cells = await reader.ints(faceCount, what);
    for (let face = 0; face < faceCount; face++) {
      if (cells[face] - base >= cellCount) {
        const reason = outOfRange("cell number", cells[face], cellCount, base);
        throw await reader.errorAtValue(`${reason} (in ${what})`, start, face, "i");
      }
      cells[face] = Math.max(-1, cells[face] - base);
    }
    return cells;
  };
  const left = await readCells("cells to the left of faces");
  return { offsets, nodes, left, right: await readCells("cells to the right of faces") };
}

async function readOffsets(
  reader: NumberReader,
  { faceCount, faceNodeCount }: FaceCounts,
  base: 0 | 1,
): Promise<Int32Array> {
  const start = reader.offset;
  const offsets = new Int32Array(faceCount + 1);
  await reader.fillInts(offsets.subarray(base), "sizes of faces");
  for (let face = 0; face < faceCount; face++) {
    if (base === 1) offsets[face + 1] += offsets[face];
    const size = offsets[face + 1] - offsets[face];
    if (size >= 3) continue;
    const reason = `expected at least 3 nodes on face ${face + 1}, found ${size}`;
    throw await reader.errorAtValue(reason, start, face, "i");
  }
  const total = offsets[faceCount];
  if (offsets[0] === 0 && total === (faceNodeCount ?? total)) return offsets;
  throw await reader.error(
    `the faces have ${withThousands(total - offsets[0])} nodes in all, ` +
      `but the zone's header says ${withThousands(faceNodeCount ?? 0)}`,
    start,
  );
}
