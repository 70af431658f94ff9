/** Chooses a point among the blends of some nodes, by linear programming. */

const TINY = 1e-12;

/**
 * The weights of the columns, none negative and 1 in all, that make the least of the rows' weighted
 * sums greatest; undefined if that is not above 0. Each row is scaled by its own largest entry.
 */
export function bestBlend(rows: readonly (readonly number[])[]): number[] | undefined {
  // This is a matrix game. With entries moved above 0, it is the dual of a problem in standard
  // form.
  const shifted = rows.map((row) => {
    const scale = row.reduce((most, value) => Math.max(most, Math.abs(value)), 0) || 1;
    return row.map((value) => 2 + value / scale);
  });
  const columns = rows[0].length;
  const tableau = Array.from(
    { length: columns },
    (_, column) =>
      Float64Array.from([...shifted.map((row) => row[column]), ...unitRow(columns, column), 1]),
  );
  const costs = new Float64Array(rows.length + columns + 1).fill(-1, 0, rows.length);
  if (!solve(tableau, costs)) return undefined;
  const total = costs[costs.length - 1];
  if (!(1 / total - 2 > TINY)) return undefined;
  return Array.from(costs.subarray(rows.length, -1), (price) => Math.max(0, price) / total);
}

function unitRow(length: number, one: number): number[] {
  return Array.from({ length }, (_, i) => +(i === one));
}

/** The simplex method, in place. The last column has the bounds. Says whether it ended. */
function solve(tableau: readonly Float64Array[], costs: Float64Array): boolean {
  const last = costs.length - 1;
  for (let step = 0; step < 20 * last; step++) {
    let entering = 0;
    for (let k = 1; k < last; k++) if (costs[k] < costs[entering]) entering = k;
    if (costs[entering] > -TINY) return true;
    const ratio = (row: Float64Array) =>
      row[entering] > 1e-9 ? row[last] / row[entering] : Infinity;
    const pivot = tableau.reduce((best, row) => ratio(row) < ratio(best) ? row : best);
    const scale = pivot[entering];
    for (let k = 0; k <= last; k++) pivot[k] /= scale;
    for (const row of [...tableau, costs]) {
      const factor = row === pivot ? 0 : row[entering];
      for (let k = 0; factor !== 0 && k <= last; k++) row[k] -= factor * pivot[k];
    }
  }
  return false;
}
