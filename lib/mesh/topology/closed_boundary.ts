/**
 * Tells, with no table of faces, whether some faces are exactly the boundary of the solids.
 * A boundary encloses the volume of its cells wherever the nodes are. So each node is put at a
 * random place, and the two volumes are compared modulo 2^32; by chance they agree once in 2^26.
 * A cell that is repeated, or wound against its neighbours, makes them differ.
 */

import { blockFinder, isFixed, nodeCount, placedBlocks } from "../blocks.ts";
import { cellInfo } from "../cell_types.ts";
import { hexahedronCorners } from "../geometry/measure.ts";
import type { CellBlock, Mesh } from "../model.ts";
import { inShortCalls } from "../util/short_calls.ts";
import { findOwners } from "./face_owners.ts";
import type { Sides } from "./outer_sides.ts";
import { SideWalker } from "./sides.ts";

/** A node lies at x = node + 1, y = scatter(node) and z = y². So none is at the origin. */
function scatter(node: number): number {
  const product = Math.imul(node, 0x5bd1e995);
  return product ^ (product >>> 15);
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

/** 6 times the volume of tetrahedra, which most large meshes are made of. */
function tetraVolumes(nodes: Int32Array, start: number, end: number): number {
  const { imul } = Math;
  let total = 0;
  for (let at = start | 0; at < end; at += 4) {
    const o = nodes[at], a = nodes[at + 1], b = nodes[at + 2], c = nodes[at + 3];
    const oy = scatter(o), ay = scatter(a), by = scatter(b), cy = scatter(c);
    const oz = imul(oy, oy);
    total = (total +
      determinant(
        (a - o) | 0,
        (ay - oy) | 0,
        (imul(ay, ay) - oz) | 0,
        (b - o) | 0,
        (by - oy) | 0,
        (imul(by, by) - oz) | 0,
        (c - o) | 0,
        (cy - oy) | 0,
        (imul(cy, cy) - oz) | 0,
      )) | 0;
  }
  return total;
}

/** 12 times the volume of solids, by the formula in `measure.ts` for a hexahedron. */
function solidVolumes(
  nodes: Int32Array,
  first: number,
  end: number,
  width: number,
  corners: Int32Array,
): number {
  const { imul } = Math;
  const c1 = corners[1], c2 = corners[2], c3 = corners[3], c4 = corners[4];
  const c5 = corners[5], c6 = corners[6], c7 = corners[7];
  let total = 0;
  for (let at = first | 0; at < end; at += width) {
    const n0 = nodes[at], n1 = nodes[at + c1], n2 = nodes[at + c2], n3 = nodes[at + c3];
    const n4 = nodes[at + c4], n5 = nodes[at + c5], n6 = nodes[at + c6], n7 = nodes[at + c7];
    const y0 = scatter(n0), y1 = scatter(n1), y2 = scatter(n2), y3 = scatter(n3);
    const y4 = scatter(n4), y5 = scatter(n5), y6 = scatter(n6), y7 = scatter(n7);
    const z0 = imul(y0, y0), z6 = imul(y6, y6);
    const ax = (n6 - n1) | 0, ay = (y6 - y1) | 0, az = (z6 - imul(y1, y1)) | 0;
    const bx = (n7 - n0) | 0, by = (y7 - y0) | 0, bz = (imul(y7, y7) - z0) | 0;
    const cx = (n6 - n3) | 0, cy = (y6 - y3) | 0, cz = (z6 - imul(y3, y3)) | 0;
    const dx = (n5 - n0) | 0, dy = (y5 - y0) | 0, dz = (imul(y5, y5) - z0) | 0;
    const ex = (n6 - n4) | 0, ey = (y6 - y4) | 0, ez = (z6 - imul(y4, y4)) | 0;
    const fx = (n2 - n0) | 0, fy = (y2 - y0) | 0, fz = (imul(y2, y2) - z0) | 0;
    total = (total +
      determinant((ax + bx) | 0, (ay + by) | 0, (az + bz) | 0, cx, cy, cz, fx, fy, fz) +
      determinant((cx + dx) | 0, (cy + dy) | 0, (cz + dz) | 0, ex, ey, ez, bx, by, bz) +
      determinant((ex + fx) | 0, (ey + fy) | 0, (ez + fz) | 0, ax, ay, az, dx, dy, dz)) | 0;
  }
  return total;
}

/**
 * The cone from the origin to a face: 24 times its volume for a triangle or a quad, and for a larger
 * face another multiple, which serves as well.
 */
function coneVolume(nodes: Int32Array, start: number, end: number): number {
  const { imul } = Math;
  let ax = (nodes[end - 1] + 1) | 0, ay = scatter(nodes[end - 1]), az = imul(ay, ay);
  // The sum of the corners, of which a triangle has its last twice, and the normal.
  let x = 0, y = 0, z = 0, nx = 0, ny = 0, nz = 0;
  for (let at = start; at < end; at++) {
    const bx = (nodes[at] + 1) | 0, by = scatter(nodes[at]), bz = imul(by, by);
    x = (x + bx) | 0;
    y = (y + by) | 0;
    z = (z + bz) | 0;
    nx = (nx + imul(ay, bz) - imul(az, by)) | 0;
    ny = (ny + imul(az, bx) - imul(ax, bz)) | 0;
    nz = (nz + imul(ax, by) - imul(ay, bx)) | 0;
    ax = bx;
    ay = by;
    az = bz;
  }
  const last = end - start === 3 ? imul(ax, nx) + imul(ay, ny) + imul(az, nz) : 0;
  return (imul(x, nx) + imul(y, ny) + imul(z, nz) + last) | 0;
}

function blockChecksum(block: CellBlock): number {
  const { nodes } = block;
  let total = 0;
  if (!isFixed(block)) {
    const { offsets } = block;
    for (let face = 0; face < offsets.length - 1; face++) {
      total = (total + coneVolume(nodes, offsets[face], offsets[face + 1])) | 0;
    }
    return total;
  }
  const { shape, nodeCount: width } = cellInfo(block.type);
  const corners = hexahedronCorners(shape);
  inShortCalls(nodes.length, width, (start, end) => {
    const volume = block.type === "tetra4"
      ? tetraVolumes(nodes, start, end) << 2
      : solidVolumes(nodes, start, end, width, corners) << 1;
    total = (total + volume) | 0;
  });
  return total;
}

/** 24 times the volume that the solids fill. */
export function solidsChecksum(mesh: Mesh): number {
  return placedBlocks(mesh, 3).reduce((total, { block }) => (total + blockChecksum(block)) | 0, 0);
}

/** The volume that some sides of the solids enclose. */
export function sidesChecksum(mesh: Mesh, { cells, sides }: Sides): number {
  const blockOf = blockFinder(mesh);
  const walkers = new Map(mesh.blocks.map((block) => [block, new SideWalker(block)]));
  let total = 0;
  for (let i = 0; i < cells.length; i++) {
    const { block, start } = blockOf(cells[i]);
    const walker = walkers.get(block) as SideWalker;
    const size = walker.load(cells[i] - start, sides[i]);
    total = (total + coneVolume(walker.corners, 0, size)) | 0;
  }
  return total;
}

/** Takes in linear triangles and quads. All is done in one loop, since each is costly to compile. */
class Skin {
  checksum = 0;
  /** Two faces back to back enclose nothing, nor does a repeated node add anything. */
  mayRepeat = false;
  /** The number of sets of faces that are joined by nodes. */
  shells = 0;
  nodeCount = 0;
  /** A face is known by its cone, which differs only in sign for the same face flipped. */
  readonly #cones: Int32Array;
  /** For each node 1 more than its parent in its shell, or 0 if no face has it yet. */
  readonly #parents: Int32Array;

  constructor(faces: number, nodes: number) {
    this.#cones = new Int32Array(4 << (31 - Math.clz32(faces)));
    this.#parents = new Int32Array(nodes);
  }

  add(nodes: Int32Array, first: number, end: number, width: number): void {
    const cones = this.#cones, parents = this.#parents, mask = cones.length - 1;
    for (let start = first | 0; start < end; start += width) {
      let slot = 0, shell = -1;
      for (let at = start; at < start + width; at++) {
        let root = nodes[at];
        slot = (slot + scatter(root)) & mask;
        for (let k = start; k < at; k++) if (nodes[k] === root) this.mayRepeat = true;
        if (parents[root] === 0) {
          this.shells++;
          this.nodeCount++;
        }
        while (parents[root] > 0 && parents[root] !== root + 1) {
          root = (parents[root] = parents[parents[root] - 1]) - 1;
        }
        if (shell < 0) shell = root;
        else if (shell !== root) this.shells--;
        parents[root] = shell + 1;
      }
      const cone = coneVolume(nodes, start, start + width);
      const key = (cone < 0 ? -cone : cone) | 1;
      for (; cones[slot] !== 0 && cones[slot] !== key; slot = (slot + 1) & mask);
      if (cones[slot] === key) this.mayRepeat = true;
      cones[slot] = key;
      this.checksum = (this.checksum + cone) | 0;
    }
  }
}

/**
 * The way that all faces point, if linear solids have one face on each outer side and there are no
 * others. It is undefined for any other mesh. `filled` is the checksum of the solids.
 */
export function directionIfClosed(
  mesh: Mesh,
  filled: number = solidsChecksum(mesh),
): "inward" | "outward" | undefined {
  const isLinear = (block: CellBlock): boolean =>
    isFixed(block) && cellInfo(block.type).order === 1;
  const [faces, solids] = [2, 3].map((dimension) =>
    placedBlocks(mesh, dimension).map(({ block }) => block)
  );
  if (faces.length === 0 || !faces.every(isLinear) || !solids.every(isLinear)) return undefined;
  const faceCount = faces.reduce((total, { count }) => total + count, 0);
  const skin = new Skin(faceCount, nodeCount(mesh));
  for (const { nodes, count } of faces) {
    const width = (nodes.length / count) | 0;
    inShortCalls(nodes.length, width, (start, end) => skin.add(nodes, start, end, width));
  }
  const [isOutward, isInward] = [skin.checksum === filled, ((skin.checksum + filled) | 0) === 0];
  if (isOutward === isInward || skin.mayRepeat) return undefined;
  // Cells that overlap others add a skin of their own, so all but a plain sphere is looked into.
  const edges = faces.reduce((total, { nodes }) => total + nodes.length / 2, 0);
  const isSphere = skin.shells === 1 && skin.nodeCount - edges + faceCount === 2;
  if (!isSphere && findOwners(mesh, 3).neighbour.some((cell) => cell >= 0)) return undefined;
  return isOutward ? "outward" : "inward";
}
