/** Judges each face as a finite-volume solver sees it, by the definitions of checkMesh. */

import { nodeCount } from "../../mesh/blocks.ts";
import { listMembers, toMembers } from "../../mesh/members.ts";
import type { Link, Mesh } from "../../mesh/model.ts";
import { FaceTable } from "../../mesh/topology/face_table.ts";
import { sideFinder, type SideListener } from "../../mesh/topology/side_matches.ts";
import { IntList } from "../../mesh/util/int_list.ts";
import { cellCentres, measureSide } from "./face_geometry.ts";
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

/** Positions in `#sums`, which keeps its numbers off the heap. */
const LEAST_COSINE = 0, COSINES = 1, INNER = 2, MOST_SKEW = 3, SKEWS = 4, ALL = 5;

export class FaceJudge implements SideListener {
  /** A cell for each face that has that cell's centre on its outer side. */
  readonly turned: IntList = new IntList();
  readonly nonOrthogonal: FaceList = new FaceList();
  readonly skewed: FaceList = new FaceList();
  readonly #xyz: Float64Array;
  readonly #links: readonly Link[];
  readonly #centres: Float64Array;
  readonly #visitSide: ReturnType<typeof sideFinder>;
  readonly #leastCosine: number;
  readonly #mostSkew: number;
  readonly #sums = Float64Array.of(1, 0, 0, 0, 0, 0);
  readonly #side = new Float64Array(6);
  /** The centre of the cell across the face. */
  readonly #across = new Float64Array(3);
  #cell = 0;
  #other = -1;
  /** Outer faces all of whose nodes are periodic wait for their partners. */
  readonly #isLinked: Uint8Array | undefined;
  readonly #waiting: { cell: number; corners: Int32Array }[] = [];

  constructor(mesh: Mesh, dimension: number, limits: QualityLimits) {
    this.#xyz = mesh.nodes.xyz;
    this.#links = mesh.links;
    this.#centres = cellCentres(mesh, dimension);
    this.#visitSide = sideFinder(mesh);
    const angle = limits.nonOrthogonality ?? Infinity;
    this.#leastCosine = angle < 180 ? Math.cos(angle * DEGREE) - 1e-14 : -Infinity;
    this.#mostSkew = limits.skewness ?? Infinity;
    if (mesh.links.length === 0) return;
    const isLinked = this.#isLinked = new Uint8Array(nodeCount(mesh));
    for (const { nodes, masters } of mesh.links) {
      nodes.forEach((node, i) => isLinked[node] = isLinked[masters[i]] = 1);
    }
  }

  shared(cell: number, other: number, hash: number): void {
    this.#cell = cell;
    this.#other = other;
    for (let axis = 0; axis < 3; axis++) this.#across[axis] = this.#centres[4 * other + axis];
    this.#visitSide(cell, hash, this.#judge);
  }

  outer(cell: number, hash: number): void {
    this.#cell = cell;
    this.#other = -1;
    this.#visitSide(cell, hash, this.#isLinked ? this.#judgeOrKeep : this.#judge);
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

  readonly #judgeOrKeep = (all: Int32Array, size: number): void => {
    const corners = all.subarray(0, size);
    if (!corners.every((node) => this.#isLinked?.[node])) return this.#judge(all, size);
    this.#waiting.push({ cell: this.#cell, corners: corners.slice() });
  };

  #judgePeriodic(): void {
    const [waiting, table, side] = [this.#waiting, new FaceTable(), this.#side];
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
        [this.#cell, this.#other] = [cell, waiting[partner].cell];
        const centre = this.#centres.subarray(4 * this.#other, 4 * this.#other + 3);
        measureSide(this.#xyz, image, image.length, side);
        const offset = centre.map((value, axis) => value - side[axis]);
        measureSide(this.#xyz, corners, corners.length, side);
        for (let axis = 0; axis < 3; axis++) {
          const row = transform?.slice(4 * axis, 4 * axis + 3);
          const turned = row?.reduce((sum, factor, k) => sum + factor * offset[k], 0);
          this.#across[axis] = side[axis] + (turned ?? offset[axis]);
        }
        this.#judge(corners, corners.length);
      });
    }
    this.#other = -1;
    waiting.forEach(({ cell, corners }, entry) => {
      this.#cell = cell;
      if (!isPaired[entry]) this.#judge(corners, corners.length);
    });
  }

  readonly #judge = (corners: Int32Array, size: number): void => {
    const xyz = this.#xyz, side = this.#side, centres = this.#centres, sums = this.#sums;
    const cell = this.#cell, other = this.#other, own = 4 * cell;
    measureSide(xyz, corners, size, side);
    // An inverted cell is a fault of its own, and is judged as if it were flipped.
    const scale = centres[own + 3] /
      Math.sqrt(side[3] * side[3] + side[4] * side[4] + side[5] * side[5]);
    if (!(Math.abs(scale) > 0 && Math.abs(scale) < Infinity)) return;
    const nx = scale * side[3], ny = scale * side[4], nz = scale * side[5];
    const px = side[0] - centres[own],
      py = side[1] - centres[own + 1],
      pz = side[2] - centres[own + 2];
    const height = nx * px + ny * py + nz * pz;
    let dx = height * nx, dy = height * ny, dz = height * nz;
    let along = height;
    if (other >= 0) {
      dx = this.#across[0] - centres[own];
      dy = this.#across[1] - centres[own + 1];
      dz = this.#across[2] - centres[own + 2];
      along = nx * dx + ny * dy + nz * dz;
    }
    const length = Math.sqrt(dx * dx + dy * dy + dz * dz);
    if (height < 0 || along < height) this.turned.push(height < 0 ? cell : other);
    if (other >= 0 && length > 0) {
      const cosine = along / length;
      if (cosine < sums[LEAST_COSINE]) sums[LEAST_COSINE] = cosine;
      sums[COSINES] += cosine;
      sums[INNER]++;
      if (cosine < this.#leastCosine) this.nonOrthogonal.add(cell, other);
    }
    // From where the line between the centres crosses the face, to the face's own centre.
    const part = height / along;
    const ex = px - part * dx, ey = py - part * dy, ez = pz - part * dz;
    const miss = ex * ex + ey * ey + ez * ez;
    if (!(miss < Infinity)) return;
    let reach = (other >= 0 ? 0.2 : 0.4) * length * Math.sqrt(miss);
    for (let k = 0; k < size; k++) {
      const p = 3 * corners[k];
      const out = Math.abs(
        ex * (xyz[p] - side[0]) + ey * (xyz[p + 1] - side[1]) + ez * (xyz[p + 2] - side[2]),
      );
      if (out > reach) reach = out;
    }
    const skewness = reach > 0 ? miss / reach : 0;
    if (skewness > sums[MOST_SKEW]) sums[MOST_SKEW] = skewness;
    sums[SKEWS] += skewness;
    sums[ALL]++;
    if (skewness > this.#mostSkew) this.skewed.add(cell, other);
  };
}
