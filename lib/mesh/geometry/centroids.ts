import { cellCount, placedBlocks } from "../blocks.ts";
import type { Mesh } from "../model.ts";
import { SideWalker } from "../topology/sides.ts";

/**
 * Three numbers for each cell, boundary faces included: the mean of its distinct corners.
 *
 * @example
 * ```ts
 * import { centroids, read } from "../../../mod.ts";
 *
 * const [x, y, z] = centroids(await read("docs/examples/duct.neu")); // of the first cell
 * ```
 */
export function centroids(mesh: Mesh): Float64Array {
  const { xyz } = mesh.nodes;
  const centres = new Float64Array(3 * cellCount(mesh));
  const lastCell = new Int32Array(xyz.length / 3).fill(-1);
  for (const { block, start, end } of placedBlocks(mesh)) {
    const walker = new SideWalker(block);
    for (let cell = start; cell < end; cell++) {
      let distinct = 0;
      for (let k = 0, size = walker.loadCell(cell - start); k < size; k++) {
        const node = walker.corners[k];
        if (lastCell[node] === cell) continue;
        lastCell[node] = cell;
        distinct++;
        for (let axis = 0; axis < 3; axis++) centres[3 * cell + axis] += xyz[3 * node + axis];
      }
      for (let axis = 0; axis < 3; axis++) centres[3 * cell + axis] /= distinct;
    }
  }
  return centres;
}
