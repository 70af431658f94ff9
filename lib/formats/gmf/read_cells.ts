/** Reads vertices and cells with their references. Nearly all the time of a read is spent here. */

import { BinaryReader } from "../../io/binary/reader.ts";
import { BadValue } from "../../io/errors.ts";
import { LIMITS } from "../../io/limits.ts";
import { outOfRange } from "../../io/number_reader.ts";
import { withThousands } from "../../io/wording.ts";
import { dimensionOf } from "../../mesh/cell_types.ts";
import type { CellBlock, CellType, FixedCellType, Group } from "../../mesh/model.ts";
import { cellParts, NODE_PARTS, TagCollector } from "../../mesh/tags.ts";
import { halvesOf } from "../../mesh/util/hash.ts";
import { errorIn, recordsOf, type Section } from "./section.ts";
import { canCopyWords, copyPoints, POINT_WORDS } from "./vertex_words.ts";

/** The vertices and cells read so far. */
export class Geometry {
  xyz: Float64Array | undefined;
  readonly blocks: CellBlock[] = [];
  #cells = 0;
  readonly #nodeTags = new TagCollector();
  readonly #cellTags = [0, 1, 2, 3].map(() => new TagCollector());

  get nodeCount(): number {
    return (this.xyz?.length ?? 0) / 3;
  }

  async readVertices(section: Section): Promise<void> {
    if (this.xyz) throw await errorIn(section, "found Vertices for a second time");
    const { count, layout, dimension } = section;
    const xyz = this.xyz = new Float64Array(3 * count);
    const reader = recordsOf(section);
    if (reader instanceof BinaryReader && canCopyWords(reader.layout, dimension)) {
      const words = halvesOf(xyz), width = POINT_WORDS + 1;
      return reader.intRows(count, width, "Vertices", (batch, rows, first) => {
        copyPoints(rows, batch, width, words.subarray(POINT_WORDS * first), POINT_WORDS);
        this.#nodeTags.addColumn(first, batch, POINT_WORDS, width);
      });
    }
    await reader.rows(count, layout, "Vertices", (batch, rows, first) => {
      copyCoordinates(batch, dimension, xyz, 3 * first);
      addVertexTags(batch, rows, first, this.#nodeTags);
    });
  }

  /** Reads cells of a fixed type, with their nodes in the file's order. */
  async readCells(section: Section): Promise<void> {
    const { keyword, count, layout } = section;
    const width = layout.length - 1;
    if (count === 0) return;
    if (count * width > LIMITS.count) {
      const limit = withThousands(LIMITS.count);
      throw await errorIn(section, `${keyword.name} names more than the limit of ${limit} nodes`);
    }
    const type = keyword.subject as FixedCellType;
    const nodes = new Int32Array(count * width);
    const [tags, start] = [this.#tagsOf(type), this.#cells];
    await recordsOf(section).intRows(count, width + 1, keyword.name, (batch, _, first) => {
      const isDone = width === 4 && copyFours(batch, nodes, first * 4, this.nodeCount);
      if (!isDone) copyNodes(batch, width, nodes, first * width, this.nodeCount);
      tags.addColumn(start + first, batch, width, width + 1);
    });
    this.blocks.push({ type, count, nodes });
    this.#cells += count;
  }

  /** Adds a block that was put together from several keywords. */
  add(block: CellBlock, references: Int32Array): void {
    if (block.count === 0) return;
    this.#tagsOf(block.type).addColumn(this.#cells, references);
    this.blocks.push(block);
    this.#cells += block.count;
  }

  parts(): Group[] {
    const ofCells = ([3, 2, 1] as const).flatMap((dimension) =>
      this.#cellTags[dimension].groups(cellParts(dimension))
    );
    return ofCells.concat(this.#nodeTags.groups(NODE_PARTS));
  }

  #tagsOf(type: CellType): TagCollector {
    return this.#cellTags[dimensionOf(type)];
  }
}

function copyCoordinates(
  rows: Float64Array,
  width: number,
  xyz: Float64Array,
  to: number,
): void {
  for (let at = 0; at < rows.length; at += width + 1, to += 3) {
    for (let axis = 0; axis < width; axis++) xyz[to + axis] = rows[at + axis];
  }
}

function addVertexTags(batch: Float64Array, rows: number, first: number, tags: TagCollector): void {
  const width = batch.length / rows;
  for (let row = 0, at = width - 1; row < rows; row++, at += width) {
    const tag = batch[at] | 0;
    if (tag !== batch[at]) {
      throw new BadValue(at, `expected a reference that fits in 32 bits, found ${batch[at]}`);
    }
    if (tag !== 0) tags.add(first + row, tag);
  }
}

function copyNodes(
  rows: Int32Array,
  width: number,
  nodes: Int32Array,
  to: number,
  nodeCount: number,
): void {
  for (let at = 0; at < rows.length; at++) {
    for (const end = at + width; at < end; at++) {
      const node = (rows[at] - 1) | 0;
      if (node >>> 0 >= nodeCount) {
        throw new BadValue(at, outOfRange("vertex number", rows[at], nodeCount));
      }
      nodes[to++] = node;
    }
  }
}

/** `copyNodes` unrolled for tetrahedra. It is false if a number is bad, for that to report it. */
function copyFours(rows: Int32Array, nodes: Int32Array, to: number, nodeCount: number): boolean {
  const last = (nodeCount - 1) | 0;
  let signs = 0;
  to |= 0;
  for (let at = 0; at < rows.length; at = (at + 5) | 0, to = (to + 4) | 0) {
    const a = nodes[to] = (rows[at] - 1) | 0;
    const b = nodes[(to + 1) | 0] = (rows[(at + 1) | 0] - 1) | 0;
    const c = nodes[(to + 2) | 0] = (rows[(at + 2) | 0] - 1) | 0;
    const d = nodes[(to + 3) | 0] = (rows[(at + 3) | 0] - 1) | 0;
    signs |= a | b | c | d | (last - a) | (last - b) | (last - c) | (last - d);
  }
  return signs >= 0;
}
