/** Gives a dataset's arrays their meaning: by the manifest, and otherwise by VTK's conventions. */

import { countCells } from "../../../codec/fit/cells.ts";
import { InputError } from "../../../io/errors.ts";
import { counted, quoted } from "../../../io/wording.ts";
import { isFixed, permuteRows, withIds } from "../../../mesh/blocks.ts";
import { withComponents } from "../../../mesh/fields.ts";
import { isFlat } from "../../../mesh/geometry/measure.ts";
import type { Extra, Field, FieldKind, Group, Ids, Mesh } from "../../../mesh/model.ts";
import { mirrorOrder } from "../../../mesh/reference_cell.ts";
import { storedOrder } from "../components.ts";
import { integerType } from "../integer_type.ts";
import {
  type FieldEntry,
  GHOST_ARRAY,
  type Manifest,
  MANIFEST_ARRAY,
  parseManifest,
  TIME_ARRAY,
} from "../manifest.ts";
import { tableAsExtra } from "../table.ts";
import { MIRRORED_WHEN_WRITTEN, wedgeSigns } from "../wedges.ts";
import { columnOf, ghostMarks, listedGroups } from "./groups.ts";
import { arrayField } from "./piece.ts";
import type { Dataset, Reading, SizedArray } from "./stored.ts";

const WIDTHS: Readonly<Partial<Record<FieldKind, readonly number[]>>> = {
  scalar: [1],
  vector: [2, 3],
  symmetric: [3, 6],
  tensor: [4, 9],
  complex: [2, 4, 6],
};

export async function readManifest(
  { source, fieldData }: Omit<Dataset, "mesh">,
): Promise<Manifest> {
  const array = fieldData.find(({ name }) => name === MANIFEST_ARRAY);
  if (!array) return {};
  const bytes = await array.read(Int32Array, array.rows * array.components);
  return parseManifest(new Uint8Array(bytes), source.name);
}

export async function readTime(fieldData: readonly SizedArray[]): Promise<number | undefined> {
  const [time] = await fieldData.find(isTime)?.read(Float64Array, 1) ?? [];
  return Number.isFinite(time) ? time : undefined;
}

function isTime({ name, rows, components }: SizedArray): boolean {
  return name === TIME_ARRAY && rows * components === 1;
}

/** `givenTime` is that of the file which names this one, and comes before its own. */
export async function interpret(
  dataset: Dataset,
  reading: Reading,
  givenTime?: number,
): Promise<Mesh> {
  const manifest = await readManifest(dataset);
  const arrays = new ArrayTaker(dataset.mesh);
  await rejoinBlocks(arrays, manifest, reading);
  const groups = await takeGroups(arrays, manifest, dataset.source.name, reading);
  const mesh = await takeIds(arrays, manifest);
  flipMirroredWedges(mesh, manifest, reading);

  const ownTime = await readTime(dataset.fieldData);
  const time = givenTime ?? ownTime;
  const { globals, tables } = await readFieldData(dataset.fieldData, manifest, reading);
  const entries = new Map(manifest.fields?.map((entry) => [`${entry.on} ${entry.array}`, entry]));
  const fields = [...mesh.fields, ...globals].map((field) => {
    const entry = entries.get(`${field.on} ${field.name}`);
    // A field's own time counts only as long as nobody has given the file another.
    const ownTimes = time === ownTime ? entry?.times : undefined;
    const times = ownTimes ?? (time === undefined ? [] : [time]);
    return markedField({ ...field, times }, entry, dataset.source.name);
  });
  const dimension = manifest.dimension === 2 && isFlat(mesh.nodes.xyz) ? 2 : 3;
  return { ...mesh, dimension, groups, fields, extras: [...mesh.extras, ...tables] };
}

/** Takes the arrays that are no fields out of a mesh. */
class ArrayTaker {
  constructor(public mesh: Mesh) {}

  /** Undefined if there is no such array, or if `accept` leaves it a field. */
  async take(
    on: Group["on"],
    name: string | undefined,
    accept: (column: Float64Array) => boolean = () => true,
  ): Promise<Float64Array | undefined> {
    const { mesh } = this;
    const field = mesh.fields.find((one) =>
      one.on === on && one.name === name && one.components === 1
    );
    const column = field && await columnOf(mesh, field);
    if (!column || !accept(column)) return undefined;
    this.mesh = { ...mesh, fields: mesh.fields.filter((one) => one !== field) };
    return column;
  }
}

async function rejoinBlocks(
  arrays: ArrayTaker,
  { origins }: Manifest,
  { unread }: Reading,
): Promise<void> {
  const node = await arrays.take("node", origins?.node);
  const cell = await arrays.take("cell", origins?.cell);
  if (!node || !cell) return;
  const { joinByOrigins } = await import("./origins.ts");
  arrays.mesh = joinByOrigins(arrays.mesh, { node, cell }, unread);
}

/** The mesh with the ids that its arrays hold. */
async function takeIds(arrays: ArrayTaker, { ids: names }: Manifest): Promise<Mesh> {
  const take = async (on: Group["on"]): Promise<Ids | undefined> => {
    const ids = await arrays.take(on, names?.[on], (all) => integerType(all) !== "Float64");
    return ids && integerType(ids) === "Int32" ? new Int32Array(ids) : ids;
  };
  const [nodeIds, cellIds] = [await take("node"), await take("cell")];
  const { mesh } = arrays;
  let end = 0;
  const blocks = mesh.blocks.map((block) =>
    cellIds ? withIds(block, cellIds.subarray(end, end += block.count)) : block
  );
  return { ...mesh, nodes: { ...mesh.nodes, ids: nodeIds }, blocks };
}

async function takeGroups(
  arrays: ArrayTaker,
  { columns = [] }: Manifest,
  file: string,
  { unread }: Reading,
): Promise<Group[]> {
  const lists: Group[][] = [];
  for (const entry of columns) {
    const column = await arrays.take(entry.on, entry.array);
    if (column) lists.push(listedGroups(arrays.mesh, column, entry));
    else {
      const groups = counted(entry.groups.length, "group");
      unread(
        `${file}: the array ${quoted(entry.array)} is missing, and with it ${groups}`,
        "groups",
      );
    }
  }
  for (const on of ["cell", "node"] as const) {
    await arrays.take(on, GHOST_ARRAY, (flags) => {
      const { marks, isAll } = ghostMarks(arrays.mesh, flags, on);
      lists.push(marks);
      return isAll;
    });
  }
  return lists.flat();
}

/** In place. All of one type are flipped or none, since flipping single cells would hide faults. */
function flipMirroredWedges(mesh: Mesh, { wedges }: Manifest, { report, settings }: Reading): void {
  for (const [type, { positive, negative }] of wedgeSigns(mesh.nodes.xyz, mesh.blocks)) {
    const written = wedges && (MIRRORED_WHEN_WRITTEN.includes(type) ? wedges : "current");
    const order = settings.wedge ?? written ?? (negative > positive ? "mirrored" : "current");
    if (order === "current") continue;
    const blocks = mesh.blocks.filter(isFixed).filter((block) => block.type === type);
    for (const { nodes } of blocks) permuteRows(nodes, mirrorOrder(type));
    const message =
      `the ${type} cells are in the mirrored order of VTK up to 9.6, and were flipped`;
    report.note("cells.mirrored", countCells(blocks), message);
  }
}

/** An array of one row is a field, and any other a table. */
async function readFieldData(
  fieldData: readonly SizedArray[],
  { labels }: Manifest,
  reading: Reading,
): Promise<{ globals: Field[]; tables: Extra[] }> {
  const ours = new Set([MANIFEST_ARRAY, ...labels ?? []]);
  const [globals, tables]: [Field[], Extra[]] = [[], []];
  for (const array of fieldData.filter((one) => !ours.has(one.name) && !isTime(one))) {
    const field = arrayField(array, "global", array.rows, reading);
    const { name, components, integer = false } = field;
    if (array.rows === 1) globals.push(field);
    else if (array.rows > 1) {
      const { data } = await field.load(0);
      tables.push(
        tableAsExtra({ name, components, integer, data }, `the field data ${quoted(name)}`),
      );
    }
  }
  return { globals, tables };
}

/** The field that an array stands for, with its components in the mesh's order. */
function markedField(stored: Field, entry: FieldEntry | undefined, file: string): Field {
  const { name = stored.name, kind = stored.kind, components = stored.components } = entry ?? {};
  const about = {
    name,
    kind,
    integer: entry?.integer ?? stored.integer,
    frequency: entry?.frequency,
  };
  const order = storedOrder({ kind, components });
  if (
    (order?.length ?? components) !== stored.components ||
    WIDTHS[kind]?.includes(components) === false
  ) {
    throw new InputError(
      file,
      undefined,
      `the field data "${MANIFEST_ARRAY}" calls ${quoted(stored.name)} a ${kind} of ` +
        `${components}, but the array has ${counted(stored.components, "component")}`,
    );
  }
  if (!order) return { ...stored, ...about };
  return withComponents(
    stored,
    Array.from({ length: components }, (_, c) => order.indexOf(c)),
    about,
  );
}
