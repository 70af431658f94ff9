/** Judges each face as a finite-volume solver sees it, by the definitions of checkMesh. */

import { cellCount, nodeCount, placedBlocks } from "../../mesh/blocks.ts";
import { listMembers, toMembers } from "../../mesh/members.ts";
import type { Link, Mesh } from "../../mesh/model.ts";
import { FaceTable } from "../../mesh/topology/face_table.ts";
import type { SideBatch } from "../../mesh/topology/side_batches.ts";
import { SharedSides } from "../../mesh/topology/side_sweep.ts";
import { IntList } from "../../mesh/util/int_list.ts";
import { centreCells, centreTetrahedra } from "./cell_centres.ts";
import { measureSides, measureTriangles } from "./face_geometry.ts";
import { measurePolyhedra } from "./fans.ts";
import type { QualityLimits } from "./limits.ts";
import type { SideCount } from "./topology.ts";

export interface FaceMeasure {
  readonly max: number;
  readonly mean: number;
}

class FaceList {
  #count = 0;
  readonly #cells = new IntList();

  add(cell: number, other: number): void {
    this.#count++;
    this.#cells.push(cell);
    if (other >= 0) this.#cells.push(other);
  }

  toSet(): SideCount {
    return { count: this.#count, cells: listMembers(toMembers(this.#cells.toArray())) };
  }
}

const DEGREE = Math.PI / 180;

/** Of the distance between the centres. A smaller miss is round-off, however far the face reaches. */
const NO_MISS = 1e-13;

/** Positions in `#sums`, which keeps its numbers off the heap. */
const LEAST_COSINE = 0, COSINES = 1, INNER = 2, MOST_SKEW = 3, SKEWS = 4, ALL = 5;

/** Positions in a side's row of `#ends`. */
const SIGN = 3, ACROSS = 4, ENDS = 7;

export class FaceJudge {
  /** A cell for each face that has that cell's centre on its outer side. */
  readonly turned: IntList = new IntList();
  readonly nonOrthogonal: FaceList = new FaceList();
  readonly skewed: FaceList = new FaceList();
  /** For each polyhedron that is sound beyond doubt, its aspect ratio; and else 0. */
  readonly aspects: Float64Array;
  readonly #xyz: Float64Array;
  readonly #links: readonly Link[];
  readonly #dimension: number;
  /** For each cell so far, its centre and the sign of its size. */
  readonly #centres: Float64Array;
  readonly #leastCosine: number;
  readonly #mostSkew: number;
  readonly #sums = Float64Array.of(1, 0, 0, 0, 0, 0);
  /** The measures of the sides at hand. */
  #sides = new Float64Array(6);
  /** For each of them, its cell's centre and sign, and the centre of the cell across. */
  #ends = new Float64Array(ENDS);
  /** One side on its own, as the first of a batch. */
  readonly #single = Object.assign(new SharedSides(1), { count: 1 });
  readonly #bounds = new Int32Array(2);
  /** Outer faces all of whose nodes are periodic wait for their partners. */
  readonly #isLinked: Uint8Array | undefined;
  readonly #waiting: { cell: number; corners: Int32Array }[] = [];

  constructor(mesh: Mesh, dimension: number, limits: QualityLimits) {
    this.#xyz = mesh.nodes.xyz;
    this.#links = mesh.links;
    this.#dimension = dimension;
    this.aspects = new Float64Array(cellCount(mesh));
    this.#centres = new Float64Array(4 * cellCount(mesh));
    for (const { block, start } of placedBlocks(mesh, dimension)) {
      if (block.type !== "tetra4") continue;
      centreTetrahedra(this.#xyz, block.nodes, this.#centres.subarray(4 * start));
    }
    const angle = limits.nonOrthogonality ?? Infinity;
    this.#leastCosine = angle < 180 ? Math.cos(angle * DEGREE) - 1e-14 : -Infinity;
    this.#mostSkew = limits.skewness ?? Infinity;
    if (mesh.links.length === 0) return;
    const isLinked = this.#isLinked = new Uint8Array(nodeCount(mesh));
    for (const { nodes, masters } of mesh.links) {
      nodes.forEach((node, i) => isLinked[node] = isLinked[masters[i]] = 1);
    }
  }

  /** Finds the centres of a batch's cells, and judges the sides that they share with earlier ones. */
  judgeShared(batch: SideBatch, shared: SharedSides): void {
    const { type, corners, offsets } = batch, count = batch.cellSides[batch.cellCount];
    if (6 * count > this.#sides.length) {
      this.#sides = new Float64Array(12 * count);
      this.#ends = new Float64Array(2 * ENDS * count);
    }
    const xyz = this.#xyz, sides = this.#sides;
    if (type === "tetra4") measureTriangles(xyz, batch, shared.sides, shared.count, sides);
    else {
      if (type === "polyhedron") measurePolyhedra(xyz, batch, sides, this.aspects);
      else measureSides(xyz, corners, offsets, count, sides);
      centreCells(batch, sides, this.#dimension, this.#centres);
    }
    this.#fetchEnds(shared);
    this.#judge(shared, corners, offsets);
  }

  /** Its cell's batch must have gone by. */
  judgeOuter(cell: number, corners: Int32Array, size: number): void {
    if (this.#isLinked && corners.subarray(0, size).every((node) => this.#isLinked?.[node])) {
      this.#waiting.push({ cell, corners: corners.slice(0, size) });
    } else this.#judgeAlone(cell, corners, size);
  }

  /** The mean angle is that of the mean cosine, as in checkMesh. */
  finish(): { nonOrthogonality: FaceMeasure | null; skewness: FaceMeasure | null } {
    this.#judgePeriodic();
    const sums = this.#sums;
    const degrees = (cosine: number): number =>
      Math.acos(Math.max(-1, Math.min(1, cosine))) / DEGREE;
    if (sums[ALL] === 0) return { nonOrthogonality: null, skewness: null };
    const mean = sums[INNER] > 0 ? degrees(sums[COSINES] / sums[INNER]) : 0;
    return {
      nonOrthogonality: { max: degrees(sums[LEAST_COSINE]), mean },
      skewness: { max: sums[MOST_SKEW], mean: sums[SKEWS] / sums[ALL] },
    };
  }

  /** The sign is turned where the side was measured pointing into the earlier cell. */
  #fetchEnds({ count, earlier, later, windings }: SharedSides): void {
    const centres = this.#centres, ends = this.#ends;
    for (let i = 0, at = 0; i < count; i++, at += ENDS) {
      const own = 4 * earlier[i], other = 4 * later[i];
      ends[at] = centres[own];
      ends[at + 1] = centres[own + 1];
      ends[at + 2] = centres[own + 2];
      ends[at + SIGN] = centres[own + 3] * windings[i];
      ends[at + ACROSS] = centres[other];
      ends[at + ACROSS + 1] = centres[other + 1];
      ends[at + ACROSS + 2] = centres[other + 2];
    }
  }

  /** Makes one side the one at hand. An outer side has its own cell for `other`. */
  #loadSingle(cell: number, other: number, corners: Int32Array, size: number): void {
    const single = this.#single;
    single.earlier[0] = cell;
    single.later[0] = other;
    single.windings[0] = 1;
    this.#bounds[1] = size;
    this.#fetchEnds(single);
    measureSides(this.#xyz, corners, this.#bounds, 1, this.#sides);
  }

  #judgeAlone(cell: number, corners: Int32Array, size: number): void {
    this.#loadSingle(cell, cell, corners, size);
    this.#single.later[0] = -1;
    this.#judge(this.#single, corners, this.#bounds);
  }

  #judgePeriodic(): void {
    const [waiting, table, side] = [this.#waiting, new FaceTable(), this.#sides];
    const faces = waiting.map(({ corners }) => table.add(corners, corners.length));
    const entryOf = new Map(faces.map((face, entry) => [face, entry]));
    const isPaired = new Uint8Array(waiting.length);
    for (const { nodes, masters, transform } of this.#links) {
      const masterOf = new Map(Array.from(nodes, (node, i) => [node, masters[i]]));
      waiting.forEach(({ cell, corners }, entry) => {
        if (isPaired[entry] || !corners.every((node) => masterOf.has(node))) return;
        const image = corners.map((node) => masterOf.get(node) ?? node);
        const partner = entryOf.get(table.find(image, image.length));
        if (partner === undefined || partner === entry) return;
        isPaired[entry] = isPaired[partner] = 1;
        const other = waiting[partner].cell;
        this.#loadSingle(cell, other, image, image.length);
        const centre = this.#ends.subarray(ACROSS, ACROSS + 3);
        const offset = centre.map((value, axis) => value - side[axis]);
        measureSides(this.#xyz, corners, this.#bounds, 1, side);
        for (let axis = 0; axis < 3; axis++) {
          const row = transform?.slice(4 * axis, 4 * axis + 3);
          const turned = row?.reduce((sum, factor, k) => sum + factor * offset[k], 0);
          centre[axis] = side[axis] + (turned ?? offset[axis]);
        }
        this.#judge(this.#single, corners, this.#bounds);
      });
    }
    waiting.forEach(({ cell, corners }, entry) => {
      if (!isPaired[entry]) this.#judgeAlone(cell, corners, corners.length);
    });
  }

  /** Judges the sides at hand. An outer one has -1 for its later cell. */
  #judge(shared: SharedSides, corners: Int32Array, offsets: Int32Array): void {
    const xyz = this.#xyz, measures = this.#sides, ends = this.#ends, sums = this.#sums;
    const { count, sides, earlier, later } = shared;
    const leastCosine = this.#leastCosine, mostSkew = this.#mostSkew;
    for (let i = 0, own = 0; i < count; i++, own += ENDS) {
      const side = sides[i], at = 6 * side, other = later[i];
      const x = measures[at], y = measures[at + 1], z = measures[at + 2];
      // An inverted cell is a fault of its own, and is judged as if it were flipped.
      const sign = ends[own + SIGN];
      const sx = sign * measures[at + 3],
        sy = sign * measures[at + 4],
        sz = sign * measures[at + 5];
      const squaredArea = sx * sx + sy * sy + sz * sz;
      if (!(squaredArea > 0 && squaredArea < Infinity)) continue;
      const cx = ends[own], cy = ends[own + 1], cz = ends[own + 2];
      const px = x - cx, py = y - cy, pz = z - cz;
      // Both `height` and `along` have the area for a factor.
      const height = sx * px + sy * py + sz * pz;
      let dx = ends[own + ACROSS] - cx,
        dy = ends[own + ACROSS + 1] - cy,
        dz = ends[own + ACROSS + 2] - cz;
      let along = sx * dx + sy * dy + sz * dz;
      if (other < 0) {
        dx = height / squaredArea * sx;
        dy = height / squaredArea * sy;
        dz = height / squaredArea * sz;
        along = height;
      }
      const squaredLength = dx * dx + dy * dy + dz * dz;
      if (height < 0 || along < height) this.turned.push(height < 0 ? earlier[i] : other);
      if (other >= 0 && squaredLength > 0) {
        const cosine = along / Math.sqrt(squaredArea * squaredLength);
        if (cosine < sums[LEAST_COSINE]) sums[LEAST_COSINE] = cosine;
        sums[COSINES] += cosine;
        sums[INNER]++;
        if (cosine < leastCosine) this.nonOrthogonal.add(earlier[i], other);
      }
      // From where the line between the centres crosses the face, to the face's own centre.
      const part = height / along;
      const ex = px - part * dx, ey = py - part * dy, ez = pz - part * dz;
      const miss = ex * ex + ey * ey + ez * ez;
      if (!(miss < Infinity)) continue;
      let reach = (other >= 0 ? 0.2 : 0.4) * Math.sqrt(squaredLength * miss);
      const end = miss > NO_MISS * NO_MISS * squaredLength ? offsets[side + 1] : 0;
      for (let k = offsets[side]; k < end; k++) {
        const p = Math.imul(3, corners[k]);
        const out = Math.abs(
          ex * (xyz[p] - x) + ey * (xyz[p + 1 | 0] - y) + ez * (xyz[p + 2 | 0] - z),
        );
        // The larger of the two, with no branch to mispredict.
        reach = (reach + out + Math.abs(reach - out)) / 2;
      }
      const skewness = reach > 0 ? miss / reach : 0;
      if (skewness > sums[MOST_SKEW]) sums[MOST_SKEW] = skewness;
      sums[SKEWS] += skewness;
      sums[ALL]++;
      if (skewness > mostSkew) this.skewed.add(earlier[i], other);
    }
  }
}
