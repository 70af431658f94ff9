/** Declares the side, element and node sets. */

import { blockFinder, cellCount, isFixed } from "../../mesh/blocks.ts";
import { forEachMember, isRange, listMembers, lowerBound, sizeOf } from "../../mesh/members.ts";
import type { Group, Mesh } from "../../mesh/model.ts";
import type { FaceOwners } from "../../mesh/topology/face_owners.ts";
import { IntList } from "../../mesh/util/int_list.ts";
import { elementOf, isTwoSided } from "./elements.ts";
import { type SetKind, shellSidesOf } from "./extras.ts";
import { type Holder, type PlannedBlock, planSets } from "./plan.ts";
import { ownersAmong } from "./roles.ts";
import type { Schema } from "./schema.ts";

/** Returns the side sets, and the blocks with the spellings that their side numbers call for. */
export function addSets(
  schema: Schema,
  mesh: Mesh,
  blocks: readonly PlannedBlock[],
  parts: ReadonlyMap<SetKind, readonly Group[]>,
): { blocks: PlannedBlock[]; sideSets: Holder[] } {
  const [sideSets, elementSets, nodeSets] = (["side set", "element set", "node set"] as const)
    .map((kind) => planSets(kind, parts.get(kind) ?? []));
  const numberOf = elementNumberer(mesh, blocks);
  const lister = new SideLister(mesh, blocks, numberOf);
  const listed = sideSets.map((set, i): Holder => {
    const [cells, elements, sides] = lister.list(set.parts);
    const length = schema.dimension(`num_side_ss${i + 1}`, cells.length);
    schema.ints(`elem_ss${i + 1}`, [length], elements);
    schema.ints(`side_ss${i + 1}`, [length], sides);

    return { ...set, size: cells.length, runs: [cells] };
  });
  schema.entries("side set", listed);

  schema.entries("element set", elementSets);
  elementSets.forEach(({ size, runs: [cells] }, i) => {
    const length = schema.dimension(`num_ele_els${i + 1}`, size);
    schema.add(
      `elem_els${i + 1}`,
      "int",
      [length],
      (out) => out.ints(listMembers(cells).map(numberOf), 1),
    );
  });
  schema.entries("node set", nodeSets);
  nodeSets.forEach(({ size, runs: [nodes] }, i) => {
    const length = schema.dimension(`num_nod_ns${i + 1}`, size);
    schema.add(`node_ns${i + 1}`, "int", [length], (out) => out.ints(listMembers(nodes), 1, 1));
  });

  // Programs differ on the sides of a TRI in 3D, and agree on those of a TRISHELL.
  const spelled = blocks.map((block, i) =>
    lister.isListed[i] && mesh.dimension === 3 && /^TRI(?!SH)/i.test(block.spelling)
      ? { ...block, spelling: block.type!.replace("triangle", "TRISHELL") }
      : block
  );
  return { blocks: spelled, sideSets: listed };
}

/** Returns a function from a cell to its element's number, or to 0 if it is only a side. */
function elementNumberer(mesh: Mesh, blocks: readonly PlannedBlock[]): (cell: number) => number {
  let end = 0;
  const runs = blocks.flatMap(({ runs }) => runs)
    .map((cells) => ({ cells, first: end + 1, last: end += sizeOf(cells) }));
  const ranges = runs.flatMap(({ cells, first }) =>
    isRange(cells) ? { start: cells.start, end: cells.end, first } : []
  )
    .sort((a, b) => a.start - b.start);
  const ends = ranges.map(({ end }) => end);
  // Only blocks whose cells are scattered need a table.
  const table = new Int32Array(ranges.length < runs.length ? cellCount(mesh) : 0);
  for (const { cells, first } of runs) {
    if (!isRange(cells)) { for (let i = 0; i < cells.length; i++) table[cells[i]] = first + i; }
  }
  return (cell) => {
    if (cell < table.length && table[cell] > 0) return table[cell];
    const range = ranges[lowerBound(ends, cell + 1)];
    return range && cell >= range.start ? range.first + cell - range.start : 0;
  };
}

class SideLister {
  /** For each block, whether it has an element in some side set. */
  readonly isListed: boolean[] = [];
  readonly #owners = new Map<number, FaceOwners>();
  readonly #ends: readonly number[];
  readonly #shellSides: readonly number[];
  readonly #blockOf: ReturnType<typeof blockFinder>;

  constructor(
    readonly mesh: Mesh,
    blocks: readonly PlannedBlock[],
    readonly numberOf: (cell: number) => number,
  ) {
    let end = 0;
    this.#ends = blocks.map(({ size }) => end += size);
    this.#shellSides = blocks.map(({ spelling }) => isTwoSided(spelling, mesh.dimension) ? 2 : 0);
    this.#blockOf = blockFinder(mesh);
  }

  /** For each entry of a set: the mesh's cell, the element's number, and the side's. */
  list(parts: readonly Group[]): Int32Array[] {
    const [cells, elements, sides] = [new IntList(), new IntList(), new IntList()];
    const add = (cell: number, element: number, side: number, isShellItself: boolean): void => {
      const block = lowerBound(this.#ends, element);
      this.isListed[block] = true;
      cells.push(cell);
      elements.push(element);
      sides.push(isShellItself ? side : this.#shellSides[block] + side);
    };
    for (const part of parts) {
      const shellSides = shellSidesOf(part);
      let owners: FaceOwners | undefined;
      forEachMember(part.members, (cell) => {
        const shell = this.numberOf(cell);
        if (shell > 0) return shellSides.forEach((side) => add(cell, shell, side, true));
        const { faces, owner, side } = owners ??= this.#ownersOf(part.dimension);
        const entry = lowerBound(faces, cell);
        const { block } = this.#blockOf(owner[entry]);
        const own = isFixed(block) ? elementOf(block.type).sides.indexOf(side[entry]) : side[entry];
        add(cell, this.numberOf(owner[entry]), own + 1, false);
      });
    }
    return [cells, elements, sides].map((list) => list.toArray());
  }

  #ownersOf(dimension: number): FaceOwners {
    if (!this.#owners.has(dimension)) {
      const isElement = (cell: number): boolean => this.numberOf(cell) > 0;
      this.#owners.set(dimension, ownersAmong(this.mesh, dimension, isElement));
    }
    return this.#owners.get(dimension)!;
  }
}
