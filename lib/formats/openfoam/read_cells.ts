/**
 * Makes cells of faces in two passes. The first keeps the boundary, which the file has last. In the
 * second a face waits only until its cells are whole, which is soon in a mesh that is well ordered.
 */

import { counted } from "../../io/wording.ts";
import { CellCollector, type CollectedCells } from "../../mesh/cell_collector.ts";
import { CellFaces } from "../../mesh/topology/solids.ts";
import { IntList } from "../../mesh/util/int_list.ts";
import type { FaceList } from "./layout.ts";
import type { FaceRun, FaceStream } from "./read_faces.ts";
import type { MeshFolder, Zone } from "./read_files.ts";
import { BIN_CELLS, WaitingFaces } from "./waiting_faces.ts";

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

function greatest(cells: Int32Array): number {
  let found = -1;
  for (let i = 0; i < cells.length; i++) if (cells[i] > found) found = cells[i];
  return found;
}

export async function collectSolids(
  stream: FaceStream,
  { cellCount, zoned, kept, boundaryOwners, wholeBefore }: Survey,
  folder: MeshFolder,
): Promise<CollectedCells> {
  const waiting = new WaitingFaces(cellCount);
  const cells = new CellCollector(cellCount);
  const faces = new CellFaces();
  const collectUpTo = (end: number): void => {
    while (cells.count < end) {
      waiting.take(cells.count, faces);
      if (faces.count < 4) {
        throw folder.error(
          `the files owner and neighbour give cell ${cells.count} ` +
            `${counted(faces.count, "face")}, and it needs at least 4`,
        );
      }
      const type = faces.recognize();
      if (type) cells.add(type, faces.solid);
      else cells.addPolyhedron(faces);
    }
  };
  waiting.add({ ...kept, offsets: kept.offsets.subarray(zoned.length) }, boundaryOwners, false);
  let index = 0;
  for await (const run of stream.runs()) {
    if (run.neighbour.length === 0) break;
    const whole = wholeBefore[index++];
    collectUpTo(whole - whole % BIN_CELLS);
    waiting.add(run.faces, run.owner.subarray(0, run.neighbour.length), false);
    waiting.add(run.faces, run.neighbour, true);
  }
  collectUpTo(cellCount);
  return cells.finish();
}
