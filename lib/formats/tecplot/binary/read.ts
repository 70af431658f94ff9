/** Reads the data section of a binary file. */

import type { ReadContext } from "../../../codec/format.ts";
import { FLOAT32 } from "../../../codec/rounding.ts";
import type { Source } from "../../../io/source.ts";
import { counted, quoted } from "../../../io/wording.ts";
import { cellInfo } from "../../../mesh/cell_types.ts";
import type { FixedCellType } from "../../../mesh/model.ts";
import { findAxes } from "../coordinates.ts";
import { readFaces } from "../read_faces.ts";
import type { Column, Connectivity, DataSet } from "../zone.ts";
import { countOn, PassedOver, ZoneList } from "../zone_list.ts";
import { readHeader, type ZoneHeader } from "./header.ts";
import { BinaryInput, ZONE_MARKER } from "./input.ts";
import {
  isSingle,
  loadValues,
  NUMBER_TYPES,
  type NumberType,
  paddedCount,
  type StoredValues,
  withoutPadding,
} from "./values.ts";

/** What comes before a zone's values. Zones count from 1, and 0 is none. */
interface Storage {
  readonly types: readonly NumberType[];
  readonly passive?: Int32Array;
  readonly sharedFrom?: Int32Array;
  readonly cellsFrom: number;
}

export async function readBinary(source: Source, context: ReadContext): Promise<DataSet> {
  const input = await BinaryInput.open(source);
  const { reader } = input;
  const passedOver = new PassedOver();
  const { title, variables, zones } = await readHeader(input, passedOver);
  if (zones.length === 0) throw await reader.error("the file has no zones");
  const list = new ZoneList(variables, findAxes(variables, context, source));
  let precision: number | undefined;
  for (const header of zones) {
    const values = await readZone(input, header, list);
    if (list.axes.some((axis) => values.has(axis) && isSingle(values.get(axis)!))) {
      precision = FLOAT32.error;
    }
  }
  if (!await reader.atEnd()) {
    const rest = counted(reader.window.remaining, "byte");
    context.unread(
      `${source.name}, byte ${reader.offset}: passed over ${rest} after the last zone`,
    );
  }
  passedOver.report(source, context);
  return { title, variables, axes: list.axes, zones: list.zones, precision };
}

/** Adds the zone to the list, and returns where its values are. */
async function readZone(
  input: BinaryInput,
  header: ZoneHeader,
  list: ZoneList,
): Promise<Map<number, StoredValues>> {
  const { reader, version } = input;
  const { name, strand, time, size } = header;
  const number = list.zones.length + 1;
  const marker = await reader.real(`the data of zone ${number}`);
  if (marker !== ZONE_MARKER) {
    const reason =
      `expected the marker ${ZONE_MARKER} before the data of zone ${number}, found ${marker}`;
    throw await reader.error(reason, reader.offset - 4);
  }
  const error = (reason: string) => reader.error(reason, header.offset);
  const storage = await readStorage(input, list);
  const values = await placeValues(input, header, storage, list.variables);
  const columns: (Column | undefined)[] = [];
  for (const variable of list.variables.keys()) {
    const stored = values.get(variable);
    const from = storage.sharedFrom?.[variable];
    const on = header.centred?.[variable] === 1 ? "cell" : "node";
    const count = countOn(on, header);
    const load = async (): Promise<Float64Array> => {
      const all = await loadValues(reader.window.source, reader.layout.littleEndian, stored!);
      return size && all.length > count ? withoutPadding(all, size, count) : all;
    };
    if (from) columns.push(await list.sharedColumn(from, variable, header, error));
    else columns.push(stored && !header.unset?.has(variable) ? { on, count, load } : undefined);
  }
  const repeatsCells = version < 101 && header.type.cell && await input.flag("repeated cells");
  const cellsFrom = repeatsCells ? number - 1 : storage.cellsFrom;
  const cells = (cellsFrom > 0 || repeatsCells) && header.type.cell
    ? await list.sharedCells(cellsFrom, header, error)
    : await readCells(input, header);
  if (cellsFrom === 0) await skipNeighbours(input, header);
  await list.add({ number, name, strand, time, cells, columns, error });
  return values;
}

async function readStorage(input: BinaryInput, { variables, zones }: ZoneList): Promise<Storage> {
  const { reader, version } = input;
  let sharedFrom: Int32Array | undefined;
  if (version < 101) {
    sharedFrom = new Int32Array(variables.length);
    for (
      let left = await input.within(0, variables.length, "the count of repeats");
      left > 0;
      left--
    ) {
      sharedFrom[await input.within(1, variables.length, "a repeated variable") - 1] = zones.length;
    }
  }
  const types: NumberType[] = [];
  while (types.length < variables.length) {
    types.push(NUMBER_TYPES[await input.within(1, NUMBER_TYPES.length, "a variable's type") - 1]);
  }
  if (version < 101) return { types, sharedFrom, cellsFrom: 0 };
  const flags = async (what: string): Promise<Int32Array | undefined> =>
    await reader.int(`the flag for ${what}`)
      ? await reader.ints(variables.length, what)
      : undefined;
  const passive = version >= 105 ? await flags("passive variables") : undefined;
  sharedFrom = (await flags("shared variables"))?.map((zone) => zone + 1);
  const cellsFrom = await input.within(-1, zones.length - 1, "the zone whose cells are shared") + 1;
  return { types, passive, sharedFrom, cellsFrom };
}

/** Passes over the values. */
async function placeValues(
  { reader, version }: BinaryInput,
  header: ZoneHeader,
  { types, passive, sharedFrom }: Storage,
  variables: readonly string[],
): Promise<Map<number, StoredValues>> {
  const stored = [...types.keys()].filter((one) => !passive?.[one] && !sharedFrom?.[one]);
  if (version >= 103) await reader.skipRows(4 * stored.length, "i", "words of ranges");
  const rowBytes = stored.reduce((total, one) => total + Math.ceil(types[one].bytes), 0);
  const places = new Map<number, StoredValues>();
  let { offset } = reader;
  let end = offset + (header.isByPoint ? rowBytes * header.nodeCount : 0);
  for (const variable of stored) {
    const type = types[variable];
    const count = header.centred?.[variable] !== 1
      ? header.nodeCount
      : header.size && version >= 103
      ? paddedCount(header.size)
      : header.cellCount;
    places.set(variable, { type, offset, count, stride: header.isByPoint ? rowBytes : type.bytes });
    offset += Math.ceil(type.bytes * (header.isByPoint ? 1 : count));
    end = Math.max(end, offset);
    if (end > reader.window.source.size) {
      throw await reader.error(
        `expected ${counted(count, "value")} of ${quoted(variables[variable])}, ` +
          "found the end of the file",
        reader.window.source.size,
      );
    }
  }
  reader.seek(header.nodeCount > 0 ? end : reader.offset);
  return places;
}

async function readCells(
  { reader, version }: BinaryInput,
  header: ZoneHeader,
): Promise<Connectivity> {
  const { type, nodeCount, cellCount, size, boundaryFaces, boundaryConnections = 0 } = header;
  const shape = { type, nodeCount, cellCount, size };
  if (!type.cell) return shape;
  if (type.width > 0) {
    const [count, base] = [cellCount * type.width, version >= 103 ? 0 : 1];
    return {
      ...shape,
      elements: await reader.nodeIndices(count, nodeCount, "nodes of elements", base),
    };
  }
  const faces = await readFaces(reader, header, 0);
  if (boundaryFaces) {
    const count = boundaryFaces + 1 + 2 * boundaryConnections;
    await reader.skipRows(count, "i", "connections to other zones");
  }
  return { ...shape, faces };
}

/** The modes are local and then global, each one to one and then one to many. */
async function skipNeighbours(input: BinaryInput, header: ZoneHeader): Promise<void> {
  const { reader } = input;
  const { type, cellCount, hasRawNeighbours, neighbours: { count = 0, mode = 0 } = {} } = header;
  const what = "face neighbours";
  if (hasRawNeighbours && type.width > 0) {
    const sides = type.width === 2 ? 0 : cellInfo(type.cell as FixedCellType).sides.length;
    await reader.skipRows(cellCount * sides, "i", what);
  }
  const width = mode < 2 ? 1 : 2;
  if (mode % 2 === 0) return await reader.skipRows(count * (2 + width), "i", what);
  for (let left = count; left > 0;) {
    await reader.skipRows(3, "i", what);
    const some = await input.within(1, left, `the count of ${what}`);
    await reader.skipRows(some * width, "i", what);
    left -= some;
  }
}
