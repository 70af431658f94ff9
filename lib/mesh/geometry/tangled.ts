/** Finds the curved cells that fold over although their corners are sound. */

import { isFixed, placedBlocks, topDimension } from "../blocks.ts";
import { cellInfo } from "../cell_types.ts";
import { areaVector, distance } from "./measure.ts";
import type { FixedBlock, Mesh } from "../model.ts";
import { cornerWeights, referenceNodes } from "../reference_cell.ts";
import { IntList } from "../util/int_list.ts";
import { derivativesOf } from "./derivatives.ts";

/** Of the shortest edge. Most curved cells lie inside a body, and are this straight. */
const STRAIGHT = 1e-4;

/** Of the largest Jacobian. A quarter-point cell has 0 at its crack tip, and is sound. */
const FOLDED = -1e-4;

export function findTangled(mesh: Mesh, skipped: Uint8Array): Int32Array {
  const found = new IntList();
  const top = topDimension(mesh);
  for (const { block, start } of top > 1 ? placedBlocks(mesh, top) : []) {
    if (!isFixed(block) || cellInfo(block.type).order === 1) continue;
    const [isStraight, isFolded] = [
      straightTest(mesh.nodes.xyz, block),
      foldTest(mesh.nodes.xyz, block),
    ];
    for (let i = 0; i < block.count; i++) {
      if (!skipped[start + i] && !isStraight(i) && isFolded(i)) found.push(start + i);
    }
  }
  return found.toArray();
}

function straightTest(xyz: Float64Array, { type, nodes }: FixedBlock): (index: number) => boolean {
  const { shape, nodeCount, edges, corners: { length: size } } = cellInfo(type);
  const weights = Float64Array.from(referenceNodes(type).flatMap((at) => cornerWeights(shape, at)));
  return (index) => {
    const at = index * nodeCount;
    let shortest = Infinity;
    for (const [a, b] of edges) {
      shortest = Math.min(shortest, distance(xyz, nodes[at + a], nodes[at + b]));
    }
    for (let node = size; node < nodeCount; node++) {
      for (let axis = 0; axis < 3; axis++) {
        let gap = xyz[3 * nodes[at + node] + axis];
        for (let k = 0; k < size; k++) {
          gap -= weights[node * size + k] * xyz[3 * nodes[at + k] + axis];
        }
        if (Math.abs(gap) > STRAIGHT * shortest) return false;
      }
    }
    return true;
  };
}

/** A face has the normal of its corners for its third direction. */
function foldTest(xyz: Float64Array, { type, nodes }: FixedBlock): (index: number) => boolean {
  const { dimension, nodeCount, corners } = cellInfo(type);
  const t = new Float64Array(9);
  const points = new Float64Array(3 * nodeCount);
  let derivatives: Float64Array | undefined;
  return (index) => {
    derivatives ??= derivativesOf(type);
    const at = index * nodeCount;
    for (let i = 0; i < points.length; i++) {
      points[i] = xyz[3 * nodes[at + (i / 3 | 0)] + i % 3] - xyz[3 * nodes[at] + i % 3];
    }
    if (dimension === 2) areaVector(xyz, nodes, at, corners.length, t.subarray(6));
    let least = Infinity, most = 0;
    for (let row = 0; row < derivatives.length;) {
      for (let d = 0; d < 3 * dimension; d += 3) {
        let x = 0, y = 0, z = 0;
        for (let p = 0; p < points.length; p += 3, row++) {
          x += derivatives[row] * points[p];
          y += derivatives[row] * points[p + 1];
          z += derivatives[row] * points[p + 2];
        }
        t[d] = x;
        t[d + 1] = y;
        t[d + 2] = z;
      }
      const jacobian = (t[1] * t[5] - t[2] * t[4]) * t[6] + (t[2] * t[3] - t[0] * t[5]) * t[7] +
        (t[0] * t[4] - t[1] * t[3]) * t[8];
      least = Math.min(least, jacobian);
      most = Math.max(most, jacobian);
    }
    return least < FOLDED * most;
  };
}
