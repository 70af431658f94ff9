/** Symmetric 3 by 3 matrices with no negative eigenvalue, as xx yy zz xy xz yz. */

const adjugate = new Float64Array(6);
const filled = new Float64Array(6);

function trace(m: Float64Array): number {
  return m[0] + m[1] + m[2];
}

/** Sets `adjugate`, and returns the determinant. */
function expand(m: Float64Array): number {
  const a = adjugate;
  a[0] = m[1] * m[2] - m[5] * m[5], a[1] = m[0] * m[2] - m[4] * m[4];
  a[2] = m[0] * m[1] - m[3] * m[3], a[3] = m[4] * m[5] - m[3] * m[2];
  a[4] = m[3] * m[5] - m[4] * m[1], a[5] = m[3] * m[4] - m[0] * m[5];
  return m[0] * a[0] + m[3] * a[3] + m[4] * a[4];
}

/** About how many eigenvalues are above a fraction of their sum. */
export function rankOf(m: Float64Array, fraction: number): number {
  const determinant = expand(m), first = trace(m), second = trace(adjugate);
  if (!(second > fraction * first * first)) return first > 0 ? 1 : 0;
  return determinant > fraction * second * first ? 3 : 2;
}

export function addIdentity(m: Float64Array, scale: number): void {
  m[0] += scale, m[1] += scale, m[2] += scale;
}

/** Gives a matrix of rank 2 its trace as an eigenvalue along the direction that it lacks. */
export function addNullDirection(m: Float64Array): void {
  expand(m);
  const scale = trace(m) / trace(adjugate);
  for (let k = 0; scale < Infinity && scale > 0 && k < 6; k++) m[k] += scale * adjugate[k];
}

/** Sets `out` to the inverse, if `rankOf` would count all three directions. */
export function invertIfFull(m: Float64Array, fraction: number, out: Float64Array): boolean {
  const determinant = expand(m), first = trace(m), second = trace(adjugate);
  const scale = 1 / determinant;
  for (let k = 0; k < 6; k++) out[k] = adjugate[k] * scale;
  return second > fraction * first * first && determinant > fraction * second * first;
}

/** The inverse within the directions that `rankOf` counts. */
export function pseudoInverse(m: Float64Array, fraction: number, out: Float64Array): void {
  const rank = rankOf(m, fraction), size = trace(m);
  for (let k = 0; k < 6; k++) filled[k] = m[k];
  if (rank === 2) addNullDirection(filled);
  const determinant = expand(filled);
  for (let k = 0; k < 6; k++) {
    if (rank < 2) out[k] = rank === 0 ? 0 : m[k] / (size * size);
    else out[k] = adjugate[k] / determinant - (filled[k] - m[k]) / (size * size);
  }
}

/** Replaces a matrix with the inverse of its Cholesky factor, which is a lower triangle. */
export function inverseRoot(m: Float64Array): void {
  const a = 1 / Math.sqrt(m[0]), yx = m[3] * a, zx = m[4] * a;
  const b = 1 / Math.sqrt(m[1] - yx * yx), zy = (m[5] - zx * yx) * b;
  const c = 1 / Math.sqrt(m[2] - zx * zx - zy * zy);
  m[0] = a, m[1] = b, m[2] = c;
  m[3] = -yx * a * b, m[4] = (yx * zy * b - zx) * a * c, m[5] = -zy * b * c;
}
