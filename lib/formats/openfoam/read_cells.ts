/**
 * Makes cells of faces in two passes. The first keeps the boundary, which the file has last. In the
 * second a face waits only until its cells are whole, which is soon in a mesh that is well ordered.
 */

import { CellAssembler } from "../../codec/kit/face_mesh/cell_assembler.ts";
import type { FaceList } from "../../codec/kit/face_mesh/face_list.ts";
import { counted } from "../../io/wording.ts";
import type { CollectedCells } from "../../mesh/cell_collector.ts";
import { IntList } from "../../mesh/util/int_list.ts";
import type { FaceRun, FaceStream } from "./read_faces.ts";
import type { MeshFolder, Zone } from "./read_files.ts";

export interface Survey {
  readonly cellCount: number;
  readonly internalCount: number;
  /** The internal faces that are in zones, in order. */
  readonly zoned: Int32Array;
  /** Those faces, and then all of the boundary. */
  readonly kept: FaceList;
  readonly boundaryOwners: Int32Array;
  /** For each run, how many cells have no internal face in it or in a later one. */
  readonly wholeBefore: readonly number[];
}

export async function surveyFaces(stream: FaceStream, zones: readonly Zone[]): Promise<Survey> {
  const isZoned = new Uint8Array(stream.count);
  for (const { labels } of zones) for (const face of labels) isZoned[face] = 1;
  const [zoned, offsets, nodes, boundaryOwners] = Array.from({ length: 4 }, () => new IntList());
  offsets.push(0);
  const keep = ({ first, faces, owner, neighbour }: FaceRun): void => {
    for (let i = zones.length > 0 ? 0 : neighbour.length; i < owner.length; i++) {
      if (i >= neighbour.length) boundaryOwners.push(owner[i]);
      else if (isZoned[first + i]) zoned.push(first + i);
      else continue;
      for (let at = faces.offsets[i]; at < faces.offsets[i + 1]; at++) nodes.push(faces.nodes[at]);
      offsets.push(nodes.length);
    }
  };
  const wholeBefore: number[] = [];
  let cellCount = 0;
  for await (const run of stream.runs()) {
    const { owner, neighbour } = run;
    keep(run);
    cellCount = Math.max(cellCount, greatest(owner) + 1, greatest(neighbour) + 1);
    wholeBefore.push(Math.min(least(owner.subarray(0, neighbour.length)), least(neighbour)));
  }
  for (let run = wholeBefore.length - 1, later = cellCount; run >= 0; run--) {
    later = wholeBefore[run] = Math.min(later, wholeBefore[run]);
  }
  return {
    cellCount,
    internalCount: stream.count - boundaryOwners.length,
    zoned: zoned.toArray(),
    kept: { offsets: offsets.toArray(), nodes: nodes.toArray() },
    boundaryOwners: boundaryOwners.toArray(),
    wholeBefore,
  };
}

function least(cells: Int32Array): number {
  let found = 2 ** 31 - 1;
  for (let i = 0; i < cells.length; i++) if (cells[i] < found) found = cells[i];
  return found;
}

export function greatest(cells: Int32Array): number {
  let found = -1;
  for (let i = 0; i < cells.length; i++) if (cells[i] > found) found = cells[i];
  return found;
}

export async function collectSolids(
  stream: FaceStream,
  { cellCount, zoned, kept, boundaryOwners, wholeBefore }: Survey,
  folder: MeshFolder,
): Promise<CollectedCells> {
  const cells = new CellAssembler(cellCount, (cell, faceCount) =>
    folder.error(
      `the files owner and neighbour give cell ${cell} ${counted(faceCount, "face")}, ` +
        "and it needs at least 4",
    ));
  cells.add({ ...kept, offsets: kept.offsets.subarray(zoned.length) }, boundaryOwners, "outward");
  let index = 0;
  for await (const { faces, owner, neighbour } of stream.runs()) {
    if (neighbour.length === 0) break;
    cells.completeBelow(wholeBefore[index++]);
    cells.add(faces, owner.subarray(0, neighbour.length), "outward");
    cells.add(faces, neighbour, "inward");
  }
  return cells.finish();
}
