/** The header of a binary file, which describes every zone before any values come. */

import { gridCellCount } from "../../../mesh/structured.ts";
import type { FaceCounts } from "../read_faces.ts";
import { type Shape, UNDEFINED_ITEM, ZONE_TYPES } from "../zone.ts";
import { type PassedOver, SOLUTION_ONLY, undefinedVariables } from "../zone_list.ts";
import { type BinaryInput, END_OF_HEADER, ZONE_MARKER } from "./input.ts";

export interface ZoneHeader extends FaceCounts {
  readonly offset: number;
  readonly name: string;
  readonly strand?: number;
  readonly time?: number;
  readonly isByPoint: boolean;
  /** 1 for each variable that is cell-centred. */
  readonly centred?: Int32Array;
  readonly unset?: ReadonlySet<number>;
  readonly boundaryFaces?: number;
  readonly boundaryConnections?: number;
  readonly hasRawNeighbours?: boolean;
  readonly neighbours?: { readonly count: number; readonly mode: number };
}

export interface Header {
  readonly title: string;
  readonly variables: string[];
  readonly zones: ZoneHeader[];
}

const GEOMETRY = 399, TEXT = 499, LABELS = 599, USER_RECORD = 699;
const DATA_SET_ITEM = 799, VARIABLE_ITEM = 899;
const MARKERS = [
  ZONE_MARKER,
  END_OF_HEADER,
  GEOMETRY,
  TEXT,
  LABELS,
  USER_RECORD,
  DATA_SET_ITEM,
  VARIABLE_ITEM,
];

export async function readHeader(input: BinaryInput, passedOver: PassedOver): Promise<Header> {
  const { reader, version } = input;
  if (version >= 109 && await input.within(0, 2, "the file's type") === 2) {
    throw await reader.error(SOLUTION_ONLY, reader.offset - 4);
  }
  const title = await input.string("the title");
  const variables: string[] = [];
  for (let left = await reader.count("i", "variables"); left > 0; left--) {
    variables.push((await input.string("the name of a variable")).trim());
  }
  const zones: ZoneHeader[] = [];
  for (let marker; (marker = await reader.real("a marker")) !== END_OF_HEADER;) {
    if (marker === ZONE_MARKER) {
      zones.push(
        await (version < 101 ? readOldZone(input) : readZone(input, variables.length, passedOver)),
      );
    } else await passRecord(input, marker, passedOver);
  }
  return { title, variables, zones };
}

async function passRecord(input: BinaryInput, marker: number, found: PassedOver): Promise<void> {
  const { reader } = input;
  if (marker === DATA_SET_ITEM || marker === VARIABLE_ITEM) {
    if (marker === VARIABLE_ITEM) await reader.int("the number of a variable");
    found.addAuxiliary((await input.auxiliary())[0]);
  } else if (marker === LABELS || marker === USER_RECORD) {
    found.add(marker === LABELS ? "label set" : "text");
    const count = marker === LABELS ? await reader.count("i", "labels") : 1;
    for (let i = 0; i < count; i++) await input.string("a label");
  } else if (marker === GEOMETRY || marker === TEXT) {
    // The layout of a drawing changes with the version, so the next marker is searched for.
    found.add(marker === TEXT ? "text" : "geometry");
    while (!MARKERS.includes(await reader.real("a marker after a drawing")));
    reader.seek(reader.offset - 4);
  } else {
    const reason = `expected a marker such as ${ZONE_MARKER} for a zone, found ${marker}`;
    throw await reader.error(reason, reader.offset - 4);
  }
}

async function readOrdered(input: BinaryInput): Promise<Shape> {
  const what = "nodes along an axis";
  const size = [await input.count(what), await input.count(what), await input.count(what)] as const;
  const nodeCount = size[0] * size[1] * size[2];
  return { type: ZONE_TYPES[0], size, nodeCount, cellCount: gridCellCount(size) };
}

async function readOldZone(input: BinaryInput): Promise<ZoneHeader> {
  const offset = input.reader.offset - 4;
  const name = await input.string("the name of a zone");
  const form = await input.within(0, 3, "the zone's form");
  await input.reader.int("the zone's colour");
  const shape = form < 2 ? await readOrdered(input) : {
    nodeCount: await input.count("nodes"),
    cellCount: await input.count("elements"),
    type: ZONE_TYPES[2 + await input.within(0, 3, "the type of element")],
  };
  return { ...shape, offset, name, isByPoint: form % 2 === 1, faceCount: 0 };
}

async function readZone(
  input: BinaryInput,
  variableCount: number,
  passedOver: PassedOver,
): Promise<ZoneHeader> {
  const { reader, version } = input;
  const offset = reader.offset - 4;
  const name = await input.string("the name of a zone");
  if (version >= 107) await reader.int("the parent zone");
  // Here strands count from 0, with -1 for a static zone and -2 for one that is left open.
  const strand = version >= 106 ? await reader.int("the strand") + 1 : -1;
  const time = version >= 106 ? await reader.with({ realBytes: 8 }).real("the time") : undefined;
  if (!Number.isFinite(time ?? 0)) {
    throw await reader.error(`expected a time, found ${time}`, reader.offset - 8);
  }
  await reader.int("the zone's colour");
  const type = ZONE_TYPES[await input.within(0, ZONE_TYPES.length - 1, "the zone's type")];
  const isByPoint = version < 112 && await input.flag("packing by point");
  const centred = await input.flag("locations")
    ? await reader.ints(variableCount, "locations of variables")
    : undefined;
  if (isByPoint && centred?.includes(1)) {
    throw await reader.error("the zone has cell-centred values, but is packed by point", offset);
  }
  const hasRawNeighbours = version >= 108 && await input.flag("face neighbours");
  const count = await input.count("face neighbours");
  const mode = count > 0 ? await input.within(0, 3, "the mode of face neighbours") : 0;
  if (count > 0 && version >= 108 && type.cell) await input.flag("complete face neighbours");
  if (count > 0 || hasRawNeighbours) passedOver.add("list of face neighbours");

  let sizes: Omit<ZoneHeader, "offset" | "name" | "isByPoint">;
  if (type.cell) {
    const nodeCount = await input.count("nodes");
    const faces = type.width > 0 ? { faceCount: 0 } : {
      faceCount: await input.count("faces"),
      faceNodeCount: await input.count("nodes of faces"),
      boundaryFaces: await input.count("boundary faces"),
      boundaryConnections: await input.count("boundary connections"),
    };
    sizes = { type, nodeCount, ...faces, cellCount: await input.count("elements") };
    await reader.ints(3, "spare sizes");
  } else sizes = { ...await readOrdered(input), faceCount: 0 };

  let unset: Set<number> | undefined;
  while (await input.flag("auxiliary data")) {
    const [item, value] = await input.auxiliary();
    if (item === UNDEFINED_ITEM) unset = undefinedVariables(value);
    passedOver.addAuxiliary(item);
  }
  return {
    ...sizes,
    offset,
    name,
    strand: strand < 0 ? undefined : strand,
    time,
    isByPoint,
    centred,
    unset,
    hasRawNeighbours,
    neighbours: { count, mode },
  };
}
