/** The six sides of structured blocks, and which of them lie on each other from end to end. */

import { isFixed, placedBlocks } from "../../mesh/blocks.ts";
import { cellInfo } from "../../mesh/cell_types.ts";
import { stridesOf } from "../../mesh/grids.ts";
import type { Grid, Mesh } from "../../mesh/model.ts";
import { cornerSteps } from "../../mesh/structured.ts";

/** A side of a block: `rows` rows of `count` quads each. */
export interface Lattice {
  /** The node at which the first row starts. */
  readonly origin: number;
  readonly rows: number;
  readonly rowStride: number;
  readonly count: number;
  readonly stride: number;
}

export interface Sheet extends Lattice {
  /** From a quad's least node to its corners, as they run on the cell behind it. */
  readonly steps: Int32Array;
}

/**
 * Undefined unless all solids are structured. In a block one cell thick, an inner side has only
 * nodes of the outline, and may be another's, so that does not count as structured here.
 */
export function sheetsOf(mesh: Mesh): Sheet[] | undefined {
  const sheets: Sheet[] = [];
  for (const { block } of placedBlocks(mesh, 3)) {
    const [grid, steps] = [isFixed(block) && block.grid, cornerSteps(block)];
    if (!grid || !steps || grid.size.some((nodes) => nodes < 3)) return undefined;
    for (const side of cellInfo("hexa8").sides) {
      sheets.push(sheetOf(grid, side.map((corner) => steps[corner])));
    }
  }
  return sheets.length > 0 ? sheets : undefined;
}

function sheetOf({ size, firstNode }: Grid, steps: number[]): Sheet {
  const strides = stridesOf(size);
  // That is one step across the cell, on a block's far side.
  const least = Math.min(...steps);
  const normal = strides.indexOf(strides[0] + strides[1] + strides[2] - Math.max(...steps) + least);
  const u = normal === 0 ? 1 : 0, v = normal === 2 ? 1 : 2;
  return {
    origin: firstNode + least * (size[normal] - 1),
    rows: size[v] - 1,
    rowStride: strides[v],
    count: size[u] - 1,
    stride: strides[u],
    steps: new Int32Array(steps).map((step) => step - least),
  };
}

/** The sheets that have no twin: one other with the same nodes, once each is `to[node]`. */
export function withoutTwins(sheets: readonly Sheet[], to: Int32Array): Sheet[] {
  const turned = sheets.map((sheet) => fromLeastCorner(sheet, to));
  const alike = Map.groupBy(sheets.keys(), (i) => {
    const { origin, stride, rowStride } = turned[i];
    return `${to[origin]} ${to[origin + stride]} ${to[origin + rowStride]}`;
  });
  const hasTwin = new Uint8Array(sheets.length);
  for (const pair of alike.values()) {
    if (pair.length !== 2 || !haveSameNodes(turned[pair[0]], turned[pair[1]], to)) continue;
    hasTwin[pair[0]] = hasTwin[pair[1]] = 1;
  }
  return sheets.filter((_, i) => !hasTwin[i]);
}

/** The same nodes in the order that a twin gets too, whichever way the axes of its block run. */
function fromLeastCorner(sheet: Lattice, to: Int32Array): Lattice {
  const { rows, count } = sheet;
  let least = sheet;
  for (let corner = 0; corner < 4; corner++) {
    const farU = corner & 1, farV = corner >> 1;
    const origin = sheet.origin + farU * count * sheet.stride + farV * rows * sheet.rowStride;
    const u = farU ? -sheet.stride : sheet.stride, v = farV ? -sheet.rowStride : sheet.rowStride;
    const next = to[origin + u] <= to[origin + v]
      ? { origin, rows, rowStride: v, count, stride: u }
      : { origin, rows: count, rowStride: u, count: rows, stride: v };
    // In a ring, two corners are one node.
    const order = to[origin] - to[least.origin] ||
      to[origin + next.stride] - to[least.origin + least.stride] ||
      to[origin + next.rowStride] - to[least.origin + least.rowStride];
    if (corner === 0 || order < 0) least = next;
  }
  return least;
}

function haveSameNodes(a: Lattice, b: Lattice, to: Int32Array): boolean {
  if (a.rows !== b.rows || a.count !== b.count) return false;
  for (let row = 0; row <= a.rows; row++) {
    let p = a.origin + row * a.rowStride, q = b.origin + row * b.rowStride;
    for (let i = 0; i <= a.count; i++, p += a.stride, q += b.stride) {
      if (to[p] !== to[q]) return false;
    }
  }
  return true;
}
