/** Writes Gold's geometry and variable files. */

import type { Settings } from "../../../codec/options.ts";
import { gatherRows, nodeCount } from "../../../mesh/blocks.ts";
import { boundingBox } from "../../../mesh/geometry/measure.ts";
import {
  filterMembers,
  forEachMember,
  isRange,
  listMembers,
  memberAt,
  sizeOf,
} from "../../../mesh/members.ts";
import type { Members, Mesh } from "../../../mesh/model.ts";
import {
  allColumns,
  type Columns,
  eachColumn,
  undefinedRows,
  writeColumn,
} from "../../_shared/records/columns.ts";
import { signedDescription } from "../../_shared/records/item_count.ts";
import { asInt32 } from "../../_shared/records/point_list.ts";
import type { RecordWriter } from "../../_shared/records/writer.ts";
import type { MeshWriter, ModelPlace } from "../case/dialect.ts";
import { headerOf, writeHeader } from "../parts/header.ts";
import {
  ghostMask,
  type PartPlan,
  planParts,
  planSections,
  type SectionPlan,
} from "../parts/plan.ts";
import { elementIds, writeFacedElements, writeFixedElements } from "../parts/write_elements.ts";
import { writeGoldBlock } from "./blocks.ts";
import { writePartNumber } from "./part_line.ts";
import { storedByParts } from "./part_nodes.ts";

/** The nodes or cells that one keyword of a variable file stands for. */
export interface Rows {
  readonly keyword: string;
  readonly rows: Members;
}

interface GoldPart extends PartPlan {
  readonly nodes: Members;
  readonly sections: readonly SectionPlan[];
}

export class GoldWriter implements MeshWriter {
  readonly parts: readonly GoldPart[];
  readonly #ghosts: Uint8Array | undefined;
  /** Ids are what joins the parts again where they share nodes, and what a matchfile names. */
  readonly #hasNodeIds: boolean;

  constructor(readonly mesh: Mesh, readonly settings: Settings) {
    const parts = planParts(mesh);
    const stored = storedByParts(mesh, parts);
    this.#ghosts = ghostMask(mesh);
    this.parts = parts.map((part, i) => ({
      ...part,
      nodes: stored[i],
      sections: part.grid ? [] : planSections(part, this.#ghosts),
    }));
    this.#hasNodeIds = mesh.nodes.ids !== undefined || mesh.links.length > 0 ||
      stored.reduce((total, nodes) => total + sizeOf(nodes), 0) > nodeCount(mesh);
  }

  async geometry(out: RecordWriter, xyz: Float64Array): Promise<void> {
    const { mesh } = this;
    const items = this.parts.reduce(
      (total, { grid, nodes, sections }) =>
        total + 1 + (grid ? 2 : hasCoordinates(out, nodes) ? 1 + sections.length : 0),
      0,
    );
    await writeHeader(out, {
      title: headerOf(mesh)?.title ?? "",
      connected: !mesh.pieces,
      disjoint: false,
      nodeIds: this.#hasNodeIds ? "given" : "off",
      elementIds: mesh.blocks.some(({ ids }) => ids) ? "given" : "off",
    }, items);
    // Extents are optional, and VTK's newer reader fails on them in Fortran.
    const box = out.style.encoding === "fortran" ? undefined : boundingBox(xyz);
    if (box?.flat().every(Number.isFinite)) {
      await out.line("extents");
      await out.reals(
        Float64Array.from([0, 1, 2].flatMap((axis) => [box[0][axis], box[1][axis]])),
        2,
      );
    }
    const numberOf = new Int32Array(nodeCount(mesh));
    for (const part of this.parts) {
      await writePartNumber(out, part.number);
      await out.line(part.name);
      await this.#writePart(out, part, xyz, numberOf);
    }
  }

  async #writePart(
    out: RecordWriter,
    { grid, nodes, sections, extras }: GoldPart,
    xyz: Float64Array,
    numberOf: Int32Array,
  ): Promise<void> {
    const nodeIds = this.#nodeIds(nodes);
    if (grid) {
      const flags = this.#ghosts?.subarray(grid.cells.start, grid.cells.end);
      const ghostFlags = flags?.includes(1) ? new Int32Array(flags) : undefined;
      return writeGoldBlock(out, grid, {
        xyz: xyz.subarray(3 * grid.nodes.start, 3 * grid.nodes.end),
        nodeIds,
        ghostFlags,
        extras,
      });
    }
    if (!hasCoordinates(out, nodes)) return;
    await out.line("coordinates");
    await out.intRow(sizeOf(nodes));
    if (nodeIds) await out.ints(nodeIds);
    await writeColumns(out, allColumns(xyz, 3), nodes);
    if (!isRange(nodes)) forEachMember(nodes, (node, position) => numberOf[node] = position + 1);
    for (const section of sections) {
      await out.line(section.keyword);
      await out.intRow(sizeOf(section.cells));
      const ids = elementIds(section);
      if (ids) await out.ints(ids);
      await (section.element.order.length > 0 ? writeFixedElements : writeFacedElements)(
        out,
        section,
        isRange(nodes) ? 1 - nodes.start : numberOf,
      );
    }
  }

  #nodeIds(nodes: Members): Int32Array | undefined {
    if (!this.#hasNodeIds) return undefined;
    const { ids } = this.mesh.nodes;
    if (ids) return asInt32(gatherRows(ids, 1, listMembers(nodes)));
    if (isRange(nodes)) return listMembers({ start: nodes.start + 1, end: nodes.end + 1 });
    return nodes.map((node) => node + 1);
  }

  rowsOf({ grid, nodes, sections }: GoldPart, on: ModelPlace): Rows[] {
    if (grid) return [{ keyword: "block", rows: on === "node" ? grid.nodes : grid.cells }];
    return on === "node"
      ? [{ keyword: "coordinates", rows: nodes }]
      : sections.map(({ keyword, cells }) => ({ keyword, rows: cells }));
  }

  /** A part with no values is left out. Any other lists all its types, as VTK needs. */
  async variable(out: RecordWriter, name: string, on: ModelPlace, values: Columns): Promise<void> {
    const parts = this.parts.flatMap((part) => {
      const sections = this.rowsOf(part, on).map((section) => ({
        ...section,
        ...undefinedRows(values, section.rows),
      }));
      const isAbsent = sections.every(({ rows, whole }) => whole === sizeOf(rows));
      return isAbsent ? [] : { number: part.number, sections };
    });
    await out.line(signedDescription(name, parts.flatMap(({ sections }) => sections).length));
    for (const { number, sections } of parts) {
      await writePartNumber(out, number);
      for (const { keyword, rows, whole, partly } of sections) {
        // Gold cannot call half a vector undefined, so those stay NaN.
        if (whole === 0 || partly > 0) {
          await out.line(keyword);
          await writeColumns(out, values, rows);
        } else if (this.settings.undefined === "partial") {
          await writePartial(out, { keyword, rows }, values);
        } else await writeWithUndefined(out, { keyword, rows }, values);
      }
    }
  }
}

/** VTK needs a count of 0 in an empty part, but in Fortran it miscounts the records after one. */
function hasCoordinates(out: RecordWriter, nodes: Members): boolean {
  return sizeOf(nodes) > 0 || out.style.encoding !== "fortran";
}

async function writeColumns(
  out: RecordWriter,
  columns: Columns,
  rows: Members,
  blank?: number,
): Promise<void> {
  for (const column of eachColumn(columns)) {
    await out.record(sizeOf(rows), () => writeColumn(out.numbers, column, rows, { blank }));
  }
}

/** What stands for an undefined value: the first of these that is not itself a value. */
function unusedValue({ data, width, first }: Columns, rows: Members): number {
  const taken = new Set<number>();
  forEachMember(rows, (row) => {
    const value = data[row * width + first];
    if (value < -9e29) taken.add(Math.fround(value));
  });
  let digits = 100_000;
  while (taken.has(Math.fround(-digits * 1e25))) digits++;
  return -digits * 1e25;
}

async function writeWithUndefined(
  out: RecordWriter,
  { keyword, rows }: Rows,
  values: Columns,
): Promise<void> {
  const blank = unusedValue(values, rows);
  await out.line(`${keyword} undef`);
  await out.reals(Float64Array.of(blank));
  await writeColumns(out, values, rows, blank);
}

async function writePartial(
  out: RecordWriter,
  { keyword, rows }: Rows,
  values: Columns,
): Promise<void> {
  const isDefined = (row: number) => !Number.isNaN(values.data[row * values.width + values.first]);
  const positions = filterMembers(
    { start: 0, end: sizeOf(rows) },
    (position) => isDefined(memberAt(rows, position)),
  );
  await out.line(`${keyword} partial`);
  await out.intRow(sizeOf(positions));
  await out.ints(listMembers(positions), 1, 1);
  await writeColumns(out, values, filterMembers(rows, isDefined));
}
