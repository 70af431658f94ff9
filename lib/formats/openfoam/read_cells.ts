/**
 * Makes cells of faces in two passes. The first counts each cell's faces and keeps the boundary,
 * which the file has last. Only the second reads the nodes of the other faces.
 */

import { CellAssembler } from "../../codec/kit/face_mesh/cell_assembler.ts";
import type { FaceList } from "../../codec/kit/face_mesh/face_list.ts";
import { FaceTally } from "../../codec/kit/face_mesh/face_tally.ts";
import { counted } from "../../io/wording.ts";
import type { CollectedCells } from "../../mesh/cell_collector.ts";
import { IntList } from "../../mesh/util/int_list.ts";
import type { FaceRun, FaceStream } from "./read_faces.ts";
import type { MeshFolder, Zone } from "./read_files.ts";

export interface Survey {
  /** Of the internal faces. */
  readonly tally: FaceTally;
  readonly internalCount: number;
  /** The internal faces that are in zones, in order. */
  readonly zoned: Int32Array;
  /** Those faces, and then all of the boundary. */
  readonly kept: FaceList;
  readonly boundaryOwners: Int32Array;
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
  const tally = new FaceTally(stream.count);
  const hasKept = (first: number, { length }: Int32Array, neighbour: Int32Array): boolean =>
    neighbour.length < length ||
    (zones.length > 0 && isZoned.subarray(first, first + length).includes(1));
  for await (const run of stream.runs(hasKept)) {
    const { faces, owner, neighbour } = run;
    if (faces.nodes.length > 0) keep(run);
    tally.add(faces.offsets, owner.subarray(0, neighbour.length));
    tally.add(faces.offsets, neighbour);
  }
  return {
    tally,
    internalCount: stream.count - boundaryOwners.length,
    zoned: zoned.toArray(),
    kept: { offsets: offsets.toArray(), nodes: nodes.toArray() },
    boundaryOwners: boundaryOwners.toArray(),
  };
}

export function greatest(cells: Int32Array): number {
  let found = -1;
  for (let i = 0; i < cells.length; i++) if (cells[i] > found) found = cells[i];
  return found;
}

export async function collectSolids(
  stream: FaceStream,
  { tally, zoned, kept, boundaryOwners }: Survey,
  folder: MeshFolder,
): Promise<CollectedCells> {
  const boundary = { ...kept, offsets: kept.offsets.subarray(zoned.length) };
  tally.add(boundary.offsets, boundaryOwners);
  const cells = new CellAssembler(tally, tally.end, (cell, faceCount) =>
    folder.error(
      `the files owner and neighbour give cell ${cell} ${counted(faceCount, "face")}, ` +
        "and it needs at least 4",
    ));
  cells.add(boundary, boundaryOwners, "outward");
  for await (const { faces, owner, neighbour } of stream.runs()) {
    if (neighbour.length === 0) break;
    cells.add(faces, owner.subarray(0, neighbour.length), "outward");
    cells.add(faces, neighbour, "inward");
  }
  return cells.finish();
}
