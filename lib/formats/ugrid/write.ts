import type { Target, WriteContext } from "../../codec/format.ts";
import { BinaryWriter } from "../../io/binary/writer.ts";
import type { NumberWriter } from "../../io/number_writer.ts";
import type { Sink } from "../../io/sink.ts";
import {
  cellCount,
  nodeCount,
  permuteRows,
  type PlacedBlock,
  placedBlocks,
} from "../../mesh/blocks.ts";
import { cellInfo, invertOrder } from "../../mesh/cell_types.ts";
import { denseValues } from "../../mesh/fields.ts";
import { partsOf } from "../../mesh/groups.ts";
import type { FixedCellType, Mesh } from "../../mesh/model.ts";
import { TagColumn } from "../../mesh/tags.ts";
import { hasVolumeIds, type OptionalRecord, writeTags } from "../_shared/aflr.ts";
import {
  BINARY_LAYOUTS,
  Counts,
  FACE_TYPES,
  layoutOfName,
  PYRAMID_ORDER,
  SOLID_TYPES,
} from "./layout.ts";
import { writeMapbc } from "./mapbc.ts";

export function layoutOfTarget({ settings, fileName }: Target): string {
  return settings.layout ?? layoutOfName(fileName);
}

export async function writeUgrid(mesh: Mesh, sink: Sink, context: WriteContext): Promise<void> {
  const layout = BINARY_LAYOUTS[layoutOfTarget(context)];
  const writer = new GridWriter(
    mesh,
    layout
      ? new BinaryWriter(sink, layout)
      : new (await import("../../io/text/writer.ts")).TextWriter(sink),
  );
  await writer.write();
  if (sink.sibling) await writeMapbc(mesh, sink, context);
}

class GridWriter {
  readonly #faces: PlacedBlock[];
  readonly #solids: PlacedBlock[];
  readonly #counts: Counts;
  readonly #tags: TagColumn;

  constructor(readonly mesh: Mesh, readonly out: NumberWriter) {
    const blocksOf = (type: FixedCellType) =>
      placedBlocks(mesh).filter(({ block }) => block.type === type);
    const countOf = (type: FixedCellType) =>
      blocksOf(type).reduce((total, { block }) => total + block.count, 0);
    this.#faces = FACE_TYPES.flatMap(blocksOf);
    this.#solids = SOLID_TYPES.flatMap(blocksOf);
    this.#counts = new Counts([nodeCount(mesh), ...[...FACE_TYPES, ...SOLID_TYPES].map(countOf)]);
    this.#tags = new TagColumn(partsOf(mesh), cellCount(mesh));
  }

  async write(): Promise<void> {
    const { mesh, out } = this;
    await this.#record(7, 0, () => out.intRow(...this.#counts.all));
    await this.#record(this.#counts.integers, mesh.nodes.xyz.length, async () => {
      await out.reals(mesh.nodes.xyz, 3);
      await this.#writeNodesOf(this.#faces);
      await writeTags(out, this.#tags, this.#faces);
      await this.#writeNodesOf(this.#solids);
    });
    const edges = placedBlocks(mesh, 1);
    if (edges.length > 0) await this.#writeEdges(edges);
    // A record needs all those before it, so missing ones are written as zeros.
    const records = this.#counts.optionalRecords;
    for (const record of records.slice(0, records.findLastIndex((one) => this.#has(one)) + 1)) {
      const [ints, reals] = record.on === "node" ? [0, record.count] : [record.count, 0];
      await this.#record(ints, reals, () => this.#writeOptional(record));
    }
    await out.close();
  }

  #record(ints: number, reals: number, body: () => Promise<void>): Promise<void> {
    const { out } = this;
    return out.record(
      out instanceof BinaryWriter ? ints * out.layout.intBytes + reals * out.layout.realBytes : 0,
      body,
    );
  }

  async #writeNodesOf(blocks: readonly PlacedBlock[]): Promise<void> {
    for (const { block: { type, nodes } } of blocks) {
      const ordered = type === "pyramid5"
        ? permuteRows(nodes.slice(), invertOrder(PYRAMID_ORDER))
        : nodes;
      await this.out.ints(ordered, cellInfo(type as FixedCellType).nodeCount, 1);
    }
  }

  async #writeEdges(edges: readonly PlacedBlock[]): Promise<void> {
    const count = edges.reduce((total, { block }) => total + block.count, 0);
    await this.#record(1, 0, () => this.out.intRow(count));
    await this.#record(3 * count, 0, async () => {
      for (const { block, start } of edges) {
        await this.out.intRows(block.count, 3, (batch, rows, first) => {
          for (let i = 0; i < 2 * rows; i++) batch[i + (i >> 1)] = block.nodes[2 * first + i] + 1;
          this.#tags.fill(start + first, rows, batch, 2, 3);
        });
      }
    });
  }

  #has({ name, on }: OptionalRecord): boolean {
    if (on === "solid") return hasVolumeIds(this.mesh);
    return (on === "mesh" ? this.mesh.extras : this.mesh.fields).some((one) => one.name === name);
  }

  async #writeOptional({ name, on, count }: OptionalRecord): Promise<void> {
    const { mesh, out } = this;
    if (on === "mesh") {
      return out.intRow(Number(mesh.extras.find((extra) => extra.name === name)?.value ?? 0));
    }
    if (on === "solid") return writeTags(out, this.#tags, this.#solids);
    const size = on === "node" ? count : cellCount(mesh);
    const values = await mesh.fields.find((field) => field.name === name)?.load(0);
    const dense = values ? denseValues(values, 1, size) : new Float64Array(size);
    if (on === "node") return out.reals(dense, 1);
    for (const { start, end } of this.#faces) {
      await out.ints(Int32Array.from(dense.subarray(start, end)), 1);
    }
  }
}
