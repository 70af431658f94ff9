/** A mesh where it is at one time, with its cells as elements. */

import { isFixed, nodeOffset, placedBlocks } from "../../mesh/blocks.ts";
import { dimensionOf } from "../../mesh/cell_types.ts";
import type { Element } from "../../mesh/elements/element.ts";
import { FixedElement } from "../../mesh/elements/fixed_element.ts";
import { HexaElement } from "../../mesh/elements/hexa_element.ts";
import { PolyElement } from "../../mesh/elements/poly_element.ts";
import { QuadElement } from "../../mesh/elements/quad_element.ts";
import { TetraElement } from "../../mesh/elements/tetra_element.ts";
import { stepAt } from "../../mesh/fields.ts";
import { lowerBound } from "../../mesh/members.ts";
import type { CellBlock, Mesh } from "../../mesh/model.ts";
import { inShortCalls } from "../../mesh/util/short_calls.ts";
import { Topology } from "./topology.ts";

function elementOf(block: CellBlock, xyz: Float64Array): Element {
  if (!isFixed(block)) return new PolyElement(block, xyz);
  if (block.type === "tetra4") return new TetraElement(block, xyz);
  if (block.type === "quad4") return new QuadElement(block, xyz);
  return block.type === "hexa8" ? new HexaElement(block, xyz) : new FixedElement(block, xyz);
}

export class Domain {
  readonly mesh: Mesh;
  /** Of the cell that was last selected: its dimension, and its first row of a cell-node field. */
  dimension = 0;
  firstRow = 0;
  /** The rows of a cell-node field that covers every cell. */
  readonly cellNodeCount: number;
  readonly #blocks;
  readonly #ends: number[];
  #block;
  #centres: Float64Array | undefined;

  constructor(readonly topology: Topology, readonly xyz: Float64Array = topology.mesh.nodes.xyz) {
    this.mesh = topology.mesh;
    let rows = 0;
    this.#blocks = placedBlocks(this.mesh).map(({ block, start, end }) => ({
      start,
      end,
      dimension: dimensionOf(block.type),
      firstRow: (rows += nodeOffset(block, block.count)) - nodeOffset(block, block.count),
      element: elementOf(block, xyz),
    }));
    this.cellNodeCount = rows;
    this.#ends = this.#blocks.map(({ end }) => end);
    this.#block = this.#blocks[0];
  }

  /** The cell's element, ready to weigh its nodes. */
  select(cell: number): Element {
    this.#enterBlockOf(cell);
    const { element, start, dimension, firstRow } = this.#block;
    element.select(cell - start);
    this.dimension = dimension;
    this.firstRow = firstRow + element.start;
    return element;
  }

  dimensionOf(cell: number): number {
    this.#enterBlockOf(cell);
    return this.#block.dimension;
  }

  /** The cell's element, with the places of its nodes too. */
  load(cell: number): Element {
    const element = this.select(cell);
    element.gather();
    return element;
  }

  /** Three numbers a cell, which `findCentre` fills in. */
  get centres(): Float64Array {
    return this.#centres ??= new Float64Array(3 * this.topology.cellCount).fill(NaN);
  }

  /** A cell's value belongs to its centre of mass, since a linear field has its mean there. */
  findCentre(cell: number): void {
    const { centres } = this;
    if (!Number.isNaN(centres[3 * cell])) return;
    const element = this.select(cell), index = cell - this.#block.start;
    element.putCentres(index, index + 1, centres, 3 * cell);
  }

  /** Those of all cells, into an array of three numbers a cell. */
  putCentres(centres: Float64Array): void {
    for (const { element, start, end } of this.#blocks) {
      inShortCalls(end - start, 1, (from, to) => {
        element.putCentres(from, to, centres, 3 * (start + from));
      });
    }
  }

  #enterBlockOf(cell: number): void {
    if (cell < this.#block.start || cell >= this.#block.end) {
      this.#block = this.#blocks[lowerBound(this.#ends, cell + 1)];
    }
  }
}

/** Gives the same domain for as long as the mesh stays as it is, so that what is derived can be kept. */
export class Timeline {
  readonly first: Domain;
  /** The times at which the nodes move or the cells change. */
  readonly times: readonly number[];
  #last: Domain;
  #frame = 0;
  #motion = 0;

  constructor(readonly mesh: Mesh) {
    this.#last = this.first = new Domain(new Topology(mesh));
    this.times = (mesh.frames ?? mesh.motion)?.times ?? [];
  }

  get isStill(): boolean {
    return this.times.length < 2;
  }

  /** With no time, the first. */
  async at(time: number = -Infinity): Promise<Domain> {
    const { frames } = this.mesh;
    let [domain, step] = [this.#last, this.#motion];
    const frame = frames ? stepAt(frames, time) : 0;
    if (frames && frame !== this.#frame) {
      domain = frame === 0 ? this.first : new Domain(new Topology(await frames.load(frame)));
      step = 0;
    }
    const { motion } = domain.mesh;
    if (motion && step !== (step = stepAt(motion, time))) {
      domain = new Domain(domain.topology, await motion.load(step));
    }
    [this.#last, this.#frame, this.#motion] = [domain, frame, step];
    return domain;
  }
}

/** Remembers the result for the last arguments. */
export function keepingLast<Keys extends unknown[], T>(
  make: (...keys: Keys) => T,
): (...keys: Keys) => T {
  let last: { keys: Keys; made: T } | undefined;
  return (...keys) => {
    if (last?.keys.every((key, i) => key === keys[i])) return last.made;
    last = undefined;
    return (last = { keys, made: make(...keys) }).made;
  };
}
