/** Makes one mesh of the nodes and elements of a geometry file's parts. */

import { FLOAT32, significantDigits } from "../../../codec/rounding.ts";
import { isFixed, withIds } from "../../../mesh/blocks.ts";
import { dimensionOf } from "../../../mesh/cell_types.ts";
import { extent, idsFrom } from "../../../mesh/ids.ts";
import { NO_MEMBERS, sizeOf, unionOf } from "../../../mesh/members.ts";
import {
  type CellBlock,
  createMesh,
  type Dimension,
  type Extra,
  type Group,
  type Ids,
  type Members,
  type Mesh,
  type Points,
  type Range,
} from "../../../mesh/model.ts";
import { asOneList } from "../../../mesh/util/concatenate.ts";
import { blockNumbering } from "../../_shared/block_numbers.ts";
import { hasIblankCodes, IBLANK_CODES } from "../../_shared/iblank.ts";
import { ASCII_DIGITS } from "../../_shared/records/encoding.ts";
import type { RecordReader } from "../../_shared/records/reader.ts";
import { type Header, headerExtra } from "./header.ts";
import type { Geometry, StoredPart } from "./stored.ts";

const DIMENSIONS: readonly Dimension[] = [3, 2, 1, 0];

/** Sets of cells, gathered by dimension. */
class CellSets {
  readonly #sets: Members[][] = [[], [], [], []];

  add(block: CellBlock, cells: Members): void {
    this.#sets[dimensionOf(block.type)].push(cells);
  }

  groups(about: Pick<Group, "role" | "name" | "tag" | "extras">): Group[] {
    return DIMENSIONS
      .map((dimension): Group => ({
        ...about,
        on: "cell",
        dimension,
        members: unionOf(this.#sets[dimension]),
      }))
      .filter(({ members }) => sizeOf(members) > 0);
  }
}

export class GeometryBuilder {
  nodeCount = 0;
  cellCount = 0;
  /** The header declares ids, and some list was seen to have none. */
  lacksIds = false;
  readonly #points: Points[] = [];
  readonly #pieces: Range[] = [];
  readonly #blocks: CellBlock[] = [];
  readonly #groups: Group[] = [];
  readonly #parts = new Map<number, StoredPart>();
  readonly #marks = { ghost: new CellSets(), blanked: new CellSets() };
  #partCells = new CellSets();

  constructor(readonly records: RecordReader, readonly header: Header) {}

  addNodes(points: Points): Range {
    const rows = { start: this.nodeCount, end: this.nodeCount += points.xyz.length / 3 };
    if (sizeOf(rows) === 0) return rows;
    this.#points.push(points);
    this.#pieces.push(rows);
    return rows;
  }

  /** Adds cells to the part that is being read. */
  addCells(block: CellBlock): Range {
    const rows = { start: this.cellCount, end: this.cellCount += block.count };
    if (block.count > 0) this.#blocks.push(block);
    this.#partCells.add(block, rows);
    return rows;
  }

  mark(name: "ghost" | "blanked", block: CellBlock, cells: Members): void {
    this.#marks[name].add(block, cells);
  }

  async checkPartNumber(number: number): Promise<void> {
    if (this.#parts.has(number)) {
      throw await this.records.errorAtKeyword(`part ${number} is given twice`);
    }
  }

  /** A part with nodes and no elements is a group of nodes. */
  endPart(part: StoredPart, isLoaded: boolean, extras?: readonly Extra[]): void {
    this.#parts.set(part.number, part);
    if (!isLoaded) return;
    const about = {
      role: "part",
      name: part.name || undefined,
      tag: part.number || undefined,
      extras,
    } as const;
    const groups = this.#partCells.groups(about);
    this.#partCells = new CellSets();
    const members = part.nodes?.rows ?? NO_MEMBERS;
    if (groups.length === 0) {
      groups.push({ ...about, on: sizeOf(members) > 0 ? "node" : "cell", dimension: 0, members });
    }
    this.#groups.push(...groups);
  }

  async finish(): Promise<Geometry & { mesh: Mesh & { pieces: Range[] } }> {
    const parts = [...this.#parts.values()];
    if (parts.length === 0 && !this.header.isOwn) this.records.reportCut("it has no part", "cells");
    const items = parts.reduce(
      (total, { nodes, elements }) => total + 1 + (nodes ? 1 : 0) + elements.length,
      0,
    );
    await this.records.finish(items, "cells");
    const top = this.#groups.reduce(
      (most, { dimension }) => dimension > most ? dimension : most,
      0 as Dimension,
    );
    const hasCodes = this.#blocks.some((block) =>
      isFixed(block) && block.grid && hasIblankCodes(block.grid)
    );
    const mesh = createMesh({
      nodes: joinPoints(this.#points),
      blocks: withCompleteIds(this.#blocks),
      groups: [
        ...this.#groups.map((group) =>
          sizeOf(group.members) > 0 ? group : { ...group, dimension: top }
        ),
        ...Object.entries(this.#marks).flatMap(([name, cells]) =>
          cells.groups({ role: "mark", name })
        ),
      ],
      extras: [
        headerExtra({ ...this.header, encoding: this.records.encoding }),
        ...hasCodes ? [IBLANK_CODES] : [],
        ...blockNumbering(blocksWithCells(parts, this.header)),
      ],
      precision: (this.records.scanner ? significantDigits(ASCII_DIGITS) : FLOAT32).error,
    });
    return { mesh: { ...mesh, pieces: this.#pieces }, parts: this.#parts };
  }
}

/**
 * For each structured block of the file, whether the mesh has it. A partition may shrink an empty
 * block to its part's number and name, which is taken to be so where all other parts are blocks.
 */
function blocksWithCells(parts: readonly StoredPart[], { isOwn }: Header): boolean[] {
  const isBlock = ({ nodes }: StoredPart): boolean => nodes?.keyword === "block";
  const areAllBlocks = !isOwn && parts.some(isBlock) &&
    parts.every((part) => isBlock(part) || (!part.nodes && part.elements.length === 0));
  return parts.filter((part) => areAllBlocks || isBlock(part))
    .map(({ elements }) => sizeOf(elements.at(0)?.rows ?? NO_MEMBERS) > 0);
}

/** Lists of ids, with new ones where a list is missing; undefined if they count from 1 in order. */
function completeIds(lists: readonly { ids?: Ids; count: number }[]): Ids[] | undefined {
  let before = 0;
  const countsOn = lists.every(({ ids, count }) => {
    const first = before + 1;
    before += count;
    for (let i = 0; ids && i < count; i++) if (ids[i] !== first + i) return false;
    return true;
  });
  if (countsOn) return undefined;
  const last = lists.reduce((most, { ids }) => Math.max(most, extent(ids ?? [])[1]), 0);
  const newIds = idsFrom(last + 1);
  return lists.map(({ ids, count }) => ids ?? newIds(count));
}

export function withCompleteIds(blocks: readonly CellBlock[]): CellBlock[] {
  const ids = completeIds(blocks);
  return blocks.map((block, i) => block.ids === ids?.[i] ? block : withIds(block, ids?.[i]));
}

export function joinPoints(points: readonly Points[]): Points {
  const ids = completeIds(points.map(({ xyz, ids }) => ({ ids, count: xyz.length / 3 })));
  const isWide = ids?.some((list) => list instanceof Float64Array);
  return {
    xyz: asOneList(points.map(({ xyz }) => xyz), Float64Array),
    ids: ids && asOneList<Ids>(ids, isWide ? Float64Array : Int32Array),
  };
}
