/** Gathers the elements of a file with their tags, and makes blocks and groups of them. */

import type { IdLookup } from "../../../codec/kit/nodes.ts";
import { BadValue } from "../../../io/errors.ts";
import { withIds } from "../../../mesh/blocks.ts";
import { CellCollector } from "../../../mesh/cell_collector.ts";
import type { CellInfo } from "../../../mesh/cell_types.ts";
import { IdCollector, IdIndex } from "../../../mesh/ids.ts";
import {
  createMesh,
  type Dimension,
  type Group,
  type Ids,
  type Mesh,
} from "../../../mesh/model.ts";
import { cellParts, TagCollector } from "../../../mesh/tags.ts";
import { remap } from "../../../ops/core/remap.ts";
import { partitionMarkName, type PartitionRole } from "../partitions.ts";
import { findCopies } from "./copies.ts";
import type { NodeTable } from "./nodes.ts";

/** The tags of the elements of one dimension, by their index in the file. */
export class ElementTags {
  readonly physical = new TagCollector();
  readonly entity = new TagCollector();
  readonly partition = new TagCollector();
  readonly halo = new TagCollector();
  readonly ghost = new TagCollector();

  groups(dimension: Dimension, cellOf: Int32Array | undefined): Group[] {
    const kind = cellParts(dimension);
    const marks = (tags: TagCollector, nameOf: (tag: number) => string): Group[] =>
      tags.groups(kind, cellOf)
        .map(({ tag = 0, members }) => ({ ...kind, role: "mark", name: nameOf(tag), members }));
    const partitionMarks = (role: PartitionRole): Group[] =>
      marks(this[role], (tag) => partitionMarkName(role, tag));
    return [
      ...this.physical.groups(kind, cellOf),
      ...this.entity.groups({ ...kind, role: "entity" }, cellOf),
      ...partitionMarks("partition"),
      ...partitionMarks("halo"),
      ...marks(this.ghost, () => "ghost"),
    ];
  }
}

/** From the tag of a node or an element to its index in the mesh, or to -1. */
export type TagFinder = (tag: number) => number;

interface Rows {
  readonly start: number;
  readonly rows: number;
  readonly width: number;
}

export class CellTable {
  readonly tags: readonly ElementTags[] = [0, 1, 2, 3].map(() => new ElementTags());
  /** Some entity has elements with different physical tags, so one may be a copy of another. */
  mayHaveCopies = false;
  sections = 0;
  #cells = new CellCollector();
  #ids = new IdCollector(0);

  constructor(readonly nodes: NodeTable) {}

  get count(): number {
    return this.#cells.count;
  }

  /** Returns a function from the tag of an element so far to its index in the file. */
  fileIndexFinder(): TagFinder {
    return tagFinder(this.#ids.finish(), this.count);
  }

  startSection(count: number): void {
    this.sections++;
    if (this.count > 0) return;
    this.#cells = new CellCollector(count);
    this.#ids = new IdCollector(count);
  }

  /** Adds an element whose node tags start at a position of a batch. */
  add({ type, nodeCount }: CellInfo, id: number, batch: ArrayLike<number>, at: number): void {
    const { lookup } = this.nodes;
    const { inOrder } = lookup;
    const to = this.#cells.reserve(type);
    const { nodes } = this.#cells;
    for (let k = 0; k < nodeCount; k++) {
      const tag = batch[at + k];
      const node = tag > 0 && tag <= inOrder ? tag - 1 : lookup.indexOf(tag);
      if (node < 0) throw unknownNode(id, batch, at + k);
      nodes[to + k] = node;
    }
    this.#ids.push(id);
  }

  /** Adds elements of one type from rows of a tag and its nodes. */
  addRows(type: CellInfo, batch: Ids): void {
    const width = 1 + type.nodeCount;
    if (!(batch instanceof Int32Array)) {
      for (let at = 0; at < batch.length; at += width) this.add(type, batch[at], batch, at + 1);
      return;
    }
    this.addAlike(type, batch, { start: 0, rows: batch.length / width, width });
  }

  /** The same for some rows of a batch, each with its tag first and its nodes last. */
  addAlike({ type, nodeCount }: CellInfo, batch: Int32Array, alike: Rows): void {
    const to = this.#cells.reserve(type, alike.rows);
    findNodes(batch, alike, nodeCount, this.nodes.lookup, this.#cells.nodes, to);
    this.#ids.pushColumn(batch, alike.start, alike.width, alike.rows);
  }

  finish(): { mesh: Mesh; findCell: TagFinder } {
    const { count } = this;
    const ids = this.#ids.finish();
    const { blocks, cellOf } = this.#cells.finish(ids);
    const groups = ([3, 2, 1, 0] as const).flatMap((d) => this.tags[d].groups(d, cellOf));
    let mesh = createMesh({ nodes: this.nodes.points, blocks, groups });

    const copies = this.mayHaveCopies ? findCopies(mesh) : undefined;
    const cellAt = (fileIndex: number): number => {
      const cell = cellOf ? cellOf[fileIndex] : fileIndex;
      return copies ? copies.to[cell] : cell;
    };
    if (copies) {
      mesh = remap(mesh, { cells: copies });
      // Copies that share a tag make 1, 1, 2, 2 of what were no ids at all.
      const isPlain = ids?.every((id, fileIndex) =>
        fileIndex === 0
          ? id === 1
          : id - ids[fileIndex - 1] === +(cellAt(fileIndex) !== cellAt(fileIndex - 1))
      );
      if (isPlain) mesh = { ...mesh, blocks: mesh.blocks.map((one) => withIds(one, undefined)) };
    }

    return { mesh, findCell: tagFinder(ids, count, cellAt) };
  }
}

/**
 * Looks tags up among `ids`, which may repeat. A tag that two different cells have finds neither.
 */
export function tagFinder(
  ids: Ids | undefined,
  count: number,
  placeOf: (position: number) => number = (position) => position,
): TagFinder {
  let index: IdIndex | undefined;
  let shared: Uint8Array | undefined;
  return (tag) => {
    if (index === undefined) {
      index = new IdIndex(ids, count);
      for (let i = index.duplicate; ids && i >= 0 && i < count; i++) {
        const first = index.find(ids[i]);
        if (placeOf(first) !== placeOf(i)) (shared ??= new Uint8Array(count))[first] = 1;
      }
    }
    const position = index.find(tag);
    return position < 0 || shared?.[position] ? -1 : placeOf(position);
  };
}

function findNodes(
  rows: Int32Array,
  { start, rows: count, width }: Rows,
  nodeCount: number,
  lookup: IdLookup,
  out: Int32Array,
  to: number,
): void {
  const { inOrder } = lookup;
  to |= 0;
  for (let row = start | 0, last = start + count * width; row < last; row = (row + width) | 0) {
    for (let end = (row + width) | 0, at = (end - nodeCount) | 0; at < end; at++) {
      let node = (rows[at] - 1) | 0;
      if (node >>> 0 >= inOrder && (node = lookup.indexOf(rows[at])) < 0) {
        throw unknownNode(rows[row], rows, at);
      }
      out[to++] = node;
    }
  }
}

function unknownNode(element: number, batch: ArrayLike<number>, at: number): BadValue {
  return new BadValue(at, `element ${element} has the node ${batch[at]}, which is not defined`);
}
