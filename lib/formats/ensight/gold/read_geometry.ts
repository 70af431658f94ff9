/** Reads a Gold geometry file, in which each part has its own nodes. */

import { BadValue } from "../../../io/errors.ts";
import { LIMITS } from "../../../io/limits.ts";
import { outOfRange } from "../../../io/number_reader.ts";
import { counted } from "../../../io/wording.ts";
import { permuteRows } from "../../../mesh/blocks.ts";
import { NO_MEMBERS, sizeOf } from "../../../mesh/members.ts";
import type { CellBlock, Range } from "../../../mesh/model.ts";
import { orientPolyhedra } from "../../../mesh/topology/orient_polyhedra.ts";
import { rebase } from "../../../mesh/util/number_lists.ts";
import { readCoordinateColumns } from "../../_shared/records/columns.ts";
import type { RecordReader } from "../../_shared/records/reader.ts";
import { type Element, elementNamed, GHOST_PREFIX } from "../elements.ts";
import { GeometryBuilder } from "../parts/builder.ts";
import { readHeader, readPartName, sharesNodes, withDeclaredIds } from "../parts/header.ts";
import type { Geometry, Section, Selection } from "../parts/stored.ts";
import { GREATEST_PART_NUMBER, isPartLine, readPartNumber, WIDE_INT } from "./part_line.ts";

export async function readGoldGeometry(
  records: RecordReader,
  selection: Selection,
): Promise<Geometry> {
  const builder = new GeometryBuilder(records, await readHeader(records));
  if (records.scanner) records.scanner.columns = { width: WIDE_INT };
  if (await records.accept(/^extents/)) await records.skip(6, "the extents");
  for (
    let keyword, isFirst = true;
    (keyword = await records.keyword()) !== undefined;
    isFirst = false
  ) {
    if (!isPartLine(keyword)) {
      throw await records.unexpected(isFirst ? '"part"' : '"part" or an element type');
    }
    const number = await readPartNumber(records, keyword);
    // This is what tells the byte order of C binary.
    if (
      number < 0 || (isFirst && number > GREATEST_PART_NUMBER && records.encoding.name === "binary")
    ) {
      throw await records.errorAtKeyword(
        `expected a part number from 0 to ${GREATEST_PART_NUMBER}, found ${number}`,
      );
    }
    await builder.checkPartNumber(number);
    await new PartReader(builder, selection, number).read(
      / (?:no|coord)_change/.exec(keyword)?.[0].trim(),
    );
  }
  const { mesh, parts } = await builder.finish();
  return {
    mesh: builder.header.connected && !sharesNodes(mesh) ? { ...mesh, pieces: undefined } : mesh,
    parts,
  };
}

/** Elements that still have their part's own node numbers, which the file lists from `start`. */
interface PendingElements extends Section {
  readonly element: Element;
  readonly block?: CellBlock;
  readonly start: number;
}

class PartReader {
  readonly #records: RecordReader;
  readonly #wantsNodes: boolean;
  readonly #wantsCells: boolean;
  #nodes: Section | undefined;
  #xyz: Float64Array = new Float64Array(0);
  /** Elements may come before the coordinates, so they wait here for the end of the part. */
  readonly #elements: PendingElements[] = [];

  constructor(
    readonly builder: GeometryBuilder,
    readonly selection: Selection,
    readonly number: number,
  ) {
    this.#records = builder.records;
    this.#wantsNodes = selection.parts?.has(number) ?? true;
    this.#wantsCells = this.#wantsNodes && !selection.nodesOnly;
  }

  /** `change` is `no_change` or `coord_change`, where the part's line says so. */
  async read(change?: string): Promise<void> {
    const { builder, number } = this;
    const records = this.#records;
    const name = await readPartName(records);
    const block = await records.accept(/^block\b.*/);
    if (block) {
      const { readGoldBlock } = await import("./blocks.ts");
      const { extras, ...sections } = await readGoldBlock(builder, block[0], this.#wantsNodes);
      return builder.endPart({ number, name, ...sections }, this.#wantsNodes, extras);
    }
    for (let keyword; (keyword = await records.keyword()) !== undefined;) {
      const word = keyword.split(" ")[0];
      const element = elementNamed(word);
      if (element) await this.#readElements(word, element);
      else if (word === "coordinates" && !this.#nodes) await this.#readCoordinates();
      else break;
    }
    records.unread();
    if (change && this.#elements.length === 0) {
      const { endAsBefore } = await import("./unchanged_parts.ts");
      const part = { number, name, nodes: this.#nodes };
      return endAsBefore(builder, this.selection, part, change);
    }
    const elements: Section[] = [];
    for (const pending of this.#elements) {
      elements.push({
        keyword: pending.keyword,
        count: pending.count,
        offset: pending.offset,
        rows: await this.#addCells(pending),
      });
    }
    builder.endPart({ number, name, nodes: this.#nodes, elements }, this.#wantsNodes);
  }

  async #readCoordinates(): Promise<void> {
    const { builder, selection } = this;
    const records = this.#records;
    const { numbers } = records;
    const count = await numbers.count("rrr", `the nodes of part ${this.number}`);
    const { offset } = numbers;
    const points = await withDeclaredIds(
      builder,
      builder.header.nodeIds,
      1,
      selection,
      async (hasIds) => {
        if (!this.#wantsNodes) {
          return void await records.skip(
            (hasIds ? 4 : 3) * count,
            "node coordinates",
          );
        }
        const ids = hasIds ? await numbers.ints(count, "node ids") : undefined;
        const xyz = await readCoordinateColumns(numbers, count);
        return { xyz, ids: builder.header.nodeIds === "given" ? ids : undefined };
      },
    );
    this.#xyz = points?.xyz ?? this.#xyz;
    this.#nodes = {
      keyword: "coordinates",
      count,
      offset,
      rows: points && builder.addNodes(points),
    };
  }

  async #readElements(keyword: string, element: Element): Promise<void> {
    const records = this.#records;
    const { numbers } = records;
    const { elementIds } = this.builder.header;
    const count = await numbers.count("i".repeat(element.order.length || 1), `${keyword} elements`);
    const { offset } = numbers;
    await withDeclaredIds(
      this.builder,
      elementIds,
      element.order.length,
      this.selection,
      async (hasIds) => {
        const ids = hasIds && this.#wantsCells && elementIds === "given"
          ? await numbers.ints(count, "element ids")
          : void await records.skip(hasIds ? count : 0, "element ids");
        const cellFaces = element.type === "polyhedron"
          ? await this.#readOffsets(count, "faces of each element")
          : undefined;
        const offsets = element.order.length === 0
          ? await this.#readOffsets(
            cellFaces?.[count] ?? count,
            `nodes of each ${cellFaces ? "face" : "element"}`,
          )
          : undefined;
        const length = offsets?.at(-1) ?? count * element.order.length;
        const what = `the nodes of ${keyword} elements`;
        const start = numbers.offset;
        const nodes = this.#wantsCells
          ? await numbers.ints(length, what)
          : void await records.skip(length, what);
        const block = nodes && { type: element.type, count, ids, nodes, offsets, cellFaces };
        this.#elements.push({
          keyword,
          count,
          offset,
          element,
          block: block as CellBlock | undefined,
          start,
        });
      },
    );
  }

  /** Reads the lengths of some lists, and gives where each starts. */
  async #readOffsets(count: number, what: string): Promise<Int32Array> {
    const { numbers } = this.#records;
    await numbers.checkCount(count, "i", `counts of the ${what}`);
    const offsets = new Int32Array(count + 1);
    const most = Math.min(numbers.window.remaining, LIMITS.count);
    await numbers.intRows(count, 1, `the counts of the ${what}`, (lengths, rows, first) => {
      for (let i = 0; i < rows; i++) {
        const end = offsets[first + i] + lengths[i];
        if (lengths[i] < 1) throw new BadValue(i, `expected 1 or more, found ${lengths[i]}`);
        if (end > most) {
          throw new BadValue(
            i,
            `found ${lengths[i]}, which is more than the rest of the file holds`,
          );
        }
        offsets[first + i + 1] = end;
      }
    });
    return offsets;
  }

  async #addCells({ keyword, element, block, start }: PendingElements): Promise<Range | undefined> {
    if (!block) return undefined;
    const { builder } = this;
    const own = this.#nodes?.rows ?? NO_MEMBERS;
    const bad = rebase(block.nodes, sizeOf(own), 1, block.type === "polyhedron" ? 0 : own.start);
    if (bad >= 0) {
      const fault = outOfRange("node number", block.nodes[bad], sizeOf(own));
      const reason = `${fault} (in the ${keyword} elements of part ${this.number})`;
      throw await this.#records.numbers.errorAtValue(reason, start, bad, "i");
    }
    permuteRows(block.nodes, element.order);
    if (block.type === "polyhedron") {
      // No rule says which way the faces of an `nfaced` element point.
      const flipped = orientPolyhedra(this.#xyz, block);
      for (let i = 0; i < block.nodes.length; i++) block.nodes[i] += own.start;
      if (flipped > 0) {
        this.selection.report.note(
          "cells.turned",
          flipped,
          "faces that pointed inward were flipped in " +
            `${counted(flipped, "polyhedron", "polyhedra")} of part ${this.number}`,
        );
      }
    }
    const rows = builder.addCells(block);
    if (keyword.startsWith(GHOST_PREFIX)) builder.mark("ghost", block, rows);
    return rows;
  }
}
