/** Places the node inside a solid that its pieces meet at. */

import { bestBlend } from "../../mesh/geometry/best_blend.ts";
import { areaVector } from "../../mesh/geometry/measure.ts";
import type { CellFaces } from "../../mesh/topology/solids.ts";
import type { Centres } from "./add_centres.ts";
import { areAllThick, MOST_SEARCHED } from "./cut_faces.ts";

export interface Apex {
  readonly apex: number;
  readonly isInsideOut: boolean;
  /** The pieces have both signs. */
  readonly isFolded: boolean;
}

/** `faces` are the solid's own, and `pieces` what they were cut into. */
export function addApex(centres: Centres, faces: CellFaces, pieces: CellFaces): Apex {
  const apex = centres.add(faces.nodes.data, faces.nodes.length);
  const signed = (piece: number) => coneVolume(centres.xyz, pieces, piece, apex);
  if (areAllThick(pieces.count, signed)) return { apex, isInsideOut: false, isFolded: false };
  const volumes = Array.from({ length: pieces.count }, (_, piece) => signed(piece));
  const sign = volumes.reduce((total, volume) => total + volume, 0) < 0 ? -1 : 1;
  const isSound = areAllThick(pieces.count, (piece) => sign * volumes[piece]) ||
    moveApex(centres, faces, pieces, sign);
  const isFolded = !isSound && volumes.some((volume) => sign * volume < 0);
  return { apex, isInsideOut: sign < 0, isFolded };
}

/** Moves the last centre to where all pieces have the sign, if there is such a place. */
function moveApex(centres: Centres, faces: CellFaces, pieces: CellFaces, sign: number): boolean {
  const corners = [...new Set(faces.nodes.toArray())];
  if (corners.length > MOST_SEARCHED) return false;
  const volumes = (piece: number) =>
    corners.map((node) => sign * coneVolume(centres.xyz, pieces, piece, node));
  const weights = bestBlend(Array.from({ length: pieces.count }, (_, piece) => volumes(piece)));
  if (!weights) return false;
  centres.removeLast();
  centres.add(corners);
  centres.weighLast(weights);
  return true;
}

const coneNormal = new Float64Array(3);

/** Three times the signed volume between an outward face and a node. */
export function coneVolume(
  xyz: Float64Array,
  faces: CellFaces,
  face: number,
  apex: number,
): number {
  const nodes = faces.nodes.data;
  const start = faces.offsets.data[face], end = faces.offsets.data[face + 1];
  areaVector(xyz, nodes, start, end - start, coneNormal);
  let volume = 0;
  for (let k = start; k < end; k++) {
    for (let axis = 0; axis < 3; axis++) {
      volume += coneNormal[axis] * (xyz[3 * nodes[k] + axis] - xyz[3 * apex + axis]);
    }
  }
  return volume / (end - start);
}
