/**
 * Newer versions store a parcel as weights in a tetrahedron, made of its cell's centre and a
 * triangle of one of its faces. The centres are OpenFOAM's own, or the parcels would shift.
 */

import { InputError } from "../../../io/errors.ts";
import type { Source } from "../../../io/source.ts";
import type { Subdomain } from "../decomposed/subdomain.ts";
import { BARYCENTRIC } from "./positions.ts";

export function cartesianOf(rows: Float64Array, mesh: Subdomain, file: Source): Float64Array {
  const { xyz, faces: { offsets, nodes }, owner, neighbour } = mesh;
  const centres = cellCentres(mesh);
  const out = new Float64Array(rows.length / BARYCENTRIC * 3);
  for (let parcel = 0, at = 0; at < rows.length; parcel++, at += BARYCENTRIC) {
    const cell = rows[at + 4], face = rows[at + 5], point = rows[at + 6];
    const start = offsets[face], size = offsets[face + 1] - start;
    const isOwner = owner[face] === cell;
    if (!(isOwner || neighbour[face] === cell) || !(point >= 1 && point < size - 1)) {
      const reason = `parcel ${parcel + 1} is at point ${point} of face ${face} of cell ${cell}, ` +
        "which the mesh does not have";
      throw new InputError(file.name, undefined, reason);
    }
    const base = basePoint(mesh, centres, face);
    const first = nodes[start + (base + point + +!isOwner) % size];
    const second = nodes[start + (base + point + +isOwner) % size];
    for (let c = 0; c < 3; c++) {
      out[3 * parcel + c] = rows[at] * centres[3 * cell + c] +
        rows[at + 1] * xyz[3 * nodes[start + base] + c] +
        rows[at + 2] * xyz[3 * first + c] + rows[at + 3] * xyz[3 * second + c];
    }
  }
  return out;
}

/** Twice the area of the triangle of two points and an apex, as a vector, into `normal`. */
function triangle(
  xyz: Float64Array,
  p: number,
  q: number,
  apex: ArrayLike<number>,
  normal: Float64Array,
): void {
  for (let c = 0; c < 3; c++) {
    const u = (c + 1) % 3, v = (c + 2) % 3;
    normal[c] = (xyz[3 * p + u] - apex[u]) * (xyz[3 * q + v] - apex[v]) -
      (xyz[3 * p + v] - apex[v]) * (xyz[3 * q + u] - apex[u]);
  }
}

const [normal, apex] = [new Float64Array(3), new Float64Array(3)];

/** The first corner from which the face's fan makes no inverted tetrahedron on either side. */
function basePoint(
  { xyz, faces: { offsets, nodes }, owner, neighbour }: Subdomain,
  centres: Float64Array,
  face: number,
): number {
  const start = offsets[face], size = offsets[face + 1] - start;
  const heightOf = (cell: number): number =>
    normal.reduce((sum, along, c) => sum + along * (centres[3 * cell + c] - apex[c]), 0);
  for (let base = 0; base < size; base++) {
    for (let c = 0; c < 3; c++) apex[c] = xyz[3 * nodes[start + base] + c];
    let k = 1;
    for (; k < size - 1; k++) {
      triangle(
        xyz,
        nodes[start + (base + k) % size],
        nodes[start + (base + k + 1) % size],
        apex,
        normal,
      );
      if (
        heightOf(owner[face]) >= 0 || (face < neighbour.length && heightOf(neighbour[face]) <= 0)
      ) break;
    }
    if (k === size - 1) return base;
  }
  return 0;
}

/** For each face its centre, and then twice its area as a vector. */
function faceGeometry({ xyz, faces: { offsets, nodes }, owner }: Subdomain): Float64Array {
  const out = new Float64Array(6 * owner.length);
  for (let face = 0; face < owner.length; face++) {
    const start = offsets[face], size = offsets[face + 1] - start;
    apex.fill(0);
    for (let k = 0; k < size; k++) {
      for (let c = 0; c < 3; c++) apex[c] += xyz[3 * nodes[start + k] + c] / size;
    }
    let total = 0;
    for (let k = 0; k < size; k++) {
      const p = nodes[start + k], q = nodes[start + (k + 1) % size];
      triangle(xyz, p, q, apex, normal);
      const area = Math.sqrt(normal[0] ** 2 + normal[1] ** 2 + normal[2] ** 2);
      total += area;
      for (let c = 0; c < 3; c++) {
        out[6 * face + c] += area * (xyz[3 * p + c] + xyz[3 * q + c] + apex[c]) / 3;
        out[6 * face + 3 + c] += normal[c];
      }
    }
    for (let c = 0; c < 3; c++) out[6 * face + c] = total > 0 ? out[6 * face + c] / total : apex[c];
  }
  return out;
}

/** The centroid of the pyramids from the mean of a cell's face centres to each face. */
function cellCentres(mesh: Subdomain): Float64Array {
  const { owner, neighbour, cellCount } = mesh;
  const faces = faceGeometry(mesh);
  const [means, centres] = [0, 0].map(() => new Float64Array(3 * cellCount));
  const [counts, volumes] = [0, 0].map(() => new Float64Array(cellCount));
  const eachSide = (visit: (cell: number, at: number, sign: number) => void): void => {
    owner.forEach((cell, face) => visit(cell, 6 * face, 1));
    neighbour.forEach((cell, face) => visit(cell, 6 * face, -1));
  };
  eachSide((cell) => counts[cell]++);
  eachSide((cell, at) => {
    for (let c = 0; c < 3; c++) means[3 * cell + c] += faces[at + c] / counts[cell];
  });
  eachSide((cell, at, sign) => {
    let volume = 0;
    for (let c = 0; c < 3; c++) {
      volume += sign * faces[at + 3 + c] * (faces[at + c] - means[3 * cell + c]);
    }
    volumes[cell] += volume;
    for (let c = 0; c < 3; c++) {
      centres[3 * cell + c] += volume * (0.75 * faces[at + c] + 0.25 * means[3 * cell + c]);
    }
  });
  return centres.map((sum, at) => volumes[at / 3 | 0] ? sum / volumes[at / 3 | 0] : means[at]);
}
