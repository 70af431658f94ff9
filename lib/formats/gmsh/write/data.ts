/** Fields, as a section of data for each step. */

import { realText } from "../../../io/text/print_numbers.ts";
import { nodeOffset, placedBlocks } from "../../../mesh/blocks.ts";
import { coverage, placeCount, stepCount, withComponents } from "../../../mesh/fields.ts";
import { clipMembers, memberAt, sizeOf } from "../../../mesh/members.ts";
import type { Field, Ids, Members, Mesh, Values } from "../../../mesh/model.ts";
import { DATA_SECTIONS, kindOfWidth, storedOrder } from "../field_forms.ts";
import type { FieldHint } from "../hints.ts";
import type { MshOutput } from "./output.ts";

/** Hints are keyed by name, so if one field of a name needs a hint, all of that name get one. */
export function fieldHints(fields: readonly Field[]): FieldHint[] {
  const unusual = fields.filter(({ kind, components, integer, times }) =>
    kind !== kindOfWidth(components) || integer || times.length === 0
  );
  const names = new Set(unusual.map(({ name }) => name));
  return fields.filter(({ name }) => names.has(name)).map((field) => ({
    ...field,
    timeless: field.times.length === 0,
  }));
}

/** Records of one length: those of the nodes, or of the cells of one block. */
interface Records {
  readonly places: Members;
  /** The ids of the nodes or cells from `first` on. */
  readonly ids: Ids | undefined;
  readonly first: number;
  /** The nodes of each cell, where each has values of its own. */
  readonly nodes?: number;
  readonly data: Float64Array;
  readonly width: number;
}

export async function writeField(
  out: MshOutput,
  mesh: Mesh,
  own: Field,
  scheme?: string,
): Promise<void> {
  const order = storedOrder(own);
  const field = order ? withComponents(own, order, {}) : own;
  const strings = [field.name, ...scheme === undefined ? [] : [scheme]].map((text) => `"${text}"`);
  for (let step = 0; step < stepCount(field); step++) {
    const lists = recordsOf(mesh, field, await field.load(step));
    const counts = lists.map(countDefined);
    const total = counts.reduce((sum, count) => sum + count, 0);
    await out.section(DATA_SECTIONS[field.on] ?? "", async () => {
      const time = realText(field.times[step] ?? 0);
      await out.lines([strings.length, ...strings, 1, time, 3, step, field.components, total]);
      for (const [i, records] of lists.entries()) await writeRecords(out, records, counts[i]);
    });
  }
}

function recordsOf(mesh: Mesh, field: Field, values: Values): Records[] {
  const { on, components } = field;
  const covered = coverage(values, placeCount(mesh, field));
  if (on === "node") {
    return [{
      places: covered,
      ids: mesh.nodes.ids,
      first: 0,
      data: values.data,
      width: components,
    }];
  }
  let end = 0;
  return placedBlocks(mesh).map((placed) => {
    const places = clipMembers(covered, placed);
    const nodes = on === "cell-node" ? nodeOffset(placed.block, 1) : undefined;
    const width = components * (nodes ?? 1);
    const data = values.data.subarray(end, end += width * sizeOf(places));
    return { places, ids: placed.block.ids, first: placed.start, nodes, data, width };
  });
}

/** MSH marks a node or cell as undefined by giving it no record. */
function isDefined({ data, width }: Records, row: number): boolean {
  for (let at = row * width; at < (row + 1) * width; at++) if (!Number.isNaN(data[at])) return true;
  return false;
}

function countDefined(records: Records): number {
  let count = 0;
  for (let row = sizeOf(records.places) - 1; row >= 0; row--) count += +isDefined(records, row);
  return count;
}

function writeRecords(out: MshOutput, records: Records, count: number): Promise<void> {
  const { places, ids, first, nodes, data, width } = records;
  let row = 0;
  return out.ints.rows(count, `${nodes ? "ii" : "i"}${"r".repeat(width)}`, (batch) => {
    for (let to = 0; to < batch.length; row++) {
      if (!isDefined(records, row)) continue;
      const place = memberAt(places, row);
      batch[to++] = ids ? ids[place - first] : place + 1;
      if (nodes) batch[to++] = nodes;
      for (let at = row * width, end = at + width; at < end;) batch[to++] = data[at++];
    }
  });
}
