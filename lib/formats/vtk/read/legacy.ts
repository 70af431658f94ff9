/** Reads a legacy .vtk file. */

import type { Source } from "../../../io/source.ts";
import { Scanner } from "../../../io/text/scanner.ts";
import { counted, withThousands } from "../../../io/wording.ts";
import { gridNodeCount, type Triple } from "../../../mesh/grids.ts";
import { isLegacy } from "../signature.ts";
import { mostExpanded } from "./byte_feeds.ts";
import { type CellTable, polydataTable } from "./cell_table.ts";
import { decodeCells } from "./cells.ts";
import { crossingPoints, evenAxes, gridCells, gridFault } from "./grids.ts";
import { LegacyInput } from "./legacy_arrays.ts";
import { LegacySections, POLYDATA_KEYWORDS } from "./legacy_sections.ts";
import { type Geometry, pieceMesh } from "./piece.ts";
import type { Dataset, Reading, SizedArray } from "./stored.ts";

type GeometryReader = (sections: LegacySections) => Promise<Geometry>;

const GEOMETRIES = new Map<string | undefined, GeometryReader>(Object.entries({
  UNSTRUCTURED_GRID: unstructured,
  POLYDATA: polydata,
  STRUCTURED_GRID: curvilinear,
  RECTILINEAR_GRID: rectilinear,
  STRUCTURED_POINTS: image,
}));

export async function readLegacy(source: Source, reading: Reading): Promise<Dataset> {
  const input = await readHeading(await Scanner.open(source));
  await input.expect("DATASET");
  const readGeometry = GEOMETRIES.get(await input.peekKeyword());
  if (!readGeometry) throw await input.unexpected(`one of ${[...GEOMETRIES.keys()].join(", ")}`);
  await input.scanner.word();
  const sections = await new LegacySections(input).readAll();
  const geometry = await readGeometry(sections);
  const { node, cell, global } = sections.data;
  // A cloud of points has values on them, which would have come after the cells.
  if (readGeometry === unstructured && !sections.lists.has("CELLS") && node.length === 0) {
    reading.warn(`${source.name} has points and no CELLS, so it may be cut short`);
  }
  for (const array of node) await checkRows(array, geometry.xyz.length / 3, "point");
  for (const array of cell) await checkRows(array, geometry.cells.storedCount, "cell");
  const mesh = pieceMesh(geometry, { node, cell }, reading);
  return {
    source,
    fieldData: global,
    mesh: { ...mesh, extras: [...mesh.extras, ...input.extras] },
  };
}

/** The signature, a title that may be empty, and the encoding. */
async function readHeading(scanner: Scanner): Promise<LegacyInput> {
  await scanner.atEnd();
  const start = scanner.offset;
  if (!isLegacy(await scanner.line() ?? "")) {
    scanner.seek(start);
    throw await scanner.unexpected('"# vtk DataFile Version" or a VTKFile element');
  }
  const title = await scanner.nextLine() ?? "";
  const isEncoding = (word = "") => /^(?:ascii|binary)$/i.test(word);
  const encoding = isEncoding(await scanner.peekWord()) ? await scanner.word() : title;
  if (!isEncoding(encoding)) throw await scanner.unexpected("ASCII or BINARY");
  return new LegacyInput(scanner, encoding?.toUpperCase() === "BINARY");
}

async function checkRows(array: SizedArray, count: number, noun: string): Promise<void> {
  if (array.rows === count) return;
  throw await array.error(
    `expected values for ${counted(count, noun)}, found ${withThousands(array.rows)}`,
  );
}

async function required<T>(
  { input }: LegacySections,
  met: ReadonlyMap<string, T>,
  keyword: string,
): Promise<T> {
  const found = met.get(keyword);
  if (found) return found;
  throw await input.error(`expected ${keyword}, found the end of the file`);
}

async function points(sections: LegacySections, count?: number): Promise<Omit<Geometry, "cells">> {
  const array = await required(sections, sections.geometry, "POINTS");
  await checkRows(array, count ?? array.rows, "point");
  return {
    xyz: await array.read(Float64Array, 3 * array.rows),
    isSingle: array.type === "Float32",
  };
}

async function unstructured(sections: LegacySections): Promise<Geometry> {
  const nodes = await points(sections);
  const tables: CellTable[] = [];
  if (sections.lists.has("CELLS") || sections.geometry.has("CELL_TYPES")) {
    const lists = await required(sections, sections.lists, "CELLS");
    const types = await required(sections, sections.geometry, "CELL_TYPES");
    await checkRows(types, lists.ends.length, "cell");
    tables.push({ ...lists, codes: await types.read(Int32Array, types.rows) });
  }
  return { ...nodes, cells: await decodeCells(tables, nodes.xyz) };
}

async function polydata(sections: LegacySections): Promise<Geometry> {
  const nodes = await points(sections);
  const tables = POLYDATA_KEYWORDS.flatMap((keyword, kind) => {
    const lists = sections.lists.get(keyword);
    return lists ? [polydataTable(lists, kind)] : [];
  });
  return { ...nodes, cells: await decodeCells(tables, nodes.xyz) };
}

async function gridSize(sections: LegacySections): Promise<Triple> {
  const { input, triples } = sections;
  const [ni, nj, nk] = await required(sections, triples, "DIMENSIONS");
  const fault = gridFault([ni, nj, nk], mostExpanded(input.scanner.window.source));
  if (fault) throw await input.error(fault, sections.offsets.get("DIMENSIONS"));
  return [ni, nj, nk];
}

async function curvilinear(sections: LegacySections): Promise<Geometry> {
  const size = await gridSize(sections);
  const nodes = await points(sections, gridNodeCount(size));
  return { ...nodes, cells: gridCells(size, nodes.xyz) };
}

async function rectilinear(sections: LegacySections): Promise<Geometry> {
  const size = await gridSize(sections);
  const axes: Float64Array[] = [];
  let isSingle = false;
  for (const [axis, count] of size.entries()) {
    const array = await required(sections, sections.geometry, `${"XYZ"[axis]}_COORDINATES`);
    await checkRows(array, count, "point");
    axes.push(await array.read(Float64Array, count));
    isSingle ||= array.type === "Float32";
  }
  const xyz = crossingPoints(axes);
  return { xyz, isSingle, cells: gridCells(size, xyz) };
}

async function image(sections: LegacySections): Promise<Geometry> {
  const { triples } = sections;
  const size = await gridSize(sections);
  const spacing = triples.get("SPACING") ?? triples.get("ASPECT_RATIO") ?? [1, 1, 1];
  const xyz = crossingPoints(evenAxes(size, spacing), triples.get("ORIGIN"));
  return { xyz, cells: gridCells(size, xyz) };
}
