/** Reads an EnSight6 or EnSight5 geometry file: one list of nodes, then parts that use it. */

import { IdLookup } from "../../../codec/kit/nodes.ts";
import { InputError } from "../../../io/errors.ts";
import { gridNodeCount } from "../../../mesh/grids.ts";
import type { FixedBlock, FixedCellType, Mesh } from "../../../mesh/model.ts";
import { dropUnusedNodes } from "../../../ops/core/remap.ts";
import { readCoordinateColumns } from "../../_shared/records/columns.ts";
import { NARROW_INT, readPointList } from "../../_shared/records/point_list.ts";
import type { RecordReader } from "../../_shared/records/reader.ts";
import { type Element, FIXED_ELEMENTS } from "../elements.ts";
import { GeometryBuilder } from "../parts/builder.ts";
import { addGrid, checkedGridSize, unloadedGrid } from "../parts/grids.ts";
import { readHeader, readPartName, withDeclaredIds } from "../parts/header.ts";
import type { Geometry, Section, Selection, StoredPart } from "../parts/stored.ts";
import { joinRepeatedCells } from "./repeated_cells.ts";

const UNKNOWN_ID = "no node has the id";

export const PART_LINE = /^part ?(\d{1,9})\b/;

/**
 * Elements name their nodes by id. VTK takes those in a binary file for positions, so a file may
 * too.
 */
export async function readSixGeometry(
  records: RecordReader,
  selection: Selection,
): Promise<Geometry> {
  const start = records.numbers.offset;
  try {
    return await readGeometry(records, selection, true);
  } catch (error) {
    if (records.scanner || !(error instanceof InputError && error.reason.startsWith(UNKNOWN_ID))) {
      throw error;
    }
    records.numbers.seek(start);
    const geometry = await readGeometry(records, selection, false).catch(() =>
      Promise.reject(error)
    );
    selection.report.note(
      "ids.positions",
      1,
      "the elements name no nodes by id, so their numbers were taken for positions",
    );
    return geometry;
  }
}

async function readGeometry(
  records: RecordReader,
  selection: Selection,
  byId: boolean,
): Promise<Geometry> {
  const builder = new GeometryBuilder(records, await readHeader(records));
  const { header } = builder;
  if (records.scanner) records.scanner.columns = { width: NARROW_INT };
  await records.expect(/^coordinates/, '"coordinates"');
  const count = await records.numbers.count("rrr", "nodes");
  const { xyz, ids } = await withDeclaredIds(
    builder,
    header.nodeIds,
    3,
    selection,
    (hasIds) => readPointList(records, count, hasIds),
  );
  const nodes = new IdLookup("node", byId ? ids : undefined, count, { term: "id" });
  if (nodes.repeated !== undefined) {
    throw await records.errorAtKeyword(`two of these nodes have the id ${nodes.repeated}`);
  }
  const rows = builder.addNodes({ xyz, ids: header.nodeIds === "given" ? ids : undefined });

  let hasGrids = false;
  for (let keyword; (keyword = await records.keyword()) !== undefined;) {
    const number = Number(PART_LINE.exec(keyword)?.[1]);
    if (Number.isNaN(number)) {
      throw await records.unexpected('"part" and a number, or an element type');
    }
    await builder.checkPartNumber(number);
    const name = await readPartName(records);
    const isWanted = selection.parts?.has(number) ?? true;
    const block = await records.accept(/^block\b.*/);
    const sections = block ? await readBlock(builder, block[0].includes("iblanked"), isWanted) : {
      elements: await readSections(builder, nodes, isWanted && !selection.nodesOnly, selection),
    };
    builder.endPart({ number, name, ...sections }, isWanted);
    hasGrids ||= block !== undefined;
  }
  const { mesh, parts } = await builder.finish();
  const finish = (whole: Mesh): Mesh => {
    const distinct = header.disjoint ? whole : joinRepeatedCells(whole, selection);
    return selection.parts ? dropUnusedNodes(distinct) : distinct;
  };
  return {
    mesh: hasGrids && !header.connected ? mesh : { ...mesh, pieces: undefined },
    parts,
    sharedNodes: { keyword: "coordinates", count, rows },
    finish,
  };
}

async function readSections(
  builder: GeometryBuilder,
  nodes: IdLookup,
  isWanted: boolean,
  selection: Selection,
): Promise<Section[]> {
  const { records, header } = builder;
  const sections: Section[] = [];
  for (;;) {
    const keyword = (await records.keyword())?.split(" ")[0];
    const element = FIXED_ELEMENTS.find((one) => one.keyword === keyword);
    if (!element) break;
    const count = await records.numbers.count(
      "i".repeat(element.order.length),
      `${keyword} elements`,
    );
    const block = await withDeclaredIds(
      builder,
      header.elementIds,
      element.order.length,
      selection,
      async (hasIds) =>
        isWanted
          ? await readElements(records, element, count, hasIds, nodes)
          : await records.skip(count * (element.order.length + +hasIds), "elements"),
    );
    const rows = block
      ? builder.addCells(header.elementIds === "given" ? block : { ...block, ids: undefined })
      : undefined;
    sections.push({ keyword: element.keyword, count, rows });
  }
  records.unread();
  return sections;
}

/** In ASCII each element's id starts its line. In binary all the ids come first. */
async function readElements(
  { numbers, scanner }: RecordReader,
  { keyword, type, order }: Element,
  count: number,
  hasIds: boolean,
  lookup: IdLookup,
): Promise<FixedBlock> {
  const lead = hasIds && scanner ? 1 : 0;
  const ids = lead
    ? new Int32Array(count)
    : hasIds
    ? await numbers.ints(count, "element ids")
    : undefined;
  const size = order.length;
  const nodes = new Int32Array(count * size);
  await numbers.intRows(count, lead + size, `${keyword} elements`, (batch, rows, first) => {
    for (let row = 0; row < rows; row++) {
      const start = row * (lead + size);
      if (ids && lead) ids[first + row] = batch[start];
      for (let k = 0; k < size; k++) {
        const at = start + lead + order[k];
        nodes[(first + row) * size + k] = lookup.find(batch[at], at);
      }
    }
  });
  return { type: type as FixedCellType, count, ids, nodes };
}

async function readBlock(
  builder: GeometryBuilder,
  isBlanked: boolean,
  isWanted: boolean,
): Promise<Pick<StoredPart, "nodes" | "elements">> {
  const { records } = builder;
  const { numbers } = records;
  const size = await checkedGridSize(records, await numbers.ints(3, "the block's i, j and k"));
  const count = gridNodeCount(size);
  if (!isWanted) {
    await records.skip((isBlanked ? 4 : 3) * count, "the block's nodes");
    return unloadedGrid(size);
  }
  const xyz = await readCoordinateColumns(numbers, count);
  return addGrid(builder, {
    size,
    points: { xyz },
    iblank: isBlanked ? await numbers.ints(count, "iblank values") : undefined,
  });
}
