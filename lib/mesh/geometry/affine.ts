/** Affine maps of space, as the 4 by 4 matrices, row by row, that periodic links also have. */

export type Affine = readonly number[];

/** From the entries of its linear part, and a shift. */
export function affine(
  entry: (row: number, column: number) => number,
  shift: readonly number[] = [0, 0, 0],
): Affine {
  const rowOf = (row: number) => [entry(row, 0), entry(row, 1), entry(row, 2), shift[row]];
  return [...rowOf(0), ...rowOf(1), ...rowOf(2), 0, 0, 0, 1];
}

export function scaling(factors: readonly number[]): Affine {
  return affine((row, column) => row === column ? factors[row] : 0);
}

export function translation(shift: readonly number[]): Affine {
  return affine((row, column) => +(row === column), shift);
}

export function reflection(normal: readonly number[], offset: number): Affine {
  return affine(
    (row, column) => +(row === column) - 2 * normal[row] * normal[column],
    normal.map((value) => 2 * offset * value),
  );
}

/** By the right-hand rule about a unit axis. Quarter turns are exact. */
export function rotation(axis: readonly number[], degrees: number): Affine {
  const exact = (value: number) => degrees % 90 === 0 ? Math.round(value) : value;
  const [cos, sin] = [Math.cos, Math.sin].map((of) => exact(of(degrees * Math.PI / 180)));
  return affine((row, column) => {
    const along = axis[row] * axis[column];
    if (row === column) return along + cos * (1 - along);
    const sign = (row + 1) % 3 === column ? -1 : 1;
    return along * (1 - cos) + sign * sin * axis[3 - row - column];
  });
}

/** As `rotation`, about an axis through a point. */
export function rotationAbout(
  axis: readonly number[],
  degrees: number,
  origin: readonly number[],
): Affine {
  const about = rotation(axis, degrees), moved = turned(about, origin);
  return affine((row, column) => about[4 * row + column], origin.map((x, k) => x - moved[k]));
}

/** A direction under a map, whose shift does not apply to it. */
export function turned(map: Affine, [x, y, z]: readonly number[]): number[] {
  return [0, 4, 8].map((row) => map[row] * x + map[row + 1] * y + map[row + 2] * z);
}

/** The map that applies the first, then the second, and so on. */
export function composed(maps: readonly Affine[]): Affine {
  return maps.reduce((before, after) =>
    before.map((_, at) => {
      const [row, column] = [at & ~3, at & 3];
      return [0, 1, 2, 3].reduce((sum, k) => sum + after[row + k] * before[4 * k + column], 0);
    }), scaling([1, 1, 1]));
}

function cofactor(map: Affine, row: number, column: number): number {
  const at = (i: number, j: number) => map[4 * ((row + i) % 3) + (column + j) % 3];
  return at(1, 1) * at(2, 2) - at(1, 2) * at(2, 1);
}

export function determinant(map: Affine): number {
  return [0, 1, 2].reduce((sum, column) => sum + map[column] * cofactor(map, 0, column), 0);
}

/** The determinant of what the map does within the plane z = 0. */
export function planeDeterminant(map: Affine): number {
  return cofactor(map, 2, 2);
}

export function inverse(map: Affine): Affine {
  const scale = determinant(map);
  return composed([
    translation([-map[3], -map[7], -map[11]]),
    affine((row, column) => cofactor(map, column, row) / scale),
  ]);
}

export function movePoints(xyz: Float64Array, map: Affine): Float64Array {
  const moved = new Float64Array(xyz.length);
  const [xx, xy, xz, dx, yx, yy, yz, dy, zx, zy, zz, dz] = map;
  for (let at = 0; at < xyz.length; at += 3) {
    const x = xyz[at], y = xyz[at + 1], z = xyz[at + 2];
    moved[at] = xx * x + xy * y + xz * z + dx;
    moved[at + 1] = yx * x + yy * y + yz * z + dy;
    moved[at + 2] = zx * x + zy * y + zz * z + dz;
  }
  return moved;
}
