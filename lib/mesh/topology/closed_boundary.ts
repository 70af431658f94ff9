/**
 * Tells, with no table of faces, whether the face cells are exactly the boundary of the solids.
 * A boundary encloses the volume of its cells wherever the nodes are. So each node is put at a
 * random place, and the two volumes are compared modulo 2^32; by chance they agree once in 2^28.
 */

import { isFixed, placedBlocks } from "../blocks.ts";
import { cellInfo } from "../cell_types.ts";
import { measurer } from "../geometry/measure.ts";
import type { CellBlock, FixedBlock, Mesh } from "../model.ts";
import { mix } from "../util/hash.ts";

/** Short calls are compiled sooner than one long loop is. */
const CELLS_A_CALL = 2048;
const SAMPLED_CELLS = 64;

function scatter(value: number, factor: number): number {
  return Math.imul(value ^ (value >>> 15), factor);
}

const X = 0x2c1b3c6d, Y = 0x297a2d39, Z = 0x5bd1e995;

/** No node may be at the origin, where the cones of its faces would have no volume. */
function firstCoordinate(node: number): number {
  return scatter(Math.imul(node + 1, Z), X);
}

function determinant(
  ax: number,
  ay: number,
  az: number,
  bx: number,
  by: number,
  bz: number,
  cx: number,
  cy: number,
  cz: number,
): number {
  const { imul } = Math;
  return (imul(ax, imul(by, cz) - imul(bz, cy)) + imul(ay, imul(bz, cx) - imul(bx, cz)) +
    imul(az, imul(bx, cy) - imul(by, cx))) | 0;
}

/** 24 times the volume of tetrahedra, which most large meshes are made of. */
function tetraVolumes(nodes: Int32Array): number {
  let total = 0;
  for (let at = 0; at < nodes.length; at += 4) {
    const ox = firstCoordinate(nodes[at]), oy = scatter(ox, Y), oz = scatter(oy, Z);
    const ax = firstCoordinate(nodes[at + 1]), ay = scatter(ax, Y), az = scatter(ay, Z);
    const bx = firstCoordinate(nodes[at + 2]), by = scatter(bx, Y), bz = scatter(by, Z);
    const cx = firstCoordinate(nodes[at + 3]), cy = scatter(cx, Y), cz = scatter(cy, Z);
    total = (total +
      determinant(
        (ax - ox) | 0,
        (ay - oy) | 0,
        (az - oz) | 0,
        (bx - ox) | 0,
        (by - oy) | 0,
        (bz - oz) | 0,
        (cx - ox) | 0,
        (cy - oy) | 0,
        (cz - oz) | 0,
      )) | 0;
  }
  return total << 2;
}

const places = new Int32Array(3 * 8);

/** 24 times the volume of the cones from the origin to faces, given as four places each. */
function coneVolumes(nodes: Int32Array, width: number, faces: Int32Array): number {
  const p = places;
  let total = 0;
  for (let start = 0; start < nodes.length; start += width) {
    for (let k = 0; k < width; k++) {
      p[3 * k] = firstCoordinate(nodes[start + k]);
      p[3 * k + 1] = scatter(p[3 * k], Y);
      p[3 * k + 2] = scatter(p[3 * k + 1], Z);
    }
    for (let at = 0; at < faces.length; at += 4) {
      const a = faces[at], b = faces[at + 1], c = faces[at + 2], d = faces[at + 3];
      // The sum of the corners, and the two diagonals.
      total = (total + determinant(
        (p[a] + p[b] + p[c] + p[d]) | 0,
        (p[a + 1] + p[b + 1] + p[c + 1] + p[d + 1]) | 0,
        (p[a + 2] + p[b + 2] + p[c + 2] + p[d + 2]) | 0,
        (p[c] - p[a]) | 0,
        (p[c + 1] - p[a + 1]) | 0,
        (p[c + 2] - p[a + 2]) | 0,
        (p[d] - p[b]) | 0,
        (p[d + 1] - p[b + 1]) | 0,
        (p[d + 2] - p[b + 2]) | 0,
      )) | 0;
    }
  }
  return total;
}

function volumeOf(blocks: readonly FixedBlock[]): number {
  let total = 0;
  for (const { type, nodes } of blocks) {
    const { dimension, sides, nodeCount: width } = cellInfo(type);
    const outlines = dimension === 3 ? sides : [sides.map(([corner]) => corner)];
    const faces = Int32Array.from(
      outlines.flatMap(([a, b, c, d = c]) => [3 * a, 3 * b, 3 * c, 3 * d]),
    );
    for (let at = 0; at < nodes.length; at += CELLS_A_CALL * width) {
      const some = nodes.subarray(at, at + CELLS_A_CALL * width);
      total = (total + (type === "tetra4" ? tetraVolumes(some) : coneVolumes(some, width, faces))) |
        0;
    }
  }
  return total;
}

/** Two faces back to back enclose nothing, so they are looked for apart, by a hash of 52 bits. */
function mayRepeat(faces: readonly FixedBlock[]): boolean {
  const hashes = new Float64Array(faces.reduce((total, { count }) => total + count, 0));
  let next = 0;
  for (const { nodes, count } of faces) {
    hashFaces(nodes, nodes.length / count, hashes.subarray(next, next += count));
  }
  hashes.sort();
  for (let i = 1; i < hashes.length; i++) if (hashes[i] === hashes[i - 1]) return true;
  return false;
}

function hashFaces(nodes: Int32Array, width: number, hashes: Float64Array): void {
  for (let face = 0, at = 0; face < hashes.length; face++) {
    let sum = 0, spread = 0;
    for (const end = at + width; at < end; at++) {
      sum = (sum + nodes[at]) & 0xfffff;
      spread = (spread + mix(nodes[at])) | 0;
    }
    hashes[face] = sum * 2 ** 32 + spread;
  }
}

function samplesArePositive(xyz: Float64Array, block: CellBlock): boolean {
  const volume = measurer(xyz, block);
  const step = Math.ceil(block.count / SAMPLED_CELLS);
  for (let index = 0; index < block.count; index += step) if (volume(index) < 0) return false;
  return true;
}

/**
 * The way that all faces point, if linear solids have one face on each outer side and there are no
 * others. It is undefined for any other mesh, and where a sample finds an inverted cell.
 */
export function directionIfClosed(mesh: Mesh): "inward" | "outward" | undefined {
  const isLinear = (block: CellBlock): block is FixedBlock =>
    isFixed(block) && cellInfo(block.type).order === 1;
  const [faces, solids] = [2, 3].map((dimension) =>
    placedBlocks(mesh, dimension).map(({ block }) => block)
  );
  if (faces.length === 0 || !faces.every(isLinear) || !solids.every(isLinear)) return undefined;
  if (!solids.every((block) => samplesArePositive(mesh.nodes.xyz, block))) return undefined;
  const [enclosed, filled] = [volumeOf(faces), volumeOf(solids)];
  const [isOutward, isInward] = [enclosed === filled, ((enclosed + filled) | 0) === 0];
  return isOutward === isInward || mayRepeat(faces) ? undefined : isOutward ? "outward" : "inward";
}
