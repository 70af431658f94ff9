/** Between a field, which runs through all cells, and keywords, which have those of one shape. */

import {
  cellCount,
  nodeCount,
  nodeOffset,
  type PlacedBlock,
  placedBlocks,
} from "../../mesh/blocks.ts";
import { coverage, denseValues } from "../../mesh/fields.ts";
import { clipMembers, forEachMember, isRange, sizeOf, unionOf } from "../../mesh/members.ts";
import type { Field, FieldPlace, Members, Mesh, Range, Values } from "../../mesh/model.ts";
import { asOneList } from "../../mesh/util/concatenate.ts";
import type { Entities } from "./entities.ts";

/** The values of one field on some entities. All of these have equally many rows. */
export interface Rows {
  readonly entities: Entities;
  readonly data: Float64Array;
}

/** Joins the values of keywords that share no entity. */
export function joinRows(mesh: Mesh, on: FieldPlace, parts: readonly Rows[]): Values {
  const runs = parts.flatMap(({ entities, data }) => {
    const stride = data.length / entities.count;
    let at = 0;
    return entities.ranges.map(({ start, end }) => ({
      range: { start, end },
      data: data.subarray(at, at += (end - start) * stride),
    }));
  }).sort((a, b) => a.range.start - b.range.start);
  const at = unionOf(runs.map(({ range }): Range => range));
  const data = asOneList(runs.map((run) => run.data), Float64Array);
  return sizeOf(at) === (on === "node" ? nodeCount(mesh) : cellCount(mesh))
    ? { data }
    : { data, at };
}

/** The part of a field's values that lies on one block. */
export interface BlockValues extends PlacedBlock {
  readonly cells: Members;
  readonly data: Float64Array;
}

/** Cuts the values of a field on cells, or on their nodes, into a view for each block. */
export function valuesByBlock(mesh: Mesh, field: Field, values: Values): BlockValues[] {
  const covered = coverage(values, cellCount(mesh));
  let at = 0;
  return placedBlocks(mesh).map((placed) => {
    const { block, start } = placed;
    const cells = clipMembers(covered, placed);
    let rows = field.on === "cell" ? sizeOf(cells) : 0;
    if (field.on !== "cell") {
      forEachMember(cells, (cell) => {
        rows += nodeOffset(block, cell - start + 1) - nodeOffset(block, cell - start);
      });
    }
    return { ...placed, cells, data: values.data.subarray(at, at += rows * field.components) };
  });
}

/** A field that is loaded, and gives its rows for one keyword after another. */
export class LoadedField {
  readonly #byStart: ReadonlyMap<number, BlockValues>;

  constructor(mesh: Mesh, readonly field: Field, readonly values: Values) {
    const blocks = field.on === "node" ? [] : valuesByBlock(mesh, field, values);
    this.#byStart = new Map(blocks.map((one) => [one.start, one]));
  }

  /** The values of every entity, with NaN for the undefined; none if no cell has any. */
  rowsOn(entities: Entities): Float64Array | undefined {
    const { on, components } = this.field;
    if (on === "node") return denseValues(this.values, components, entities.count);
    const blocks = entities.blocks.flatMap(({ start }) => this.#byStart.get(start) ?? []);
    if (!blocks.some(({ data }) => data.some((value) => !Number.isNaN(value)))) return undefined;
    const lists = blocks.map(({ block, start, cells, data }) => {
      const width = components * (on === "cell" ? 1 : nodeOffset(block, 1));
      const at = isRange(cells)
        ? { start: cells.start - start, end: cells.end - start }
        : cells.map((cell) => cell - start);
      return denseValues({ data, at }, width, block.count);
    });
    return asOneList(lists, Float64Array);
  }
}
