/**
 * Reads lists of cells and nodes. Rows are lines, since a line may or may not end in its number.
 */

import type { Element } from "../../codec/kit/elements.ts";
import { readLines, type RowTaker } from "../../codec/kit/rows.ts";
import { outOfRange } from "../../io/number_reader.ts";
import type { Scanner } from "../../io/text/scanner.ts";
import { counted, listed } from "../../io/wording.ts";
import type { CellCollector } from "../../mesh/cell_collector.ts";
import { dimensionOf } from "../../mesh/cell_types.ts";
import { CELL_KINDS } from "./layout.ts";

/** A type, the eight nodes of a hexahedron, and the cell's number. */
const WIDEST_ROW = 10;

/** Codes from here on are the curved cells of SU2's discontinuous Galerkin solver. */
const FIRST_CURVED_CODE = 100;

export class RowReader {
  readonly #row = new Float64Array(WIDEST_ROW);
  readonly #ints = new Int32Array(WIDEST_ROW);
  /** The greatest node index since the last check, and where it is. */
  #greatest = -1;
  #greatestAt = 0;

  constructor(private readonly scanner: Scanner) {}

  /** Three coordinates for each node. In 2D a line may have a z too, which SU2 passes over. */
  async nodes(count: number, dimension: number): Promise<{ xyz: Float64Array; zRange?: number[] }> {
    await this.scanner.checkCount(count, "r".repeat(dimension), "nodes");
    const xyz = new Float64Array(3 * count);
    const row = this.#row;
    let at = 0;
    let hasZ = false;
    const zRange = [Infinity, -Infinity];
    await this.#lines(count, "node", row, (size) => {
      if (size < dimension) return `expected ${dimension} coordinates, found ${size}`;
      if (dimension === 2 && size > 2) {
        hasZ ||= !Number.isInteger(row[2]) || (size > 3 && row[2] !== row[3] && row[3] === at / 3);
        zRange[0] = Math.min(zRange[0], row[2]);
        zRange[1] = Math.max(zRange[1], row[2]);
      } else if (size > dimension && !Number.isInteger(row[dimension])) {
        return `expected the node's number after ${dimension} coordinates, found ${row[dimension]}`;
      }
      for (let axis = 0; axis < dimension; axis++) xyz[at + axis] = row[axis];
      at += 3;
    });
    return { xyz, zRange: hasZ ? zRange : undefined };
  }

  /** Adds cells of a dimension, whose node 0 is the mesh's `firstNode`. */
  async cells(
    count: number,
    dimension: number,
    cells: CellCollector,
    firstNode: number,
  ): Promise<void> {
    await this.scanner.checkCount(count, "iii", "cells");
    const kinds: (Element | undefined)[] = [];
    for (const kind of CELL_KINDS) {
      if (dimensionOf(kind.type) === dimension) kinds[kind.code] = kind;
    }
    const row = this.#ints;
    await this.#lines(count, "cell", row, (size) => {
      const kind = kinds[row[0]];
      if (kind === undefined) return wrongType(row[0], dimension);
      const { order, type } = kind;
      if (size <= order.length) {
        return `expected the ${order.length} nodes of a ${type}, found ${size - 1}`;
      }
      for (let k = 1; k <= order.length; k++) {
        if (row[k] < 0) return `expected a node index from 0, found ${row[k]}`;
        if (row[k] > this.#greatest) this.#noteGreatest(row[k]);
      }
      const at = cells.reserve(type);
      const { nodes } = cells;
      for (let k = 0; k < order.length; k++) nodes[at + k] = firstNode + row[1 + order[k]];
    });
  }

  /** The nodes of the cell that was read last, counted from `firstNode`. */
  lastCell(firstNode: number): number[] {
    const [code, ...nodes] = this.#ints;
    const size = CELL_KINDS.find((kind) => kind.code === code)?.order.length;
    return nodes.slice(0, size).map((node) => firstNode + node);
  }

  /** The nodes of a halo marker, from lines of a type, a node and the index of a transform. */
  async halo(count: number): Promise<{ nodes: Int32Array; transforms: Int32Array }> {
    await this.scanner.checkCount(count, "ii", "halo nodes");
    const [nodes, transforms] = [new Int32Array(count), new Int32Array(count)];
    const row = this.#ints;
    let at = 0;
    await this.#lines(count, "halo node", row, (size) => {
      if (size < 2 || row[0] !== 1 || row[1] < 0) return "expected 1 and the index of a halo node";
      if (row[1] > this.#greatest) this.#noteGreatest(row[1]);
      nodes[at] = row[1];
      transforms[at++] = size > 2 ? row[2] : 0;
    });
    return { nodes, transforms };
  }

  /** Cells may come before nodes, so their indices are checked at the end of a zone. */
  async checkIndices(nodeCount: number): Promise<void> {
    const greatest = this.#greatest;
    this.#greatest = -1;
    if (greatest < nodeCount) return;
    throw await this.scanner.error(
      outOfRange("node index", greatest, nodeCount, 0),
      this.#greatestAt,
    );
  }

  #noteGreatest(node: number): void {
    this.#greatest = node;
    this.#greatestAt = this.scanner.offset - 1;
  }

  #lines(
    count: number,
    noun: string,
    row: Int32Array | Float64Array,
    take: RowTaker,
  ): Promise<void> {
    return readLines(this.scanner, { count, noun, comment: "%" }, row, take);
  }
}

function wrongType(code: number, dimension: number): string {
  if (code >= FIRST_CURVED_CODE) {
    return `type ${code} is a curved cell of SU2's DG solver, which meshpipe does not read`;
  }
  const codes = CELL_KINDS.filter((kind) => dimensionOf(kind.type) === dimension).map(({ code }) =>
    `${code}`
  );
  return `expected the type of a cell of ${counted(dimension, "dimension")} ` +
    `(${listed(codes)}), found ${code}`;
}
