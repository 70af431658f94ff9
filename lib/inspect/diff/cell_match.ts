/** Finds, for each cell of one mesh, the same cell of the other. */

import { blockFinder, cellCount, isFixed, placedBlocks, topDimension } from "../../mesh/blocks.ts";
import { sameMembers } from "../../mesh/members.ts";
import type { CellBlock } from "../../mesh/model.ts";
import { IntList } from "../../mesh/util/int_list.ts";
import { cellHashes } from "../../mesh/topology/cell_hashes.ts";
import { CellForms, DIFFERENT, FLIPPED, type Likeness } from "./cell_forms.ts";
import { CellIndex } from "./cell_index.ts";
import type { Side } from "./comparison.ts";
import { AHEAD, prefetchRows } from "./prefetch.ts";
import { matchStacks, type StackedCell, type Traits, traitsOf } from "./stacked_cells.ts";

/** More cells than this at one place are matched through a table, and not each with each. */
const MOST_COMPARED = 8;

export interface CellMatch {
  /** For each cell of a mesh, its partner in the other, or -1. */
  readonly ofA: Int32Array;
  readonly ofB: Int32Array;
  /** The cells of the second mesh that run the other way in the first. */
  readonly flipped: Int32Array;
}

export function matchCells(a: Side, b: Side): CellMatch {
  const [ofA, ofB] = [a, b].map(({ mesh }) => new Int32Array(cellCount(mesh)).fill(-1));
  const [matchedA, matchedB] = [a.ghosts.slice(), b.ghosts.slice()];
  for (const [start, otherStart, count] of equalBlocks(a, b)) {
    for (let k = 0; k < count; k++) ofB[otherStart + k] = start + k;
    matchedA.fill(1, start, start + count);
    matchedB.fill(1, otherStart, otherStart + count);
  }
  const [hashesA, hashesB] = [cellHashes(a.placed), cellHashes(b.placed)];
  const index = new CellIndex(hashesA, matchedA);
  const candidates = index.firstOfEach(hashesB, matchedB);
  const [blockOfA, formsOfA] = [blockFinder(a.placed), formsFinder()];
  let traits: Traits[] | undefined;
  const bothTraits = (): Traits[] => traits ??= [traitsOf(a, hashesA), traitsOf(b, hashesB)];
  const affinity = (cellA: number, cellB: number): number => {
    const [mine, theirs] = bothTraits();
    return 2 * +(mine.owners[cellA] === theirs.owners[cellB]) +
      +(mine.parts[cellA] === theirs.parts[cellB]);
  };
  const stacked = new IntList();
  const flipped = new IntList();

  const prefetch = (cells: Int32Array): void => {
    if (cells[0] < 0) return;
    const { block, start } = blockOfA(cells[0]);
    if (isFixed(block)) prefetchRows(block.nodes, block.nodes.length / block.count, start, cells);
    index.prefetchAfter(cells);
  };
  const match = (cell: number, forms: CellForms, row: number): void => {
    let best = -1;
    let bestLikeness: Likeness = DIFFERENT;
    for (let other = candidates[cell], seen = 0; other >= 0; other = index.after(other)) {
      if (++seen > MOST_COMPARED) return stacked.push(cell);
      if (matchedA[other]) continue;
      const own = blockOfA(other);
      const likeness = formsOfA(own.block).likeness(other - own.start, forms, row);
      if (likeness === DIFFERENT) continue;
      const isBetter = best < 0 ||
        2 * affinity(other, cell) + likeness > 2 * affinity(best, cell) + bestLikeness;
      if (!isBetter) continue;
      best = other;
      bestLikeness = likeness;
    }
    if (best < 0) return;
    ofB[cell] = best;
    matchedA[best] = 1;
    if (bestLikeness === FLIPPED) flipped.push(cell);
  };
  for (const { block, start, end } of placedBlocks(b.placed)) {
    const forms = new CellForms(block);
    for (let cell = start; cell < end; cell++) {
      if (cell % AHEAD === 0) prefetch(candidates.subarray(cell, cell + AHEAD));
      match(cell, forms, cell - start);
    }
  }
  if (stacked.length > 0) {
    const heads = new Set(stacked.toArray().map((cell) => candidates[cell]));
    const mine = [...heads].flatMap((head) => index.from(head)).filter((cell) => !matchedA[cell]);
    const [traitsA, traitsB] = bothTraits();
    const stacks = [stackOf(a, mine, traitsA), stackOf(b, [...stacked.toArray()], traitsB)];
    matchStacks(stacks[0], stacks[1], (cellA, cellB, isFlipped) => {
      ofB[cellB] = cellA;
      if (isFlipped) flipped.push(cellB);
    });
  }
  for (let cell = 0; cell < ofB.length; cell++) if (ofB[cell] >= 0) ofA[ofB[cell]] = cell;
  return { ofA, ofB, flipped: flipped.toArray().sort() };
}

/**
 * Most conversions keep the order of cells, and then a whole block matches at once. Gives its first
 * cell in each mesh, and its size.
 */
function equalBlocks(a: Side, b: Side): [number, number, number][] {
  if (a.ghosts.includes(1) || b.ghosts.includes(1)) return [];
  const top = topDimension(a.mesh);
  const [mine, theirs] = [placedBlocks(a.placed, top), placedBlocks(b.placed, top)];
  return mine.slice(0, theirs.length).flatMap(({ block, start }, i): [number, number, number][] => {
    const other = theirs[i].block;
    const isEqual = isFixed(block) && block.type === other.type &&
      sameMembers(block.nodes, other.nodes);
    return isEqual ? [[start, theirs[i].start, block.count]] : [];
  });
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

function stackOf({ placed }: Side, cells: readonly number[], traits: Traits): StackedCell[] {
  const [blockOf, formsOf] = [blockFinder(placed), formsFinder()];
  return cells.map((cell) => {
    const { block, start } = blockOf(cell);
    const [owner, parts] = [traits.owners[cell], traits.parts[cell]];
    return { cell, forms: formsOf(block), row: cell - start, owner, parts };
  });
}
