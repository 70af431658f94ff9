/** Writes the geometry and variable files of EnSight6, and so of EnSight5. */

import { cellCount, gatherRows, nodeCount } from "../../../mesh/blocks.ts";
import {
  forEachMember,
  indicesWhere,
  listMembers,
  maskOf,
  sizeOf,
  toMembers,
} from "../../../mesh/members.ts";
import type { Members, Mesh, Range } from "../../../mesh/model.ts";
import {
  allColumns,
  type Columns,
  eachColumn,
  undefinedRows,
  writeColumn,
} from "../../_shared/records/columns.ts";
import { signedDescription } from "../../_shared/records/item_count.ts";
import { writePointList } from "../../_shared/records/point_list.ts";
import { VALUES_PER_LINE, writeValueList } from "../../_shared/records/value_list.ts";
import type { RecordWriter } from "../../_shared/records/writer.ts";
import type { MeshWriter, ModelPlace } from "../case/dialect.ts";
import { headerOf, writeHeader } from "../parts/header.ts";
import { type PartPlan, planParts, planSections, type SectionPlan } from "../parts/plan.ts";
import { elementIds, writeFixedElements } from "../parts/write_elements.ts";

const IBLANK_PER_LINE = 10;

export class SixWriter implements MeshWriter {
  readonly #parts: readonly (PartPlan & { sections: SectionPlan[] })[];
  /** The nodes that are in no structured block. */
  readonly #shared: Members;

  constructor(readonly mesh: Mesh) {
    this.#parts = planParts(mesh).sort((a, b) => a.number - b.number).map((part) => ({
      ...part,
      sections: part.grid ? [] : planSections(part),
    }));
    const inGrids = this.#parts.flatMap(({ grid }) => grid?.nodes ?? []);
    this.#shared = inGrids.length === 0
      ? { start: 0, end: nodeCount(mesh) }
      : toMembers(indicesWhere(maskOf(inGrids, nodeCount(mesh)), 0));
  }

  async geometry(out: RecordWriter, xyz: Float64Array): Promise<void> {
    const { mesh } = this;
    const { ids } = mesh.nodes;
    const listings = this.#parts.flatMap(({ runs }) => runs).reduce(
      (total, { cells }) => total + sizeOf(cells),
      0,
    );
    const items = this.#parts.reduce(
      (total, { grid, sections }) => total + 1 + (grid ? 2 : sections.length),
      0,
    );
    await writeHeader(out, {
      title: headerOf(mesh)?.title ?? "",
      connected: !mesh.pieces,
      disjoint: listings === cellCount(mesh),
      nodeIds: ids ? "given" : "assign",
      elementIds: mesh.blocks.some((block) => block.ids) ? "given" : "assign",
    }, items);
    const count = sizeOf(this.#shared);
    await out.line("coordinates");
    await out.intRow(count);
    if (count > 0) {
      await writePointList(out, {
        ids,
        xyz: count === nodeCount(mesh) ? xyz : gatherRows(xyz, 3, listMembers(this.#shared)),
      });
    }
    const numberOf = new Int32Array(nodeCount(mesh));
    forEachMember(this.#shared, (node, position) => numberOf[node] = ids?.[node] ?? position + 1);
    for (const { number, name, grid, sections } of this.#parts) {
      await out.line(`part ${number}`);
      await out.line(name);
      for (const section of sections) await writeSection(out, section, numberOf);
      if (!grid) continue;
      const { size, iblank } = grid.grid;
      await out.line(iblank ? "block iblanked" : "block");
      await out.intRow(...size);
      await writeBlockValues(out, allColumns(xyz, 3), grid.nodes);
      if (iblank) await out.ints(iblank, IBLANK_PER_LINE);
    }
  }

  /** There is no undefined value, so NaN stands for it. A part with no cell values is left out. */
  async variable(out: RecordWriter, name: string, on: ModelPlace, values: Columns): Promise<void> {
    const parts = this.#parts.filter(({ grid, runs }) =>
      on === "node"
        ? grid
        : runs.some(({ cells }) => undefinedRows(values, cells).whole < sizeOf(cells))
    );
    const items = parts.reduce(
      (total, { grid, sections }) => total + (grid ? 1 : sections.length),
      0,
    );
    await out.line(signedDescription(name, on === "node" ? items + 1 : items));
    if (on === "node" && sizeOf(this.#shared) > 0) {
      // VTK trims the first line before it counts columns, and so would lose its minus signs.
      out.text?.signNextReal();
      await writeValueList(out, values, this.#shared);
    }
    for (const { number, grid, sections } of parts) {
      await out.line(`part ${number}`);
      for (const { keyword, cells } of sections) {
        await out.line(keyword);
        await writeValueList(out, values, cells);
      }
      if (!grid) continue;
      await out.line("block");
      await writeBlockValues(out, values, on === "node" ? grid.nodes : grid.cells);
    }
  }
}

async function writeSection(
  out: RecordWriter,
  section: SectionPlan,
  numberOf: Int32Array,
): Promise<void> {
  await out.line(section.keyword);
  await out.intRow(sizeOf(section.cells));
  const ids = elementIds(section);
  if (ids && !out.text) await out.ints(ids);
  await writeFixedElements(out, section, numberOf, Boolean(ids && out.text));
}

/** All components are one record, and each starts a new line. */
function writeBlockValues(out: RecordWriter, columns: Columns, rows: Range): Promise<void> {
  return out.record(sizeOf(rows) * columns.count, async () => {
    for (const column of eachColumn(columns)) {
      await writeColumn(out.numbers, column, rows, { perLine: VALUES_PER_LINE });
    }
  });
}
