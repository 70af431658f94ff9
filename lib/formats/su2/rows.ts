/**
 * Reads lists of cells and nodes. They go by lines, since a line may or may not end in its number.
 */

import type { ByteWindow } from "../../io/byte_window.ts";
import { outOfRange } from "../../io/number_reader.ts";
import { hasDecimalComma, numbersInWord } from "../../io/text/number_words.ts";
import { parseInts, parseReals } from "../../io/text/parse_numbers.ts";
import type { Scanner } from "../../io/text/scanner.ts";
import { counted, listed, quoted, withThousands } from "../../io/wording.ts";
import type { CellCollector } from "../../mesh/cell_collector.ts";
import { CELL_KINDS, type CellKind } from "./layout.ts";

const LINE_FEED = 10, RETURN = 13, SPACE = 32;

/** A type, the eight nodes of a hexahedron, and the cell's number. */
const WIDEST_ROW = 10;

/** Codes from here on are the curved cells of SU2's discontinuous Galerkin solver. */
const FIRST_CURVED_CODE = 100;

/** Takes the first `size` numbers of a line, or else says why it cannot. */
type RowTaker = (size: number) => string | undefined;

export class RowReader {
  readonly #row = new Float64Array(WIDEST_ROW);
  readonly #ints = new Int32Array(WIDEST_ROW);
  /** The greatest node index since the last check, and where it is. */
  #greatest = -1;
  #greatestAt = 0;

  constructor(private readonly scanner: Scanner) {}

  /** Three coordinates for each node. */
  async nodes(count: number, dimension: number): Promise<Float64Array> {
    await this.scanner.checkCount(count, "r".repeat(dimension), "nodes");
    const xyz = new Float64Array(3 * count);
    const row = this.#row;
    let at = 0;
    await this.#lines(count, "node", row, (size) => {
      if (size < dimension) return `expected ${dimension} coordinates, found ${size}`;
      if (size > dimension && !Number.isInteger(row[dimension])) {
        return `expected the node's number after ${dimension} coordinates, found ${row[dimension]}`;
      }
      for (let axis = 0; axis < dimension; axis++) xyz[at + axis] = row[axis];
      at += 3;
    });
    return xyz;
  }

  /** Adds cells of a dimension, whose node 0 is the mesh's `firstNode`. */
  async cells(
    count: number,
    dimension: number,
    cells: CellCollector,
    firstNode: number,
  ): Promise<void> {
    await this.scanner.checkCount(count, "iii", "cells");
    const kinds: (CellKind | undefined)[] = [];
    for (const kind of CELL_KINDS) if (kind.dimension === dimension) kinds[kind.code] = kind;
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

  async #lines(
    count: number,
    noun: string,
    row: Int32Array | Float64Array,
    take: RowTaker,
  ): Promise<void> {
    const { scanner } = this;
    for (let done = 0; (done = takePlainLines(scanner.window, row, take, done, count)) < count;) {
      const expected = `${noun} ${withThousands(++done)} of ${withThousands(count)}`;
      if (await scanner.atEnd()) throw await scanner.unexpected(expected);
      const start = scanner.offset;
      const size = parseLine(await scanner.line() ?? "", row, expected);
      const fault = typeof size === "string" ? size : take(size);
      if (fault) throw await scanner.error(fault, start);
    }
  }
}

/** Stops at a line that is not whole in the window, not all plain numbers, or not taken. */
function takePlainLines(
  window: ByteWindow,
  row: Int32Array | Float64Array,
  take: RowTaker,
  done: number,
  count: number,
): number {
  const { bytes, filled } = window;
  for (; done < count; done++) {
    let start = window.at;
    while (start < filled && bytes[start] <= SPACE) start++;
    let end = window.at = start;
    while (end < filled && bytes[end] !== LINE_FEED && bytes[end] !== RETURN) end++;
    if (end === filled) break;
    const size = row instanceof Int32Array
      ? parseInts(window, end, row, 0, row.length)
      : parseReals(window, end, row, 0, row.length);
    const isPlain = window.at >= end;
    window.at = end;
    if (isPlain && take(size) === undefined) continue;
    window.at = start;
    break;
  }
  return done;
}

/**
 * Fills the row from a line in any form, and returns how many numbers it has, or else the fault.
 */
function parseLine(
  line: string,
  row: Int32Array | Float64Array,
  expected: string,
): number | string {
  let size = 0;
  for (const word of line.split("%")[0].trim().split(/\s+/)) {
    if (hasDecimalComma(word)) {
      return `found ${quoted(word)}, which has a decimal comma; save the file with points`;
    }
    const numbers = numbersInWord(word, false);
    if (
      !numbers || (row instanceof Int32Array && numbers.some(({ value }) => (value | 0) !== value))
    ) {
      return `expected ${expected}, found ${quoted(size === 0 ? line : word)}`;
    }
    for (const { value } of numbers) if (size < row.length) row[size++] = value;
  }
  return size;
}

function wrongType(code: number, dimension: number): string {
  if (code >= FIRST_CURVED_CODE) {
    return `type ${code} is a curved cell of SU2's DG solver, which meshpipe does not read`;
  }
  const codes = CELL_KINDS.filter((kind) => kind.dimension === dimension).map(({ code }) =>
    `${code}`
  );
  return `expected the type of a cell of ${counted(dimension, "dimension")} ` +
    `(${listed(codes)}), found ${code}`;
}
