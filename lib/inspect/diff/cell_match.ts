/** Finds, for each cell of one mesh, the same cell of the other. */

import { blockFinder, cellCount, placedBlocks, topDimension } from "../../mesh/blocks.ts";
import { findOwners } from "../../mesh/face_owners.ts";
import { emptySlots, mix } from "../../mesh/hash.ts";
import { IntList } from "../../mesh/int_list.ts";
import { forEachMember, sameMembers } from "../../mesh/members.ts";
import type { CellBlock, Mesh } from "../../mesh/model.ts";
import { partsOf } from "../../mesh/groups.ts";
import { cellHashes } from "../cell_hashes.ts";
import { CellForms, DIFFERENT, type Likeness, TURNED } from "./cell_forms.ts";
import type { Side } from "./comparison.ts";
import { identityOf } from "./group_pairs.ts";

export interface CellMatch {
  /** For each cell of a mesh, its partner in the other, or -1. */
  readonly ofA: Int32Array;
  readonly ofB: Int32Array;
  /** The cells of the second mesh that run the other way in the first. */
  readonly turned: Int32Array;
}

export function matchCells(a: Side, b: Side): CellMatch {
  const [ofA, ofB] = [a, b].map(({ mesh }) => new Int32Array(cellCount(mesh)).fill(-1));
  matchEqualBlocks(a, b, ofA, ofB);
  const turned = new IntList();
  const [hashesA, hashesB] = [cellHashes(a.placed), cellHashes(b.placed)];
  const slots = waitingCells(hashesA, ofA, a.ghosts);
  const mask = slots.length - 1;
  const [blockOfA, formsOfA] = [blockFinder(a.placed), formsFinder()];
  const affinity = twinAffinity([a, hashesA], [b, hashesB]);

  for (const { block, start, end } of placedBlocks(b.placed)) {
    const forms = new CellForms(block);
    for (let cell = start; cell < end; cell++) {
      if (ofB[cell] >= 0 || b.ghosts[cell]) continue;
      const hash = hashesB[cell];
      let best = -1;
      let bestLikeness: Likeness = DIFFERENT;
      for (let slot = hash & mask; slots[slot] >= 0; slot = (slot + 1) & mask) {
        const other = slots[slot];
        if (hashesA[other] !== hash || ofA[other] >= 0) continue;
        const own = blockOfA(other);
        const likeness = formsOfA(own.block).likeness(other - own.start, forms, cell - start);
        if (likeness === DIFFERENT) continue;
        const isBetter = best < 0 ||
          2 * affinity(other, cell) + likeness > 2 * affinity(best, cell) + bestLikeness;
        if (isBetter) [best, bestLikeness] = [other, likeness];
      }
      if (best < 0) continue;
      ofA[ofB[cell] = best] = cell;
      if (bestLikeness === TURNED) turned.push(cell);
    }
  }
  return { ofA, ofB, turned: turned.toArray() };
}

/** Most conversions keep the order of cells, and then a whole block matches at once. */
function matchEqualBlocks(a: Side, b: Side, ofA: Int32Array, ofB: Int32Array): void {
  if (a.ghosts.includes(1) || b.ghosts.includes(1)) return;
  const top = topDimension(a.mesh);
  const [mine, theirs] = [placedBlocks(a.placed, top), placedBlocks(b.placed, top)];
  mine.slice(0, theirs.length).forEach(({ block, start }, i) => {
    const other = theirs[i];
    if ("offsets" in block || block.type !== other.block.type) return;
    if (!sameMembers(block.nodes, other.block.nodes)) return;
    for (let k = 0; k < block.count; k++) ofA[ofB[other.start + k] = start + k] = other.start + k;
  });
}

/** An open-addressed table of the cells that have no partner yet. */
function waitingCells(hashes: Int32Array, partners: Int32Array, ghosts: Uint8Array): Int32Array {
  let count = 0;
  for (let cell = 0; cell < partners.length; cell++) if (partners[cell] < 0) count++;
  const slots = emptySlots(count);
  const mask = slots.length - 1;
  for (let cell = 0; cell < partners.length; cell++) {
    if (partners[cell] >= 0 || ghosts[cell]) continue;
    let slot = hashes[cell] & mask;
    while (slots[slot] >= 0) slot = (slot + 1) & mask;
    slots[slot] = cell;
  }
  return slots;
}

function formsFinder(): (block: CellBlock) => CellForms {
  const known = new Map<CellBlock, CellForms>();
  let [lastBlock, last]: [CellBlock?, CellForms?] = [];
  return (block) => {
    if (block === lastBlock && last) return last;
    lastBlock = block;
    known.set(block, last = known.get(block) ?? new CellForms(block));
    return last;
  };
}

type Hashed = readonly [Side, Int32Array];

/**
 * Returns a function that scores a pair, for cells that stand twice at one place, as on the two
 * sides of a baffle. The cell that a face lies on counts most, and then the parts that it is in.
 */
function twinAffinity(a: Hashed, b: Hashed): (cellA: number, cellB: number) => number {
  let traits: { owners: Int32Array; parts: Int32Array }[] | undefined;
  return (cellA, cellB) => {
    const [mine, theirs] = traits ??= [a, b].map(([{ mesh }, hashes]) => ({
      owners: ownerHashes(mesh, hashes),
      parts: partHashes(mesh),
    }));
    return 2 * +(mine.owners[cellA] === theirs.owners[cellB]) +
      +(mine.parts[cellA] === theirs.parts[cellB]);
  };
}

function ownerHashes(mesh: Mesh, hashes: Int32Array): Int32Array {
  const owners = new Int32Array(hashes.length);
  const { faces, owner } = findOwners(mesh, topDimension(mesh));
  faces.forEach((face, entry) => owners[face] = owner[entry] < 0 ? 0 : hashes[owner[entry]]);
  return owners;
}

function partHashes(mesh: Mesh): Int32Array {
  const hashes = new Int32Array(cellCount(mesh));
  for (const part of partsOf(mesh)) {
    const { name, number } = identityOf(part);
    const hash = [...name ?? String(number)].reduce((sum, c) => mix(sum + c.charCodeAt(0) | 0), 0);
    forEachMember(part.members, (cell) => hashes[cell] += hash);
  }
  return hashes;
}
