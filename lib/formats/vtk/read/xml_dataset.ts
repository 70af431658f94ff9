/** Reads the XML files that hold data themselves: .vtu, .vtp, .vts, .vtr and .vti. */

import { BadValue } from "../../../io/errors.ts";
import { outOfRange } from "../../../io/number_reader.ts";
import { quoted } from "../../../io/wording.ts";
import { gridNodeCount, type Triple } from "../../../mesh/grids.ts";
import { extent } from "../../../mesh/ids.ts";
import type { Mesh } from "../../../mesh/model.ts";
import { POLYHEDRON } from "../cell_codes.ts";
import {
  type CellTable,
  lastEnd,
  type NodeLists,
  nodeLists,
  polydataTable,
  startOf,
} from "./cell_table.ts";
import { decodeCells } from "./cells.ts";
import { concatenate } from "./concatenate.ts";
import { crossingPoints, evenAxes, extentSize, gridCells, gridFault } from "./grids.ts";
import { type Geometry, pieceMesh } from "./piece.ts";
import { facesInStream } from "./polyhedra.ts";
import { type Dataset, type Reading, skipped, type StoredArray } from "./stored.ts";
import type { XmlElement } from "./xml.ts";
import { XmlArrays } from "./xml_arrays.ts";
import { encodingOf } from "./xml_encoding.ts";
import { childrenNamed, type XmlFile } from "./xml_file.ts";

const POLYDATA_SECTIONS = ["Verts", "Lines", "Polys", "Strips"];
const CELL_ARRAYS = /^(?:connectivity|offsets|types|face|polyhedron_)/i;

type GeometryReader = (piece: PieceReader, reading: Reading) => Promise<Geometry>;

/** For each kind of dataset, its reader and the elements of a piece that it uses. */
const GEOMETRIES: Readonly<Record<string, [GeometryReader, string[]]>> = {
  UnstructuredGrid: [(piece) => piece.unstructured(), ["Points", "Cells"]],
  PolyData: [(piece) => piece.polydata(), ["Points", ...POLYDATA_SECTIONS]],
  StructuredGrid: [(piece, reading) => piece.curvilinear(reading), ["Points"]],
  RectilinearGrid: [(piece) => piece.rectilinear(), ["Coordinates"]],
  ImageData: [(piece) => piece.image(), []],
};

export function isDatasetType(type: string): boolean {
  return Object.hasOwn(GEOMETRIES, type);
}

export async function readXmlDataset(file: XmlFile, reading: Reading): Promise<Dataset> {
  const arrays = new XmlArrays(file, await encodingOf(file, reading));
  const [readGeometry, sections] = GEOMETRIES[file.type];
  const skipOthers = (parent: XmlElement, known: readonly string[], owner: string): void => {
    for (const { name, children } of parent.children) {
      if (known.includes(name) || children.length === 0) continue;
      arrays.extras.push(skipped(`the element ${quoted(name)} of ${owner}`));
    }
  };
  const pieces: Mesh[] = [];
  for (const piece of await piecesOfFirstStep(file, reading)) {
    const geometry = await readGeometry(new PieceReader(file, arrays, piece), reading);
    const [node, cell] = [
      await arrays.within(piece, "PointData"),
      await arrays.within(piece, "CellData"),
    ];
    pieces.push(pieceMesh(geometry, { node, cell }, reading));
    skipOthers(piece, [...sections, "PointData", "CellData"], "a piece");
  }
  skipOthers(await file.body(), ["Piece", "FieldData"], "the dataset");
  const fieldData = await arrays.fieldData();
  const mesh = await concatenate(pieces, file.source);
  return {
    source: file.source,
    fieldData,
    mesh: { ...mesh, extras: [...mesh.extras, ...arrays.extras] },
  };
}

/** A file of several steps marks each array with its own, or else repeats the pieces. */
async function piecesOfFirstStep(file: XmlFile, { unread }: Reading): Promise<XmlElement[]> {
  const body = await file.body();
  const pieces = childrenNamed(body, "Piece");
  const steps = body.attributes.get("TimeValues")?.trim().split(/\s+/).length ?? 1;
  if (steps === 1) return pieces;
  unread(`${file.source.name} has ${steps} time steps, and only the first was read`, "times");
  const isMarked = pieces.flatMap(({ children }) => children).flatMap(({ children }) => children)
    .some(({ attributes }) => (attributes.get("TimeStep") ?? "0") !== "0");
  return isMarked || pieces.length % steps > 0 ? pieces : pieces.slice(0, pieces.length / steps);
}

type ArrayFinder = (name: string) => Promise<StoredArray>;

class PieceReader {
  constructor(readonly file: XmlFile, readonly arrays: XmlArrays, readonly piece: XmlElement) {}

  async unstructured(): Promise<Geometry> {
    const { file, piece } = this;
    const points = await this.#points(await file.count(piece, "NumberOfPoints"));
    const count = await file.count(piece, "NumberOfCells");
    if (count === 0) await this.#skipUncounted("Cells");
    const tables = count > 0 ? [await this.#cellTable(count)] : [];
    return { ...points, cells: await decodeCells(tables, points.xyz) };
  }

  async polydata(): Promise<Geometry> {
    const { file, piece } = this;
    const points = await this.#points(await file.count(piece, "NumberOfPoints"));
    const tables: CellTable[] = [];
    for (const [kind, section] of POLYDATA_SECTIONS.entries()) {
      const count = await file.count(piece, `NumberOf${section}`, { fallback: 0 });
      if (count === 0) await this.#skipUncounted(section);
      else {
        const find = this.#finder(section, await this.arrays.within(piece, section));
        tables.push(polydataTable(await readLists(find, "offsets", "connectivity", count), kind));
      }
    }
    return { ...points, cells: await decodeCells(tables, points.xyz) };
  }

  async curvilinear({ keepsInverted }: Reading): Promise<Geometry> {
    const { size } = await this.#extent();
    const points = await this.#points(gridNodeCount(size));
    return { ...points, cells: gridCells(size, points.xyz, keepsInverted) };
  }

  async rectilinear(): Promise<Geometry> {
    const { size } = await this.#extent();
    const arrays = await this.arrays.within(this.piece, "Coordinates");
    if (arrays.length !== 3) {
      throw await this.file.error(
        this.piece,
        `expected 3 arrays of Coordinates, found ${arrays.length}`,
      );
    }
    const axes: Float64Array[] = [];
    for (const [axis, array] of arrays.entries()) {
      axes.push(await array.read(Float64Array, size[axis]));
    }
    const xyz = crossingPoints(axes);
    return { xyz, isSingle: arrays[0].type === "Float32", cells: gridCells(size, xyz) };
  }

  async image(): Promise<Geometry> {
    const { file } = this;
    const body = await file.body();
    const { bounds, size } = await this.#extent();
    const xyz = crossingPoints(
      evenAxes(size, await file.numbers(body, "Spacing", [1, 1, 1]), bounds),
      await file.numbers(body, "Origin", [0, 0, 0]),
      body.attributes.has("Direction") ? await file.numbers(body, "Direction", 9) : undefined,
    );
    return { xyz, cells: gridCells(size, xyz) };
  }

  async #extent(): Promise<{ bounds: number[]; size: Triple }> {
    const { file, piece } = this;
    const bounds = await file.numbers(piece, "Extent", 6);
    const size = extentSize(bounds);
    const { encoding } = this.arrays;
    const fault = gridFault(size, encoding.allowance);
    if (fault) throw await file.error(piece, fault);
    if (file.type !== "StructuredGrid") encoding.allowance -= 24 * gridNodeCount(size);
    return { bounds, size };
  }

  async #points(count: number): Promise<Omit<Geometry, "cells">> {
    if (count === 0) return { xyz: new Float64Array(0) };
    const [array, ...others] = await this.arrays.within(this.piece, "Points");
    this.#skipArrays(others, "Points");
    if (array?.components !== 3) {
      const found = array ? `one of ${array.components}` : "none";
      throw await this.file.error(
        this.piece,
        `expected Points with an array of 3 components, found ${found}`,
      );
    }
    return { xyz: await array.read(Float64Array, 3 * count), isSingle: array.type === "Float32" };
  }

  #skipArrays(arrays: readonly StoredArray[], section: string): void {
    for (const { name } of arrays) {
      this.arrays.extras.push(skipped(`the array ${quoted(name)} in ${section}`));
    }
  }

  /** For a section whose count is 0 or missing. */
  async #skipUncounted(section: string): Promise<void> {
    if (!await this.arrays.hasCells(this.piece, section)) return;
    this.arrays.extras.push(skipped(`the ${section} that NumberOf${section} does not count`));
  }

  #finder(section: string, arrays: readonly StoredArray[]): ArrayFinder {
    return async (name) => {
      const array = arrays.find((one) => one.name.toLowerCase() === name);
      if (array) return array;
      throw await this.file.error(
        this.piece,
        `expected an array "${name}" in ${section}, found none`,
      );
    };
  }

  async #cellTable(count: number): Promise<CellTable> {
    const arrays = await this.arrays.within(this.piece, "Cells");
    this.#skipArrays(arrays.filter(({ name }) => !CELL_ARRAYS.test(name)), "Cells");
    const find = this.#finder("Cells", arrays);
    const lists = await readLists(find, "offsets", "connectivity", count);
    const codes = await (await find("types")).read(Int32Array, count);
    if (!codes.includes(POLYHEDRON)) return { ...lists, codes };
    const areShared = arrays.some(({ name }) => name === "face_connectivity");
    return {
      ...lists,
      codes,
      facesOf: await (areShared ? sharedFaces : streamedFaces)(find, count),
    };
  }
}

async function readLists(
  find: ArrayFinder,
  endsName: string,
  valuesName: string,
  count: number,
): Promise<NodeLists> {
  const [offsets, values] = [await find(endsName), await find(valuesName)];
  const ends = await offsets.read(Int32Array, count);
  return nodeLists(ends, await values.read(Int32Array, await lastEnd(ends, offsets)), values);
}

/** Before version 2.3: a stream of faces for each polyhedron, and -1 as the end of other cells. */
async function streamedFaces(find: ArrayFinder, count: number): Promise<CellTable["facesOf"]> {
  const offsets = await find("faceoffsets");
  const ends = await offsets.read(Int32Array, count);
  for (let cell = 0; cell < count; cell++) if (ends[cell] <= 0) ends[cell] = startOf(ends, cell);
  const streams = await (await find("faces")).read(Int32Array, await lastEnd(ends, offsets));
  return (cell) => facesInStream(streams.subarray(startOf(ends, cell), ends[cell]), cell);
}

/** From version 2.3: a list of all faces, and for each polyhedron the indices of its own. */
async function sharedFaces(find: ArrayFinder, count: number): Promise<CellTable["facesOf"]> {
  const cells = await readLists(find, "polyhedron_offsets", "polyhedron_to_faces", count);
  const faceCount = Math.max(0, extent(cells.nodes)[1] + 1);
  const { ends, nodes } = await readLists(find, "face_offsets", "face_connectivity", faceCount);
  return (cell) =>
    Array.from(cells.nodes.subarray(startOf(cells.ends, cell), cells.ends[cell]), (face) => {
      if (face < 0) throw new BadValue(cell, outOfRange("face index", face, faceCount, 0));
      return nodes.subarray(startOf(ends, face), ends[face]);
    });
}
