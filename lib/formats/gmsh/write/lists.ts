/** The nodes and elements of versions 1 and 2, where each element carries its own tags. */

import { nodeCount, nodeOffset, type PlacedBlock, placedBlocks } from "../../../mesh/blocks.ts";
import type { Ids, Mesh, Range } from "../../../mesh/model.ts";
import { typeNumber } from "../element_types.ts";
import { endOfRun } from "../labels.ts";
import type { EntityPlan } from "./entity_plan.ts";
import type { MshOutput } from "./output.ts";

export function writeNodeList(out: MshOutput, mesh: Mesh): Promise<void> {
  const { xyz, ids } = mesh.nodes;
  return out.section(out.version === 1 ? "NOD" : "Nodes", async () => {
    await out.lines([nodeCount(mesh)]);
    await out.ints.rows(nodeCount(mesh), "irrr", (batch, rows, first) => {
      for (let node = first, to = 0; node < first + rows; node++) {
        batch[to++] = ids ? ids[node] : node + 1;
        batch[to++] = xyz[3 * node];
        batch[to++] = xyz[3 * node + 1];
        batch[to++] = xyz[3 * node + 2];
      }
    });
  });
}

/** For each label, the tags of each copy of its cells: there is one copy for each part. */
type Copies = readonly (readonly (readonly number[])[])[];

/** Cells of one block whose records are of one length. */
interface Run extends Range {
  readonly placed: PlacedBlock;
  readonly tagCount: number;
  readonly records: number;
}

export function writeElementList(out: MshOutput, mesh: Mesh, plan: EntityPlan): Promise<void> {
  const copies: Copies = plan.labels.map(({ parts, partition, halo }, label) => {
    const owners = [...partition, ...halo.map((number) => -number)];
    const rest = [plan.entityOf[label].tag, ...owners.length > 0 ? [owners.length, ...owners] : []];
    return (parts.length > 0 ? parts : [0]).map((part) => [part, ...rest]);
  });
  const runs = placedBlocks(mesh).flatMap((placed) => runsOf(placed, plan.labelOf, copies));
  return out.section(out.version === 1 ? "ELM" : "Elements", async () => {
    await out.lines([runs.reduce((total, run) => total + run.records, 0)]);
    for (const run of runs) await writeRun(out, mesh, run, plan.labelOf, copies);
  });
}

function runsOf(placed: PlacedBlock, labelOf: Int32Array, copies: Copies): Run[] {
  const runs: Run[] = [];
  for (let start = placed.start, end = start; start < placed.end; start = end) {
    const tagCount = copies[labelOf[start]][0].length;
    let records = 0;
    while (end < placed.end && copies[labelOf[end]][0].length === tagCount) {
      const next = endOfRun(labelOf, end, placed.end);
      records += (next - end) * copies[labelOf[end]].length;
      end = next;
    }
    runs.push({ placed, start, end, tagCount, records });
  }
  return runs;
}

async function writeRun(
  out: MshOutput,
  mesh: Mesh,
  run: Run,
  labelOf: Int32Array,
  copies: Copies,
): Promise<void> {
  const { placed: { block }, tagCount, records } = run;
  const type = typeNumber(block.type);
  const size = nodeOffset(block, 1);
  if (out.isBinary) await out.ints.intRow(type, records, tagCount);
  const before = out.isBinary ? [] : out.version === 1 ? [type] : [type, tagCount];
  const after = out.version === 1 ? [size] : [];
  const rows = new ElementRows(mesh, run, labelOf, copies, before, after);
  await out.ints.intRows(records, rows.width, (batch) => rows.fill(batch));
}

/** The records of a run: an id, the tags between two lists of constants, and the nodes. */
class ElementRows {
  readonly width: number;
  readonly #size: number;
  #cell: number;
  #copy = 0;

  constructor(
    readonly mesh: Mesh,
    readonly run: Run,
    readonly labelOf: Int32Array,
    readonly copies: Copies,
    readonly before: readonly number[],
    readonly after: readonly number[],
  ) {
    this.#size = nodeOffset(run.placed.block, 1);
    this.#cell = run.start;
    this.width = 1 + before.length + run.tagCount + after.length + this.#size;
  }

  /** The copies of a cell share its id, by which Gmsh knows them for one cell. */
  fill(batch: Int32Array): void {
    const { width, labelOf, copies, before, after } = this;
    const { block: { nodes, ids }, start } = this.run.placed;
    const nodeIds = this.mesh.nodes.ids;
    const size = this.#size;
    for (let to = 0; to < batch.length;) {
      const cell = this.#cell;
      const own = copies[labelOf[cell]];
      const most = own.length > 1 ? 1 : ((batch.length - to) / width) | 0;
      const rows = endOfRun(labelOf, cell, (cell + most) | 0) - cell;
      const end = to + rows * width;
      const tags = own[this.#copy];
      for (let row = 0; row < rows; row++) {
        batch[to + row * width] = ids ? ids[cell - start + row] : cell + row + 1;
      }
      let at = to + 1;
      for (let k = 0; k < before.length; k++) fillColumn(batch, at++, end, width, before[k]);
      for (let k = 0; k < tags.length; k++) fillColumn(batch, at++, end, width, tags[k]);
      for (let k = 0; k < after.length; k++) fillColumn(batch, at++, end, width, after[k]);
      for (let k = 0, from = (cell - start) * size; k < size; k++) {
        numberColumn(batch, at++, end, width, nodes, from + k, size, nodeIds);
      }
      to = end;
      if (++this.#copy < own.length) continue;
      this.#copy = 0;
      this.#cell += rows;
    }
  }
}

function fillColumn(
  batch: Int32Array,
  at: number,
  end: number,
  width: number,
  value: number,
): void {
  for (at |= 0; at < end; at = (at + width) | 0) batch[at] = value;
}

/** Fills a column with the ids of the nodes that stand `step` apart. */
function numberColumn(
  batch: Int32Array,
  at: number,
  end: number,
  width: number,
  nodes: Int32Array,
  from: number,
  step: number,
  ids: Ids | undefined,
): void {
  for (at |= 0, from |= 0; at < end; at = (at + width) | 0, from = (from + step) | 0) {
    batch[at] = ids ? ids[nodes[from]] : (nodes[from] + 1) | 0;
  }
}
