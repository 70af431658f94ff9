/** Reads a legacy .vtk file. */

import type { Source } from "../../../io/source.ts";
import { Scanner } from "../../../io/text/scanner.ts";
import { counted, withThousands } from "../../../io/wording.ts";
import { gridNodeCount, type Triple } from "../../../mesh/grids.ts";
import { isLegacy } from "../signature.ts";
import { mostExpanded } from "./byte_feeds.ts";
import { type CellTable, polydataTable } from "./cell_table.ts";
import { decodeCells } from "./cells.ts";
import { crossingPoints, evenAxes, extentSize, gridCells, gridFault } from "./grids.ts";
import { LegacyInput } from "./legacy_arrays.ts";
import { type Heading, missingSection } from "./legacy_end.ts";
import { LegacySections, POLYDATA_KEYWORDS } from "./legacy_sections.ts";
import { type Geometry, pieceMesh } from "./piece.ts";
import { type Dataset, type Reading, type SizedArray, skipped } from "./stored.ts";

type GeometryReader = (sections: LegacySections) => Promise<Geometry>;

/** For each kind of dataset, its reader and the keywords that it uses. */
const GEOMETRIES = new Map(Object.entries<[GeometryReader, RegExp]>({
  UNSTRUCTURED_GRID: [unstructured, /POINTS|CELL/],
  POLYDATA: [polydata, /POINTS|VERTICES|LINES|POLYGONS|STRIPS/],
  STRUCTURED_GRID: [curvilinear, /DIMENSIONS|EXTENT|POINTS/],
  RECTILINEAR_GRID: [rectilinear, /DIMENSIONS|EXTENT|COORDINATES/],
  STRUCTURED_POINTS: [image, /DIMENSIONS|EXTENT|ORIGIN|SPACING|ASPECT_RATIO/],
}));

export async function readLegacy(source: Source, reading: Reading): Promise<Dataset> {
  const { input, heading } = await readHeading(await Scanner.open(source));
  await input.expect("DATASET");
  const dataset = await input.peekKeyword() ?? "";
  const [readGeometry, used] = GEOMETRIES.get(dataset) ?? [];
  if (!readGeometry) throw await input.unexpected(`one of ${[...GEOMETRIES.keys()].join(", ")}`);
  await input.scanner.word();
  const sections = await new LegacySections(input, reading).readAll();
  const geometry = await readGeometry(sections);
  const { node, cell, global } = sections.data;
  const missing = missingSection(heading, dataset, sections);
  if (missing === "CELLS") {
    const message = `${source.name} has points and no CELLS, so it may be cut short`;
    // VTK's own writer leaves the section out of a grid with no cells.
    if (heading.title === "vtk output") reading.warn(message);
    else reading.unread(message, "cells");
  } else if (missing) reading.unread(`${source.name} seems cut short: it ends before ${missing}`);
  for (const keyword of sections.offsets.keys()) {
    if (!used?.test(keyword)) input.extras.push(skipped(`the ${keyword} in the ${dataset}`));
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
async function readHeading(scanner: Scanner): Promise<{ input: LegacyInput; heading: Heading }> {
  await scanner.atEnd();
  const start = scanner.offset;
  const signature = await scanner.line() ?? "";
  if (!isLegacy(signature)) {
    scanner.seek(start);
    throw await scanner.unexpected('"# vtk DataFile Version" or a VTKFile element');
  }
  const title = await scanner.nextLine() ?? "";
  const isEncoding = (word = "") => /^(?:ascii|binary)$/i.test(word);
  const encoding = isEncoding(await scanner.peekWord()) ? await scanner.word() : title;
  if (!isEncoding(encoding)) throw await scanner.unexpected("ASCII or BINARY");
  return {
    input: new LegacyInput(scanner, encoding?.toUpperCase() === "BINARY"),
    heading: { version: Number(/\d+/.exec(signature)?.[0]), title },
  };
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
  if (sections.lists.has("CELLS") || sections.geometry.get("CELL_TYPES")?.rows) {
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
  const { input, numbers, offsets } = sections;
  const extent = numbers.get("EXTENT");
  const [ni, nj, nk] = extent
    ? extentSize(extent)
    : await required(sections, numbers, "DIMENSIONS");
  const fault = gridFault([ni, nj, nk], mostExpanded(input.scanner.window.source));
  if (fault) throw await input.error(fault, offsets.get(extent ? "EXTENT" : "DIMENSIONS"));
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
  const { numbers } = sections;
  const size = await gridSize(sections);
  const spacing = numbers.get("SPACING") ?? numbers.get("ASPECT_RATIO") ?? [1, 1, 1];
  const xyz = crossingPoints(evenAxes(size, spacing, numbers.get("EXTENT")), numbers.get("ORIGIN"));
  return { xyz, cells: gridCells(size, xyz) };
}
