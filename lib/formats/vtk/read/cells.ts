/** Turns VTK's lists of cells into blocks. */

import { BadValue } from "../../../io/errors.ts";
import { outOfRange } from "../../../io/number_reader.ts";
import { counted, withThousands } from "../../../io/wording.ts";
import { gatherRows, permuteRows } from "../../../mesh/blocks.ts";
import { CellCollector } from "../../../mesh/cell_collector.ts";
import { distance } from "../../../mesh/geometry/measure.ts";
import type { CellBlock, Extra } from "../../../mesh/model.ts";
import { IntList } from "../../../mesh/util/int_list.ts";
import { type Bounds, firstOutside } from "../../../mesh/util/number_lists.ts";
import {
  type CodedType,
  EMPTY_CELL,
  isLagrange,
  LAGRANGE_HEXA,
  POLY_LINE,
  POLY_VERTEX,
  POLYGON,
  POLYHEDRON,
  TRIANGLE_STRIP,
  typeOfCode,
} from "../cell_codes.ts";
import { type CellTable, startOf } from "./cell_table.ts";
import { facesInStream, prismFaces } from "./polyhedra.ts";
import { skipped } from "./stored.ts";

/** With more changes of type than this, cells are collected one by one. */
const MOST_RUNS = 256;

/** The corners of the base of the prisms that become polyhedra, by code. */
const PRISM_BASES: Readonly<Record<number, number>> = { 15: 5, 16: 6 };

export interface Cells {
  readonly blocks: readonly CellBlock[];
  /** The number of cells in the file, each of which has a row of cell data. */
  readonly storedCount: number;
  /** For each cell, its row. Absent where they agree. */
  readonly rows?: Int32Array;
  readonly extras: readonly Extra[];
}

export async function decodeCells(
  tables: readonly CellTable[],
  xyz: Float64Array,
): Promise<Cells> {
  const storedCount = tables.reduce((total, { codes }) => total + codes.length, 0);
  const decoder = new CellDecoder(xyz.length / 3, storedCount, hasOldHexas(tables[0], xyz));
  for (const table of tables.filter(({ codes }) => codes.length > 0)) {
    try {
      const blocks = table.codes.length === storedCount && decoder.inPlace(table);
      if (blocks) return { blocks, storedCount, extras: [] };
      decoder.collect(table);
    } catch (error) {
      if (!(error instanceof BadValue)) throw error;
      throw await table.error(`cell ${withThousands(error.index)}: ${error.message}`, error.index);
    }
  }
  return { storedCount, ...decoder.finish() };
}

/**
 * Whether Lagrange hexahedra have their last two edges as before VTK 9. The file's version should
 * tell, but VTK 9 writes the new order into version 4.2 too, so the first cell that can tell does.
 */
function hasOldHexas(table: CellTable | undefined, xyz: Float64Array): boolean {
  if (!table) return false;
  const { codes, ends, nodes } = table;
  for (let cell = -1; (cell = codes.indexOf(LAGRANGE_HEXA, cell + 1)) >= 0;) {
    const own = nodes.subarray(startOf(ends, cell), ends[cell]);
    const nodesOnEdge = Math.round(Math.cbrt(own.length)) - 2;
    const onEleventhEdge = own[8 + 10 * nodesOnEdge];
    const lead = distance(xyz, onEleventhEdge, own[2]) - distance(xyz, onEleventhEdge, own[3]);
    if (lead) return lead > 0;
  }
  return false;
}

/** The end of the run of cells that have one code and one size. */
function runEnd({ codes, ends }: CellTable, first: number): number {
  const code = codes[first];
  const size = ends[first] - startOf(ends, first);
  let cell = first + 1;
  while (cell < codes.length && codes[cell] === code && ends[cell] - ends[cell - 1] === size) {
    cell++;
  }
  return cell;
}

/** Its methods throw `BadValue` with the number of a cell. */
class CellDecoder {
  readonly #collector: CellCollector;
  readonly #bounds: Bounds;
  /** The row of each cell that was collected. */
  readonly #rows = new IntList();
  #nextRow = 0;
  #emptyCells = 0;
  readonly #types = new Map<number, CodedType | undefined>();

  constructor(readonly nodeCount: number, storedCount: number, readonly oldHexa: boolean) {
    this.#collector = new CellCollector(storedCount);
    this.#bounds = { least: 0, limit: nodeCount };
  }

  /** Where the cells are a few runs of fixed types, blocks that use the table's own array. */
  inPlace(table: CellTable): CellBlock[] | undefined {
    const { codes, ends, nodes } = table;
    const runs: (CodedType & { first: number; end: number })[] = [];
    for (let first = 0; first < codes.length;) {
      const size = ends[first] - startOf(ends, first);
      const coded = this.#typeOf(codes[first], size);
      if (coded?.size !== size || coded.order.length !== size || runs.length === MOST_RUNS) {
        return undefined;
      }
      runs.push({ ...coded, first, end: first = runEnd(table, first) });
    }
    return runs.map(({ type, order, size, first, end }) => {
      const own = nodes.subarray(startOf(ends, first), ends[end - 1]);
      const bad = firstOutside(own, 0, own.length, this.#bounds);
      if (bad < own.length) throw this.#badNode(own[bad], first + Math.floor(bad / size));
      return { type, count: end - first, nodes: permuteRows(own, order) };
    });
  }

  collect(table: CellTable): void {
    const { codes, ends, nodes } = table;
    const collector = this.#collector;
    for (let cell = 0; cell < codes.length; cell++, this.#nextRow++) {
      const start = startOf(ends, cell);
      const size = ends[cell] - start;
      const before = collector.count;
      const coded = this.#typeOf(codes[cell], size);
      // A mid node that is left out may be -1.
      const used = coded?.size === size ? coded.order.length : size;
      if (codes[cell] !== POLYHEDRON) this.#checkNodes(nodes, start, start + used, cell);
      if (coded?.size === size) {
        const { order } = coded;
        const at = collector.reserve(coded.type);
        for (let k = 0; k < order.length; k++) collector.nodes[at + k] = nodes[start + order[k]];
      } else if (coded) throw this.#badSize(coded.size, size, codes[cell], cell);
      else this.#collectVariable(table, nodes.subarray(start, start + size), cell);
      if (collector.count === before) this.#emptyCells++;
      for (let made = before; made < collector.count; made++) this.#rows.push(this.#nextRow);
    }
  }

  finish(): Omit<Cells, "storedCount"> {
    const { blocks, fileIndex } = this.#collector.finish();
    const arrived = this.#rows.toArray();
    const isOneForOne = this.#emptyCells === 0 && arrived.length === this.#nextRow;
    const extras = [...this.#types.values()].flatMap((coded) =>
      coded && coded.size > coded.order.length
        ? [skipped(`the last nodes of the cells of type ${coded.code}, read as ${coded.type}`)]
        : []
    );
    if (this.#emptyCells > 0) extras.push(skipped(counted(this.#emptyCells, "empty cell")));
    if (isOneForOne) return { blocks, extras, rows: fileIndex };
    return { blocks, extras, rows: fileIndex ? gatherRows(arrived, 1, fileIndex) : arrived };
  }

  #collectVariable({ codes, facesOf }: CellTable, nodes: Int32Array, cell: number): void {
    const collector = this.#collector;
    const code = codes[cell];
    const { length } = nodes;
    if (code === POLYGON) {
      if (length >= 3) collector.add("polygon", nodes);
    } else if (code === POLY_VERTEX) {
      for (let k = 0; k < length; k++) collector.add("point1", [nodes[k]]);
    } else if (code === POLY_LINE) {
      for (let k = 1; k < length; k++) collector.add("line2", [nodes[k - 1], nodes[k]]);
    } else if (code === TRIANGLE_STRIP) {
      for (let k = 2; k < length; k++) {
        collector.add("triangle3", [nodes[k - 2 + k % 2], nodes[k - 1 - k % 2], nodes[k]]);
      }
    } else if (code === POLYHEDRON) {
      this.#addPolyhedron(facesOf ? facesOf(cell) : facesInStream(nodes, cell), cell);
    } else if (code in PRISM_BASES) {
      const size = 2 * PRISM_BASES[code];
      if (length !== size) throw this.#badSize(size, length, code, cell);
      this.#addPolyhedron(prismFaces(nodes), cell);
    } else if (code !== EMPTY_CELL) {
      const what = isLagrange(code)
        ? `a Lagrange cell of ${length} nodes, which is not of one order from 1 to 10`
        : `the cell type ${code}, which meshpipe does not read`;
      throw new BadValue(cell, `found ${what}`);
    }
  }

  #addPolyhedron(faces: readonly Int32Array[], cell: number): void {
    if (faces.length === 0) throw new BadValue(cell, "found a polyhedron with no faces");
    for (const face of faces) {
      if (face.length < 3) {
        throw new BadValue(cell, `found a face of ${counted(face.length, "node")}`);
      }
      this.#checkNodes(face, 0, face.length, cell);
    }
    this.#collector.addPolyhedron(faces);
  }

  #typeOf(code: number, size: number): CodedType | undefined {
    const key = code >>> 0 < 256 ? size * 256 + code : -1;
    let coded = this.#types.get(key);
    if (!coded && !this.#types.has(key)) {
      this.#types.set(key, coded = typeOfCode(code, size, this.oldHexa));
    }
    return coded;
  }

  #checkNodes(nodes: Int32Array, start: number, end: number, cell: number): void {
    const bad = firstOutside(nodes, start, end, this.#bounds);
    if (bad < end) throw this.#badNode(nodes[bad], cell);
  }

  #badNode(node: number, cell: number): BadValue {
    return new BadValue(cell, outOfRange("point index", node, this.nodeCount, 0));
  }

  #badSize(expected: number, found: number, code: number, cell: number): BadValue {
    return new BadValue(
      cell,
      `expected ${counted(expected, "node")} for type ${code}, found ${found}`,
    );
  }
}
