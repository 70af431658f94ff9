/** Declares the side, element and node sets. */

import { blockFinder, cellCount, isFixed } from "../../mesh/blocks.ts";
import { dimensionOf } from "../../mesh/cell_types.ts";
import { forEachMember, listMembers, lowerBound, maskOf, sizeOf } from "../../mesh/members.ts";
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
  const numbers = sideSets.length + elementSets.length > 0
    ? elementNumbers(mesh, blocks)
    : new Int32Array(0);
  const lister = new SideLister(mesh, blocks, numbers);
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
      (out) => out.ints(listMembers(cells).map((cell) => numbers[cell]), 1),
    );
  });
  schema.entries("node set", nodeSets);
  nodeSets.forEach(({ size, runs: [nodes] }, i) => {
    const length = schema.dimension(`num_nod_ns${i + 1}`, size);
    schema.add(`node_ns${i + 1}`, "int", [length], (out) => out.ints(listMembers(nodes), 1, 1));
  });

  // Programs differ on the sides of a TRI in 3D, and agree on those of a TRISHELL.
  const spelled = blocks.map((block) =>
    lister.listed.has(block) && mesh.dimension === 3 && /^TRI(?!SH)/i.test(block.spelling)
      ? { ...block, spelling: block.type!.replace("triangle", "TRISHELL") }
      : block
  );
  return { blocks: spelled, sideSets: listed };
}

/** For each cell its element's number, or 0 if it is only a side. */
function elementNumbers(mesh: Mesh, blocks: readonly PlannedBlock[]): Int32Array {
  const numbers = new Int32Array(cellCount(mesh));
  let before = 0;
  for (const run of blocks.flatMap(({ runs }) => runs)) {
    forEachMember(run, (cell, position) => numbers[cell] = before + position + 1);
    before += sizeOf(run);
  }
  return numbers;
}

class SideLister {
  /** The blocks that have an element in some side set. */
  readonly listed = new Set<PlannedBlock>();
  readonly #owners = new Map<number, FaceOwners>();
  readonly #ends: readonly number[];
  readonly #shellSides: readonly number[];
  readonly #blockOf: ReturnType<typeof blockFinder>;

  constructor(
    readonly mesh: Mesh,
    readonly blocks: readonly PlannedBlock[],
    readonly numbers: Int32Array,
  ) {
    let end = 0;
    this.#ends = blocks.map(({ size }) => end += size);
    this.#shellSides = blocks.map(({ spelling }) => isTwoSided(spelling, mesh.dimension) ? 2 : 0);
    this.#blockOf = blockFinder(mesh);
  }

  /** For each entry of a set: the mesh's cell, the element's number, and the side's. */
  list(parts: readonly Group[]): Int32Array[] {
    const [cells, elements, sides] = [new IntList(), new IntList(), new IntList()];
    const add = (cell: number, element: number, sideIn: (block: number) => number): void => {
      const block = lowerBound(this.#ends, element);
      this.listed.add(this.blocks[block]);
      cells.push(cell);
      elements.push(element);
      sides.push(sideIn(block));
    };
    for (const part of parts) {
      const shellSides = shellSidesOf(part);
      forEachMember(part.members, (cell) => {
        if (this.numbers[cell] > 0) {
          return shellSides.forEach((side) => add(cell, this.numbers[cell], () => side));
        }
        const { faces, owner, side } = this.#ownersOf(part.dimension);
        const entry = lowerBound(faces, cell);
        const { block } = this.#blockOf(owner[entry]);
        const own = isFixed(block) ? elementOf(block.type).sides.indexOf(side[entry]) : side[entry];
        add(cell, this.numbers[owner[entry]], (number) => this.#shellSides[number] + own + 1);
      });
    }
    return [cells, elements, sides].map((list) => list.toArray());
  }

  #ownersOf(dimension: number): FaceOwners {
    if (!this.#owners.has(dimension)) {
      const above = this.blocks.filter(({ type }) => type && dimensionOf(type) === dimension + 1);
      const isElement = maskOf(above.flatMap(({ runs }) => runs), this.numbers.length);
      this.#owners.set(dimension, ownersAmong(this.mesh, dimension, isElement));
    }
    return this.#owners.get(dimension)!;
  }
}
