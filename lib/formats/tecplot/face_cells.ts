/** Makes polygons and polyhedra of the faces of a zone. */

import { CellAssembler } from "../../codec/kit/face_mesh/cell_assembler.ts";
import { FaceTally } from "../../codec/kit/face_mesh/face_tally.ts";
import { MeshpipeError } from "../../io/errors.ts";
import { counted } from "../../io/wording.ts";
import type { CollectedCells } from "../../mesh/cell_collector.ts";
import { orientPolyhedra } from "../../mesh/topology/orient_polyhedra.ts";
import type { Faces, Zone } from "./zone.ts";

class OpenCell extends MeshpipeError {}

/** A face points away from its left cell, though some files have it otherwise. */
export async function cellsOfFaces(
  zone: Zone,
  faces: Faces,
  xyz: Float64Array,
): Promise<CollectedCells> {
  const { cellCount, type } = zone.cells;
  const isSolid = type.dimension === 3;
  if (cellCount > faces.left.length) {
    const found = counted(faces.left.length, "face");
    throw await zone.error(`the zone has ${counted(cellCount, "cell")}, but only ${found}`);
  }
  const refuse = (cell: number, count: number): Error =>
    new OpenCell(
      isSolid
        ? `cell ${cell + 1} of the zone has ${counted(count, "face")}, and needs at least 4`
        : `the ${counted(count, "edge")} of cell ${cell + 1} of the zone do not make one ring; ` +
          "a polygon with a hole cannot be read",
    );
  const tally = new FaceTally(cellCount);
  tally.add(faces.offsets, faces.left);
  tally.add(faces.offsets, faces.right);
  try {
    const assembler = new CellAssembler(tally, cellCount, refuse, isSolid ? 3 : 2);
    assembler.add(faces, faces.left, "outward");
    assembler.add(faces, faces.right, "inward");
    const cells = assembler.finish();
    for (const block of cells.blocks) if (block.type === "polyhedron") orientPolyhedra(xyz, block);
    return cells;
  } catch (error) {
    throw error instanceof OpenCell ? await zone.error(error.message) : error;
  }
}
