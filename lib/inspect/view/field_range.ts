/** The range of a field over the whole mesh, of which a scene carries only some values. */

import { cellNodes, nodeCount, placedBlocks } from "../../mesh/blocks.ts";
import type { Mesh } from "../../mesh/model.ts";

/** 1 for each node that only skipped cells use. */
export function skippedNodes(mesh: Mesh, skipped: Uint8Array): Uint8Array | undefined {
  if (!skipped.includes(1)) return undefined;
  const nodes = new Uint8Array(nodeCount(mesh)).fill(1);
  for (const { block, start } of placedBlocks(mesh)) {
    for (let i = 0; i < block.count; i++) {
      if (!skipped[start + i]) { for (const node of cellNodes(block, i)) nodes[node] = 0; }
    }
  }
  return nodes;
}

/** The least and greatest finite value of a component, or for -1 of the magnitude; or nothing. */
export function finiteRange(
  data: Float64Array,
  width: number,
  component: number,
  skipped: Uint8Array | undefined,
): number[] {
  let low = Infinity, high = -Infinity;
  for (let row = 0, at = 0; at < data.length; row++, at += width) {
    if (skipped && skipped[row]) continue;
    let value = data[at + Math.max(0, component)];
    if (component < 0 && width > 1) {
      let sum = 0;
      for (let c = 0; c < width; c++) sum += data[at + c] * data[at + c];
      value = Math.sqrt(sum);
    }
    // As a scene holds it.
    value = Math.fround(value);
    if (value < low && value > -Infinity) low = value;
    if (value > high && value < Infinity) high = value;
  }
  return low <= high ? [low, high] : [];
}

export function joinRanges(a: readonly number[], b: readonly number[]): readonly number[] {
  if (a.length === 0 || b.length === 0) return a.length > 0 ? a : b;
  return [Math.min(a[0], b[0]), Math.max(a[1], b[1])];
}
