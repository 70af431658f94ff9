/** The topology that `filter` needs: what lies on the kept cells, and where they were cut free. */

import { cellCount, nodeCount, placedBlocks, topDimension } from "../../mesh/blocks.ts";
import { forEachCell } from "../../mesh/cell_runs.ts";
import type { Mesh } from "../../mesh/model.ts";
import { visitMarkedSides } from "../../mesh/topology/face_owners.ts";
import { FaceTable } from "../../mesh/topology/face_table.ts";
import type { Sides } from "../../mesh/topology/outer_sides.ts";
import { distinctCorners, SideWalker } from "../../mesh/topology/sides.ts";
import { IntList } from "../../mesh/util/int_list.ts";

/** What a cell lies on: no higher cell, only ones that go, or one that is kept. */
export const Contact = { none: 0, removed: 1, kept: 2 } as const;

const LONG_CHAIN = 16;

/** A `Contact` for each cell of a dimension. It lies on a higher cell that has all its corners. */
export function contactsOf(mesh: Mesh, dimension: number, kept: Uint8Array): Uint8Array {
  const contacts = new Uint8Array(cellCount(mesh));
  const higher = [1, 2, 3].filter((one) => one > dimension)
    .flatMap((one) => placedBlocks(mesh, one));
  if (higher.length === 0) return contacts;

  // A record for each lower cell, chained from one corner: next, cell, size, corners.
  const records = new IntList();
  const firstRecord = new Int32Array(nodeCount(mesh)).fill(-1);
  const marked = new Uint8Array(firstRecord.length);
  const chained = new Int32Array(firstRecord.length);
  for (const { block, start } of placedBlocks(mesh, dimension)) {
    const walker = new SideWalker(block);
    for (let i = 0; i < block.count; i++) {
      const size = walker.loadCell(i);
      const { corners } = walker;
      let node = corners[0];
      // Every cell at a pole would walk a chain of all the faces there.
      for (let k = 1; k < size && chained[node] >= LONG_CHAIN; k++) {
        if (chained[corners[k]] < chained[node]) node = corners[k];
      }
      const next = firstRecord[node];
      chained[node]++;
      marked[node] = 1;
      firstRecord[node] = records.length;
      records.push(next);
      records.push(start + i);
      records.push(size);
      records.pushAll(corners, size);
    }
  }
  const { data } = records;
  forEachCell(higher, (cell, nodes, from, to) => {
    for (let k = from; k < to; k++) {
      if (!marked[nodes[k]]) continue;
      for (let at = firstRecord[nodes[k]]; at >= 0; at = data[at]) {
        if (!hasAll(nodes, from, to, data, at + 3, at + 3 + data[at + 2])) continue;
        contacts[data[at + 1]] = Math.max(contacts[data[at + 1]], Contact.removed + kept[cell]);
      }
    }
  });
  return contacts;
}

function hasAll(
  nodes: Int32Array,
  from: number,
  to: number,
  wanted: Int32Array,
  start: number,
  end: number,
): boolean {
  for (let i = start; i < end; i++) {
    let k = from;
    while (k < to && nodes[k] !== wanted[i]) k++;
    if (k === to) return false;
  }
  return true;
}

/** The sides between a kept cell and a removed one, where no kept face lies. */
export function exposedSides(mesh: Mesh, kept: Uint8Array): Sides {
  const top = topDimension(mesh);
  const BOTH = Contact.removed | Contact.kept;
  const marked = new Uint8Array(nodeCount(mesh));
  forEachCell(placedBlocks(mesh, top), (cell, nodes, from, to) => {
    for (let k = from; k < to; k++) marked[nodes[k]] |= Contact.removed + kept[cell];
  });
  for (let node = 0; node < marked.length; node++) marked[node] = +(marked[node] === BOTH);

  const table = new FaceTable();
  const [cells, sides, contacts] = [new IntList(), new IntList(), new IntList()];
  visitMarkedSides(mesh, top, { marked, slack: 0 }, (cell, side, corners, size) => {
    const face = table.add(corners, size);
    if (face === cells.length) [cells, sides, contacts].forEach((list) => list.push(0));
    contacts.data[face] |= Contact.removed + kept[cell];
    if (!kept[cell]) return;
    cells.data[face] = cell;
    sides.data[face] = side;
  });
  for (const { block, start } of placedBlocks(mesh, top - 1)) {
    const walker = new SideWalker(block);
    for (let i = 0; i < block.count; i++) {
      if (!kept[start + i]) continue;
      const size = walker.loadCell(i);
      const face = table.find(walker.corners, distinctCorners(walker.corners, size));
      if (face >= 0) contacts.data[face] = Contact.none;
    }
  }
  const isExposed = (_: number, face: number) => contacts.data[face] === BOTH;
  return { cells: cells.toArray().filter(isExposed), sides: sides.toArray().filter(isExposed) };
}
