/** Writes a .vtm file: a named block for each part, each in a file with its own nodes. */

import type { WriteContext } from "../../../codec/format.ts";
import { siblingOf, type Sink } from "../../../io/sink.ts";
import { TextWriter } from "../../../io/text/writer.ts";
import { listed, quoted } from "../../../io/wording.ts";
import {
  blockFinder,
  cellCount,
  gatherCells,
  gatherRows,
  nodeCount,
  usedNodes,
} from "../../../mesh/blocks.ts";
import { gridNodeCount, gridsOf, isMirrored, type PlacedGrid } from "../../../mesh/grids.ts";
import { partsOf } from "../../../mesh/groups.ts";
import {
  indicesWhere,
  isRange,
  listMembers,
  lowerBound,
  maskOf,
  sameMembers,
  sizeOf,
} from "../../../mesh/members.ts";
import type { CellBlock, Members, Mesh } from "../../../mesh/model.ts";
import { structuredBlock } from "../../../mesh/structured.ts";
import { IntList } from "../../../mesh/util/int_list.ts";
import { relabelBlocks } from "../../../ops/core/remap.ts";
import { distinctForVtk, wantedBlockNames } from "../block_names.ts";
import type { ArrayPair } from "../manifest.ts";
import type { Style } from "../settings.ts";
import { allValues, batches, type Chunk, type OutArray, wholeArray } from "./arrays.ts";
import type { Content, ContentBuilder } from "./content.ts";
import { partFileName } from "./part_files.ts";
import { vtuWriter, writeFieldData } from "./vtu.ts";
import { emptyTag, endTag, opening } from "./xml_text.ts";

const TYPE = "vtkMultiBlockDataSet";

interface Selection {
  readonly name: string;
  readonly cells: Members;
  /** Beside those that the cells use. */
  readonly nodes?: Int32Array;
}

function blockNames(mesh: Mesh, report: WriteContext["report"]): string[] {
  const wanted = wantedBlockNames(mesh);
  const names = distinctForVtk(wanted);
  const changed = names.slice(0, -1).filter((name, i) => name !== wanted[i]);
  if (changed.length > 0) {
    const message = "VTK tells blocks apart only by the ASCII letters and digits of their names, " +
      `so some got a number: ${listed(changed.map((name) => quoted(name)))}`;
    report.note("groups.blocks", changed.length, message);
  }
  return names;
}

/** The parts, and then whatever is in none of them. */
function* selections(mesh: Mesh, names: readonly string[]): Generator<Selection> {
  const parts = partsOf(mesh);
  for (const [i, part] of parts.entries()) {
    yield { name: names[i], cells: part.members };
  }
  const cells = indicesWhere(maskOf(parts.map(({ members }) => members), cellCount(mesh)), 0);
  const nodes = indicesWhere(usedNodes(mesh.blocks, nodeCount(mesh)), 0);
  if (cells.length + nodes.length > 0) yield { name: names[parts.length], cells, nodes };
}

export async function writeMultiBlock(
  mesh: Mesh,
  builder: ContentBuilder,
  sink: Sink,
  style: Style,
  { fileName, report }: WriteContext,
): Promise<void> {
  const origins = builder.reserveOrigins();
  const whole = builder.finish();
  const cutter = new BlockCutter(mesh, origins, {
    node: await loadAll(whole.arrays.node),
    cell: await loadAll(whole.arrays.cell),
  });
  const out = new TextWriter(sink);
  await out.text(opening(TYPE));
  const writeVtu = vtuWriter(style);
  let index = 0;
  for (const selection of selections(mesh, blockNames(mesh, report))) {
    let file: string | undefined;
    if (sizeOf(selection.cells) > 0 || selection.nodes) {
      const content = cutter.cut(selection, style.structured);
      file = partFileName(fileName, "block", index, content.gridSize && ".vts");
      await writeVtu(content, siblingOf(sink, file));
    }
    await out.text(emptyTag(2, "DataSet", { index: index++, name: selection.name, file }));
  }
  await out.text(endTag(1, TYPE));
  await writeFieldData(out, 1, whole.arrays.global);
  await out.text(endTag(0, "VTKFile"));
  await out.close();
}

type LoadedArray = OutArray & { readonly values: Chunk };

async function loadAll(arrays: readonly OutArray[]): Promise<LoadedArray[]> {
  const loaded: LoadedArray[] = [];
  for (const array of arrays) loaded.push({ ...array, values: await allValues(array) });
  return loaded;
}

/** Cuts blocks out of the mesh, each in a time that depends on its own size alone. */
class BlockCutter {
  readonly #blockOf: ReturnType<typeof blockFinder>;
  /** For each node its index in the block being cut, and -1 between cuts. */
  #local: Int32Array | undefined;
  /** By their first cells. */
  readonly #grids: Map<number, PlacedGrid>;

  constructor(
    readonly mesh: Mesh,
    readonly origins: Required<ArrayPair>,
    readonly arrays: Readonly<Record<"node" | "cell", readonly LoadedArray[]>>,
  ) {
    this.#blockOf = blockFinder(mesh);
    this.#grids = new Map(gridsOf(mesh).map((placed) => [placed.start, placed]));
  }

  cut({ cells, nodes }: Selection, structured: boolean): Content {
    const placed = isRange(cells) && !nodes?.length && this.#grids.get(cells.start);
    return structured && placed && sameMembers(placed, cells)
      ? this.#cutGrid(placed)
      : this.#cutCells(listMembers(cells), nodes);
  }

  #cutGrid(placed: PlacedGrid): Content {
    const { size, firstNode } = placed.grid;
    const nodes = { start: firstNode, end: firstNode + gridNodeCount(size) };
    const xyz = this.mesh.nodes.xyz.subarray(3 * nodes.start, 3 * nodes.end);
    const arrays = {
      node: this.#rows("node", nodes),
      cell: this.#rows("cell", placed),
      global: [],
    };
    // A .vts file cannot state that its cells are flipped.
    return isMirrored(placed)
      ? { xyz, blocks: [structuredBlock({ size, firstNode: 0 }, { mirrored: true })], arrays }
      : { xyz, blocks: [], gridSize: size, arrays };
  }

  #cutCells(cells: Int32Array, extraNodes: Int32Array | undefined): Content {
    const local = this.#local ??= new Int32Array(nodeCount(this.mesh)).fill(-1);
    const gathered = this.#gather(cells);
    const used = new IntList();
    for (const list of [...gathered.map((block) => block.nodes), extraNodes ?? new Int32Array(0)]) {
      for (let i = 0; i < list.length; i++) {
        if (local[list[i]] < 0) used.push(list[i]);
        local[list[i]] = 0;
      }
    }
    const nodes = used.toArray().sort();
    for (let i = 0; i < nodes.length; i++) local[nodes[i]] = i;
    const blocks = relabelBlocks(gathered, local);
    for (let i = 0; i < nodes.length; i++) local[nodes[i]] = -1;
    const arrays = { node: this.#rows("node", nodes), cell: this.#rows("cell", cells), global: [] };
    return { xyz: gatherRows(this.mesh.nodes.xyz, 3, nodes), blocks, arrays };
  }

  #gather(cells: Int32Array): CellBlock[] {
    const blocks: CellBlock[] = [];
    for (let first = 0; first < cells.length;) {
      const { block, start, end } = this.#blockOf(cells[first]);
      const inside = cells.slice(first, first = lowerBound(cells, end));
      for (let i = 0; i < inside.length; i++) inside[i] -= start;
      blocks.push(gatherCells(block, inside));
    }
    return blocks;
  }

  #rows(on: "node" | "cell", rows: Members): OutArray[] {
    const cut = this.arrays[on].map(({ values, ...array }) => {
      const width = array.components;
      const chunks = () => [
        isRange(rows)
          ? values.subarray(width * rows.start, width * rows.end)
          : gatherRows(values, width, rows),
      ];
      return { ...array, length: sizeOf(rows) * width, chunks };
    });
    return [...cut, indexArray(this.origins[on], rows)];
  }
}

function indexArray(name: string, rows: Members): OutArray {
  if (!isRange(rows)) return wholeArray(name, "Int32", rows);
  const length = sizeOf(rows);
  const chunks = () =>
    batches(Int32Array, length, 1, (batch, first) => countFrom(rows.start + first, batch));
  return { name, type: "Int32", components: 1, length, chunks };
}

function countFrom(first: number, out: Int32Array): void {
  for (let i = 0; i < out.length; i++) out[i] = first + i;
}
