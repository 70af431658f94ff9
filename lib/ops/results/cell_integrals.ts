/** The integrals over some cells: their weights are worked out once, and serve every step. */

import { invertedTest } from "../../mesh/geometry/orientation.ts";
import { cross, norm } from "../../mesh/geometry/vectors.ts";
import { positionOf } from "../../mesh/members.ts";
import type { Domain } from "./domain.ts";
import type { MeshPlace } from "./field_values.ts";

export class CellIntegrals {
  /** The faces that bound no cell, whose own winding gave their normal. */
  unattached = 0;
  readonly #measures: Float64Array;
  /** Cell `i` has the terms from `#ends[i]` to `#ends[i + 1]`: one, or one for each node. */
  readonly #ends: Int32Array;
  /** For each term a share of the measure, or three numbers for one of the outward area vector. */
  readonly #weights: Float64Array;
  readonly #width: number;
  #isInverted: ((cell: number) => boolean) | undefined;
  #isBaffle: Uint8Array | undefined;

  constructor(
    readonly domain: Domain,
    readonly cells: Int32Array,
    readonly place: MeshPlace,
    isDirected: boolean,
  ) {
    const ends = this.#ends = new Int32Array(cells.length + 1);
    cells.forEach((cell, i) => {
      ends[i + 1] = ends[i] + (place === "cell" ? 1 : domain.select(cell).size);
    });
    const width = this.#width = isDirected ? 3 : 1;
    const all = this.#weights = new Float64Array(width * ends[cells.length]);
    this.#measures = new Float64Array(cells.length);
    for (let i = 0; i < cells.length; i++) {
      const outward = isDirected ? this.#outward(cells[i]) : undefined;
      const element = domain.load(cells[i]);
      this.#measures[i] = element.integrate();
      for (let k = 0; k < element.size; k++) {
        const term = place === "cell" ? i : ends[i] + k;
        if (!outward) all[term] += element.weights[k];
        else {
          outward([...element.vectors.subarray(3 * k, 3 * k + 3)])
            .forEach((value, axis) => all[3 * term + axis] += value);
        }
      }
    }
  }

  /**
   * The measure of the cells that have values, the number of those that have none, and for each
   * component its integral, or its three integrals times the normal.
   */
  total(
    rows: Float64Array,
    components: number,
  ): { measure: number; missing: number; sums: Float64Array } {
    const ends = this.#ends, weights = this.#weights, width = this.#width;
    const [sums, own] = [0, 0].map(() => new Float64Array(components * width));
    const totals = new CompensatedSums(sums.length + 1);
    let missing = 0;
    for (let i = 0; i < this.cells.length; i++) {
      let isDefined = true;
      for (let c = 0; c < components; c++) {
        for (let axis = 0; axis < width; axis++) own[c * width + axis] = 0;
        for (let term = ends[i]; term < ends[i + 1]; term++) {
          const value = this.#valueAt(this.cells[i], term - ends[i], rows, components, c);
          if (Number.isNaN(value)) isDefined = false;
          for (let axis = 0; axis < width; axis++) {
            own[c * width + axis] += value * weights[term * width + axis];
          }
        }
      }
      if (isDefined) totals.add(sums.length, this.#measures[i]);
      else missing++;
      for (let k = 0; isDefined && k < own.length; k++) totals.add(k, own[k]);
    }
    return { measure: totals.get(sums.length), missing, sums: sums.map((_, k) => totals.get(k)) };
  }

  /** At the cell, or at its node `k`. A face with no value takes its cell's, or the mean of two. */
  #valueAt(cell: number, k: number, rows: Float64Array, components: number, c: number): number {
    const { domain, place } = this;
    if (place === "cell" && !Number.isNaN(rows[cell * components + c])) {
      return rows[cell * components + c];
    }
    const { nodes, start } = domain.select(cell);
    if (place === "node") return rows[nodes[start + k] * components + c];
    const value = place === "cell" ? NaN : rows[(domain.firstRow + k) * components + c];
    if (!Number.isNaN(value) || domain.dimension !== domain.topology.top - 1) return value;
    const [first, second] = this.#cellsBeside(cell).map((other) => {
      const row = place === "cell" ? other : this.#rowOfNode(other, nodes[start + k]);
      return row < 0 ? NaN : rows[row * components + c];
    });
    return Number.isNaN(first) ? second : Number.isNaN(second) ? first : (first + second) / 2;
  }

  /** Each face of a baffle has only the cell on its own side. */
  #cellsBeside(face: number): [number, number] {
    const { owners: { faces, owner, neighbour, first }, skipped } = this.domain.topology;
    if (!this.#isBaffle) {
      const isBaffle = this.#isBaffle = new Uint8Array(faces.length);
      first.forEach((other, i) => owner[other] !== owner[i] && (isBaffle[other] = 1));
    }
    const entry = positionOf(faces, face);
    const isOneSided = this.#isBaffle[first[entry]] || skipped[neighbour[entry]];
    return [owner[entry], isOneSided ? -1 : neighbour[entry]];
  }

  #rowOfNode(cell: number, node: number): number {
    if (cell < 0) return -1;
    const { twins } = this.domain.topology, { nodes, start, size } = this.domain.select(cell);
    const k = nodes.subarray(start, start + size)
      .findIndex((other) => twins ? twins[other] === twins[node] : other === node);
    return k < 0 ? -1 : this.domain.firstRow + k;
  }

  /** From a share of a face's area vector, or of an edge's run, to one of the outward normal. */
  #outward(face: number): (share: number[]) => number[] {
    const { domain } = this, { topology, mesh, xyz } = domain;
    domain.select(face);
    const { dimension } = domain;
    if (dimension === topology.top && dimension === 2) {
      this.unattached++;
      return (share) => share;
    }
    const { faces, owner: owners, outward, neighbour } = topology.owners;
    const entry = positionOf(faces, face), owner = entry < 0 ? -1 : owners[entry];
    if (owner < 0) {
      this.unattached += +(entry >= 0);
      return (share) => dimension === 2 ? share : cross(share, [0, 0, 1]);
    }
    // Between two cells, the face points out of its owner, which may be a ghost.
    let sign = outward[entry] ? 1 : -1;
    if (topology.skipped[owner] && neighbour[entry] >= 0) sign = -sign;
    if (dimension === 2) {
      this.#isInverted ??= invertedTest({ ...mesh, nodes: { xyz } });
      if (this.#isInverted(owner)) sign = -sign;
      return (share) => share.map((value) => sign * value);
    }
    const element = domain.load(owner), normal = [0, 0, 0];
    element.integrate();
    for (let at = 0; at < 3 * element.size; at++) normal[at % 3] += element.vectors[at];
    const scale = sign / norm(normal);
    return (share) => cross(share, normal).map((value) => scale * value);
  }
}

/** Neumaier's summation, so that a million cells add up to all the digits that one has. */
class CompensatedSums {
  readonly #sums: Float64Array;

  constructor(count: number) {
    this.#sums = new Float64Array(2 * count);
  }

  add(index: number, value: number): void {
    const sums = this.#sums, old = sums[2 * index], sum = sums[2 * index] = old + value;
    sums[2 * index + 1] += Math.abs(old) >= Math.abs(value) ? old - sum + value : value - sum + old;
  }

  get(index: number): number {
    return this.#sums[2 * index] + (this.#sums[2 * index + 1] || 0);
  }
}
