/** Loads one step of a field from its sections, of which there is one for each partition. */

import { viewOf } from "../../../io/binary/layout.ts";
import { BinaryReader } from "../../../io/binary/reader.ts";
import { BadValue } from "../../../io/errors.ts";
import { counted, quoted } from "../../../io/wording.ts";
import { blockFinder, cellCount, nodeCount, nodeOffset } from "../../../mesh/blocks.ts";
import { valuesAt } from "../../../mesh/fields.ts";
import { forEachMember, positionOf, sizeOf, toMembers } from "../../../mesh/members.ts";
import type { Mesh, Values } from "../../../mesh/model.ts";
import { DATA_SECTIONS } from "../field_forms.ts";
import type { TagFinder } from "./cell_table.ts";
import { type DataSection, recordLayout } from "./data_sections.ts";
import type { MshInput } from "./input.ts";

/** The mesh that data is for, with the tags by which the data refers to its nodes and cells. */
export interface TaggedMesh {
  readonly mesh: Mesh;
  readonly findNode: TagFinder;
  readonly findCell: TagFinder;
}

export async function loadStep(
  file: MshInput,
  sections: readonly DataSection[],
  target: TaggedMesh,
): Promise<Values> {
  const [{ on }] = sections;
  const values = await (on === "cell-node" ? loadCellNodeRows : loadRows)(file, sections, target);
  const size = on === "node" ? nodeCount(target.mesh) : cellCount(target.mesh);
  return values.at && sizeOf(values.at) === size ? { data: values.data } : values;
}

function recordCount(sections: readonly DataSection[]): number {
  return sections.reduce((total, { records }) => total + records, 0);
}

function unknownTag(on: string, tag: number): string {
  const noun = on === "node" ? on : "element";
  return `expected the tag of exactly one ${noun} of the mesh, found ${tag}`;
}

async function loadRows(
  file: MshInput,
  sections: readonly DataSection[],
  { findNode, findCell }: TaggedMesh,
): Promise<Values> {
  const [{ on, name, components }] = sections;
  const find = on === "node" ? findNode : findCell;
  const places = new Int32Array(recordCount(sections));
  const data = new Float64Array(places.length * components);
  let row = 0;
  for (const { start, records } of sections) {
    const input = file.reopen(start);
    await input.ints.rows(
      records,
      recordLayout(components),
      `values of ${quoted(name)}`,
      (batch) => {
        for (let at = 0, to = row * components; at < batch.length; row++) {
          if ((places[row] = find(batch[at])) < 0) {
            throw new BadValue(at, unknownTag(on, batch[at]));
          }
          for (const end = ++at + components; at < end;) {
            data[to++] = batch[at++];
          }
        }
      },
    );
    await input.closeSection(DATA_SECTIONS[on] ?? "");
  }
  return valuesAt(places, data, components);
}

function sizeFinder(mesh: Mesh): (cell: number) => number {
  const blockOf = blockFinder(mesh);
  return (cell) => {
    const { block, start } = blockOf(cell);
    return nodeOffset(block, cell - start + 1) - nodeOffset(block, cell - start);
  };
}

/**
 * Whether a section of `$ElementNodeData` starts with a value for each node. With an interpolation
 * scheme it may have the coefficients of any basis instead.
 */
export async function isOnCellNodes(
  file: MshInput,
  { start, records }: DataSection,
  { mesh, findCell }: TaggedMesh,
): Promise<boolean> {
  if (records === 0) return true;
  const { ints } = file.reopen(start);
  const cell = findCell(await ints.int("the tag of an element"));
  return cell < 0 || await ints.int("the count of its nodes") === sizeFinder(mesh)(cell);
}

/** All the numbers of a section of `$ElementNodeData`: each record's tag, count and values. */
async function readNumbers(input: MshInput, section: DataSection): Promise<Float64Array> {
  const { ints, text } = input;
  const { start, end, records, components } = section;
  if (!(ints instanceof BinaryReader)) {
    const numbers = new Float64Array(await text.skipNumbers(Infinity));
    if (text.offset < end) throw await text.unexpected("a number");
    text.seek(start);
    await text.someReals(numbers);
    return numbers;
  }
  const view = viewOf(await ints.bytes(end - start, "records"));
  const little = ints.layout.littleEndian;
  const numbers = new Float64Array((end - start) / 8 + records);
  for (let at = 0, to = 0; at < view.byteLength;) {
    numbers[to++] = view.getInt32(at, little);
    const values = components * (numbers[to++] = view.getInt32(at + 4, little));
    for (const last = (at += 8) + 8 * values; at < last; at += 8) {
      numbers[to++] = view.getFloat64(at, little);
    }
  }
  return numbers;
}

async function loadCellNodeRows(
  file: MshInput,
  sections: readonly DataSection[],
  { mesh, findCell }: TaggedMesh,
): Promise<Values> {
  const [{ name, components }] = sections;
  const nodesOf = sizeFinder(mesh);
  const cells = new Int32Array(recordCount(sections));
  const lists: Float64Array[] = [];
  let record = 0;
  for (const section of sections) {
    const input = file.reopen(section.start);
    const numbers = await readNumbers(input, section);
    const fault = (reason: string, index: number) =>
      input.isBinary
        ? input.ints.error(`${reason} (in ${quoted(name)}, which starts here)`, section.start)
        : input.text.errorAtValue(`${reason} (in ${quoted(name)})`, section.start, index, "r");
    let at = 0;
    let left = section.records;
    for (; left > 0 && at + 2 <= numbers.length; left--) {
      const tag = numbers[at];
      const cell = cells[record++] = Number.isInteger(tag) ? findCell(tag) : -1;
      if (cell < 0) throw await fault(unknownTag("cell", tag), at);
      if (numbers[at + 1] !== nodesOf(cell)) {
        const wanted = `the ${counted(nodesOf(cell), "node")} of element ${tag}`;
        throw await fault(`expected values for ${wanted}, found ${numbers[at + 1]}`, at);
      }
      at += 2 + numbers[at + 1] * components;
    }
    if (left > 0 || at !== numbers.length) {
      throw await fault(`the values do not make ${counted(section.records, "record")}`, at);
    }
    lists.push(numbers);
  }
  return inCellOrder(cells, lists, components, nodesOf);
}

/** `cells` has the cell of each record of the lists, in their order. */
function inCellOrder(
  cells: Int32Array,
  lists: readonly Float64Array[],
  components: number,
  nodesOf: (cell: number) => number,
): Values {
  const at = toMembers(cells.slice());
  const starts = new Float64Array(sizeOf(at) + 1);
  forEachMember(at, (cell, i) => starts[i + 1] = starts[i] + nodesOf(cell) * components);
  const data = new Float64Array(starts[sizeOf(at)]);
  let record = 0;
  for (const numbers of lists) {
    for (let from = 0; from < numbers.length;) {
      const position = positionOf(at, cells[record++]);
      from += 2;
      for (let to = starts[position]; to < starts[position + 1];) data[to++] = numbers[from++];
    }
  }
  return { data, at };
}
