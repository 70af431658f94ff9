/**
 * The shape functions of each cell type, in the coordinates u, v and w of its unit cell. A pyramid
 * has those of a cube whose top is drawn together, in which its functions are polynomials.
 */

import { cellInfo } from "../cell_types.ts";
import type { FixedCellType, Shape } from "../model.ts";
import { referenceNodes } from "../reference_cell.ts";
import { type Deriver, lagrangeFunctions } from "./lagrange.ts";

/** Puts a number for each node into `out`. */
type Weigher = (u: number, v: number, w: number, out: Float64Array) => void;

export interface ShapeFunctions {
  readonly weigh: Weigher;
  /** Gives the derivatives of the weights along one axis. */
  derive(axis: number, u: number, v: number, w: number, out: Float64Array): void;
}

const LINEAR: Readonly<Record<Shape, Weigher>> = {
  point: (_u, _v, _w, out) => void (out[0] = 1),
  line(u, _v, _w, out) {
    out[0] = 1 - u, out[1] = u;
  },
  triangle(u, v, _w, out) {
    out[0] = 1 - u - v, out[1] = u, out[2] = v;
  },
  quad: (u, v, _w, out) => square(u, v, 1, out, 0),
  tetra(u, v, w, out) {
    out[0] = 1 - u - v - w, out[1] = u, out[2] = v, out[3] = w;
  },
  pyramid(u, v, w, out) {
    square(u, v, 1 - w, out, 0);
    out[4] = w;
  },
  wedge(u, v, w, out) {
    out[0] = (1 - u - v) * (1 - w), out[1] = u * (1 - w), out[2] = v * (1 - w);
    out[3] = (1 - u - v) * w, out[4] = u * w, out[5] = v * w;
  },
  hexa(u, v, w, out) {
    square(u, v, 1 - w, out, 0);
    square(u, v, w, out, 4);
  },
};

function square(u: number, v: number, scale: number, out: Float64Array, at: number): void {
  const near = (1 - v) * scale, far = v * scale;
  out[at] = (1 - u) * near, out[at + 1] = u * near;
  out[at + 2] = u * far, out[at + 3] = (1 - u) * far;
}

/** These are linear along each axis, so the difference between its ends is the derivative. */
function linearFunctions(shape: Shape, size: number): ShapeFunctions {
  const weigh = LINEAR[shape];
  const low = new Float64Array(size);
  return {
    weigh,
    derive(axis, u, v, w, out) {
      weigh(axis === 0 ? 0 : u, axis === 1 ? 0 : v, axis === 2 ? 0 : w, low);
      weigh(axis === 0 ? 1 : u, axis === 1 ? 1 : v, axis === 2 ? 1 : w, out);
      for (let k = 0; k < size; k++) out[k] -= low[k];
    },
  };
}

/** The degrees of a polynomial in u, v and w. */
type Term = readonly [number, number, number];

/** The terms that a type may need, the simplest first. Its nodes choose among them. */
function candidateTerms(type: FixedCellType): Term[] {
  const { shape, dimension, order } = cellInfo(type);
  const most = order + +(type === "pyramid18" || type === "pyramid19");
  const degree = ([i, j, k]: Term): number =>
    shape === "pyramid"
      ? Math.max(i, j) + k
      : shape === "wedge"
      ? Math.max(i + j, k)
      : shape === "quad" || shape === "hexa"
      ? Math.max(i, j, k)
      : i + j + k;
  // The serendipity types have the terms that are of a higher degree along one axis only.
  const curvature = ([i, j, k]: Term): number =>
    (shape === "wedge" ? [i + j, k] : shape === "pyramid" ? [i, j] : [i, j, k]).reduce(
      (sum, n) => sum + (n > 1 ? n : 0),
      0,
    );
  const upTo = (axis: number) =>
    Array.from({ length: axis < dimension ? most + 1 : 1 }, (_, n) => n);
  return upTo(0).flatMap((i) => upTo(1).flatMap((j) => upTo(2).map((k): Term => [i, j, k])))
    .filter((term) => degree(term) <= most)
    .sort((a, b) => degree(a) - degree(b) || curvature(a) - curvature(b));
}

/** Evaluates terms as products of Chebyshev polynomials, which stay distinct at a high order. */
class Polynomials {
  readonly #tables = [0, 1, 2].map(() => new Float64Array(13));
  readonly #degrees: Int32Array;
  readonly #most: number;

  constructor(terms: readonly Term[], readonly isPyramid: boolean) {
    this.#degrees = Int32Array.from(terms.flat());
    this.#most = Math.max(...this.#degrees);
  }

  /** With an `axis` from 0, the derivatives along it. */
  evaluate(axis: number, u: number, v: number, w: number, out: Float64Array): void {
    const [us, vs, ws] = this.#tables, degrees = this.#degrees;
    this.#fill(us, u, axis === 0);
    this.#fill(vs, v, axis === 1);
    this.#fill(ws, w, axis === 2);
    for (let n = 0, at = 0; at < degrees.length; n++, at += 3) {
      const i = degrees[at], j = degrees[at + 1], k = degrees[at + 2];
      let height = ws[k];
      if (this.isPyramid) {
        const power = Math.max(i, j) + k;
        height = axis !== 2 ? (1 - w) ** power : power && -power * (1 - w) ** (power - 1);
      }
      out[n] = us[i] * vs[j] * height;
    }
  }

  #fill(table: Float64Array, at: number, isDerivative: boolean): void {
    const x = 2 * at - 1;
    table[0] = 1, table[1] = isDerivative ? 2 * x : x;
    for (let n = 2; n <= this.#most; n++) table[n] = 2 * x * table[n - 1] - table[n - 2];
    for (let n = this.#most; isDerivative && n >= 0; n--) table[n] = n && 2 * n * table[n - 1];
  }
}

/**
 * Gauss-Jordan elimination on the terms' values at the nodes. A term that adds nothing to those
 * before it is passed over. Row `n` of the result has the coefficients of node `n`'s function.
 */
function solveForNodes(rows: Float64Array[], size: number): { kept: number[]; matrix: number[][] } {
  const [kept, pivots]: number[][] = [[], []];
  const done: Float64Array[] = [];
  const subtract = (row: Float64Array, other: Float64Array, factor: number): void => {
    for (let k = 0; factor !== 0 && k < row.length; k++) row[k] -= factor * other[k];
  };
  for (let term = 0; term < rows.length && kept.length < size; term++) {
    const row = new Float64Array(2 * size);
    row.set(rows[term]);
    row[size + kept.length] = 1;
    done.forEach((other, i) => subtract(row, other, row[pivots[i]]));
    let pivot = 0;
    for (let k = 1; k < size; k++) if (Math.abs(row[k]) > Math.abs(row[pivot])) pivot = k;
    if (rows.length > size && Math.abs(row[pivot]) < 1e-9) continue;
    const scaled = row.map((value) => value / row[pivot]);
    for (const other of done) subtract(other, scaled, other[pivot]);
    done.push(scaled), pivots.push(pivot), kept.push(term);
  }
  const matrix: number[][] = [];
  done.forEach((row, i) => matrix[pivots[i]] = Array.from(row.subarray(size)));
  return { kept, matrix };
}

/** For the types that are no products: the polynomials that are 1 at one node and 0 at the rest. */
function solvedFunctions(type: FixedCellType): Deriver {
  const { shape, nodeCount: size } = cellInfo(type);
  const isPyramid = shape === "pyramid";
  const terms = candidateTerms(type);
  const all = new Polynomials(terms, isPyramid);
  const columns = referenceNodes(type).map(([x, y, z]) => {
    const [values, width] = [new Float64Array(terms.length), isPyramid && z < 1 ? 1 - z : 1];
    all.evaluate(-1, x / width, y / width, z, values);
    return values;
  });
  const rows = terms.map((_, term) => Float64Array.from(columns, (column) => column[term]));
  const { kept, matrix } = solveForNodes(rows, size);
  const polynomials = new Polynomials(kept.map((term) => terms[term]), isPyramid);
  const [coefficients, values] = [Float64Array.from(matrix.flat()), new Float64Array(size)];
  return (axis, u, v, w, out) => {
    polynomials.evaluate(axis, u, v, w, values);
    for (let node = 0, at = 0; node < size; node++) {
      let sum = 0;
      for (let term = 0; term < size; term++) sum += coefficients[at++] * values[term];
      out[node] = sum;
    }
  };
}

function curvedFunctions(type: FixedCellType): ShapeFunctions {
  const derive = lagrangeFunctions(type) ?? solvedFunctions(type);
  return { derive, weigh: (u, v, w, out) => derive(-1, u, v, w, out) };
}

/** Those of six nodes, and a bubble for the centre that vanishes on the edges. */
function triangleWithCentre(): ShapeFunctions {
  const six = shapeFunctions("triangle6");
  const addBubble = (bubble: number, out: Float64Array): void => {
    for (let k = 0; k < 6; k++) out[k] += bubble * (k < 3 ? 3 : -12);
    out[6] = 27 * bubble;
  };
  return {
    weigh(u, v, w, out) {
      six.weigh(u, v, w, out);
      addBubble(u * v * (1 - u - v), out);
    },
    derive(axis, u, v, w, out) {
      six.derive(axis, u, v, w, out);
      addBubble(axis === 0 ? v * (1 - 2 * u - v) : u * (1 - u - 2 * v), out);
    },
  };
}

const known = new Map<FixedCellType, ShapeFunctions>();

export function shapeFunctions(type: FixedCellType): ShapeFunctions {
  const { shape, order, nodeCount } = cellInfo(type);
  const functions = known.get(type) ??
    (order === 1
      ? linearFunctions(shape, nodeCount)
      : type === "triangle7"
      ? triangleWithCentre()
      : curvedFunctions(type));
  known.set(type, functions);
  return functions;
}
