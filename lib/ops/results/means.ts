/** A field's mean over each cell, and the mean of the cells around each node. */

import { nodeCount } from "../../mesh/blocks.ts";
import type { Domain } from "./domain.ts";
import { haveSameRow, type MeshPlace } from "./field_values.ts";
import { Gradients } from "./gradients.ts";

/** Each cell keeps the integral that its nodes give it. */
export class CellMeans {
  /** For each node of each cell. */
  readonly #weights: Float64Array;

  constructor(readonly domain: Domain) {
    this.#weights = new Float64Array(domain.cellNodeCount);
    for (let cell = 0; cell < domain.topology.cellCount; cell++) {
      const element = domain.load(cell);
      element.weighMean();
      for (let k = 0; k < element.size; k++) {
        this.#weights[domain.firstRow + k] = element.weights[k];
      }
    }
  }

  read(from: MeshPlace, rows: Float64Array, components: number, out: Float64Array): void {
    const { domain } = this, weights = this.#weights, isOnNodes = from === "node";
    for (let cell = 0; cell < domain.topology.cellCount; cell++) {
      const { nodes, start, size } = domain.select(cell), first = domain.firstRow;
      for (let c = 0; c < components; c++) {
        const base = rows[(isOnNodes ? nodes[start] : first) * components + c];
        let sum = 0;
        for (let k = 1; k < size; k++) {
          const value = rows[(isOnNodes ? nodes[start + k] : first + k) * components + c];
          sum += weights[first + k] * (value - base);
        }
        out[cell * components + c] = base + sum;
      }
    }
  }
}

/**
 * For each node: the rank of the cells that count, their weight, and a value to measure from; the
 * sums of values, of gradients and of offsets; and the least and greatest value that any cell gives.
 */
const RANK = 0, WEIGHT = 1, BASE = 2, VALUE = 3, SLOPE = 4, OFFSET = 7, LEAST = 10, GREATEST = 11;
const LAST_CELL = 12, WIDTH = 13;

/**
 * Cells count by their nearness. Their mean belongs to their weighted centre, and their gradient
 * takes it from there to the node.
 */
export class NodeMeans {
  readonly #sums: Float64Array;
  #gradients: Gradients | undefined;

  constructor(readonly domain: Domain) {
    this.#sums = new Float64Array(WIDTH * nodeCount(domain.mesh));
  }

  read(rows: Float64Array, components: number, isLinear: boolean, out: Float64Array): void {
    const { domain } = this, sums = this.#sums, { cellCount, twins } = domain.topology;
    const gradients = isLinear
      ? this.#gradients ??= new Gradients(domain, [
        domain.topology.counted({ start: 0, end: cellCount }),
      ])
      : undefined;
    const ranks = ranksOf(domain, rows, components);
    for (let c = 0; c < components; c++) {
      gradients?.update(rows, components, c);
      sums.fill(0);
      for (let cell = 0; cell < cellCount; cell++) {
        if (ranks[cell] > 0) this.#add(cell, ranks[cell], rows[cell * components + c], gradients);
      }
      for (let node = 0; node * WIDTH < sums.length; node++) {
        out[node * components + c] = this.#mean(WIDTH * (twins ? twins[node] : node));
      }
    }
  }

  #add(cell: number, rank: number, value: number, gradients: Gradients | undefined): void {
    const { domain } = this, sums = this.#sums, { xyz, centres, topology: { twins } } = domain;
    domain.findCentre(cell);
    const { nodes, start, size } = domain.select(cell);
    // Faces that meet at an angle have no gradient in common, so each goes to the node by its own.
    const fillsSpace = domain.dimension === domain.mesh.dimension;
    for (let k = start; k < start + size; k++) {
      const node = twins ? twins[nodes[k]] : nodes[k], at = WIDTH * node;
      // A polyhedron lists a node once for each of its faces.
      if (sums[at + LAST_CELL] === cell + 1) continue;
      sums[at + LAST_CELL] = cell + 1;
      if (rank < sums[at + RANK]) continue;
      if (rank > sums[at + RANK]) {
        for (let i = 1; sums[at + RANK] > 0 && i < LAST_CELL; i++) sums[at + i] = 0;
        sums[at + RANK] = rank;
        sums[at + BASE] = sums[at + LEAST] = sums[at + GREATEST] = value;
      }
      const x = xyz[3 * node] - centres[3 * cell], y = xyz[3 * node + 1] - centres[3 * cell + 1];
      const z = xyz[3 * node + 2] - centres[3 * cell + 2];
      const weight = 1 / (Math.sqrt(x * x + y * y + z * z) + 1e-100);
      const here = gradients ? value + gradients.rise(cell, xyz, 3 * node) : value;
      sums[at + WEIGHT] += weight;
      sums[at + VALUE] += weight * ((fillsSpace ? value : here) - sums[at + BASE]);
      sums[at + OFFSET] += weight * x, sums[at + OFFSET + 1] += weight * y;
      sums[at + OFFSET + 2] += weight * z;
      for (let axis = 0; fillsSpace && gradients && axis < 3; axis++) {
        sums[at + SLOPE + axis] += weight * gradients.slopes[3 * gradients.rows[cell] + axis];
      }
      sums[at + LEAST] = Math.min(sums[at + LEAST], value, here);
      sums[at + GREATEST] = Math.max(sums[at + GREATEST], value, here);
    }
  }

  #mean(at: number): number {
    const sums = this.#sums, weight = sums[at + WEIGHT];
    let rise = sums[at + VALUE];
    for (let axis = 0; axis < 3; axis++) {
      rise += sums[at + SLOPE + axis] * (sums[at + OFFSET + axis] / weight);
    }
    return Math.min(
      sums[at + GREATEST],
      Math.max(sums[at + LEAST], sums[at + BASE] + rise / weight),
    );
  }
}

/**
 * A node takes from its cells of the highest rank. A boundary's own value comes before its cell's,
 * and that before the values of lower cells; 0 is for a cell that has none.
 */
function ranksOf(domain: Domain, rows: Float64Array, components: number): Uint8Array {
  const { ownerOf, skipped, top } = domain.topology;
  return skipped.map((isSkipped, cell) => {
    if (isSkipped || Number.isNaN(rows[cell * components])) return 0;
    const owner = ownerOf[cell];
    if (owner >= 0 && !haveSameRow(rows, components, cell, owner)) return top + 2;
    domain.select(cell);
    return domain.dimension + 1;
  });
}

/** The plain mean of the values that a node's highest cells have at it. */
export function meanOfCellNodes(
  domain: Domain,
  rows: Float64Array,
  components: number,
  out: Float64Array,
): void {
  const { twins, skipped, cellCount } = domain.topology, count = out.length / components;
  const [counts, ranks] = [new Int32Array(count), new Uint8Array(count)];
  out.fill(NaN);
  for (let cell = 0; cell < cellCount; cell++) {
    const { nodes, start, size } = domain.select(cell), rank = domain.dimension + 1;
    for (let k = 0; !skipped[cell] && k < size; k++) {
      const node = twins ? twins[nodes[start + k]] : nodes[start + k];
      const from = (domain.firstRow + k) * components;
      if (rank < ranks[node] || Number.isNaN(rows[from])) continue;
      const seen = counts[node] = rank > ranks[node] ? 1 : counts[node] + 1;
      ranks[node] = rank;
      for (let c = 0, to = node * components; c < components; c++, to++) {
        out[to] = seen === 1 ? rows[from + c] : out[to] + (rows[from + c] - out[to]) / seen;
      }
    }
  }
  twins?.forEach((twin, node) =>
    out.copyWithin(node * components, twin * components, (twin + 1) * components)
  );
}
